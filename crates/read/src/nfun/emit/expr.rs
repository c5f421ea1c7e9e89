//! Expressions.

use requote_ir::{Form, Type};
use requote_syntax::TextRange;

use super::state::{Emitter, lowered, text};
use crate::{
    Arity, Definition, Node, NodeKind, Parameter, ParameterKind, Segment, Statement, StatementKind,
    TEMPORARY,
    nfun::{
        builtins::values,
        syntax::{Argument, Binding, Expr, Guard, Kind, Piece, Rule},
        types::{REAL, Ty},
    },
};

impl Emitter<'_> {
    pub(super) fn nodes(&mut self, exprs: &[Expr]) -> Vec<Node> {
        exprs.iter().map(|expr| self.node(expr)).collect()
    }

    pub(super) fn node(&mut self, expr: &Expr) -> Node {
        let span = expr.span;
        let kind = match &expr.kind {
            Kind::Plain(node) => return node.clone(),
            Kind::Integer(value, _) if *self.type_of(expr).present() == REAL => {
                NodeKind::Float(*value as f64)
            }
            Kind::Integer(value, _) => NodeKind::Int(*value),
            Kind::Address(digits) => return lowered(values::address, [text(digits, span)], span),
            Kind::Default => return super::convert::default(&self.type_of(expr), span),
            Kind::Text(pieces, lines) => {
                NodeKind::Text(pieces.iter().map(|piece| self.segment(piece)).collect(), *lines)
            }
            Kind::Name(name) => NodeKind::Name(name.clone()),
            Kind::Array(items) if items.is_empty() => {
                return super::convert::default(self.type_of(expr).present(), span);
            }
            Kind::Array(items) => {
                let list = Node::new(NodeKind::List(self.nodes(items)), span);
                let are_names = items.iter().all(is_name);
                let array = self.as_array(list, expr);
                return match are_names && self.type_of(expr).is_text() {
                    true => {
                        array.doubted("NFun may take these chars for `any`, and so not for a text")
                    }
                    false => array,
                };
            }
            Kind::Struct(_, fields) => {
                let entry = |(name, value): &(String, Expr)| (text(name, span), self.node(value));
                NodeKind::Map(fields.iter().map(entry).collect())
            }
            Kind::Field(whole, name) => {
                NodeKind::Apply(Form::Field, name.clone(), vec![self.node(whole)])
            }
            Kind::Call(form, name, args) => {
                let args = args.iter().map(|arg| self.argument(arg)).collect();
                NodeKind::Apply(*form, name.clone(), args)
            }
            Kind::Rule(rule) => NodeKind::Closure(self.definition("", rule, span).into()),
            // Inference leaves none.
            Kind::ShortRule(_) => return Node::outside(span, "this rule"),
            Kind::Invoke(all) => NodeKind::Invoke(self.nodes(all)),
            Kind::If(parts) => {
                let [condition, then, otherwise] = parts.each_ref().map(|part| self.node(part));
                return Node::conditional(condition, then, otherwise, span);
            }
            Kind::Try(parts, error) => return self.attempt(parts, error.as_deref(), span),
            Kind::With(guard, name, parts) => {
                let [value, rest] = parts.each_ref().map(|part| self.node(part));
                if *guard == Guard::IfPresent {
                    return lowered(
                        values::if_present,
                        [value, closure([name.clone()], rest)],
                        span,
                    );
                }
                NodeKind::Block(vec![binding(name, value), rest.into()])
            }
            Kind::Standard(signature, args) => return self.standard_call(signature, args, expr),
            Kind::Own(at, generics, args) => {
                return self.own_call(*at, generics.as_deref(), args, span);
            }
            Kind::Converted(inner) => {
                let (from, to) = (self.type_of(inner), self.type_of(expr));
                return super::convert::implicit(self.node(inner), &from, &to);
            }
            Kind::Present(inner) => return lowered(values::present, [self.node(inner)], span),
            Kind::Commented(comments, inner) => return self.node(inner).after(comments.clone()),
            Kind::Doubted(warning, inner) => return self.node(inner).doubted(*warning),
        };
        Node::new(kind, span)
    }

    /// `list`, or a text if its items are chars.
    pub(super) fn as_array(&self, list: Node, expr: &Expr) -> Node {
        match self.type_of(expr).present() {
            Ty::Array(item) if !matches!(**item, Ty::Char | Ty::Any) => list,
            _ => lowered(values::array, [list], expr.span),
        }
    }

    fn segment(&mut self, piece: &Piece) -> Segment {
        match piece {
            Piece::Text(text) => Segment::Text(text.clone()),
            Piece::Hole(hole) => Segment::Hole(match &hole.kind {
                Kind::Standard(signature, args) if signature.name == "toText" => {
                    self.node(&args[0])
                }
                _ => self.node(hole),
            }),
        }
    }

    fn argument(&mut self, Argument { label, value }: &Argument) -> Node {
        let node = self.node(value);
        match label {
            Some(label) => Node::new(NodeKind::Labelled(label.clone(), Box::new(node)), value.span),
            None => node,
        }
    }

    pub(super) fn definition(&mut self, name: &str, rule: &Rule, span: TextRange) -> Definition {
        let params = rule.params.iter().map(|param| self.parameter(param)).collect();
        let returns = self.stated_type(rule.returns.as_ref(), rule.body.ty);
        let body = vec![self.node(&rule.body).into()];
        Definition { name: name.to_owned(), span, params, returns, arity: Arity::Exact, body }
    }

    fn parameter(&mut self, param: &Binding) -> Parameter {
        let default = param.default.as_ref().map(|value| self.node(value));
        Parameter {
            name: param.name.clone(),
            ty: self.stated_type(param.annotation.as_ref(), param.ty),
            kind: default.map_or(ParameterKind::Plain, ParameterKind::Optional),
        }
    }

    fn attempt(
        &mut self,
        [body, handler]: &[Expr; 2],
        error: Option<&str>,
        span: TextRange,
    ) -> Node {
        let (result, thrown) = (format!("{TEMPORARY}result"), format!("{TEMPORARY}thrown"));
        let name = |name: &str| Node::new(NodeKind::Name(name.to_owned()), span);
        let assign = |value: Node| Statement {
            span: value.span,
            kind: StatementKind::Assign(result.clone(), value),
        };
        let caught =
            error.map(|error| binding(error, lowered(values::error, [name(&thrown)], span)));
        let kind = StatementKind::Try(
            vec![assign(self.node(body))],
            error.map(|_| thrown.clone()),
            caught.into_iter().chain([assign(self.node(handler))]).collect(),
        );
        let unset = binding(&result, Node::new(NodeKind::Unset, span));
        let block = vec![unset, Statement { kind, span }, name(&result).into()];
        let value = Node::new(NodeKind::Block(block), span);
        match self.may_fail_unseen(body) {
            true => value.doubted("NFun also catches an overflow or a standard function's failure"),
            false => value,
        }
    }
}

fn binding(name: &str, value: Node) -> Statement {
    Statement { span: value.span, kind: StatementKind::Let(name.to_owned(), Type::Unknown, value) }
}

pub(super) fn closure(params: impl IntoIterator<Item = String>, body: Node) -> Node {
    let span = body.span;
    let params = params.into_iter().map(|name| (name, Type::Unknown).into()).collect();
    let body = vec![body.into()];
    let definition = Definition::anonymous(params, body, span);
    Node::new(NodeKind::Closure(definition.into()), span)
}

fn is_name(expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Converted(inner) => is_name(inner),
        kind => matches!(kind, Kind::Name(_)),
    }
}
