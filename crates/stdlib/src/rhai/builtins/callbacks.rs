//! The functions of arrays that call a closure. Most also take the name of a function as a text.

use requote_ir::{
    Comparison::GreaterOrEqual,
    Effect, Expr,
    Form::{Function, Method, Update},
    Op, Type,
    Unit::CodePoint,
    build::{self, boolean, compare, field, int, not, op, text},
};

use super::{
    KINDS, Kind,
    compare::{equal, is_plain},
    kind, or_empty, parts,
    sorting::sorted_by,
    take_out,
};
use crate::{
    Builtin,
    Param::{self, Int, List, Rest, Text, Whole},
    Reading,
    lower::outside,
    shared::WITHOUT_REPEATS,
};

const CLOSURE: Param = Param::Function;

pub(super) const ROWS: &[Builtin] = &[
    Builtin::new(Method, "call", &[CLOSURE, Rest], |reading, args| {
        reading.invoke(&args[0], &args[1..])
    }),
    Builtin::new(Method, "call", &[Whole, CLOSURE, Rest], call_on),
    Builtin::new(Method, "map", &[List, CLOSURE], map),
    Builtin::new(Method, "map", &[List, Text], map),
    Builtin::new(Method, "filter", &[List, CLOSURE], filter),
    Builtin::new(Method, "filter", &[List, Text], filter),
    Builtin::new(Method, "some", &[List, CLOSURE], some),
    Builtin::new(Method, "some", &[List, Text], some),
    Builtin::new(Method, "all", &[List, CLOSURE], all),
    Builtin::new(Method, "all", &[List, Text], all),
    Builtin::new(Method, "index_of", &[List, Whole], index_of),
    Builtin::new(Method, "index_of", &[List, Whole, Int], index_of),
    Builtin::new(Method, "find", &[List, CLOSURE], find),
    Builtin::new(Method, "find", &[List, CLOSURE, Int], find),
    Builtin::new(Method, "find_map", &[List, CLOSURE], find_map),
    Builtin::new(Method, "find_map", &[List, CLOSURE, Int], find_map),
    Builtin::new(Method, "for_each", &[List, CLOSURE], |reading, args| {
        let each = [
            "|list, each| for item in list { each(); }",
            "|list, each| for index in 0..list.len() { each(index); }",
        ];
        reading.warn("if this closure uses `this`, it will not get the item");
        reading.snippet(each[reading.arity(&args[1]).min(1)], args)
    }),
    Builtin::new(Method, "reduce", &[List, CLOSURE], reduce),
    Builtin::new(Method, "reduce", &[List, Text], reduce),
    Builtin::new(Method, "reduce", &[List, CLOSURE, Whole], reduce),
    Builtin::new(Method, "reduce", &[List, Text, Whole], reduce),
    Builtin::new(Method, "reduce_rev", &[List, CLOSURE], reduce_back),
    Builtin::new(Method, "reduce_rev", &[List, Text], reduce_back),
    Builtin::new(Method, "reduce_rev", &[List, CLOSURE, Whole], reduce_back),
    Builtin::new(Method, "reduce_rev", &[List, Text, Whole], reduce_back),
    Builtin::new(Method, "zip", &[List, List, CLOSURE], zip),
    Builtin::new(Method, "drain", &[List, CLOSURE], drain).changing(),
    Builtin::new(Method, "drain", &[List, Text], drain).changing(),
    Builtin::new(Method, "retain", &[List, CLOSURE], retain).changing(),
    Builtin::new(Method, "retain", &[List, Text], retain).changing(),
    Builtin::new(Update, "dedup", &[List], dedup),
    Builtin::new(Update, "dedup", &[List, CLOSURE], dedup),
    Builtin::new(Update, "dedup", &[List, Text], dedup),
    Builtin::new(Update, "sort sort_by", &[List, CLOSURE], sorted_by),
    Builtin::new(Update, "sort", &[List, Text], sorted_by),
    Builtin::new(Method, "order order_by", &[List, CLOSURE], sorted_by),
];

const DEDUP_BY: &str = "
fn without_repeats(list, repeats) {
    let kept = list.emptied();
    for item in list {
        if kept.is_empty() || !repeats(kept[-1], item) { kept.push(item); }
    }
    kept
}";

const FIND_MAP: &str = "
fn find_map(list, change) {
    for item in list {
        let value = change(item);
        if !value.is_unit() { return value; }
    }
    ()
}";

/// A closure or the name of a function, and the items that it is called on.
pub(super) struct Walk<'a> {
    callback: &'a Expr,
    /// With their positions, if the callback takes those.
    items: Expr,
    is_counted: bool,
}

impl<'a> Walk<'a> {
    /// The callback gets `before` other arguments before an item.
    fn new(reading: &Reading<'_>, list: &Expr, callback: &'a Expr, before: usize) -> Self {
        let is_counted = callback.ty != Type::Text && reading.arity(callback) == before + 2;
        let items = if is_counted { op(Op::Enumerate, [list.clone()]) } else { list.clone() };
        Self { callback, items, is_counted }
    }

    fn starting_at(self, start: Option<&Expr>) -> Self {
        let Some(start) = start else { return self };
        Self { items: build::slice(&self.items, start.clone(), None, CodePoint), ..self }
    }

    fn call(&self, reading: &mut Reading<'_>, before: &[Expr], item: &Expr) -> Expr {
        let item =
            if self.is_counted { vec![field(item, 1), field(item, 0)] } else { vec![item.clone()] };
        call(reading, self.callback, &[before, &item].concat())
    }

    fn test(&self, reading: &mut Reading<'_>, operation: Op) -> Expr {
        reading.over(operation, &self.items, |reading, item| self.holds(reading, item))
    }

    fn holds(&self, reading: &mut Reading<'_>, item: &Expr) -> Expr {
        let verdict = self.call(reading, &[], item);
        is_true(reading, &verdict)
    }

    fn without_positions(&self, reading: &mut Reading<'_>, items: Expr) -> Expr {
        if self.is_counted {
            reading.over(Op::Map, &items, |_, pair| field(pair, 1))
        } else {
            items
        }
    }
}

/// Calls a closure, which may leave out the last argument, or the function of a name.
pub(super) fn call(reading: &mut Reading<'_>, callback: &Expr, args: &[Expr]) -> Expr {
    match callback.as_text() {
        Some(name) => reading.apply(Function, name, args),
        None if callback.ty == Type::Text => {
            reading.refuse(outside("a function of a computed name"))
        }
        None if reading.arity(callback) + 1 == args.len() => {
            reading.invoke(callback, &args[..args.len() - 1])
        }
        None => reading.invoke(callback, args),
    }
}

/// `(this)`, a copy that goes back into its list once the closure has ended.
pub fn written_back(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    if reading.catches() {
        reading.warn("if this closure throws, what it has done to `this` by then is lost");
    }
    args[0].clone()
}

/// The engine takes whatever is not a boolean as `false`.
pub(super) fn is_true(reading: &mut Reading<'_>, verdict: &Expr) -> Expr {
    match verdict.ty {
        Type::Bool | Type::Unknown | Type::Foreign => verdict.clone(),
        Type::Union(_) => reading
            .bind("verdict", verdict, |reading, verdict| reading.by_variant(verdict, is_true)),
        _ => build::then(verdict.clone(), boolean(false)),
    }
}

/// `(receiver, closure, …)`. A closure that uses `this` has it as its last parameter.
fn call_on(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    call(reading, &args[1], &[&args[2..], &args[..1]].concat())
}

fn map(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let walk = Walk::new(reading, &args[0], &args[1], 0);
    reading.over(Op::Map, &walk.items, |reading, item| walk.call(reading, &[], item))
}

fn filter(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let walk = Walk::new(reading, &args[0], &args[1], 0);
    let kept = walk.test(reading, Op::Filter);
    walk.without_positions(reading, kept)
}

fn some(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    Walk::new(reading, &args[0], &args[1], 0).test(reading, Op::Any)
}

fn all(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    Walk::new(reading, &args[0], &args[1], 0).test(reading, Op::All)
}

/// The start of `(list, sought, start)`.
fn start(reading: &Reading<'_>, args: &[Expr]) -> Option<Expr> {
    args.get(2).map(|start| parts::offset(reading.facts, &args[0], start))
}

/// The engine tries a text as the name of a function before it looks for it.
fn index_of(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let (list, sought, start) = (&args[0], &args[1], start(reading, args));
    let found = if matches!(sought.ty, Type::Function(_)) {
        let walk = Walk::new(reading, list, sought, 0).starting_at(start.as_ref());
        walk.test(reading, Op::FindIndex)
    } else {
        let rest = start.clone().map_or(list.clone(), |at| build::slice(list, at, None, CodePoint));
        let found =
            reading.over(Op::FindIndex, &rest, |reading, item| equal(reading, item, sought));
        let mut names: Vec<_> = KINDS.keys().copied().collect();
        names.sort_unstable();
        let names = reading.list(&names.into_iter().map(text).collect::<Vec<_>>());
        match sought.as_text().map(kind) {
            Some(Kind::Unknown) => found,
            _ => unless_named(reading, &names, sought, found),
        }
    };
    let Some(start) = start else { return found };
    reading.snippet("|found, start| if found < 0 { -1 } else { start + found }", &[found, start])
}

/// `(own, whole, sought, …)`: `index_of` in a script that has functions. `own` is the one that is
/// sought, or the names of all.
pub fn index_of_beside(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let (own, mut args) = (&args[0], args[1..].to_vec());
    if args[0].ty.is_list() && !own.ty.is_list() {
        args[1] = own.clone();
    }
    let found = reading.apply(Method, "index_of", &args);
    if args[0].ty.is_list() { unless_named(reading, own, &args[1], found) } else { found }
}

#[track_caller]
fn unless_named(reading: &mut Reading<'_>, names: &Expr, sought: &Expr, found: Expr) -> Expr {
    if sought.ty != Type::Text {
        return found;
    }
    let is_other = not(op(Op::Contains, [names.clone(), sought.clone()]));
    reading.assume(is_other, found, "if a function has this name, Rhai's `index_of` calls it")
}

fn find(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let found = index_of(reading, args);
    reading.bind("found", &found, |reading, found| {
        let item = op(Op::Index(CodePoint), [args[0].clone(), found.clone()]);
        or_empty(reading, compare(found.clone(), GreaterOrEqual, int(0)), item)
    })
}

fn find_map(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let start = start(reading, args);
    let walk = Walk::new(reading, &args[0], &args[1], 0).starting_at(start.as_ref());
    let params = [("item", walk.items.ty.item())];
    let change = reading.lambda(&params, |reading, item| walk.call(reading, &[], &item[0]));
    reading.snippet(FIND_MAP, &[walk.items, change])
}

fn reduce(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let walk = Walk::new(reading, &args[0], &args[1], 1);
    fold(reading, &walk, args.get(2))
}

fn reduce_back(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let walk = Walk::new(reading, &args[0], &args[1], 1);
    let walk = Walk { items: op(Op::Reverse(CodePoint), [walk.items]), ..walk };
    fold(reading, &walk, args.get(2))
}

fn fold(reading: &mut Reading<'_>, walk: &Walk<'_>, first: Option<&Expr>) -> Expr {
    reading.fold(&walk.items, first.unwrap_or(&build::unit()), |reading, so_far, item| {
        walk.call(reading, std::slice::from_ref(so_far), item)
    })
}

fn zip(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let pairs = op(Op::Zip, &args[..2]);
    if reading.arity(&args[2]) < 3 {
        return reading.over(Op::Map, &pairs, |reading, pair| {
            reading.invoke(&args[2], &[field(pair, 0), field(pair, 1)])
        });
    }
    reading.over(Op::Map, &op(Op::Enumerate, [pairs]), |reading, counted| {
        let pair = field(counted, 1);
        reading.invoke(&args[2], &[field(&pair, 0), field(&pair, 1), field(counted, 0)])
    })
}

fn drain(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    part_with(reading, args, true)
}

fn retain(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    part_with(reading, args, false)
}

/// Takes out the items for which the callback gives `verdict`.
fn part_with(reading: &mut Reading<'_>, args: &[Expr], verdict: bool) -> Expr {
    let walk = Walk::new(reading, &args[0], &args[1], 0);
    let holds = |reading: &mut Reading<'_>, item: &Expr| walk.holds(reading, item);
    let finish = |reading: &mut Reading<'_>, items| walk.without_positions(reading, items);
    partition(reading, &args[0], &walk.items, verdict, holds, finish)
}

/// Parts `items` by `holds`, which runs once for each if that can be told. `finish` makes the result
/// of those with this `verdict`, and the new value of `place` of the others.
pub(super) fn partition(
    reading: &mut Reading<'_>,
    place: &Expr,
    items: &Expr,
    verdict: bool,
    holds: impl Fn(&mut Reading<'_>, &Expr) -> Expr,
    finish: impl Fn(&mut Reading<'_>, Expr) -> Expr,
) -> Expr {
    let signed = |test: Expr, wanted: bool| if wanted { test } else { not(test) };
    let verdicts = reading.over(Op::Map, items, &holds);
    if verdicts.effect == Effect::None {
        let [taken, rest] = [verdict, !verdict].map(|wanted| {
            let those = reading.over(Op::Filter, items, |r, item| signed(holds(r, item), wanted));
            finish(reading, those)
        });
        return take_out(reading, place, &taken, rest);
    }
    reading.bind("verdicts", &verdicts, |reading, verdicts| {
        let judged = op(Op::Zip, [items.clone(), verdicts.clone()]);
        let [taken, rest] = [verdict, !verdict].map(|wanted| {
            let those = reading.over(Op::Filter, &judged, |_, pair| signed(field(pair, 1), wanted));
            let those = reading.over(Op::Map, &those, |_, pair| field(pair, 0));
            finish(reading, those)
        });
        take_out(reading, place, &taken, rest)
    })
}

/// Like [`call`], where the engine takes a failed call for an answer and goes on.
pub(super) fn compare_with(reading: &mut Reading<'_>, callback: &Expr, pair: &[Expr]) -> Expr {
    match callback.ty {
        Type::Function(_) if reading.arity(callback) != 2 => {
            reading.refuse(outside("comparing with a closure that does not take two items"))
        }
        _ => call(reading, callback, pair),
    }
}

fn dedup(reading: &mut Reading<'_>, args: &[Expr]) -> Expr {
    let item = args[0].ty.item();
    if args.len() == 1 && is_plain(item) {
        return reading.snippet(WITHOUT_REPEATS, args);
    }
    let repeats = reading.lambda(&[("a", item), ("b", item)], |reading, pair| match args.get(1) {
        Some(callback) => {
            let verdict = compare_with(reading, callback, pair);
            is_true(reading, &verdict)
        }
        None => equal(reading, &pair[0], &pair[1]),
    });
    reading.snippet(DEDUP_BY, &[args[0].clone(), repeats])
}
