//! Calls of functions, methods and the builtin classes.

use std::f64::consts;

use requote_ir::Form;
use requote_syntax::TextRange;

use super::{
    nodes::{self, is_spread},
    operators::{combiner, is_operator, method_for},
    plural::as_key,
    state::{Count, Desugarer, Role, Want},
};
use crate::{
    Node, NodeKind,
    sidef::{
        INEXACT,
        builtins::{self, hidden, sprintf},
        is_among,
        term::{Kind, Term},
    },
};

/// The builtin classes and objects, which no variable may be named after.
const CLASSES: &str = "ARGF Arr Array Backtick Bag Block Bool Complex DATA Date Dir DirHandle \
    Enumerator File FileHandle Frac Fraction Gauss Hash Lazy LazyMethod Math Matrix Mod NamedParam \
    Num Number Object Pair Parser Perl Pipe Poly PolyMod Polynomial PolynomialMod Quadratic \
    Quaternion Range RangeNum RangeNumber RangeStr RangeString Ref Regex Regexp STDERR STDIN \
    STDOUT Set Sidef Sig Socket SocketHandle Str String Sys Time Vec Vector";

/// The methods that take in all the values of their block, and those that take just one of each.
const COLLECTING: &[(&str, &str)] = &[("map collect", "flat_map"), ("of", "flat_of")];

/// The methods of a number that take any number of further ones.
const VARIADIC: &str = "sum prod gcd lcm min max";

impl Desugarer<'_> {
    pub(super) fn builtin_class<'t>(&self, term: &'t Term) -> Option<&'t str> {
        term.as_name().filter(|name| is_among(name, CLASSES))
    }

    /// Whether `name(a, …)` stands for `a.name(…)`.
    pub(super) fn is_method_call(&self, name: &str) -> bool {
        self.find(name).is_none() && !is_among(name, CLASSES) && !name.contains("::")
    }

    pub(super) fn note_use(&mut self, name: &str, want: Want) {
        let name = match name {
            "__FUNC__" | "__METHOD__" => self.function_name().unwrap_or(name),
            path => path.rsplit("::").next().unwrap_or(path),
        };
        let name = name.to_owned();
        if want != Want::Nothing {
            self.uses.valued.insert(name.clone());
        }
        self.uses.called.insert(name);
    }

    /// `callee(…)`.
    pub(super) fn call(&mut self, terms: &[Term], span: TextRange, want: Want) -> Node {
        let (callee, args) = (&terms[0], &terms[1..]);
        if let Some(class) = self.builtin_class(callee) {
            return self.construct(class, args, span);
        }
        let name = callee.as_name().unwrap_or_default();
        match self.role(name) {
            Some(Role::Function(_) | Role::Class) => {
                self.note_use(name, want);
                let own = self.refer(name).map(|binding| binding.name.clone()).unwrap_or_default();
                Node::apply(Form::Function, &own, self.arguments(args), span)
            }
            None if !name.is_empty() => {
                let is_declared =
                    self.survey.functions.contains(name) || self.survey.methods.contains(name);
                if !args.is_empty()
                    && (is_declared || builtins::is_method(name) || is_special(name))
                {
                    return self.send(name, args, span, want);
                }
                Node::apply(Form::Function, name, self.arguments(args), span)
            }
            _ => {
                self.uses.values_closures |= want != Want::Nothing;
                let mut operands = vec![self.value(callee)];
                operands.extend(self.arguments(args));
                nodes::invoke(operands, span)
            }
        }
    }

    /// A method or operator that is no [action](Self::action).
    pub(super) fn send(&mut self, name: &str, terms: &[Term], span: TextRange, want: Want) -> Node {
        let (receiver, args) = (&terms[0], &terms[1..]);
        if is_operator(name) {
            return self.operator(name, terms, span);
        }
        if let Some(class) = self.builtin_class(receiver) {
            return self.class_method(class, name, args, span);
        }
        let is_class = receiver.as_name().is_some_and(|name| self.role(name) == Some(Role::Class));
        let is_own = self.survey.methods.contains(name);
        let is_variadic = is_among(name, VARIADIC)
            && (terms.len() > 2
                || self.count_all(terms).is_plural() && self.count_all(terms) != Count::Exactly(2));
        match (name, args) {
            ("new" | "call", _) if is_class => return self.call(terms, span, want),
            _ if is_own => self.note_use(name, want),
            ("call" | "run", _) => return self.call(terms, span, want),
            ("sprintf", _) => return self.format(terms, span),
            ("sprintlnf", _) => {
                return Node::shown(vec![self.format(terms, span), nodes::text("\n", span)], span);
            }
            _ if is_variadic && !args.iter().any(|arg| arg.as_block().is_some()) => {
                return nodes::method(name, vec![nodes::list(self.values(terms), span)], span);
            }
            // `int(a / b)` needs no fraction.
            ("int" | "to_i" | "to_int" | "floor", [])
                if let Some(("/", [above, below])) = receiver.as_send() =>
            {
                let operands = vec![self.value(above), self.first(below), nodes::text(name, span)];
                return nodes::lowered(hidden::quotient, operands, span);
            }
            ("is_a" | "is_an" | "kind_of", [class])
                if let Some(class) = self.builtin_class(class) =>
            {
                let operands = vec![self.value(receiver), nodes::text(class, span)];
                return nodes::lowered(hidden::is_a, operands, span);
            }
            ("sort" | "sum" | "len" | "min" | "max", [])
                if let Some((part @ ("keys" | "values"), [whole])) = receiver.as_send()
                    && !self.survey.methods.contains(part) =>
            {
                let parts = nodes::lowered(
                    hidden::unordered,
                    vec![self.value(whole), nodes::text(part, span)],
                    receiver.span,
                );
                return nodes::method(name, vec![parts], span);
            }
            _ if let Some(found) = self.consumer(name, terms, span) => return found,
            _ => {}
        }
        let value = match receiver.as_block() {
            Some(_) => self.callback(receiver),
            None => self.operand_before(receiver, args),
        };
        self.method_on(name, value, args, span)
    }

    pub(super) fn method_on(
        &mut self,
        name: &str,
        receiver: Node,
        args: &[Term],
        span: TextRange,
    ) -> Node {
        let is_own = self.survey.methods.contains(name);
        let is_builtin = builtins::is_method(name);
        let mut operands = vec![receiver];
        match args {
            [] if !is_own && self.survey.attributes.contains(name) && is_builtin => {
                operands.push(nodes::text(name, span));
                return nodes::lowered(hidden::member, operands, span);
            }
            [] if !is_own && !is_builtin => {
                // Without brackets, an unknown method of a free name is most often an attribute.
                let is_bare = !self.is_program && !self.source[span].ends_with(')');
                let is_field = is_bare || self.survey.attributes.contains(name);
                return Node::apply(
                    if is_field { Form::Field } else { Form::Method },
                    name,
                    operands,
                    span,
                );
            }
            _ if is_own => operands.extend(self.arguments(args)),
            [operator, rest @ ..]
                if is_among(name, "reduce inject")
                    && let Some(operator) = operator.as_text() =>
            {
                operands.push(self.callback(&combiner(operator, span)));
                operands.extend(self.values(rest));
            }
            [block]
                if let Some(block) = block.as_block()
                    && let Some((_, flat)) =
                        COLLECTING.iter().find(|(names, _)| is_among(name, names))
                    && !matches!(
                        self.count_of_body(&block.body),
                        Count::Exactly(1) | Count::Never
                    ) =>
            {
                operands.push(self.block(block, Want::List));
                return nodes::method(flat, operands, span);
            }
            _ if is_among(name, "unshift prepend push append")
                && self.count_all(args) != Count::Exactly(1) =>
            {
                operands.push(nodes::list(self.values(args), span));
                let is_front = is_among(name, "unshift prepend");
                return nodes::method(
                    if is_front { "unshift_all" } else { "push_all" },
                    operands,
                    span,
                );
            }
            _ => {
                for arg in args {
                    match is_closure(arg) {
                        true => operands.push(self.callback(arg)),
                        false => operands.extend(self.arguments(std::slice::from_ref(arg))),
                    }
                }
                // Any operand may then be a closure from elsewhere.
                self.uses.values_closures |=
                    !args.is_empty() && !args.iter().any(is_closure) && builtins::takes_block(name);
            }
        }
        if args.iter().any(|arg| matches!(arg.bare().kind, Kind::Regex(_))) && !is_own {
            operands.insert(0, nodes::text(name, span));
            return nodes::lowered(hidden::carry, operands, span);
        }
        nodes::method(&method_for(name), operands, span)
    }

    /// `sprintf` on a format and its values.
    pub(super) fn format(&mut self, terms: &[Term], span: TextRange) -> Node {
        let mut values = self.arguments(terms);
        let variable = terms.first().and_then(Term::as_name).and_then(|name| self.find(name));
        if let Some(format) = variable.and_then(|variable| variable.text.as_deref()) {
            values[0] = nodes::text(format, values[0].span);
        }
        if values.len() < 2 || !values.iter().any(is_spread) {
            return nodes::lowered(sprintf::format, values, span);
        }
        let rest = nodes::list(values.split_off(1), span);
        values.push(rest);
        nodes::lowered(sprintf::format_list, values, span)
    }

    fn construct(&mut self, class: &str, args: &[Term], span: TextRange) -> Node {
        if is_among(class, "Str String") {
            return self.joined(args, span);
        }
        let values = self.values(args);
        let is_plain = !values.iter().any(is_spread);
        match (class, values.len()) {
            ("Arr" | "Array", _) => nodes::list(values, span),
            ("Hash", _) => hash(values, span),
            ("Set", _) => nodes::method("to_set", vec![nodes::list(values, span)], span),
            ("Num" | "Number", 1 | 2) if is_plain => nodes::method("to_num", values, span),
            ("Bool", 1) if is_plain => {
                nodes::truth(nodes::block(vec![values[0].clone().into()], span))
            }
            ("Pair", 2) if is_plain => nodes::lowered(hidden::pair, values, span),
            ("Range" | "RangeNum" | "RangeNumber", 1..=3) if is_plain => {
                nodes::method("range", values, span)
            }
            _ => Node::apply(Form::Function, class, values, span),
        }
    }

    fn class_method(&mut self, class: &str, name: &str, args: &[Term], span: TextRange) -> Node {
        let constant = match name {
            "pi" => Some(consts::PI),
            "tau" => Some(consts::TAU),
            "e" => Some(consts::E),
            "ln2" => Some(consts::LN_2),
            "phi" => Some(f64::midpoint(1.0, 5_f64.sqrt())),
            _ => None,
        };
        match (class, constant) {
            _ if is_among(name, "new call") => self.construct(class, args, span),
            ("Num" | "Number", Some(value)) if args.is_empty() => {
                Node::new(NodeKind::Float(value), span).doubted(INEXACT)
            }
            ("Math", _) if is_among(name, VARIADIC) || is_among(name, "avg arithmetic_mean") => {
                let name = if name == "arithmetic_mean" { "avg" } else { name };
                nodes::method(name, vec![nodes::list(self.values(args), span)], span)
            }
            _ => {
                let path = format!("{class}::{}", method_for(name));
                Node::apply(Form::Function, &path, self.arguments(args), span)
            }
        }
    }
}

fn is_closure(term: &Term) -> bool {
    matches!(term.bare().kind, Kind::Block(_) | Kind::Function(_))
}

/// Whether `send` knows the method, though no table has it.
fn is_special(name: &str) -> bool {
    is_among(name, "sprintf sprintlnf is_a is_an kind_of")
}

/// A hash of keys and values by turns.
pub(super) fn hash(values: Vec<Node>, span: TextRange) -> Node {
    if values.iter().any(is_spread) || values.len() % 2 == 1 {
        return nodes::method("to_hash", vec![nodes::list(values, span)], span);
    }
    let mut values = values.into_iter();
    let entries = std::iter::from_fn(|| Some((as_key(values.next()?), values.next()?)));
    Node::new(NodeKind::Map(entries.collect()), span)
}
