//! Items: functions, constants, types of one's own and `use`.

use std::rc::Rc;

use requote_ir::{Form, Import, Type};
use requote_syntax::TextSize;

use super::{
    expr::expecting,
    pattern,
    state::{Binding, BindingKind, Function, Parser, Shape, as_body, name},
    stmt, written,
};
use crate::{
    Arity, Definition, Failure, Node, NodeKind, Parameter, ParameterKind, Parsed, Statement,
    StatementKind,
    rust::types::{FUNCTION, TUPLE, Ty},
};

/// The attributes that change nothing about what a program prints.
const HARMLESS: &[&str] = &[
    "allow", "cold", "deny", "derive", "doc", "expect", "forbid", "inline", "must_use", "rustfmt",
    "warn",
];

/// The items, with the body of `main` as the top level.
pub(super) fn file(mut parser: Parser<'_>) -> Vec<Statement> {
    let mut items = stmt::statements(&mut parser).statements;
    while !parser.at_end() {
        let failure = parser.unexpected();
        let kind = StatementKind::Refused(failure.span, failure.message);
        items.push(Statement { kind, span: parser.bump().span });
        items.extend(stmt::statements(&mut parser).statements);
    }
    let main = items.iter().enumerate().find_map(|(at, item)| match &item.kind {
        StatementKind::Function(function) if function.name == "main" => {
            Some((at, function.clone()))
        }
        _ => None,
    });
    let Some((at, main)) = main else { return items };
    let span = items[at].span;
    let mut words = parser.tree.source()[span].split(|c: char| !c.is_alphanumeric());
    if words.any(|word| word == "return") {
        items.push(Node::apply(Form::Function, "main", Vec::new(), span).into());
        return items;
    }
    let is_outer = |name: &str| items.iter().any(|item| declared(item) == Some(name));
    let body = match main.body.iter().filter_map(declared).any(is_outer) {
        true => vec![Node::new(NodeKind::Block(main.body.clone()), span).into()],
        false => main.body.clone(),
    };
    items.splice(at..=at, body);
    items
}

fn declared(item: &Statement) -> Option<&str> {
    match &item.kind {
        StatementKind::Function(function) => Some(&function.name),
        StatementKind::Const(name, ..) => Some(name),
        _ => None,
    }
}

/// Skips attributes and `pub`.
pub(super) fn preamble(parser: &mut Parser<'_>) -> Parsed<()> {
    while parser.eat("#") {
        parser.eat("!");
        let attribute = parser.nth(1).clone();
        parser.skip_group();
        if !HARMLESS.contains(&attribute.text) {
            let construct = format!("the attribute `{}`", attribute.text);
            return Err(Failure::outside(attribute.span, &construct));
        }
    }
    if parser.eat("pub") && parser.at("(") {
        parser.skip_group();
    }
    Ok(())
}

/// Adds the item that comes next to `out`, if one does. It belongs to the block at `block`.
pub(super) fn item(
    parser: &mut Parser<'_>,
    block: TextSize,
    out: &mut Vec<Statement>,
) -> Parsed<bool> {
    let start = parser.peek().span;
    let outside = |construct| Err(Failure::outside(start, construct));
    if parser.at("const") && parser.nth(1).is("fn") {
        parser.bump();
    }
    let keyword = parser.peek().clone();
    let kind = match keyword.text {
        _ if !keyword.is(keyword.text) || parser.nth(1).is("{") => return Ok(false),
        "fn" => function(parser, block)?,
        "static" if parser.nth(1).is("mut") => return outside("a `static mut`"),
        "const" | "static" => constant(parser, block)?,
        "use" => import(parser)?,
        "struct" | "enum" | "type" => return shape(parser).map(|()| true),
        "impl" => return methods(parser, out).map(|()| true),
        "trait" => return outside("a trait"),
        "mod" | "extern" => return outside("a module"),
        "macro_rules" => return outside("a macro of one's own"),
        "async" | "unsafe" => return outside("an `async` or `unsafe` item"),
        _ => return Ok(false),
    };
    if !matches!(kind, StatementKind::Blank) {
        out.push(Statement { kind, span: parser.since(start) });
    }
    Ok(true)
}

fn owner(parser: &Parser<'_>) -> Option<String> {
    let scope = parser.state.scope.borrow();
    scope.own_type.clone().filter(|_| scope.is_in_impl)
}

/// What the core calls the item `name`, which may be part of an `impl`.
fn qualified(parser: &Parser<'_>, name: &str) -> String {
    let Some(own_type) = owner(parser) else { return name.to_owned() };
    let is_constant = !name.contains(char::is_lowercase);
    let prefix = if is_constant { own_type.to_uppercase() } else { own_type.to_lowercase() };
    let mut qualified = format!("{prefix}_{name}");
    while parser.tree.source().contains(&qualified) {
        qualified.push('_');
    }
    qualified
}

fn declare(parser: &Parser<'_>, block: TextSize, name: &str, binding: Binding) {
    let source = &parser.state;
    if let Some(own_type) = owner(parser) {
        source.associated.borrow_mut().insert(format!("{own_type}::{name}"), binding);
        return;
    }
    source.items.borrow_mut().entry(block).or_default().insert(name.to_owned(), binding);
}

fn constant(parser: &mut Parser<'_>, block: TextSize) -> Parsed<StatementKind> {
    parser.bump();
    let written_name = name(parser)?;
    parser.expect(":")?;
    let (name, ty) = (qualified(parser, written_name), written::ty(parser)?);
    let binding = Binding { name: name.clone(), ty: ty.clone(), kind: BindingKind::Fixed };
    declare(parser, block, written_name, binding);
    parser.expect("=")?;
    let value = expecting(parser, &ty)?.into_node();
    parser.expect(";")?;
    Ok(StatementKind::Const(name, parser.state.core_type(&ty), value))
}

/// The standard library's names need no import.
fn import(parser: &mut Parser<'_>) -> Parsed<StatementKind> {
    let start = parser.bump().span;
    parser.eat("::");
    let first = parser.peek().text;
    while !parser.eat(";") {
        match parser.bump() {
            token if token.is("as") => {
                return Err(Failure::outside(parser.since(start), "a `use` that renames"));
            }
            token if parser.at_end() => return Err(token.unexpected()),
            _ => {}
        }
    }
    let is_known = matches!(first, "std" | "core" | "alloc") || parser.state.shape(first).is_some();
    let import = Import { path: first.to_owned(), alias: None };
    Ok(if is_known { StatementKind::Blank } else { StatementKind::Import(import) })
}

/// A `struct`, an `enum` or a `type`.
fn shape(parser: &mut Parser<'_>) -> Parsed<()> {
    let keyword = parser.bump();
    let (span, own_name) = (parser.peek().span, name(parser)?);
    if !written::arguments(parser)?.is_empty() {
        return Err(Failure::outside(span, "a generic type"));
    }
    let shape = match keyword.text {
        "type" => {
            parser.expect("=")?;
            Shape::Alias(written::ty(parser)?)
        }
        _ if !parser.eat("{") => {
            return Err(Failure::outside(span, "a struct without named fields"));
        }
        "struct" => Shape::Struct(parser.list("}", |parser| {
            preamble(parser)?;
            let field = name(parser)?.to_owned();
            parser.expect(":")?;
            Ok((field, written::ty(parser)?))
        })?),
        _ => Shape::Enum(parser.list("}", |parser| {
            let variant = name(parser)?.to_owned();
            match parser.at(",") || parser.at("}") {
                true => Ok(variant),
                false => Err(Failure::outside(parser.previous().span, "a variant with data")),
            }
        })?),
    };
    let source = &parser.state;
    if let Shape::Struct(fields) = &shape
        && fields.iter().any(|(_, ty)| ty.has(&|part| [own_name, "Self"].contains(&part.name())))
    {
        return Err(Failure::outside(span, "a struct that holds itself"));
    }
    let first = *source.shape_places.borrow_mut().entry(own_name.to_owned()).or_insert(span);
    if first != span {
        return Err(Failure::outside(span, "a second type of this name"));
    }
    source.shapes.borrow_mut().insert(own_name.to_owned(), shape);
    Ok(())
}

/// An `impl` without a trait. Its functions become plain ones.
fn methods(parser: &mut Parser<'_>, out: &mut Vec<Statement>) -> Parsed<()> {
    let start = parser.bump().span;
    if !written::arguments(parser)?.is_empty() {
        return Err(Failure::outside(start, "a generic `impl`"));
    }
    let ty = written::ty(parser)?;
    if parser.at("for") {
        return Err(Failure::outside(parser.since(start), "an `impl` of a trait"));
    }
    let outer = parser.state.scope.borrow_mut().own_type.replace(ty.name().to_owned());
    let block = in_impl(parser, true, stmt::block);
    parser.state.scope.borrow_mut().own_type = outer;
    out.extend(block?.statements);
    Ok(())
}

fn in_impl<T>(parser: &mut Parser<'_>, is_in_impl: bool, parse: fn(&mut Parser<'_>) -> T) -> T {
    let before = std::mem::replace(&mut parser.state.scope.borrow_mut().is_in_impl, is_in_impl);
    let parsed = parse(parser);
    parser.state.scope.borrow_mut().is_in_impl = before;
    parsed
}

/// Generic parameters or a `where` clause, up to `closer`. Each has to stand for a closure.
fn generics(parser: &mut Parser<'_>, closer: &str, names: &mut Vec<String>) -> Parsed<()> {
    while !parser.at(closer) {
        let name = if written::lifetime(parser) { None } else { Some(name(parser)?.to_owned()) };
        let bound = if parser.eat(":") { written::bounds(parser)? } else { None };
        if let Some(name) = name {
            let mut shapes = parser.state.shapes.borrow_mut();
            let ty = match shapes.get(&name) {
                Some(Shape::Alias(ty)) if names.contains(&name) => ty.clone(),
                Some(_) => {
                    return Err(Failure::outside(parser.previous().span, "a generic function"));
                }
                None => parser.state.fresh(),
            };
            bound.inspect(|bound| parser.state.unify(&ty, bound));
            shapes.insert(name.clone(), Shape::Alias(ty));
            names.push(name);
        }
        if !parser.at(closer) {
            parser.expect(",")?;
        }
    }
    Ok(())
}

fn function(parser: &mut Parser<'_>, block: TextSize) -> Parsed<StatementKind> {
    let mut generic_names = Vec::new();
    let result = parser.state.fresh();
    let parsed =
        as_body(parser, &result, |parser| definition(parser, block, &result, &mut generic_names));
    generic_names.iter().for_each(|name| drop(parser.state.shapes.borrow_mut().remove(name)));
    parsed
}

fn definition(
    parser: &mut Parser<'_>,
    block: TextSize,
    result: &Ty,
    generic_names: &mut Vec<String>,
) -> Parsed<StatementKind> {
    let source = parser.state.clone();
    parser.bump();
    let (span, written_name) = (parser.peek().span, name(parser)?);
    if parser.eat("<") {
        generics(parser, ">", generic_names)?;
        parser.bump();
    }
    parser.expect("(")?;
    let written = parser.list(")", parameter)?;
    source.unify(result, &if parser.eat("->") { written::ty(parser)? } else { Ty::plain(TUPLE) });
    if parser.eat("where") {
        generics(parser, "{", generic_names)?;
    }
    let is_closure = |name: &String| matches!(source.shape(name), Some(Shape::Alias(ty)) if source.resolved(&ty).name() == FUNCTION);
    if !generic_names.iter().all(is_closure) {
        return Err(Failure::outside(span, "a generic function"));
    }

    let name = qualified(parser, written_name);
    // A closure is changed by calling it, not by the function that it is lent to.
    let is_changed = |ty: &Ty, is_lent| is_lent && source.resolved(ty).name() != FUNCTION;
    let params: Vec<_> =
        written.iter().map(|(_, ty, lent)| (ty.clone(), is_changed(ty, *lent))).collect();
    let function = Function { name: name.clone(), params: params.clone(), result: result.clone() };
    let kind = BindingKind::Function(Rc::new(function));
    declare(parser, block, written_name, Binding { name: name.clone(), ty: source.fresh(), kind });

    let mut body = Vec::new();
    let params =
        written.iter().zip(params).enumerate().map(|(at, ((pattern, ..), (ty, is_lent)))| {
            let name = pattern.parameter(&source, at, &ty, is_lent, &mut body);
            let kind = if is_lent { ParameterKind::InOut } else { ParameterKind::Plain };
            Parameter { name, ty: source.core_type(&ty), kind }
        });
    let params = params.collect();
    let block = in_impl(parser, false, stmt::block)?;
    source.unify(result, &block.ty);
    body.extend(block.statements);
    let returns = if name == "main" { Type::Unit } else { source.core_type(result) };
    Ok(StatementKind::Function(Rc::new(Definition {
        name,
        span,
        params,
        returns,
        arity: Arity::Exact,
        body,
    })))
}

fn parameter(parser: &mut Parser<'_>) -> Parsed<(pattern::Pattern, Ty, bool)> {
    let start = parser.position;
    let is_reference = parser.eat("&");
    written::lifetime(parser);
    let is_mutable = parser.eat("mut");
    if parser.at("self") {
        let span = parser.bump().span;
        let pattern = pattern::Pattern::name("self", is_mutable, span);
        return Ok((
            pattern,
            written::named(parser, "Self", Vec::new(), span),
            is_reference && is_mutable,
        ));
    }
    parser.position = start;
    let pattern = pattern::single(parser)?;
    parser.expect(":")?;
    let (ty, is_lent) = written::lendable(parser)?;
    Ok((pattern, ty, is_lent))
}
