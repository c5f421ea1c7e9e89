//! The operations that only texts have.

use requote_ir::{
    Align, Comparison, Empties, Expr, Matches, Op, Type, Unit,
    build::{self, compare, concat, emptiness, if_else, int, op, text},
};

use super::{
    expr::comparison,
    helpers::{self, Formula},
    lists::has_char_list,
    slots::State,
    state::NFun,
    value::{Bits, Value},
};
use crate::Code;

/// The char that is all of a text, if NFun can hold it.
fn as_char(text: &Expr) -> Option<Expr> {
    match text.as_text().map(str::parse::<char>) {
        Some(Ok(c)) if c.len_utf16() == 1 => Some(build::character(c)),
        _ => text.as_shown().filter(|shown| shown.ty == Type::Char).cloned(),
    }
}

impl NFun<'_, '_> {
    /// `None` for an operation that the shared expansions can say.
    pub(super) fn text_operation(
        &mut self,
        expr: &Expr,
        operation: Op,
        args: &[Expr],
        state: &State,
    ) -> Option<Value> {
        let facts = self.cx.facts;
        let mut help = |formula: &Formula, args: &[Expr]| {
            let args = self.codes(args, state);
            self.formula(formula, args, expr.span)
        };
        Some(match (operation, args) {
            (Op::Show(_), [value]) => self.show(value, state),
            (Op::Upper(_), _) => self.method("toUpper", args, state),
            (Op::Lower(_), _) => self.method("toLower", args, state),
            (Op::Trim, _) => self.method("trim", args, state),
            (Op::Join, [list, separator]) => {
                let mut list = self.expr(list, state);
                if list.is_amended {
                    list = list.method("map", [Code::atom("rule it").into()]);
                }
                list.method("join", [self.expr(separator, state)]).code.into()
            }
            (Op::Chars(_), [whole]) if expr.ty == Type::List(&Type::Text) => {
                self.method("split", &[whole.clone(), text("")], state)
            }
            (Op::Chars(_), [whole]) => self.expr(whole, state),
            (Op::Repeat, _) => self.expr(&op(Op::Join, [op(Op::Filled, args), text("")]), state),
            (Op::Contains, [whole, part]) if whole.ty == Type::Text => {
                self.contains(whole, part, state)
            }
            (Op::Find(_), [whole, part]) => {
                let code = match as_char(part) {
                    Some(c) => self.method("find", &[whole.clone(), c], state).code,
                    None => help(&helpers::FIND, args),
                };
                Value::sized(code, Bits::LENGTH)
            }
            (Op::StartsWith | Op::EndsWith, [whole, part]) => {
                self.affix(operation, whole, part, state)
            }
            (Op::Replace(Matches::All), [whole, old, new]) => {
                self.expr(&self.replaced(whole, old, new).at(expr.span), state)
            }
            (Op::Split(_), _) if facts.agree(operation, Op::Split(Empties::Drop), args) => {
                self.method("split", args, state)
            }
            (Op::Split(Empties::Keep), _) => help(&helpers::SPLIT_KEEPING_EMPTIES, args).into(),
            (Op::Split(_), _) => {
                help(&helpers::WITHOUT_TRAILING_EMPTIES, &[op(Op::Split(Empties::Keep), args)])
                    .into()
            }
            (Op::Pad(align, ' '), [value, width]) => self.pad(align, value, width, state),
            _ => return None,
        })
    }

    fn show(&mut self, value: &Expr, state: &State) -> Value {
        if value.ty == Type::List(&Type::Char) {
            let items = op(Op::Join, [value.clone(), text(",")]);
            return self.expr(&concat([text("["), items, text("]")]), state);
        }
        let naming = self.cx.names.naming;
        let is_renamed = |ty: Type| match ty {
            Type::Record(fields) => {
                fields.iter().any(|field| !naming.is_usable(field.name, crate::NameKind::Field))
            }
            _ => false,
        };
        if has_char_list(value.ty) || value.ty.has(&is_renamed) {
            return self.lacks(value.span, "showing this value");
        }
        Value::text(self.expr(value, state).into_parts())
    }

    fn contains(&mut self, whole: &Expr, part: &Expr, state: &State) -> Value {
        if let Some(item) = as_char(part) {
            return comparison(self.expr(&item, state).code, "in", self.expr(whole, state).code)
                .into();
        }
        let without = self.replaced(whole, part, &text(""));
        let mut test = compare(without, Comparison::NotEqual, whole.clone());
        if self.cx.facts.may_be_empty(part) {
            test = op(Op::Or, [emptiness(part, Comparison::Equal), test]);
        }
        self.expr(&test, state)
    }

    /// Both sides are counted in one unit, so the unit cannot matter.
    fn affix(&mut self, operation: Op, whole: &Expr, part: &Expr, state: &State) -> Value {
        let (whole, wanted) = (self.expr(whole, state), self.expr(part, state));
        let length = match part.as_text() {
            Some(known) => self.expr(&int(known.encode_utf16().count() as i64), state),
            None => wanted.clone().method("count", []),
        };
        let found = match operation {
            Op::StartsWith => whole.method("take", [length]),
            _ => whole.method("reverse", []).method("take", [length]).method("reverse", []),
        };
        comparison(found.code, "==", wanted.code).into()
    }

    fn replaced(&self, whole: &Expr, old: &Expr, new: &Expr) -> Expr {
        let joined = |pieces| op(Op::Join, [pieces, new.clone()]);
        let split = |empties| joined(op(Op::Split(empties), [whole.clone(), old.clone()]));
        if new.as_text() == Some("") {
            return split(Empties::Drop);
        }
        if !self.cx.facts.may_be_empty(old) {
            return split(Empties::Keep);
        }
        let between = joined(op(Op::Chars(Unit::CodePoint), [whole.clone()]));
        let everywhere = concat([new.clone(), between, new.clone()]);
        let everywhere = if_else(emptiness(whole, Comparison::Equal), new.clone(), everywhere);
        if_else(emptiness(old, Comparison::Equal), everywhere, split(Empties::Keep))
    }

    fn pad(&mut self, align: Align, value: &Expr, width: &Expr, state: &State) -> Value {
        self.cx.check_unit(value, Unit::CodePoint, Unit::Utf16);
        let side = match align {
            Align::Left => '<',
            Align::Right => '>',
            Align::Centre => '^',
        };
        let width = self.count(width, state).flat();
        let is_word = width.chars().all(|c| c.is_ascii_alphanumeric());
        let spec = if is_word { format!("{side}{width}") } else { format!("{side}({width})") };
        self.expr(value, state).formatted(spec)
    }
}
