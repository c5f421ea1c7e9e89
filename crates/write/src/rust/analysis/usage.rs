//! How each variable is used, which decides its `mut`, and whether a list can be an array or slice.

use std::ops::Index;

use requote_ir::{Expr, ExprKind, Iterable, Op, Passing, Program, Stmt, StmtKind, Var, VarId};

#[derive(Clone, Copy, Default)]
pub(in crate::rust) struct Usage {
    /// By anything but its own updates.
    pub(in crate::rust) is_read: bool,
    pub(in crate::rust) is_changed: bool,
    /// More than its items change, so a slice will not do.
    pub(in crate::rust) is_resized: bool,
    /// It is stored, returned or compared, and not only looked into.
    pub(in crate::rust) is_taken_whole: bool,
    pub(in crate::rust) is_argument: bool,
    /// It is changed to something other than a literal text.
    pub(in crate::rust) is_computed: bool,
    pub(in crate::rust) mentions: usize,
}

pub(in crate::rust) struct Usages(Vec<Usage>);

impl Index<VarId> for Usages {
    type Output = Usage;

    fn index(&self, var: VarId) -> &Usage {
        &self.0[var.0]
    }
}

impl Usages {
    /// Counts the uses of `second`, which was bound to `first`, as uses of that.
    pub(in crate::rust) fn merge(&mut self, first: VarId, second: VarId) {
        self.0[first.0].mentions += self.0[second.0].mentions;
    }

    pub(in crate::rust) fn is_any_changed(&self) -> bool {
        self.0.iter().any(|usage| usage.is_changed)
    }

    pub(in crate::rust) fn of(program: &Program) -> Self {
        let usage =
            |var: &Var| Usage { is_changed: var.passing != Passing::Value, ..Usage::default() };
        let usages = program.vars.iter().map(usage).collect();
        let mut survey = Survey { program, usages, loans: Vec::new() };
        program.bodies().for_each(|body| survey.body(body));
        let Survey { mut usages, loans, .. } = survey;
        let mut is_settled = false;
        while !std::mem::replace(&mut is_settled, true) {
            for (var, param) in &loans {
                if usages[param.0].is_resized && !usages[var.0].is_resized {
                    (usages[var.0].is_resized, is_settled) = (true, false);
                }
            }
        }
        Self(usages)
    }
}

struct Survey<'a> {
    program: &'a Program,
    usages: Vec<Usage>,
    /// Each variable that is lent whole, and the parameter that gets it.
    loans: Vec<(VarId, VarId)>,
}

impl Survey<'_> {
    fn body(&mut self, body: &[Stmt]) {
        for stmt in body {
            if let Some(var) = stmt.changes() {
                let usage = &mut self.usages[var.0];
                usage.is_changed = true;
                usage.is_computed |= stmt.exprs().iter().any(|value| value.as_text().is_none());
                usage.mentions += 1;
            }
            match &stmt.kind {
                StmtKind::Assign(var, value) => self.assignment(*var, value),
                StmtKind::Update([place, value]) => self.update(place, value),
                StmtKind::For(_, Iterable::Items(list), _) => self.inspected(list),
                _ => stmt.exprs().iter().for_each(|expr| self.expr(expr)),
            }
            stmt.bodies().into_iter().for_each(|body| self.body(body));
        }
    }

    fn assignment(&mut self, var: VarId, value: &Expr) {
        match value.as_op() {
            Some((Op::Sort | Op::SortBy | Op::Reverse(_), [list, rest @ ..]))
                if list.as_var() == Some(var) && list.ty.is_list() =>
            {
                self.usages[var.0].is_read = true;
                rest.iter().for_each(|operand| self.expr(operand));
            }
            Some((op, [own, operand]))
                if own.as_var() == Some(var) && crate::rust::numbers::operator(op).is_some() =>
            {
                self.expr(operand);
            }
            _ => {
                self.usages[var.0].is_resized = true;
                self.expr(value);
            }
        }
    }

    fn update(&mut self, place: &Expr, value: &Expr) {
        let (root, is_in_place) =
            (place.root(), value.as_op().is_some_and(|it| it.0.changes_in_place()));
        let was_read = root.is_some_and(|var| self.usages[var.0].is_read);
        self.inspected(place);
        // For rustc, storing a field does not use the variable.
        if let (Some((Op::Field(_), [whole])), false) = (place.as_op(), is_in_place)
            && let Some(var) = whole.as_var()
        {
            self.usages[var.0].is_read = was_read;
        }
        match value.as_op() {
            Some((op, [_, operands @ ..])) if op.changes_in_place() => {
                if let Some(var) = place.as_var() {
                    self.usages[var.0].is_resized = true;
                }
                operands.iter().for_each(|operand| self.expr(operand));
            }
            _ => self.expr(value),
        }
    }

    /// An operand that is only looked into.
    fn inspected(&mut self, expr: &Expr) {
        match expr.as_var() {
            Some(var) => {
                self.usages[var.0].is_read = true;
                self.usages[var.0].mentions += 1;
            }
            None => self.expr(expr),
        }
    }

    fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Var(var) => {
                self.usages[var.0].is_taken_whole = true;
                self.inspected(expr);
            }
            ExprKind::Block(body, value) => {
                self.body(body);
                self.expr(value);
            }
            ExprKind::Call(function, args) => {
                let params = &self.program[*function].params;
                params.iter().zip(args).for_each(|(param, arg)| self.argument(*param, arg));
            }
            ExprKind::Op(Op::Compare(_) | Op::Widen | Op::Filled | Op::Pick, args) => {
                args.iter().for_each(|arg| self.expr(arg));
            }
            ExprKind::Op(Op::Zip | Op::Concat, args) => {
                args.iter().for_each(|arg| self.inspected(arg));
            }
            ExprKind::Op(_, args) if let [first, rest @ ..] = &args[..] => {
                self.inspected(first);
                rest.iter().for_each(|arg| self.expr(arg));
            }
            kind => kind.operands().for_each(|operand| self.expr(operand)),
        }
    }

    fn argument(&mut self, param: VarId, arg: &Expr) {
        let value = if let Some((Op::Lend, [place])) = arg.as_op() { place } else { arg };
        if self.program[param].passing != Passing::Value {
            self.loans.extend(value.as_var().map(|var| (var, param)));
            if let Some(var) = value.root() {
                (self.usages[var.0].is_changed, self.usages[var.0].is_computed) = (true, true);
            }
        }
        value.as_var().into_iter().for_each(|var| self.usages[var.0].is_argument = true);
        self.inspected(value);
    }
}
