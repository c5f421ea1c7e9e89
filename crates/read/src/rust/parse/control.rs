//! Blocks, branches, loops and jumps.

use requote_ir::{Form, Op, Type, Unit};
use requote_syntax::TextRange;

use super::{
    call,
    expr::{COMPARISON, binary, expecting, expr},
    member,
    pattern::{self, Pattern},
    place,
    state::{BindingKind, Parser, Source, Turns, Value, in_head, scoped},
    stmt::{self, block},
};
use crate::{
    Arm, Failure, Junction, Loop, Node, NodeKind, Parsed, Statement, StatementKind, TEMPORARY,
    rust::types::Ty,
};

/// Whether an expression that ends in a block comes next.
pub(super) fn is_next(parser: &Parser<'_>) -> bool {
    ["{", "if", "match", "for", "while", "loop", "unsafe", "'"].iter().any(|start| parser.at(start))
}

/// Such an expression ends its statement, unless a method follows.
pub(super) fn statement(parser: &mut Parser<'_>) -> Parsed<Value> {
    let value = parser.nested(construct)?;
    if parser.at(".") { member::links(parser, value) } else { Ok(value) }
}

pub(super) fn construct(parser: &mut Parser<'_>) -> Parsed<Value> {
    let start = parser.peek().span;
    let label = label(parser)?;
    if label.is_some() {
        parser.expect(":")?;
    }
    match parser.peek().text {
        "for" | "while" | "loop" => repetition(parser, label, start),
        "if" => branch(parser),
        "match" => matching(parser),
        _ => {
            let is_plain = label.is_none() && !parser.eat("unsafe");
            let value = block(parser)?.into_value(parser.since(start));
            let refusal =
                || parser.state.outside(parser.since(start), "a labelled or `unsafe` block");
            Ok(if is_plain { value } else { refusal() })
        }
    }
}

fn label(parser: &mut Parser<'_>) -> Parsed<Option<String>> {
    Ok(if parser.eat("'") { Some(parser.name()?.to_owned()) } else { None })
}

/// The head of an `if` or `while`.
struct Condition {
    setup: Vec<Statement>,
    test: Node,
    /// What starts the body.
    bindings: Vec<Statement>,
}

fn condition(parser: &mut Parser<'_>) -> Parsed<Condition> {
    let (mut setup, mut bindings) = (Vec::new(), Vec::new());
    if !parser.eat("let") {
        return Ok(Condition { setup, test: in_head(parser, true, expr)?.into_node(), bindings });
    }
    let pattern = pattern::pattern(parser)?;
    parser.expect("=")?;
    let value = in_head(parser, true, |parser| binary(parser, COMPARISON))?;
    if parser.at("&&") {
        return Err(Failure::outside(parser.peek().span, "a chain of conditions after `let`"));
    }
    let ty = value.ty.clone();
    let subject = value.into_node();
    let subject =
        if subject.as_name().is_some() { subject } else { subject.bound("found", &mut setup) };
    let test = pattern.test(&subject).unwrap_or(Node::new(NodeKind::Bool(true), subject.span));
    pattern.bind(&parser.state, subject, &ty, &mut bindings);
    Ok(Condition { setup, test, bindings })
}

fn branch(parser: &mut Parser<'_>) -> Parsed<Value> {
    let start = parser.bump().span;
    let (mut head, then) =
        scoped(parser, |parser| Parsed::Ok((condition(parser)?, block(parser)?)))?;
    let mut is_lent = then.is_lent;
    let mut otherwise = None;
    if parser.eat("else") {
        let value = parser.nested(construct)?;
        parser.state.unify(&then.ty, &value.ty);
        is_lent |= value.is_lent;
        otherwise = Some(stmt::body(value.into_node()));
    }
    head.bindings.extend(then.statements);
    let node =
        Node::new(NodeKind::If(Box::new(head.test), head.bindings, otherwise), parser.since(start));
    Ok(Value { is_lent, ..Value::new(node.after(head.setup), then.ty) })
}

fn matching(parser: &mut Parser<'_>) -> Parsed<Value> {
    let source = parser.state.clone();
    let start = parser.bump().span;
    let value = in_head(parser, true, expr)?;
    let (ty, result, mut is_lent) = (value.ty.clone(), source.type_at(start), false);
    let subject = value.into_node();
    parser.expect("{")?;
    let mut arms = Vec::new();
    while !parser.eat("}") {
        let arm = |parser: &mut Parser<'_>| {
            let mut body = parser.comments_before();
            let test = case(parser, &subject.subject_name(), &ty, &mut body)?;
            parser.expect("=>")?;
            let value =
                if is_next(parser) { statement(parser)? } else { expecting(parser, &result)? };
            source.unify(&result, &value.ty);
            is_lent |= value.is_lent;
            body.extend(stmt::body(value.into_node()));
            Parsed::Ok(Arm { test, body })
        };
        arms.push(in_head(parser, false, |parser| scoped(parser, arm))?);
        parser.eat(",");
    }
    // Some arm has to fit.
    if let Some(last) = arms.last_mut() {
        last.test = None;
    }
    Ok(Value { is_lent, ..Value::new(Node::switch(subject, arms, parser.since(start)), result) })
}

/// A pattern and its guard, as a test. What binds its names goes to `body`.
pub(super) fn case(
    parser: &mut Parser<'_>,
    subject: &Node,
    ty: &Ty,
    body: &mut Vec<Statement>,
) -> Parsed<Option<Node>> {
    let pattern = pattern::pattern(parser)?;
    let mut bindings = Vec::new();
    pattern.bind(&parser.state, subject.clone(), ty, &mut bindings);
    body.extend(bindings.iter().cloned());
    let guard =
        if parser.eat("if") { Some(expr(parser)?.into_node().after(bindings)) } else { None };
    let tests = pattern.test(subject).into_iter().chain(guard);
    Ok(tests.reduce(|fits, guard| Node::lazy(fits, Junction::And, guard)))
}

fn repetition(parser: &mut Parser<'_>, label: Option<String>, start: TextRange) -> Parsed<Value> {
    let keyword = parser.bump();
    let result = parser.state.type_at(keyword.span);
    let turns =
        Turns { label, result: result.clone(), crossed_by: Vec::new(), reached_by: Vec::new() };
    let mut after = Vec::new();
    let kind = scoped(parser, |parser| {
        let body = |parser: &mut Parser<'_>| loop_body(parser, turns, &mut after);
        let forever = Node::new(NodeKind::Bool(true), keyword.span);
        match keyword.text {
            "for" => for_loop(parser, body),
            "loop" => Ok(StatementKind::While(forever, body(parser)?)),
            _ => {
                let Condition { mut setup, test, mut bindings } = condition(parser)?;
                bindings.extend(body(parser)?);
                if setup.is_empty() {
                    return Ok(StatementKind::While(test, bindings));
                }
                let (span, stop) =
                    (test.span, Statement { kind: StatementKind::Break, span: test.span });
                let is_over = Node::apply(Form::Prefix, "!", vec![test], span);
                setup.push(
                    Node::new(NodeKind::If(Box::new(is_over), vec![stop], None), span).into(),
                );
                setup.extend(bindings);
                Ok(StatementKind::While(forever, setup))
            }
        }
    })?;
    let span = parser.since(start);
    if !after.is_empty() && keyword.is("loop") && parser.state.resolved(&result).name() != "" {
        return Ok(parser.state.outside(span, "a loop that has a value and a labelled jump"));
    }
    after.insert(0, Statement { kind, span });
    Ok(Value::new(Node::new(NodeKind::Block(after), span), result))
}

/// A jump through several loops sets this, and leaves them one by one.
fn flag(source: &Source, target: usize, keyword: &str) -> String {
    let label = source.scope.borrow().loops.get(target).and_then(|turns| turns.label.clone());
    format!("{TEMPORARY}{keyword}_{}", label.unwrap_or_default())
}

/// The body of a loop. What has to follow the loop goes to `after`.
fn loop_body(
    parser: &mut Parser<'_>,
    turns: Turns,
    after: &mut Vec<Statement>,
) -> Parsed<Vec<Statement>> {
    let source = parser.state.clone();
    let (span, depth) = (parser.peek().span, source.scope.borrow().loops.len());
    source.scope.borrow_mut().loops.push(turns);
    let body = block(parser);
    let (crossed_by, reached_by) = {
        let turns = &source.scope.borrow().loops[depth];
        (turns.crossed_by.clone(), turns.reached_by.clone())
    };
    let lowered = |keyword| {
        StatementKind::Let(
            flag(&source, depth, keyword),
            Type::Unknown,
            Node::new(NodeKind::Bool(false), span),
        )
    };
    let flags: Vec<_> =
        reached_by.into_iter().map(|keyword| Statement { kind: lowered(keyword), span }).collect();
    source.scope.borrow_mut().loops.pop();
    for (target, keyword) in crossed_by {
        let is_there = target + 1 == depth && keyword == "continue";
        let kind = if is_there { StatementKind::Continue } else { StatementKind::Break };
        let is_set = Node::new(NodeKind::Name(flag(&source, target, keyword)), span);
        after.push(
            Node::new(NodeKind::If(Box::new(is_set), vec![Statement { kind, span }], None), span)
                .into(),
        );
    }
    Ok(flags.into_iter().chain(body?.statements).collect())
}

fn for_loop<'t>(
    parser: &mut Parser<'t>,
    body: impl FnOnce(&mut Parser<'t>) -> Parsed<Vec<Statement>>,
) -> Parsed<StatementKind> {
    let source = parser.state.clone();
    let pattern = pattern::pattern(parser)?;
    parser.expect("in")?;
    let over = in_head(parser, true, expr)?;
    let over = call::items(parser, over)?;
    let item = source.parts_of(&over.ty, "Iter", 1).remove(0);
    let mut statements = Vec::new();
    let (name, over) = if over.is_lent {
        lent_items(&source, &pattern, over, item)?
    } else {
        let items = over.into_node();
        let over = match member::range(&items).filter(|_| source.resolved(&item).name() != "char") {
            Some(("..=", start, Some(last))) => Loop::Through(start, last),
            Some((_, start, end)) => {
                Loop::Until(start, end.unwrap_or(Node::new(NodeKind::Int(i64::MAX), items.span)))
            }
            None => Loop::Each(items),
        };
        (pattern.parameter(&source, 0, &item, false, &mut statements), over)
    };
    statements.extend(body(parser)?);
    Ok(StatementKind::For(name, Box::new(over), statements))
}

/// A loop over the positions of a list that is lent, whose variable stands for the item there.
fn lent_items(source: &Source, pattern: &Pattern, list: Value, item: Ty) -> Parsed<(String, Loop)> {
    let (span, mut setup) = (list.node.span, list.setup);
    let root = list.node.root_name().and_then(|name| source.position(name));
    let is_mutable =
        |name: &str| source.binding(name).is_some_and(|it| matches!(it.kind, BindingKind::Mutable));
    let list = place::fixed(
        list.node,
        "index",
        |index| !index.is_literal() && index.as_name().is_none(),
        &mut setup,
    );
    let (Some(name), Some(root), true) = (pattern.as_name(), root, setup.is_empty()) else {
        return Err(Failure::outside(span, "this loop over mutable references"));
    };
    if let NodeKind::Apply(Form::Index, _, args) = &list.kind
        && args[1].as_name().is_some_and(is_mutable)
    {
        return Err(Failure::outside(span, "this loop over mutable references"));
    }
    let index = Node::temporary(&format!("{name}_index"), span);
    let variable = index.as_name().unwrap_or_default().to_owned();
    source.bind(
        name,
        item,
        BindingKind::Alias(Node::apply(Form::Index, "", vec![list.clone(), index], span), root),
    );
    let count = Node::new(NodeKind::Op(Op::Length(Unit::CodePoint), vec![list]), span);
    Ok((variable, Loop::Until(Node::new(NodeKind::Int(0), span), count)))
}

/// A `break`, `continue` or `return`.
pub(super) fn jump(parser: &mut Parser<'_>) -> Parsed<Value> {
    let source = parser.state.clone();
    let keyword = parser.bump();
    let label = label(parser)?;
    let depth = source.scope.borrow().loops.len();
    let target = source
        .scope
        .borrow()
        .loops
        .iter()
        .rposition(|turns| label.is_none() || turns.label == label);
    let expected = match target.filter(|_| !keyword.is("return")) {
        Some(target) => source.scope.borrow().loops[target].result.clone(),
        None => source.scope.borrow().results.last().cloned().unwrap_or_else(|| source.fresh()),
    };
    let is_bare = parser.at_statement_end() || [",", ")", "]"].iter().any(|end| parser.at(end));
    let value = if is_bare { None } else { Some(expecting(parser, &expected)?.into_node()) };
    let span = parser.since(keyword.span);
    let kind = match (keyword.text, target, value) {
        ("return", _, value) => StatementKind::Return(value),
        (_, Some(target), None) if target + 1 < depth => {
            let keyword = if keyword.is("break") { "break" } else { "continue" };
            return Ok(source.untyped(far_jump(&source, target, keyword, span)));
        }
        (_, target, _) if target.is_none_or(|target| target + 1 < depth) => {
            return Ok(source.outside(span, "this jump"));
        }
        ("break", _, value) => value.map_or(StatementKind::Break, StatementKind::BreakWith),
        _ => StatementKind::Continue,
    };
    Ok(source.untyped(Node::statement(kind, span)))
}

fn far_jump(source: &Source, target: usize, keyword: &'static str, span: TextRange) -> Node {
    let set =
        StatementKind::Assign(flag(source, target, keyword), Node::new(NodeKind::Bool(true), span));
    let loops = &mut source.scope.borrow_mut().loops;
    if !loops[target].reached_by.contains(&keyword) {
        loops[target].reached_by.push(keyword);
    }
    for crossed in
        loops[target + 1..].iter_mut().filter(|it| !it.crossed_by.contains(&(target, keyword)))
    {
        crossed.crossed_by.push((target, keyword));
    }
    Node::new(
        NodeKind::Block([set, StatementKind::Break].map(|kind| Statement { kind, span }).into()),
        span,
    )
}
