//! What the size of an integer type does to a value. The last argument of each is the type's name.

use requote_ir::{
    Bits,
    Comparison::{GreaterOrEqual, LessOrEqual},
    Expr, Op, Rounding, Type,
    build::{self, compare, float, int, op},
};

use crate::{Reading, lower::outside, rust::Integer, shared::or_empty};

fn integer(args: &[Expr]) -> Integer {
    let name = args.last().and_then(Expr::as_text).unwrap_or_default();
    Integer::named(name).unwrap_or(Integer { name: "i64", bits: 64 })
}

/// Whether the facts show that the core's `value` is one of `integer`.
fn fits(reading: &Reading<'_>, value: &Expr, integer: Integer) -> bool {
    let facts = reading.facts;
    let is_small =
        facts.largest_int().is_some_and(|size| size <= integer.greatest().unsigned_abs());
    let is_above = integer.least() == i64::MIN
        || (integer.is_signed() && is_small)
        || facts.is_at_least(value, integer.least());
    is_above
        && (integer.bits >= 64
            || is_small
            || facts.int(value).is_some_and(|known| known <= integer.greatest()))
}

/// Whether no value has outgrown the core, as one of a type of 64 bits or more can.
fn stays_small(reading: &Reading<'_>, value: &Expr) -> bool {
    reading.facts.largest_int().is_some() || reading.facts.int(value).is_some()
}

/// A value that stops the program if it overflows.
pub fn checked(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let (value, integer) = (&args[0], integer(args));
    let is_safe =
        fits(reading, value, integer) && (!integer.is_wide() || stays_small(reading, value));
    if reading.has_facts() && !is_safe {
        reading.warn(format!(
            "this may overflow, and `{}` is now a signed integer of 64 bits",
            integer.name
        ));
    }
    value.clone()
}

/// A value that loses the bits which do not fit.
pub fn wrapped(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    if reading.has_facts() && integer(args).bits >= 32 && !stays_small(reading, &args[0]) {
        reading.warn("this no longer wraps around where it outgrows 64 bits");
    }
    narrowed(reading, &args[0], integer(args))
}

fn narrowed(reading: &mut Reading<'_>, value: &Expr, integer: Integer) -> Expr {
    if fits(reading, value, integer) {
        return value.clone();
    }
    if integer.bits >= 64 {
        let warning = format!("a negative number is beyond 63 bits as `{}`", integer.name);
        return reading.assume(build::not(build::is_negative(value)), value.clone(), &warning);
    }
    let low = |value| op(Op::Remainder(Rounding::Floor), [value, int(1 << integer.bits)]);
    // Folding the offset into `value` would hide that from the run, which `fits` asks.
    let raised = match integer.least() {
        0 => value.clone(),
        least => op(Op::Add, [value.clone(), int(-least)]),
    };
    build::offset(&low(raised), integer.least())
}

pub fn saturated(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let (mut value, integer) = (args[0].clone(), integer(args));
    let is_lowered = matches!(value.as_op(), Some((Op::Subtract, _))) && !integer.is_signed();
    if reading.has_facts() && integer.bits >= 32 && !is_lowered && !stays_small(reading, &value) {
        reading.warn("this no longer saturates where it outgrows 64 bits");
    }
    if integer.least() > i64::MIN {
        value = op(Op::Max, [value, int(integer.least())]);
    }
    if integer.bits < 64 && !is_lowered {
        op(Op::Min, [value, int(integer.greatest())])
    } else {
        value
    }
}

/// An `Option` of a value, which is `None` if that does not fit.
pub fn if_it_fits(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let integer = integer(args);
    if reading.has_facts() && integer.bits >= 32 && !stays_small(reading, &args[0]) {
        reading.warn("this no longer gives `None` where it outgrows 64 bits");
    }
    let number = super::options::present(reading, args);
    let above = (integer.least() > i64::MIN).then(|| (GreaterOrEqual, integer.least()));
    let below = (integer.bits < 64).then(|| (LessOrEqual, integer.greatest()));
    let limits = above.into_iter().chain(below);
    let tests = limits.map(|(side, limit)| compare(number.clone(), side, int(limit)));
    match tests.reduce(|above, below| op(Op::And, [above, below])) {
        Some(fits) if number.ty == Type::Int => {
            let is_kept = match args[0].ty == Type::Int {
                true => fits,
                false => op(Op::Or, [super::options::is_none(&args[0]), fits]),
            };
            or_empty(reading, is_kept, args[0].clone())
        }
        _ => args[0].clone(),
    }
}

/// `(value, count, type)`.
pub fn shift_left(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let integer = integer(args);
    let pair = [0, 1].map(|at| reading.widen(&args[at], Type::Int));
    let shifted = op(Op::Bits(Bits::ShiftLeft), pair.clone());
    let in_width = compare(pair[1].clone(), LessOrEqual, int(i64::from(integer.bits) - 1));
    let is_whole =
        op(Op::And, [in_width, compare(shifted.clone(), GreaterOrEqual, int(i64::MIN + 1))]);
    let keeps_all = compare(shifted.clone(), LessOrEqual, int(integer.greatest()));
    let keeps_all =
        op(Op::And, [keeps_all, compare(shifted.clone(), GreaterOrEqual, int(integer.least()))]);
    let value = match integer.bits {
        64.. => shifted,
        _ => reading
            .choose(keeps_all, shifted.clone(), |reading| narrowed(reading, &shifted, integer)),
    };
    reading.assume(is_whole, value, "this shift may go past the width of its type")
}

/// `value as` the type.
pub fn cast(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let (value, integer) = (&args[0], integer(args));
    match value.ty {
        Type::Int | Type::Unknown | Type::Foreign => {
            let value = reading.widen(value, Type::Int);
            narrowed(reading, &value, integer)
        }
        Type::Bool => build::if_else(value.clone(), int(1), int(0)),
        Type::Char => {
            let code = op(Op::Code, [value.clone()]);
            if integer.bits >= 32 {
                return code;
            }
            let fits = compare(code.clone(), LessOrEqual, int(integer.greatest()));
            reading.choose(fits, code.clone(), |reading| narrowed(reading, &code, integer))
        }
        Type::Float => truncated(reading, value, integer),
        ty => reading.refuse(outside(&format!("casting {ty}"))),
    }
}

/// A float that does not fit stops at the nearer end, and NaN is zero.
fn truncated(reading: &mut Reading<'_>, value: &Expr, integer: Integer) -> Expr {
    let whole = op(Op::ToInt, [value.clone()]);
    let ends = [integer.least(), integer.greatest()];
    let [least, greatest] = ends.map(|end| float(end as f64));
    let fits = reading.snippet(
        "|value, least, greatest| value >= least && value < greatest",
        &[value.clone(), least, greatest],
    );
    let saturated = |reading: &mut Reading<'_>| {
        let saturated = "
fn saturated(value, least, greatest) {
    if value >= to_float(greatest) { return greatest; }
    if value <= to_float(least) { return least; }
    if value > to_float(least) { to_int(value) } else { 0 }
}";
        let saturated = reading.snippet(saturated, &[value.clone(), int(ends[0]), int(ends[1])]);
        if !integer.is_wide() {
            return saturated;
        }
        let is_small =
            reading.snippet("|value| !(abs(value) > 9.0e18)", std::slice::from_ref(value));
        reading.assume(is_small, saturated, "this may be an integer beyond 64 bits")
    };
    reading.choose(fits, whole, saturated)
}
