//! Constructs that several languages have, said with plainer surface syntax.

use requote_syntax::{MAX_DEPTH, TextRange};

use requote_ir::{Form, Lines, Op, Type};

use super::too_deep;
use crate::{Loop, Node, NodeKind, Segment, Statement, StatementKind, TEMPORARY};

/// One case of a `switch`, `given` or `match`.
pub struct Arm {
    /// A test of the subject's name, or `None` if the arm takes whatever is left.
    pub test: Option<Node>,
    pub body: Vec<Statement>,
}

impl Node {
    /// A variable that the source does not have. A writer names it after `stem`.
    pub fn temporary(stem: &str, span: TextRange) -> Self {
        Self::new(NodeKind::Name(format!("{TEMPORARY}{stem}")), span)
    }

    /// Adds a binding of this value to `bindings`, and gives the [temporary](Self::temporary).
    pub fn bound(self, stem: &str, bindings: &mut Vec<Statement>) -> Self {
        let span = self.span;
        let kind = StatementKind::Let(format!("{TEMPORARY}{stem}"), Type::Unknown, self);
        bindings.push(Statement { kind, span });
        Self::temporary(stem, span)
    }

    /// This value, once `statements` have run.
    pub fn after(self, mut statements: Vec<Statement>) -> Self {
        let Some(first) = statements.first() else { return self };
        let span = first.span.cover(self.span);
        statements.push(self.into());
        Self::new(NodeKind::Block(statements), span)
    }

    /// A statement where an expression has to stand.
    pub fn statement(kind: StatementKind, span: TextRange) -> Self {
        match kind {
            StatementKind::Expression(node) => node,
            kind => Self::new(NodeKind::Block(vec![Statement { kind, span }]), span),
        }
    }

    pub fn text(text: &str, span: TextRange) -> Self {
        Self::new(NodeKind::Text(vec![Segment::Text(text.to_owned())], Lines::Escaped), span)
    }

    /// The value of a text without holes.
    pub fn as_text(&self) -> Option<&str> {
        let NodeKind::Text(segments, _) = &self.kind else { return None };
        match segments.as_slice() {
            [] => Some(""),
            [Segment::Text(text)] => Some(text),
            _ => None,
        }
    }

    /// The variable that this is, or is a field or element of.
    pub fn root_name(&self) -> Option<&str> {
        match &self.kind {
            NodeKind::Apply(Form::Field | Form::Index, _, args) => args.first()?.root_name(),
            _ => self.as_name(),
        }
    }

    /// Whether it is written as a number, a boolean, a char, a plain text or the empty value.
    pub fn is_literal(&self) -> bool {
        use NodeKind::{Bool, Char, Float, Int, Unit};
        matches!(self.kind, Unit | Int(_) | Float(_) | Bool(_) | Char(_))
            || self.as_text().is_some()
    }

    /// The name by which the arms of a switch on this test it.
    pub fn subject_name(&self) -> Self {
        if self.as_name().is_some() { self.clone() } else { Self::temporary("subject", self.span) }
    }

    /// The first of `arms` whose test holds. Writers make a `match` of such a chain again.
    pub fn switch(subject: Self, arms: Vec<Arm>, span: TextRange) -> Self {
        if arms.len() > MAX_DEPTH {
            return Self::refused(span, too_deep());
        }
        let chain = arms.into_iter().rev().fold(None, |otherwise, Arm { test, body }| {
            let Some(test) = test else { return Some(body) };
            let span = test.span.cover(TextRange::empty(span.end()));
            Some(vec![Self::new(NodeKind::If(Box::new(test), body, otherwise), span).into()])
        });
        let binding = subject.as_name().is_none().then(|| Statement {
            span: subject.span,
            kind: StatementKind::Let(format!("{TEMPORARY}subject"), Type::Unknown, subject),
        });
        Self::new(
            NodeKind::Block(binding.into_iter().chain(chain.unwrap_or_default()).collect()),
            span,
        )
    }
}

impl StatementKind {
    /// A loop that binds the parts of each element to `names`.
    pub fn unpacking_for(names: Vec<String>, over: Node, mut body: Vec<Statement>) -> Self {
        let kind = Self::Unpack(names, Node::temporary("item", over.span));
        body.insert(0, Statement { kind, span: over.span });
        Self::For(format!("{TEMPORARY}item"), Box::new(Loop::Each(over)), body)
    }

    /// A loop whose `counter` goes up from zero with each element.
    pub fn counted_for(name: &str, counter: &str, over: Loop, body: Vec<Statement>) -> Self {
        let items = match over {
            Loop::Each(items) => items,
            Loop::Until(start, end) => range(start, end, None),
            Loop::Through(start, last) => {
                let (one, span) = (Node::new(NodeKind::Int(1), last.span), last.span);
                range(start, Node::new(NodeKind::Op(Op::Add, vec![last, one]), span), None)
            }
        };
        let span = items.span;
        let counted = Node::new(NodeKind::Op(Op::Enumerate, vec![items]), span);
        Self::unpacking_for(vec![counter.to_owned(), name.to_owned()], counted, body)
    }

    /// A loop from `first` towards `end`, which is left out.
    pub fn stepped_for(
        name: &str,
        [first, end]: [Node; 2],
        step: &Node,
        body: Vec<Statement>,
    ) -> Self {
        Self::For(
            name.to_owned(),
            Box::new(Loop::Each(range(first, end, Some(step.clone())))),
            body,
        )
    }

    /// A loop that runs `body` before it asks whether it `is_over`.
    pub fn repeat_until(body: Vec<Statement>, is_over: Node) -> Self {
        let span = is_over.span;
        let stop = vec![Statement { kind: Self::Break, span }];
        let test = Node::new(NodeKind::If(Box::new(is_over), stop, None), span);
        Self::Stepping(Node::new(NodeKind::Bool(true), span), body, vec![test.into()])
    }
}

fn range(start: Node, end: Node, step: Option<Node>) -> Node {
    let span = start.span.cover(end.span);
    let step = step.unwrap_or_else(|| Node::new(NodeKind::Int(1), span));
    Node::new(NodeKind::Op(Op::Range, vec![start, end, step]), span)
}
