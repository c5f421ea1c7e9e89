//! Names the parts of a pair that a loop or closure only takes apart, so that a pattern can bind them.

use std::rc::Rc;

use requote_ir::{
    Closure, Expr, ExprKind, Iterable, Op, Program, Rewrite, Stmt, StmtKind, Type, Var, VarId,
    build,
};

use super::{Replace, stmt, temporary};

pub(super) fn unpack(program: &mut Program) {
    if !program.vars.iter().any(|var| matches!(var.ty, Type::Tuple(_))) {
        return;
    }
    let mut pass = Unpacker { vars: std::mem::take(&mut program.vars) };
    pass.bodies(program);
    program.vars = pass.vars;
}

struct Unpacker {
    vars: Vec<Var>,
}

/// What to call the parts of the items of `list`.
fn part_names(list: &Expr) -> [&'static str; 2] {
    match list.as_op() {
        Some((Op::Enumerate, _)) => ["index", "item"],
        Some((Op::Entries, _)) => ["key", "value"],
        Some((Op::Filter | Op::Reverse(_) | Op::Slice(_), [list, ..])) => part_names(list),
        _ => ["first", "second"],
    }
}

impl Unpacker {
    /// `body` after an `Unpack` of `pair`, an item of `list`.
    fn unpacked(&mut self, pair: VarId, list: &Expr, mut body: Vec<Stmt>) -> Vec<Stmt> {
        let Var { ty: ty @ Type::Tuple(types @ [_, _]), span, .. } = self.vars[pair.0] else {
            return body;
        };
        let whole = build::var(pair, ty);
        let fields = [0, 1].map(|at| build::op(Op::Field(at), [whole.clone()]));
        let (mut mentions, mut parted) = (0, 0);
        for stmt in &body {
            stmt.walk_exprs(&mut |expr| {
                mentions += usize::from(*expr == whole);
                parted += usize::from(fields.contains(expr));
            });
        }
        if mentions != parted || mentions == 0 || crate::rust::patterns::changes(&body, None, pair)
        {
            return body;
        }
        // A `let` that starts the body and never changes already has a name for its part.
        let mut parts = [None; 2];
        while let Some(Stmt { kind: StmtKind::Let(var, value), .. }) = body.first()
            && let Some(at) = fields.iter().position(|field| field == value)
            && parts[at].is_none()
            && !crate::rust::patterns::changes(&body, None, *var)
        {
            parts[at] = Some(*var);
            body.remove(0);
        }
        let parts = [0, 1].map(|at| {
            parts[at]
                .unwrap_or_else(|| temporary(&mut self.vars, part_names(list)[at], types[at], span))
        });
        for (old, part) in fields.iter().zip(parts) {
            body = Replace { old, new: &build::var(part, old.ty) }.body(&body);
        }
        body.insert(0, stmt(StmtKind::Unpack(parts.to_vec(), whole), span));
        body
    }
}

impl Rewrite for Unpacker {
    fn stmt(&mut self, old: &Stmt, out: &mut Vec<Stmt>) {
        let mut new = old.rewritten(self);
        if let StmtKind::For(var, Iterable::Items(list), body) = &mut new.kind {
            *body = self.unpacked(*var, list, std::mem::take(body));
        }
        out.push(new);
    }

    fn expr(&mut self, expr: &Expr) -> Expr {
        let expr = expr.rewritten(self);
        let Some((op, [list, others @ .., last])) =
            expr.as_op().filter(|(op, _)| op.runs_closure() && *op != Op::SortBy)
        else {
            return expr;
        };
        let Some(closure @ Closure { params, .. }) = last.as_closure() else { return expr };
        let Some(pair) =
            params.last().filter(|pair| matches!(self.vars[pair.0].ty, Type::Tuple(_)))
        else {
            return expr;
        };
        let (mut body, value) = match &closure.body.kind {
            ExprKind::Block(body, value) => (body.clone(), value),
            _ => (Vec::new(), &closure.body),
        };
        body.push(stmt(StmtKind::Eval(value.clone()), value.span));
        let mut body = self.unpacked(*pair, list, body);
        let Some(Stmt { kind: StmtKind::Eval(value), .. }) = body.pop() else { return expr };
        let closure = Closure { body: build::block(body, value), ..closure.clone() };
        let last = last.with_kind(ExprKind::Closure(Rc::new(closure)));
        let args = std::iter::once(list).chain(others).cloned().chain([last]).collect();
        expr.with_kind(ExprKind::Op(op, args))
    }
}
