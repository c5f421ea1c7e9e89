//! Terms as values.

use requote_ir::Form;
use requote_syntax::TextRange;

use super::{
    assign::is_defined,
    calls::hash,
    nodes::{self, through},
    operators::PURE,
    plural::{element, giving_one},
    state::{Desugarer, Position, Role, Want},
};
use crate::{
    Node, NodeKind, Segment,
    sidef::{
        INEXACT,
        builtins::{self, hidden},
        is_among,
        term::{Keyword, Kind, Term},
    },
};

impl Desugarer<'_> {
    /// The one value of `term`, or the last of several.
    pub(super) fn value(&mut self, term: &Term) -> Node {
        self.at(Position::Operand, |this| {
            let mut body = Vec::new();
            let mut value = if this.action(term, Want::One, &mut body) {
                nodes::block(body, term.span)
            } else if this.count(term).is_plural() {
                let all = nodes::gathered(this.values(std::slice::from_ref(term)), term.span);
                let last = nodes::index(
                    nodes::list(vec![nodes::spread(all)], term.span),
                    nodes::int(-1, term.span),
                    term.span,
                );
                last.doubted("this has several values where one is due, so the last is taken")
            } else {
                this.plain(term)
            };
            if matches!(term.kind, Kind::Group(_)) {
                value.span = term.span;
            }
            value
        })
    }

    /// `term`, which the engine reads only after it has evaluated the `others` of its call.
    pub(super) fn operand_before(&mut self, term: &Term, others: &[Term]) -> Node {
        let value = self.value(term);
        match self.may_change(term, others) {
            true => {
                value.doubted("Sidef reads this variable after the next operand has changed it")
            }
            false => value,
        }
    }

    /// Like `plain`, for a term whose value goes nowhere.
    pub(super) fn effect(&mut self, term: &Term) -> Node {
        let term = term.bare();
        match &term.kind {
            Kind::Call(terms) => self.call(terms, term.span, Want::Nothing),
            Kind::Send(name, terms) if !is_among(name, "... to_list") => {
                self.send(name, terms, term.span, Want::Nothing)
            }
            _ => self.value(term),
        }
    }

    /// A term that is no [action](Self::action). Several values come as a tuple or list.
    pub(super) fn plain(&mut self, term: &Term) -> Node {
        let span = term.span;
        match &term.kind {
            Kind::Ready(node) => node.clone(),
            Kind::Interpolated(pieces, lines) => {
                let segments = pieces.iter().map(|piece| self.segment(piece)).collect();
                Node::new(NodeKind::Text(segments, *lines), span)
            }
            Kind::Regex(pattern) => {
                Node::apply(Form::Function, "Regex", vec![nodes::text(pattern, span)], span)
            }
            Kind::Name(name) => self.name(name, span),
            Kind::Group(terms) => terms.last().map_or(nodes::nil(span), |last| self.plain(last)),
            Kind::Array(terms) => nodes::list(self.values(terms), span),
            Kind::Labelled(_, value) if self.count(value).is_plural() => {
                Node::outside(span, "a named argument with several values")
            }
            Kind::Labelled(name, value) => {
                Node::new(NodeKind::Labelled(name.clone(), Box::new(self.value(value))), span)
            }
            Kind::Block(block) => self.stored_block(block),
            Kind::Function(function) => self.function_value(function, span),
            Kind::Prefix(prefix, operand) => self.prefixed(prefix, operand, span),
            Kind::Send(name, terms) => self.send(name, terms, span, Want::One),
            Kind::Call(terms) => self.call(terms, span, Want::One),
            Kind::Index(terms) | Kind::Lookup(terms) if let [whole, key] = terms.as_slice() => {
                element(term, self.value(whole), self.value(key))
            }
            Kind::Meta(meta, operator, terms) => self.meta(*meta, operator, terms, span),
            _ => Node::outside(span, "this construct"),
        }
    }

    fn segment(&mut self, piece: &Term) -> Segment {
        match &piece.kind {
            _ if let Some(text) = piece.as_text() => Segment::Text(text.to_owned()),
            Kind::Control(Keyword::Do, clauses) if clauses[0].block.body.is_empty() => {
                Segment::Text(String::new())
            }
            _ if self.count(piece).is_plural() => {
                Segment::Hole(self.joined(std::slice::from_ref(piece), piece.span))
            }
            _ => Segment::Hole(self.value(piece)),
        }
    }

    fn name(&mut self, name: &str, span: TextRange) -> Node {
        let Some(binding) = self.refer(name).map(|binding| binding.clone()) else {
            return match name {
                "Inf" => Node::new(NodeKind::Float(f64::INFINITY), span).doubted(INEXACT),
                "NaN" => Node::new(NodeKind::Float(f64::NAN), span).doubted(INEXACT),
                "null" => nodes::nil(span).doubted("`null` is taken for nil, though it is defined"),
                "__FUNC_NAME__" | "__METHOD_NAME__" if let Some(own) = self.function_name() => {
                    nodes::text(own, span)
                }
                _ => nodes::name(name, span),
            };
        };
        let value = nodes::name(&binding.name, span);
        match binding.role {
            Role::Function(_) if name == "continue" => {
                Node::assign(value, None, nodes::boolean(true, span))
            }
            Role::Function(count) => {
                self.note_use(name, Want::One);
                giving_one(value, count)
            }
            Role::Attribute => {
                let object = self.name("self", span);
                Node::apply(Form::Field, name, vec![object], span)
            }
            Role::Variable | Role::Class | Role::Subset => value,
        }
    }

    fn prefixed(&mut self, prefix: &str, operand: &Term, span: TextRange) -> Node {
        let reference = "a reference is taken for the variable itself";
        let method = match prefix {
            "!" => return nodes::not(self.condition(operand), span),
            "+" => return self.value(operand),
            "defined" => return is_defined(self.value(operand)),
            "-" => return Node::apply(Form::Prefix, "-", vec![self.value(operand)], span),
            "@" => return through(hidden::array, self.value(operand)),
            "\\" => {
                operand.as_name().into_iter().for_each(|name| self.note_change(name));
                return self.value(operand).doubted(reference);
            }
            "*" => {
                if let Some(binding) = operand.as_name().and_then(|name| self.refer(name)) {
                    binding.is_dereferenced = true;
                }
                return self.value(operand).doubted(reference);
            }
            ":" => return hash(self.values(std::slice::from_ref(operand)), span),
            "read" | "warn" | "eval" => {
                let args = self.values(std::slice::from_ref(operand));
                return Node::apply(Form::Function, prefix, args, span);
            }
            "~" => "not",
            "√" => "sqrt",
            "^" => "range",
            keyword => return Node::outside(span, &format!("`{keyword}`")),
        };
        self.send(method, std::slice::from_ref(operand), span, Want::One)
    }

    /// Whether evaluating `term` surely changes and prints nothing.
    pub(super) fn is_inert(&self, term: &Term) -> bool {
        !term.any(&mut |part| match &part.kind {
            Kind::Ready(node) => matches!(node.kind, NodeKind::Refused(_)),
            Kind::Name(name) => is_among(name, "next break continue"),
            Kind::Prefix(prefix, _) => !is_among(prefix, "- + ! ^ * defined"),
            Kind::Send(name, terms) => {
                let is_plain = is_among(name, PURE) || terms.len() == 1 && builtins::is_query(name);
                let is_attribute = terms.len() == 1 && self.survey.attributes.contains(name);
                self.survey.methods.contains(name) || !(is_plain || is_attribute)
            }
            Kind::Group(_) | Kind::Array(_) | Kind::Index(_) | Kind::Lookup(_) => false,
            Kind::Interpolated(..) | Kind::Control(Keyword::Do, _) | Kind::Ternary(_) => false,
            _ => true,
        })
    }
}
