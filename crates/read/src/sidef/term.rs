//! Sidef's own syntax, in which a statement is one more operand.

use requote_ir::Lines;
use requote_syntax::{MAX_DEPTH, TextRange};

use crate::{Failure, Node, NodeKind, Segment, Statement, too_deep};

/// A chain such as `a + b + c` is flat in the source but deep here, so it gets more room.
const MAX_HEIGHT: usize = 2 * MAX_DEPTH;

#[derive(Clone)]
pub(super) struct Term {
    pub(super) kind: Kind,
    pub(super) span: TextRange,
    height: usize,
}

#[derive(Clone)]
pub(super) enum Kind {
    /// One value that is in surface syntax already.
    Ready(Node),
    /// A comment, a blank line, or a statement with a syntax error.
    Verbatim(Box<Statement>),
    /// The pieces of a text that has holes.
    Interpolated(Vec<Term>, Lines),
    /// The pattern, with its flags in front as `(?i)`.
    Regex(String),
    Name(String),
    /// Round brackets, which hold any number of values.
    Group(Vec<Term>),
    Array(Vec<Term>),
    /// `name: value`.
    Labelled(String, Box<Term>),
    /// `{|a| …}`.
    Block(Block),
    /// A keyword or operator before its operand, such as `say` or `-`.
    Prefix(String, Box<Term>),
    /// A method or operator. The receiver is the first of the terms.
    Send(String, Vec<Term>),
    /// `callee(…)`. The callee is the first of the terms, as is the whole in the next two.
    Call(Vec<Term>),
    /// `whole[…]`.
    Index(Vec<Term>),
    /// `whole{…}`.
    Lookup(Vec<Term>),
    /// A metaoperator, the operator in it, and the operands.
    Meta(Meta, String, Vec<Term>),
    /// `test ? then : otherwise`.
    Ternary(Box<[Term; 3]>),
    /// `body if test`, `body while test`.
    Modified(Modifier, Box<[Term; 2]>),
    /// A keyword with its blocks, such as an `if` and each `elsif` and `else`.
    Control(Keyword, Vec<Clause>),
    /// `for a, b in source { … }`.
    ForIn(Vec<Variable>, Box<Term>, Vec<Term>),
    Declare(Storage, Vec<Variable>, Option<Box<Term>>),
    Function(Box<Function>),
    Class(Box<Class>),
    /// A name, the types that it narrows, and its test.
    Subset(String, Vec<String>, Option<Box<Block>>),
    Module(String, Vec<Term>),
    /// `import A::b`.
    Import(Vec<String>),
    /// The path of a module or file, and the module's name.
    Include(String, Option<String>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Meta {
    /// `a »+« b`.
    Unroll,
    /// `a ~X+ b`.
    Cross,
    /// `a ~Z+ b`.
    Zip,
    /// `a »+» b` and `a »f()»`.
    Map,
    /// `a «+« b`.
    MapReversed,
    /// `a«+»`.
    Reduce,
    /// `~W`, `~S` and `~RS`, which go through nested arrays.
    Nested,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Modifier {
    If,
    While,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keyword {
    If,
    With,
    While,
    /// `for (items) { … }`.
    Each,
    /// `for (start; test; step) { … }`.
    Counting,
    Loop,
    Do,
    Given,
    When,
    Case,
    Default,
    Try,
    Gather,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Storage {
    Var,
    Global,
    Const,
    Define,
    Static,
    Enum,
    /// An attribute of a class.
    Has,
}

#[derive(Clone)]
pub(super) struct Clause {
    pub(super) head: Option<Term>,
    pub(super) block: Block,
}

#[derive(Clone)]
pub(super) struct Block {
    /// `None` without bars, where many blocks get `_`.
    pub(super) params: Option<Vec<Variable>>,
    pub(super) body: Vec<Term>,
    pub(super) span: TextRange,
}

#[derive(Clone)]
pub(super) struct Function {
    pub(super) name: Option<String>,
    pub(super) is_method: bool,
    pub(super) is_cached: bool,
    pub(super) params: Vec<Variable>,
    /// The class of each result, if it says so.
    pub(super) returns: Vec<String>,
    pub(super) body: Vec<Term>,
    /// Of the keyword and the name.
    pub(super) span: TextRange,
}

/// A class or a struct.
#[derive(Clone)]
pub(super) struct Class {
    pub(super) name: String,
    pub(super) fields: Vec<Variable>,
    pub(super) parents: Vec<String>,
    pub(super) body: Vec<Term>,
}

#[derive(Clone)]
pub(super) struct Variable {
    /// Empty for a parameter that is only a guard.
    pub(super) name: String,
    /// The classes and subsets that its value must belong to.
    pub(super) types: Vec<String>,
    pub(super) takes: Takes,
    /// A block that must accept the value, or brackets with a value that it must equal.
    pub(super) guard: Option<Term>,
    pub(super) default: Option<Term>,
    pub(super) span: TextRange,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Takes {
    One,
    /// `*rest`.
    Array,
    /// `:rest`.
    Hash,
}

impl Term {
    pub(super) fn new(kind: Kind, span: TextRange) -> Self {
        let mut term = Self { kind, span, height: 0 };
        match term.children().map(|child| child.height + 1).max().unwrap_or(0) {
            MAX_HEIGHT.. => return Node::refused(span, too_deep()).into(),
            height => term.height = height,
        }
        term
    }

    pub(super) fn name(name: &str, span: TextRange) -> Self {
        Self::new(Kind::Name(name.to_owned()), span)
    }

    pub(super) fn text(text: &str, span: TextRange) -> Self {
        let segments =
            if text.is_empty() { Vec::new() } else { vec![Segment::Text(text.to_owned())] };
        Node::new(NodeKind::Text(segments, Lines::Escaped), span).into()
    }

    pub(super) fn send(name: &str, operands: Vec<Self>, span: TextRange) -> Self {
        Self::new(Kind::Send(name.to_owned(), operands), span)
    }

    /// This without the brackets that hold nothing but it.
    pub(super) fn bare(&self) -> &Self {
        match &self.kind {
            Kind::Group(terms) if let [only] = terms.as_slice() => only.bare(),
            _ => self,
        }
    }

    pub(super) fn as_name(&self) -> Option<&str> {
        if let Kind::Name(name) = &self.bare().kind { Some(name) } else { None }
    }

    pub(super) fn as_text(&self) -> Option<&str> {
        match &self.bare().kind {
            Kind::Ready(Node { kind: NodeKind::Text(segments, _), .. }) => match &segments[..] {
                [] => Some(""),
                [Segment::Text(text)] => Some(text),
                _ => None,
            },
            _ => None,
        }
    }

    pub(super) fn as_block(&self) -> Option<&Block> {
        if let Kind::Block(block) = &self.bare().kind { Some(block) } else { None }
    }

    /// The name and operands of a method or operator.
    pub(super) fn as_send(&self) -> Option<(&str, &[Self])> {
        if let Kind::Send(name, terms) = &self.bare().kind { Some((name, terms)) } else { None }
    }

    pub(super) fn is_trivia(&self) -> bool {
        matches!(&self.kind, Kind::Verbatim(statement) if statement.is_trivia())
    }

    /// Whether this or any term within it passes `test`.
    pub(super) fn any(&self, test: &mut dyn FnMut(&Self) -> bool) -> bool {
        test(self) || self.children().any(|child| child.any(test))
    }

    pub(super) fn children(&self) -> Box<dyn Iterator<Item = &Self> + '_> {
        use std::iter::{empty, once};
        match &self.kind {
            Kind::Ready(_) | Kind::Verbatim(_) | Kind::Regex(_) | Kind::Name(_) => {
                Box::new(empty())
            }
            Kind::Import(_) | Kind::Include(..) => Box::new(empty()),
            Kind::Interpolated(terms, _)
            | Kind::Group(terms)
            | Kind::Array(terms)
            | Kind::Send(_, terms)
            | Kind::Call(terms)
            | Kind::Index(terms)
            | Kind::Lookup(terms)
            | Kind::Meta(_, _, terms)
            | Kind::Module(_, terms) => Box::new(terms.iter()),
            Kind::Labelled(_, term) | Kind::Prefix(_, term) => Box::new(once(&**term)),
            Kind::Block(block) => Box::new(block.terms()),
            Kind::Ternary(terms) => Box::new(terms.iter()),
            Kind::Modified(_, terms) => Box::new(terms.iter()),
            Kind::Control(_, clauses) => Box::new(
                clauses.iter().flat_map(|clause| clause.head.iter().chain(clause.block.terms())),
            ),
            Kind::ForIn(_, source, body) => Box::new(once(&**source).chain(body)),
            Kind::Declare(_, variables, value) => {
                Box::new(terms_of(variables).chain(value.as_deref()))
            }
            Kind::Function(function) => Box::new(terms_of(&function.params).chain(&function.body)),
            Kind::Class(class) => Box::new(terms_of(&class.fields).chain(&class.body)),
            Kind::Subset(_, _, test) => Box::new(test.iter().flat_map(|test| test.terms())),
        }
    }
}

impl Block {
    fn terms(&self) -> impl Iterator<Item = &Term> {
        terms_of(self.params.as_deref().unwrap_or_default()).chain(&self.body)
    }
}

fn terms_of(variables: &[Variable]) -> impl Iterator<Item = &Term> {
    variables.iter().flat_map(|variable| variable.guard.iter().chain(&variable.default))
}

/// The term whose value is that of `body`.
pub(super) fn last_of(body: &[Term]) -> Option<&Term> {
    body.iter().rfind(|term| !term.is_trivia())
}

impl Variable {
    pub(super) fn plain(name: &str, span: TextRange) -> Self {
        let name = name.to_owned();
        Self { name, types: Vec::new(), takes: Takes::One, guard: None, default: None, span }
    }
}

impl From<Node> for Term {
    fn from(node: Node) -> Self {
        Self { span: node.span, kind: Kind::Ready(node), height: 0 }
    }
}

impl From<Statement> for Term {
    fn from(statement: Statement) -> Self {
        Self { span: statement.span, kind: Kind::Verbatim(Box::new(statement)), height: 0 }
    }
}

impl From<Failure> for Term {
    fn from(failure: Failure) -> Self {
        Node::from(failure).into()
    }
}
