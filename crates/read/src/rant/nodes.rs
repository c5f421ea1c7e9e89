//! Short ways to build surface syntax.

use std::rc::Rc;

use requote_ir::{Form, Type};
use requote_syntax::TextRange;

use crate::{Definition, Lower, Node, NodeKind, Param, Statement, StatementKind};

pub(super) fn int(value: i64, span: TextRange) -> Node {
    Node::new(NodeKind::Int(value), span)
}

pub(super) fn count(value: usize, span: TextRange) -> Node {
    int(i64::try_from(value).unwrap_or(i64::MAX), span)
}

pub(super) fn nothing(span: TextRange) -> Node {
    Node::new(NodeKind::Unit, span)
}

pub(super) fn name(name: &str, span: TextRange) -> Node {
    Node::new(NodeKind::Name(name.to_owned()), span)
}

pub(super) fn list(items: Vec<Node>, span: TextRange) -> Node {
    Node::new(NodeKind::List(items), span)
}

pub(super) fn call(function: &str, args: Vec<Node>, span: TextRange) -> Node {
    Node::apply(Form::Function, function, args, span)
}

pub(super) fn invoke(function: Node, args: Vec<Node>, span: TextRange) -> Node {
    Node::new(NodeKind::Invoke(std::iter::once(function).chain(args).collect()), span)
}

pub(super) fn lowered(lower: Lower, args: Vec<Node>, span: TextRange) -> Node {
    Node::new(NodeKind::Lowered(lower, Param::Whole, args), span)
}

/// `value` as `lower` gives it back.
pub(super) fn through(lower: Lower, value: Node) -> Node {
    let span = value.span;
    lowered(lower, vec![value], span)
}

pub(super) fn closure(params: &[&str], body: Vec<Statement>, span: TextRange) -> Node {
    let params = params.iter().map(|name| ((*name).to_owned(), Type::Unknown).into()).collect();
    let definition = Definition::anonymous(params, body, span);
    Node::new(NodeKind::Closure(Rc::new(definition)), span)
}

/// `body`, and then `value`.
pub(super) fn after(mut body: Vec<Statement>, value: Node, span: TextRange) -> Node {
    if body.is_empty() {
        return value;
    }
    body.push(value.into());
    Node::new(NodeKind::Block(body), span)
}

pub(super) fn statement(kind: StatementKind, span: TextRange) -> Statement {
    Statement { kind, span }
}

pub(super) fn binding(name: &str, value: Node) -> Statement {
    let span = value.span;
    statement(StatementKind::Let(name.to_owned(), Type::Unknown, value), span)
}

pub(super) fn discarded(value: Node) -> Statement {
    let span = value.span;
    statement(StatementKind::Discard(value), span)
}
