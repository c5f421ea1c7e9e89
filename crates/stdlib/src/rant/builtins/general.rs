//! What takes a value of any type.

use requote_ir::{
    Comparison, Expr,
    Form::Function,
    Op, Real, Type,
    build::{self, boolean, compare, float, int, op, text},
};

use super::{is_map, is_number, is_text, ranges, tuples};
use crate::{
    Builtin,
    Param::{Any, Rest, Shown, Truth, Whole},
    Reading,
    lower::{self, outside},
};

pub(super) const ROWS: &[Builtin] = &[
    Builtin::new(Function, "len", &[Any], |_, _| int(1)),
    Builtin::new(Function, "rev abs", &[Any], lower::identity),
    Builtin::new(Function, "to-bool", &[Truth], lower::identity),
    Builtin::new(Function, "either", &[Truth, Whole, Whole], |reading, args| {
        reading.if_else(args[0].clone(), args[1].clone(), args[2].clone())
    }),
    Builtin::new(Function, "type", &[Any], |reading, args| type_name(reading, &args[0])),
    Builtin::new(Function, "is", &[Any, Shown], |reading, args| {
        compare(type_name(reading, &args[0]), Comparison::Equal, args[1].clone())
    }),
    Builtin::new(Function, "is-string", &[Any], |reading, args| {
        is(reading, "is-string", args, is_text)
    }),
    Builtin::new(Function, "is-int", &[Any], |reading, args| {
        is(reading, "is-int", args, |ty| ty == Type::Int)
    }),
    Builtin::new(Function, "is-float", &[Any], |reading, args| {
        is(reading, "is-float", args, |ty| ty == Type::Float)
    }),
    Builtin::new(Function, "is-number", &[Any], |reading, args| {
        is(reading, "is-number", args, is_number)
    }),
    Builtin::new(Function, "is-bool", &[Any], |reading, args| {
        is(reading, "is-bool", args, |ty| ty == Type::Bool)
    }),
    Builtin::new(Function, "is-nothing", &[Whole], |_, args| build::is(&args[0], Type::Unit)),
    Builtin::new(Function, "is-some", &[Whole], |_, args| {
        build::not(build::is(&args[0], Type::Unit))
    }),
    Builtin::new(Function, "mksel", &[Whole, Rest], |reading, _| {
        reading.refuse(outside("a selector as a value"))
    }),
];

pub fn truth(reading: &mut Reading<'_>, value: &Expr) -> Expr {
    match value.ty {
        // Only a normal float is true.
        Type::Float => {
            let size = build::real(Real::Abs, [value.clone()]);
            let is_large =
                compare(size.clone(), Comparison::GreaterOrEqual, float(f64::MIN_POSITIVE));
            let is_normal =
                op(Op::And, [is_large, compare(size, Comparison::LessOrEqual, float(f64::MAX))]);
            let is_not_zero = lower::loose_truth(reading, value);
            let agree = compare(is_not_zero.clone(), Comparison::Equal, is_normal.clone());
            reading.choose(agree, is_not_zero, |_| is_normal)
        }
        ty if ty.is_named(ranges::RANGE) => ranges::truth(reading, value),
        ty if ty.is_named(tuples::TUPLE) => boolean(true),
        Type::Record([]) => boolean(false),
        _ => lower::loose_truth(reading, value),
    }
}

fn is(reading: &mut Reading<'_>, function: &str, args: &[Expr], test: fn(Type) -> bool) -> Expr {
    if is_of_host(reading, &args[0]) {
        reading.foreign(Function, function, args).with_type(Type::Bool)
    } else {
        boolean(test(args[0].ty))
    }
}

/// Whether no later pass will know the type of `value`.
fn is_of_host(reading: &mut Reading<'_>, value: &Expr) -> bool {
    value.ty == Type::Foreign
        || (value.ty == Type::Unknown && (reading.has_facts() || !reading.is_program))
}

fn type_name(reading: &mut Reading<'_>, value: &Expr) -> Expr {
    text(match value.ty {
        _ if is_of_host(reading, value) => {
            return reading
                .foreign(Function, "type", std::slice::from_ref(value))
                .with_type(Type::Text);
        }
        Type::Bool => "bool",
        Type::Int => "int",
        Type::Float => "float",
        Type::List(_) => "list",
        Type::Function(_) => "function",
        ty if is_text(ty) => "string",
        ty if is_map(ty) => "map",
        ty if ty.is_named(tuples::TUPLE) => "tuple",
        ty if ty.is_named(ranges::RANGE) => "range",
        _ => "nothing",
    })
}

pub fn pick(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    op(Op::Pick, reading.unify(args).0)
}

/// `(value)` as a repeater writes it between two steps: a function is called.
pub fn separator(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    reading.by_variant(&args[0], |reading, value| match value.ty {
        Type::Function(_) => reading.invoke(value, &[]),
        _ => value.clone(),
    })
}

/// `(variable)`, which a call of its name has to pass over.
pub fn no_function(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    match args[0].ty.variants().iter().any(|ty| matches!(ty, Type::Function(_))) {
        true => reading.refuse(outside("a variable that may hide a function of its name")),
        false => build::unit(),
    }
}

/// `(argument)` for an optional parameter, which is empty in the result when it is not passed.
pub fn something(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    if !args[0].ty.variants().contains(&Type::Unit) {
        return args[0].clone();
    }
    let is_some = build::not(build::is(&args[0], Type::Unit));
    reading.assume(
        is_some,
        args[0].clone(),
        "Rant tells an empty argument from one that is left out",
    )
}
