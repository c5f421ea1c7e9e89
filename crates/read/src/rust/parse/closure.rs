//! Closures, and functions as values.

use std::rc::Rc;

use requote_ir::Type;
use requote_syntax::TextRange;

use super::{
    expr::expecting,
    pattern,
    state::{BindingKind, Parser, Source, Value, as_body},
    stmt, written,
};
use crate::{
    Definition, Node, NodeKind, Parameter, ParameterKind, Parsed, Statement, StatementKind,
    TEMPORARY, TokenKind,
    rust::types::{FUNCTION, Ty},
};

pub(super) fn closure(parser: &mut Parser<'_>) -> Parsed<Value> {
    let source = parser.state.clone();
    let start = parser.peek().span;
    let (name, before) = (bound_name(parser), source.tally());
    let is_moving = parser.eat("move");
    let mut written = Vec::new();
    if !parser.eat("||") {
        parser.expect("|")?;
        written = parser.list("|", |parser| {
            let pattern = pattern::single(parser)?;
            let ty =
                if parser.eat(":") { written::lendable(parser)? } else { (source.fresh(), false) };
            Ok((pattern, ty))
        })?;
    }
    let result = if parser.eat("->") { written::ty(parser)? } else { source.fresh() };
    let parts = written.iter().map(|(_, (ty, _))| ty.clone()).chain([result.clone()]);
    let ty = Ty::new(FUNCTION, parts.collect::<Vec<_>>());
    source.unify(&source.expected_at(start), &ty);

    let (outer, used) = (source.scope.borrow().bindings.len(), source.scope.borrow().used.len());
    let closure = as_body(parser, &result, |parser| {
        let mut body = Vec::new();
        let params = written.iter().enumerate().map(|(at, (pattern, (ty, is_lent)))| Parameter {
            name: pattern.parameter(&source, at, ty, *is_lent, &mut body),
            ty: Type::Unknown,
            kind: if *is_lent { ParameterKind::InOut } else { ParameterKind::Plain },
        });
        let params = params.collect();
        body.extend(stmt::body(expecting(parser, &result)?.into_node()));
        Parsed::Ok(defined(params, body, parser.since(start)))
    })?;
    let copies = if is_moving { copies(&source, outer, used, start) } else { Vec::new() };
    let has_state = !copies.is_empty() && source.tally().changes != before.changes;
    let closure = match name.filter(|name| has_state && is_passed_on(parser, name)) {
        Some(_) => closure
            .doubted("each copy of this closure has its own state in Rust, and now they share it"),
        None => closure,
    };
    Ok(Value::new(closure.after(copies), ty))
}

/// The `name` of `name = …`, just before the cursor.
fn bound_name<'t>(parser: &Parser<'t>) -> Option<&'t str> {
    parser.previous().is("=").then(|| parser.nth_back(1).text)
}

/// Whether later code uses `name` other than to call or lend it.
fn is_passed_on(parser: &Parser<'_>, name: &str) -> bool {
    let ahead = (1..).take_while(|at| parser.nth(*at).kind != TokenKind::End);
    let mut uses = ahead.filter(|at| parser.nth(*at).is(name));
    uses.any(|at| !parser.nth(at + 1).is("(") && !parser.nth(at - 1).is("mut"))
}

/// A `move` closure has its own copy of each of the `outer` variables that is used from `used` on.
fn copies(source: &Source, outer: usize, used: usize, span: TextRange) -> Vec<Statement> {
    let scope = source.scope.borrow();
    let mut captured: Vec<_> =
        scope.used[used..].iter().copied().filter(|at| *at < outer).collect();
    captured.sort_unstable();
    captured.dedup();
    let bindings = captured.into_iter().map(|at| &scope.bindings[at]);
    let copy = |name: &String| {
        let value = Node::new(NodeKind::Name(name.clone()), span);
        Statement { kind: StatementKind::Let(name.clone(), Type::Unknown, value), span }
    };
    bindings.filter(|it| matches!(it.kind, BindingKind::Mutable)).map(|it| copy(&it.name)).collect()
}

pub(super) fn defined(params: Vec<Parameter>, body: Vec<Statement>, span: TextRange) -> Node {
    let definition = Definition::anonymous(params, body, span);
    Node::new(NodeKind::Closure(Rc::new(definition)), span)
}

/// A closure that only hands its `arity` parameters to `call`.
pub(super) fn forwarding<'t>(
    parser: &mut Parser<'t>,
    arity: usize,
    span: TextRange,
    call: impl FnOnce(&mut Parser<'t>, Vec<Value>) -> Parsed<Value>,
) -> Parsed<Value> {
    let source = parser.state.clone();
    let ty = source.expected_at(span);
    let parts = source.parts_of(&ty, FUNCTION, arity + 1);
    let stem = |at| if arity == 1 { "item".to_owned() } else { format!("item{}", at + 1) };
    let args = (0..arity).map(|at| Value::new(Node::temporary(&stem(at), span), parts[at].clone()));
    let result = call(parser, args.collect())?;
    source.unify(&result.ty, &parts[arity]);
    let params = (0..arity).map(|at| (format!("{TEMPORARY}{}", stem(at)), Type::Unknown).into());
    Ok(Value::new(defined(params.collect(), vec![result.into_node().into()], span), ty))
}
