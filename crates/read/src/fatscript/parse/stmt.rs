//! Bindings, imports, loops and cases.

use requote_ir::{Form, Import, Type};
use requote_syntax::TextRange;

use super::{
    method::{annotation, is_at_method},
    state::{Binding, IMPLICIT, Owner, Parser},
};
use crate::{
    Cursor, Failure, Loop, Node, NodeKind, Parsed, Statement, StatementKind, Terminator, TokenKind,
    fatscript::{
        builtins::APPEND,
        doubts::{self, unverified},
    },
};

const REBINDING: &str = "changing an outer name from inside a method or loop";

impl Parser {
    pub(super) fn line(&self, cursor: &mut Cursor<'_>) -> Parsed<StatementKind> {
        let start = cursor.peek().span;
        let kind = match cursor.nth(1).is("<-") {
            true => self.import(cursor)?,
            false => match self.step(cursor)? {
                StatementKind::Expression(test) if cursor.at("=>") => {
                    let cases = self.cases(cursor, test, None)?;
                    StatementKind::Expression(Node::new(cases, cursor.since(start)))
                }
                kind => kind,
            },
        };
        if cursor.eat(",") || is_at_line_end(cursor) { Ok(kind) } else { Err(cursor.unexpected()) }
    }

    /// A block, or one statement. `null` does nothing.
    pub(super) fn body(&self, cursor: &mut Cursor<'_>) -> Parsed<Vec<Statement>> {
        let start = cursor.peek().span;
        if cursor.at("{") {
            return cursor.block(Terminator::LineBreak, |at| self.line(at));
        }
        let kind = cursor.nested(|at| self.step(at))?;
        Ok(match kind {
            StatementKind::Expression(Node { kind: NodeKind::Unit, .. }) => Vec::new(),
            kind => vec![Statement { kind, span: cursor.since(start) }],
        })
    }

    /// A binding, an assignment, a loop or an expression.
    fn step(&self, cursor: &mut Cursor<'_>) -> Parsed<StatementKind> {
        let is_typed = cursor.nth(1).is(":") && cursor.nth(2).text.starts_with(char::is_uppercase);
        let is_named = cursor.peek().kind == TokenKind::Word && (cursor.nth(1).is("=") || is_typed);
        if cursor.at("~") || is_named {
            return self.definition(cursor);
        }
        let value = self.conditional(cursor)?;
        let operator = cursor.peek().text.strip_suffix('=');
        if let Some(operator @ ("" | "+" | "-" | "*" | "/" | "%" | "**" | "??")) = operator {
            cursor.bump();
            let operand = self.expr(cursor)?;
            return Ok(StatementKind::Expression(self.change(value, operator, operand)));
        }
        if cursor.eat("@") {
            return self.repetition(cursor, value);
        }
        Ok(match value.kind {
            NodeKind::Block(mut body)
                if matches!(body[..], [Statement { kind: StatementKind::Print(..), .. }]) =>
            {
                body.swap_remove(0).kind
            }
            _ => StatementKind::Expression(value),
        })
    }

    fn definition(&self, cursor: &mut Cursor<'_>) -> Parsed<StatementKind> {
        let is_mutable = cursor.eat("~");
        let (span, name) = (cursor.peek().span, cursor.name()?.to_owned());
        if name.starts_with(char::is_uppercase) {
            return Err(Failure::outside(span, "the declaration of a type"));
        }
        let ty = annotation(cursor)?;
        cursor.expect("=")?;
        match self.binding(&name) {
            Some((Binding::Mutable, owner)) if !is_mutable => {
                let value = self.expr(cursor)?;
                let is_outer = owner == Owner::Outer;
                let value = if is_outer { value.doubted(unverified(REBINDING)) } else { value };
                Ok(StatementKind::Assign(name, value))
            }
            _ if !is_mutable && is_at_method(cursor) => {
                let is_procedure = cursor.at("<>");
                self.bind(&name, if is_procedure { Binding::Procedure } else { Binding::Fixed });
                Ok(StatementKind::Function(self.method(cursor, name, span)?.into()))
            }
            _ => {
                let value = self.expr(cursor)?;
                self.bind(&name, if is_mutable { Binding::Mutable } else { Binding::Fixed });
                Ok(StatementKind::Let(name, ty, value))
            }
        }
    }

    /// `target OPERATOR= operand`.
    fn change(&self, target: Node, operator: &str, operand: Node) -> Node {
        let span = target.span.cover(operand.span);
        let doubt = match target.as_name().map(|name| self.binding(name)) {
            Some(Some((Binding::Mutable, Owner::Current))) => None,
            Some(Some((Binding::Mutable, Owner::Outer))) => Some(REBINDING),
            Some(_) => Some("changing a name that has no `~`"),
            None => Some("who else sees a change to a part of a value"),
        };
        let doubted = |value: Node| match doubt {
            Some(doubt) => value.doubted(unverified(doubt)),
            None => value,
        };
        match (operator, &operand.kind) {
            ("+", NodeKind::List(items)) if let [item] = items.as_slice() => {
                Node::apply(Form::Update, APPEND, vec![target, doubted(item.clone())], span)
            }
            ("??", _) => {
                let value = Node::lazy(target.clone(), crate::Junction::Otherwise, operand);
                Node::assign(target, None, doubted(value))
            }
            ("", _) => Node::assign(target, None, doubted(operand)),
            _ => Node::assign(target, Some(operator), doubted(operand)),
        }
    }

    /// The console and the native types need nothing in other languages.
    fn import(&self, cursor: &mut Cursor<'_>) -> Parsed<StatementKind> {
        let alias = cursor.name()?;
        cursor.bump();
        if matches!(cursor.peek().kind, TokenKind::Literal(_)) {
            return Err(Failure::outside(cursor.peek().span, "a quoted import path"));
        }
        let mut path = vec![cursor.name()?];
        while cursor.eat(".") {
            path.push(cursor.name()?);
        }
        match path[..] {
            ["fat", "console"] => self.import_console(alias),
            ["fat", "std"] | ["fat", "type", _] => {}
            _ => {
                let alias = (alias != IMPLICIT).then(|| alias.to_owned());
                return Ok(StatementKind::Import(Import { path: path.join("/"), alias }));
            }
        }
        Ok(StatementKind::Blank)
    }

    /// What follows `over @`.
    pub(super) fn repetition(&self, cursor: &mut Cursor<'_>, over: Node) -> Parsed<StatementKind> {
        if !is_at_method(cursor) {
            return Ok(StatementKind::While(over, self.body(cursor)?));
        }
        let mut method = self.method(cursor, String::new(), cursor.peek().span)?;
        if method.params.len() > 1 {
            return Err(Failure::outside(method.span, "a loop with several variables"));
        }
        let over = match &over.kind {
            NodeKind::Apply(Form::Infix, dots, bounds) if let [start, end] = bounds.as_slice() => {
                match dots.as_str() {
                    ".." => Loop::Through(start.clone(), doubts::last(start, end)),
                    "..<" => Loop::Until(start.clone(), doubts::end(start, end)),
                    _ => Loop::Each(doubts::each(over)),
                }
            }
            _ => Loop::Each(doubts::each(over)),
        };
        let name = method.params.pop().map_or_else(|| IMPLICIT.to_owned(), |param| param.name);
        Ok(StatementKind::For(name, Box::new(over), method.body))
    }

    /// What follows `subject >>`.
    pub(super) fn switch(&self, cursor: &mut Cursor<'_>, subject: Node) -> Parsed<NodeKind> {
        cursor.expect("{")?;
        let (span, name) = (subject.span, subject.subject_name());
        let first = self.operation(cursor)?;
        let cases = self.cases(cursor, first, Some(&name))?;
        while cursor.eat(",") || cursor.eat(";") {}
        cursor.expect("}")?;
        let (None, Some(name)) = (subject.as_name(), name.as_name()) else { return Ok(cases) };
        let kind = StatementKind::Let(name.to_owned(), Type::Unknown, subject);
        Ok(NodeKind::Block(vec![Statement { kind, span }, Node::new(cases, span).into()]))
    }

    /// The case whose `test` was just read, and those that follow it.
    fn cases(&self, cursor: &mut Cursor<'_>, test: Node, of: Option<&Node>) -> Parsed<NodeKind> {
        cursor.expect("=>")?;
        let then = self.body(cursor)?;
        if test.as_name() == Some(IMPLICIT) {
            return Ok(NodeKind::Block(then));
        }
        let position = cursor.position;
        while cursor.eat(",") || cursor.eat(";") {}
        let otherwise = if cursor.at("}") || cursor.at_end() {
            cursor.position = position;
            None
        } else if is_at_case(cursor) {
            let next = self.operation(cursor)?;
            let start = next.span;
            Some(match cursor.nested(|cursor| self.cases(cursor, next, of))? {
                NodeKind::Block(last) => last,
                more => vec![Node::new(more, cursor.since(start)).into()],
            })
        } else {
            let construct = "a case with no `_` case before the next statement";
            return Err(Failure::outside(test.span, construct));
        };
        let test = match of {
            Some(subject) => {
                let span = test.span;
                Node::apply(Form::Infix, "==", vec![subject.clone(), test], span)
            }
            None => test,
        };
        Ok(NodeKind::If(Box::new(test), then, otherwise))
    }

    /// `{ key = value }` where a value is due. An entry sees those before it.
    pub(super) fn scope(&self, cursor: &mut Cursor<'_>) -> Parsed<Node> {
        let start = cursor.peek().span;
        let (body, _) = self.within_method(|| self.body(cursor));
        let (mut body, span) = (body?, cursor.since(start));
        let mut entries: Vec<(String, Node)> = Vec::new();
        for statement in body.iter().filter(|statement| !statement.is_trivia()) {
            entries.push(match &statement.kind {
                StatementKind::Let(key, _, value) => (key.clone(), value.clone()),
                StatementKind::Function(method) => {
                    (method.name.clone(), Node::new(NodeKind::Closure(method.clone()), method.span))
                }
                StatementKind::Refused(span, message) => return Ok(Node::refused(*span, message)),
                _ => {
                    return Ok(Node::outside(
                        statement.span,
                        "a statement among a scope's entries",
                    ));
                }
            });
        }
        let words = |span: TextRange| cursor.tree.source()[span].split(|c| !is_word(c));
        let uses_entries = entries.iter().enumerate().any(|(at, (_, value))| {
            words(value.span).any(|word| entries[..at].iter().any(|(key, _)| key == word))
        });
        let entries = entries.into_iter().map(|(key, value)| {
            let (span, name) = (value.span, NodeKind::Name(key.clone()));
            (key_of(&key, span), if uses_entries { Node::new(name, span) } else { value })
        });
        let map = Node::new(NodeKind::Map(entries.collect()), span);
        body.retain(|statement| {
            uses_entries || matches!(statement.kind, StatementKind::Comment(..))
        });
        if body.is_empty() {
            return Ok(map);
        }
        body.push(map.into());
        let block = Node::new(NodeKind::Block(body), span);
        let doubt = unverified("what the entries of a scope see of each other");
        Ok(if uses_entries { block.doubted(doubt) } else { block })
    }
}

fn is_word(c: char) -> bool {
    (super::state::LEXICON.is_word)(c)
}

fn key_of(name: &str, span: TextRange) -> Node {
    let segments = vec![crate::Segment::Text(name.to_owned())];
    Node::new(NodeKind::Text(segments, requote_ir::Lines::Escaped), span)
}

fn is_at_line_end(cursor: &Cursor<'_>) -> bool {
    cursor.at(";") || cursor.at("}") || cursor.at_end() || cursor.peek().starts_line()
}

fn is_at_case(cursor: &mut Cursor<'_>) -> bool {
    let position = cursor.position;
    cursor.skip_group();
    while !cursor.at("=>") && !cursor.at(",") && !is_at_line_end(cursor) {
        cursor.skip_group();
    }
    let is_case = cursor.at("=>");
    cursor.position = position;
    is_case
}
