//! Where a program's values flow, and what reaches each variable and result in the end.

use super::{
    Constant, Traits,
    fact::Fact,
    values::{Known, Values},
};
use crate::{
    Expr, ExprKind, FunctionId, Iterable, Op, Piece, Program, Role, Stmt, StmtKind, VarId,
    Visibility, walk,
};

/// Rounds after which a bound that still falls is given up.
const PATIENT_ROUNDS: usize = 3;
/// Rounds after which everything is given up.
const MOST_ROUNDS: usize = 32;

#[derive(Default)]
pub(super) struct Flows {
    all: Vec<(Source, Slot)>,
    pub(super) usage: Vec<Usage>,
    functions: usize,
    /// Of all the characters that the program can come by.
    pub(super) world: Traits,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Usage {
    pub(super) is_assigned: bool,
    pub(super) is_read: bool,
    origin: Origin,
}

/// What reaches a variable besides its flows.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Origin {
    #[default]
    Nothing,
    /// Values of the program, in ways that are not followed.
    Untracked,
    Outside,
}

enum Source {
    Whole(Expr),
    /// The value is a part of the slot, or the slot a part of the value.
    Part(Expr),
    Each(Iterable),
}

#[derive(Clone, Copy)]
enum Slot {
    Var(VarId),
    Result(FunctionId),
}

impl Flows {
    pub(super) fn of(program: &Program) -> Self {
        let usage = program.vars.iter().map(|var| {
            let origin = match var.role {
                Role::Free => Origin::Outside,
                Role::Argument => Origin::Untracked,
                _ => Origin::Nothing,
            };
            Usage { origin, ..Usage::default() }
        });
        let mut flows =
            Self { usage: usage.collect(), functions: program.functions.len(), ..Self::default() };
        let public = program.functions.iter().filter(|it| it.visibility == Visibility::Public);
        for param in public.flat_map(|function| &function.params) {
            flows.usage[param.0].origin = Origin::Outside;
        }
        if flows.usage.iter().any(|usage| usage.origin == Origin::Outside) {
            flows.world |= Traits::FREE;
        }
        let owners = std::iter::once(None).chain((0..).map(|index| Some(FunctionId(index))));
        for (owner, body) in owners.zip(program.bodies()) {
            walk(body, &mut |stmt| flows.statement(stmt, owner));
            body.iter().for_each(|stmt| stmt.walk_exprs(&mut |expr| flows.expr(expr, program)));
        }
        flows
    }

    fn statement(&mut self, stmt: &Stmt, function: Option<FunctionId>) {
        if let Some(var) = stmt.changes() {
            self.usage[var.0].is_assigned = true;
        }
        match (&stmt.kind, function) {
            (StmtKind::Let(var, value) | StmtKind::Assign(var, value), _) => {
                self.all.push((Source::Whole(value.clone()), Slot::Var(*var)));
            }
            (StmtKind::Update([place, value]), _) if let Some(var) = place.as_var() => {
                self.all.push((Source::Whole(value.clone()), Slot::Var(var)));
            }
            (StmtKind::Unpack(_, value) | StmtKind::Update([_, value]), _) => {
                let vars = stmt.binds().iter().copied().chain(stmt.changes());
                self.all.extend(vars.map(|var| (Source::Part(value.clone()), Slot::Var(var))));
            }
            (StmtKind::For(var, iterable, _), _) => {
                self.all.push((Source::Each(iterable.clone()), Slot::Var(*var)));
            }
            (StmtKind::Return(Some(value)), Some(function)) => {
                self.all.push((Source::Whole(value.clone()), Slot::Result(function)));
            }
            (StmtKind::Try(_, var, _), _) => self.lose_track(*var),
            _ => {}
        }
    }

    fn expr(&mut self, expr: &Expr, program: &Program) {
        match &expr.kind {
            ExprKind::Var(var) => self.usage[var.0].is_read = true,
            ExprKind::Call(function, args) => {
                let params = program[*function].params.iter().copied().map(Slot::Var);
                self.all.extend(args.iter().cloned().map(Source::Whole).zip(params));
            }
            ExprKind::Op(Op::Lend, _) if let Some(var) = expr.root() => {
                self.usage[var.0].is_assigned = true;
                self.lose_track(var);
            }
            ExprKind::Op(op @ (Op::FromCode | Op::Show(_) | Op::Pad(..)), _) => {
                self.world |= Fact::of_op(*op, &[Fact::NOTHING], &[]).traits;
            }
            ExprKind::Char(c) => self.world |= Traits::of_char(*c),
            ExprKind::Text(pieces, _) => {
                for piece in pieces {
                    if let Piece::Text(text) = piece {
                        self.world |= Traits::of_text(text);
                    }
                }
            }
            ExprKind::Foreign(..) | ExprKind::Invalid => self.world |= Traits::FREE,
            _ => {}
        }
    }

    fn lose_track(&mut self, var: VarId) {
        let origin = &mut self.usage[var.0].origin;
        *origin = Origin::Untracked.max(*origin);
    }

    /// Lets values flow, round after round, until nothing changes.
    pub(super) fn settle(&self) -> Values {
        let seed = |usage: &Usage| match usage.origin {
            Origin::Nothing => None,
            Origin::Untracked => Some(Fact::made_of(self.world)),
            Origin::Outside => Some(Fact::FREE),
        };
        let mut values = Values {
            vars: self.usage.iter().map(seed).collect(),
            results: vec![None; self.functions],
        };
        // The step at which each slot last changed. A flow runs again only if one that it reads has.
        let mut changes = [vec![0; self.usage.len()], vec![0; self.functions]];
        let (mut step, mut last_change) = (0, 0);
        for round in 0..MOST_ROUNDS {
            for (source, slot) in &self.all {
                step += 1;
                if round > 0 && source.last_change(&changes) + self.all.len() < step {
                    continue;
                }
                let known = Known { values: &|| &values, world: self.world, run: None };
                let Some(fact) = source.fact(&known) else { continue };
                let (before, change) = match *slot {
                    Slot::Var(var) => (&mut values.vars[var.0], &mut changes[0][var.0]),
                    Slot::Result(id) => (&mut values.results[id.0], &mut changes[1][id.0]),
                };
                let merged = match before {
                    Some(before) if *before == fact => continue,
                    Some(before) if round >= PATIENT_ROUNDS => {
                        before.join(&fact).widened_from(before)
                    }
                    Some(before) => before.join(&fact),
                    None => fact,
                };
                if before.as_ref() != Some(&merged) {
                    (*before, *change, last_change) = (Some(merged), step, step);
                }
            }
            if last_change + self.all.len() <= step {
                return values;
            }
        }
        values.vars.iter_mut().chain(&mut values.results).for_each(|it| *it = Some(Fact::ANYTHING));
        values
    }
}

impl Source {
    /// The latest of the `changes` to the variables and results that it reads.
    fn last_change(&self, [vars, results]: &[Vec<usize>; 2]) -> usize {
        let mut last = 0;
        let exprs = match self {
            Self::Whole(value) | Self::Part(value) => std::slice::from_ref(value),
            Self::Each(iterable) => iterable.exprs(),
        };
        for expr in exprs {
            expr.walk(&mut |part| match part.kind {
                ExprKind::Var(var) => last = vars[var.0].max(last),
                ExprKind::Call(function, _) => last = results[function.0].max(last),
                _ => {}
            });
        }
        last
    }

    fn fact(&self, known: &Known<'_>) -> Option<Fact> {
        let int = |expr| match known.fact(expr)?.constant()? {
            Constant::Int(value) => Some(*value),
            _ => None,
        };
        match self {
            Self::Whole(value) => known.fact(value),
            Self::Part(value) => Some(Fact { values: None, ..known.fact(value)? }),
            Self::Each(Iterable::Range([start, end]))
                if let Some(each) = int(start).zip(int(end)).and_then(Fact::of_range) =>
            {
                Some(each)
            }
            Self::Each(
                Iterable::Range([first, _]) | Iterable::Chars(first, _) | Iterable::Items(first),
            ) => Some(known.fact(first)?.element(first.ty)),
        }
    }
}
