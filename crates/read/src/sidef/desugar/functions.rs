//! Functions and blocks.

use std::rc::Rc;

use requote_ir::{Form, Type};
use requote_syntax::TextRange;

use super::{
    loops::parameters,
    nodes::{self, statement},
    plural::giving_one,
    state::{Count, Desugarer, FrameKind, Role, Want},
};
use crate::{
    Arity, Definition, Node, NodeKind, Parameter, ParameterKind, Statement, StatementKind,
    sidef::{
        TOPIC,
        builtins::hidden,
        term::{Block, Function, Kind, Takes, Term, Variable},
    },
};

impl Desugarer<'_> {
    /// The name in the source of the innermost function that has one.
    pub(super) fn function_name(&self) -> Option<&str> {
        let function = self.frames.iter().rev().find_map(|frame| match &frame.kind {
            FrameKind::Function(name, _) => Some(name),
            _ => None,
        });
        function?.as_deref()
    }

    /// How many values a function or block gives, at its end or by a `return`.
    pub(super) fn count_of_results(&self, body: &[Term]) -> Count {
        let returned = body.iter().map(|term| self.count_of_returns(term));
        returned.fold(self.count_of_body(body), Count::or)
    }

    /// A block or function that a builtin runs for its result.
    pub(super) fn callback(&mut self, term: &Term) -> Node {
        match &term.bare().kind {
            Kind::Block(block) => self.single(block, Want::One),
            Kind::Function(function) if function.name.is_none() => {
                self.closure(function, Want::One)
            }
            _ => {
                self.uses.values_closures = true;
                self.value(term)
            }
        }
    }

    /// What is taken of a closure that is kept or passed on.
    fn want_of_stored(&self) -> Want {
        match self.known() {
            Some(known) if !known.values_closures => Want::Plain,
            _ => Want::One,
        }
    }

    pub(super) fn stored_block(&mut self, block: &Block) -> Node {
        self.single(block, self.want_of_stored())
    }

    fn single(&mut self, block: &Block, want: Want) -> Node {
        let closure = self.block(block, want);
        if want == Want::One {
            giving_one(closure, self.count_of_results(&block.body))
        } else {
            closure
        }
    }

    pub(super) fn block(&mut self, block: &Block, want: Want) -> Node {
        let is_recursive = mentions(&block.body, "__BLOCK__");
        let name = if is_recursive { self.fresh("again") } else { String::new() };
        let variables = parameters(block);
        let mut definition = self.framed(FrameKind::Block(want), |this| {
            this.routine(&name, &variables, block.span, |this| {
                if is_recursive {
                    this.bind(this.scopes.len() - 1, "__BLOCK__", &name, Role::Variable);
                }
                this.statements(&block.body, want)
            })
        });
        definition.arity = Arity::Loose;
        if block.params.is_none() && !block.body.iter().any(uses_topic) {
            definition.params.clear();
        }
        Node::new(NodeKind::Closure(Rc::new(definition)), block.span)
    }

    /// A `func` where a value is due.
    pub(super) fn function_value(&mut self, function: &Function, span: TextRange) -> Node {
        let Some(name) = &function.name else {
            return self.closure(function, self.want_of_stored());
        };
        let mut definitions = Vec::new();
        self.definitions(
            &[Term::new(Kind::Function(Box::new(function.clone())), span)],
            0,
            &[0],
            &mut definitions,
        );
        self.scope().hoisted.extend(definitions);
        self.value(&Term::name(name, span))
    }

    fn closure(&mut self, function: &Function, want: Want) -> Node {
        let is_recursive = mentions(&function.body, "__FUNC__");
        let name = if is_recursive { self.fresh("again") } else { String::new() };
        let want = if function.returns.is_empty() { want } else { Want::One };
        let definition = self.function(function, &name, Role::Variable, want);
        let closure = Node::new(NodeKind::Closure(Rc::new(definition)), function.span);
        if want == Want::One {
            giving_one(closure, self.count_of_results(&function.body))
        } else {
            closure
        }
    }

    /// `function` under the name `surface`, by which it calls itself in the given `role`.
    pub(super) fn function(
        &mut self,
        function: &Function,
        surface: &str,
        role: Role,
        want: Want,
    ) -> Definition {
        self.framed(FrameKind::Function(function.name.clone(), want), |this| {
            this.routine(surface, &function.params, function.span, |this| {
                this.bind(this.scopes.len() - 1, "__FUNC__", surface, role);
                let guards = this.guards(&function.params, false);
                let check = |guard: Node| statement(StatementKind::Assert(guard), function.span);
                let mut body = this.expect_classes(&function.params);
                body.extend(guards.into_iter().map(check));
                body.extend(this.function_body(function, want));
                body
            })
        })
    }

    /// Declares `variables` as parameters, and reads the body.
    pub(super) fn routine(
        &mut self,
        name: &str,
        variables: &[Variable],
        span: TextRange,
        read: impl FnOnce(&mut Self) -> Vec<Statement>,
    ) -> Definition {
        let mut params = Vec::new();
        let body = self.scoped(|this| {
            let mut body = Vec::new();
            params = variables.iter().map(|variable| this.parameter(variable, &mut body)).collect();
            body.extend(read(this));
            for (param, variable) in params.iter_mut().zip(variables) {
                if this.find(&variable.name).is_some_and(|binding| binding.is_dereferenced) {
                    param.kind = ParameterKind::InOut;
                }
            }
            body
        });
        Definition {
            name: name.to_owned(),
            span,
            params,
            returns: Type::Unknown,
            arity: Arity::Exact,
            body,
        }
    }

    fn parameter(&mut self, variable: &Variable, body: &mut Vec<Statement>) -> Parameter {
        let default = variable.default.as_ref().map(|default| self.value(default));
        let (name, span) = (self.declare_variable(&variable.name), variable.span);
        let value = nodes::name(&name, span);
        let kind = match (variable.takes, default) {
            (Takes::One, None) => ParameterKind::Plain,
            (Takes::One, Some(default)) => {
                if !matches!(default.kind, NodeKind::Unit) {
                    body.push(nodes::discard(nodes::through(hidden::passed, value)));
                }
                ParameterKind::Optional(default)
            }
            (Takes::Array, None) => ParameterKind::Rest,
            (Takes::Hash, None) => {
                body.push(nodes::bind(&name, nodes::method("to_hash", vec![value], span), span));
                ParameterKind::Rest
            }
            (_, Some(_)) => {
                body.push(Node::outside(span, "a default for the remaining arguments").into());
                ParameterKind::Rest
            }
        };
        Parameter { name, ty: Type::Unknown, kind }
    }

    /// Makes `definition` remember its result for each set of arguments.
    pub(super) fn cached(
        &mut self,
        definition: Definition,
        out: &mut Vec<Statement>,
    ) -> Definition {
        let span = definition.span;
        let stem = format!("{}_cache", definition.name);
        let cache = self.keep(&stem, Node::new(NodeKind::Map(Vec::new()), span), out);
        let args: Vec<_> =
            definition.params.iter().map(|param| nodes::name(&param.name, span)).collect();
        let separated = args.iter().flat_map(|arg| [nodes::text("\u{1c}", span), arg.clone()]);
        let plain = |param: &Parameter| Parameter { kind: ParameterKind::Plain, ..param.clone() };
        let compute = Definition {
            arity: Arity::Exact,
            name: self.fresh(&format!("{}_uncached", definition.name)),
            params: definition.params.iter().map(plain).collect(),
            ..definition.clone()
        };
        let mut body = Vec::new();
        let key = self.keep("key", Node::shown(separated.skip(1).collect(), span), &mut body);
        let is_known = nodes::method("has_key", vec![cache.clone(), key.clone()], span);
        let entry = nodes::index(cache, key, span);
        let mut fill = Vec::new();
        let result =
            self.keep("result", Node::apply(Form::Function, &compute.name, args, span), &mut fill);
        fill.push(nodes::set(entry.clone(), result));
        body.push(nodes::branches(nodes::not(is_known, span), fill, None, span));
        body.push(entry.into());
        out.push(statement(StatementKind::Function(Rc::new(compute)), span));
        Definition { body, ..definition }
    }
}

fn mentions(body: &[Term], name: &str) -> bool {
    body.iter().any(|term| term.any(&mut |part| part.as_name() == Some(name)))
}

/// Whether `term` may read the `_` of the block that it is in.
fn uses_topic(term: &Term) -> bool {
    match &term.kind {
        Kind::Name(name) => name.rsplit("::").next() == Some(TOPIC),
        Kind::Block(Block { params: None, .. }) => false,
        _ => term.children().any(uses_topic),
    }
}
