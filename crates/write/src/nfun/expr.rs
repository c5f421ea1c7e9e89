//! Expressions, and the operations on booleans, optionals and structs.

use requote_ir::{
    Casing, Comparison, Effect, Expr, ExprKind, Form, Lines, Op, Piece, Type, Unit, VarId, build,
    facts::{Constant, Traits},
};
use requote_syntax::{Form as Quoting, Hole, Part};

use super::{
    numbers::{self, BIT_XOR},
    slots::{Slot, State},
    state::NFun,
    types::lacked,
    value::{ARRAY, Bits, Value, conditional},
};
use crate::{Code, Grouping, Operator, Power, expand};

pub(super) const OR: Operator = Operator::new("or", Power(10));
const AND: Operator = Operator::new("and", Power(30));
const NOT: Power = Power(35);
const OTHERWISE: Operator = Operator::new("??", Power(37)).grouping(Grouping::Right);
const COMPARISON: Power = Power(40);

/// The engine compares all numbers as reals, which tell integers apart up to here.
const EXACT_IN_REALS: u64 = 1 << f64::MANTISSA_DIGITS;

/// Comparisons chain, so none is an operand of another without brackets.
pub(super) fn comparison(left: Code, symbol: &'static str, right: Code) -> Code {
    left.infix(Operator::new(symbol, COMPARISON).grouping(Grouping::Neither), right)
}

impl NFun<'_, '_> {
    pub(super) fn values(&mut self, exprs: &[Expr], state: &State) -> Vec<Value> {
        exprs.iter().map(|expr| self.expr(expr, state)).collect()
    }

    pub(super) fn codes(&mut self, exprs: &[Expr], state: &State) -> Vec<Code> {
        exprs.iter().map(|expr| self.expr(expr, state).code).collect()
    }

    pub(super) fn expr(&mut self, expr: &Expr, state: &State) -> Value {
        if !self.cx.admit(expr) {
            return Value::default();
        }
        if let Some(construct) = lacked(expr.ty).filter(|_| !expr.is_invalid()) {
            return self.lacks(expr.span, construct);
        }
        match &expr.kind {
            ExprKind::Unit => Code::atom("none").into(),
            // A function without a result is written to give what it prints.
            ExprKind::Var(_) | ExprKind::Call(..) | ExprKind::Invoke(_)
                if expr.ty == Type::Unit && expr.effect == Effect::None =>
            {
                Code::atom("none").into()
            }
            ExprKind::Int(value) => numbers::integer(*value),
            ExprKind::Float(value) => numbers::real(value.0).into(),
            ExprKind::Bool(value) => Code::atom(value.to_string()).into(),
            ExprKind::Char(_) | ExprKind::Var(_) if self.is_long_char(expr) => {
                self.lacks(expr.span, "this use of a char of two UTF-16 units")
            }
            ExprKind::Char(c) => {
                self.cx.literal(&c.to_string(), &[Quoting::Char], expr.span).into()
            }
            ExprKind::Text(pieces, lines) => self.text(pieces, *lines, state),
            ExprKind::Var(var) => self.var(*var, state),
            ExprKind::List(items) if items.is_empty() => self.empty_list(expr.ty, state),
            ExprKind::List(items) => {
                let items = self.values(items, state);
                let bits = Bits::widest(&items);
                Value::sized(ARRAY.list(items.into_iter().map(|item| item.code)), bits)
            }
            ExprKind::Parts(parts) => {
                let parts = self.codes(parts, state);
                self.structure(expr.ty, parts, expr.span)
            }
            ExprKind::Map(_) => self.lacks(expr.span, "a map"),
            ExprKind::Op(op, args) => self.operation(expr, *op, args, state),
            ExprKind::Call(function, args) => {
                let args = self.codes(args, state);
                self.declared(Code::call(&self.cx.names[*function], args), expr.ty)
            }
            ExprKind::Closure(closure) => self.stored_rule(expr, closure, state),
            ExprKind::Invoke(all) => self.invocation(expr, all, state),
            ExprKind::If(parts) => self.choice(parts, state),
            ExprKind::Block(body, value) => self.block(body, value, state),
            ExprKind::Foreign(form, name, args) => self.foreign(expr, *form, name, args, state),
            // A variable that gets its closure later starts with this.
            ExprKind::Invalid if matches!(expr.ty, Type::Function(_)) => {
                Code::atom("default").into()
            }
            ExprKind::Invalid | ExprKind::Never => Code::atom("oops('not converted')").into(),
        }
    }

    fn var(&self, var: VarId, state: &State) -> Value {
        match state.values.get(&Slot::Var(var)) {
            Some(value) => value.clone(),
            None => Value::sized(Code::atom(&self.cx.names[var]), Bits::FREE),
        }
    }

    /// The engine cannot always infer the type of `[]`.
    pub(super) fn empty_list(&mut self, ty: Type, state: &State) -> Value {
        match ty.item() {
            Type::Char => Value::text(Vec::new()),
            Type::Unit | Type::Union(_) | Type::Foreign | Type::Never => Code::atom("[]").into(),
            item => {
                self.expr(&build::placeholder(item), state).map(|item| item.postfix(".repeat(0)"))
            }
        }
    }

    fn foreign(
        &mut self,
        expr: &Expr,
        form: Form,
        name: &str,
        args: &[Expr],
        state: &State,
    ) -> Value {
        if matches!(form, Form::Prefix | Form::Infix | Form::Update) {
            return self.lacks(expr.span, &format!("`{name}` on a value of unknown type"));
        }
        let name = self.cx.names.foreign(&name.replace("::", "_"));
        Value::sized(Code::foreign(form, &name, self.codes(args, state)), Bits::FREE)
    }

    fn choice(&mut self, [condition, then, otherwise]: &[Expr; 3], state: &State) -> Value {
        let fallback = match condition.as_op() {
            Some((Op::Is(Type::Unit), [optional])) => Some((optional, otherwise, then)),
            Some((Op::Is(_), [optional])) => Some((optional, then, otherwise)),
            _ => None,
        };
        if let Some((optional, present, fallback)) = fallback
            && matches!(present.as_op(), Some((Op::Narrow, [inner])) if inner == optional)
        {
            let [value, fallback] = [optional, fallback].map(|side| self.expr(side, state));
            let bits = value.bits.max(fallback.bits);
            return Value::sized(value.code.infix(OTHERWISE, fallback.code), bits);
        }
        let [condition, then, otherwise] =
            [condition, then, otherwise].map(|it| self.expr(it, state));
        conditional(condition.code, then, otherwise)
    }

    /// Whether this is known to be a char that NFun's cannot hold. A text stands in for one that
    /// is only bound and shown.
    pub(super) fn is_long_char(&self, expr: &Expr) -> bool {
        let is_long = |known| matches!(known, Constant::Text(c) if c.encode_utf16().count() > 1);
        expr.ty == Type::Char && self.cx.facts.constant(expr).is_some_and(is_long)
    }

    /// Like `expr`, in a place where a text may stand in for a char.
    pub(super) fn shown(&mut self, expr: &Expr, state: &State) -> Value {
        match expr.kind {
            ExprKind::Var(var) if expr.ty == Type::Char => self.var(var, state),
            ExprKind::Char(c) if c.len_utf16() > 1 => Value::text(vec![Part::Text(c.to_string())]),
            _ => self.expr(expr, state),
        }
    }

    fn text(&mut self, pieces: &[Piece], lines: Lines, state: &State) -> Value {
        let parts = pieces.iter().flat_map(|piece| match piece {
            Piece::Text(text) => vec![Part::Text(text.clone())],
            Piece::Hole(hole) => self.shown(hole, state).into_parts(),
        });
        let parts: Vec<_> = parts.collect();
        let suits_block = |part: &Part| match part {
            Part::Text(_) => true,
            Part::Hole(Hole { code, .. }) => !code.contains(['{', '}', '\n']),
        };
        let has_lines =
            parts.iter().any(|part| matches!(part, Part::Text(text) if text.contains('\n')));
        let block = (lines == Lines::Real && has_lines && parts.iter().all(suits_block))
            .then(|| self.cx.spell(&parts, &[Quoting::Block]));
        let mut value = Value::text(parts);
        if let Some(Some(block)) = block {
            // Few tokens may follow a block's closing quotes, but a bracket may.
            value.code = Code::new(block, Power::LOOSEST);
        }
        value
    }

    fn operation(&mut self, expr: &Expr, op: Op, args: &[Expr], state: &State) -> Value {
        self.cx.check_operation(op, args, Unit::Utf16, Casing::Simple);
        let mut operand = |index: usize| self.expr(&args[index], state);
        let none = || Code::atom("none");
        match op {
            Op::Not if let Some((Op::Is(Type::Unit), [optional])) = args[0].as_op() => {
                comparison(self.expr(optional, state).code, "!=", none()).into()
            }
            Op::Not => operand(0).code.prefix("not ", NOT).into(),
            Op::And => operand(0).code.infix(AND, operand(1).code).into(),
            Op::Or => operand(0).code.infix(OR, operand(1).code).into(),
            Op::Compare(test) => self.compared(expr, test, args, state),
            Op::Is(Type::Unit) => comparison(operand(0).code, "==", none()).into(),
            Op::Is(_) if !args[0].ty.is_open() => comparison(operand(0).code, "!=", none()).into(),
            Op::Is(_) => self.lacks(expr.span, "a test of a value's type"),
            Op::Narrow if expr.ty == Type::Unit => none().into(),
            Op::Narrow => operand(0).map(|optional| optional.postfix("!")),
            Op::Widen => operand(0),
            Op::Field(at) => {
                let whole = operand(0).code;
                let field = format!(".{}", self.field_name(args[0].ty, at));
                self.declared(whole.postfix(field), expr.ty)
            }
            Op::SetField(changed) => {
                let part =
                    |at| if at == changed { args[1].clone() } else { build::field(&args[0], at) };
                let parts = (0..expr.ty.parts().len()).map(part).collect();
                self.expr(&Expr::new(ExprKind::Parts(parts), expr.ty).at(expr.span), state)
            }
            Op::Pick => self.lacks(expr.span, "a random pick"),
            Op::Clock => self.lacks(expr.span, "a clock"),
            Op::SortBy => self.lacks(expr.span, "sorting by a comparison"),
            Op::Lend => self.lacks(expr.span, "a function that changes its argument and may throw"),
            _ => (self.number_operation(expr, op, args, state))
                .or_else(|| self.list_operation(expr, op, args, state))
                .or_else(|| self.text_operation(expr, op, args, state))
                .unwrap_or_else(|| self.simplified(expr, args, state)),
        }
    }

    fn simplified(&mut self, expr: &Expr, args: &[Expr], state: &State) -> Value {
        let construct = args.iter().find_map(|arg| lacked(arg.ty));
        match expand::simpler(self.cx.facts, expr, Unit::Utf16) {
            Some(simpler) if construct.is_none() => self.expr(&simpler, state),
            _ => self.lacks(expr.span, construct.unwrap_or("this operation")),
        }
    }

    fn compared(&mut self, expr: &Expr, test: Comparison, args: &[Expr], state: &State) -> Value {
        let [left, right] = [&args[0], &args[1]].map(|side| self.expr(side, state));
        if !test.is_equality() {
            self.check_order(expr, args);
        } else if self.may_be_blurred([&left, &right]) {
            if args[0].ty == Type::Int {
                let difference = left.code.infix(BIT_XOR, right.code).at(Power::ATOM);
                return comparison(difference, test.symbol(), Code::atom("0")).into();
            }
            self.warn_of_blur(expr);
        }
        comparison(left.code, test.symbol(), right.code).into()
    }

    pub(super) fn check_order(&mut self, expr: &Expr, values: &[Expr]) {
        let is_astral = |side: &Expr| {
            side.ty.has(&|part| matches!(part, Type::Text | Type::Char))
                && self.cx.facts.traits(side).contains(Traits::ASTRAL)
        };
        if values.iter().any(is_astral) {
            self.cx
                .warn(expr.span, "NFun orders texts by UTF-16 units, which may differ for these");
        }
    }

    /// Whether the engine may take unequal integers in these for equal.
    pub(super) fn may_be_blurred(&self, sides: [&Value; 2]) -> bool {
        sides.iter().all(|side| side.bits > Bits(f64::MANTISSA_DIGITS - 1))
            && self.cx.facts.largest_int().is_none_or(|largest| largest >= EXACT_IN_REALS)
    }

    pub(super) fn warn_of_blur(&mut self, expr: &Expr) {
        self.cx
            .warn(expr.span, "NFun compares integers as reals, which blurs those beyond 53 bits");
    }

    /// A position or count.
    pub(super) fn count(&mut self, expr: &Expr, state: &State) -> Code {
        self.expr(expr, state).narrow().code
    }
}
