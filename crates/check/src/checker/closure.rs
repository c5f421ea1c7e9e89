//! The closures of the source. Each is checked once, for all its calls, unless it is inlined.

use std::rc::Rc;

use requote_ir::{
    Closure, ClosureId, Effect, Expr, ExprKind, Form, Rewrite, Role, Signature, Stmt, StmtKind,
    Type, VarId, Widening, build, effect_of,
};
use requote_syntax::TextRange;

use super::{
    order::Substitute,
    scope::{Address, Binding, Border},
    state::{Checker, ClosureSource, Exit, Frame},
};
use crate::{Definition, Node, NodeKind, Parameter, ParameterKind, lower::outside};

/// `compose(compose(f, g), h)` enters one closure again for each level.
const MOST_REENTRIES: usize = 8;

pub(super) fn effect_of_running(params: &[VarId], body: &Expr) -> Effect {
    effect_of(params, &[Stmt { kind: StmtKind::Eval(body.clone()), span: body.span }])
}

impl Checker {
    pub(super) fn closure_id(&mut self, span: TextRange) -> ClosureId {
        let (key, signatures) = (self.key("|", span), &mut self.program.signatures);
        *self.known.closure_ids.entry(key).or_insert_with(|| {
            signatures.push(Signature {
                params: Vec::new(),
                returns: Type::Unknown,
                effect: Effect::None,
            });
            ClosureId(signatures.len() - 1)
        })
    }

    /// The effect of a call that gives a `ty`. Each call makes new variables for the closures in it
    /// to change, so it must not be repeated.
    pub(super) fn of_making(&self, ty: Type) -> Effect {
        let writes = |id: &ClosureId| self.program.signatures[id.0].effect == Effect::Writes;
        match ty.has(&|part| matches!(part, Type::Function(ids) if ids.iter().any(writes))) {
            true => Effect::Observable,
            false => Effect::None,
        }
    }

    /// A closure whose body is still to be checked.
    pub(super) fn closure(&mut self, definition: &Rc<Definition>, span: TextRange) -> Expr {
        if self.known.recursive.contains(&Address::of(definition)) {
            let name = if definition.name.is_empty() { "recurse" } else { &definition.name };
            return self.scoped(|checker| {
                checker.define_as(name, definition);
                checker.function_as_closure(name, span).unwrap_or_else(build::unit)
            });
        }
        self.unchecked(Rc::clone(definition), false, span)
    }

    fn unchecked(
        &mut self,
        definition: Rc<Definition>,
        is_function: bool,
        span: TextRange,
    ) -> Expr {
        let id = self.closure_id(span);
        let annotations = definition.params.iter().map(|param| param.ty);
        let signature = &mut self.program.signatures[id.0];
        if signature.params.is_empty() {
            signature.params.extend(annotations);
            signature.returns = signature.returns.merge(definition.returns, Widening::BOTH);
        }
        self.known
            .closures
            .insert(id, ClosureSource { definition, frame: self.frame.clone(), is_function });
        let body = Expr::new(ExprKind::Never, Type::Never);
        let closure =
            Closure { id, params: Vec::new(), returns: Type::Unknown, effect: Effect::None, body };
        Expr::new(ExprKind::Closure(Rc::new(closure)), Type::function(&[id])).at(span)
    }

    pub(super) fn is_unchecked(&self, value: &Expr) -> bool {
        value.as_closure().is_some_and(|closure| closure.body.kind == ExprKind::Never)
    }

    /// A closure that calls the program's function of this name.
    pub(super) fn function_as_closure(&mut self, name: &str, span: TextRange) -> Option<Expr> {
        let id = *self.frame.scope.functions(name).first()?;
        let function = Rc::clone(&self.pass.definitions[id.0].definition);
        let params: Vec<_> = function
            .params
            .iter()
            .filter(|it| !matches!(it.kind, ParameterKind::Optional(_)))
            .cloned()
            .collect();
        let argument = |param: &Parameter| match (
            Node::new(NodeKind::Name(param.name.clone()), span),
            &param.kind,
        ) {
            (name, ParameterKind::Rest) => Node::new(NodeKind::Spread(Box::new(name)), span),
            (name, _) => name,
        };
        let call = Node::apply(Form::Function, name, params.iter().map(argument).collect(), span);
        let definition = Definition {
            arity: function.arity,
            name: name.to_owned(),
            span,
            params,
            returns: Type::Unknown,
            body: vec![call.into()],
        };
        Some(self.unchecked(Rc::new(definition), true, span))
    }

    /// `value`, with the body of each closure in it checked.
    pub(super) fn with_closures_checked(&mut self, value: &Expr) -> Expr {
        let mut checked = rustc_hash::FxHashMap::<ClosureId, Expr>::default();
        let check = |part: &Expr| {
            let id = part.as_closure().filter(|_| self.is_unchecked(part))?.id;
            Some(
                checked
                    .entry(id)
                    .or_insert_with(|| self.checked(id, part.span))
                    .clone()
                    .with_type(part.ty),
            )
        };
        Substitute(check).expr(value)
    }

    pub(super) fn frame_inside(
        &mut self,
        source: &ClosureSource,
        border: Border,
        exit: Exit,
    ) -> Frame {
        let scope = source.frame.scope.inner(Border::Block);
        if !source.is_function && !source.definition.name.is_empty() {
            scope.bind(
                &source.definition.name,
                0,
                Binding::Itself(Address::of(&source.definition)),
            );
        }
        Frame { scope: scope.inner(border), exit, innermost_loop: None, ..source.frame.clone() }
    }

    /// Runs `check` on the body of `definition`, unless that only leads into itself, as `g(g)` does.
    pub(super) fn closure_body(
        &mut self,
        definition: &Rc<Definition>,
        span: TextRange,
        check: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        if self.frame.snippet.is_some() {
            return check(self);
        }
        let address = Address::of(definition);
        if self.pass.open_closures.iter().filter(|open| **open == address).count() == MOST_REENTRIES
        {
            return self.refuse(span, outside("a closure that is given to itself"));
        }
        self.pass.open_closures.push(address);
        let body = check(self);
        self.pass.open_closures.pop();
        body
    }

    fn checked(&mut self, id: ClosureId, span: TextRange) -> Expr {
        let source = self.known.closures[&id].clone();
        let definition = Rc::clone(&source.definition);
        let frame = self.frame_inside(&source, Border::Closure, Exit::Closure(id));
        let closure = self.within(frame, |checker| {
            let mut params = Vec::new();
            for (at, ty) in checker.program.signatures[id.0].params.clone().into_iter().enumerate()
            {
                let name = definition.params.get(at).map_or(" unused", |param| &param.name);
                checker.pass.has_unknowns |= ty == Type::Unknown;
                params.push(checker.declare(name, span, Role::Argument, ty));
                checker.bind(name, Binding::Var(params[at]));
            }
            let body = checker.closure_body(&definition, span, |checker| {
                checker.scoped(|checker| checker.value_of(&definition.body, span, true))
            });
            let is_changed = |var: &VarId| {
                checker.known.vars[var.0].is_assigned
                    || checker.known.vars[var.0].is_changed_in_place
            };
            if definition
                .params
                .iter()
                .zip(&params)
                .any(|(param, var)| param.is_lent() && is_changed(var))
            {
                checker
                    .warn(span, "the caller does not see what this closure does to its argument");
            }
            let types: Vec<_> = params.iter().map(|var| checker.program[*var].ty).collect();
            let effect = effect_of_running(&params, &body);
            let known = &mut checker.program.signatures[id.0].effect;
            checker.pass.has_learned |= *known < effect;
            *known = effect.max(*known);
            let Signature { returns, effect, .. } =
                checker.learn_signature(&[id], &types, body.ty, span);
            Closure { id, params, returns, effect, body: checker.stored(body, returns) }
        });
        Expr::new(ExprKind::Closure(Rc::new(closure)), Type::function(&[id])).at(span)
    }

    /// Gives the closures `ids` one signature, which also takes `params` and gives `returns`.
    pub(super) fn learn_signature(
        &mut self,
        ids: &[ClosureId],
        params: &[Type],
        returns: Type,
        span: TextRange,
    ) -> Signature {
        let returns = if returns == Type::Never { Type::Unknown } else { returns };
        let mut all =
            Signature { params: Vec::new(), returns: Type::Unknown, effect: Effect::None };
        let own = ids.iter().map(|id| self.program.signatures[id.0].clone()).collect::<Vec<_>>();
        for more in own.into_iter().chain([Signature {
            params: params.to_vec(),
            returns,
            effect: Effect::None,
        }]) {
            all.params.resize(all.params.len().max(more.params.len()), Type::Unknown);
            for (known, ty) in all.params.iter_mut().zip(more.params) {
                *known = self.grow(*known, ty, span);
            }
            (all.returns, all.effect) =
                (self.grow(all.returns, more.returns, span), all.effect.max(more.effect));
        }
        for id in ids {
            self.pass.has_learned |=
                std::mem::replace(&mut self.program.signatures[id.0], all.clone()) != all;
        }
        all
    }

    /// Lets the host call closures, with whatever it likes.
    pub(super) fn hand_over(&mut self, ids: &[ClosureId], span: TextRange) {
        let known = self.learn_signature(ids, &[], Type::Unknown, span).params;
        let ty = if self.is_program() { Type::Foreign } else { Type::Unknown };
        self.learn_signature(ids, &vec![ty; known.len()], Type::Unknown, span);
    }
}
