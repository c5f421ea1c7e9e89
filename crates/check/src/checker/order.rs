//! A formula may repeat, reorder or leave out its operands. This keeps that from being noticed.

use requote_ir::{
    Effect, Expr, ExprKind, Op, Piece, Rewrite, Role, Stmt, StmtKind, Type, VarId, build,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::state::Checker;

/// A larger operand gets a name rather than being written twice.
const LARGEST_REPEATED: usize = 8;
/// Not every target can bind a name inside an expression.
const LARGEST_REPEATED_IN_EXPRESSION: usize = 96;

/// What the operands after one can do to it.
#[derive(Default)]
struct Hazards {
    vars: FxHashSet<VarId>,
    /// A closure or function runs that changes variables.
    any_var: bool,
    calls_host: bool,
}

impl Hazards {
    fn add(&mut self, operand: &Expr) {
        if operand.effect == Effect::None {
            return;
        }
        if operand.effect == Effect::Writes {
            let whole = [Stmt { kind: StmtKind::Eval(operand.clone()), span: operand.span }];
            requote_ir::walk(&whole, &mut |stmt| self.vars.extend(stmt.changes()));
        }
        operand.walk(&mut |part| match &part.kind {
            ExprKind::Op(Op::Lend, _) => self.vars.extend(part.root()),
            ExprKind::Invoke(_) => self.any_var |= part.effect == Effect::Writes,
            ExprKind::Call(_, args) => {
                let takes_closure = |arg: &Expr| arg.ty.has(&|ty| matches!(ty, Type::Function(_)));
                self.any_var |= part.effect == Effect::Writes && args.iter().any(takes_closure);
                self.calls_host |= part.effect > Effect::None;
            }
            ExprKind::Foreign(..) => self.calls_host |= part.effect > Effect::None,
            _ => {}
        });
    }

    fn reach(&self, operand: &Expr) -> bool {
        let mut is_reached = false;
        if (self.any_var || self.calls_host || !self.vars.is_empty())
            && operand.as_closure().is_none()
        {
            operand.walk(&mut |part| {
                is_reached |= match &part.kind {
                    ExprKind::Var(var) => self.any_var || self.vars.contains(var),
                    ExprKind::Foreign(_, _, args) => self.calls_host && !args.is_empty(),
                    _ => false,
                }
            });
        }
        is_reached
    }
}

/// Lists the variables that every writer reads first, once and in order. `false` after the last.
fn turns(expr: &Expr, order: &mut Vec<VarId>) -> bool {
    let mut only = |first: Option<&Expr>| {
        if let Some(first) = first {
            turns(first, order);
        }
        false
    };
    match &expr.kind {
        ExprKind::Var(var) => {
            order.push(*var);
            true
        }
        ExprKind::Op(Op::And | Op::Or, args) => only(args.first()),
        ExprKind::If([condition, ..]) => only(Some(condition)),
        ExprKind::Block(body, _) => only(body.first().and_then(|first| match &first.kind {
            StmtKind::While(..) | StmtKind::For(..) => None,
            StmtKind::Update([_, value]) => Some(value).filter(|it| it.root().is_none()),
            _ => first.exprs().first(),
        })),
        ExprKind::Op(Op::Pick, _) => false,
        ExprKind::Op(op, _) if !op.keeps_effects() => expr.effect == Effect::None,
        ExprKind::Closure(_) => true,
        kind => kind.operands().all(|operand| turns(operand, order)) && expr.effect == Effect::None,
    }
}

/// Replaces the expressions for which its function has another.
pub(super) struct Substitute<F>(pub(super) F);

impl<F: FnMut(&Expr) -> Option<Expr>> Rewrite for Substitute<F> {
    fn expr(&mut self, expr: &Expr) -> Expr {
        if let Some(other) = (self.0)(expr) {
            return other;
        }
        let rewritten = expr.rewritten(self);
        let is_nested = |piece: &Piece| matches!(piece, Piece::Hole(hole) if matches!(hole.kind, ExprKind::Text(..)));
        match &rewritten.kind {
            ExprKind::Text(pieces, lines) if pieces.iter().any(is_nested) => {
                build::template(pieces.iter().cloned(), *lines).in_place_of(expr)
            }
            _ => rewritten,
        }
    }
}

/// Counts how often `formula` evaluates each of `operands`. In a closure or loop, once is many.
fn count_uses(formula: &Expr, operands: &[Expr], weight: usize, counts: &mut [usize]) {
    fn in_body(body: &[Stmt], operands: &[Expr], weight: usize, counts: &mut [usize]) {
        for stmt in body {
            let inner = if matches!(stmt.kind, StmtKind::For(..) | StmtKind::While(..)) {
                2
            } else {
                weight
            };
            let own = if matches!(stmt.kind, StmtKind::While(..)) { 2 } else { weight };
            stmt.exprs().iter().for_each(|expr| count_uses(expr, operands, own, counts));
            stmt.bodies().into_iter().for_each(|body| in_body(body, operands, inner, counts));
        }
    }
    if let Some(at) = operands.iter().position(|operand| operand.is(formula)) {
        counts[at] += weight;
        return;
    }
    if let ExprKind::Block(body, _) = &formula.kind {
        in_body(body, operands, weight, counts);
    }
    let weight = if formula.as_closure().is_some() { 2 } else { weight };
    formula.kind.operands().for_each(|part| count_uses(part, operands, weight, counts));
}

impl Checker {
    /// The value of `expr`, after moving to `out` any statements before it that only the checker made.
    pub(super) fn peel(&self, expr: Expr, out: &mut Vec<Stmt>) -> Expr {
        let is_temporary = |var: &VarId| self.program[*var].role == Role::Temporary;
        let binds_no_name = |stmt: &Stmt| match &stmt.kind {
            StmtKind::Let(..) | StmtKind::Unpack(..) => stmt.binds().iter().all(is_temporary),
            _ => true,
        };
        match &expr.kind {
            ExprKind::Block(body, value)
                if body.iter().all(binds_no_name) && expr.ty != Type::Never =>
            {
                out.extend(body.iter().cloned());
                let value = value.clone().with_type(expr.ty);
                // A literal would have the place of an item, which differs from pass to pass.
                let is_literal =
                    matches!(value.kind, ExprKind::List(_) | ExprKind::Parts(_) | ExprKind::Map(_));
                if is_literal || value.span.is_empty() { value.at(expr.span) } else { value }
            }
            _ => expr,
        }
    }

    /// `value` under a name like `stem`, unless it is as plain as a name.
    pub(crate) fn named(&mut self, stem: &str, value: Expr, out: &mut Vec<Stmt>) -> Expr {
        let value = self.peel(value, out);
        let is_plain = value.size == 1
            && value.effect == Effect::None
            && !matches!(value.kind, ExprKind::Block(..));
        if is_plain || value.as_closure().is_some() { value } else { self.held(stem, value, out) }
    }

    /// The value that `value` has now, under a name like `stem`.
    pub(super) fn held(&mut self, stem: &str, value: Expr, out: &mut Vec<Stmt>) -> Expr {
        let var = self.stand_in(stem, &value, Role::Temporary);
        let name = self.read(var, value.span).in_place_of(&value);
        out.push(Stmt { span: value.span, kind: StmtKind::Let(var, value) });
        name
    }

    /// `build` on `args`, which it gets without effects. The first `places` of them stay as they are.
    pub(super) fn in_order(
        &mut self,
        mut args: Vec<Expr>,
        places: usize,
        build: impl FnOnce(&mut Self, Vec<Expr>) -> Expr,
    ) -> Expr {
        let is_plain =
            |arg: &Expr| arg.effect == Effect::None && !matches!(arg.kind, ExprKind::Block(..));
        if args.iter().all(is_plain) {
            return build(self, args);
        }
        let mut hazards = Hazards::default();
        let mut is_at_risk = vec![false; args.len()];
        for (at, arg) in args.iter().enumerate().skip(places).rev() {
            is_at_risk[at] = hazards.reach(arg);
            if arg.root().is_some_and(|root| hazards.vars.contains(&root)) {
                self.warn(
                    arg.span,
                    "a later operand changes this, and engines differ on which value it has",
                );
            }
            hazards.add(arg);
        }
        let (mut before, mut own) = (Vec::new(), FxHashSet::default());
        for at in places..args.len() {
            let arg = self.peel(args[at].clone(), &mut before);
            if arg.ty == Type::Never {
                return build::block(before, arg);
            }
            let needs_name = !is_plain(&arg) || (is_at_risk[at] && !self.is_stand_in(&arg));
            args[at] = if needs_name { self.held("value", arg, &mut before) } else { arg };
            own.extend(args[at].as_var().filter(|_| needs_name));
        }
        let result = build(self, args);
        self.unnamed(before, &own, result)
    }

    pub(super) fn is_stand_in(&self, value: &Expr) -> bool {
        value.as_var().is_some_and(|var| self.known.vars[var.0].stands_for.is_some())
    }

    /// `before` and then `result`, with the last of its `own` names replaced by their values again,
    /// as far as that keeps their effects in order.
    fn unnamed(&mut self, mut before: Vec<Stmt>, own: &FxHashSet<VarId>, result: Expr) -> Expr {
        let (mut order, mut uses) = (Vec::new(), FxHashMap::<VarId, usize>::default());
        turns(&result, &mut order);
        result.walk(&mut |part| {
            if let Some(var) = part.as_var().filter(|var| own.contains(var)) {
                *uses.entry(var).or_default() += 1;
            }
        });
        let mut values = FxHashMap::default();
        while let Some(Stmt { kind: StmtKind::Let(var, value), .. }) = before.last()
            && uses.get(var) == Some(&1)
            && (value.effect < Effect::Writes || result.as_var() == Some(*var))
            && let Some(turn) = order.iter().rposition(|read| read == var)
        {
            order.truncate(turn);
            values.insert(*var, value.clone());
            before.pop();
        }
        let mut kept = Vec::with_capacity(before.len());
        for stmt in before {
            match &stmt.kind {
                StmtKind::Let(var, value) if own.contains(var) && !uses.contains_key(var) => {
                    self.discard(value.clone(), &mut kept);
                }
                _ => kept.push(stmt),
            }
        }
        if values.is_empty() {
            return build::block(kept, result);
        }
        // A row may have taken a value of unknown type as one of some other.
        let value_of = |part: &Expr| Some(values.get(&part.as_var()?)?.clone().with_type(part.ty));
        build::block(kept, Substitute(value_of).expr(&result))
    }

    /// `formula`, with a name for each large one of `operands` that it evaluates more than once.
    pub(super) fn without_repeats(&mut self, operands: &[Expr], formula: Expr) -> Expr {
        let may_matter = operands.iter().any(|operand| operand.size > LARGEST_REPEATED);
        let is_last_word = may_matter && !self.is_program() && self.has_facts();
        let limit = if is_last_word { LARGEST_REPEATED_IN_EXPRESSION } else { LARGEST_REPEATED };
        let is_large = |operand: &&Expr| operand.size > limit && operand.as_closure().is_none();
        let large: Vec<_> = operands.iter().filter(is_large).cloned().collect();
        if large.is_empty() {
            return formula;
        }
        let mut counts = vec![0; large.len()];
        count_uses(&formula, &large, 1, &mut counts);
        let mut before = Vec::new();
        let mut name = |(operand, count): (&Expr, usize)| match count {
            0 | 1 => operand.clone(),
            _ => self.held("value", operand.clone(), &mut before),
        };
        let names: Vec<_> = large.iter().zip(counts).map(&mut name).collect();
        if before.is_empty() {
            return formula;
        }
        let name_of = |part: &Expr| Some(names[large.iter().position(|it| it.is(part))?].clone());
        build::block(before, Substitute(name_of).expr(&formula))
    }
}
