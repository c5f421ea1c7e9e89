//! Meanings that depend on types, for constructs that are no operator or method.

use requote_ir::{
    Comparison::Greater,
    Expr, ExprKind,
    Form::{Field, Index, Infix, Method},
    Op,
    Rounding::{Floor, Truncate},
    Type,
    build::{self, boolean, compare, field, int, op, text},
};

use super::{LETTERS, PAIR, RANGE, maps, operators::equal, slices};
use crate::{Reading, lower::outside, sidef::is_among};

/// The value of a loop or of a branch that was not taken.
pub fn leftover(reading: &mut Reading<'_>, _: &[Expr]) -> Expr {
    let warning = "Sidef gives this statement a value of its own, which is nil here";
    reading.assume(boolean(false), build::unit(), warning)
}

/// `(result)` of a function that may give no value, which takes up no place in a list.
pub fn present(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    not_nil(reading, &args[0], "this may give no value at all, which is nil here")
}

/// `(parameter)` that has a default.
pub fn passed(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    not_nil(reading, &args[0], "Sidef takes the default for an argument that is nil")
}

fn not_nil(reading: &mut Reading<'_>, value: &Expr, warning: &str) -> Expr {
    if !value.ty.variants().contains(&Type::Unit) {
        return value.clone();
    }
    reading.assume(build::not(build::is(value, Type::Unit)), value.clone(), warning)
}

/// `(count)` of the items to take from a lazy source.
pub fn positive(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let count = reading.widen(&args[0], Type::Int);
    reading.assume(compare(count.clone(), Greater, int(0)), count, "this takes at least one item")
}

/// `whole...`.
pub fn contents(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    match args[0].ty {
        ty if ty.is_named(PAIR) => args[0].clone().with_type(ty.held()),
        Type::Text => reading.refuse(outside("spreading a text")),
        _ => reading.items(&args[0]),
    }
}

/// `@value`.
pub fn array(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    reading.apply(Method, "to_a", args)
}

/// `(values)` as `say` prints them.
pub fn joined(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let list = reading.items(&args[0]);
    reading.apply(Method, "join", &[list])
}

pub fn defined(_: &mut Reading<'_>, args: &[Expr]) -> Expr {
    match build::is(&args[0], Type::Unit) {
        is_nil if let ExprKind::Bool(is_nil) = is_nil.kind => boolean(!is_nil),
        is_nil => build::not(is_nil),
    }
}

/// `defined(whole[key])` or `defined(whole{key})`.
pub fn defined_at(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let (whole, key) = (&args[0], &args[1]);
    let exists = match (whole.ty, key.ty) {
        (Type::List(_), Type::Int) => slices::is_in_range(whole, key),
        (Type::Map(_) | Type::Record(_), _) => reading.apply(Method, "has_key", args),
        _ => boolean(true),
    };
    let may_be_nil = |ty: Type| ty.variants().contains(&Type::Unit);
    if exists != boolean(true) && !whole.ty.parts().into_iter().any(may_be_nil) {
        return exists;
    }
    let element = reading.apply(Index, "", args);
    let is_defined =
        reading.bind("element", &element, |reading, it| defined(reading, std::slice::from_ref(it)));
    if exists == boolean(true) { is_defined } else { op(Op::And, [exists, is_defined]) }
}

/// `(whole, key)`, whether a nested assignment has to make this element first.
pub fn missing(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    if !matches!(args[0].ty, Type::List(_) | Type::Map(_)) {
        return boolean(false);
    }
    let exists = defined_at(reading, args);
    let warning = "Sidef makes this element if it is missing";
    reading.prefer(exists.clone(), boolean(false), |_| build::not(exists), warning)
}

/// `(subject, pattern)`. Any `when` takes a subject that is nil, and none a pattern that is.
pub fn when(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    reading.by_variant(&args[0], |reading, subject| match (subject.ty, args[1].ty) {
        (Type::Unit, _) => boolean(true),
        (_, Type::Unit) => boolean(false),
        _ => smartmatch(reading, &[subject.clone(), args[1].clone()]),
    })
}

/// `left ~~ right`.
pub fn smartmatch(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let is_plain = |ty| matches!(ty, Type::Int | Type::Float | Type::Text | Type::Bool);
    let holds = |whole: Type, part| match whole {
        Type::List(_) | Type::Map(_) | Type::Record(_) => is_plain(part),
        _ if whole.is_named(RANGE) => part == Type::Int,
        _ => whole.is_named(LETTERS) && part == Type::Text,
    };
    reading.by_variant(&args[0], |reading, left| {
        reading.by_variant(&args[1], |reading, right| {
            let (both, swapped) = ([left.clone(), right.clone()], [right.clone(), left.clone()]);
            match (left.ty, right.ty) {
                (one, other) if is_plain(one) && is_plain(other) => equal(reading, &both),
                (Type::List(_), Type::List(_)) => equal(reading, &both),
                (part, whole) if holds(whole, part) => reading.apply(Method, "contains", &swapped),
                (whole, part) if holds(whole, part) => reading.apply(Method, "contains", &both),
                (value, Type::Function(_)) if is_plain(value) => {
                    let result = reading.invoke(right, &both[..1]);
                    reading.truth(&result)
                }
                _ => reading.foreign(Method, "smartmatch", &both),
            }
        })
    })
}

/// What `for … in` goes through. It gives a hash's pairs, and stops at the first nil.
pub fn iterated(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    match args[0].ty {
        Type::Map(_) | Type::Record(_) => reading.apply(Method, "to_a", args),
        Type::List(item) if item.variants().contains(&Type::Unit) => {
            let has_nil = reading.over(Op::Any, &args[0], |_, item| build::is(item, Type::Unit));
            reading.assume(
                build::not(has_nil),
                args[0].clone(),
                "this loop stops at a nil in Sidef",
            )
        }
        _ => args[0].clone(),
    }
}

/// What `each` gives to a block with one variable.
pub fn each_one(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    match args[0].ty {
        Type::Map(_) | Type::Record(_) => reading.apply(Method, "keys", args),
        _ => args[0].clone(),
    }
}

/// What `each` gives to a block with several.
pub fn each_several(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    match args[0].ty {
        Type::Map(_) | Type::Record(_) | Type::Foreign => entries(reading, args),
        _ => argument_each(reading, &args[0]),
    }
}

/// The slices of an array are spread over a block's variables, and those of a text are not.
pub fn argument_lists(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    match args[0].ty {
        Type::List(&Type::Text) => argument_each(reading, &args[0]),
        _ => args[0].clone(),
    }
}

fn argument_each(reading: &mut Reading<'_>, source: &Expr) -> Expr {
    let items = reading.items(source);
    reading.over(Op::Map, &items, |reading, item| reading.list(std::slice::from_ref(item)))
}

/// What `each_kv` goes through.
pub fn entries(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    match args[0].ty {
        Type::Map(_) | Type::Record(_) => {
            let map = maps::as_map(reading, &args[0]);
            maps::in_no_order(reading, &map, Op::Entries)
        }
        Type::Foreign => reading.foreign(Method, "kv", args),
        _ => op(Op::Enumerate, [reading.items(&args[0])]),
    }
}

/// `(whole, "keys")` or `(whole, "values")`, for a use that their order makes no difference to.
pub fn unordered(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let name = args[1].as_text().unwrap_or_default();
    match args[0].ty {
        Type::Map(_) | Type::Record(_) => op(
            if name == "keys" { Op::Keys } else { Op::Values },
            [maps::as_map(reading, &args[0])],
        ),
        _ => reading.apply(Method, name, &args[..1]),
    }
}

/// `(above, below, method)`, for `int` or `floor` of a quotient.
pub fn quotient(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let method = args[2].as_text().unwrap_or_default();
    if args[..2].iter().all(|operand| operand.ty == Type::Int) {
        return op(Op::Divide(if method == "floor" { Floor } else { Truncate }), &args[..2]);
    }
    let quotient = reading.apply(Infix, "/", &args[..2]);
    reading.apply(Method, method, &[quotient])
}

/// Whether the values of `ty` belong to `class`, if their own class is a builtin one.
fn belongs(ty: Type, class: &str) -> Option<bool> {
    let classes = match ty {
        Type::Unit => return Some(false),
        Type::Int | Type::Float => "Num Number",
        Type::Text => "Str String",
        Type::Bool => "Bool",
        Type::List(_) => "Arr Array",
        Type::Map(_) => "Hash",
        Type::Function(_) => "Block",
        ty if ty.is_named(PAIR) => "Pair Arr Array",
        ty if ty.is_named(RANGE) => "Range RangeNum RangeNumber",
        ty if ty.is_named(LETTERS) => "Range RangeStr RangeString",
        _ => return None,
    };
    Some(class == "Object" || is_among(class, classes))
}

/// `(value, class)`.
pub fn is_a(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let class = args[1].as_text().unwrap_or_default();
    let answer = reading.by_variant(&args[0], |reading, value| match belongs(value.ty, class) {
        Some(answer) => boolean(answer),
        None => reading.foreign(Method, "is_a", &[value.clone(), text(class)]),
    });
    reading.about_type(answer)
}

/// `(value, class…)`, an argument or result with a stated class. Several are those of a tuple.
pub fn of_classes(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let (value, classes) = (&args[0], &args[1..]);
    let strays = |part: &Expr, class: &Expr| -> Vec<Type> {
        let class = class.as_text().unwrap_or_default();
        // A hash with literal keys is a record, as an object is, and every class is flagged.
        let is_stray = |ty: &Type| match ty {
            Type::Record(_) => is_among(class, "Num Number Str String Bool Arr Array Block"),
            ty => belongs(*ty, class) == Some(false),
        };
        part.ty.variants().iter().copied().filter(is_stray).collect()
    };
    let tests = |whole: &Expr| -> Vec<Expr> {
        let parts = match whole.ty {
            Type::Tuple(parts) => (0..parts.len()).map(|at| field(whole, at)).collect(),
            _ => vec![whole.clone()],
        };
        if parts.len() != classes.len() {
            return vec![boolean(false)];
        }
        let test = |(part, class)| {
            strays(part, class).into_iter().map(move |ty| build::not(build::is(part, ty)))
        };
        parts.iter().zip(classes).flat_map(test).collect()
    };
    if tests(value).is_empty() {
        return value.clone();
    }
    let warning =
        "Sidef throws an error if this is not of its stated class, and the result does not";
    reading.bind("value", value, |reading, value| {
        let all = tests(value).into_iter().reduce(|all, one| op(Op::And, [all, one]));
        reading.assume(all.unwrap_or(boolean(true)), value.clone(), warning)
    })
}

/// `(receiver, name)`, which is both an attribute of some class and a builtin method.
pub fn member(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let name = args[1].as_text().unwrap_or_default();
    reading.by_variant(&args[0], |reading, receiver| match receiver.ty.field(name) {
        Some((at, _)) => field(receiver, at),
        None if receiver.ty == Type::Foreign => reading.foreign(Field, name, &args[..1]),
        None => reading.apply(Method, name, std::slice::from_ref(receiver)),
    })
}

/// `(name, receiver, …)`, a method that no row may take.
pub fn carry(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    reading.foreign(Method, args[0].as_text().unwrap_or_default(), &args[1..])
}

pub fn pair(_: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let parts = build::tuple(args);
    let ty = Type::named(PAIR, parts.ty);
    parts.with_type(ty)
}
