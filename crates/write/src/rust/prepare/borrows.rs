//! Binds to variables of their own the values that the borrow checker would not take in place.

use std::rc::Rc;

use requote_ir::{
    Closure, Effect, Expr, ExprKind, Op, Passing, Program, Rewrite, Role, Stmt, StmtKind, Unit,
    Var, VarId, build,
};
use requote_syntax::TextRange;

use super::{Replace, stmt, temporary};
use crate::rust::analysis::{Closures, Usages};

pub(super) fn separate(program: &mut Program) {
    let usage = Usages::of(program);
    if !program.signatures.is_empty() || usage.is_any_changed() {
        bind_apart(program, usage);
    }
    Unshare.bodies(program);
}

fn bind_apart(program: &mut Program, usage: Usages) {
    let closures = Closures::of(program, &usage);
    let vars = std::mem::take(&mut program.vars);
    let mut pass = Separate { known: vars.len(), vars, usage, closures };
    pass.bodies(program);
    for function in &mut program.functions {
        let is_shared = |pass: &Separate, var: VarId| {
            pass.closures.cell(var).is_some() && pass.vars[var.0].passing == Passing::Value
        };
        let mut body = pass.rebound(&mut function.params, is_shared);
        body.append(&mut function.body);
        function.body = body;
    }
    program.vars = pass.vars;
}

struct Unshare;

impl Rewrite for Unshare {
    const MAKES_ALL_ANEW: bool = true;
}

struct Separate {
    vars: Vec<Var>,
    /// How many variables the analyses know.
    known: usize,
    usage: Usages,
    closures: Closures,
}

impl Separate {
    fn is_cell(&self, var: VarId) -> bool {
        self.closures.cell(var).is_some()
    }

    /// Puts a twin in the place of each of `vars` that `needs_let`, and gives the `let` for each.
    fn rebound(
        &mut self,
        vars: &mut [VarId],
        needs_let: impl Fn(&Self, VarId) -> bool,
    ) -> Vec<Stmt> {
        let mut lets = Vec::new();
        for var in vars {
            if var.0 < self.known && needs_let(self, *var) {
                let (own, twin) = (self.vars[var.0].clone(), VarId(self.vars.len()));
                lets.push(stmt(StmtKind::Let(*var, build::var(twin, own.ty)), own.span));
                if own.role != Role::Temporary {
                    self.vars[var.0].role = Role::Local;
                }
                self.vars.push(own);
                *var = twin;
            }
        }
        lets
    }

    fn bound(&mut self, name: &str, value: &Expr, out: &mut Vec<Stmt>) -> Expr {
        let var = temporary(&mut self.vars, name, value.ty, value.span);
        out.push(stmt(StmtKind::Let(var, value.clone()), value.span));
        build::var(var, value.ty)
    }

    /// Whether working out `operand` may look at the variable `root`.
    fn looks_at(&self, operand: &Expr, root: VarId) -> bool {
        let mut calls = false;
        if self.is_cell(root) {
            operand.walk(&mut |expr| {
                calls |= matches!(expr.kind, ExprKind::Call(..) | ExprKind::Invoke(_))
            });
        }
        calls || operand.mentions(root)
    }

    /// The position or key for `whole`, bound first if it has to look at `root`.
    fn key(&mut self, whole: &Expr, key: &Expr, root: VarId, out: &mut Vec<Stmt>) -> Expr {
        let key = match key.as_int() {
            Some(..-1) => build::plus(&build::length(whole, Unit::CodePoint), key),
            _ => key.clone(),
        };
        let name = if whole.ty.is_list() { "index" } else { "key" };
        if self.looks_at(&key, root) { self.bound(name, &key, out) } else { key }
    }

    fn place(&mut self, place: &Expr, root: VarId, out: &mut Vec<Stmt>) -> Expr {
        let Some((op, [whole, keys @ ..])) = place.as_op() else { return place.clone() };
        let mut args = vec![self.place(whole, root, out)];
        args.extend(keys.iter().map(|key| self.key(whole, key, root, out)));
        place.with_kind(ExprKind::Op(op, args))
    }

    fn update(&mut self, old: &Expr, value: &Expr, root: VarId, out: &mut Vec<Stmt>) -> StmtKind {
        let place = self.place(old, root, out);
        let value =
            if place == *old { value.clone() } else { Replace { old, new: &place }.expr(value) };
        let Some((op, [whole, operands @ ..])) =
            value.as_op().filter(|(op, _)| op.changes_in_place())
        else {
            return StmtKind::Update([place, value]);
        };
        // A plain variable may be read in the arguments of its own method.
        let is_direct = place.as_var().is_some() && !self.is_cell(root) && op != Op::Delete;
        let mut args = vec![whole.clone()];
        for operand in operands {
            args.push(match operand.as_int() {
                Some(..-1) if op == Op::Remove => self.key(whole, operand, root, out),
                _ if !is_direct && self.looks_at(operand, root) => {
                    self.bound("value", operand, out)
                }
                _ => operand.clone(),
            });
        }
        StmtKind::Update([place, value.with_kind(ExprKind::Op(op, args))])
    }

    /// A call whose other arguments leave alone what it borrows for a change.
    fn lending(
        &mut self,
        call: &Expr,
        args: &[Expr],
        span: TextRange,
    ) -> Option<(Vec<Stmt>, Vec<Expr>, Vec<Stmt>)> {
        let lent = |arg: &Expr| arg.root().filter(|_| matches!(arg.as_op(), Some((Op::Lend, _))));
        let roots: Vec<_> = args.iter().filter_map(lent).collect();
        if roots.is_empty() || call.effect < Effect::Writes {
            return None;
        }
        let is_entangled = |pass: &Self, arg: &Expr| {
            lent(arg).is_none()
                && arg.as_closure().is_none()
                && roots.iter().any(|root| pass.looks_at(arg, *root))
        };
        let keeps_order =
            args.iter().any(|arg| arg.effect > Effect::None && is_entangled(self, arg));
        let (mut before, mut passed, mut after) = (Vec::new(), Vec::new(), Vec::new());
        for arg in args {
            passed.push(match (lent(arg), arg.as_op()) {
                (Some(root), Some((_, [place]))) => {
                    let mut place = place.clone();
                    for root in &roots {
                        place = self.place(&place, *root, &mut before);
                    }
                    // The function may run a closure that reads the cell.
                    if self.is_cell(root) {
                        let copy = self.bound("copy", &place, &mut before);
                        let back = match place.as_var() {
                            Some(var) => StmtKind::Assign(var, copy.clone()),
                            None => StmtKind::Update([place, copy.clone()]),
                        };
                        after.push(stmt(back, span));
                        place = copy;
                    }
                    arg.with_kind(ExprKind::Op(Op::Lend, vec![place]))
                }
                _ if is_entangled(self, arg) || (keeps_order && arg.effect > Effect::None) => {
                    self.bound("argument", arg, &mut before)
                }
                _ => arg.clone(),
            });
        }
        Some((before, passed, after))
    }
}

impl Rewrite for Separate {
    fn stmt(&mut self, old: &Stmt, out: &mut Vec<Stmt>) {
        let mut new = old.rewritten(self);
        let mut lets = Vec::new();
        let is_changed = |pass: &Self, var| pass.usage[var].is_changed;
        match &mut new.kind {
            StmtKind::Update([place, value]) if let Some(root) = place.root() => {
                new.kind = self.update(place, value, root, out);
            }
            StmtKind::Assign(var, value)
                if let Some((Op::Concat, [own, more])) = value.as_op()
                    && own.as_var() == Some(*var)
                    && more.mentions(*var) =>
            {
                *value = value.with_kind(ExprKind::Op(
                    Op::Concat,
                    vec![own.clone(), self.bound("more", more, out)],
                ));
            }
            StmtKind::Unpack(vars, _) => lets = self.rebound(vars, Self::is_cell),
            StmtKind::For(var, _, body) => {
                body.splice(..0, self.rebound(std::slice::from_mut(var), is_changed));
            }
            StmtKind::Try(_, var, handler) => {
                handler.splice(..0, self.rebound(std::slice::from_mut(var), Self::is_cell));
            }
            // The statements that a call needs can stand before its own.
            StmtKind::Eval(value)
            | StmtKind::Let(_, value)
            | StmtKind::Assign(_, value)
            | StmtKind::Return(Some(value)) => {
                if let (ExprKind::Call(..), ExprKind::Block(body, last)) =
                    (&old.exprs()[0].kind, &value.clone().kind)
                {
                    out.extend(body.iter().cloned());
                    *value = last.clone();
                }
            }
            _ => {}
        }
        out.push(new);
        out.append(&mut lets);
    }

    fn expr(&mut self, expr: &Expr) -> Expr {
        let expr = expr.rewritten(self);
        match &expr.kind {
            ExprKind::Closure(closure) => {
                let mut params = closure.params.clone();
                let lets = self.rebound(&mut params, |pass, var| pass.usage[var].is_changed);
                let body = build::block(lets, closure.body.clone());
                expr.with_kind(ExprKind::Closure(Rc::new(Closure { params, body, ..**closure })))
            }
            ExprKind::Call(function, args)
                if let Some((mut before, args, after)) = self.lending(&expr, args, expr.span) =>
            {
                let call = expr.with_kind(ExprKind::Call(*function, args));
                if after.is_empty() {
                    return build::block(before, call);
                }
                let result = match call.ty {
                    requote_ir::Type::Unit => {
                        before.push(stmt(StmtKind::Eval(call), expr.span));
                        build::unit()
                    }
                    _ => self.bound("result", &call, &mut before),
                };
                build::block([before, after].concat(), result)
            }
            _ => expr,
        }
    }
}
