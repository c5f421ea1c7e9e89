//! Source code as it was written, before types decide what it means.

use std::rc::Rc;

use requote_ir::{Ending, Form, Import, Lines, Op, Placement, Type};
use requote_syntax::{MAX_DEPTH, TextRange};

use crate::{Arity, Lower, Param, lower::outside, parse::too_deep};

/// Starts the name of a variable that a reader makes up. No source can spell such a name.
pub const TEMPORARY: char = ' ';

/// A chain such as `a + b + c` is flat in the source but deep here, so it gets more room.
const MAX_HEIGHT: usize = 4 * MAX_DEPTH;

#[derive(Clone)]
pub struct Node {
    pub kind: NodeKind,
    pub span: TextRange,
    height: usize,
}

#[derive(Clone)]
pub enum NodeKind {
    /// The empty value.
    Unit,
    Int(i64),
    Float(f64),
    Bool(bool),
    Char(char),
    /// Each hole is shown as the source language shows values.
    Text(Vec<Segment>, Lines),
    /// A variable, or one of the program's functions as a value.
    Name(String),
    /// A name of the top level, even where functions do not see those.
    Global(String),
    /// The value of a binding that is surely assigned before it is read.
    Unset,
    List(Vec<Node>),
    Tuple(Vec<Node>),
    /// Keys and values. It is a record while its keys are literal and only ever used as such.
    Map(Vec<(Node, Node)>),
    /// The items of a list or tuple, among arguments or the items of a list.
    Spread(Box<Node>),
    /// An argument that is passed by the name of its parameter.
    Labelled(String, Box<Node>),
    Closure(Rc<Definition>),
    /// A value that is called, and its arguments.
    Invoke(Vec<Node>),
    /// The right side runs only if the left does not decide. The result is the side that did.
    Lazy(Junction, Box<[Node; 2]>),
    /// A target and a value, with an operator such as `+=` that is looked up as `Infix`. The target
    /// is a name, a field, an index, or a tuple of those.
    Assign(Option<String>, Box<[Node; 2]>),
    /// The node, with a warning.
    Doubt(String, Box<Node>),
    /// An operator, call, field or index, to be looked up among the functions and builtins.
    Apply(Form, String, Vec<Node>),
    /// An operation that the parser already knows, on operands that fit [`Param::of`].
    Op(Op, Vec<Node>),
    /// Like `Op`, for a meaning that depends on types. Every operand must fit the parameter.
    Lowered(Lower, Param, Vec<Node>),
    /// A statement or a value. A missing branch gives the empty value.
    If(Box<Node>, Vec<Statement>, Option<Vec<Statement>>),
    /// A statement, or the value of its last statement. This puts any statement in an expression.
    Block(Vec<Statement>),
    /// Something that cannot be converted, with the whole message.
    Refused(String),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Junction {
    And,
    Or,
    /// The left side, unless that is the empty value.
    Otherwise,
}

#[derive(Clone)]
pub enum Segment {
    Text(String),
    Hole(Node),
}

#[derive(Clone)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: TextRange,
}

#[derive(Clone)]
pub enum StatementKind {
    Comment(String, Placement),
    Blank,
    /// The type is `Unknown` without an annotation.
    Let(String, Type, Node),
    Const(String, Type, Node),
    /// Binds the first parts of a tuple or list.
    Unpack(Vec<String>, Node),
    Assign(String, Node),
    /// Binds the name if it is new, and assigns to it otherwise.
    LetOrAssign(String, Type, Node),
    Print(Node, Ending),
    /// As the last statement of a function or value block, this gives its value.
    Expression(Node),
    /// An expression that gives no value even there.
    Discard(Node),
    For(String, Box<Loop>, Vec<Statement>),
    While(Node, Vec<Statement>),
    /// A `While`, and statements that run after each turn, also one that a `Continue` ends. They do
    /// not see the body's names.
    Stepping(Node, Vec<Statement>, Vec<Statement>),
    Break,
    /// Gives the loop its value.
    BreakWith(Node),
    Continue,
    Return(Option<Node>),
    /// In any block. It sees the names around it, as far as the language lets it.
    Function(Rc<Definition>),
    Throw(Node),
    Assert(Node),
    /// A body, a name for what it throws, and what runs then.
    Try(Vec<Statement>, Option<String>, Vec<Statement>),
    Import(Import),
    /// A statement that could not be read: the place of the cause, and the whole message.
    Refused(TextRange, String),
}

#[derive(Clone)]
pub enum Loop {
    /// From the first up to the second, which is left out.
    Until(Node, Node),
    Through(Node, Node),
    /// The items of a list, the code points of a text, or what the language's `items` gives.
    Each(Node),
}

#[derive(Clone)]
pub struct Definition {
    pub name: String,
    pub span: TextRange,
    pub params: Vec<Parameter>,
    pub returns: Type,
    /// Of a closure. A function that is called by name takes just its parameters.
    pub arity: Arity,
    pub body: Vec<Statement>,
}

#[derive(Clone)]
pub struct Parameter {
    pub name: String,
    /// Among functions of one name, a call takes the first whose annotations fit.
    pub ty: Type,
    pub kind: ParameterKind,
}

#[derive(Clone)]
pub enum ParameterKind {
    Plain,
    /// With a default, which sees the parameters before it.
    Optional(Node),
    /// The remaining arguments, as a list.
    Rest,
    /// The caller sees any change to it.
    InOut,
    /// Like `InOut`, for the first parameter of a function that is only called as a method.
    Receiver,
}

impl Definition {
    /// A closure that takes just its parameters, and says nothing of its result.
    pub fn anonymous(params: Vec<Parameter>, body: Vec<Statement>, span: TextRange) -> Self {
        let (name, returns) = (String::new(), Type::Unknown);
        Self { name, span, params, returns, arity: Arity::Exact, body }
    }
}

impl From<(String, Type)> for Parameter {
    fn from((name, ty): (String, Type)) -> Self {
        Self { name, ty, kind: ParameterKind::Plain }
    }
}

impl Node {
    pub fn new(kind: NodeKind, span: TextRange) -> Self {
        let operands = match &kind {
            NodeKind::Apply(_, _, args) | NodeKind::Op(_, args) | NodeKind::Lowered(_, _, args) => {
                args.as_slice()
            }
            NodeKind::Invoke(args) | NodeKind::List(args) | NodeKind::Tuple(args) => args,
            NodeKind::Lazy(_, sides) | NodeKind::Assign(_, sides) => sides.as_slice(),
            NodeKind::If(inner, ..) | NodeKind::Spread(inner) | NodeKind::Doubt(_, inner) => {
                std::slice::from_ref(&**inner)
            }
            _ => &[],
        };
        match operands.iter().map(|operand| operand.height + 1).max().unwrap_or(0) {
            MAX_HEIGHT.. => Self::refused(span, too_deep()),
            height => Self { kind, span, height },
        }
    }

    pub fn apply(form: Form, name: &str, args: Vec<Self>, span: TextRange) -> Self {
        Self::new(NodeKind::Apply(form, name.to_owned(), args), span)
    }

    pub fn infix(left: Self, operator: &str, right: Self) -> Self {
        let span = left.span.cover(right.span);
        Self::apply(Form::Infix, operator, vec![left, right], span)
    }

    pub fn lazy(left: Self, junction: Junction, right: Self) -> Self {
        let span = left.span.cover(right.span);
        Self::new(NodeKind::Lazy(junction, Box::new([left, right])), span)
    }

    /// `target = value`, or with an `operator`, `target += value` and the like.
    pub fn assign(target: Self, operator: Option<&str>, value: Self) -> Self {
        let span = target.span.cover(value.span);
        Self::new(NodeKind::Assign(operator.map(str::to_owned), Box::new([target, value])), span)
    }

    pub fn doubted(self, warning: impl Into<String>) -> Self {
        let span = self.span;
        Self::new(NodeKind::Doubt(warning.into(), Box::new(self)), span)
    }

    /// `condition ? then : otherwise`.
    pub fn conditional(condition: Self, then: Self, otherwise: Self, span: TextRange) -> Self {
        let branch = |value: Self| vec![value.into()];
        Self::new(NodeKind::If(Box::new(condition), branch(then), Some(branch(otherwise))), span)
    }

    /// The texts of `values`, one after the other.
    pub fn shown(values: Vec<Self>, span: TextRange) -> Self {
        Self::new(
            NodeKind::Text(values.into_iter().map(Segment::Hole).collect(), Lines::Escaped),
            span,
        )
    }

    pub fn refused(span: TextRange, message: impl Into<String>) -> Self {
        Self::new(NodeKind::Refused(message.into()), span)
    }

    /// Refuses a construct by its name, such as "a closure".
    pub fn outside(span: TextRange, construct: &str) -> Self {
        Self::refused(span, outside(construct))
    }

    /// A decimal integer or float, or a `0x`, `0o` or `0b` number, with any `_` between its digits.
    pub fn number(text: &str, span: TextRange) -> Self {
        let digits = text.replace('_', "");
        let (digits, radix) = match digits.split_at_checked(2) {
            Some(("0x" | "0X", digits)) => (digits, 16),
            Some(("0o" | "0O", digits)) => (digits, 8),
            Some(("0b" | "0B", digits)) => (digits, 2),
            _ => (digits.as_str(), 10),
        };
        match i64::from_str_radix(digits, radix) {
            Ok(value) => Self::new(NodeKind::Int(value), span),
            Err(_) if digits.chars().all(|c| c.is_digit(radix)) => {
                Self::outside(span, "an integer beyond 64 bits")
            }
            Err(_) => match digits.parse() {
                Ok(value) if radix == 10 => Self::new(NodeKind::Float(value), span),
                _ => Self::refused(span, format!("syntax error: `{text}` is not a number")),
            },
        }
    }

    /// The value of a number, with or without a minus before it.
    pub fn as_int(&self) -> Option<i64> {
        match &self.kind {
            NodeKind::Int(value) => Some(*value),
            NodeKind::Apply(Form::Prefix, sign, args) if sign == "-" => {
                args.first()?.as_int()?.checked_neg()
            }
            _ => None,
        }
    }

    pub fn as_name(&self) -> Option<&str> {
        if let NodeKind::Name(name) = &self.kind { Some(name) } else { None }
    }
}

impl From<Node> for Statement {
    fn from(node: Node) -> Self {
        Self { span: node.span, kind: StatementKind::Expression(node) }
    }
}

impl Statement {
    pub fn is_trivia(&self) -> bool {
        matches!(self.kind, StatementKind::Comment(..) | StatementKind::Blank)
    }
}

impl StatementKind {
    /// [`Node::assign`] as a statement.
    pub fn assignment(target: Node, operator: Option<&str>, value: Node) -> Self {
        Self::Expression(Node::assign(target, operator, value))
    }
}
