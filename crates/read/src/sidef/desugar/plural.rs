//! Expressions with any number of values, which lists and calls take in one by one.

use requote_syntax::TextRange;

use super::{
    nodes::{self, gathered, is_spread, spread, through},
    state::{Count, Desugarer, Position, Role, Want},
};
use crate::{
    Node, NodeKind,
    sidef::{
        builtins::hidden,
        is_among,
        term::{Keyword, Kind, Modifier, Storage, Term, last_of},
    },
};

/// The builtin methods that give two values.
const PAIRED: &str = "divmod divrem minmax part partition bounds nude";

const RANGES: &str = ".. ..^ ^.. to upto xto downto range";

impl Desugarer<'_> {
    pub(super) fn count(&self, term: &Term) -> Count {
        match &term.kind {
            Kind::Group(terms) => self.count_all(terms),
            Kind::Name(name) if is_among(name, "next break") => Count::Never,
            Kind::Prefix(prefix, _) if is_among(prefix, "return die") => Count::Never,
            Kind::Prefix(prefix, _) if prefix == "@|" => Count::Any,
            Kind::Send(name, terms) => match (name.as_str(), terms.as_slice()) {
                ("..." | "to_list", [_]) => Count::Any,
                ("&&" | "||" | "\\\\", [_, right]) => self.count(right).or(Count::Exactly(1)),
                ("call" | "run", [callee, ..]) => self.count_of_call(callee),
                _ if self.survey.methods.contains(name) => self.count_of_name(&method_key(name)),
                _ if is_among(name, PAIRED) => Count::Exactly(2),
                _ => Count::Exactly(1),
            },
            Kind::Call(terms) => self.count_of_call(&terms[0]),
            Kind::Declare(Storage::Var | Storage::Global, variables, _) => {
                Count::Exactly(variables.len().max(1))
            }
            Kind::Index(terms) if terms[1..].iter().any(is_several_positions) => Count::Any,
            Kind::Index(terms) | Kind::Lookup(terms) if terms.len() == 1 => Count::Any,
            Kind::Index(terms) | Kind::Lookup(terms) => match self.count_all(&terms[1..]) {
                count if count.is_plural() => count,
                _ => Count::Exactly(1),
            },
            Kind::Ternary(terms) => self.count(&terms[1]).or(self.count(&terms[2])),
            Kind::Modified(Modifier::If, terms) => self.count(&terms[0]).or(Count::Exactly(1)),
            Kind::Control(Keyword::Loop, _) => Count::Never,
            Kind::Control(Keyword::Given, clauses) => {
                let arms = clauses.iter().flat_map(|clause| &clause.block.body);
                let arms = arms.filter(|arm| matches!(arm.kind, Kind::Control(..)));
                let is_default =
                    |arm: &Term| matches!(arm.kind, Kind::Control(Keyword::Default, _));
                let unmatched =
                    if arms.clone().any(is_default) { Count::Never } else { Count::Exactly(0) };
                arms.fold(unmatched, |all, arm| all.or(self.count(arm)))
            }
            Kind::Control(Keyword::While | Keyword::Each | Keyword::Counting, _)
            | Kind::Control(Keyword::Gather, _) => Count::Exactly(1),
            Kind::Control(Keyword::Try, clauses) if let [only] = clauses.as_slice() => {
                self.count_of_body(&only.block.body).or(Count::Exactly(0))
            }
            Kind::Control(_, clauses) => clauses
                .iter()
                .fold(Count::Never, |all, clause| all.or(self.count_of_body(&clause.block.body))),
            _ => Count::Exactly(1),
        }
    }

    pub(super) fn count_all(&self, terms: &[Term]) -> Count {
        terms.iter().fold(Count::Exactly(0), |all, term| all.plus(self.count(term)))
    }

    pub(super) fn count_of_body(&self, body: &[Term]) -> Count {
        last_of(body).map_or(Count::Exactly(0), |last| self.count(last))
    }

    fn count_of_call(&self, callee: &Term) -> Count {
        match callee.as_name() {
            Some(name) if self.find(name).is_some() => self.count_of_name(name),
            Some(name) if is_among(name, PAIRED) => Count::Exactly(2),
            _ => Count::Exactly(1),
        }
    }

    fn count_of_name(&self, name: &str) -> Count {
        match self.role(name) {
            Some(Role::Function(count)) => count,
            _ => Count::Exactly(1),
        }
    }

    /// How many values the `return`s in `term` give, leaving out those of functions within.
    pub(super) fn count_of_returns(&self, term: &Term) -> Count {
        match &term.kind {
            Kind::Function(_) => Count::Never,
            Kind::Prefix(prefix, value) if prefix == "return" => self.count(value),
            _ => {
                term.children().fold(Count::Never, |all, part| all.or(self.count_of_returns(part)))
            }
        }
    }

    /// The values of `terms`, some of which may be spreads.
    pub(super) fn values(&mut self, terms: &[Term]) -> Vec<Node> {
        let mut values = Vec::new();
        for (at, term) in terms.iter().enumerate() {
            let count = self.count(term);
            match &term.kind {
                Kind::Group(inner) if count != Count::Exactly(1) || inner.len() > 1 => {
                    values.extend(self.values(inner));
                }
                _ if count.is_plural() => values.extend(self.several(term)),
                _ if count == Count::Exactly(1) || count == Count::Never => {
                    values.push(self.operand_before(term, &terms[at + 1..]));
                }
                _ if matches!(term.kind, Kind::Call(_) | Kind::Send(..)) => {
                    values.push(through(hidden::present, self.value(term)));
                }
                _ => values.extend(self.several(term)),
            }
        }
        values
    }

    /// Like `values` for the arguments of a call, where a last one that is missing counts as nil.
    pub(super) fn arguments(&mut self, terms: &[Term]) -> Vec<Node> {
        match terms.split_last() {
            Some((last, others)) if self.count(last) == Count::OneOrNone => {
                let mut values = self.values(others);
                values.push(self.value(last));
                values
            }
            _ => self.values(terms),
        }
    }

    fn several(&mut self, term: &Term) -> Vec<Node> {
        let span = term.span;
        let all = match &term.kind {
            Kind::Prefix(prefix, whole) if prefix == "@|" => self.contents(whole),
            Kind::Send(name, terms) if is_among(name, "... to_list") => self.contents(&terms[0]),
            Kind::Index(terms) | Kind::Lookup(terms) if terms.len() == 1 => {
                self.contents(&terms[0])
            }
            Kind::Index(terms) | Kind::Lookup(terms) => return self.selection(term, terms),
            _ => {
                let mut body = Vec::new();
                if self.at(Position::Operand, |this| this.action(term, Want::List, &mut body)) {
                    nodes::block(body, span)
                } else {
                    self.at(Position::Operand, |this| this.plain(term))
                }
            }
        };
        match all.kind {
            NodeKind::List(items) => items,
            _ => vec![spread(all)],
        }
    }

    fn contents(&mut self, whole: &Term) -> Node {
        match self.value(whole) {
            list @ Node { kind: NodeKind::List(_), .. } => list,
            other => through(hidden::contents, other),
        }
    }

    /// `whole[a, b]`, `whole[a..b]` or `whole{a, b}`.
    fn selection(&mut self, term: &Term, terms: &[Term]) -> Vec<Node> {
        let (whole, span) = (self.value(&terms[0]), term.span);
        let mut keys = Vec::new();
        for key in &terms[1..] {
            if matches!(term.kind, Kind::Index(_)) && is_several_positions(key) {
                keys.push(spread(self.contents(key)));
            } else {
                keys.extend(self.values(std::slice::from_ref(key)));
            }
        }
        if keys.iter().any(is_spread) || !self.is_inert(&terms[0]) {
            let items = nodes::method("[…]", vec![whole, gathered(keys, span)], span);
            return vec![spread(items)];
        }
        keys.into_iter().map(|key| element(term, whole.clone(), key)).collect()
    }

    /// The first value of `term`, which is what an assignment or an operator takes.
    pub(super) fn first(&mut self, term: &Term) -> Node {
        if !self.count(term).is_plural() {
            return self.value(term);
        }
        let all = gathered(self.values(std::slice::from_ref(term)), term.span);
        nodes::index(all, nodes::int(0, term.span), term.span)
    }

    /// The values of `term` in the form that is wanted.
    pub(super) fn result(&mut self, term: &Term, want: Want) -> Node {
        if !matches!(want, Want::Tuple | Want::List) {
            return self.value(term);
        }
        several_as(want, self.values(std::slice::from_ref(term)), term.span)
    }
}

/// `closure`, which the result takes to give one value.
pub(super) fn giving_one(closure: Node, count: Count) -> Node {
    match count {
        Count::Exactly(1) | Count::Never => closure,
        _ if count.is_plural() => closure.doubted("this gives several values, which is lost here"),
        _ => closure.doubted("this may give no value at all, which is nil here"),
    }
}

/// `values` as the tuple or list that is wanted.
pub(super) fn several_as(want: Want, values: Vec<Node>, span: TextRange) -> Node {
    match want {
        Want::Tuple if values.len() == 1 => gathered(values, span),
        Want::Tuple => Node::new(NodeKind::Tuple(values), span),
        _ => nodes::list(values, span),
    }
}

/// The name under which the scope keeps what is known of the methods called `name`.
pub(super) fn method_key(name: &str) -> String {
    format!("method::{name}")
}

/// One element of `whole`, for the index or look-up `term`.
pub(super) fn element(term: &Term, whole: Node, key: Node) -> Node {
    let key = if matches!(term.kind, Kind::Lookup(_)) { as_key(key) } else { key };
    nodes::index(whole, key, term.span)
}

/// Every key of a hash is a text.
pub(super) fn as_key(key: Node) -> Node {
    let span = key.span;
    match key.kind {
        NodeKind::Text(..) => key,
        NodeKind::Int(number) => nodes::text(&number.to_string(), span),
        _ => Node::shown(vec![key], span),
    }
}

/// Whether `key` is plainly a range or an array, each item of which is a position.
fn is_several_positions(key: &Term) -> bool {
    match &key.bare().kind {
        Kind::Array(_) => true,
        Kind::Prefix(prefix, _) => prefix == "^" || prefix == "@",
        Kind::Send(name, _) => is_among(name, RANGES) || is_among(name, "sort map grep keys"),
        _ => false,
    }
}
