//! The classes of parameters and results, which the engine checks at each call.

use super::{
    nodes::{self, discard},
    state::{Desugarer, Role, Want},
};
use crate::{
    Node, NodeKind, Statement, StatementKind,
    sidef::{
        builtins::hidden,
        term::{Function, Variable},
    },
};

impl Desugarer<'_> {
    /// Flags each of `params` whose value may not be of its class.
    pub(super) fn expect_classes(&self, params: &[Variable]) -> Vec<Statement> {
        let mut out = Vec::new();
        for Variable { name, types, span, .. } in params {
            let Some(own) = self.find(name) else { continue };
            for class in types.iter().filter(|class| self.role(class) != Some(Role::Subset)) {
                let value = nodes::name(&own.name, *span);
                out.push(discard(expecting(value, std::slice::from_ref(class))));
            }
        }
        out
    }

    /// The statements of `function`, whose frame is the innermost.
    pub(super) fn function_body(&mut self, function: &Function, want: Want) -> Vec<Statement> {
        if let Some(frame) = self.frames.last_mut() {
            frame.returns.clone_from(&function.returns);
        }
        let mut body = self.statements(&function.body, want);
        if !function.returns.is_empty() {
            expect_of_last(&mut body, &function.returns);
        }
        body
    }
}

/// `value`, flagged unless it is one value for each of `classes`. Without any, just `value`.
pub(super) fn expecting(value: Node, classes: &[String]) -> Node {
    if classes.is_empty() {
        return value;
    }
    let span = value.span;
    let classes = classes.iter().map(|class| nodes::text(class, span));
    nodes::lowered(hidden::of_classes, std::iter::once(value).chain(classes).collect(), span)
}

fn expect_of_last(body: &mut [Statement], classes: &[String]) {
    match body.iter_mut().rfind(|statement| !statement.is_trivia()).map(|last| &mut last.kind) {
        Some(StatementKind::Expression(node)) => match &mut node.kind {
            NodeKind::If(_, then, Some(otherwise)) => {
                expect_of_last(then, classes);
                expect_of_last(otherwise, classes);
            }
            NodeKind::Block(body) => expect_of_last(body, classes),
            _ => *node = expecting(node.clone(), classes),
        },
        Some(StatementKind::Try(body, _, handler)) => {
            expect_of_last(body, classes);
            expect_of_last(handler, classes);
        }
        _ => {}
    }
}
