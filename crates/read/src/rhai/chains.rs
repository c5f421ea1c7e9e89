//! What `fmt --interpolate` needs to know of Rhai.

use requote_ir::Form;
use requote_syntax::TextRange;

use super::parse;
use crate::{
    Definition, Loop, Node, NodeKind, Segment, Statement, StatementKind,
    chains::{Hazard, Joining, Role, Shape},
};

pub(crate) static JOINING: Joining = Joining {
    shape: |tree| block(&parse::program(tree), tree.root().text_range()),
    is_symmetric: true,
};

fn block(body: &[Statement], span: TextRange) -> Shape {
    Shape::new(Role::Block, "", span, body.iter().map(statement).collect())
}

fn function(definition: &Definition) -> Shape {
    let Definition { name, span, params, body, .. } = definition;
    let names = params.iter().map(|param| param.name.as_str());
    let params = names.map(|name| Shape::new(Role::Parameter, name, *span, Vec::new()));
    Shape::new(Role::Definition, name, *span, params.chain([block(body, *span)]).collect())
}

fn statement(statement: &Statement) -> Shape {
    use StatementKind::*;
    let span = statement.span;
    let define = |name: &str, value| Shape::new(Role::Definition, name, span, vec![value]);
    let children = match &statement.kind {
        Const(name, _, value) => {
            // The optimiser shows the chars in a constant array or map with their quotes.
            let value = node(value);
            let has_chars = value.role != Role::Char && value.any(&|it| it.role == Role::Char);
            vec![define(name, value.with(Hazard::ShownOtherwise, has_chars))]
        }
        Let(name, _, value) | Assign(name, value) | LetOrAssign(name, _, value) => {
            vec![define(name, node(value))]
        }
        Unpack(names, value) => vec![define(names.first().map_or("", String::as_str), node(value))],
        // The reader has put the argument in a hole.
        Print(value, _) => node(value).children,
        Expression(value) | Discard(value) | BreakWith(value) => vec![node(value)],
        Return(Some(value)) | Throw(value) | Assert(value) => vec![node(value)],
        For(name, over, body) => match &**over {
            Loop::Each(items) => vec![define(name, node(items)), block(body, span)],
            Loop::Until(from, to) | Loop::Through(from, to) => {
                vec![node(from), node(to), block(body, span)]
            }
        },
        While(test, body) => vec![node(test), block(body, span)],
        Stepping(test, body, step) => vec![node(test), block(body, span), block(step, span)],
        Try(body, _, rescue) => vec![block(body, span), block(rescue, span)],
        Function(definition) => vec![function(definition)],
        _ => Vec::new(),
    };
    Shape::new(Role::Other, "", span, children)
}

fn node(expr: &Node) -> Shape {
    use NodeKind::*;
    let span = expr.span;
    let of = |role, name: &str, parts: &[Node]| {
        Shape::new(role, name, span, parts.iter().map(node).collect())
    };
    let other = |children| Shape::new(Role::Other, "", span, children);
    match &expr.kind {
        Apply(Form::Infix, name, operands) if name == "+" => of(Role::Plus, name, operands),
        // A blob is its text after `+`, and hexadecimal in a hole.
        Apply(_, name, operands) => of(Role::Other, name, operands)
            .with(Hazard::ShownOtherwise, matches!(name.as_str(), "blob" | "to_blob")),
        Text(segments, _) => {
            Shape::new(Role::Text, "", span, segments.iter().map(|it| segment(it, span)).collect())
        }
        Char(c) => of(Role::Char, c.encode_utf8(&mut [0; 4]), &[]),
        Name(name) | Global(name) => of(Role::Other, name, &[]),
        // Such is the syntax that hosts add.
        Doubt(_, inner) => Shape { role: Role::Guessed, span, ..node(inner) },
        // The reader wraps a hole that the optimiser may fold.
        Lowered(_, _, operands) if let [only] = &operands[..] => Shape { span, ..node(only) },
        List(parts) | Tuple(parts) | Invoke(parts) | Op(_, parts) | Lowered(_, _, parts) => {
            of(Role::Other, "", parts)
        }
        Lazy(_, sides) => of(Role::Other, "", &sides[..]),
        Assign(_, sides) => of(Role::Definition, sides[0].root_name().unwrap_or(""), &sides[..]),
        Spread(inner) | Labelled(_, inner) => other(vec![node(inner)]),
        Map(entries) => other(entries.iter().map(|(_, value)| node(value)).collect()),
        Closure(definition) => other(vec![function(definition)]),
        If(test, then, otherwise) => other(vec![
            node(test),
            block(then, span),
            block(otherwise.as_deref().unwrap_or(&[]), span),
        ]),
        Block(body) => block(body, span),
        // What could not be read may be read otherwise in a hole.
        Refused(_) => block(&[], span),
        _ => other(Vec::new()),
    }
}

fn segment(segment: &Segment, span: TextRange) -> Shape {
    match segment {
        Segment::Text(words) => Shape::new(Role::Words, words, span, Vec::new()),
        Segment::Hole(code) => node(code),
    }
}
