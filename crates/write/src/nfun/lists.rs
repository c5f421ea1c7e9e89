//! The operations on lists, which texts share, since a text is an array of chars.

use requote_ir::{
    Comparison, Expr, ExprKind, Op, Type, Unit,
    build::{self, compare, int, op},
};

use super::{
    expr::comparison,
    slots::State,
    state::NFun,
    value::{Bits, Value, conditional},
};
use crate::{Code, code};

/// The engine makes a whole array of a range, even for a loop that ends early.
const LONGEST_RANGE: u64 = 50_000_000;

/// `value`, in a form whose type shows that it or its items may be `none`.
fn as_optional(value: &Expr) -> Expr {
    match &value.kind {
        ExprKind::Op(Op::Widen, args)
            if args[0].ty != Type::Unit && value.ty.present().is_some() =>
        {
            let none = op(Op::Widen, [build::unit()]).with_type(value.ty);
            build::if_else(build::boolean(true), value.clone(), none)
        }
        ExprKind::List(items) if value.ty.item().present().is_some() => {
            value.with_kind(ExprKind::List(items.iter().map(as_optional).collect()))
        }
        _ => value.clone(),
    }
}

impl NFun<'_, '_> {
    /// `None` for an operation of another kind.
    pub(super) fn list_operation(
        &mut self,
        expr: &Expr,
        operation: Op,
        args: &[Expr],
        state: &State,
    ) -> Option<Value> {
        Some(match (operation, args) {
            (Op::Length(_), _) => {
                Value::sized(self.method("count", args, state).code, Bits::LENGTH)
            }
            (Op::Index(_), [_, position]) if position.as_int() == Some(-1) => {
                self.method("last", &args[..1], state)
            }
            (Op::Index(_), [sequence, position]) => {
                let position = self.count(&forwards(sequence, position), state);
                self.expr(sequence, state).map(|sequence| sequence.index(position))
            }
            (Op::Set(_) | Op::Push | Op::Insert, _) if expr.ty.item() == Type::Unit => {
                self.lacks(expr.span, "a change to a list of empty values")
            }
            (Op::Set(_), [sequence, position, element]) => {
                let position = self.count(&forwards(sequence, position), state).into();
                let element = self.expr(&as_optional(element), state);
                self.expr(sequence, state).method("set", [position, element])
            }
            (Op::Slice(_), [sequence, start, end @ ..]) => {
                self.slice(sequence, start, end.first(), state)
            }
            (Op::Insert, [list, position, item]) => {
                let before = self.slice(list, &int(0), Some(position), state);
                let (item, after) =
                    (self.expr(&as_optional(item), state), self.slice(list, position, None, state));
                before.method("append", [item]).method("concat", [after])
            }
            (Op::Remove, [list, position]) => {
                let position = forwards(list, position);
                let after = self.slice(list, &build::offset(&position, 1), None, state);
                self.slice(list, &int(0), Some(&position), state).method("concat", [after])
            }
            (Op::Push, [list, item]) => {
                self.method("append", &[list.clone(), as_optional(item)], state)
            }
            (Op::Reverse(_), _) => self.method("reverse", args, state),
            (Op::Concat, _) => {
                self.method("concat", &Vec::from_iter(args.iter().map(as_optional)), state)
            }
            (Op::Flatten, _) => self.method("flat", args, state),
            (Op::Filled, [item, count]) => {
                let count = self.count(count, state).into();
                self.expr(item, state).method("repeat", [count])
            }
            (Op::Range, [start, end, step]) => self.range([start, end, step], state),
            (Op::Contains, [list, item]) if list.ty.is_list() => {
                let [item, list] = [item, list].map(|side| self.expr(side, state));
                if self.may_be_blurred([&item, &list]) {
                    self.warn_of_blur(expr);
                }
                comparison(item.code, "in", list.code).into()
            }
            (Op::Sum, [list]) => {
                let (list, bits) = (self.expr(list, state), self.bits_of(expr.ty));
                let widened =
                    (bits.is_wide() && !list.bits.is_wide()).then_some("rule it.toInt64()");
                Value::sized(list.method("sum", widened.map(|it| Code::atom(it).into())).code, bits)
            }
            // Without a key, the engine loses the type of sorted texts.
            (Op::Sort, [list]) if list.ty.item() == Type::Text => {
                self.check_order(expr, args);
                self.expr(list, state).method("sort", [Code::atom("rule it").into()])
            }
            (Op::Least | Op::Greatest | Op::Sort, _) => {
                self.check_order(expr, args);
                let name = match operation {
                    Op::Least => "min",
                    Op::Greatest => "max",
                    _ => "sort",
                };
                self.method(name, args, state)
            }
            (Op::Enumerate | Op::Zip, _) => self.paired(expr, args, state),
            (Op::Map | Op::Filter | Op::Any | Op::All | Op::Fold, _) => {
                self.ruled(expr, operation, args, state)
            }
            _ => return None,
        })
    }

    pub(super) fn method(&mut self, name: &str, args: &[Expr], state: &State) -> Value {
        let mut values = self.values(args, state).into_iter();
        values.next().unwrap_or_default().method(name, values)
    }

    /// `[a:b]` includes its end and fails if it is empty, so it only serves known bounds.
    fn slice(&mut self, sequence: &Expr, start: &Expr, end: Option<&Expr>, state: &State) -> Value {
        let whole = self.expr(sequence, state);
        let mut bound = |bound: &Expr| {
            let bound = build::from_start(self.cx.facts, sequence, bound, Unit::Utf16);
            let largest = i64::from(i32::MAX);
            [self
                .count(&bound.as_int().map_or(bound.clone(), |at| int(at.min(largest))), state)
                .into()]
        };
        match (start.as_int(), end, end.and_then(Expr::as_int)) {
            (Some(first @ 0..), _, Some(end @ ..1_000_000)) if first < end => {
                whole.map(|whole| whole.postfix(format!("[{first}:{}]", end - 1)))
            }
            (_, None, _) => whole.method("skip", bound(start)),
            (Some(0), Some(end), _) => whole.method("take", bound(end)),
            (_, Some(end), _) => whole.method("take", bound(end)).method("skip", bound(start)),
        }
    }

    /// NFun's range has both its ends, a positive step, and counts down where it would be empty.
    pub(super) fn range(&mut self, [start, end, step]: [&Expr; 3], state: &State) -> Value {
        let facts = self.cx.facts;
        if facts.int(end).zip(facts.int(step)).is_some_and(|(end, step)| {
            end.abs_diff(facts.int(start).unwrap_or(end.min(0))) / step.unsigned_abs().max(1)
                > LONGEST_RANGE
        }) {
            return self.lacks(
                if start.span.is_empty() { end.span } else { start.span },
                "a range of this length",
            );
        }
        let mut towards = |direction: i64| {
            let (size, test) = match (direction, step.as_int().and_then(i64::checked_neg)) {
                (1, _) => (step.clone(), Comparison::Less),
                (_, Some(size)) => (int(size), Comparison::Greater),
                _ => (op(Op::Negate, [step.clone()]), Comparison::Greater),
            };
            let parts =
                [start, &build::offset(end, -direction), &size].map(|it| self.expr(it, state));
            let bits = Bits::widest(&parts).max(Bits(1));
            let [first, last, by] = parts.map(|part| part.code);
            let by = if size.as_int() == Some(1) { Code::default() } else { code![" step ", by] };
            let all = code!["[", first, "..", last, by, "]"].with_power(crate::Power::ATOM);
            let [low, high] = if direction == 1 { [start, end] } else { [end, start] };
            if facts.is_at_least(&build::minus(high, low), 1) {
                return Value::sized(all, bits);
            }
            let has_items = self.expr(&compare(start.clone(), test, end.clone()), state).code;
            conditional(has_items, Value::sized(all, bits), Code::atom("[]").into())
        };
        match step.as_int() {
            Some(..0) => towards(-1),
            _ if !facts.may_be_negative(step) => towards(1),
            _ => {
                let (down, up) = (towards(-1), towards(1));
                conditional(self.expr(&build::is_negative(step), state).code, down, up)
            }
        }
    }

    /// Tuples of the items at each position of two lists, or of a position and its item.
    fn paired(&mut self, expr: &Expr, lists: &[Expr], state: &State) -> Value {
        let lengths = lists.iter().map(|list| build::length(list, Unit::Utf16));
        let count =
            lengths.reduce(|one, other| op(Op::Min, [one, other])).unwrap_or_else(|| int(0));
        let positions = self.range([&int(0), &count, &int(1)], state);
        let stem = self.own_name("position");
        let position = self.claim(&stem);
        let items = self.codes(lists, state).into_iter().map(|list| list.index((&position).into()));
        let own = (lists.len() == 1).then(|| Code::atom(&position));
        let pair =
            self.structure(expr.ty.item(), own.into_iter().chain(items).collect(), expr.span);
        let rule = super::rules::rule(vec![format!("{position}:int")], None, pair.code);
        self.declared(positions.method("map", [rule.into()]).code, expr.ty)
    }
}

/// `position`, counted from the start.
fn forwards(sequence: &Expr, position: &Expr) -> Expr {
    match position.kind {
        ExprKind::Int(..0) => build::plus(&build::length(sequence, Unit::Utf16), position),
        _ => position.clone(),
    }
}

/// Whether NFun would show a list in a value of this type as a text.
pub(super) fn has_char_list(ty: Type) -> bool {
    ty.has(&|part| part == Type::List(&Type::Char))
}
