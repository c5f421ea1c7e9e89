//! The operations of the core.

use requote_ir::{
    Bits, Casing, Comparison, Effect, Expr, Matches, Op, Real, Rounding, Type, Unit,
    build::{self, compare, float, if_else, real},
};

use super::{
    helpers::FIXED,
    state::Rant,
    syntax::{
        self, ADD, AND, BLOCK, DIVIDE, MULTIPLY, OR, POWER, PREFIX, REMAINDER, SEQUENCE, SUBTRACT,
        call, element, getter,
    },
    text::search,
};
use crate::{
    Code, Operator, code,
    expand::{signed, simpler},
};

impl Rant<'_, '_> {
    pub(super) fn operation(&mut self, expr: &Expr, operation: Op, args: &[Expr]) -> Code {
        if let Some(by_code_points) = self.by_code_points(operation, args) {
            return self.expr(&by_code_points.at(expr.span));
        }
        if let Some(function) = function(operation) {
            return call(function, self.exprs(args));
        }
        let facts = self.cx.facts;
        match (operation, args) {
            (Op::Compare(_) | Op::Contains, [.., part])
                if let Some(construct) = unlike_equality(part.ty) =>
            {
                self.cx.lacks(expr.span, construct)
            }
            // A jump from beside an operator leaves its other operand on the engine's stack.
            (Op::And, [left, right]) if right.effect == Effect::Writes => {
                self.expr(&if_else(left.clone(), right.clone(), build::boolean(false)))
            }
            (Op::Or, [left, right]) if right.effect == Effect::Writes => {
                self.expr(&if_else(left.clone(), build::boolean(true), right.clone()))
            }
            (_, [left, right]) if let Some(operator) = operator(operation) => {
                self.expr(left).infix(operator, self.expr(right))
            }
            (Op::Negate | Op::Real(Real::Negate), [value]) => {
                self.expr(value).prefix("@neg ", PREFIX)
            }
            (Op::Not, [value]) => self.expr(value).prefix("@not ", PREFIX),
            (Op::Real(rounding @ (Real::Truncate | Real::Round)), [value]) => {
                self.with_alias(value, "number", |rant| rant.expr(&rounded(rounding, value)))
            }
            (Op::ParseInt, [text, radix]) if radix.as_int() == Some(10) => {
                call("to-int", [self.expr(text)])
            }
            (Op::Fixed, _) => call(&self.cx.helper(&FIXED, expr.span), self.exprs(args)),
            (Op::Narrow | Op::Widen, [value]) => self.expr(value),
            (Op::Is(variant), [value]) => self.is(value, *variant),
            (Op::Repeat, [text, count]) => {
                self.expr(text).infix(MULTIPLY, self.expr(unclamped(count)))
            }
            (Op::Upper(_) | Op::Lower(_), _) => {
                self.cx.check_operation(operation, args, Unit::Grapheme, Casing::Full);
                call(
                    if matches!(operation, Op::Upper(_)) { "upper" } else { "lower" },
                    self.exprs(args),
                )
            }
            (Op::Index(_), [sequence, at]) => {
                getter(code![self.path(sequence), "/", self.step(signed(at))])
            }
            (Op::Entry, [_, _]) | (Op::Field(_), [_]) => getter(self.path(expr)),
            (Op::Slice(unit), [sequence, start, end @ ..]) => {
                self.slice(sequence, start, end.first(), unit)
            }
            (Op::Set(unit), [whole, at, c]) if whole.ty == Type::Text => {
                self.with_char(whole, at, c, unit)
            }
            (Op::Chars(Unit::Grapheme), _) => call("to-list", self.exprs(args)),
            (Op::Chars(unit), [text]) => {
                self.cx.check_unit(text, unit, Unit::CodePoint);
                call("split", self.exprs(args))
            }
            (Op::Split(empties), _) => self.split(empties, args),
            (Op::Join, _) => code!["\"\"", self.join(args)].with_power(SEQUENCE),
            (Op::Contains, [whole, _]) if whole.ty.is_container() => call("has", self.exprs(args)),
            (Op::Contains | Op::Find(_), [_, part]) => {
                self.expr(&search(operation, args, facts.may_be_empty(part)).at(expr.span))
            }
            (Op::Digits(radix), [value]) => self.digits(value, radix),
            (Op::Pick, _) => {
                code!["{", Code::join(self.exprs(args).into_iter().map(element), "|"), "}"]
                    .with_power(BLOCK)
            }
            _ if let Some(code) = self.collection(operation, args) => code,
            _ => match simpler(facts, expr, Unit::CodePoint) {
                Some(simpler) => self.expr(&simpler),
                None => self.cx.lacks(expr.span, lacking(operation)),
            },
        }
    }

    fn is(&mut self, value: &Expr, variant: Type) -> Code {
        let name = type_name(variant);
        if value.ty.variants().iter().filter(|other| type_name(**other) == name).count() > 1 {
            return self.cx.lacks(value.span, &format!("telling {variant} from another {name}"));
        }
        match variant {
            Type::Unit => call("is-nothing", [self.expr(value)]),
            _ => call("is", [self.expr(value), format!("\"{name}\"").into()]),
        }
    }
}

/// The standard function that is exactly `operation`.
fn function(operation: Op) -> Option<&'static str> {
    Some(match operation {
        Op::Abs | Op::Real(Real::Abs) => "abs",
        Op::Min | Op::Least => "min",
        Op::Max | Op::Greatest => "max",
        Op::Length(_) => "len",
        Op::Reverse(_) => "rev",
        Op::Trim => "trim",
        Op::Replace(Matches::All) => "string-replace",
        Op::Real(Real::Floor) => "floor",
        Op::Real(Real::Ceil) => "ceil",
        Op::Real(Real::Sqrt) => "sqrt",
        Op::Real(Real::Sin) => "sin",
        Op::Real(Real::Cos) => "cos",
        Op::Real(Real::Tan) => "tan",
        Op::Real(Real::Asin) => "asin",
        Op::Real(Real::Acos) => "acos",
        Op::Real(Real::Atan) => "atan",
        Op::Real(Real::Atan2) => "atan2",
        Op::ToFloat | Op::ParseFloat => "to-float",
        Op::ToInt => "to-int",
        Op::Code => "ord",
        Op::FromCode => "char",
        Op::Decimal | Op::Show(_) => "to-string",
        Op::Sort => "sort",
        Op::Map => "map",
        Op::Filter => "filter",
        _ => return None,
    })
}

pub(super) fn operator(operation: Op) -> Option<Operator> {
    Some(match operation {
        Op::Add | Op::Real(Real::Add) | Op::Concat => ADD,
        Op::Subtract | Op::Real(Real::Subtract) => SUBTRACT,
        Op::Multiply | Op::Real(Real::Multiply) => MULTIPLY,
        Op::Divide(Rounding::Truncate) | Op::Real(Real::Divide) => DIVIDE,
        Op::Remainder(Rounding::Truncate) => REMAINDER,
        Op::Power | Op::Real(Real::Power) => POWER,
        Op::And => AND,
        Op::Or => OR,
        Op::Compare(comparison) => syntax::comparison(comparison),
        _ => return None,
    })
}

/// What a refusal calls `operation`.
fn lacking(operation: Op) -> &'static str {
    match operation {
        Op::Real(Real::Remainder) => "the remainder of a float",
        Op::Real(Real::Exp | Real::Ln | Real::Log10) => "a logarithm or exponential",
        Op::Real(Real::Hypot) => "a hypotenuse",
        Op::Real(_) => "a hyperbolic function",
        Op::Bits(Bits::And | Bits::Or | Bits::Xor) => "an operation on bits",
        Op::ParseInt => "reading an integer in another base",
        Op::Clock => "a clock",
        Op::SortBy => "sorting by a closure",
        Op::Lend => "a parameter that its function changes",
        _ if operation.runs_closure() => "this search or fold outside a program",
        _ => "this operation",
    }
}

/// Why Rant's equality of two values of type `ty` is not the core's.
fn unlike_equality(ty: Type) -> Option<&'static str> {
    let has_both = |ty: Type, both: [Type; 2]| both.iter().all(|one| ty.variants().contains(one));
    if ty.has(&|part| matches!(part, Type::Map(_) | Type::Record(_))) {
        Some("comparing maps by their entries")
    } else if ty.has(&|part| has_both(part, [Type::Int, Type::Float])) {
        Some("telling an integer from an equal float")
    } else {
        ty.has(&|part| has_both(part, [Type::Char, Type::Text]))
            .then_some("telling a char from a text")
    }
}

fn type_name(ty: Type) -> &'static str {
    match ty {
        Type::Bool => "bool",
        Type::Int => "int",
        Type::Float => "float",
        Type::Char | Type::Text => "string",
        Type::List(_) => "list",
        Type::Tuple(_) => "tuple",
        Type::Map(_) | Type::Record(_) => "map",
        Type::Function(_) => "function",
        _ => "nothing",
    }
}

/// `Truncate` or `Round`, said with `floor` and `ceil`.
fn rounded(rounding: Real, value: &Expr) -> Expr {
    let [down, up] = [Real::Floor, Real::Ceil].map(|way| real(way, [value.clone()]));
    let is_negative = compare(value.clone(), Comparison::Less, float(0.0));
    if rounding == Real::Truncate {
        return if_else(is_negative, up, down);
    }
    let [below, above] = [[value.clone(), down.clone()], [up.clone(), value.clone()]]
        .map(|both| real(Real::Subtract, both));
    let is_half = compare(below.clone(), Comparison::Equal, above.clone());
    let goes_down = build::op(
        Op::Or,
        [compare(below, Comparison::Less, above), build::op(Op::And, [is_half, is_negative])],
    );
    if_else(goes_down, down, up)
}

/// A count without its `max(…, 0)`, since the engine takes a negative one as zero.
pub(super) fn unclamped(count: &Expr) -> &Expr {
    match count.as_op() {
        Some((Op::Max, [count, zero])) if zero.as_int() == Some(0) => count,
        _ => count,
    }
}
