//! Says the operations that run a closure on each item as loops.

use requote_ir::{
    Closure, Expr, ExprKind, Iterable, Op, Program, Rewrite, Role, Stmt, StmtKind, VarId, build,
    walk,
};
use requote_syntax::TextRange;

use super::{Vars, stmt};

/// Turns each `Map`, `Filter`, `Any`, `All`, `FindIndex` and `Fold` that `is_chosen` into a block
/// with a loop. The closure goes too, unless it returns from inside a loop of its own.
pub(crate) fn loops(program: &mut Program, is_chosen: impl Fn(&Expr) -> bool) {
    if !program.signatures.is_empty() {
        Vars::during(program, |vars, program| Looper { vars, is_chosen }.bodies(program));
    }
}

struct Looper<'v, F> {
    vars: &'v mut Vars,
    is_chosen: F,
}

impl<F: Fn(&Expr) -> bool> Rewrite for Looper<'_, F> {
    fn expr(&mut self, expr: &Expr) -> Expr {
        let is_chosen = expr.as_op().is_some_and(|(op, _)| op.runs_closure());
        let is_chosen = is_chosen && (self.is_chosen)(expr);
        let expr = expr.rewritten(self);
        is_chosen.then(|| self.as_loop(&expr)).flatten().unwrap_or(expr)
    }
}

impl<F> Looper<'_, F> {
    fn as_loop(&mut self, expr: &Expr) -> Option<Expr> {
        let (op, [list, first @ .., function]) = expr.as_op()? else { return None };
        let (closure, span) = (function.as_closure()?, expr.span);
        let (name, start) = match op {
            Op::Map | Op::Filter => ("items", build::placeholder(expr.ty)),
            Op::Any => ("found", build::boolean(false)),
            Op::All => ("holds", build::boolean(true)),
            Op::FindIndex => ("found", build::int(-1)),
            Op::Fold => ("result", first.first()?.clone()),
            _ => return None,
        };
        let at = |kind| stmt(kind, span);
        let result = self.vars.temporary(name, expr.ty, span);
        let mut before = vec![at(StmtKind::Let(result, start))];
        let mut body = Vec::new();
        let position = (op == Op::FindIndex).then(|| self.vars.temporary("at", expr.ty, span));
        if let Some(position) = position {
            before.push(at(StmtKind::Let(position, build::int(-1))));
            body.push(at(StmtKind::Assign(position, build::offset(&self.vars.read(position), 1))));
        }

        let whole = [at(StmtKind::Eval(closure.body.clone()))];
        let is_inlined = !returns_in_loop(&whole);
        let param = *closure.params.last()?;
        let item = match is_inlined && !changes(&whole, param) {
            true => param,
            false => self.vars.temporary("item", list.ty.item(), span),
        };
        let so_far = (op == Op::Fold).then_some(result);
        let args: Vec<_> =
            so_far.into_iter().chain([item]).map(|var| self.vars.read(var)).collect();
        let value = if is_inlined {
            self.bind_parameters(closure, args, span, &mut body);
            closure.body.clone()
        } else {
            let held = self.vars.temporary("each", function.ty, span);
            before.push(at(StmtKind::Let(held, function.clone())));
            let call = ExprKind::Invoke([self.vars.read(held)].into_iter().chain(args).collect());
            Expr::new(call, closure.returns).with_effect(closure.effect).at(span)
        };

        let position = position.map(|var| self.vars.read(var));
        let (so_far, item_value) = (self.vars.read(result), self.vars.read(item));
        let mut turn = Turn { op, result, so_far, item: item_value, position, span };
        let value = turn.expr(&value);
        turn.take(value, &mut body);
        before.push(at(StmtKind::For(item, Iterable::Items(list.clone()), body)));
        Some(build::block(before, self.vars.read(result)).in_place_of(expr))
    }

    fn bind_parameters(
        &mut self,
        closure: &Closure,
        args: Vec<Expr>,
        span: TextRange,
        out: &mut Vec<Stmt>,
    ) {
        for (param, arg) in closure.params.iter().zip(args) {
            let role = &mut self.vars.0[param.0].role;
            if *role == Role::Argument {
                *role = Role::Local;
            }
            if arg.as_var() != Some(*param) {
                out.push(stmt(StmtKind::Let(*param, arg), span));
            }
        }
    }
}

/// One turn of the loop. As a pass, it makes each `Return` of the closure end the turn.
struct Turn {
    op: Op,
    result: VarId,
    so_far: Expr,
    item: Expr,
    position: Option<Expr>,
    span: TextRange,
}

impl Turn {
    /// Adds what the operation does with the closure's `value`.
    fn take(&self, value: Expr, out: &mut Vec<Stmt>) {
        let at = |kind| stmt(kind, self.span);
        let push = |item| {
            let pushed = build::op(Op::Push, [self.so_far.clone(), item]);
            StmtKind::Update([self.so_far.clone(), pushed])
        };
        let stop = |condition, result| {
            let ending = vec![at(StmtKind::Assign(self.result, result)), at(StmtKind::Break)];
            StmtKind::If(condition, ending, Vec::new())
        };
        out.push(at(match (&value.kind, self.op, &self.position) {
            (ExprKind::Never, ..) => return,
            (ExprKind::Block(body, last), ..) => {
                out.extend(body.iter().cloned());
                return self.take(last.clone(), out);
            }
            (_, _, Some(position)) => stop(value, position.clone()),
            (_, Op::Map, _) => push(value),
            (_, Op::Filter, _) => {
                StmtKind::If(value, vec![at(push(self.item.clone()))], Vec::new())
            }
            (_, Op::Any, _) => stop(value, build::boolean(true)),
            (_, Op::All, _) => stop(build::not(value), build::boolean(false)),
            _ => StmtKind::Assign(self.result, value),
        }));
    }
}

impl Rewrite for Turn {
    fn expr(&mut self, expr: &Expr) -> Expr {
        if expr.as_closure().is_some() { expr.clone() } else { expr.rewritten(self) }
    }

    fn stmt(&mut self, old: &Stmt, out: &mut Vec<Stmt>) {
        match old.rewritten(self) {
            Stmt { kind: StmtKind::Return(value), span } => {
                self.take(value.unwrap_or_else(build::unit), out);
                out.push(stmt(StmtKind::Continue, span));
            }
            other => out.push(other),
        }
    }
}

fn returns_in_loop(body: &[Stmt]) -> bool {
    let mut found = false;
    walk(body, &mut |stmt| {
        if let StmtKind::For(_, _, body) | StmtKind::While(_, body) = &stmt.kind {
            walk(body, &mut |stmt| found |= matches!(stmt.kind, StmtKind::Return(_)));
        }
    });
    found
}

fn changes(body: &[Stmt], var: VarId) -> bool {
    let mut found = false;
    walk(body, &mut |stmt| found |= stmt.changes() == Some(var));
    let mut lent = |expr: &Expr| {
        found |= matches!(expr.kind, ExprKind::Op(Op::Lend, _)) && expr.root() == Some(var);
    };
    body.iter().for_each(|stmt| stmt.walk_exprs(&mut lent));
    found
}
