//! Says a typed script in surface syntax.
//!
//! A script without inputs binds its outputs and then prints each. One with inputs is a function.

mod calls;
mod convert;
mod expr;
mod state;

use requote_ir::{Ending, Lines, Type};
use requote_syntax::TextRange;

use self::state::{Emitter, text};
use super::{
    infer::Typed,
    syntax::{Binding, Line},
    types::Ty,
};
use crate::{Arity, Definition, Node, NodeKind, Parameter, Segment, Statement, StatementKind};

/// The name of the function that a script with inputs becomes.
const ENTRY: &str = "calculate";

/// The value of a script that is one expression. Its inputs are free names.
pub(super) fn expression(script: &Typed) -> Option<Node> {
    let [Line::Output(_, value)] = script.lines.as_slice() else { return None };
    Some(Emitter::new(script).node(value))
}

pub(super) fn program(script: &Typed) -> Vec<Statement> {
    let mut emitter = Emitter::new(script);
    let lines: Vec<_> = script.lines.iter().map(|line| emitter.line(line)).collect();
    let mut definitions = emitter.definitions();
    let outputs = script.lines.iter().filter_map(|line| match line {
        Line::Output(output, _) => Some(output),
        _ => None,
    });
    let outputs: Vec<_> = outputs.collect();
    let is_library = !script.inputs.is_empty() && !outputs.is_empty();

    let (mut top, mut body) = (Vec::new(), Vec::new());
    for (line, statement) in script.lines.iter().zip(lines) {
        let trailing = statement.as_ref().is_some_and(is_trailing_comment);
        match (line, is_library) {
            (Line::Function(at), true) => {
                // The comments above a function go out with it.
                let code =
                    body.iter().rposition(|s: &Statement| !s.is_trivia() || is_trailing_comment(s));
                top.extend(body.drain(code.map_or(0, |at| at + 1)..));
                top.append(&mut definitions[*at]);
            }
            (Line::Function(at), false) => body.append(&mut definitions[*at]),
            (_, true) if trailing && body.is_empty() && !top.is_empty() => top.extend(statement),
            _ => body.extend(statement),
        }
    }
    if is_library {
        top.extend((!top.is_empty()).then(blank));
        top.push(emitter.entry(&outputs, body));
        return top;
    }
    body.extend((!outputs.is_empty()).then(blank));
    body.extend(outputs.iter().map(|output| emitter.print(output)));
    body
}

fn blank() -> Statement {
    Statement { kind: StatementKind::Blank, span: TextRange::default() }
}

fn is_trailing_comment(statement: &Statement) -> bool {
    matches!(statement.kind, StatementKind::Comment(_, requote_ir::Placement::Trailing))
}

fn name_of(variable: &Binding) -> Node {
    Node::new(NodeKind::Name(variable.name.clone()), TextRange::empty(variable.span.start()))
}

impl Emitter<'_> {
    fn line(&mut self, line: &Line) -> Option<Statement> {
        match line {
            Line::Plain(statement) => Some(statement.clone()),
            Line::Output(output, value) => {
                let ty = self.stated_type(output.annotation.as_ref(), output.ty);
                let kind = StatementKind::Let(output.name.clone(), ty, self.node(value));
                Some(Statement { kind, span: output.span })
            }
            Line::Input(_) | Line::Function(_) => None,
        }
    }

    fn print(&self, output: &Binding) -> Statement {
        let span = TextRange::empty(output.span.start());
        let value = match self.ty(output.ty) {
            ty @ Ty::Rule(_) => {
                let name = format!("FUN-user rule{}", ty.to_string().replacen(")->", "):", 1));
                text(&name, output.span).doubted("a rule shows as the engine's name for its type")
            }
            _ => name_of(output),
        };
        let segments = vec![Segment::Text(format!("{} = ", output.name)), Segment::Hole(value)];
        let line = Node::new(NodeKind::Text(segments, Lines::Escaped), span);
        Statement { kind: StatementKind::Print(line, Ending::LineBreak), span }
    }

    /// The function from the inputs to the one output, or to a record of all.
    fn entry(&mut self, outputs: &[&Binding], mut body: Vec<Statement>) -> Statement {
        let span = outputs.iter().map(|output| output.span).reduce(TextRange::cover);
        let span = span.unwrap_or_default();
        let leading = body.iter().take_while(|s| matches!(s.kind, StatementKind::Blank)).count();
        body.drain(..leading);
        if outputs.len() > 1 {
            let end = TextRange::empty(span.end());
            let fields = outputs.iter().map(|output| (text(&output.name, end), name_of(output)));
            body.push(Node::new(NodeKind::Map(fields.collect()), end).into());
        }
        let mut returns = Type::Unknown;
        for Statement { kind, .. } in body.iter_mut().filter(|_| outputs.len() == 1) {
            if let StatementKind::Let(_, ty, value) = kind {
                (returns, *kind) = (*ty, StatementKind::Expression(value.clone()));
            }
        }
        let inputs = self.script.inputs.iter();
        let params =
            inputs.map(|input| Parameter::from((input.name.clone(), self.ty(input.ty).core())));
        let params = params.collect();
        let definition = Definition {
            name: self.unused_name(ENTRY),
            span,
            params,
            returns,
            arity: Arity::Exact,
            body,
        };
        Statement { kind: StatementKind::Function(definition.into()), span }
    }
}
