//! Literals, and the calls of `format!` and its relatives.

use requote_ir::{Form, Lines};
use requote_syntax::{Literal, LiteralKind, SyntaxKind, SyntaxNode, TextRange, Tree};

use super::{
    expr::expr,
    macros, path, spec,
    state::{Parser, Unit, Value, in_head},
};
use crate::{Node, NodeKind, Parsed, rust::types::Ty};

/// The name of the macro, if `literal` is a call of one.
fn macro_name<'t>(literal: &Literal<'t>) -> Option<&'t str> {
    let path = literal.text().split('!').next().unwrap_or_default();
    (literal.node().kind() == SyntaxKind::Template)
        .then(|| path.rsplit(':').next().unwrap_or(path).trim())
}

/// The arguments before the format string, and the format string with those after it.
fn children(literal: &Literal<'_>) -> [Vec<SyntaxNode>; 2] {
    let mut before: Vec<_> = literal.node().children().collect();
    let format = before.iter().position(|child| child.kind() == SyntaxKind::Literal);
    let rest = before.split_off(format.unwrap_or_default());
    [before, rest]
}

/// A `format!` call is one literal. Of any other such macro, only the template and its arguments are.
pub(super) fn sites<'t>(
    tree: &'t Tree<'t>,
    parent: &SyntaxNode,
    found: &mut dyn FnMut(TextRange, &Literal<'t>),
) {
    for literal in parent.children().filter_map(|node| tree.literal(node)) {
        let mut range = literal.range();
        if macro_name(&literal).is_some_and(|name| name != "format") {
            let [before, rest] = children(&literal);
            before.iter().for_each(|argument| sites(tree, argument, found));
            range =
                rest.iter().map(SyntaxNode::text_range).reduce(TextRange::cover).unwrap_or(range);
        }
        found(range, &literal);
    }
}

/// The literal or macro call at `node`.
pub(super) fn literal(parser: &mut Parser<'_>, node: &SyntaxNode) -> Parsed<Value> {
    let Some(literal) = parser.tree.literal(node.clone()) else {
        return Ok(parser.state.outside(node.text_range(), "this construct"));
    };
    let Some(name) = macro_name(&literal) else { return Ok(text(parser, &literal)) };
    parser.nested(|parser| {
        parser.adopt_comments(node, literal.range());
        let args = children(&literal)[0].iter().map(|node| argument(parser, node)).collect();
        let text = template(parser, &literal);
        Ok(macros::expanded(&parser.state, name, args, Some(text), literal.range()))
    })
}

/// The value of a literal, or the text of a macro call.
pub(super) fn text(parser: &mut Parser<'_>, literal: &Literal<'_>) -> Value {
    if let Some(name) = macro_name(literal) {
        let rest = children(literal)[1].iter().map(SyntaxNode::text_range).reduce(TextRange::cover);
        parser.adopt_comments(
            literal.node(),
            rest.filter(|_| name != "format").unwrap_or(literal.range()),
        );
        return Value::new(template(parser, literal), Ty::plain("str"));
    }
    let byte = || literal.value().ok()?.as_text()?.parse::<char>().ok().filter(char::is_ascii);
    if literal.kind() == LiteralKind::Byte
        && let Some(byte) = byte()
    {
        return Value::new(
            Node::new(NodeKind::Int(u32::from(byte).into()), literal.range()),
            Ty::plain("u8"),
        );
    }
    let node = Node::literal(literal, |_| Node::outside(literal.range(), "a hole here"));
    Value::new(node, Ty::plain(if literal.kind() == LiteralKind::Char { "char" } else { "str" }))
}

fn argument(parser: &mut Parser<'_>, node: &SyntaxNode) -> Value {
    let mut inner = parser.entering(node);
    let value = match in_head(&mut inner, false, expr) {
        Ok(_) if !inner.at_end() => Err(inner.unexpected()),
        parsed => parsed,
    };
    parser.adopt_comments_of(inner);
    value.unwrap_or_else(|failure| parser.state.untyped(failure.into()))
}

/// The name before the `=` of a named argument.
fn label<'t>(source: &'t str, argument: &SyntaxNode) -> Option<&'t str> {
    let before = source[TextRange::up_to(argument.text_range().start())].trim_end();
    let before = before.strip_suffix('=')?.trim_end();
    before.rsplit(|c: char| !c.is_alphanumeric() && c != '_').next()
}

/// Whether `node` only computes with names and literals, so that it can be repeated or moved.
fn is_formula(node: &Node) -> bool {
    match &node.kind {
        NodeKind::Apply(Form::Infix | Form::Prefix, _, operands)
        | NodeKind::Lowered(_, _, operands) => operands.iter().all(is_formula),
        _ => node.is_literal() || node.as_name().is_some(),
    }
}

/// Rust evaluates arguments once each and as they are written, whatever the order of the holes.
fn template(parser: &mut Parser<'_>, literal: &Literal<'_>) -> Node {
    let source = parser.state.clone();
    let [_, children] = children(literal);
    let Some((format, nodes)) = children.split_first() else {
        return Node::outside(literal.range(), "this macro call");
    };
    let before = source.tally();
    let mut args: Vec<_> = nodes.iter().map(|node| argument(parser, node)).collect();
    let are_formulas = source.unit == Unit::Expression
        && source.tally() == before
        && args.iter().all(|arg| arg.setup.is_empty() && is_formula(&arg.node));
    let position = |node: &SyntaxNode| nodes.iter().position(|known| known == node);
    let has_changes = source.tally().changes != before.changes;
    let (mut used, mut has_counts) = (Vec::new(), false);
    Node::literal(literal, |hole| {
        // A name in the template is read after all the arguments.
        used.extend(hole.node.as_ref().and_then(position).or(has_changes.then_some(nodes.len())));
        has_counts |= hole.spec.as_ref().is_some_and(|spec| spec.contains(['$', '*']));
        Node::text("", literal.range())
    });
    let is_in_order = used.into_iter().eq(0..args.len());
    let mut bindings = Vec::new();
    if !are_formulas && (has_counts || !is_in_order) {
        // An argument is only borrowed, so no later one can change a variable that is one.
        let is_plain = |node: &Node| node.is_literal() || node.as_name().is_some();
        for (at, arg) in args.iter_mut().enumerate().filter(|(_, arg)| !is_plain(&arg.node)) {
            let stem = if at == 0 { "value".to_owned() } else { format!("value{}", at + 1) };
            *arg = Value::new(arg.clone().into_node().bound(&stem, &mut bindings), arg.ty.clone());
        }
    }
    let named = |name: &str| {
        let is_meant = |at: &usize| {
            name.parse() == Ok(*at) || label(parser.tree.source(), &nodes[*at]) == Some(name)
        };
        let written = (0..args.len()).find(is_meant).map(|at| args[at].clone());
        written.unwrap_or_else(|| path::variable(&source, name, format.text_range()))
    };
    let mut text = Node::literal(literal, |hole| {
        let value = match hole.node.as_ref().and_then(position) {
            Some(at) => args[at].clone(),
            None => path::variable(&source, &hole.code, literal.range()),
        };
        spec::formatted(&source, value, hole.spec.as_deref().unwrap_or_default(), &named)
    });
    // A line break between the arguments is no part of the text.
    if let NodeKind::Text(_, lines) = &mut text.kind
        && !format.text().contains_char('\n')
    {
        *lines = Lines::Escaped;
    }
    text.after(bindings)
}
