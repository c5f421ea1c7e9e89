//! Expressions.

use std::{collections::BTreeSet, ops::Deref, rc::Rc};

use requote_syntax::TextRange;

use crate::{ClosureId, Effect, FunctionId, Op, Stmt, StmtKind, Type, VarId};

/// A typed expression. Cloning shares it. Two are equal when they are written alike.
#[derive(Clone, Debug)]
pub struct Expr(Rc<ExprData>);

#[derive(Clone, Debug)]
pub struct ExprData {
    pub kind: ExprKind,
    pub ty: Type,
    pub span: TextRange,
    pub effect: Effect,
    /// The number of nodes, counting a shared one each time.
    pub size: usize,
    /// The part of the effect that does not come from operands or statements within.
    pub(crate) own_effect: Effect,
    /// Whether this is just what the source has at the span, so that what a run saw there holds.
    pub(crate) is_source: bool,
    /// Whether it is a block or holds one, so that a search for statements must enter it.
    pub(crate) has_block: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    Unit,
    Int(i64),
    Float(Float),
    Bool(bool),
    Char(char),
    /// A literal, a concatenation, or one value as text. Texts are never empty or neighbours, and
    /// no hole is itself a `Text`. A hole is a text, a char, an integer, a boolean, which shows as
    /// `true` or `false`, or of unknown type.
    Text(Vec<Piece>, Lines),
    Var(VarId),
    List(Vec<Expr>),
    /// The parts of a tuple, or of a record in the order of its type.
    Parts(Vec<Expr>),
    /// Keys and values by turns. No two keys are the same literal; otherwise a later one wins.
    Map(Vec<Expr>),
    Op(Op, Vec<Expr>),
    Call(FunctionId, Vec<Expr>),
    Closure(Rc<Closure>),
    /// A closure and its arguments.
    Invoke(Vec<Expr>),
    /// The condition and the two values.
    If([Expr; 3]),
    /// Statements in a scope of their own, then a value.
    Block(Vec<Stmt>, Expr),
    /// The value of a block whose statements always jump away. It is never reached.
    Never,
    /// Code that is carried over, with `::` between the parts of a path. A receiver is the first
    /// argument. `Form::Name` has no arguments, and `Form::Update` has a place and its new value.
    Foreign(Form, String, Vec<Expr>),
    /// Code that was refused. A writer gives a placeholder that stops the program.
    Invalid,
}

/// Equal by its bits, so that expressions can be compared.
#[derive(Clone, Copy, Debug)]
pub struct Float(pub f64);

impl PartialEq for Float {
    fn eq(&self, other: &Self) -> bool {
        self.0.to_bits() == other.0.to_bits()
    }
}

/// It shares the outer variables that it names, and may outlive their block.
#[derive(Clone, Debug, PartialEq)]
pub struct Closure {
    pub id: ClosureId,
    pub params: Vec<VarId>,
    pub returns: Type,
    /// Of running it.
    pub effect: Effect,
    /// A `Return` in it ends the closure.
    pub body: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    Text(String),
    Hole(Expr),
}

/// Whether the author wrote a text's line breaks as line breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lines {
    Escaped,
    Real,
}

/// How a name or an operator is applied to its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// A name alone.
    Name,
    Prefix,
    Infix,
    /// `f(a, b)`.
    Function,
    /// `a.f(b)`.
    Method,
    /// `a.f`.
    Field,
    /// `a[b]`. The name is empty, or tells kinds of slice apart.
    Index,
    /// A statement such as `a.f(b);` or `a[b] = c;`. Its result is the new value of `a`.
    Update,
}

impl Deref for Expr {
    type Target = ExprData;

    #[inline]
    fn deref(&self) -> &ExprData {
        &self.0
    }
}

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        // Only its type says which variant a `Narrow` takes.
        let is_same_variant =
            || !matches!(self.kind, ExprKind::Op(Op::Narrow, _)) || self.ty == other.ty;
        self.is(other) || (self.size == other.size && self.kind == other.kind && is_same_variant())
    }
}

impl ExprKind {
    /// The direct operands, in the order of evaluation. A block's statements are left out, and a
    /// closure's body counts.
    #[inline]
    pub fn operands(&self) -> impl Iterator<Item = &Expr> {
        let (exprs, pieces): (&[Expr], &[Piece]) = match self {
            Self::Text(pieces, _) => (&[], pieces),
            Self::List(args) | Self::Op(_, args) | Self::Call(_, args) => (args, &[]),
            Self::Foreign(_, _, args) | Self::Invoke(args) => (args, &[]),
            Self::Parts(args) | Self::Map(args) => (args, &[]),
            Self::Closure(closure) => (std::slice::from_ref(&closure.body), &[]),
            Self::Unit | Self::Float(_) | Self::Never => (&[], &[]),
            Self::If(parts) => (parts, &[]),
            Self::Block(_, value) => (std::slice::from_ref(value), &[]),
            Self::Int(_) | Self::Bool(_) | Self::Char(_) | Self::Var(_) | Self::Invalid => {
                (&[], &[])
            }
        };
        exprs.iter().chain(pieces.iter().filter_map(|piece| match piece {
            Piece::Hole(hole) => Some(hole),
            Piece::Text(_) => None,
        }))
    }
}

impl Expr {
    /// A new node, at the place of its first operand that has one.
    pub fn new(kind: ExprKind, ty: Type) -> Self {
        let span = kind.operands().map(|operand| operand.span).find(|span| !span.is_empty());
        let size = kind.operands().fold(1_usize, |size, operand| size.saturating_add(operand.size));
        let own_effect =
            if let ExprKind::Op(op, args) = &kind { op.effect(args) } else { Effect::None };
        let effect = match &kind {
            ExprKind::Closure(_) => Effect::None,
            ExprKind::Block(body, value) => crate::effect::of_block(body, value),
            _ => kind.operands().fold(own_effect, |effect, operand| effect.max(operand.effect)),
        };
        let span = span.unwrap_or_default();
        let has_block =
            matches!(kind, ExprKind::Block(..)) || kind.operands().any(|operand| operand.has_block);
        let is_source = false;
        Self(Rc::new(ExprData { kind, ty, span, effect, size, own_effect, is_source, has_block }))
    }

    pub fn at(mut self, span: TextRange) -> Self {
        if self.span != span {
            let data = Rc::make_mut(&mut self.0);
            (data.span, data.is_source) = (span, false);
        }
        self
    }

    /// Marks this as having the values of the source's code at `span`.
    pub fn at_source(mut self, span: TextRange) -> Self {
        if (self.span, self.is_source) != (span, true) {
            let data = Rc::make_mut(&mut self.0);
            (data.span, data.is_source) = (span, true);
        }
        self
    }

    /// This at the place of `other`, whose values it has.
    pub fn in_place_of(self, other: &Self) -> Self {
        if other.is_source { self.at_source(other.span) } else { self.at(other.span) }
    }

    /// Whether both are the very same node.
    #[inline]
    pub fn is(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    #[inline]
    pub fn with_type(mut self, ty: Type) -> Self {
        if self.ty != ty {
            Rc::make_mut(&mut self.0).ty = ty;
        }
        self
    }

    pub fn with_effect(mut self, effect: Effect) -> Self {
        if effect > self.own_effect {
            let data = Rc::make_mut(&mut self.0);
            (data.own_effect, data.effect) = (effect, data.effect.max(effect));
        }
        self
    }

    /// Whether a run notes the least of its values. One place may have both a number and its text.
    pub(crate) fn is_observed(&self) -> bool {
        self.is_source && matches!(self.ty, Type::Int | Type::Text) && self.as_int().is_none()
    }

    pub fn is_invalid(&self) -> bool {
        matches!(self.kind, ExprKind::Invalid)
    }

    #[inline]
    pub fn as_int(&self) -> Option<i64> {
        if let ExprKind::Int(value) = self.kind { Some(value) } else { None }
    }

    #[inline]
    pub fn as_var(&self) -> Option<VarId> {
        if let ExprKind::Var(var) = self.kind { Some(var) } else { None }
    }

    #[inline]
    pub fn as_op(&self) -> Option<(Op, &[Expr])> {
        if let ExprKind::Op(op, args) = &self.kind { Some((*op, args)) } else { None }
    }

    #[inline]
    pub fn as_closure(&self) -> Option<&Closure> {
        if let ExprKind::Closure(closure) = &self.kind { Some(closure) } else { None }
    }

    /// The variable that this is, or is a part of. Only such an expression can be changed in place.
    pub fn root(&self) -> Option<VarId> {
        match self.as_op() {
            Some((
                Op::Index(_) | Op::Entry | Op::Field(_) | Op::Narrow | Op::Lend | Op::Assume(_),
                [whole, ..],
            )) => whole.root(),
            _ => self.as_var(),
        }
    }

    /// The text of a literal that has no holes.
    pub fn as_text(&self) -> Option<&str> {
        let ExprKind::Text(pieces, _) = &self.kind else { return None };
        match pieces.as_slice() {
            [] => Some(""),
            [Piece::Text(text)] => Some(text),
            _ => None,
        }
    }

    /// The value that this text only turns into text.
    pub fn as_shown(&self) -> Option<&Expr> {
        match &self.kind {
            ExprKind::Text(pieces, _) if let [Piece::Hole(value)] = pieces.as_slice() => {
                Some(value)
            }
            _ => None,
        }
    }

    /// Calls `visit` on this expression and each one inside it, blocks included.
    pub fn walk(&self, visit: &mut dyn FnMut(&Expr)) {
        visit(self);
        if let ExprKind::Block(body, _) = &self.kind {
            body.iter().for_each(|stmt| stmt.walk_exprs(visit));
        }
        self.kind.operands().for_each(|operand| operand.walk(visit));
    }

    pub fn mentions(&self, var: VarId) -> bool {
        let mut found = false;
        self.walk(&mut |expr| found |= expr.as_var() == Some(var));
        found
    }
}

impl Closure {
    /// The outer variables that it reads or changes, in the order of their ids.
    pub fn captures(&self) -> Vec<VarId> {
        let whole = [Stmt { kind: StmtKind::Eval(self.body.clone()), span: self.body.span }];
        let (mut used, mut own) = (BTreeSet::new(), self.params.clone());
        crate::walk(&whole, &mut |stmt| {
            own.extend(stmt.binds());
            used.extend(stmt.changes());
        });
        self.body.walk(&mut |expr| {
            used.extend(expr.as_var());
            own.extend(expr.as_closure().iter().flat_map(|inner| &inner.params));
        });
        for var in own {
            used.remove(&var);
        }
        used.into_iter().collect()
    }
}
