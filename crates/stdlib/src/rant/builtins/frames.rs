//! How the values that are written to a frame merge, by their types.

use requote_ir::{
    Comparison, Expr, Form, Op, Type,
    build::{self, compare, concat, float, int, op, text},
};

use super::{UNIT, has_items, has_several, is_map, is_number, is_text, length, or_nothing, tuples};
use crate::{Reading, lower::outside};

/// The name of `join` where its result is only shown.
pub const SHOWN_JOIN: &str = "join:shown";

/// The type of printed white space, which lists ignore and a number after it swallows.
const SPACE: &str = "a space";

/// The most combinations of types that values side by side are tried in.
const MAX_CASES: usize = 16;

const ODD_FLOAT: &str =
    "beside a text, Rant shows an infinite float as `infinity` and drops the sign of a tiny one";

const FLOAT_BESIDE_TEXT: &str = r#"
fn show_float(value) {
    let digits = decimal(abs(value)).replace("inf", "infinity");
    if value <= -2.220446049250313e-16 { "-" + digits } else { digits }
}"#;

/// Whether a float shows beside a text as it does alone.
pub fn is_plain(number: f64) -> bool {
    number.is_finite() && (number.is_sign_positive() || number <= -f64::EPSILON)
}

fn is_plain_at_run(number: &Expr) -> Expr {
    let is_large = compare(number.clone(), Comparison::LessOrEqual, float(-f64::EPSILON));
    let is_finite = compare(number.clone(), Comparison::Greater, float(f64::NEG_INFINITY));
    let inverse = build::real(requote_ir::Real::Divide, [float(1.0), number.clone()]);
    let is_positive = compare(inverse, Comparison::Greater, float(0.0));
    let is_nan = compare(number.clone(), Comparison::NotEqual, number.clone());
    op(Op::Or, [op(Op::And, [is_large, is_finite]), op(Op::Or, [is_positive, is_nan])])
}

/// `shown`, which is flagged unless `number` shows beside a text as it does alone.
pub(super) fn assume_plain(reading: &mut Reading<'_>, number: &Expr, shown: Expr) -> Expr {
    reading.assume(is_plain_at_run(number), shown, ODD_FLOAT)
}

/// `(value)` as a text, in a frame that may hold nothing else.
pub fn shown(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    show_floats(reading, &args[0], |reading, number| {
        let shown = reading.show(number);
        assume_plain(reading, number, shown)
    })
}

/// `(value)` as a text, in a frame that holds a text.
pub fn beside_text(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    show_floats(reading, &args[0], |reading, number| {
        let shown = reading.show(number);
        let general = |reading: &mut Reading<'_>| {
            reading.snippet(FLOAT_BESIDE_TEXT, std::slice::from_ref(number))
        };
        reading.choose(is_plain_at_run(number), shown, general)
    })
}

fn show_floats(
    reading: &mut Reading<'_>,
    value: &Expr,
    float: fn(&mut Reading<'_>, &Expr) -> Expr,
) -> Expr {
    if value.ty.is_named(SPACE) {
        return value.clone().with_type(Type::Text);
    }
    if !value.ty.variants().contains(&Type::Float) {
        return reading.show(value);
    }
    reading.by_variant(value, |reading, value| {
        if value.ty == Type::Float { float(reading, value) } else { reading.show(value) }
    })
}

fn show(reading: &mut Reading<'_>, value: &Expr) -> Expr {
    shown(reading, std::slice::from_ref(value))
}

/// `(value)`, which a frame holds while some collection may change.
pub fn held(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    warn_of_change(reading, args[0].ty.variants());
    args[0].clone()
}

/// The same for a new collection, whose items others may share.
pub fn held_copy(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    warn_of_change(reading, &args[0].ty.held().parts());
    args[0].clone()
}

fn warn_of_change(reading: &mut Reading<'_>, types: &[Type]) {
    fn can_change(ty: Type) -> bool {
        match ty {
            Type::Named(named) => named.held_as.parts().into_iter().any(can_change),
            Type::Union(variants) => variants.iter().copied().any(can_change),
            _ => ty.is_list() || is_map(ty),
        }
    }
    if types.iter().copied().any(can_change) {
        reading.warn(
            "Rant shows this as it is after any later change; `[to-string]` shows it as it is here",
        );
    }
}

pub fn space(_: &mut Reading<'_>, args: &[Expr]) -> Expr {
    args[0].clone().with_type(Type::named(SPACE, Type::Text))
}

/// Values with no text sure to be among them.
pub fn side_by_side(reading: &mut Reading<'_>, values: &[Expr]) -> Expr {
    by_cases(reading, values, |_, merged| merged)
}

/// The same, as a text.
pub fn shown_side_by_side(reading: &mut Reading<'_>, values: &[Expr]) -> Expr {
    let is_other =
        |value: &&Expr| value.ty.variants().iter().any(|ty| !is_text(*ty) && *ty != Type::Unit);
    match values.iter().filter(is_other).count() {
        0 | 1 => all_shown(reading, values),
        _ => by_cases(reading, values, |reading, merged| show(reading, &merged)),
    }
}

fn all_shown(reading: &mut Reading<'_>, values: &[Expr]) -> Expr {
    concat(values.iter().map(|value| show(reading, value)).collect::<Vec<_>>())
}

fn by_cases(
    reading: &mut Reading<'_>,
    values: &[Expr],
    finish: fn(&mut Reading<'_>, Expr) -> Expr,
) -> Expr {
    if values.iter().any(|value| is_text(value.ty)) {
        return all_shown(reading, values);
    }
    let cases =
        values.iter().fold(1_usize, |cases, value| cases.saturating_mul(value.ty.variants().len()));
    let merged = match values.iter().position(|value| matches!(value.ty, Type::Union(_))) {
        None => of_known_types(reading, values),
        Some(_) if cases > MAX_CASES => {
            let has_space = values.iter().any(|value| value.ty.is_named(SPACE));
            let plain = |value: &Expr| {
                if value.ty.is_named(SPACE) {
                    value.clone().with_type(Type::Text)
                } else {
                    value.clone()
                }
            };
            let list = reading.list(&values.iter().map(plain).collect::<Vec<_>>());
            reading.bind("parts", &list, |reading, list| {
                if has_space {
                    spaced_parts(reading, std::slice::from_ref(list))
                } else {
                    merged(reading, list)
                }
            })
        }
        Some(at) => {
            return reading.by_variant(&values[at], |reading, value| {
                let mut values = values.to_vec();
                values[at] = value.clone();
                by_cases(reading, &values, finish)
            });
        }
    };
    finish(reading, merged)
}

/// Values of which none is a text or a union.
fn of_known_types(reading: &mut Reading<'_>, values: &[Expr]) -> Expr {
    let mut values: Vec<_> =
        values.iter().filter(|value| value.ty != Type::Unit).cloned().collect();
    let is_space = |value: &Expr| value.ty.is_named(SPACE);
    let is_collection = |value: &Expr| tuples::is_sequence(value.ty) || is_map(value.ty);
    let Some(first) = values.first().cloned() else { return build::unit() };
    let has_later_space = values[1..].iter().any(is_space);
    if let Some(open) = values
        .iter()
        .find(|value| value.ty.is_open())
        .filter(|_| !has_later_space && values.len() > 1)
    {
        if open.ty == Type::Unknown && reading.is_program {
            // A later pass will know.
            return open.clone();
        }
        if !values.iter().any(|value| is_number(value.ty)) {
            reading.warn("these values are taken as texts; if they are numbers, Rant adds them");
            return all_shown(reading, &values);
        }
    } else if is_collection(&first) {
        let is_alike = |value: &Expr| is_collection(value) && is_map(value.ty) == is_map(first.ty);
        if !values.iter().all(|value| is_space(value) || is_alike(value)) {
            return all_shown(reading, &values);
        }
    } else if has_later_space || (is_space(&first) && values.len() == 1) {
        return all_shown(reading, &values);
    }
    values.retain(|value| !is_space(value));
    values
        .into_iter()
        .reduce(|sum, value| reading.apply(Form::Infix, "+", &[sum, value]))
        .unwrap_or(first)
}

/// `(list)` of the values that were written to a frame.
pub fn parts(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    merged(reading, &args[0])
}

/// The same, where white space is among them as a text.
pub fn spaced_parts(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let (list, item) = (&args[0], args[0].ty.item());
    let value = merged(reading, list);
    if item.variants().iter().all(|ty| is_text(*ty) || matches!(ty, Type::Unit | Type::Unknown)) {
        return value;
    }
    if item.is_container() {
        reading.warn("Rant drops the spaces between collections, and joins those");
    }
    let first = show(reading, &op(Op::Index(UNIT), [list.clone(), int(0)]));
    let is_no_space = has_items(&op(Op::Trim, [first]));
    reading.assume(is_no_space, value, "Rant drops a space that only numbers follow")
}

fn merged(reading: &mut Reading<'_>, list: &Expr) -> Expr {
    let item = list.ty.item();
    let has = |test: fn(Type) -> bool| item.variants().iter().copied().any(test);
    if !matches!(item, Type::Union(_)) {
        return sum(reading, list);
    }
    let is_collection = |ty| tuples::is_sequence(ty) || is_map(ty);
    let is_mixed = has(|ty| !is_text(ty) && ty != Type::Unit && !tuples::is_sequence(ty))
        && has(is_collection);
    if is_mixed
        && !item.variants().iter().all(|ty| is_map(*ty) || is_text(*ty) || *ty == Type::Unit)
    {
        return reading.refuse(outside("merging collections with values of other types"));
    }
    let Some(text_type) = item.variants().iter().copied().find(|ty| is_text(*ty)) else {
        return sum(reading, list);
    };
    let has_text = reading.over(Op::Any, list, |_, item| build::is(item, text_type));
    let joined = joined(reading, list, &text(""));
    reading.choose(has_text.clone(), joined.clone(), |reading| {
        let sum = sum(reading, list);
        reading.if_else(has_text, joined, sum)
    })
}

/// The items added up from the left, which for none is *nothing*.
pub(super) fn sum(reading: &mut Reading<'_>, list: &Expr) -> Expr {
    let sum = match list.ty.item() {
        Type::Unit => return build::unit(),
        Type::Unknown if reading.is_program && reading.has_facts() => return build::unit(),
        Type::Unknown => return op(Op::Sum, [list.clone()]),
        Type::Foreign => {
            reading.warn("these values are taken as texts; if they are numbers, Rant adds them");
            joined(reading, list, &text(""))
        }
        Type::Int | Type::Float => op(Op::Sum, [list.clone()]),
        Type::Text | Type::Char => op(Op::Join, [list.clone(), text("")]),
        Type::List(_) => op(Op::Flatten, [list.clone()]),
        tuple if tuple.is_named(tuples::TUPLE) => tuples::as_tuple(&op(
            Op::Flatten,
            [list.clone().with_type(tuples::list_type(tuple).list())],
        )),
        _ => {
            return reading.fold(list, &build::unit(), |reading, sum, item| {
                reading.apply(Form::Infix, "+", &[sum.clone(), item.clone()])
            });
        }
    };
    or_nothing(reading, has_items(list), sum)
}

/// Each item shown, with `separator` between them.
pub(super) fn joined(reading: &mut Reading<'_>, list: &Expr, separator: &Expr) -> Expr {
    op(Op::Join, [texts(reading, list), separator.clone()])
}

/// The items, of types that `Op::Join` takes.
pub(super) fn texts(reading: &mut Reading<'_>, list: &Expr) -> Expr {
    match list.ty.item() {
        Type::Text | Type::Char | Type::Int | Type::Unknown => list.clone(),
        _ => reading.over(Op::Map, list, show),
    }
}

/// `joined` for a list of several items. One item alone keeps its type, and none is *nothing*.
pub(super) fn unless_short(reading: &mut Reading<'_>, list: &Expr, joined: Expr) -> Expr {
    if is_text(list.ty.item()) || list.ty.item().is_open() {
        return or_nothing(reading, has_items(list), joined);
    }
    reading.choose(has_several(list), joined.clone(), |reading| {
        let is_alone = compare(length(list), Comparison::Equal, int(1));
        let short =
            reading.if_else(is_alone, op(Op::Index(UNIT), [list.clone(), int(0)]), build::unit());
        reading.if_else(has_several(list), joined, short)
    })
}

/// `(list, separator)`, which writes the items and the separators to a frame.
pub(super) fn join(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let (list, separator) = (&args[0], &args[1]);
    match separator.ty {
        Type::Unit => merged(reading, list),
        ty if is_text(ty) || ty.is_open() => {
            let separator = reading.show(separator);
            let joined = joined(reading, list, &separator);
            unless_short(reading, list, joined)
        }
        _ => {
            let pairs = reading.over(Op::Map, list, |reading, item| {
                reading.list(&[separator.clone(), item.clone()])
            });
            let written = build::slice(&op(Op::Flatten, [pairs]), int(1), None, UNIT);
            reading.bind("parts", &written, merged)
        }
    }
}

pub(super) fn shown_join(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let (list, separator) = (&args[0], args.get(1).cloned().unwrap_or_else(build::unit));
    if is_text(separator.ty) || is_text(list.ty.item()) || separator.ty.is_open() {
        let separator = show(reading, &separator);
        return joined(reading, list, &separator);
    }
    join(reading, &[list.clone(), separator])
}
