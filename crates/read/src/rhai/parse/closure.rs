//! Closures and function pointers. One that uses `this` gets it as its last parameter.

use std::rc::Rc;

use requote_ir::{Form, Op, Type, Unit};
use requote_syntax::TextRange;

use super::{
    chain::{bind_arguments, repeatable},
    state::{Enclosing, Event, Parser, Script, THIS, This, within},
    stmt,
};
use crate::{
    Definition, Loop, Node, NodeKind, Param, Parameter, ParameterKind, Parsed, Statement,
    StatementKind, TEMPORARY, rhai::builtins::callbacks,
};

const SHARED_VARIABLE: &str = "in Rhai, all turns of a loop share the variable that this captures";

pub(super) fn closure(parser: &mut Parser<'_>) -> Parsed<Node> {
    let opener = parser.bump();
    let names = if opener.is("|") { parser.list("|", stmt::name)? } else { Vec::new() };
    let (start, mark) = (parser.peek().span, parser.state.mark());
    let kind = within(parser, [Enclosing::Function], stmt::bare)?;
    let body = body(kind, parser.since(start));
    let events = parser.state.take_since(mark);

    let is_captured = |name: &String| name != THIS && !names.contains(name);
    let captures: Vec<_> = (events.0.iter())
        .filter_map(|event| if let Event::Read(name) = event { Some(name) } else { None })
        .filter(|name| is_captured(name))
        .collect();
    captures.iter().for_each(|name| parser.state.note(Event::Read((*name).clone())));
    let is_shared = (captures.iter())
        .any(|name| parser.state.enclosing.borrow().contains(&Enclosing::For((*name).clone())));

    let span = parser.since(opener.span);
    if events.0.contains(&Event::Return) {
        parser.state.returning.borrow_mut().insert(span);
    }
    let mut closure = defined(&names, events.this(), body, span);
    if events.this() == This::Changed {
        closure = closure.doubted("what this closure does to `this` is no longer seen outside it");
    }
    Ok(if is_shared { closure.doubted(SHARED_VARIABLE) } else { closure })
}

/// The statements of a closure or case whose body is `kind`.
pub(super) fn body(kind: StatementKind, span: TextRange) -> Vec<Statement> {
    match kind {
        StatementKind::Expression(Node { kind: NodeKind::Block(body), .. }) => body,
        kind => vec![Statement { kind, span }],
    }
}

pub(super) fn defined(names: &[String], this: This, body: Vec<Statement>, span: TextRange) -> Node {
    let plain = |name: &str| Parameter::from((name.to_owned(), Type::Unknown));
    let this = match this {
        This::Unused => None,
        This::Read => Some(plain(THIS)),
        This::Changed => Some(Parameter { kind: ParameterKind::InOut, ..plain(THIS) }),
    };
    let params = names.iter().map(|name| plain(name)).chain(this).collect();
    let definition = Definition::anonymous(params, body, span);
    Node::new(NodeKind::Closure(Rc::new(definition)), span)
}

fn definition(node: &Node) -> Option<&Definition> {
    match &node.kind {
        NodeKind::Closure(definition) => Some(definition),
        NodeKind::Doubt(_, inner) => definition(inner),
        _ => None,
    }
}

fn use_of_this(closure: &Definition) -> This {
    match closure.params.last().filter(|last| last.name == THIS).map(|this| &this.kind) {
        None => This::Unused,
        Some(ParameterKind::InOut) => This::Changed,
        Some(_) => This::Read,
    }
}

/// Says that `argument` is done with before a loop's variable gets its next value.
pub(super) fn run_at_once(argument: &mut Node) {
    if let NodeKind::Doubt(warning, closure) = &argument.kind
        && warning == SHARED_VARIABLE
    {
        *argument = (**closure).clone();
    }
}

/// Notes that a map holds `value` under `key`, if that is a closure.
pub(super) fn note_key(script: &Script, key: &str, value: &Node) {
    if let Some(this) = definition(value).map(use_of_this) {
        let keys = &mut script.found.borrow_mut().closure_keys;
        let known = keys.entry(key.to_owned()).or_insert(this);
        *known = this.max(*known);
    }
}

/// The parameters that `function` seems to have. The checker refuses a call that does not fit them.
pub(super) fn params(script: &Script, function: &Node) -> Option<Vec<String>> {
    match &function.kind {
        NodeKind::Name(name) => {
            match (script.closures.borrow().get(name), script.overloads(name)) {
                (Some(params), _) => Some(params.clone()),
                (None, [only]) => Some(only.params.clone()),
                _ => None,
            }
        }
        NodeKind::Block(body) => match &body.last()?.kind {
            StatementKind::Expression(last) => params(script, last),
            _ => None,
        },
        _ => Some(definition(function)?.params.iter().map(|param| param.name.clone()).collect()),
    }
}

fn variables(names: &[String], span: TextRange) -> impl Iterator<Item = Node> {
    names.iter().map(move |name| Node::new(NodeKind::Name(name.clone()), span))
}

/// `Fn(name)`. One that is not plainly the script's own is carried over.
pub(super) fn pointer(script: &Script, name: &Node, span: TextRange) -> Node {
    let Some((text, [only])) = name.as_text().map(|text| (text, script.overloads(text))) else {
        return Node::apply(Form::Function, "Fn", vec![name.clone()], span);
    };
    let mut args: Vec<_> = variables(&only.params, name.span).collect();
    let form = if only.this == This::Unused { Form::Function } else { Form::Method };
    if form == Form::Method {
        args.insert(0, Node::new(NodeKind::Name(THIS.to_owned()), name.span));
    }
    defined(&only.params, only.this, vec![Node::apply(form, text, args, name.span).into()], span)
}

/// `function` with its first arguments `given`, which are copied now.
pub(super) fn curried(script: &Script, function: &Node, given: &[Node], span: TextRange) -> Node {
    let params = params(script, function);
    let Some(rest) = params.as_ref().and_then(|params| params.get(given.len()..)) else {
        return Node::outside(span, "`curry` on a function whose parameters are not known");
    };
    let rest: Vec<_> =
        rest.iter().map(|name| format!("{TEMPORARY}{}", name.trim_start())).collect();
    let mut bindings = Vec::new();
    let mut args = vec![function.clone().bound("curried", &mut bindings)];
    args.extend_from_slice(given);
    bind_arguments(&mut args[1..], &mut bindings);
    args.extend(variables(&rest, span));
    let call = Node::new(NodeKind::Invoke(args), span);
    defined(&rest, This::Unused, vec![call.into()], span).after(bindings)
}

/// `list.for_each(each)` as a loop, if `each` is a closure that has no `return`.
pub(super) fn for_each(script: &Script, list: &Node, each: &Node, span: TextRange) -> Option<Node> {
    let each = definition(each).filter(|each| !script.returning.borrow().contains(&each.span))?;
    let this = use_of_this(each);
    let mut bindings = Vec::new();
    let list = repeatable(list.clone(), &mut bindings);
    let index = Node::temporary("index", each.span);
    let item = Node::apply(Form::Index, "", vec![list.clone(), index.clone()], each.span);
    let bind = |name: &str, value: &Node| Statement {
        kind: StatementKind::Let(name.to_owned(), Type::Unknown, value.clone()),
        span: each.span,
    };
    let mut body = Vec::from_iter((this > This::Unused).then(|| bind(THIS, &item)));
    let mut turn = match &each.params[..each.params.len() - body.len()] {
        [] => Vec::new(),
        [position] => vec![bind(&position.name, &index)],
        _ => return None,
    };
    turn.extend(each.body.iter().cloned());
    if this == This::Changed {
        // The body's own names must not hide the list.
        body.push(Node::new(NodeKind::Block(turn), each.span).into());
        let changed = vec![Node::new(NodeKind::Name(THIS.into()), span)];
        let changed =
            Node::new(NodeKind::Lowered(callbacks::written_back, Param::Whole, changed), span);
        body.push(Node::assign(item, None, changed).into());
    } else {
        body.extend(turn);
    }
    let count = Node::new(NodeKind::Op(Op::Length(Unit::CodePoint), vec![list]), span);
    let over = Loop::Until(Node::new(NodeKind::Int(0), span), count);
    let kind = StatementKind::For(format!("{TEMPORARY}index"), Box::new(over), body);
    Some(Node::statement(kind, span).after(bindings))
}
