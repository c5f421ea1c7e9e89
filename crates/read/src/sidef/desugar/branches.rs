//! `if`, `with`, `given`, `try`, `gather`, and the operators that skip their right side.

use requote_syntax::TextRange;

use super::{
    nodes::{self, branches, statement},
    state::{Desugarer, GATHERED, Position, Role, Want},
};
use crate::{
    Junction, Node, NodeKind, Statement, StatementKind,
    sidef::{
        TOPIC,
        builtins::hidden,
        is_among,
        term::{Block, Clause, Keyword, Kind, Term},
    },
};

impl Desugarer<'_> {
    /// Where only its truth counts, `a && b` may have operands of any two types.
    pub(super) fn condition(&mut self, term: &Term) -> Node {
        match term.as_send() {
            Some((operator @ ("&&" | "||"), [left, right])) => {
                let left = nodes::truth(self.condition(left));
                let right = nodes::truth(self.at(Position::Guarded, |this| this.condition(right)));
                let junction = if operator == "&&" { Junction::And } else { Junction::Or };
                Node::lazy(left, junction, right)
            }
            _ => self.value(term),
        }
    }

    /// `left && right`, `left || right` or `left \\ right`.
    pub(super) fn junction(
        &mut self,
        operator: &str,
        left: &Term,
        right: &Term,
        span: TextRange,
        want: Want,
        out: &mut Vec<Statement>,
    ) {
        let junction = match operator {
            "&&" => Junction::And,
            "||" => Junction::Or,
            _ => Junction::Otherwise,
        };
        let goes_on = |left: Node| match junction {
            Junction::And => left,
            Junction::Or => nodes::not(left, span),
            Junction::Otherwise => nodes::not(nodes::through(hidden::defined, left), span),
        };
        let is_command = matches!(&right.bare().kind, Kind::Prefix(keyword, _)
            if is_among(keyword, "say print die return"));
        match want {
            Want::Nothing | Want::Plain if want == Want::Nothing || is_command => {
                let is_tested = junction != Junction::Otherwise;
                let left = if is_tested { self.condition(left) } else { self.value(left) };
                out.push(branches(goes_on(left), self.branch(right, want), None, span));
            }
            Want::Tuple | Want::List => {
                let left = self.value(left);
                let (left, mut decided) = (self.keep("left", left, out), Vec::new());
                self.give(|_| left.clone(), want, &mut decided);
                out.push(branches(goes_on(left), self.branch(right, want), Some(decided), span));
            }
            _ => {
                let left = self.value(left);
                let right = self.at(Position::Guarded, |this| this.value(right));
                out.push(Node::new(NodeKind::Lazy(junction, Box::new([left, right])), span).into());
            }
        }
    }

    pub(super) fn control(
        &mut self,
        keyword: Keyword,
        clauses: &[Clause],
        span: TextRange,
        want: Want,
        out: &mut Vec<Statement>,
    ) {
        let Clause { head, block } = &clauses[0];
        match (keyword, head) {
            (Keyword::If | Keyword::With, _) => {
                out.extend(self.chain(keyword, clauses, span, want))
            }
            (Keyword::Do, _) => out.push(nodes::block(self.body(&block.body, want), span).into()),
            (Keyword::Given, Some(head)) => {
                let subject = self.value(head);
                let body = self.scoped(|this| this.given(subject, block, want));
                out.push(nodes::block(body, span).into());
            }
            (Keyword::Try, _) => out.push(self.attempt(block, clauses.get(1), span, want)),
            (Keyword::Gather, _) => {
                let gathered = self.gather(block, span);
                self.give(
                    |_| gathered.clone(),
                    if want == Want::Plain { Want::One } else { want },
                    out,
                );
                out.extend((want == Want::Nothing).then(|| nodes::discard(gathered)));
            }
            (Keyword::While | Keyword::Each | Keyword::Counting | Keyword::Loop, _) => {
                out.push(self.keyword_loop(keyword, head.as_ref(), block, span));
                let breaks = |term: &Term| term.any(&mut |part| part.as_name() == Some("break"));
                if keyword != Keyword::Loop || block.body.iter().any(breaks) {
                    self.give(|_| nodes::leftover(span), want, out);
                }
            }
            _ => out.push(Node::outside(span, "a case that is not directly in its `given`").into()),
        }
    }

    /// The clauses of an `if` or a `with`, from one of them on.
    fn chain(
        &mut self,
        keyword: Keyword,
        clauses: &[Clause],
        span: TextRange,
        want: Want,
    ) -> Vec<Statement> {
        let Some((Clause { head, block }, others)) = clauses.split_first() else {
            return Vec::new();
        };
        let Some(head) = head else { return self.body(&block.body, want) };
        let is_named = keyword == Keyword::With || block.params.is_some();
        let value = if is_named { self.value(head) } else { self.condition(head) };
        let (mut out, mut test) = (Vec::new(), value.clone());
        let then = self.scoped(|this| {
            if is_named {
                let (name, binding) = this.topic(block, value, Some(others));
                out.push(binding);
                test = if keyword == Keyword::With {
                    nodes::through(hidden::defined, name)
                } else {
                    name
                };
            }
            this.statements(&block.body, want)
        });
        let mut otherwise = match others.first() {
            Some(next) => {
                let span = next
                    .head
                    .as_ref()
                    .map_or(next.block.span, |head| head.span)
                    .cover(TextRange::empty(span.end()));
                self.at(Position::Guarded, |this| this.chain(keyword, others, span, want))
            }
            None => Vec::new(),
        };
        // Without an `else`, the value is that of the last test.
        if others.is_empty() {
            let is_false = keyword == Keyword::With || is_boolean(head);
            let value = if is_false { nodes::boolean(false, span) } else { nodes::leftover(span) };
            self.give(|_| value, want, &mut otherwise);
        }
        let otherwise = (!otherwise.is_empty()).then_some(otherwise);
        let is_certain = keyword == Keyword::With && is_literal(head) && others.is_empty();
        if is_certain {
            out.extend(then);
        } else {
            out.push(branches(test, then, otherwise, span));
        }
        vec![nodes::block(out, span).into()]
    }

    /// Binds `value` to the variable of `block`. The name must hide nothing from `others`.
    pub(super) fn topic(
        &mut self,
        block: &Block,
        value: Node,
        others: Option<&[Clause]>,
    ) -> (Node, Statement) {
        let (name, span) = match block.params.as_deref() {
            Some([only]) => (only.name.as_str(), only.span),
            Some([_, second, ..]) => {
                let refused = Node::outside(second.span, "a second variable of this block");
                return (refused.clone(), refused.into());
            }
            _ => (TOPIC, value.span),
        };
        let is_exposed =
            others.is_some_and(|others| !others.is_empty()) && self.find(name).is_some();
        let surface = if is_exposed { self.fresh(name) } else { self.variable_name(name) };
        self.bind(self.scopes.len() - 1, name, &surface, Role::Variable);
        (nodes::name(&surface, span), nodes::bind(&surface, value, span))
    }

    fn attempt(
        &mut self,
        block: &Block,
        catch: Option<&Clause>,
        span: TextRange,
        want: Want,
    ) -> Statement {
        let mut out = Vec::new();
        let is_valued = !matches!(want, Want::Nothing | Want::Plain);
        let want = if is_valued { want } else { Want::Nothing };
        let unset = match (catch, want) {
            (Some(_), _) => Node::new(NodeKind::Unset, span),
            (None, Want::List) => nodes::list(Vec::new(), span),
            (None, _) => nodes::nil(span),
        };
        let result = is_valued.then(|| self.keep("result", unset, &mut out));
        let stored = |body: Vec<Statement>| match &result {
            Some(result) => vec![nodes::set(result.clone(), nodes::block(body, span))],
            None => body,
        };
        let (body, mut message) = (stored(self.body(&block.body, want)), None);
        let handler = catch.map(|Clause { block, .. }| {
            stored(self.scoped(|this| {
                let Some([variable, ..]) = block.params.as_deref() else {
                    return this.statements(&block.body, want);
                };
                message = Some(this.declare(&variable.name, Role::Variable));
                let mut body = this.statements(&block.body, want);
                if this.find(&variable.name).is_some_and(|binding| binding.is_used) {
                    let warning = "Sidef adds the file and the line to this message";
                    body.insert(0, nodes::discard(nodes::nil(variable.span).doubted(warning)));
                }
                body
            }))
        });
        out.push(statement(StatementKind::Try(body, message, handler.unwrap_or_default()), span));
        out.extend(result.map(Statement::from));
        nodes::block(out, span).into()
    }

    fn gather(&mut self, block: &Block, span: TextRange) -> Node {
        let body = self.scoped(|this| {
            let mut out = Vec::new();
            let taken = this.keep("taken", nodes::list(Vec::new(), span), &mut out);
            let name = taken.as_name().unwrap_or_default();
            this.bind(this.scopes.len() - 1, GATHERED, name, Role::Variable);
            out.extend(this.statements(&block.body, Want::Nothing));
            out.push(taken.into());
            out
        });
        nodes::block(body, span)
    }
}

fn is_literal(term: &Term) -> bool {
    match &term.bare().kind {
        Kind::Ready(node) => matches!(node.kind, NodeKind::Int(_) | NodeKind::Text(..)),
        kind => matches!(kind, Kind::Array(_)),
    }
}

/// Whether `test` plainly gives `true` or `false`.
fn is_boolean(test: &Term) -> bool {
    match &test.bare().kind {
        Kind::Prefix(prefix, _) => is_among(prefix, "! defined"),
        Kind::Send(name, terms) if is_among(name, "&& ||") => terms.iter().all(is_boolean),
        Kind::Send(name, _) => is_among(name, "== != < <= > >= %%"),
        _ => false,
    }
}
