//! The methods that take a block.

use requote_ir::{
    Comparison::{Equal, Greater, GreaterOrEqual, Less},
    Effect, Expr,
    Form::{Index, Infix, Method, Update},
    Op, Type,
    Unit::CodePoint,
    build::{self, compare, field, int, op, slice},
};

use super::{or_nil, unless_empty};
use crate::{
    Builtin,
    Param::{AtLeast, Function, Int, Items, List, Shown, Whole},
    Reading,
};

/// A method that is `method` of the results of a block.
macro_rules! of_results {
    ($names:literal, $method:literal) => {
        Builtin::snippet(
            Method,
            $names,
            &[Items, Function],
            concat!("|list, each| method(\"", $method, "\", list.map(each))"),
        )
    };
}

pub(super) const BLOCKS: &[Builtin] = &[
    Builtin::snippet(Method, "map collect", &[Items, Function], "|list, each| list.map(each)"),
    Builtin::snippet(Method, "map", &[Function, Items], "|each, list| list.map(each)"),
    Builtin::snippet(
        Method,
        "flat_map",
        &[Items, Function],
        "|list, each| list.map(|item| each(item).items()).flatten()",
    ),
    Builtin::snippet(
        Method,
        "map_kv",
        &[List, Function],
        "|list, each| list.enumerate().map(|entry| each(entry.0, entry.1))",
    ),
    Builtin::new(Method, "map_2d", &[List, Function], |reading, args| {
        spreading(reading, Op::Map, args)
    }),
    Builtin::new(Method, "grep_2d", &[List, Function], |reading, args| {
        spreading(reading, Op::Filter, args)
    }),
    Builtin::snippet(
        Method,
        "sum_2d",
        &[List, Function],
        r#"|list, each| method("sum", method("map_2d", list, each))"#,
    ),
    Builtin::snippet(
        Method,
        "prod_2d",
        &[List, Function],
        r#"|list, each| method("prod", method("map_2d", list, each))"#,
    ),
    Builtin::snippet(
        Method,
        "sum_kv",
        &[List, Function],
        r#"|list, each| method("sum", method("map_kv", list, each))"#,
    ),
    Builtin::snippet(
        Method,
        "map_cons",
        &[Items, Int, Function],
        r#"|list, size, each| method("map_2d", method("cons", list, size), each)"#,
    ),
    Builtin::snippet(
        Method,
        "map_slice",
        &[Items, Int, Function],
        r#"|list, size, each| method("map_2d", method("slices", list, size), each)"#,
    ),
    Builtin::snippet(Method, "grep select", &[Items, Function], "|list, test| list.filter(test)"),
    Builtin::snippet(Method, "grep", &[Function, Items], "|test, list| list.filter(test)"),
    Builtin::snippet(
        Method,
        "grep_kv",
        &[List, Function],
        "|list, test| list.enumerate().filter(|entry| test(entry.0, entry.1)).map(|entry| entry.1)",
    ),
    Builtin::snippet(
        Update,
        "delete_if remove_if delete_by remove_by",
        &[List, Function],
        "|list, test| list.filter(|item| !test(item).truth())",
    ),
    Builtin::snippet(
        Method,
        "each for foreach",
        &[Items, Function],
        "|list, each| { for item in list { each(item); } list }",
    ),
    Builtin::snippet(
        Method,
        "times",
        &[Int, Function],
        "|count, each| { for turn in 0..count { each(turn); } count }",
    ),
    Builtin::snippet(
        Method,
        "any contains contain has include includes",
        &[Items, Function],
        "|list, test| list.any(test)",
    ),
    Builtin::snippet(Method, "all", &[Items, Function], "|list, test| list.all(test)"),
    Builtin::snippet(Method, "none", &[Items, Function], "|list, test| !list.any(test)"),
    Builtin::snippet(
        Method,
        "count count_by",
        &[Items, Function],
        "|list, test| list.filter(test).len()",
    ),
    Builtin::snippet(
        Method,
        "index index_by first_index first_index_by",
        &[List, Function],
        "|list, test| list.find_index(test)",
    ),
    Builtin::snippet(
        Method,
        "rindex rindex_by last_index last_index_by",
        &[List, Function],
        LAST_INDEX,
    ),
    Builtin::snippet(
        Method,
        "indices indices_by keys keys_by",
        &[List, Function],
        "|list, test| range(0, list.len()).filter(|at| test(list[at]))",
    ),
    Builtin::new(Method, "first first_by find", &[Items, Function], |reading, args| {
        found(reading, "|list, test| list.find_index(test)", args)
    }),
    Builtin::new(Method, "last last_by", &[List, Function], |reading, args| {
        found(reading, LAST_INDEX, args)
    }),
    of_results!("sum sum_by", "sum"),
    of_results!("prod prod_by", "prod"),
    of_results!("avg avg_by", "avg"),
    of_results!("gcd gcd_by", "gcd"),
    of_results!("lcm lcm_by", "lcm"),
    Builtin::snippet(
        Method,
        "sum",
        &[Function, Items],
        r#"|each, list| method("sum", list.map(each))"#,
    ),
    Builtin::snippet(
        Method,
        "prod",
        &[Function, Items],
        r#"|each, list| method("prod", list.map(each))"#,
    ),
    Builtin::snippet(
        Method,
        "join",
        &[List, Shown, Function],
        r#"|list, separator, each| method("join", list.map(each), separator)"#,
    ),
    Builtin::new(Method, "min_by", &[Items, Function], |reading, args| {
        best_by(reading, args, Op::Least)
    }),
    Builtin::new(Method, "max_by", &[Items, Function], |reading, args| {
        best_by(reading, args, Op::Greatest)
    }),
    Builtin::new(Method, "reduce inject", &[Items, Function], |reading, args| {
        let first = op(Op::Index(CodePoint), [args[0].clone(), int(0)]);
        let result =
            reduce(reading, &[slice(&args[0], int(1), None, CodePoint), args[1].clone(), first]);
        unless_empty(reading, &args[0], result)
    }),
    Builtin::new(Method, "reduce inject", &[Items, Function, Whole], reduce),
    Builtin::new(Method, "sort", &[Items, Function], sort),
    Builtin::snippet(Method, "sort_by", &[Items, Function], SORT_BY),
    Builtin::snippet(Method, "uniq_by unique_by uniq unique", &[List, Function], UNIQUE_BY),
    Builtin::snippet(Method, "group group_by", &[List, Function], GROUP_BY),
    Builtin::snippet(Method, "of", &[Int, Function], "|count, each| range(0, count).map(each)"),
    Builtin::snippet(
        Method,
        "flat_of",
        &[Int, Function],
        "|count, each| range(0, count).map(each).flatten()",
    ),
    Builtin::snippet(Method, "by", &[Int, Function], FIRST_NUMBERS),
    Builtin::snippet(
        Method,
        "first",
        &[Function, AtLeast(1)],
        r#"|test, count| method("by", count, test)"#,
    ),
    Builtin::snippet(
        Method,
        "nth",
        &[Function, Int],
        r#"|test, rank| method("last", method("by", rank, test))"#,
    ),
    Builtin::snippet(
        Method,
        "zip_with",
        &[Items, Items, Function],
        "|left, right, each| left.zip(right).map(|both| each(both.0, both.1))",
    ),
    Builtin::snippet(
        Method,
        "cross_with",
        &[Items, Items, Function],
        "|left, right, each| left.map(|a| right.map(|b| each(a, b))).flatten()",
    ),
    Builtin::new(Method, "unroll_with", &[Items, Items, Function], unroll),
];

const LAST_INDEX: &str = "|list, test| {
    let back = list.reversed().find_index(test);
    if back < 0 { -1 } else { list.len() - 1 - back }
}";

const SORT_BY: &str = r#"|list, key| list.map(|item| (key(item), item))
    .sort_by(|a, b| infix("<=>", a.0, b.0))
    .map(|keyed| keyed.1)"#;

const UNIQUE_BY: &str = "|list, key| {
    let keys = list.map(key);
    range(0, list.len()).filter(|at| !keys.slice(0, at).contains(keys[at])).map(|at| list[at])
}";

const GROUP_BY: &str = "|list, key| {
    let groups = #{};
    for item in list {
        let name = key(item).show();
        if groups.contains(name) { groups[name].push(item); } else { groups[name] = [item]; }
    }
    groups
}";

const FIRST_NUMBERS: &str = "|count, test| {
    let found = [];
    let candidate = 0;
    while found.len() < count {
        if test(candidate).truth() { found.push(candidate); }
        candidate += 1;
    }
    found
}";

/// `Map` or `Filter`, with the items of each item as the block's arguments.
fn spreading(reading: &mut Reading<'_>, each: Op, args: &[Expr]) -> Expr {
    let count = reading.arity(&args[1]) as i64;
    reading.over(each, &args[0], |reading, row| {
        if let Some(result) = reading.invoke_on_all(&args[1], row) {
            return result;
        }
        let part = |at| reading.apply(Index, "", &[row.clone(), int(at)]);
        let parts: Vec<_> = (0..count).map(part).collect();
        reading.invoke(&args[1], &parts)
    })
}

/// The item at the position that the snippet `search` gives, or nil.
fn found(reading: &mut Reading<'_>, search: &'static str, args: &[Expr]) -> Expr {
    let at = reading.snippet(search, args);
    reading.bind("at", &at, |reading, at| {
        let item = op(Op::Index(CodePoint), [args[0].clone(), at.clone()]);
        or_nil(reading, compare(at.clone(), GreaterOrEqual, int(0)), item)
    })
}

fn reduce(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    reading.fold(&args[0], &args[2], |reading, so_far, item| {
        reading.invoke(&args[1], &[so_far.clone(), item.clone()])
    })
}

/// The first item of `list`, which has some, whose `key` is the `Least` or `Greatest`.
pub(super) fn best(
    reading: &mut Reading<'_>,
    list: &Expr,
    which: Op,
    key: fn(&mut Reading<'_>, &Expr) -> Expr,
) -> Expr {
    let first = op(Op::Index(CodePoint), [list.clone(), int(0)]);
    reading.fold(list, &first, |reading, best, item| {
        let keys = [key(reading, item), key(reading, best)];
        let comparison = if which == Op::Least { Less } else { Greater };
        let is_better = match keys[0].ty {
            Type::Int | Type::Float | Type::Text => {
                op(Op::Compare(comparison), reading.unify(&keys).0)
            }
            _ => compare(reading.apply(Infix, "<=>", &keys), comparison, int(0)),
        };
        reading.if_else(is_better, item.clone(), best.clone())
    })
}

fn best_by(reading: &mut Reading<'_>, args: &[Expr], which: Op) -> Expr {
    let keyed = reading.snippet("|list, key| list.map(|item| (key(item), item))", args);
    let item = reading.bind("keyed", &keyed, |reading, keyed| {
        field(&best(reading, keyed, which, |_, entry| field(entry, 0)), 1)
    });
    unless_empty(reading, &args[0], item)
}

fn sort(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let item = args[0].ty.item();
    let order = reading.lambda(&[("a", item), ("b", item)], |reading, both| {
        let order = reading.invoke(&args[1], both);
        if order.ty != Type::Int && !order.ty.is_open() {
            return reading.apply(Method, "sgn", &[order]);
        }
        reading.bind("order", &order, |_, order| {
            op(Op::Max, [op(Op::Min, [order.clone().with_type(Type::Int), int(1)]), int(-1)])
        })
    });
    if order.as_closure().is_some_and(|order| order.effect > Effect::None) {
        reading.warn("Sidef compares other items, so the effects of this block differ");
    }
    reading.sorted(&args[0], order)
}

/// The shorter list starts again until the longer is through.
fn unroll(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let [left, right] = [0, 1].map(|at| build::length(&args[at], CodePoint));
    let zipped = reading.apply(Method, "zip_with", args);
    let warning = "Sidef repeats the shorter of these lists";
    reading.assume(compare(left, Equal, right), zipped, warning)
}
