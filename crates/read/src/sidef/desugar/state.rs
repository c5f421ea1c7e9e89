//! The scopes, functions and loops around the term at hand.

use std::cell::Cell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    nodes,
    survey::{Survey, Uses},
};
use crate::{Node, Statement, TEMPORARY, sidef::term::Class};

/// The name under which the scope keeps the list of the innermost `gather`.
pub(super) const GATHERED: &str = "gather::taken";

pub(super) struct Desugarer<'a> {
    pub(super) source: &'a str,
    pub(super) survey: &'a Survey,
    known: Option<&'a Uses>,
    /// Whether this pass depends on the one before.
    pub(super) has_looked_back: Cell<bool>,
    pub(super) uses: Uses,
    pub(super) is_program: bool,
    /// The outermost is the file's.
    pub(super) scopes: Vec<Scope>,
    pub(super) frames: Vec<Frame>,
    pub(super) position: Position,
    /// The module at hand, with `::` after it.
    pub(super) namespace: String,
    /// With the fields and methods that each inherits.
    pub(super) classes: FxHashMap<String, Class>,
    pub(super) open_classes: Vec<String>,
    /// The outermost scope but the file's that a name has been found in.
    pub(super) reach: usize,
    made_up: FxHashSet<String>,
}

/// What is taken of a term's values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Want {
    Nothing,
    /// The value of an expression, but not that of a statement. For a function that nothing calls.
    Plain,
    One,
    /// All of them, which are always as many.
    Tuple,
    List,
}

/// How many values a term or function gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Count {
    /// It jumps away.
    Never,
    Exactly(usize),
    OneOrNone,
    Any,
}

#[derive(Default)]
pub(super) struct Scope {
    pub(super) names: FxHashMap<String, Binding>,
    /// What has to stand before the statement at hand.
    pub(super) hoisted: Vec<Statement>,
    /// Whether its statements go among those of the scope around it, as a class's do.
    pub(super) is_spliced: bool,
}

#[derive(Clone)]
pub(super) struct Binding {
    /// In surface syntax.
    pub(super) name: String,
    pub(super) role: Role,
    pub(super) is_used: bool,
    pub(super) is_dereferenced: bool,
    pub(super) is_constant: bool,
    /// The text that it is bound to, if it never changes.
    pub(super) text: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Variable,
    Function(Count),
    Class,
    Subset,
    /// A field of `self`.
    Attribute,
}

/// Something that a jump may leave.
pub(super) struct Frame {
    pub(super) kind: FrameKind,
    /// The number of scopes around it.
    pub(super) depth: usize,
    /// The class of each value that a function says it gives.
    pub(super) returns: Vec<String>,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) enum FrameKind {
    /// With its name in the source.
    Function(Option<String>, Want),
    Block(Want),
    Loop,
    /// `… while test`, which `next` and `break` do not count as a loop.
    Repeat,
}

/// Where a term stands in its statement, which decides how a `var` in it is declared.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Position {
    Statement,
    Operand,
    /// In a part that may not run.
    Guarded,
}

impl<'a> Desugarer<'a> {
    pub(super) fn new(
        source: &'a str,
        survey: &'a Survey,
        known: Option<&'a Uses>,
        is_program: bool,
    ) -> Self {
        Self {
            source,
            survey,
            known,
            has_looked_back: Cell::new(false),
            uses: Uses::default(),
            is_program,
            scopes: vec![Scope::default()],
            frames: Vec::new(),
            position: Position::Statement,
            namespace: String::new(),
            classes: FxHashMap::default(),
            open_classes: Vec::new(),
            reach: usize::MAX,
            made_up: FxHashSet::default(),
        }
    }

    /// What the pass before found.
    pub(super) fn known(&self) -> Option<&'a Uses> {
        self.has_looked_back.set(true);
        self.known
    }

    /// Runs `read` in a new scope. What it hoists comes first in its statements.
    pub(super) fn scoped(
        &mut self,
        read: impl FnOnce(&mut Self) -> Vec<Statement>,
    ) -> Vec<Statement> {
        self.scopes.push(Scope::default());
        let outer = std::mem::replace(&mut self.position, Position::Statement);
        let body = read(self);
        self.position = outer;
        let mut all = self.scopes.pop().map(|scope| scope.hoisted).unwrap_or_default();
        all.extend(body);
        all
    }

    pub(super) fn framed<T>(&mut self, kind: FrameKind, read: impl FnOnce(&mut Self) -> T) -> T {
        self.frames.push(Frame { kind, depth: self.scopes.len(), returns: Vec::new() });
        let result = read(self);
        self.frames.pop();
        result
    }

    pub(super) fn at<T>(&mut self, position: Position, read: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.position;
        self.position = outer.max(position);
        let result = read(self);
        self.position = outer;
        result
    }

    pub(super) fn scope(&mut self) -> &mut Scope {
        let innermost = self.scopes.len() - 1;
        &mut self.scopes[innermost]
    }

    /// A name after `stem` that nothing else in the file has.
    pub(super) fn fresh(&mut self, stem: &str) -> String {
        let stem = stem.trim_start_matches(TEMPORARY).replace("::", "_");
        let mut name = format!("{TEMPORARY}{stem}");
        while !self.made_up.insert(name.clone()) {
            name = format!("{TEMPORARY}{stem}{}", self.made_up.len());
        }
        name
    }

    fn key(&self, name: &str) -> String {
        match name.contains("::") {
            true => name.trim_start_matches("main::").to_owned(),
            false => format!("{}{name}", self.namespace),
        }
    }

    /// Declares `name` in the innermost scope, and gives its name in surface syntax.
    pub(super) fn declare(&mut self, name: &str, role: Role) -> String {
        let is_in_module = !self.namespace.is_empty() && self.scopes.len() == 1;
        let is_hidden =
            role != Role::Variable && self.find(name).is_some_and(|old| old.role == Role::Variable);
        let surface = if is_in_module || name.contains("::") {
            self.fresh(&self.key(name))
        } else if is_hidden || self.scope().is_spliced {
            self.fresh(name)
        } else {
            name.to_owned()
        };
        self.bind(self.scopes.len() - 1, name, &surface, role);
        surface
    }

    pub(super) fn bind(&mut self, depth: usize, name: &str, surface: &str, role: Role) {
        let binding = Binding {
            name: surface.to_owned(),
            role,
            is_used: false,
            is_dereferenced: false,
            is_constant: false,
            text: None,
        };
        let key = self.key(name);
        self.scopes[depth].names.insert(key, binding);
    }

    /// The depth of the scope that has `name`.
    pub(super) fn depth_of(&self, name: &str) -> Option<usize> {
        let key = self.key(name);
        self.scopes.iter().rposition(|scope| scope.names.contains_key(&key))
    }

    pub(super) fn find(&self, name: &str) -> Option<&Binding> {
        self.scopes[self.depth_of(name)?].names.get(&self.key(name))
    }

    pub(super) fn role(&self, name: &str) -> Option<Role> {
        self.find(name).map(|binding| binding.role)
    }

    /// Like `find`, and notes the use.
    pub(super) fn refer(&mut self, name: &str) -> Option<&mut Binding> {
        let (depth, key) = (self.depth_of(name)?, self.key(name));
        if depth > 0 {
            self.reach = self.reach.min(depth);
        }
        let binding = self.scopes[depth].names.get_mut(&key)?;
        binding.is_used = true;
        Some(binding)
    }

    /// `value` under a name like `stem`, which `out` binds.
    pub(super) fn keep(&mut self, stem: &str, value: Node, out: &mut Vec<Statement>) -> Node {
        let (name, span) = (self.fresh(stem), value.span);
        out.push(nodes::bind(&name, value, span));
        nodes::name(&name, span)
    }
}

impl Count {
    pub(super) fn or(self, other: Self) -> Self {
        use Count::{Any, Exactly, Never, OneOrNone};
        match (self, other) {
            (Never, count) | (count, Never) => count,
            _ if self == other => self,
            (Exactly(0 | 1) | OneOrNone, Exactly(0 | 1) | OneOrNone) => OneOrNone,
            _ => Any,
        }
    }

    pub(super) fn plus(self, other: Self) -> Self {
        match (self, other) {
            (Self::Never, _) | (_, Self::Never) => Self::Never,
            (Self::Exactly(0), count) => count,
            (Self::Exactly(some), Self::Exactly(more)) => Self::Exactly(some + more),
            _ => Self::Any,
        }
    }

    pub(super) fn is_plural(self) -> bool {
        matches!(self, Self::Exactly(2..) | Self::Any)
    }

    /// How a function gives so many values.
    pub(super) fn want(self) -> Want {
        match self {
            Self::Exactly(2..) => Want::Tuple,
            Self::Any => Want::List,
            _ => Want::One,
        }
    }
}
