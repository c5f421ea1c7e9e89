//! The order of the passes, and of the runs between them.

use std::rc::Rc;

use requote_ir::{
    FunctionId, Program, Stmt, StmtKind, Visibility,
    eval::{self, Aliasing, End, Run, Settings},
    facts::Facts,
};
use requote_syntax::TextRange;

use super::{
    Checked, printing,
    state::{Checker, Frame, Known, Pass, Sharing, Stage},
    stmt::Tail,
};
use crate::{Node, Statement, lower::outside};

/// Types only ever widen, so this is reached by none but contrived programs.
const MOST_PASSES: usize = 64;
/// Each claim that fails costs one more round, up to this many or to so many bytes read in all.
const MOST_ROUNDS: usize = 64;
const MOST_BYTES_READ: usize = 2 << 20;
/// Inlining can check code exponentially often. Real programs use a tenth of this at most.
const FUEL: usize = 1_000_000;
const FUEL_PER_BYTE: usize = 16;

type Check<'a> = &'a dyn Fn(&mut Checker) -> Vec<Stmt>;

impl Checker {
    /// Checks one expression. The program's body is a single `Eval` of it.
    pub(crate) fn check_expression(self, node: &Node) -> Checked {
        self.check(node.span.len().into(), &|checker| {
            let value = checker.value(node);
            let value = Stmt { kind: StmtKind::Eval(value), span: node.span };
            [vec![value], std::mem::take(&mut checker.pass.loose_comments)].concat()
        })
    }

    pub(crate) fn check_program(self, body: &[Statement], length: usize) -> Checked {
        self.check(length, &|checker| checker.top_level(body))
    }

    fn check(mut self, length: usize, check: Check<'_>) -> Checked {
        let most_rounds = (MOST_BYTES_READ / length.max(1)).clamp(2, MOST_ROUNDS);
        self.fuel = FUEL + FUEL_PER_BYTE * length;
        // What the source does, if its containers turn out to be shared in a way that shows.
        let mut truth: Option<Run> = None;
        let (mut run, mut is_final, mut round) = (Run::default(), false, 0);
        let mut is_settled = self.infer(check);
        while is_settled && (self.pass.has_asked || self.is_program()) {
            round += 1;
            // Giving up what an unfinished run could not prove does not make it finish.
            if !is_final {
                run = self.run(Aliasing::None);
            }
            let mut is_stale =
                self.settle_claims(&if is_final { Run::default() } else { run.clone() });
            is_final = is_stale && matches!(run.end, End::OverBudget | End::Undecided);
            if is_stale && round == most_rounds {
                self.give_up_claims();
            }
            if !is_stale
                && truth.is_none()
                && let Some(differing) = self.true_run(&run)
            {
                (truth, self.sharing, is_stale, is_final) =
                    (Some(differing), Sharing::Places, true, false);
            }
            if !is_stale || round > most_rounds + MOST_ROUNDS {
                break;
            }
            (self.program, self.known) = (Program::default(), Known::default());
            is_settled = self.infer(check);
        }
        let doubts = self.doubts(&run, truth.as_ref());
        let run = Rc::new(run);
        if is_settled && self.pass.wants_facts {
            self.facts = Some(Rc::new(Facts::of(&self.program).with_run(Some(Rc::clone(&run)))));
            is_settled = self.settle(check);
        }
        if self.fuel == 0 {
            self.pass.diagnostics.clear();
            self.program.body.clear();
            self.refuse(TextRange::default(), "checking this takes more steps than the limit");
        } else if !is_settled {
            self.refuse(TextRange::default(), outside("a program whose types do not settle"));
        }
        self.pass.diagnostics.extend(doubts);
        self.finish(run)
    }

    fn infer(&mut self, check: Check<'_>) -> bool {
        use Stage::{Assuming, Defaulting, Guessing, Indexing, Inferring};
        let stages: &[_] = match self.is_program() {
            true => &[Inferring, Guessing, Indexing, Assuming, Defaulting],
            false => &[Guessing, Assuming, Defaulting],
        };
        for &stage in stages {
            self.stage = stage;
            if stage == Stage::Defaulting {
                self.apply_defaults();
            }
            if !self.settle(check) {
                return false;
            }
            if !self.pass.has_unknowns {
                break;
            }
        }
        self.stage = Stage::Defaulting;
        true
    }

    /// Repeats `check` until it learns nothing new, and tells whether it got there.
    fn settle(&mut self, check: Check<'_>) -> bool {
        for _ in 0..MOST_PASSES {
            (self.pass, self.frame) = (Pass::default(), Frame::default());
            self.program.functions.iter_mut().for_each(|function| function.body.clear());
            self.program.body = check(self);
            if !self.pass.has_learned || self.fuel == 0 {
                return self.fuel > 0;
            }
        }
        false
    }

    pub(super) fn run(&self, aliasing: Aliasing) -> Run {
        if self.program.is_library() && self.has_public_functions() {
            return Run::default();
        }
        let mut run = eval::run(&self.program, &Settings { aliasing, vital: self.vital_claims() });
        // Others may call those with anything.
        if run.is_complete() && self.has_public_functions() {
            run.end = End::Undecided;
        }
        run
    }

    fn has_public_functions(&self) -> bool {
        self.program.functions.iter().any(|function| function.visibility == Visibility::Public)
    }

    fn top_level(&mut self, body: &[Statement]) -> Vec<Stmt> {
        let first = self.hoist(body);
        let check = |statement| {
            let mut out = Vec::new();
            self.statement(statement, Tail::Dropped, &mut out);
            out
        };
        let checked: Vec<_> = body.iter().map(check).collect();
        self.visit_uncalled(first);

        let mut functions: Vec<_> = self.pass.visits.keys().copied().collect();
        functions.sort_by_key(|id| (self.program[*id].span.start(), *id));
        let is_helper = |id: &FunctionId| self.known.instances[id.0].is_helper;
        let (mut unplaced, own): (Vec<_>, Vec<_>) = functions.into_iter().partition(is_helper);
        let mut is_placed = vec![false; own.len()];
        let mut out = Vec::new();
        // Each goes where the statement that defines it starts.
        for (statement, checked) in body.iter().zip(checked) {
            let at = |offset| own.partition_point(|id| self.program[*id].span.start() < offset);
            let here = if statement.is_trivia() {
                0..0
            } else {
                at(statement.span.start())..at(statement.span.end())
            };
            let here = here.filter(|at| !std::mem::replace(&mut is_placed[*at], true));
            let mut places = self.places(here.map(|at| own[at]));
            if checked.is_empty() {
                places.pop();
            }
            out.extend(places.into_iter().chain(checked));
        }
        unplaced.extend(
            own.iter().zip(is_placed).filter(|(_, is_placed)| !is_placed).map(|(id, _)| *id),
        );
        let header = out.iter().take_while(|stmt| stmt.is_trivia()).enumerate();
        let header = header
            .filter(|(_, stmt)| stmt.kind == StmtKind::Blank)
            .last()
            .map_or(0, |(at, _)| at + 1);
        out.splice(header..header, self.places(unplaced.into_iter()));
        self.program.body = printing::merged(out.into_iter());
        self.publish(&own);
        std::mem::take(&mut self.program.body)
    }

    /// The definitions of `functions`, each with a blank line after it.
    fn places(&self, functions: impl Iterator<Item = FunctionId>) -> Vec<Stmt> {
        let place = |id| {
            [StmtKind::Function(id), StmtKind::Blank]
                .map(|kind| Stmt { kind, span: self.program[id].span })
        };
        functions.flat_map(place).collect()
    }

    /// Marks those of the program's `own` functions that are there for others.
    fn publish(&mut self, own: &[FunctionId]) {
        let is_root = |id: &FunctionId| self.known.instances[id.0].is_root;
        let is_library = self.program.is_library() && own.iter().any(is_root);
        let has_host = !self.pass.carried.is_empty();
        let outermost: rustc_hash::FxHashSet<_> = (self.pass.definitions.iter())
            .filter(|defined| defined.frame.function.is_none())
            .map(|defined| defined.definition.span)
            .collect();
        self.program.functions.iter_mut().for_each(|it| it.visibility = Visibility::Private);
        for id in own {
            if (is_library || (has_host && is_root(id)))
                && outermost.contains(&self.program[*id].span)
            {
                self.program.functions[id.0].visibility = Visibility::Public;
            }
        }
    }
}
