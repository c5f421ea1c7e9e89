//! Calls of closures. A literal is inlined where it can be.

use requote_ir::{ClosureId, Expr, ExprKind, Form, Stmt, Type, VarId, build};
use requote_syntax::TextRange;

use super::{
    arguments::Passed,
    assign::{Binder, annotated},
    scope::{Address, Binding, Border},
    state::{Call, Checker, ClosureSource, Exit, Frame, Sharing, Stage, Usage},
    stmt::Tail,
};
use crate::{Node, Parameter, ParameterKind, TEMPORARY, lower::outside};

impl Checker {
    fn widest_source(&self, ids: &[ClosureId]) -> Option<&ClosureSource> {
        ids.iter()
            .filter_map(|id| self.known.closures.get(id))
            .max_by_key(|it| it.definition.params.len())
    }

    pub(crate) fn arity(&self, closure: &Expr) -> usize {
        match (closure.as_closure(), closure.ty) {
            (Some(closure), _) if let Some(source) = self.known.closures.get(&closure.id) => {
                source.definition.params.len()
            }
            (_, Type::Function(ids)) => {
                ids.iter().map(|id| self.program.signatures[id.0].params.len()).max().unwrap_or(0)
            }
            _ => 1,
        }
    }

    /// A call of `closure` on the items of `list`, if it takes any number of them.
    pub(crate) fn invoke_on_all(
        &mut self,
        closure: &Expr,
        list: &Expr,
        span: TextRange,
    ) -> Option<Expr> {
        let Type::Function(ids) = closure.ty else { return None };
        let is_rest = |param: &Parameter| matches!(param.kind, ParameterKind::Rest);
        let mut sources = ids.iter().filter_map(|id| self.known.closures.get(id));
        sources.any(|source| source.definition.params.iter().any(is_rest)).then(|| {
            self.call_value(
                closure,
                std::slice::from_ref(list),
                &[Passed::Spread],
                span,
                Usage::Value,
            )
        })
    }

    pub(super) fn invoke_nodes(
        &mut self,
        callee: Expr,
        nodes: &[Node],
        span: TextRange,
        usage: Usage,
    ) -> Expr {
        let (args, passed): (Vec<_>, Vec<_>) = nodes.iter().map(|node| self.argument(node)).unzip();
        // One that came from further out is checked there, unless it is inlined first.
        let is_own = |checker: &Self, (arg, node): (&Expr, &Node)| {
            checker.is_unchecked(arg)
                && node.as_name().is_none_or(|name| checker.find(name).is_none())
        };
        let has_closure = args.iter().zip(nodes).any(|pair| is_own(self, pair))
            || (self.is_unchecked(&callee) && self.frame.snippet.is_none());
        let result = self.in_order([vec![callee], args].concat(), 0, |checker, all| {
            checker.call_value(&all[0], &all[1..], &passed, span, usage)
        });
        if has_closure { self.with_closures_checked(&result) } else { result }
    }

    pub(crate) fn invoke(&mut self, closure: &Expr, args: Vec<Expr>, span: TextRange) -> Expr {
        self.in_order([vec![closure.clone()], args].concat(), 0, |checker, all| {
            checker.call_value(&all[0], &all[1..], &[], span, Usage::Value)
        })
    }

    fn call_value(
        &mut self,
        callee: &Expr,
        args: &[Expr],
        passed: &[Passed],
        span: TextRange,
        usage: Usage,
    ) -> Expr {
        let all = || [std::slice::from_ref(callee), args].concat();
        let ids = match callee.ty {
            Type::Function(ids) => ids,
            Type::Union(_) => {
                return self.by_variant(callee, span, &|checker, it| {
                    Some(checker.call_value(it, args, passed, span, usage))
                });
            }
            Type::Unknown if self.stage == Stage::Inferring => return self.pending(all()),
            Type::Unknown | Type::Foreign => return self.carry(Form::Method, "call", all(), span),
            ty => {
                let select = Call { form: Form::Index, name: "()", span, usage };
                return self
                    .meaning(select, &all())
                    .unwrap_or_else(|| self.refuse(span, outside(&format!("calling {ty}"))));
            }
        };
        let is_literal = self.is_unchecked(callee);
        let own = callee.as_closure().and_then(|closure| self.known.closures.get(&closure.id));
        let Some(source) = own.or_else(|| self.widest_source(ids)).cloned() else {
            return self.invoked(callee, ids, args.to_vec(), span);
        };
        if is_literal && source.is_function {
            let call = Call { form: Form::Function, name: &source.definition.name, span, usage };
            let frame = Frame {
                scope: source.frame.scope.clone(),
                snippet: source.frame.snippet.clone(),
                ..self.frame.clone()
            };
            if let Some(direct) = self.within(frame, |checker| checker.call_own(call, args, passed))
            {
                return direct;
            }
        }
        let arity = source.definition.arity;
        let Some(values) =
            self.arranged(&source.definition, &source.frame, args, passed, arity, span)
        else {
            return self.refuse(
                span,
                outside("a call of a closure with another number of arguments than it takes"),
            );
        };
        self.in_order(values, 0, |checker, values| {
            match is_literal && !checker.known.returning.contains(&Address::of(&source.definition))
            {
                true => checker.inlined(&source, values, span, usage),
                false => checker.invoked(callee, ids, values, span),
            }
        })
    }

    fn invoked(
        &mut self,
        callee: &Expr,
        ids: &[ClosureId],
        mut args: Vec<Expr>,
        span: TextRange,
    ) -> Expr {
        let count = self.learn_signature(ids, &[], Type::Unknown, span).params.len();
        args.resize_with(count.max(args.len()), build::unit);
        let types: Vec<_> = args.iter().map(|arg| arg.ty).collect();
        let signature = self.learn_signature(ids, &types, Type::Unknown, span);
        let args = args.into_iter().zip(signature.params).map(|(arg, ty)| self.stored(arg, ty));
        let all = std::iter::once(callee.clone()).chain(args).collect();
        self.pass.has_unknowns |= signature.returns == Type::Unknown;
        let effect = signature.effect.max(self.of_making(signature.returns));
        Expr::new(ExprKind::Invoke(all), signature.returns).with_effect(effect).at(span)
    }

    /// The body of a closure on `args`, which have no effects.
    pub(super) fn inlined(
        &mut self,
        source: &ClosureSource,
        args: Vec<Expr>,
        span: TextRange,
        usage: Usage,
    ) -> Expr {
        let (definition, address) = (&source.definition, Address::of(&source.definition));
        let frame = Frame {
            function: self.frame.function,
            ..self.frame_inside(source, Border::Block, Exit::Inlined(address))
        };
        let lent: Vec<_> = definition
            .params
            .iter()
            .zip(&args)
            .filter(|(it, _)| it.is_lent())
            .filter_map(|(_, arg)| arg.root())
            .collect();
        self.within(frame, |checker| {
            let mut before = Vec::new();
            for (param, arg) in definition.params.iter().zip(args) {
                checker.pass_inline(param, arg, address, &lent, &mut before);
            }
            let span = checker.frame.snippet.as_ref().map_or(span, |site| site.span);
            let is_plain =
                |it: &crate::Statement| !matches!(it.kind, crate::StatementKind::Return(_));
            let value = checker.closure_body(definition, span, |checker| match usage {
                Usage::Dropped
                    if definition.body.len() == 1 && definition.body.iter().all(is_plain) =>
                {
                    build::block(checker.body(&definition.body, Tail::Dropped), build::unit())
                }
                _ => checker.scoped(|checker| checker.value_of(&definition.body, span, true)),
            });
            let value = checker.coerce(value, definition.returns);
            before.retain(|stmt: &Stmt| {
                stmt.binds()
                    .iter()
                    .all(|var| value.mentions(*var) || checker.known.vars[var.0].is_assigned)
            });
            build::block(before, value)
        })
    }

    /// Binds one parameter of an inlined closure, which changes the variables `lent`.
    fn pass_inline(
        &mut self,
        param: &Parameter,
        arg: Expr,
        closure: Address,
        lent: &[VarId],
        before: &mut Vec<Stmt>,
    ) {
        let arg = self.coerce(arg.clone(), annotated(param.ty, arg.ty));
        let is_copying = self.known.copying.contains(&closure) && arg.as_closure().is_none();
        let is_place = arg.root().is_some() && !self.is_stand_in(&arg);
        let is_shared = self.sharing == Sharing::Places
            && arg.ty.is_container()
            && is_copying
            && self.frame.snippet.is_none();
        if is_place && (param.is_lent() || is_shared) {
            return self.bind(&param.name, Binding::Place(arg));
        }
        let is_at_risk = arg.as_closure().is_none() && lent.iter().any(|var| arg.mentions(*var));
        let is_plain = arg.size == 1 || arg.as_closure().is_some() || self.frame.snippet.is_some();
        if is_copying || is_at_risk || !is_plain {
            let binder = Binder::local(&param.name, self.place_of(arg.span));
            return self.binding(binder, arg, before);
        }
        // A name that the source has is better than one of ours.
        let is_named =
            self.frame.snippet.is_none() && !param.name.starts_with(TEMPORARY) && param.name != "_";
        if let Some(var) = arg.as_var().filter(|var| is_named && self.known.vars[var.0].is_made_up)
            && self.pass.renamed.insert(var)
        {
            self.program.vars[var.0].name.clone_from(&param.name);
        }
        self.bind(&param.name, Binding::Value(arg, closure));
    }
}
