//! Says terms in surface syntax.
//!
//! The engine runs Sidef as Perl, so every statement has a value, and an expression has any number
//! of them. What a term becomes therefore depends on what is [wanted](state::Want) of it.

mod annotations;
mod assign;
mod branches;
mod calls;
mod classes;
mod commands;
mod declare;
mod dispatch;
mod expr;
mod functions;
mod given;
mod lazy;
mod loops;
mod nodes;
mod operators;
mod plural;
mod state;
mod stmt;
mod survey;

use requote_syntax::TextRange;

use self::{
    state::{Desugarer, Want},
    survey::{Survey, Uses},
};
use super::term::Term;
use crate::{Node, Statement};

/// Each pass is right by what the one before found, and may find more results that nothing uses.
const MAX_PASSES: usize = 5;

pub(super) fn program(source: &str, terms: &[Term]) -> Vec<Statement> {
    let survey = Survey::of(terms);
    let (mut known, mut body) = (None::<Uses>, Vec::new());
    for _ in 0..MAX_PASSES {
        let mut desugarer = Desugarer::new(source, &survey, known.as_ref(), true);
        body = desugarer.statements(terms, Want::Nothing);
        let found = Some(desugarer.uses);
        if found == known || !desugarer.has_looked_back.get() {
            break;
        }
        known = found;
    }
    body
}

pub(super) fn expression(source: &str, terms: &[Term], span: TextRange) -> Node {
    let survey = Survey::of(terms);
    let mut body = Desugarer::new(source, &survey, None, false).statements(terms, Want::One);
    // The comments around an expression are no part of it.
    if body.iter().filter(|statement| !statement.is_trivia()).count() == 1 {
        body.retain(|statement| !statement.is_trivia());
    }
    nodes::block(body, span)
}
