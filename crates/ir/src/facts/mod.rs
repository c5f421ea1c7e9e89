//! What is known of a program's values: from its code, and from its run if it has just one.
//!
//! Facts let the output stay short (a floor division of two lengths is a plain `/`) and tell when
//! a difference between languages can matter. They hold for every value that a variable ever has.

mod constant;
mod fact;
mod flow;
mod traits;
mod values;

use std::{
    cell::{Cell, OnceCell},
    rc::Rc,
};

pub use self::{constant::Constant, traits::Traits};
use self::{
    fact::Fact,
    flow::Flows,
    values::{Known, Values},
};
use crate::{Expr, Op, Program, Unit, VarId, build, eval::Run};

#[derive(Default)]
pub struct Facts {
    flows: Flows,
    /// Many programs are written without a question about any variable.
    values: OnceCell<Values>,
    /// Only a run that went through all that the program does.
    run: Option<Rc<Run>>,
    was_asked: Cell<bool>,
}

impl Facts {
    pub fn of(program: &Program) -> Self {
        Self { flows: Flows::of(program), ..Self::default() }
    }

    /// Adds what `run` saw. It must be a run of this program, or of one that means the same.
    pub fn with_run(self, run: Option<Rc<Run>>) -> Self {
        Self { run: run.filter(|run| run.is_complete()), ..self }
    }

    /// The facts of a program that a pass has made of this one.
    pub fn renewed(&self, program: &Program) -> Self {
        Self::of(program).with_run(self.run.clone())
    }

    /// Whether any question has come since the last call.
    pub fn take_was_asked(&self) -> bool {
        self.was_asked.take()
    }

    fn flows(&self) -> &Flows {
        self.was_asked.set(true);
        &self.flows
    }

    fn run(&self) -> Option<&Run> {
        self.was_asked.set(true);
        self.run.as_deref()
    }

    /// Whether a run went through all that the program does.
    pub fn has_run(&self) -> bool {
        self.run().is_some()
    }

    /// The size of the largest integer that the program meets, if its run shows that.
    pub fn largest_int(&self) -> Option<u64> {
        self.run().filter(|run| run.is_certain).map(|run| run.largest_int)
    }

    /// How deep its calls of functions and closures nest, if its run shows that.
    pub fn deepest_call(&self) -> Option<usize> {
        self.run().map(|run| run.deepest_call)
    }

    /// Whether a float may be NaN, infinite, subnormal or a negative zero.
    pub fn has_odd_floats(&self) -> bool {
        self.run().is_none_or(|run| run.has_odd_floats)
    }

    /// Whether two floats that are compared may be infinite, or differ by no more than rounding.
    pub fn has_close_floats(&self) -> bool {
        self.run().is_none_or(|run| run.has_close_floats)
    }

    /// All that the program prints, if its run shows that.
    pub fn output(&self) -> Option<&str> {
        self.run().filter(|run| run.is_certain).map(|run| run.output.as_str())
    }

    /// Whether the variable changes after it is bound.
    pub fn is_assigned(&self, var: VarId) -> bool {
        self.flows().usage.get(var.0).is_some_and(|usage| usage.is_assigned)
    }

    pub fn is_read(&self, var: VarId) -> bool {
        self.flows().usage.get(var.0).is_some_and(|usage| usage.is_read)
    }

    pub fn constant(&self, expr: &Expr) -> Option<Constant> {
        self.fact(expr)?.constant().cloned()
    }

    pub fn int(&self, expr: &Expr) -> Option<i64> {
        if let Some(Constant::Int(value)) = self.constant(expr) { Some(value) } else { None }
    }

    /// The length of a text or list, if it is known.
    pub fn length(&self, sequence: &Expr, unit: Unit) -> Option<i64> {
        self.int(&build::length(sequence, unit))
    }

    /// Whether an integer is surely `bound` or more.
    pub fn is_at_least(&self, expr: &Expr, bound: i64) -> bool {
        self.fact(expr).is_some_and(|fact| fact.least >= bound)
    }

    pub fn may_be_negative(&self, expr: &Expr) -> bool {
        !self.is_at_least(expr, 0)
    }

    pub fn may_be_empty(&self, text: &Expr) -> bool {
        !self.is_at_least(text, 1)
    }

    pub fn traits(&self, expr: &Expr) -> Traits {
        self.fact(expr).map(|fact| fact.traits).unwrap_or_default()
    }

    /// Whether two operations are known to give the same result on `args`.
    pub fn agree(&self, one: Op, other: Op, args: &[Expr]) -> bool {
        let agree_on = |choice: &Vec<Constant>| {
            constant::evaluate(one, choice, args)
                .is_some_and(|known| Some(known) == constant::evaluate(other, choice, args))
        };
        one == other || self.choices(args).is_some_and(|choices| choices.iter().all(agree_on))
    }

    /// Whether `index`, which counts from the end if it is negative, is always inside `sequence`.
    /// `None` unless every value of both is known.
    pub fn is_in_range(&self, sequence: &Expr, index: &Expr, unit: Unit) -> Option<bool> {
        let choices = self.choices(&[build::length(sequence, unit), index.clone()])?;
        Some(choices.iter().all(|choice| matches!(choice[..], [Constant::Int(length), Constant::Int(at)] if (-length..length).contains(&at))))
    }

    fn choices(&self, args: &[Expr]) -> Option<Vec<Vec<Constant>>> {
        fact::choices(&args.iter().map(|arg| self.fact(arg)).collect::<Option<Vec<_>>>()?)
    }

    fn fact(&self, expr: &Expr) -> Option<Fact> {
        let values = || self.values.get_or_init(|| self.flows.settle());
        Known { values: &values, world: self.flows().world, run: self.run() }.fact(expr)
    }
}
