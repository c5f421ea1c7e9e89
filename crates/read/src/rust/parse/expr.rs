//! Operators.

use requote_ir::Form;
use requote_syntax::TextRange;

use super::{
    member, place,
    state::{Parser, Shape, Source, Value, in_head},
    written,
};
use crate::{
    Failure, Junction, Lower, Node, NodeKind, Param, Parsed, TokenKind,
    rust::{
        builtins::integers,
        types::{Integer, Ty},
    },
};

/// The weakest operator that the subject of an `if let` takes in.
pub(super) const COMPARISON: u8 = 4;

const RANGE: u8 = 1;

const ASSIGNMENTS: &[&str] = &["=", "+=", "-=", "*=", "/=", "%=", "<<=", ">>=", "&=", "|=", "^="];

pub(super) fn expr(parser: &mut Parser<'_>) -> Parsed<Value> {
    parser.nested(|parser| {
        let before = parser.state.tally();
        let target = binary(parser, RANGE)?;
        if !ASSIGNMENTS.iter().any(|operator| parser.at(operator)) {
            return Ok(target);
        }
        let (operator, has_calls) = (parser.bump().text, parser.state.tally() != before);
        place::assignment(parser, target, operator, has_calls)
    })
}

pub(super) fn expecting(parser: &mut Parser<'_>, ty: &Ty) -> Parsed<Value> {
    parser.state.unify(&parser.state.expected_at(parser.peek().span), ty);
    let value = expr(parser)?;
    parser.state.unify(ty, &value.ty);
    Ok(value)
}

/// Expressions up to and including `closer`. The first ones have the `expected` types.
pub(super) fn list(parser: &mut Parser<'_>, closer: &str, expected: &[Ty]) -> Parsed<Vec<Value>> {
    let mut expected = expected.iter();
    in_head(parser, false, |parser| {
        parser.list(closer, |parser| match expected.next() {
            Some(ty) => expecting(parser, ty),
            None => expr(parser),
        })
    })
}

fn power(parser: &mut Parser<'_>) -> Option<u8> {
    parser.join(">", ">");
    parser.join(">>", "=");
    parser.join(">", "=");
    Some(match parser.peek().text {
        _ if parser.peek().kind != TokenKind::Symbol => return None,
        ".." | "..=" => RANGE,
        "||" => 2,
        "&&" => 3,
        "==" | "!=" | "<" | "<=" | ">" | ">=" => COMPARISON,
        "|" => 5,
        "^" => 6,
        "&" => 7,
        "<<" | ">>" => 8,
        "+" | "-" => 9,
        "*" | "/" | "%" => 10,
        _ => return None,
    })
}

/// Operands joined by operators that bind at least as tightly as `weakest`.
pub(super) fn binary(parser: &mut Parser<'_>, weakest: u8) -> Parsed<Value> {
    let source = parser.state.clone();
    let start = TextRange::empty(parser.peek().span.start());
    let is_open = parser.at("..") || parser.at("..=");
    let mut left =
        if is_open { source.untyped(Node::new(NodeKind::Int(0), start)) } else { cast(parser)? };
    while let Some(power) = power(parser).filter(|power| *power >= weakest) {
        let operator = parser.bump();
        let is_endless = power == RANGE
            && (parser.at_end() || ["]", ")", "}", "{", ",", ";"].iter().any(|end| parser.at(end)));
        let right = match is_endless {
            true => source.untyped(Node::new(NodeKind::Int(i64::MAX), operator.span)),
            false => binary(parser, power + 1)?,
        };
        if !matches!(operator.text, "<<" | ">>") {
            source.unify(&left.ty, &right.ty);
        }
        let is_unsigned = source.integer(&left.ty).is_some_and(|it| !it.is_signed());
        if is_open && power == RANGE && !is_unsigned {
            left.node = Node::new(NodeKind::Int(i64::MIN), start);
        }
        let (ty, boolean) = (left.ty.clone(), Ty::plain("bool"));
        left = match (power, operator.text) {
            (RANGE, dots) => Value::new(
                Node::infix(left.into_node(), dots, right.into_node()),
                Ty::new("Iter", [ty]),
            ),
            (_, "&&" | "||") => {
                let junction = if operator.is("&&") { Junction::And } else { Junction::Or };
                Value::new(Node::lazy(left.into_node(), junction, right.into_node()), boolean)
            }
            (COMPARISON, symbol) => {
                let test = Node::infix(left.into_node(), symbol, right.into_node());
                let is_ordering = !matches!(symbol, "==" | "!=");
                let is_iterator = source.resolved(&ty).name() == "Iter";
                match is_iterator || (is_ordering && has_enum(&source, &ty)) {
                    true => source.outside(test.span, "comparing these values"),
                    false => Value::new(test, boolean),
                }
            }
            (_, symbol) => arithmetic(&source, left, symbol, right),
        };
    }
    Ok(left)
}

/// An enum is held as a text, whose order is not its own.
pub(super) fn has_enum(source: &Source, ty: &Ty) -> bool {
    source.resolved(ty).has(&|part| matches!(source.shape(part.name()), Some(Shape::Enum(_))))
}

/// `lower` on `args` and the name of their integer type.
pub(super) fn sized(lower: Lower, integer: Integer, mut args: Vec<Node>, span: TextRange) -> Node {
    args.push(Node::text(integer.name, TextRange::empty(span.end())));
    Node::new(NodeKind::Lowered(lower, Param::Whole, args), span)
}

/// `value`, which stops the program if its type cannot hold it.
pub(super) fn checked(source: &Source, value: Value) -> Value {
    match source.integer(&value.ty).filter(|integer| !matches!(integer.name, "i64" | "isize")) {
        Some(integer) => {
            value.map(|node| sized(integers::checked, integer, vec![node.clone()], node.span))
        }
        None => value,
    }
}

pub(super) fn arithmetic(source: &Source, left: Value, operator: &str, right: Value) -> Value {
    let (ty, integer) = (left.ty.clone(), source.integer(&left.ty));
    let (left, right) = (left.into_node(), right.into_node());
    let span = left.span.cover(right.span);
    match (operator, integer) {
        ("<<", Some(integer)) => {
            Value::new(sized(integers::shift_left, integer, vec![left, right], span), ty)
        }
        // No count of things in memory outgrows 63 bits by adding.
        ("+", Some(Integer { name: "usize", .. })) => {
            Value::new(Node::infix(left, operator, right), ty)
        }
        ("+" | "-" | "*", _) => checked(source, Value::new(Node::infix(left, operator, right), ty)),
        _ => Value::new(Node::infix(left, operator, right), ty),
    }
}

fn cast(parser: &mut Parser<'_>) -> Parsed<Value> {
    let mut value = unary(parser)?;
    while parser.eat("as") {
        let target = parser.peek().clone();
        // A `<` after the type is a comparison.
        let ty = match target.kind {
            TokenKind::Word => written::named(parser, target.text, Vec::new(), target.span),
            _ => return Err(Failure::outside(target.span, "this cast")),
        };
        parser.bump();
        let span = parser.since(value.node.span);
        value = converted(&parser.state, value, ty, span);
    }
    Ok(value)
}

/// `value as ty`.
pub(super) fn converted(source: &Source, value: Value, ty: Ty, span: TextRange) -> Value {
    let (from, is_enum) = (source.integer(&value.ty), has_enum(source, &value.ty));
    let node = value.into_node();
    let node = match (source.integer(&ty), source.resolved(&ty).name()) {
        _ if is_enum => Node::outside(span, "casting an enum"),
        (Some(to), _) if from.is_some_and(|from| to.holds(from)) => node,
        (Some(to), _) => sized(integers::cast, to, vec![node], span),
        (_, name @ ("f32" | "f64" | "char")) => {
            let operator = if name == "char" { "as-char" } else { "as-float" };
            Node::apply(Form::Prefix, operator, vec![node], span)
        }
        _ => Node::outside(span, "this cast"),
    };
    in_double_precision(source, Value::new(node, ty))
}

pub(super) fn in_double_precision(source: &Source, value: Value) -> Value {
    match source.resolved(&value.ty).has(&|part| part.name() == "f32") {
        true => {
            value.map(|node| node.doubted("an `f32` is read as an `f64`, which has more digits"))
        }
        false => value,
    }
}

pub(super) fn unary(parser: &mut Parser<'_>) -> Parsed<Value> {
    if !["-", "!", "&", "&&", "*"].iter().any(|symbol| parser.at(symbol)) {
        return member::chain(parser);
    }
    let source = parser.state.clone();
    let symbol = parser.bump();
    let is_lent = symbol.text.starts_with('&') && parser.eat("mut");
    let operand = parser.nested(unary)?;
    let (span, ty) = (parser.since(symbol.span), operand.ty.clone());
    let prefixed =
        |operand: Value| Node::apply(Form::Prefix, symbol.text, vec![operand.into_node()], span);
    Ok(match (symbol.text, source.integer(&ty)) {
        ("-", _) if operand.node.is_literal() => Value::new(prefixed(operand), ty),
        ("-", _) => checked(&source, Value::new(prefixed(operand), ty)),
        ("!", Some(integer)) if !integer.is_signed() => {
            Value::new(sized(integers::cast, integer, vec![prefixed(operand)], span), ty)
        }
        ("!", _) => Value::new(prefixed(operand), ty),
        _ if is_lent => Value { is_lent, ..operand.map(|place| place::changed(&source, place)) },
        _ => Value { is_lent: false, ..operand },
    })
}
