//! Calls of the program's functions and of helpers: which one is meant, and what it is lent.

use std::{cmp::Reverse, rc::Rc};

use requote_ir::{
    Expr, ExprKind, Form, FunctionId, Op, Passing, Role, Stmt, StmtKind, Type, VarId, Widening,
    build,
};
use requote_syntax::TextRange;

use super::{
    arguments::Passed,
    assign::annotated,
    scope::DefinitionId,
    state::{Call, Checker, Defined, Frame, Key, Stage, Usage},
    types::Change,
};
use crate::{Arity, Definition, Methods, Parameter, ParameterKind};

/// The arguments of one call that its function changes.
#[derive(Default)]
struct Loans {
    before: Vec<Stmt>,
    lent: Vec<VarId>,
    /// A variable is lent only once. Another part of it is lent as a copy, and then stored.
    copies: Vec<(Expr, VarId)>,
}

fn has_receiver(definition: &Definition) -> bool {
    definition.params.first().is_some_and(|first| matches!(first.kind, ParameterKind::Receiver))
}

/// Whether a parameter with `annotation` takes a `ty` that is no union.
fn takes(annotation: Type, ty: Type, widening: Widening) -> bool {
    let widens_to_it = |variant: &Type| {
        variant
            .join_by(ty, widening)
            .is_some_and(|joined| joined.is_of_kind(*variant, Widening::NONE))
            && match (*variant, ty) {
                (Type::Record(fields), _) => {
                    fields.iter().all(|field| ty.field(field.name).is_some())
                }
                _ => true,
            }
    };
    annotation.is_open() || ty.is_open() || annotation.variants().iter().any(widens_to_it)
}

impl Checker {
    fn candidates(&self, call: Call<'_>) -> Vec<DefinitionId> {
        if !matches!(call.form, Form::Function | Form::Method) || self.pass.definitions.is_empty() {
            return Vec::new();
        }
        let mut ids = self.frame.scope.functions(call.name);
        ids.retain(|id| match has_receiver(&self.pass.definitions[id.0].definition) {
            true => call.form == Form::Method,
            false => call.form == Form::Function || self.rules().methods == Methods::Same,
        });
        // A subclass has more fields, and its methods come first.
        ids.sort_by_key(|id| match self.pass.definitions[id.0].definition.params.first() {
            Some(Parameter { ty: Type::Record(fields), .. }) => Reverse(fields.len()),
            _ => Reverse(usize::MAX),
        });
        ids
    }

    pub(super) fn changes_argument(&self, call: Call<'_>, at: usize) -> bool {
        let changes = |id: &DefinitionId| {
            self.pass.definitions[id.0].definition.params.get(at).is_some_and(|it| it.is_lent())
        };
        self.candidates(call).iter().any(changes)
    }

    /// A call of the program's own function of this name, if it has one for so many arguments.
    pub(crate) fn own_function(
        &mut self,
        name: &str,
        args: &[Expr],
        span: TextRange,
    ) -> Option<Expr> {
        let call = Call { form: Form::Function, name, span, usage: Usage::Value };
        self.as_source(|checker| checker.call_own(call, args, &[]))
    }

    /// Like `own_function`. An empty `passed` means that all of `args` are plain.
    pub(super) fn call_own(
        &mut self,
        call: Call<'_>,
        args: &[Expr],
        passed: &[Passed],
    ) -> Option<Expr> {
        let (candidates, widening) = (self.candidates(call), self.reader.rules.widening);
        if self.frame.snippet.is_none()
            && self.surroundings.as_ref().is_some_and(|it| it.defines(call.form, call.name))
            && passed.iter().all(|how| *how == Passed::Plainly)
        {
            return Some(self.carry(call.form, call.name, args.to_vec(), call.span));
        }
        for id in candidates.iter().copied() {
            let Defined { definition, frame, .. } = &self.pass.definitions[id.0];
            let (definition, frame, mark) = (Rc::clone(definition), frame.clone(), self.mark());
            let Some(values) =
                self.arranged(&definition, &frame, args, passed, Arity::Exact, call.span)
            else {
                continue;
            };
            let pairs = || definition.params.iter().map(|param| param.ty).zip(&values);
            let has_builtin = self.rows(call).next().is_some();
            let is_overloaded = candidates.len() > 1 || has_receiver(&definition) || has_builtin;
            if self.stage == Stage::Inferring
                && is_overloaded
                && pairs().any(|(ty, it)| it.ty == Type::Unknown && ty != Type::Unknown)
            {
                return Some(self.pending(values));
            }
            let fits = |(ty, value): (Type, &Expr)| {
                value.ty.variants().iter().filter(|it| takes(ty, **it, widening)).count()
            };
            // In a class's own `+`, a field that nothing types is no object of that class.
            let is_unlikely = |(ty, value): (Type, &Expr)| {
                has_builtin && matches!(ty, Type::Record(_)) && value.ty == Type::Unknown
            };
            if pairs().any(|pair| fits(pair) == 0 || is_unlikely(pair)) {
                self.unsay(mark);
                continue;
            }
            let partly = pairs().position(|pair| fits(pair) < pair.1.ty.variants().len());
            if let Some(at) = partly.filter(|at| passed.is_empty() && *at < args.len()) {
                return self.split(call, args, at);
            }
            return Some(self.in_order(values, 0, |checker, values| {
                checker.call(id, values, call.span, call.usage)
            }));
        }
        None
    }

    /// A call of a snippet that is a function.
    pub(super) fn call_helper(
        &mut self,
        definition: &Rc<Definition>,
        frame: Frame,
        args: Vec<Expr>,
        span: TextRange,
        usage: Usage,
    ) -> Expr {
        let key = Key::of_helper(super::scope::Address::of(definition));
        let id = DefinitionId(self.pass.definitions.len());
        frame.scope.define(&definition.name, (0, id), |_| true);
        self.pass.definitions.push(Defined {
            definition: Rc::clone(definition),
            frame,
            key,
            moment: None,
            is_visited: true,
        });
        self.call(id, args, span, usage)
    }

    fn call(&mut self, id: DefinitionId, args: Vec<Expr>, span: TextRange, usage: Usage) -> Expr {
        let Defined { definition, key, .. } = &self.pass.definitions[id.0];
        let (definition, key) = (Rc::clone(definition), *key);
        let types: Vec<_> = definition
            .params
            .iter()
            .zip(&args)
            .map(|(param, arg)| match param.ty {
                Type::Unknown => arg.ty,
                annotation => annotated(annotation, arg.ty),
            })
            .collect();
        let function = self.instance(id, &types, false);
        if self.frame.function != Some(function) && self.known.called.insert(key) {
            let was_root = |it: &FunctionId| {
                self.known.instances[it.0].is_root && self.pass.visits.contains_key(it)
            };
            self.pass.has_learned |= self.known.instance_ids[&key].iter().any(was_root);
        }
        if usage != Usage::Dropped
            && !std::mem::replace(&mut self.known.instances[function.0].is_result_used, true)
        {
            self.pass.has_learned |= self.pass.visits.contains_key(&function);
        }
        self.visit(function, id);
        self.pass.visits.entry(function).or_default().is_relied_on = true;
        let (mut passed, mut loans) = (Vec::new(), Loans::default());
        let mut args = args.into_iter();
        for param in self.program[function].params.clone() {
            let arg = match self.program[param].role {
                Role::Captures(outer) => {
                    let var = self.reach(outer);
                    self.learn(param, self.program[var].ty);
                    self.read(var, span)
                }
                _ => args.next().unwrap_or_else(build::unit),
            };
            passed.push(match self.program[param].passing {
                Passing::Value => self.stored(arg, self.program[param].ty),
                _ => self.lend(arg, param, &mut loans, span),
            });
        }
        let Loans { mut before, lent, copies } = loans;
        for arg in &mut passed {
            let is_lent = matches!(arg.as_op(), Some((Op::Lend, _)));
            if !is_lent && lent.iter().any(|var| arg.mentions(*var)) && arg.as_closure().is_none() {
                *arg = self.held("value", arg.clone(), &mut before);
            }
        }
        let instance = &self.known.instances[function.0];
        let returns = if instance.is_result_used { instance.returns } else { Type::Unit };
        let call = Expr::new(ExprKind::Call(function, passed), returns);
        let mut call =
            call.with_effect(self.program[function].effect.max(self.of_making(returns))).at(span);
        if !copies.is_empty() {
            call = self.outcome_of(call, &mut before);
        }
        for (place, copy) in copies {
            before.extend(self.update(&place, self.read(copy, span), span));
        }
        build::block(before, call)
    }

    /// `arg` for a parameter that the function changes.
    fn lend(&mut self, arg: Expr, param: VarId, loans: &mut Loans, span: TextRange) -> Expr {
        let Loans { before, lent, copies } = loans;
        let ty = self.program[param].ty;
        if let Some(root) = arg.root() {
            self.doubt_constant(root, span);
        }
        let is_variable = |root: &VarId| {
            self.known.vars[root.0].stands_for.is_none()
                && !matches!(self.program[*root].role, Role::Free | Role::Constant)
        };
        let place = match arg.root().filter(is_variable) {
            Some(root) if !lent.contains(&root) => self.widen_place(arg, ty),
            root => {
                let var = self.temporary("value", span, ty);
                if root.is_some() && self.program[param].passing == Passing::InOut {
                    copies.push((arg.clone(), var));
                }
                before.push(Stmt { kind: StmtKind::Let(var, self.stored(arg, ty)), span });
                self.read(var, span)
            }
        };
        if let Some(root) = place.root() {
            let state = &self.known.vars[param.0];
            let is_whole = state.is_assigned && place.as_var().is_some();
            self.note_change(root, if is_whole { Change::Whole } else { Change::InPlace }, span);
            lent.push(root);
        }
        build::op(Op::Lend, [place])
    }
}
