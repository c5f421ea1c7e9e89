//! `given` and its cases.

use requote_syntax::TextRange;

use super::{
    nodes::{self, branches},
    state::{Count, Desugarer, Position, Role, Want},
};
use crate::{
    Arm, Junction, Node, Statement,
    sidef::{
        TOPIC,
        builtins::hidden,
        term::{Block, Clause, Keyword, Kind, Term},
    },
};

/// The name under which the scope keeps the value of the innermost `given`.
const SUBJECT: &str = "given::subject";

impl Desugarer<'_> {
    pub(super) fn given(&mut self, subject: Node, block: &Block, want: Want) -> Vec<Statement> {
        let (span, mut out) = (block.span, Vec::new());
        let (name, binding) = self.topic(block, subject, None);
        self.bind(self.scopes.len() - 1, SUBJECT, name.as_name().unwrap_or(TOPIC), Role::Variable);
        out.push(binding);
        let is_arm = |term: &Term| as_arm(term).is_some();
        let first = block.body.iter().position(is_arm).unwrap_or(block.body.len());
        let (before, arms) = block.body.split_at(first);
        out.extend(self.statements(before, Want::Nothing));
        let continues = |term: &Term| term.any(&mut |part| part.as_name() == Some("continue"));
        if arms.iter().any(|term| continues(term) || !is_arm(term) && !term.is_trivia()) {
            out.extend(self.falling_through(arms, span));
            self.give(|_| nodes::leftover(span), want, &mut out);
            return out;
        }
        let (mut cases, mut comments) = (Vec::new(), Vec::new());
        for term in arms {
            match as_arm(term) {
                Some((keyword, clause)) => {
                    let test = self.at(Position::Guarded, |this| this.arm_test(keyword, clause));
                    comments.extend(self.body(&clause.block.body, want));
                    cases.push(Arm { test, body: std::mem::take(&mut comments) });
                }
                None => self.emit(term, Want::Nothing, &mut comments),
            }
        }
        if cases.iter().all(|case| case.test.is_some()) {
            let mut body = Vec::new();
            match want {
                Want::List => body.push(nodes::list(Vec::new(), span).into()),
                _ => self.give(|_| nodes::nil(span), want, &mut body),
            }
            cases.extend((!body.is_empty()).then_some(Arm { test: None, body }));
        }
        out.extend(comments);
        out.push(Node::switch(name, cases, span).into());
        out
    }

    fn arm_test(&mut self, keyword: Keyword, clause: &Clause) -> Option<Node> {
        let head = clause.head.as_ref()?;
        Some(match keyword {
            _ if clause.block.params.is_some() => {
                Node::outside(head.span, "a case with a variable")
            }
            Keyword::When => {
                let operands = vec![self.value(&Term::name(SUBJECT, head.span)), self.value(head)];
                nodes::lowered(hidden::when, operands, head.span)
            }
            _ => self.condition(head),
        })
    }

    /// The cases of a `given` that has a `continue`, or statements between them.
    fn falling_through(&mut self, terms: &[Term], span: TextRange) -> Vec<Statement> {
        let mut out = Vec::new();
        let is_open = self.keep("is_open", nodes::boolean(true, span), &mut out);
        let flag = is_open.as_name().unwrap_or_default();
        self.bind(self.scopes.len() - 1, "continue", flag, Role::Function(Count::Exactly(1)));
        for term in terms {
            let Some((keyword, clause)) = as_arm(term) else {
                self.emit(term, Want::Nothing, &mut out);
                continue;
            };
            let test = match self.at(Position::Guarded, |this| this.arm_test(keyword, clause)) {
                Some(test) => Node::lazy(is_open.clone(), Junction::And, nodes::truth(test)),
                None => is_open.clone(),
            };
            let mut body = vec![nodes::set(is_open.clone(), nodes::boolean(false, term.span))];
            body.extend(self.body(&clause.block.body, Want::Nothing));
            out.push(branches(test, body, None, term.span));
        }
        out
    }
}

fn as_arm(term: &Term) -> Option<(Keyword, &Clause)> {
    match &term.kind {
        Kind::Control(keyword @ (Keyword::When | Keyword::Case | Keyword::Default), clauses) => {
            Some((*keyword, clauses.first()?))
        }
        _ => None,
    }
}
