//! Statements, functions and whole programs.

use std::ops::Index;

use requote_syntax::TextRange;

use crate::{Effect, Expr, ExprKind, Type, Unit};

/// Statements, and the variables and functions that they name.
///
/// A function sees only its parameters: an outer variable that it reads is passed as one more.
/// Lists, maps and records are values: a change to one is never seen through another name.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub vars: Vec<Var>,
    pub functions: Vec<Function>,
    pub signatures: Vec<Signature>,
    pub body: Vec<Stmt>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ClosureId(pub usize);

/// What a closure takes and gives, and the most that it does.
#[derive(Clone, Debug, PartialEq)]
pub struct Signature {
    pub params: Vec<Type>,
    pub returns: Type,
    pub effect: Effect,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VarId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunctionId(pub usize);

/// One binding. A name that is bound again is another variable.
#[derive(Clone, Debug)]
pub struct Var {
    pub name: String,
    pub ty: Type,
    pub span: TextRange,
    pub role: Role,
    pub passing: Passing,
}

/// Whether the caller sees what a function does to a parameter. If so, the argument is a `Lend`,
/// and no other argument of that call is a place in the same variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Passing {
    Value,
    /// The source shares the container. For a writer, this is the same as `InOut`.
    Shared,
    /// The argument gets the parameter's last value.
    InOut,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    Private,
    /// Nothing here calls it, so it is there for others, and its arguments can be anything.
    Public,
}

/// A module, as the source names it.
#[derive(Clone, Debug, PartialEq)]
pub struct Import {
    /// With `/` between its parts, and without an extension.
    pub path: String,
    /// What paths into it start with.
    pub alias: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Bound outside the converted expression.
    Free,
    Local,
    /// A local that the source declares constant.
    Constant,
    /// A local that the source does not have. Its name is only a suggestion.
    Temporary,
    Parameter,
    /// A closure's parameter.
    Argument,
    /// The parameter through which a function reads or changes this outer variable.
    Captures(VarId),
}

/// A source function that is called with several sets of types is several of these.
#[derive(Clone, Debug)]
pub struct Function {
    pub name: String,
    pub span: TextRange,
    pub params: Vec<VarId>,
    /// Unless this is `Unit`, every path through the body ends in a `Return` or `Throw`.
    pub returns: Type,
    /// Apart from changing its parameters.
    pub effect: Effect,
    pub visibility: Visibility,
    pub body: Vec<Stmt>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: TextRange,
}

#[derive(Clone, Debug, PartialEq)]
pub enum StmtKind {
    /// One line of a comment, without its markers.
    Comment(String, Placement),
    Blank,
    Let(VarId, Expr),
    /// Binds each part of a tuple.
    Unpack(Vec<VarId>, Expr),
    Assign(VarId, Expr),
    /// Changes a place (see [`Expr::root`]) to a value, which is often an operation on that place.
    /// The place has no effects, and the value does not change it.
    Update([Expr; 2]),
    /// Prints a text.
    Print(Expr, Ending),
    /// An expression whose value, if it has one, is dropped.
    Eval(Expr),
    If(Expr, Vec<Stmt>, Vec<Stmt>),
    /// The iterable is evaluated once, and the body never assigns to the variable.
    For(VarId, Iterable, Vec<Stmt>),
    While(Expr, Vec<Stmt>),
    /// Statements in a scope of their own.
    Scope(Vec<Stmt>),
    Break,
    Continue,
    /// In a function or closure.
    Return(Option<Expr>),
    /// Stops the program, unless a `Try` is running.
    Throw(Expr),
    /// Stops the program if this is false. No `Try` relies on catching that.
    Assert(Expr),
    /// A body, the variable that gets what it throws, and what runs then. In a program that has
    /// one, all that is thrown has the type of that variable.
    Try(Vec<Stmt>, VarId, Vec<Stmt>),
    Import(Import),
    /// The place of a function's definition, at the top level. Calls may come before it.
    Function(FunctionId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Placement {
    OwnLine,
    /// At the end of the line before.
    Trailing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    None,
    LineBreak,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Iterable {
    /// From the first up to, but without, the second. It may be empty.
    Range([Expr; 2]),
    Chars(Expr, Unit),
    Items(Expr),
}

impl Index<VarId> for Program {
    type Output = Var;

    fn index(&self, id: VarId) -> &Var {
        &self.vars[id.0]
    }
}

impl Index<FunctionId> for Program {
    type Output = Function;

    fn index(&self, id: FunctionId) -> &Function {
        &self.functions[id.0]
    }
}

impl Program {
    /// What the closures of a function type take and give.
    pub fn signature(&self, ty: Type) -> Option<&Signature> {
        let Type::Function([first, ..]) = ty else { return None };
        self.signatures.get(first.0)
    }

    /// The top level and the body of each function.
    pub fn bodies(&self) -> impl Iterator<Item = &[Stmt]> {
        let functions = self.functions.iter().map(|function| function.body.as_slice());
        std::iter::once(self.body.as_slice()).chain(functions)
    }

    /// Whether it has functions and does nothing itself but bind constants.
    pub fn is_library(&self) -> bool {
        let is_definition = |stmt: &Stmt| match &stmt.kind {
            StmtKind::Let(_, value) => value.effect == Effect::None,
            kind => stmt.is_trivia() || matches!(kind, StmtKind::Function(_) | StmtKind::Import(_)),
        };
        !self.functions.is_empty() && self.body.iter().all(is_definition)
    }

    pub fn add_var(&mut self, name: &str, ty: Type, span: TextRange, role: Role) -> VarId {
        self.vars.push(Var { name: name.to_owned(), ty, span, role, passing: Passing::Value });
        VarId(self.vars.len() - 1)
    }
}

impl Iterable {
    pub fn exprs(&self) -> &[Expr] {
        match self {
            Self::Range(bounds) => bounds,
            Self::Chars(sequence, _) | Self::Items(sequence) => std::slice::from_ref(sequence),
        }
    }
}

impl Stmt {
    /// Whether this is a comment or a blank line.
    pub fn is_trivia(&self) -> bool {
        matches!(self.kind, StmtKind::Comment(..) | StmtKind::Blank)
    }

    /// The statement's own expressions, without those of its bodies.
    #[inline]
    pub fn exprs(&self) -> &[Expr] {
        match &self.kind {
            StmtKind::Let(_, expr)
            | StmtKind::Assign(_, expr)
            | StmtKind::Print(expr, _)
            | StmtKind::Eval(expr)
            | StmtKind::Unpack(_, expr)
            | StmtKind::Throw(expr)
            | StmtKind::Assert(expr)
            | StmtKind::If(expr, ..)
            | StmtKind::While(expr, _) => std::slice::from_ref(expr),
            StmtKind::Return(value) => value.as_slice(),
            StmtKind::Update(both) => both,
            StmtKind::For(_, iterable, _) => iterable.exprs(),
            _ => &[],
        }
    }

    /// The variables that the statement itself binds.
    #[inline]
    pub fn binds(&self) -> &[VarId] {
        match &self.kind {
            StmtKind::Let(var, _) | StmtKind::For(var, ..) | StmtKind::Try(_, var, _) => {
                std::slice::from_ref(var)
            }
            StmtKind::Unpack(vars, _) => vars,
            _ => &[],
        }
    }

    /// The variable that an `Assign` or `Update` changes. A `Lend` is the only other way.
    #[inline]
    pub fn changes(&self) -> Option<VarId> {
        match &self.kind {
            StmtKind::Assign(var, _) => Some(*var),
            StmtKind::Update([place, _]) => place.root(),
            _ => None,
        }
    }

    #[inline]
    pub fn bodies(&self) -> [&[Stmt]; 2] {
        match &self.kind {
            StmtKind::If(_, first, second) | StmtKind::Try(first, _, second) => [first, second],
            StmtKind::For(_, _, body) | StmtKind::While(_, body) | StmtKind::Scope(body) => {
                [body, &[]]
            }
            _ => [&[], &[]],
        }
    }

    /// Calls `visit` on every expression in this statement, however deep.
    pub fn walk_exprs(&self, visit: &mut dyn FnMut(&Expr)) {
        self.exprs().iter().for_each(|expr| expr.walk(visit));
        self.bodies().into_iter().flatten().for_each(|stmt| stmt.walk_exprs(visit));
    }
}

/// Calls `visit` on every statement in `body`, however deep, also inside block expressions and
/// closures.
pub fn walk<'a>(body: &'a [Stmt], visit: &mut dyn FnMut(&'a Stmt)) {
    fn blocks<'a>(expr: &'a Expr, visit: &mut dyn FnMut(&'a Stmt)) {
        if !expr.has_block {
            return;
        }
        if let ExprKind::Block(body, _) = &expr.kind {
            walk(body, visit);
        }
        expr.kind.operands().for_each(|operand| blocks(operand, visit));
    }
    for stmt in body {
        stmt.exprs().iter().for_each(|expr| blocks(expr, visit));
        visit(stmt);
        stmt.bodies().into_iter().for_each(|body| walk(body, visit));
    }
}

/// Whether no path through `body` reaches its end.
pub fn always_returns(body: &[Stmt]) -> bool {
    body.iter().any(|stmt| match &stmt.kind {
        StmtKind::Return(_) | StmtKind::Throw(_) => true,
        StmtKind::If(_, first, second) | StmtKind::Try(first, _, second) => {
            always_returns(first) && always_returns(second)
        }
        StmtKind::Scope(body) => always_returns(body),
        StmtKind::While(condition, body) => condition.kind == ExprKind::Bool(true) && !breaks(body),
        _ => false,
    })
}

fn breaks(body: &[Stmt]) -> bool {
    body.iter().any(|stmt| match &stmt.kind {
        StmtKind::Break => true,
        StmtKind::For(..) | StmtKind::While(..) => false,
        _ => stmt.bodies().into_iter().any(breaks) || stmt.exprs().iter().any(block_breaks),
    })
}

fn block_breaks(expr: &Expr) -> bool {
    expr.effect == Effect::Writes
        && (matches!(&expr.kind, ExprKind::Block(body, _) if breaks(body))
            || expr.kind.operands().any(block_breaks))
}
