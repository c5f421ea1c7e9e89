//! What rows expect of the program's run, and what becomes of them once it is known.

use std::panic::Location;

use requote_ir::{
    AssumptionId, Comparison, Expr, ExprKind, Op, Type, build,
    eval::{End, Finding, Run},
    facts::{Constant, Facts},
};
use requote_syntax::TextRange;
use rustc_hash::{FxHashMap, FxHashSet};

use super::state::{Checker, ClaimState, hash};
use crate::Reading;

/// A condition that should hold whenever a construct runs.
pub(crate) struct Claim {
    span: TextRange,
    location: &'static Location<'static>,
    /// Tells apart the claims of one line about one construct.
    salt: u64,
    condition: Expr,
}

/// What to do where the run cannot tell whether a claim holds.
pub(crate) enum Unproven<'a> {
    General,
    Flagged(&'a str),
}

/// Conditions that the run is to test before a value.
#[derive(Default)]
pub(super) struct Probes(Vec<(AssumptionId, Expr)>);

impl Claim {
    pub(crate) fn new(
        span: TextRange,
        location: &'static Location<'static>,
        condition: Expr,
    ) -> Self {
        Self { span, location, salt: 0, condition }
    }

    #[track_caller]
    pub(super) fn about(subject: impl std::hash::Hash, span: TextRange, condition: Expr) -> Self {
        Self { span, location: Location::caller(), salt: hash(subject), condition }
    }
}

impl Probes {
    pub(super) fn before(self, value: Expr) -> Expr {
        let probe = |value, (id, condition)| build::op(Op::Assume(id), [value, condition]);
        self.0.into_iter().fold(value, probe)
    }
}

/// Whether the code alone shows that `condition` holds.
fn is_evident(facts: &Facts, condition: &Expr) -> bool {
    match condition.as_op() {
        Some((Op::And, both)) => both.iter().all(|side| is_evident(facts, side)),
        Some((Op::Or, both)) => both.iter().any(|side| is_evident(facts, side)),
        Some((Op::Compare(comparison), [value, bound]))
            if value.ty == Type::Int
                && let Some(bound) = bound.as_int()
                && let Some(least) = match comparison {
                    Comparison::GreaterOrEqual => Some(bound),
                    Comparison::Greater | Comparison::NotEqual => bound.checked_add(1),
                    _ => None,
                }
                && facts.is_at_least(value, least) =>
        {
            true
        }
        _ => facts.constant(condition) == Some(Constant::Bool(true)),
    }
}

impl Checker {
    fn claim_id(&mut self, claim: &Claim) -> AssumptionId {
        (self.pass.has_asked, self.pass.wants_facts) = (true, true);
        let states = &mut self.claims.states;
        *self.claims.ids.entry((claim.span, claim.location, claim.salt)).or_insert_with(|| {
            states.push(ClaimState::default());
            AssumptionId(states.len() - 1)
        })
    }

    /// Whether the run has shown that `claim` holds. Before the run, it is added to `probes`.
    pub(super) fn is_proven(&mut self, claim: Claim, probes: &mut Probes) -> bool {
        if claim.condition.kind == ExprKind::Bool(true) {
            return true;
        }
        let id = self.claim_id(&claim);
        let Some(facts) = &self.facts else {
            probes.0.push((id, claim.condition));
            return false;
        };
        self.claims.states[id.0].is_proven || is_evident(facts, &claim.condition)
    }

    /// Flags a claim that is not proven, once the run is known.
    pub(super) fn expect(&mut self, claim: Claim, probes: &mut Probes, warning: &str) {
        let (id, span) = (self.claim_id(&claim), claim.span);
        let is_moot = self.claims.is_cut_short && !self.claims.states[id.0].has_failed;
        if !self.is_proven(claim, probes) && self.facts.is_some() && !is_moot {
            self.warn(span, warning);
        }
    }

    pub(crate) fn assume(&mut self, claim: Claim, value: Expr, warning: &str) -> Expr {
        let mut probes = Probes::default();
        self.expect(claim, &mut probes, warning);
        probes.before(value)
    }

    pub(crate) fn choose(
        &mut self,
        claim: Claim,
        simple: Expr,
        general: impl FnOnce(&mut Reading<'_>) -> Expr,
        unproven: Unproven<'_>,
    ) -> Expr {
        let (id, span) = (self.claim_id(&claim), claim.span);
        let state = &mut self.claims.states[id.0];
        (state.is_vital, state.needs_proof) = (true, matches!(unproven, Unproven::General));
        if state.is_given_up || claim.condition.kind == ExprKind::Bool(false) {
            return self.ask(span, general);
        }
        let mut probes = Probes::default();
        let is_settled = self.facts.is_some() && !self.claims.is_cut_short;
        match unproven {
            Unproven::Flagged(warning) => self.expect(claim, &mut probes, warning),
            Unproven::General if !self.is_proven(claim, &mut probes) && is_settled => {
                return self.ask(span, general);
            }
            Unproven::General => {}
        }
        probes.before(simple)
    }

    /// `result`, after each of `operands` that it leaves out and that the run must test. A row may
    /// have answered from a type that rests on such a claim, as in `map[key] == ()`.
    pub(super) fn with_claims_of(&mut self, operands: &[Expr], result: Expr) -> Expr {
        let mut tests = Vec::new();
        let is_left_out = |it: &&Expr| {
            let is_inside = || {
                let mut is_found = false;
                result.walk(&mut |part| is_found |= part == *it);
                is_found
            };
            it.as_closure().is_none()
                && (it.size > result.size || (it.ty == Type::Unit && !is_inside()))
        };
        for operand in operands.iter().filter(is_left_out) {
            let mut has_claim = false;
            operand.walk(&mut |part| {
                has_claim |= matches!(
                    part.kind,
                    ExprKind::Op(Op::Assume(_), _) | ExprKind::Call(..) | ExprKind::Invoke(_)
                );
            });
            if has_claim {
                self.discard(operand.clone(), &mut tests);
            }
        }
        build::block(tests, result)
    }

    pub(super) fn vital_claims(&self) -> FxHashSet<AssumptionId> {
        let states = self.claims.states.iter().enumerate();
        states.filter(|(_, state)| state.is_vital).map(|(id, _)| AssumptionId(id)).collect()
    }

    /// Settles each claim by `run`, and tells whether any that code was built on is given up.
    pub(super) fn settle_claims(&mut self, run: &Run) -> bool {
        if self.claims.states.is_empty() {
            return false;
        }
        // A claim in code that a row left out was not tested, and so is not proven.
        let mut conditions = FxHashMap::<_, Vec<Expr>>::default();
        for stmt in self.program.bodies().flatten() {
            stmt.walk_exprs(&mut |expr| {
                if let Some((Op::Assume(id), [_, condition])) = expr.as_op() {
                    conditions.entry(id).or_default().push(condition.clone());
                }
            });
        }
        let is_broken = run.end == End::Broken;
        self.claims.is_cut_short = matches!(run.end, End::Fault(..));
        let facts = std::cell::LazyCell::new(|| Facts::of(&self.program));
        let mut has_given_up = false;
        for (id, state) in self.claims.states.iter_mut().enumerate() {
            let id = AssumptionId(id);
            let (finding, conditions) = (run.findings.get(&id).copied(), conditions.get(&id));
            state.has_failed = finding == Some(Finding::Failed);
            state.is_proven =
                run.is_complete() && conditions.is_some() && finding <= Some(Finding::Held);
            if state.is_given_up || !state.is_vital || state.is_proven {
                continue;
            }
            let lacks_proof = || {
                state.needs_proof
                    && !(is_broken || self.claims.is_cut_short)
                    && conditions.is_some_and(|all| !all.iter().all(|it| is_evident(&facts, it)))
            };
            state.is_given_up = state.has_failed || lacks_proof();
            has_given_up |= state.is_given_up;
        }
        has_given_up
    }

    pub(super) fn give_up_claims(&mut self) {
        self.claims.states.iter_mut().for_each(|state| state.is_given_up = state.is_vital);
    }
}
