//! Ranges without an end and `.lazy` chains, which become loops that stop in time.

use requote_syntax::TextRange;

use super::{
    nodes::{self, branches, statement},
    state::Desugarer,
};
use crate::{
    Loop, Node, NodeKind, Statement, StatementKind,
    sidef::{
        builtins::hidden,
        is_among,
        term::{Kind, Term},
    },
};

/// Stands for `Inf` at the end of a range. No loop lives to see it.
const FAR: i64 = i64::MAX - 1;

pub(super) fn is_lazy(source: &Term) -> bool {
    stages(source).is_some() || bounded(source).is_some()
}

/// The source of a `.lazy` chain, and each `map` or `grep` with its block.
fn stages(chain: &Term) -> Option<(&Term, Vec<(&str, &Term)>)> {
    match chain.as_send()? {
        ("lazy", [source]) => Some((source, Vec::new())),
        (name @ ("map" | "grep" | "select"), [before, block]) => {
            let (source, mut stages) = stages(before)?;
            stages.push((name, block));
            Some((source, stages))
        }
        _ => None,
    }
}

/// `range` with a far end, if it has none.
fn bounded(range: &Term) -> Option<Term> {
    let (span, is_endless) = (range.span, |end: &Term| end.as_name() == Some("Inf"));
    let through = |first: Term| Term::send("..", vec![first, nodes::int(FAR, span).into()], span);
    match (&range.bare().kind, range.as_send()) {
        (Kind::Prefix(prefix, end), _) if prefix == "^" && is_endless(end) => {
            Some(through(nodes::int(0, span).into()))
        }
        (_, Some((name, [first, end]))) if is_among(name, ".. ..^ to upto") && is_endless(end) => {
            Some(through(first.clone()))
        }
        (_, Some(("by", [range, step]))) => {
            Some(Term::send("by", vec![bounded(range)?, step.clone()], span))
        }
        _ => None,
    }
}

impl Desugarer<'_> {
    /// A loop over `source`. `head_and_body` gives the name of each item and what runs for it.
    pub(super) fn for_each(
        &mut self,
        source: &Term,
        span: TextRange,
        head_and_body: impl FnOnce(&mut Self) -> (String, Vec<Statement>),
    ) -> Statement {
        let (source, stages) = stages(source).unwrap_or((source, Vec::new()));
        let items = match bounded(source) {
            Some(range) => self.value(&range),
            None if self.count(source).is_plural() => {
                Node::outside(source.span, "a loop over several sources")
            }
            None => nodes::through(hidden::iterated, self.value(source)),
        };
        if stages.is_empty() {
            let (name, body) = head_and_body(self);
            return statement(StatementKind::For(name, Box::new(Loop::Each(items)), body), span);
        }
        let (first, mut body) = (self.fresh("item"), Vec::new());
        let mut item = nodes::name(&first, span);
        for (stage, block) in stages {
            let result = nodes::invoke(vec![self.callback(block), item.clone()], block.span);
            if stage == "map" {
                item = self.keep("mapped", result, &mut body);
            } else {
                let skip = vec![statement(StatementKind::Continue, block.span)];
                body.push(branches(nodes::not(result, block.span), skip, None, block.span));
            }
        }
        let (name, rest) = head_and_body(self);
        body.push(nodes::bind(&name, item, span));
        body.extend(rest);
        statement(StatementKind::For(first, Box::new(Loop::Each(items)), body), span)
    }

    /// A method that takes only so much of a lazy source.
    pub(super) fn consumer(&mut self, name: &str, terms: &[Term], span: TextRange) -> Option<Node> {
        let (source, args) = terms.split_first().filter(|(source, _)| is_lazy(source))?;
        let (item, mut out) = (self.fresh("item"), Vec::new());
        let each = nodes::name(&item, span);
        let stop = || statement(StatementKind::Break, span);
        let (found, body) = match (name, args) {
            ("first" | "first_by", [] | [_])
                if name == "first_by" || args.iter().all(|arg| arg.as_block().is_some()) =>
            {
                let is_endless =
                    bounded(stages(source).map_or(source, |(source, _)| source)).is_some();
                let missing =
                    Node::new(if is_endless { NodeKind::Unset } else { NodeKind::Unit }, span);
                let found = self.keep("found", missing, &mut out);
                let body = vec![nodes::set(found.clone(), each.clone()), stop()];
                let test =
                    args.first().map(|test| nodes::invoke(vec![self.callback(test), each], span));
                (found, test.map_or(body.clone(), |test| vec![branches(test, body, None, span)]))
            }
            ("first", [count]) => {
                let count = self.value(count);
                let count = if count.as_int().is_some_and(|count| count > 0) {
                    count
                } else {
                    self.keep("count", nodes::through(hidden::positive, count), &mut out)
                };
                let found = self.keep("found", nodes::list(Vec::new(), span), &mut out);
                let is_full =
                    Node::infix(nodes::method("len", vec![found.clone()], span), ">=", count);
                (
                    found.clone(),
                    vec![
                        nodes::push(found, each, span),
                        branches(is_full, vec![stop()], None, span),
                    ],
                )
            }
            ("to_a", []) => {
                let found = self.keep("found", nodes::list(Vec::new(), span), &mut out);
                (found.clone(), vec![nodes::push(found, each, span)])
            }
            _ => return None,
        };
        out.push(self.for_each(source, span, |_| (item, body)));
        out.push(found.into());
        Some(nodes::block(out, span))
    }
}
