//! Terms that are statements in other languages.

use requote_ir::Import;
use requote_syntax::TextRange;
use rustc_hash::FxHashMap;

use super::{
    assign::is_assignment,
    nodes::{self, discard, statement},
    operators::PURE,
    plural::several_as,
    state::{Count, Desugarer, Position, Role, Want},
};
use crate::{
    Node, Statement, StatementKind,
    sidef::{
        is_among,
        term::{Kind, Modifier, Term},
    },
};

impl Desugarer<'_> {
    /// A block's statements, in a scope of their own.
    pub(super) fn body(&mut self, terms: &[Term], want: Want) -> Vec<Statement> {
        self.scoped(|this| this.statements(terms, want))
    }

    pub(super) fn statements(&mut self, terms: &[Term], want: Want) -> Vec<Statement> {
        let last = terms.iter().rposition(|term| !term.is_trivia());
        let mut functions = FxHashMap::<&str, Vec<usize>>::default();
        for (at, term) in terms.iter().enumerate() {
            if let Kind::Function(function) = &term.kind
                && let Some(name) = &function.name
            {
                functions.entry(name).or_default().push(at);
            }
        }
        let mut out = Vec::new();
        for (at, term) in terms.iter().enumerate() {
            let (want, start) = (if Some(at) == last { want } else { Want::Nothing }, out.len());
            match &term.kind {
                Kind::Function(function) if let Some(name) = &function.name => {
                    self.definitions(terms, at, &functions[name.as_str()], &mut out);
                    let function = Term::name(name, term.span);
                    self.give(|this| this.value(&function), want, &mut out);
                }
                _ => self.emit(term, want, &mut out),
            }
            out.splice(start..start, std::mem::take(&mut self.scope().hoisted));
        }
        if last.is_none() && want == Want::List {
            out.push(nodes::list(Vec::new(), TextRange::default()).into());
        }
        out
    }

    /// Adds statements for `term`, the last of which gives what is wanted.
    pub(super) fn emit(&mut self, term: &Term, want: Want, out: &mut Vec<Statement>) {
        if self.action(term, want, out) {
            return;
        }
        out.push(match want {
            Want::Nothing => discard(self.at(Position::Operand, |this| this.effect(term))),
            _ => self.result(term, want).into(),
        });
    }

    /// `term` as a branch that the source does not put in braces.
    pub(super) fn branch(&mut self, term: &Term, want: Want) -> Vec<Statement> {
        let mut out = Vec::new();
        self.at(Position::Guarded, |this| this.emit(term, want, &mut out));
        out
    }

    /// Adds the value that a statement leaves, if that is wanted.
    pub(super) fn give(
        &mut self,
        value: impl FnOnce(&mut Self) -> Node,
        want: Want,
        out: &mut Vec<Statement>,
    ) {
        if !matches!(want, Want::Nothing | Want::Plain) {
            let value = value(self);
            let span = value.span;
            out.push(
                if want == Want::List { nodes::list(vec![value], span) } else { value }.into(),
            );
        }
    }

    /// Like `emit`, unless `term` is a plain expression.
    pub(super) fn action(&mut self, term: &Term, want: Want, out: &mut Vec<Statement>) -> bool {
        let span = term.span;
        match &term.kind {
            Kind::Verbatim(statement) => out.push((**statement).clone()),
            Kind::Group(terms) => match terms.split_last() {
                Some((only, [])) => return self.action(only, want, out),
                Some((last, others))
                    if matches!(want, Want::Nothing | Want::One | Want::Plain)
                        || self.count(term) == Count::Never =>
                {
                    others.iter().for_each(|other| self.emit(other, Want::Nothing, out));
                    self.emit(last, want, out);
                }
                None if want == Want::Nothing => {}
                _ => return false,
            },
            Kind::Name(name) if is_among(name, "next break") => out.push(self.jump(name, span)),
            Kind::Prefix(keyword, operand) => {
                return self.command(keyword, operand, span, want, out);
            }
            Kind::Ternary(terms) => {
                let test = self.condition(&terms[0]);
                let (then, otherwise) =
                    (self.branch(&terms[1], want), self.branch(&terms[2], want));
                out.push(nodes::branches(test, then, Some(otherwise), span));
            }
            Kind::Modified(Modifier::If, terms) => {
                self.junction("&&", &terms[1], &terms[0], span, want, out);
            }
            Kind::Modified(Modifier::While, terms) => {
                out.push(self.repetition(&terms[0], &terms[1], span));
                self.give(|_| nodes::leftover(span), want, out);
            }
            Kind::Control(keyword, clauses) => self.control(*keyword, clauses, span, want, out),
            Kind::ForIn(variables, source, body) => {
                out.push(self.for_in(variables, source, body, span));
                self.give(|_| nodes::leftover(span), want, out);
            }
            Kind::Declare(storage, variables, value) => {
                let mut names = self.declaration(*storage, variables, value.as_deref(), span, out);
                match want {
                    Want::Tuple | Want::List if names.len() > 1 => {
                        out.push(several_as(want, names, span).into());
                    }
                    _ => self.give(|_| names.pop().unwrap_or(nodes::nil(span)), want, out),
                }
            }
            Kind::Class(class) => self.class(class, span, out),
            Kind::Subset(name, parents, test) => {
                out.push(self.subset(name, parents, test.as_deref(), span));
            }
            Kind::Module(name, body) => {
                let outer = std::mem::replace(&mut self.namespace, format!("{name}::"));
                out.extend(self.statements(body, Want::Nothing));
                self.namespace = outer;
            }
            Kind::Import(paths) => paths.iter().for_each(|path| self.import(path)),
            Kind::Include(path, alias) => {
                let import = Import { path: path.clone(), alias: alias.clone() };
                out.push(statement(StatementKind::Import(import), span));
            }
            Kind::Send(name, terms) => return self.sent_action(name, terms, span, want, out),
            Kind::Call(terms) => match terms[0].as_name() {
                Some(name) if terms.len() > 1 && self.is_method_call(name) => {
                    return self.sent_action(name, &terms[1..], span, want, out);
                }
                _ => return false,
            },
            _ => return false,
        }
        true
    }

    fn sent_action(
        &mut self,
        name: &str,
        terms: &[Term],
        span: TextRange,
        want: Want,
        out: &mut Vec<Statement>,
    ) -> bool {
        let is_dropped = |this: &Self, left: &Term, right: &Term| {
            want == Want::Nothing && takes_one_operand(left) && this.is_inert(right)
        };
        match (name, terms) {
            ("&&" | "||" | "\\\\", [left, right]) => {
                self.junction(name, left, right, span, want, out);
            }
            // `var x = 1 + 2` binds 1, and the sum goes nowhere.
            (_, [left, right]) if is_among(name, PURE) && is_dropped(self, left, right) => {
                self.emit(left, want, out);
            }
            _ if self.change(name, terms, span, want, out) => {}
            _ if self.survey.methods.contains(name) && name.starts_with(char::is_alphabetic) => {
                return false;
            }
            _ if let Some(repeated) = self.iteration(name, terms, span) => {
                out.push(repeated);
                self.give(|_| nodes::leftover(span), want, out);
            }
            _ => return self.output(name, terms, span, want, out),
        }
        true
    }

    fn import(&mut self, path: &str) {
        let name = path.rsplit("::").next().unwrap_or(path);
        let (surface, role) = match self.find(path) {
            Some(binding) => (binding.name.clone(), binding.role),
            None => (path.to_owned(), Role::Function(Count::Exactly(1))),
        };
        self.bind(self.scopes.len() - 1, name, &surface, role);
    }
}

/// Whether `term` is a statement that ends with its first operand, or an operator on such a one.
fn takes_one_operand(term: &Term) -> bool {
    match &term.kind {
        Kind::Declare(..) => true,
        Kind::Prefix(keyword, _) => keyword == "return",
        Kind::Send(name, terms) if is_among(name, PURE) => takes_one_operand(&terms[0]),
        Kind::Send(name, _) => is_assignment(name),
        _ => false,
    }
}
