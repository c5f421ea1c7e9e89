//! Printing, `take`, assertions and jumps.

use requote_ir::Ending;
use requote_syntax::TextRange;

use super::{
    annotations::expecting,
    nodes::{self, discard, push_all, statement},
    state::{Desugarer, FrameKind, GATHERED, Position, Want},
};
use crate::{
    Node, NodeKind, Statement, StatementKind,
    sidef::{
        builtins::hidden,
        is_among,
        term::{Kind, Term},
    },
};

impl Desugarer<'_> {
    /// The methods that print.
    pub(super) fn output(
        &mut self,
        name: &str,
        terms: &[Term],
        span: TextRange,
        want: Want,
        out: &mut Vec<Statement>,
    ) -> bool {
        let ending = match name {
            "say" | "println" | "sayf" | "printlnf" => Ending::LineBreak,
            "print" | "printf" => Ending::None,
            _ => return false,
        };
        let is_formatted = name.ends_with('f');
        let printed = match terms {
            [handle, rest @ ..] if handle.as_name() == Some("STDOUT") => rest,
            [handle, ..] if self.builtin_class(handle).is_some() => return false,
            // With arguments, the receiver is most likely a file.
            [_, _, ..] if !is_formatted => return false,
            _ => terms,
        };
        let text =
            if is_formatted { self.format(printed, span) } else { self.joined(printed, span) };
        out.push(statement(StatementKind::Print(text, ending), span));
        self.give(|_| nodes::boolean(true, span), want, out);
        true
    }

    pub(super) fn command(
        &mut self,
        keyword: &str,
        operand: &Term,
        span: TextRange,
        want: Want,
        out: &mut Vec<Statement>,
    ) -> bool {
        let operands = match &operand.kind {
            Kind::Group(terms) => terms,
            _ => std::slice::from_ref(operand),
        };
        let kind = match keyword {
            "say" | ">" => StatementKind::Print(self.joined(operands, span), Ending::LineBreak),
            "print" | ">>" => StatementKind::Print(self.joined(operands, span), Ending::None),
            "die" => StatementKind::Throw(self.joined(operands, span)),
            "return" => self.give_back(operand, span),
            "assert" | "assert_eq" | "assert_ne" => self.assertion(keyword, operands, span),
            "++" | "--" => return self.step(keyword, operand, span, want, out),
            "take" => return self.take(operands, span, want, out),
            _ => return false,
        };
        out.push(statement(kind, span));
        if !is_among(keyword, "return die") {
            self.give(|_| nodes::boolean(true, span), want, out);
        }
        true
    }

    fn take(
        &mut self,
        terms: &[Term],
        span: TextRange,
        want: Want,
        out: &mut Vec<Statement>,
    ) -> bool {
        let Some(taken) = self.refer(GATHERED).map(|list| nodes::name(&list.name, span)) else {
            return false;
        };
        let values = self.values(terms);
        out.push(match <[Node; 1]>::try_from(values) {
            Ok([value]) if !nodes::is_spread(&value) => nodes::push(taken.clone(), value, span),
            Ok(values) => push_all(taken.clone(), values.into(), span),
            Err(values) => push_all(taken.clone(), values, span),
        });
        self.give(|_| nodes::index(taken, nodes::int(-1, span), span), want, out);
        true
    }

    fn assertion(&mut self, keyword: &str, terms: &[Term], span: TextRange) -> StatementKind {
        let (test, message) = match (keyword, terms) {
            ("assert", [test, message @ ..]) => (self.condition(test), message),
            (_, [left, right, message @ ..]) => {
                let operator = if keyword == "assert_eq" { "==" } else { "!=" };
                (self.operator(operator, &[left.clone(), right.clone()], span), message)
            }
            _ => (Node::refused(span, format!("`{keyword}` needs more arguments")), &[][..]),
        };
        if message.is_empty() {
            return StatementKind::Assert(test);
        }
        let message = self.at(Position::Guarded, |this| this.joined(message, span));
        let failure = vec![statement(StatementKind::Throw(message), span)];
        nodes::branches(nodes::not(test, span), failure, None, span).kind
    }

    pub(super) fn jump(&self, keyword: &str, span: TextRange) -> Statement {
        match self.frames.last().map(|frame| &frame.kind) {
            Some(FrameKind::Loop) if keyword == "break" => statement(StatementKind::Break, span),
            Some(FrameKind::Loop) => statement(StatementKind::Continue, span),
            _ => Node::outside(span, &format!("a `{keyword}` that leaves a closure")).into(),
        }
    }

    /// Within a function, `return` leaves that even from a block. Elsewhere it leaves the block.
    fn give_back(&mut self, operand: &Term, span: TextRange) -> StatementKind {
        let mut frames = self.frames.iter().rev();
        let is_in_function = frames.clone().any(|it| matches!(it.kind, FrameKind::Function(..)));
        let left = match is_in_function {
            true => frames.find(|it| !matches!(it.kind, FrameKind::Loop | FrameKind::Repeat)),
            false => frames.next(),
        };
        let (want, classes) = match left.map(|frame| (&frame.kind, &frame.returns)) {
            Some((FrameKind::Function(_, want), classes)) => (*want, classes.clone()),
            Some((FrameKind::Block(want), _)) if !is_in_function => (*want, Vec::new()),
            _ => return discard(Node::outside(span, "a `return` that leaves a closure")).kind,
        };
        let is_empty = match &operand.bare().kind {
            Kind::Group(terms) => terms.is_empty() && want != Want::List,
            Kind::Ready(node) => matches!(node.kind, NodeKind::Unit) && want != Want::List,
            _ => false,
        };
        match want {
            _ if is_empty && classes.is_empty() => StatementKind::Return(None),
            Want::Nothing if self.is_inert(operand) => StatementKind::Return(None),
            Want::Nothing => {
                let mut body = self.branch(operand, want);
                body.push(statement(StatementKind::Return(None), span));
                StatementKind::Expression(nodes::block(body, span))
            }
            _ => StatementKind::Return(Some(expecting(self.result(operand, want), &classes))),
        }
    }

    /// The texts of all the values of `terms`, with nothing between them.
    pub(super) fn joined(&mut self, terms: &[Term], span: TextRange) -> Node {
        let values = match terms {
            [only] if !self.count(only).is_plural() => vec![self.value(only)],
            _ => self.arguments(terms),
        };
        let shown = |value: Node| match value.kind {
            NodeKind::Spread(values) => nodes::through(hidden::joined, *values),
            _ => value,
        };
        Node::shown(values.into_iter().map(shown).collect(), span)
    }
}
