//! Assignments. Each gives its target, which can be changed again: `(n -= m) /= 2`.

use requote_ir::Form;
use requote_syntax::TextRange;

use super::{
    nodes::{self, discard, push_all},
    operators::method_for,
    plural::element,
    state::{Desugarer, FrameKind, Position, Role, Want},
};
use crate::{
    Node, NodeKind, Statement,
    sidef::{
        builtins::hidden,
        is_among,
        term::{Kind, Term},
    },
};

const COMPOUND: &str = "+= -= *= /= ÷= //= %= **= &= |= ^= <<= >>=";

/// These assign only if the target is nil, false or true.
const CONDITIONAL: &str = ":= \\\\= ||= &&=";

const PUSHES: &str = "<< « push append";

/// The other methods that change an array or hash in place.
const CHANGES: &str = "unshift prepend pop shift insert delete";

/// Whether the operator or method `name` assigns to its receiver, and gives that.
pub(super) fn is_assignment(name: &str) -> bool {
    let is_method = name.ends_with('!') && name.starts_with(char::is_alphabetic);
    name == "=" || is_among(name, COMPOUND) || is_among(name, CONDITIONAL) || is_method
}

impl Desugarer<'_> {
    /// Like `action`, for an operator or method that changes its receiver.
    pub(super) fn change(
        &mut self,
        name: &str,
        terms: &[Term],
        span: TextRange,
        want: Want,
        out: &mut Vec<Statement>,
    ) -> bool {
        let (target, args) = (&terms[0], &terms[1..]);
        let is_own = self.survey.methods.contains(name);
        let result = match (name, args) {
            ("=", [value]) if self.count(target).is_plural() => {
                self.assign_several(target, value, span, out);
                nodes::leftover(span)
            }
            _ if is_assignment(name) && !is_own => self.assignment(name, target, args, span, out),
            ("++" | "--", []) if matches!(want, Want::Nothing | Want::Plain) => {
                return self.step(name, target, span, want, out);
            }
            ("++" | "--", []) => {
                let place = self.assigned(target, out);
                let old = self.keep("old", place.clone(), out);
                out.push(stepped(name, place, span));
                old
            }
            _ if is_among(name, PUSHES) && !is_own && target.as_block().is_none() => {
                // As a value, `<<` may be a shift.
                if want != Want::Nothing && !is_change(target) && !self.count_all(args).is_plural()
                {
                    return false;
                }
                self.pushes(name, target, args, span, out)
            }
            _ if is_among(name, CHANGES) && is_change(target) => {
                let mut operands = vec![self.place(target, out)];
                operands.extend(self.values(args));
                let result = nodes::method(name, operands, span);
                out.extend((want == Want::Nothing).then(|| discard(result.clone())));
                self.give(|_| result, if want == Want::Plain { Want::One } else { want }, out);
                return true;
            }
            _ => return false,
        };
        self.give(|_| result, want, out);
        true
    }

    /// `++target` or `--target`.
    pub(super) fn step(
        &mut self,
        operator: &str,
        target: &Term,
        span: TextRange,
        want: Want,
        out: &mut Vec<Statement>,
    ) -> bool {
        let place = self.assigned(target, out);
        out.push(stepped(operator, place.clone(), span));
        self.give(|_| place, want, out);
        true
    }

    /// Adds the assignment to `out`, and gives its target.
    fn assignment(
        &mut self,
        name: &str,
        target: &Term,
        args: &[Term],
        span: TextRange,
        out: &mut Vec<Statement>,
    ) -> Node {
        let (Some(value), None) = (args.first(), name.strip_suffix('!')) else {
            let (place, method) = (self.assigned(target, out), name.trim_end_matches('!'));
            let changed = self.method_on(method, place.clone(), args, span);
            out.push(nodes::set(place.clone(), changed));
            return place;
        };
        if name == "=" {
            self.declare_implicitly(target);
            let mut value = self.first(value);
            // The engine finds the target last.
            if !self.is_inert(target) && !matches!(value.kind, NodeKind::Int(_)) {
                value = self.keep("value", value, out);
            }
            let place = self.assigned(target, out);
            out.push(nodes::set(place.clone(), value));
            return place;
        }
        if is_among(name, CONDITIONAL) {
            self.declare_implicitly(target);
            let place = self.assigned(target, out);
            let test = match name {
                "&&=" => place.clone(),
                "||=" => nodes::not(place.clone(), span),
                _ => nodes::not(is_defined(place.clone()), span),
            };
            let value = self.at(Position::Guarded, |this| this.value(value));
            out.push(nodes::branches(test, vec![nodes::set(place.clone(), value)], None, span));
            return place;
        }
        let (place, operator) = (self.assigned(target, out), name.trim_end_matches('='));
        let mut operand = self.first(value);
        // The engine reads the target last.
        if self.may_change(target, args) {
            operand = self.keep("operand", operand, out);
        }
        out.push(if self.survey.methods.contains(operator) {
            let changed = nodes::method(&method_for(operator), vec![place.clone(), operand], span);
            nodes::set(place.clone(), changed)
        } else {
            discard(Node::assign(place.clone(), Some(&name.replace('÷', "/")), operand))
        });
        place
    }

    /// `(a, b) = …` and `list[i, j] = …`.
    fn assign_several(
        &mut self,
        targets: &Term,
        value: &Term,
        span: TextRange,
        out: &mut Vec<Statement>,
    ) {
        let values = self.values(std::slice::from_ref(value));
        let places = match &targets.bare().kind {
            Kind::Group(terms) if !terms.iter().any(|term| self.count(term).is_plural()) => {
                terms.iter().map(|term| self.assigned(term, out)).collect()
            }
            _ => self.values(std::slice::from_ref(targets)),
        };
        if places.iter().any(nodes::is_spread) {
            return out.push(Node::outside(span, "assigning to any number of elements").into());
        }
        let value = match values.len() == places.len() && !values.iter().any(nodes::is_spread) {
            true => Node::new(NodeKind::Tuple(values), value.span),
            false => nodes::gathered(values, value.span),
        };
        out.push(nodes::set(Node::new(NodeKind::Tuple(places), targets.span), value));
    }

    /// `list << a << b` and `list.push(a, b)`. Gives the list.
    fn pushes(
        &mut self,
        name: &str,
        list: &Term,
        items: &[Term],
        span: TextRange,
        out: &mut Vec<Statement>,
    ) -> Node {
        let list = match list.as_send() {
            Some((inner, [list, items @ ..])) if is_among(inner, PUSHES) => {
                self.pushes(inner, list, items, span, out)
            }
            _ => self.place(list, out),
        };
        let values = self.values(items);
        out.push(match values.as_slice() {
            [item] if !nodes::is_spread(item) && !name.starts_with(char::is_alphabetic) => {
                nodes::push(list.clone(), item.clone(), span)
            }
            [item] if !nodes::is_spread(item) => {
                discard(nodes::method(name, vec![list.clone(), item.clone()], span))
            }
            _ => push_all(list.clone(), values, span),
        });
        list
    }

    /// Like `place`, for one that gets a new value.
    fn assigned(&mut self, target: &Term, out: &mut Vec<Statement>) -> Node {
        if target.as_name().and_then(|name| self.find(name)).is_some_and(|it| it.is_constant) {
            out.push(discard(Node::outside(target.span, "changing a constant")));
        }
        self.place(target, out)
    }

    /// `target` as something that can be read and changed any number of times, after `out`.
    pub(super) fn place(&mut self, target: &Term, out: &mut Vec<Statement>) -> Node {
        let (target, span) = (target.bare(), target.span);
        match &target.kind {
            Kind::Name(name) => {
                self.note_change(name);
                self.value(target)
            }
            Kind::Send(name, terms) if is_assignment(name) => {
                self.assignment(name, &terms[0], &terms[1..], span, out)
            }
            Kind::Send(name, terms)
                if terms.len() == 1 && self.survey.attributes.contains(name) =>
            {
                Node::apply(Form::Field, name, vec![self.place(&terms[0], out)], span)
            }
            Kind::Declare(storage, variables, value) => self.at(Position::Operand, |this| {
                let mut names = this.declaration(*storage, variables, value.as_deref(), span, out);
                names.pop().unwrap_or(nodes::nil(span))
            }),
            Kind::Index(terms) | Kind::Lookup(terms) if !self.count(target).is_plural() => {
                let whole = self.place(&terms[0], out);
                // The engine makes a missing array or hash on the way.
                if let NodeKind::Apply(Form::Index, _, operands) = &whole.kind
                    && !matches!(terms[0].bare().kind, Kind::Send(..))
                {
                    let is_index = matches!(target.kind, Kind::Index(_));
                    let empty = if is_index {
                        NodeKind::List(Vec::new())
                    } else {
                        NodeKind::Map(Vec::new())
                    };
                    let is_missing = nodes::lowered(hidden::missing, operands.clone(), span);
                    let make = nodes::set(whole.clone(), Node::new(empty, span));
                    out.push(nodes::branches(is_missing, vec![make], None, span));
                }
                let key = self.value(&terms[1]);
                let key = if self.is_inert(&terms[1]) { key } else { self.keep("key", key, out) };
                element(target, whole, key)
            }
            _ if self.is_inert(target) && !matches!(target.kind, Kind::Array(_)) => {
                self.value(target)
            }
            _ => {
                let value = self.value(target);
                self.keep("target", value, out)
            }
        }
    }

    pub(super) fn note_change(&mut self, name: &str) {
        self.uses.changed.insert(name.to_owned());
        let is_routine =
            |kind: &FrameKind| matches!(kind, FrameKind::Function(..) | FrameKind::Block(_));
        let routine = self.frames.iter().rfind(|frame| is_routine(&frame.kind));
        if routine.zip(self.depth_of(name)).is_some_and(|(routine, depth)| depth < routine.depth) {
            self.uses.changed_afar.insert(name.to_owned());
        }
    }

    /// Whether evaluating `others` may assign to the variable that `term` is.
    pub(super) fn may_change(&self, term: &Term, others: &[Term]) -> bool {
        let Some(name) = term.as_name().filter(|name| self.role(name) == Some(Role::Variable))
        else {
            return false;
        };
        let is_exposed = || self.known().is_some_and(|known| known.changed_afar.contains(name));
        let mut changes = |part: &Term| match &part.kind {
            Kind::Send(operator, terms)
                if is_assignment(operator) || is_among(operator, "++ --") =>
            {
                terms[0].as_name() == Some(name)
            }
            Kind::Prefix(operator, target) if is_among(operator, "++ --") => {
                target.as_name() == Some(name)
            }
            Kind::Call(terms) => {
                terms[0].as_name().is_none_or(|callee| self.find(callee).is_some()) && is_exposed()
            }
            _ => false,
        };
        others.iter().any(|other| other.as_block().is_none() && other.any(&mut changes))
    }
}

fn is_change(term: &Term) -> bool {
    term.as_send().is_some_and(|(name, _)| is_assignment(name) && !is_among(name, COMPOUND))
}

fn stepped(operator: &str, place: Node, span: TextRange) -> Statement {
    let next =
        nodes::method(if operator == "++" { "inc" } else { "dec" }, vec![place.clone()], span);
    nodes::set(place, next)
}

pub(super) fn is_defined(value: Node) -> Node {
    match value.kind {
        NodeKind::Apply(Form::Index, _, operands) => {
            nodes::lowered(hidden::defined_at, operands, value.span)
        }
        _ => nodes::through(hidden::defined, value),
    }
}
