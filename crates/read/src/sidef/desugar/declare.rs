//! `var` and its kin.

use requote_ir::Type;
use requote_syntax::TextRange;

use super::{
    assign::is_defined,
    calls::hash,
    nodes::{self, is_spread, statement},
    state::{Desugarer, Position, Role},
};
use crate::{
    Node, NodeKind, Statement, StatementKind, TEMPORARY,
    sidef::{
        TOPIC,
        term::{Kind, Storage, Takes, Term, Variable},
    },
};

impl Desugarer<'_> {
    /// What a variable called `name` is called in surface syntax.
    pub(super) fn variable_name(&self, name: &str) -> String {
        if name == TOPIC || name.is_empty() { format!("{TEMPORARY}it") } else { name.to_owned() }
    }

    /// Declares a variable of a block or function.
    pub(super) fn declare_variable(&mut self, name: &str) -> String {
        let mut surface = self.variable_name(name);
        if self.scope().names.values().any(|binding| binding.name == surface) {
            surface = self.fresh(&surface);
        }
        self.bind(self.scopes.len() - 1, name, &surface, Role::Variable);
        surface
    }

    /// Adds the declaration to `out`, and gives the variables that are its values.
    pub(super) fn declaration(
        &mut self,
        storage: Storage,
        variables: &[Variable],
        value: Option<&Term>,
        span: TextRange,
        out: &mut Vec<Statement>,
    ) -> Vec<Node> {
        if let (Some(value), Storage::Var | Storage::Global | Storage::Has) = (value, storage) {
            return self.bindings(storage, variables, Some(value), span, out);
        }
        let (mut names, mut previous) = (Vec::new(), None);
        for variable in variables {
            let counted =
                (storage == Storage::Enum).then(|| successor(previous.as_ref(), variable.span));
            let value = value.or(variable.default.as_ref()).or(counted.as_ref());
            let bare = [Variable { default: None, ..variable.clone() }];
            let span = if variables.len() == 1 { span } else { variable.span };
            if !matches!(storage, Storage::Var | Storage::Global) {
                names.clear();
            }
            match storage {
                Storage::Static | Storage::Define
                    if self.scopes.len() > 1 && !is_scalar(storage, value) =>
                {
                    names.push(self.once(&bare[0], value, span, out));
                }
                _ => names.extend(self.bindings(storage, &bare, value, span, out)),
            }
            if matches!(storage, Storage::Const | Storage::Define | Storage::Enum)
                && let Some(binding) = self.refer(&variable.name)
            {
                binding.is_constant = true;
            }
            previous = value.cloned();
        }
        names
    }

    fn bindings(
        &mut self,
        storage: Storage,
        variables: &[Variable],
        value: Option<&Term>,
        span: TextRange,
        out: &mut Vec<Statement>,
    ) -> Vec<Node> {
        // The new variables are in scope in their own value, and still nil.
        let mentions = |name: &str| value.is_some_and(|value| mentions_freely(value, name));
        let is_circular = variables.iter().any(|variable| mentions(&variable.name));
        let is_hoisted =
            self.position > Position::Statement || is_circular || storage == Storage::Global;
        let is_closure =
            value.is_some_and(|value| matches!(value.kind, Kind::Block(_) | Kind::Function(_)));
        let is_certain = value.is_some()
            && self.position != Position::Guarded
            && storage != Storage::Global
            && (!is_circular || is_closure);
        let declare = |this: &mut Self| -> Vec<String> {
            let each = |variable: &Variable| match is_hoisted {
                true => this.hoist(variable, storage, is_certain),
                false => this.declare(&variable.name, Role::Variable),
            };
            variables.iter().map(each).collect()
        };
        let early = is_circular.then(|| declare(self));
        let values = match (variables, value) {
            ([only], Some(value)) if only.takes == Takes::One => vec![self.first(value)],
            (_, Some(value)) => self.values(std::slice::from_ref(value)),
            (_, None) => Vec::new(),
        };
        let names = early.unwrap_or_else(|| declare(self));
        if let ([only], Some(text)) = (variables, value.and_then(Term::as_text))
            && is_certain
            && self.known().is_some_and(|known| !known.changed.contains(&only.name))
            && let Some(binding) = self.refer(&only.name)
        {
            binding.text = Some(text.to_owned());
        }
        let mut bindings = Vec::new();
        if value.is_some() || storage != Storage::Global {
            self.unpack(variables, &names, values, span, &mut bindings);
        }
        let is_constant = !matches!(storage, Storage::Var | Storage::Static | Storage::Has);
        for Statement { kind, span } in bindings {
            let name = |name: &String| nodes::name(name, span);
            out.push(match kind {
                StatementKind::Let(own, _, value) if is_hoisted && names.contains(&own) => {
                    nodes::set(name(&own), value)
                }
                StatementKind::Unpack(own, value) if is_hoisted => nodes::set(
                    Node::new(NodeKind::Tuple(own.iter().map(name).collect()), span),
                    value,
                ),
                StatementKind::Let(own, ty, literal)
                    if is_constant && is_scalar(Storage::Define, value) =>
                {
                    statement(StatementKind::Const(own, ty, literal), span)
                }
                kind => statement(kind, span),
            });
        }
        names.iter().map(|name| nodes::name(name, span)).collect()
    }

    /// Declares `variable` before the statement at hand.
    fn hoist(&mut self, variable: &Variable, storage: Storage, is_certain: bool) -> String {
        let Variable { name, span, .. } = variable;
        let depth = if storage == Storage::Global { 0 } else { self.scopes.len() - 1 };
        let surface = match self.find(name) {
            Some(global) if storage == Storage::Global && self.depth_of(name) == Some(0) => {
                return global.name.clone();
            }
            None if self.namespace.is_empty() && !name.contains("::") => name.clone(),
            _ => self.fresh(name),
        };
        self.bind(depth, name, &surface, Role::Variable);
        let value = Node::new(if is_certain { NodeKind::Unset } else { NodeKind::Unit }, *span);
        self.scopes[depth].hoisted.push(nodes::bind(&surface, value, *span));
        surface
    }

    /// Assigning to an unknown name declares a global variable.
    pub(super) fn declare_implicitly(&mut self, target: &Term) {
        if let Some(name) =
            target.as_name().filter(|name| self.is_program && self.find(name).is_none())
        {
            self.hoist(&Variable::plain(name, target.span), Storage::Global, false);
        }
    }

    /// A variable that keeps its value from one call or turn to the next, and so lives in the file.
    fn once(
        &mut self,
        variable: &Variable,
        value: Option<&Term>,
        span: TextRange,
        out: &mut Vec<Statement>,
    ) -> Node {
        let outer = std::mem::replace(&mut self.reach, usize::MAX);
        let first = value.map(|value| self.first(value));
        let is_local = self.reach < self.scopes.len();
        self.reach = self.reach.min(outer);
        let surface = self.fresh(&variable.name);
        self.bind(self.scopes.len() - 1, &variable.name, &surface, Role::Variable);
        let name = nodes::name(&surface, span);
        let calls = |part: &Term| match &part.kind {
            Kind::Call(terms) => {
                terms[0].as_name().is_some_and(|callee| self.find(callee).is_some())
            }
            _ => false,
        };
        let is_late = is_local || value.is_some_and(|value| value.any(&mut |part| calls(part)));
        let early = match first {
            Some(first) if is_late => {
                let is_unset = nodes::not(is_defined(name.clone()), span);
                out.push(nodes::branches(
                    is_unset,
                    vec![nodes::set(name.clone(), first)],
                    None,
                    span,
                ));
                nodes::nil(span)
            }
            Some(first) if variable.takes == Takes::One => first,
            None if variable.takes == Takes::One => nodes::nil(span),
            _ => Node::outside(span, "a static variable that takes several values"),
        };
        self.scopes[0].hoisted.push(nodes::bind(&surface, early, span));
        name
    }

    /// Binds `names`, which stand for `variables`, to `values` in order.
    pub(super) fn unpack(
        &mut self,
        variables: &[Variable],
        names: &[String],
        mut values: Vec<Node>,
        span: TextRange,
        out: &mut Vec<Statement>,
    ) {
        let fixed = variables.iter().take_while(|variable| variable.takes == Takes::One).count();
        let has_rest = fixed < variables.len();
        let rest = if values.iter().take(fixed).any(is_spread) || values.len() > fixed && !has_rest
        {
            let all = nodes::gathered(values, span);
            let all = if has_rest && all.as_name().is_none() {
                self.keep("values", all, out)
            } else {
                all
            };
            out.push(statement(StatementKind::Unpack(names[..fixed].to_vec(), all.clone()), span));
            nodes::method("slice", vec![all, nodes::count(fixed, span)], span)
        } else {
            let rest = values.split_off(fixed.min(values.len()));
            let mut values = values.into_iter();
            for (name, variable) in names.iter().zip(&variables[..fixed]) {
                let default = || variable.default.as_ref().map(|default| self.value(default));
                let value = values.next().or_else(default).unwrap_or(nodes::nil(span));
                out.push(statement(StatementKind::Let(name.clone(), Type::Unknown, value), span));
            }
            nodes::list(rest, span)
        };
        let mut rest = Some(rest);
        for (name, variable) in names.iter().zip(variables).skip(fixed) {
            let all = rest.take().unwrap_or(nodes::list(Vec::new(), span));
            let value = match (variable.takes, all.kind) {
                (Takes::One, _) => nodes::nil(span),
                (Takes::Hash, NodeKind::List(values)) => hash(values, span),
                (Takes::Hash, kind) => nodes::method("to_hash", vec![Node::new(kind, span)], span),
                (Takes::Array, kind) => Node::new(kind, span),
            };
            out.push(nodes::bind(name, value, span));
        }
    }
}

/// Whether `term` reads `name`, other than as a variable of a block within it.
fn mentions_freely(term: &Term, name: &str) -> bool {
    let declares = |variables: &[Variable]| variables.iter().any(|variable| variable.name == name);
    match &term.kind {
        Kind::Name(own) => own == name,
        Kind::Block(block) if block.params.as_deref().map_or(name == TOPIC, declares) => false,
        Kind::Function(function) if declares(&function.params) => false,
        _ => term.children().any(|child| mentions_freely(child, name)),
    }
}

/// Whether a `define` of `value` is a plain constant.
fn is_scalar(storage: Storage, value: Option<&Term>) -> bool {
    storage == Storage::Define
        && value.is_some_and(|value| matches!(value.bare().kind, Kind::Ready(_)))
}

/// The value of a name in an `enum` that has none of its own.
fn successor(previous: Option<&Term>, span: TextRange) -> Term {
    match previous.map(|previous| (previous, &previous.kind)) {
        None => nodes::int(0, span).into(),
        Some((_, Kind::Ready(node)))
            if let Some(next) = node.as_int().and_then(|n| n.checked_add(1)) =>
        {
            nodes::int(next, span).into()
        }
        Some((previous, _))
            if let Some(&[letter @ (b'a'..=b'y' | b'A'..=b'Y')]) =
                previous.as_text().map(str::as_bytes) =>
        {
            Term::text(&char::from(letter + 1).to_string(), span)
        }
        Some((previous, _)) => Term::send("inc", vec![previous.clone()], span),
    }
}
