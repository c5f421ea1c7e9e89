//! Runs a program, with no I/O and within a budget.
//!
//! A program without input has only one run, so running it shows each overflow, zero divisor and
//! stray index, and settles what readers assume. `ops.rs` is the executable meaning of each [`Op`].
//!
//! [`Op`]: crate::Op

mod exprs;
mod machine;
mod numbers;
pub(crate) mod ops;
mod places;
mod show;
mod stmts;
mod texts;
mod value;

use std::fmt;

use requote_syntax::TextRange;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::value::Value;
use crate::{AssumptionId, Program, Type};

/// Each expression costs a step, and so does each item or 16 bytes that it makes. That bounds memory
/// as well as time. A fuzzer writes many endless loops, and so gets far fewer.
pub const MOST_STEPS: u64 = if cfg!(fuzzing) { 20_000 } else { 8_000_000 };

/// What a second name for a list, map or record, or a function's name for an outer variable, means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Aliasing {
    /// A copy, as the core has it.
    #[default]
    None,
    /// A function works on the outer variable itself.
    Variables,
    /// That, and a container is shared too.
    Containers,
}

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub aliasing: Aliasing,
    /// Assumptions without which the code after them means nothing.
    pub vital: FxHashSet<AssumptionId>,
}

#[derive(Clone, Debug, Default)]
pub struct Run {
    pub output: String,
    pub end: End,
    /// Whether no value came from a host, a free name, a clock or chance.
    pub is_certain: bool,
    /// Of the assumptions that were reached.
    pub findings: FxHashMap<AssumptionId, Finding>,
    /// The first change that another name might have seen.
    pub aliased_change: Option<TextRange>,
    /// For source code that gave integers or texts, the least number, or 0 if a text was empty.
    pub(crate) least: FxHashMap<(TextRange, Type), i64>,
    pub(crate) largest_int: u64,
    pub(crate) deepest_call: usize,
    pub(crate) has_odd_floats: bool,
    pub(crate) has_close_floats: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum End {
    Finished,
    /// By a `Throw` or `Assert`, as in every target.
    Thrown,
    Fault(Fault, TextRange),
    /// A vital assumption did not hold.
    Broken,
    OverBudget,
    /// Which way the program goes depends on a value that is not known.
    #[default]
    Undecided,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Finding {
    Held,
    Undecided,
    Failed,
}

/// A condition of an operation that the run broke.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Overflow,
    ZeroDivisor,
    NegativeExponent,
    OutOfRange,
    MissingKey,
    NotANumber,
    WrongType,
    BadArgument,
}

impl Run {
    /// Whether it went through all that the program does.
    pub fn is_complete(&self) -> bool {
        matches!(self.end, End::Finished | End::Thrown)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Overflow => "the result does not fit in 64 bits",
            Self::ZeroDivisor => "the divisor is zero",
            Self::NegativeExponent => "the exponent is negative",
            Self::OutOfRange => "the index is out of range",
            Self::MissingKey => "the key is missing",
            Self::NotANumber => "the text is not a number",
            Self::WrongType => "the value is of a type that this does not take",
            Self::BadArgument => "an argument is outside what this takes",
        })
    }
}

/// Needs a stack of some hundred megabytes in a debug build, for the deepest recursion.
pub fn run(program: &Program, settings: &Settings) -> Run {
    machine::Machine::new(program, settings).run()
}
