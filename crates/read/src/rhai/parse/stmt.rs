//! Statements.

use std::rc::Rc;

use requote_ir::{Form, Import, Type};
use requote_syntax::TextRange;

use super::{
    closure, custom,
    expr::{self, expr},
    literal,
    state::{Enclosing, Event, Function, Parser, THIS, This, is_name, within},
};
use crate::{
    Arity, Definition, Failure, Loop, Node, NodeKind, Parameter, ParameterKind, Parsed, Statement,
    StatementKind, TEMPORARY, Terminator, TokenKind,
};

const ASSIGNMENTS: &[&str] =
    &["=", "+=", "-=", "*=", "/=", "%=", "**=", "<<=", ">>=", "&=", "|=", "^="];

const THROWN: &str = "error";

const EXPORTED: &str = "what this exports is offered in the target's nearest form";

pub(super) fn block(parser: &mut Parser<'_>) -> Parsed<Vec<Statement>> {
    parser.block(Terminator::Brace, statement)
}

/// One statement of a block. A `;` after the last one does not take its value away.
pub(super) fn statement(parser: &mut Parser<'_>) -> Parsed<StatementKind> {
    let openers = ["if", "switch", "{", "fn", "private", "for", "while", "loop", "try"];
    let ends_itself = openers.iter().any(|opener| parser.at(opener));
    // The engine drops an empty block, so the statement before it still gives the value.
    if parser.at("{") && parser.nth(1).is("}") {
        parser.position += 2;
        return Ok(StatementKind::Blank);
    }
    let is_custom = custom::starts_statement(parser);
    let kind = bare(parser)?;
    let is_apart = parser.peek().starts_line() || parser.previous().is("}");
    let is_over = ends_itself || (is_custom && is_apart) || parser.at_statement_end();
    if is_over { Ok(kind) } else { Err(parser.unexpected()) }
}

/// A statement without what ends it, as the body of a closure or case is.
pub(super) fn bare(parser: &mut Parser<'_>) -> Parsed<StatementKind> {
    if custom::starts_statement(parser) {
        return custom::statement(parser);
    }
    let first = parser.peek();
    let is_code = matches!(first.kind, TokenKind::Word | TokenKind::Symbol);
    match if is_code { first.text } else { "" } {
        "if" | "switch" | "{" => expr::primary(parser).map(StatementKind::Expression),
        "fn" | "private" => function(parser),
        "for" | "while" | "loop" | "do" => repetition(parser),
        "let" | "const" => binding(parser, |value| value),
        "break" | "continue" | "return" | "throw" => jump(parser),
        "try" => try_catch(parser),
        "import" => import(parser),
        "export" => export(parser),
        _ => assignment(parser),
    }
}

pub(super) fn name(parser: &mut Parser<'_>) -> Parsed<String> {
    if is_name(parser.peek()) {
        Ok(parser.bump().text.to_owned())
    } else {
        Err(parser.unexpected())
    }
}

fn binding(parser: &mut Parser<'_>, mark: fn(Node) -> Node) -> Parsed<StatementKind> {
    let is_constant = parser.bump().is("const");
    let (span, name) = (parser.peek().span, name(parser)?);
    let mut value = if parser.eat("=") { expr(parser)? } else { Node::new(NodeKind::Unit, span) };
    if let Some(params) = closure::params(&parser.state, &value) {
        parser.state.closures.borrow_mut().insert(name.clone(), params);
    }
    if !is_constant {
        return Ok(StatementKind::Let(name, Type::Unknown, mark(value)));
    }
    let is_new = parser.state.constants.borrow_mut().insert(name.clone());
    if !is_new && parser.state.known.globals.contains(&name) {
        value = value.doubted(format!("`global::{name}` means this constant only from here on"));
    }
    Ok(StatementKind::Const(name, Type::Unknown, mark(value)))
}

fn assignment(parser: &mut Parser<'_>) -> Parsed<StatementKind> {
    let before_target = parser.state.mark();
    let target = expr(parser)?;
    if !ASSIGNMENTS.iter().any(|operator| parser.at(operator)) {
        return Ok(match &target.kind {
            NodeKind::Block(body)
                if let [Statement { kind: kind @ StatementKind::Print(..), .. }] = &body[..] =>
            {
                kind.clone()
            }
            _ => StatementKind::Expression(target),
        });
    }
    let operator = Some(parser.bump().text).filter(|operator| *operator != "=");
    let (in_target, before_value) = (parser.state.since(before_target), parser.state.mark());
    let mut value = expr(parser)?;
    if let NodeKind::Apply(Form::Field, key, _) = &target.kind {
        closure::note_key(&parser.state, key, &value);
    }
    // The engine evaluates the value before it looks at the target.
    let mut bindings = Vec::new();
    let is_plain = operator.is_none() && target.as_name().is_some();
    if !is_plain && in_target.clashes_with(&parser.state.since(before_value)) {
        value = value.bound("value", &mut bindings);
    }
    parser.state.note_change(&target);
    Ok(StatementKind::Expression(Node::assign(target, operator, value).after(bindings)))
}

pub(super) fn jump(parser: &mut Parser<'_>) -> Parsed<StatementKind> {
    let keyword = parser.bump();
    let is_bare = keyword.is("continue")
        || parser.at_statement_end()
        || [",", ")", "]"].iter().any(|end| parser.at(end));
    let value = if is_bare { None } else { Some(expr(parser)?) };
    Ok(match keyword.text {
        "break" => value.map_or(StatementKind::Break, StatementKind::BreakWith),
        "continue" => StatementKind::Continue,
        "return" => {
            parser.state.note_return(keyword.span);
            StatementKind::Return(value)
        }
        _ => StatementKind::Throw(value.unwrap_or_else(|| Node::new(caught(parser), keyword.span))),
    })
}

/// What a bare `throw` throws.
fn caught(parser: &Parser<'_>) -> NodeKind {
    let enclosing = parser.state.enclosing.borrow();
    let innermost =
        enclosing.iter().rfind(|it| matches!(it, Enclosing::Catch | Enclosing::Function));
    if innermost != Some(&Enclosing::Catch) {
        return NodeKind::Unit;
    }
    parser.state.note(Event::Rethrow);
    NodeKind::Name(format!("{TEMPORARY}{THROWN}"))
}

fn try_catch(parser: &mut Parser<'_>) -> Parsed<StatementKind> {
    parser.bump();
    let body = within(parser, [Enclosing::Try], block)?;
    parser.expect("catch")?;
    let (span, mut given) = (parser.previous().span, None);
    if parser.eat("(") {
        given = Some(name(parser)?);
        parser.expect(")")?;
    }
    let mark = parser.state.mark();
    let mut handler = within(parser, [Enclosing::Catch], block)?;
    given.iter().for_each(|name| beside_constants(parser, name, &mut handler));
    // What is thrown again is what was caught, whatever has become of its name.
    if parser.state.since(mark).0.contains(&Event::Rethrow)
        && let Some(name) = given.take()
    {
        let kind = StatementKind::Let(name, Type::Unknown, Node::temporary(THROWN, span));
        handler.insert(0, Statement { kind, span });
    }
    Ok(StatementKind::Try(body, Some(given.unwrap_or(format!("{TEMPORARY}{THROWN}"))), handler))
}

fn import(parser: &mut Parser<'_>) -> Parsed<StatementKind> {
    parser.bump();
    let path = expr(parser)?;
    let alias = if parser.eat("as") { Some(name(parser)?) } else { None };
    let Some(text) = path.as_text() else {
        return Err(Failure::outside(path.span, "importing from a computed path"));
    };
    let path = text.strip_suffix(".rhai").unwrap_or(text).to_owned();
    Ok(StatementKind::Import(Import { path, alias }))
}

fn export(parser: &mut Parser<'_>) -> Parsed<StatementKind> {
    let start = parser.bump().span;
    if parser.at("let") || parser.at("const") {
        return binding(parser, |value| value.doubted(EXPORTED));
    }
    let exported = NodeKind::Name(name(parser)?);
    if parser.eat("as") {
        name(parser)?;
    }
    Ok(StatementKind::Discard(Node::new(exported, parser.since(start)).doubted(EXPORTED)))
}

fn function(parser: &mut Parser<'_>) -> Parsed<StatementKind> {
    parser.eat("private");
    parser.expect("fn")?;
    let receiver = if parser.nth(1).is(".") { Some(receiver_type(parser)?) } else { None };
    let (span, name) = (parser.peek().span, name(parser)?);
    parser.expect("(")?;
    let names = parser.list(")", self::name)?;
    let mark = parser.state.mark();
    let mut body = within(parser, [Enclosing::Function], block)?;
    if receiver == Some(Type::Foreign) {
        let doubt = Node::new(NodeKind::Unit, span).doubted("this is now a method of every type");
        body.insert(0, Statement { kind: StatementKind::Discard(doubt), span });
    }
    let least = if receiver.is_some() { This::Read } else { This::Unused };
    let this = parser.state.take_since(mark).this().max(least);

    let is_method = parser.state.function(&name, names.len()).unwrap_or(this) > This::Unused;
    let receiver = is_method.then(|| Parameter {
        name: THIS.to_owned(),
        ty: receiver.unwrap_or(Type::Unknown),
        kind: ParameterKind::Receiver,
    });
    let plain = names.iter().map(|name| Parameter::from((name.clone(), Type::Unknown)));
    let params = receiver.into_iter().chain(plain).collect();
    let functions = &mut parser.state.found.borrow_mut().functions;
    functions.entry(name.clone()).or_default().push(Function { params: names, this });
    let definition =
        Definition { name, span, params, returns: Type::Unknown, arity: Arity::Exact, body };
    Ok(StatementKind::Function(Rc::new(definition)))
}

/// The `int.` of `fn int.double()`.
fn receiver_type(parser: &mut Parser<'_>) -> Parsed<Type> {
    let token = parser.bump();
    parser.bump();
    let spelled = match &token.kind {
        TokenKind::Literal(node) => literal::quoted(parser, node),
        _ => Node::text(token.text, token.span),
    };
    Ok(match spelled.as_text().ok_or_else(|| token.unexpected())? {
        "int" | "i64" => Type::Int,
        "float" | "f64" => Type::Float,
        "bool" => Type::Bool,
        "char" => Type::Char,
        "string" => Type::Text,
        "array" => Type::Unknown.list(),
        "map" => Type::Unknown.map(),
        "()" => Type::Unit,
        "range" | "range=" | "Fn" | "timestamp" => {
            return Err(Failure::outside(token.span, "a method of this type"));
        }
        _ => Type::Foreign,
    })
}

/// A `for`, `while`, `loop` or `do`.
pub(super) fn repetition(parser: &mut Parser<'_>) -> Parsed<StatementKind> {
    let keyword = parser.bump();
    match keyword.text {
        "for" => for_loop(parser),
        "do" => do_loop(parser),
        _ => {
            let forever = Node::new(NodeKind::Bool(true), keyword.span);
            let is_endless = keyword.is("loop") || parser.at("{");
            let condition = if is_endless { forever } else { expr(parser)? };
            Ok(StatementKind::While(condition, block(parser)?))
        }
    }
}

fn do_loop(parser: &mut Parser<'_>) -> Parsed<StatementKind> {
    let start = parser.position;
    let body = block(parser)?;
    let continues =
        (0..parser.position - start).any(|behind| parser.nth_back(behind).is("continue"));
    let is_over = if parser.eat("until") {
        expr(parser)?
    } else {
        parser.expect("while")?;
        let goes_on = expr(parser)?;
        let span = goes_on.span;
        Node::apply(Form::Prefix, "!", vec![goes_on], span)
    };
    Ok(match StatementKind::repeat_until(body, is_over) {
        // The engine starts the next turn without the test.
        StatementKind::Stepping(forever, body, test) if continues => {
            let span = body.iter().map(|it| it.span).reduce(TextRange::cover).unwrap_or_default();
            let body = Statement::from(Node::new(NodeKind::Block(body), span));
            StatementKind::While(forever, [vec![body], test].concat())
        }
        kind => kind,
    })
}

/// Marks a `body` whose variable has the name of a constant.
fn beside_constants(parser: &Parser<'_>, name: &str, body: &mut Vec<Statement>) {
    if let Some(first) = body.first().filter(|_| parser.state.constants.borrow().contains(name)) {
        let (span, warning) =
            (first.span, format!("Rhai's optimiser may read `{name}` as the constant"));
        let doubt = Node::new(NodeKind::Unit, span).doubted(warning);
        body.insert(0, Statement { kind: StatementKind::Discard(doubt), span });
    }
}

fn for_loop(parser: &mut Parser<'_>) -> Parsed<StatementKind> {
    let is_counted = parser.eat("(");
    let (item, mut counter) = (name(parser)?, None);
    if is_counted {
        parser.expect(",")?;
        counter = Some(name(parser)?);
        parser.expect(")")?;
    }
    parser.expect("in")?;
    let over = expr(parser)?;
    let over = match &over.kind {
        NodeKind::Apply(Form::Infix, dots, bounds) if let [start, end] = &bounds[..] => {
            match dots.as_str() {
                ".." => Loop::Until(start.clone(), end.clone()),
                "..=" => Loop::Through(start.clone(), end.clone()),
                _ => Loop::Each(over),
            }
        }
        _ => Loop::Each(over),
    };
    let variables = [item.clone()].into_iter().chain(counter.clone()).map(Enclosing::For);
    let mut body = within(parser, variables, block)?;
    [&item].into_iter().chain(&counter).for_each(|name| beside_constants(parser, name, &mut body));
    Ok(match counter {
        Some(counter) => StatementKind::counted_for(&item, &counter, over, body),
        None => StatementKind::For(item, Box::new(over), body),
    })
}
