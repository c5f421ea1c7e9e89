//! The syntax that hosts add. Its grammar is not known, so each use is read as a call of its
//! keyword, and flagged.
//!
//! | Written | Read as |
//! |---|---|
//! | `rule "x" \|\| accept()` | `rule("x", \|\| accept())` |
//! | `object home ip4 = "::1"` | `let home = object("ip4", "::1")` |
//! | `later { … }` | `later(\|\| { … })` |
//! | `a is b` | `is(a, b)` |

use std::rc::Rc;

use requote_ir::{Form, Type};
use requote_syntax::TextRange;

use super::{
    expr::{expr, primary},
    state::{Event, Parser, is_name},
    stmt,
};
use crate::{Definition, Node, NodeKind, Parsed, StatementKind, Token, TokenKind};

pub(super) fn call(parser: &Parser<'_>, keyword: &str, args: Vec<Node>, span: TextRange) -> Node {
    parser.state.note(Event::Call);
    let warning = format!("`{keyword}` is the host's own syntax, which is read as a call");
    Node::apply(Form::Function, keyword, args, span).doubted(warning)
}

fn at_keyword(parser: &Parser<'_>) -> bool {
    let is_reserved = ["print", "debug", "this", "var"].iter().any(|word| parser.at(word));
    is_name(parser.peek()) && !is_reserved && !parser.nth(1).starts_line()
}

fn is_value(token: &Token<'_>) -> bool {
    matches!(token.kind, TokenKind::Literal(_) | TokenKind::Number) || token.is("#{")
}

pub(super) fn at_operator(parser: &Parser<'_>) -> bool {
    let next = parser.nth(1);
    let is_operand = is_value(next)
        || next.kind == TokenKind::Word
        || (!next.touches() && ["(", "[", "-", "!"].iter().any(|opener| next.is(opener)));
    at_keyword(parser) && !parser.peek().starts_line() && is_operand
}

/// How far ahead the `=` of a declaration is.
fn declaration(parser: &Parser<'_>) -> Option<usize> {
    let is_part = |ahead: &usize| is_name(parser.nth(*ahead)) || parser.nth(*ahead).is(":");
    let starts = at_keyword(parser) && is_name(parser.nth(1));
    starts.then(|| (2..).find(|ahead| !is_part(ahead)))?.filter(|ahead| parser.nth(*ahead).is("="))
}

pub(super) fn starts_statement(parser: &Parser<'_>) -> bool {
    declaration(parser).is_some() || (at_keyword(parser) && parser.nth(1).is("{"))
}

pub(super) fn statement(parser: &mut Parser<'_>) -> Parsed<StatementKind> {
    if let Some(equals) = declaration(parser) {
        let name = parser.nth(1).text.to_owned();
        return Ok(StatementKind::Let(name, Type::Unknown, declared(parser, 2, equals)?));
    }
    let keyword = parser.bump();
    let (body, span) = (stmt::block(parser)?, parser.since(keyword.span));
    let closure = NodeKind::Closure(Rc::new(Definition::anonymous(Vec::new(), body, span)));
    Ok(StatementKind::Expression(call(parser, keyword.text, vec![Node::new(closure, span)], span)))
}

/// An item of a list, where a declaration binds nothing and so passes its name on.
pub(super) fn item(parser: &mut Parser<'_>) -> Parsed<Node> {
    match declaration(parser) {
        Some(equals) => declared(parser, 1, equals),
        None => expr(parser),
    }
}

/// A call on the words from `first` up to `equals`, and the value after that.
fn declared(parser: &mut Parser<'_>, first: usize, equals: usize) -> Parsed<Node> {
    let keyword = parser.peek().clone();
    let words = (first..equals).map(|ahead| parser.nth(ahead)).filter(|token| is_name(token));
    let mut args: Vec<_> = words.map(|word| Node::text(word.text, word.span)).collect();
    parser.position += equals + 1;
    args.push(expr(parser)?);
    Ok(call(parser, keyword.text, args, parser.since(keyword.span)))
}

pub(super) fn starts_expression(parser: &Parser<'_>) -> bool {
    // `a is "b" || c` starts alike, so after a name only a map or a closure's block will do.
    let has_body = || parser.nth(3).is("#{") || (parser.nth(3).is("||") && parser.nth(4).is("{"));
    let is_named = || is_name(parser.nth(1)) && is_value(parser.nth(2)) && has_body();
    at_keyword(parser) && (is_value(parser.nth(1)) || is_named())
}

pub(super) fn expression(parser: &mut Parser<'_>) -> Parsed<Node> {
    let keyword = parser.bump();
    let mut args = Vec::new();
    if is_name(parser.peek()) {
        let name = parser.bump();
        args.push(Node::new(NodeKind::Name(name.text.to_owned()), name.span));
    }
    while is_value(parser.peek()) || parser.at("||") || parser.at("|") {
        args.push(primary(parser)?);
    }
    Ok(call(parser, keyword.text, args, parser.since(keyword.span)))
}
