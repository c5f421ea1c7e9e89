//! What a row may ask of the checker, and say to it.

use std::panic::Location;

use requote_ir::{Expr, Form, Notation, Op, Type, build, facts::Facts};
use requote_syntax::{Severity, TextRange};

use crate::checker::{Checker, Claim, Unproven};

pub struct Reading<'a> {
    /// Empty while types are being inferred, so a `Lower` must be right without them, and the type
    /// of its result must not depend on them.
    pub facts: &'a Facts,
    pub span: TextRange,
    pub is_program: bool,
    /// Whether the result is about to be changed in place, so that it has to be a place.
    pub wants_place: bool,
    pub(crate) checker: &'a mut Checker,
}

/// Saying what is wrong.
impl Reading<'_> {
    /// Refuses the construct because of its types. To refuse on facts, use `require`.
    pub fn refuse(&mut self, message: impl Into<String>) -> Expr {
        self.checker.refuse(self.span, message)
    }

    /// Refuses the construct unless something that the facts show `holds`.
    pub fn require(&mut self, holds: bool, message: &str) {
        if !holds && self.has_facts() {
            self.refuse(message);
        }
    }

    /// Says that the result needs a look.
    pub fn warn(&mut self, message: impl Into<String>) {
        self.checker.say(Severity::Warning, self.span, message);
    }
}

/// Asking the program's run. A `condition` has no effects, is never written, and is evaluated each
/// time just before the value. One that faults does not hold. The line of the call tells apart the
/// conditions of one construct.
impl Reading<'_> {
    /// Whether the run is over, so that the facts are all that there will be.
    pub fn has_facts(&mut self) -> bool {
        self.checker.has_facts()
    }

    /// `value`, flagged with `warning` unless the run shows that `condition` always holds.
    #[track_caller]
    pub fn assume(&mut self, condition: Expr, value: Expr, warning: &str) -> Expr {
        let claim = Claim::new(self.span, Location::caller(), condition);
        self.checker.assume(claim, value, warning)
    }

    /// `simple` if the run shows that `condition` always holds, and otherwise `general`, whose type
    /// may be wider. Where the condition holds, both must mean the same.
    #[track_caller]
    pub fn choose(
        &mut self,
        condition: Expr,
        simple: Expr,
        general: impl FnOnce(&mut Reading<'_>) -> Expr,
    ) -> Expr {
        let claim = Claim::new(self.span, Location::caller(), condition);
        self.checker.choose(claim, simple, general, Unproven::General)
    }

    /// Like `choose`, but where the run cannot tell, it is `simple` with a `warning`.
    #[track_caller]
    pub fn prefer(
        &mut self,
        condition: Expr,
        simple: Expr,
        general: impl FnOnce(&mut Reading<'_>) -> Expr,
        warning: &str,
    ) -> Expr {
        let claim = Claim::new(self.span, Location::caller(), condition);
        self.checker.choose(claim, simple, general, Unproven::Flagged(warning))
    }
}

/// Building with values of any type.
impl Reading<'_> {
    /// `value` as the wider type `ty`.
    pub fn widen(&mut self, value: &Expr, ty: Type) -> Expr {
        self.checker.coerce(value.clone(), ty)
    }

    /// The narrowest type that holds values of both, by the language's widening.
    pub fn merge(&self, one: Type, other: Type) -> Type {
        self.checker.merge(one, other)
    }

    /// `values` widened to one type, which may be a union, and that type.
    pub fn unify(&mut self, values: &[Expr]) -> (Vec<Expr>, Type) {
        self.checker.unify(values.to_vec())
    }

    /// Like [`build::if_else`], for values of any two types.
    pub fn if_else(&mut self, condition: Expr, then: Expr, otherwise: Expr) -> Expr {
        self.checker.if_else(condition, then, otherwise)
    }

    pub fn list(&mut self, items: &[Expr]) -> Expr {
        self.checker.list_of(items.to_vec())
    }

    /// `each` on the variant that `value` holds. For a type that is no union, just `each(value)`.
    pub fn by_variant(
        &mut self,
        value: &Expr,
        each: impl Fn(&mut Reading<'_>, &Expr) -> Expr,
    ) -> Expr {
        let span = self.span;
        self.checker.by_variant(value, span, &|checker, variant| {
            Some(checker.ask(span, |reading| each(reading, variant)))
        })
    }

    /// `rest`, with `value` bound to a name like `stem` first, unless it is as plain as one.
    pub fn bind(
        &mut self,
        stem: &str,
        value: &Expr,
        rest: impl FnOnce(&mut Reading<'_>, &Expr) -> Expr,
    ) -> Expr {
        let mut bindings = Vec::new();
        let name = self.checker.named(stem, value.clone(), &mut bindings);
        build::block(bindings, rest(self, &name))
    }

    /// Changes `place` to `value`, and gives the empty value. [`build::then`] can follow it.
    pub fn update(&mut self, place: &Expr, value: Expr) -> Expr {
        let update = self.checker.update(place, value, self.span);
        build::block(update, build::unit())
    }

    /// Whether the program has a `try`.
    pub fn catches(&self) -> bool {
        self.checker.catches()
    }

    pub fn throw(&mut self, value: &Expr) -> Expr {
        build::diverging(self.checker.throw(value.clone(), self.span))
    }

    /// A call, field or name that is carried over, with a warning.
    pub fn foreign(&mut self, form: Form, name: &str, args: &[Expr]) -> Expr {
        self.checker.carry(form, name, args.to_vec(), self.span)
    }
}

/// Using the language's own rules.
impl Reading<'_> {
    /// What the source would mean by this operator or call, with its own functions first.
    pub fn apply(&mut self, form: Form, name: &str, args: &[Expr]) -> Expr {
        self.checker.apply_to(form, name, args.to_vec(), self.span)
    }

    /// A call of the program's own function of this name, if it has one for so many arguments.
    pub fn own_function(&mut self, name: &str, args: &[Expr]) -> Option<Expr> {
        self.checker.own_function(name, args, self.span)
    }

    /// The [snippet](crate::snippet) `source` on `args`.
    pub fn snippet(&mut self, source: &'static str, args: &[Expr]) -> Expr {
        self.checker.snippet(source, args, self.span)
    }

    /// `answer`, which depends on nothing but the type of an argument.
    pub fn about_type(&mut self, answer: Expr) -> Expr {
        self.checker.note_type_test(self.span);
        answer
    }

    pub fn show(&mut self, value: &Expr) -> Expr {
        self.checker.show(value.clone())
    }

    /// `value` as `notation` shows it, in the plainest way that the run allows. `depth` is the number
    /// of containers that it is inside.
    pub fn shown(&mut self, value: &Expr, notation: &'static Notation, depth: usize) -> Expr {
        self.checker.shown(value, notation, depth, self.span)
    }

    pub fn truth(&mut self, value: &Expr) -> Expr {
        self.checker.truth(value.clone())
    }

    /// The list that a loop over `value` goes through.
    pub fn items(&mut self, value: &Expr) -> Expr {
        self.checker.items(value.clone())
    }
}

/// Closures.
impl Reading<'_> {
    /// How many parameters a closure has.
    pub fn arity(&self, closure: &Expr) -> usize {
        self.checker.arity(closure)
    }

    /// A call of `closure` on the items of `list`, if it takes any number of them.
    pub fn invoke_on_all(&mut self, closure: &Expr, list: &Expr) -> Option<Expr> {
        self.checker.invoke_on_all(closure, list, self.span)
    }

    /// A call of `closure`, which learns the types of its parameters from it. A literal is inlined.
    pub fn invoke(&mut self, closure: &Expr, args: &[Expr]) -> Expr {
        self.checker.invoke(closure, args.to_vec(), self.span)
    }

    /// A closure literal for an operation that [runs one](Op::runs_closure). A parameter that goes
    /// straight to `invoke` takes the name that the source has for it.
    pub fn lambda(
        &mut self,
        params: &[(&str, Type)],
        body: impl FnOnce(&mut Reading<'_>, &[Expr]) -> Expr,
    ) -> Expr {
        let span = self.span;
        self.checker.lambda(params, span, |checker, params| {
            checker.ask(span, |reading| body(reading, params))
        })
    }

    /// `Map`, `Filter`, `Any`, `All` or `FindIndex` over `list`, with `each` for one item.
    pub fn over(
        &mut self,
        op: Op,
        list: &Expr,
        each: impl FnOnce(&mut Reading<'_>, &Expr) -> Expr,
    ) -> Expr {
        let closure = self.lambda(&[("item", list.ty.item())], |reading, item| {
            let result = each(reading, &item[0]);
            if op == Op::Map { result } else { reading.truth(&result) }
        });
        self.checker.run_over(op, vec![list.clone(), closure])
    }

    /// `SortBy` on `list`, whose items take any type that `order` has taken them for.
    pub fn sorted(&mut self, list: &Expr, order: Expr) -> Expr {
        self.checker.run_over(Op::SortBy, vec![list.clone(), order])
    }

    /// `Fold` over `list`, with `step` for the value so far and one item. Its type is the narrowest
    /// that holds `first` and what the steps give.
    pub fn fold(
        &mut self,
        list: &Expr,
        first: &Expr,
        step: impl Fn(&mut Reading<'_>, &Expr, &Expr) -> Expr,
    ) -> Expr {
        let span = self.span;
        self.checker.fold(list, first, span, &|checker, so_far, item| {
            checker.ask(span, |reading| step(reading, so_far, item))
        })
    }
}
