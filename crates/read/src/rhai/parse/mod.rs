//! Rhai's grammar.

mod call;
mod chain;
mod closure;
mod custom;
mod expr;
mod literal;
mod state;
mod stmt;
mod switch;

use std::rc::Rc;

use requote_syntax::{TextRange, Tree};

use self::state::{Declared, LEXICON, Parser, Script, This};
use crate::{
    Cursor, Node, NodeKind, ParameterKind, Site, Statement, StatementKind, Terminator,
    outermost_literals,
};

/// What a call means depends on definitions that may come later. A file is read with a guess at
/// those, and again if the guess was wrong.
pub(super) fn program(tree: &Tree<'_>) -> Vec<Statement> {
    let read = |cursor: Cursor<'_>, known: Declared| {
        let script = Rc::new(Script::knowing(known));
        let statements = cursor.with_state(script.clone()).file(Terminator::Brace, stmt::statement);
        match script.first_exit.get() {
            Some(exit) => (without_exits(statements, exit), script),
            None => (statements, script),
        }
    };
    let cursor = || Cursor::new(tree, tree.root(), &LEXICON);
    let mut first = cursor();
    let guess = Declared::guessed(&mut first);
    let (mut statements, survey) = read(first, guess);
    let declared = survey.found.take();
    if declared != survey.known {
        drop((statements, survey));
        (statements, _) = read(cursor(), declared);
    }
    with_typed_methods_first(statements)
}

pub(super) fn expression(tree: &Tree<'_>) -> Node {
    let parser: Parser<'_> = Cursor::new(tree, tree.root(), &LEXICON).with_state(Rc::default());
    parser.whole(expr::expr)
}

pub(super) fn literals(tree: &Tree<'_>, found: &mut dyn FnMut(Site)) {
    outermost_literals(tree, found, |site| {
        literal::quoted(&Cursor::empty(tree, &LEXICON).with_state(Rc::default()), site.node())
    });
}

/// The core has no `return` at the top level, so all from the `first` on becomes a closure.
fn without_exits(mut statements: Vec<Statement>, first: TextRange) -> Vec<Statement> {
    let at =
        statements.iter().position(|it| it.span.contains_range(first)).unwrap_or(statements.len());
    let (functions, mut rest): (Vec<_>, Vec<_>) = statements
        .split_off(at)
        .into_iter()
        .partition(|it| matches!(it.kind, StatementKind::Function(_)));
    let span = rest.iter().map(|statement| statement.span).fold(first, TextRange::cover);
    match &rest[..] {
        [Statement { kind: StatementKind::Return(value), .. }, after @ ..]
            if after.iter().all(Statement::is_trivia) =>
        {
            rest[0].kind = value.clone().map_or(StatementKind::Blank, StatementKind::Discard);
        }
        _ => {
            let run = NodeKind::Invoke(vec![closure::defined(&[], This::Unused, rest, span)]);
            rest = vec![Statement { kind: StatementKind::Discard(Node::new(run, span)), span }];
        }
    }
    statements.into_iter().chain(rest).chain(functions).collect()
}

/// The engine prefers `fn int.f()` to `fn f()` wherever they stand, and the checker takes the first.
fn with_typed_methods_first(mut statements: Vec<Statement>) -> Vec<Statement> {
    let method = |statement: &Statement| {
        let StatementKind::Function(function) = &statement.kind else { return None };
        let receiver = function.params.first()?;
        let is_typed = receiver.ty != requote_ir::Type::Unknown;
        matches!(receiver.kind, ParameterKind::Receiver).then(|| (function.name.clone(), is_typed))
    };
    for at in 0..statements.len() {
        if let Some((name, false)) = method(&statements[at]) {
            let typed = Some((name, true));
            if let Some(later) = statements[at..].iter().rposition(|other| method(other) == typed) {
                statements.swap(at, at + later);
            }
        }
    }
    statements
}
