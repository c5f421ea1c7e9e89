//! Statements, operators and methods.

use requote_ir::Placement;
use requote_syntax::TextRange;

use super::{
    operator::{Operator, superscript},
    state::Parser,
};
use crate::{
    Failure, Node, Parsed, Statement, StatementKind, Terminator, TokenKind,
    sidef::term::{Keyword, Kind, Modifier, Term},
};

impl Parser<'_> {
    /// All the statements of a file or hole.
    pub(super) fn whole(&mut self) -> Vec<Term> {
        let mut body = self.statements();
        while !self.cursor.at_end() {
            let failure = self.cursor.unexpected();
            self.cursor.bump();
            body.push(refused(failure.span, failure));
            body.extend(self.statements());
        }
        body
    }

    /// Statements up to a `}`, which stays, or the end. One that fails is refused on its own.
    pub(super) fn statements(&mut self) -> Vec<Term> {
        // Most are the one statement of a hole or block.
        let mut body = Vec::with_capacity(1);
        loop {
            self.separators();
            self.cursor.take_trivia(&mut body);
            if self.cursor.at("}") || self.cursor.at_end() {
                return body;
            }
            let (start, position) = (self.start(), self.cursor.position);
            if let Some(data) = self.data_section() {
                let lines = data.trim_matches(['\r', '\n']).lines();
                let comment = |line: &str| StatementKind::Comment(line.into(), Placement::OwnLine);
                body.extend(
                    lines.map(|line| Statement { kind: comment(line), span: start }.into()),
                );
                continue;
            }
            let statement = self.chain().unwrap_or_else(|failure| {
                self.cursor.position = position;
                self.cursor.skip_statement(Terminator::LineBreak, failure.span.start());
                refused(self.since(start), failure)
            });
            self.cursor.take_inner_comments(&mut body);
            body.push(statement);
        }
    }

    fn separators(&mut self) {
        while self.eat(",") || self.eat(";") || self.eat("=>") {}
    }

    /// The text after `__END__` or `__DATA__`.
    fn data_section(&mut self) -> Option<String> {
        let token = Some(self.cursor.peek()).filter(|token| token.kind == TokenKind::Opaque)?;
        let data = ["__END__", "__DATA__"].iter().find_map(|mark| token.text.strip_prefix(mark))?;
        self.cursor.bump();
        Some(data.to_owned())
    }

    /// All that stands between the bracket at hand and its `closer`.
    pub(super) fn group(&mut self, closer: &str) -> Parsed<Vec<Term>> {
        self.cursor.bump();
        let mut terms = Vec::new();
        loop {
            self.separators();
            if self.cursor.eat(closer) {
                return Ok(terms);
            }
            terms.push(self.chain()?);
        }
    }

    pub(super) fn brackets(&mut self) -> Parsed<Term> {
        let start = self.start();
        let terms = self.nested(|parser| parser.group(")"))?;
        Ok(Term::new(Kind::Group(terms), self.since(start)))
    }

    /// The operand of a keyword or prefix. If it starts with a bracket, it ends with that bracket.
    pub(super) fn argument(&mut self) -> Parsed<Term> {
        if self.at("(") { self.brackets() } else { self.tight() }
    }

    /// Operands and the spaced operators between them, up to the end of the statement.
    fn chain(&mut self) -> Parsed<Term> {
        let start = self.start();
        if self.eat("@:") {
            self.cursor.name()?;
            return Ok(Node::outside(self.since(start), "a label").into());
        }
        let mut term = self.tight()?;
        loop {
            let kind = if self.eat("?") {
                let then = self.argument()?;
                self.cursor.expect(":")?;
                Kind::Ternary(Box::new([term, then, self.argument()?]))
            } else if !self.is_on_line() {
                return Ok(term);
            } else if self.eat_continuation() {
                continue;
            } else if self.operator().is_some() || self.at(".") || self.at("->") {
                term = self.methods(term)?;
                term = self.suffixes(term)?;
                continue;
            } else if self.cursor.eat("and") {
                Kind::Send("&&".to_owned(), vec![term, self.tight()?])
            } else if self.cursor.eat("or") {
                Kind::Send("||".to_owned(), vec![term, self.tight()?])
            } else if self.cursor.eat("if") {
                Kind::Modified(Modifier::If, Box::new([term, self.tight()?]))
            } else if self.cursor.eat("while") {
                Kind::Modified(Modifier::While, Box::new([term, self.tight()?]))
            } else {
                return Ok(term);
            };
            term = Term::new(kind, self.since(start));
        }
    }

    /// One operand, with its methods and the operators that touch it.
    pub(super) fn tight(&mut self) -> Parsed<Term> {
        self.nested(|parser| {
            let operand = parser.operand()?;
            parser.touching(operand)
        })
    }

    fn touching(&mut self, mut term: Term) -> Parsed<Term> {
        let is_do = matches!(term.kind, Kind::Control(Keyword::Do, _));
        // The `_` before `.name` has no tokens, and may start a line.
        while term.span.is_empty() || self.is_on_line() {
            if self.at_method() {
                term = self.methods(term)?;
            }
            if self.eat_continuation() {
                continue;
            }
            if is_do && self.is_on_line() && self.cursor.eat("while") {
                let (start, test) = (term.span, self.tight()?);
                let kind = Kind::Modified(Modifier::While, Box::new([term, test]));
                term = Term::new(kind, self.since(start));
            }
            let position = self.cursor.position;
            term = self.suffixes(term)?;
            if self.cursor.position > position {
                continue;
            }
            let is_dotted =
                (term.span.is_empty() || self.is_on_line()) && self.at_dotted_operator();
            if let Some((raised, digits)) = superscript(self.symbols()) {
                let (start, exponent) = (term.span, self.start());
                self.skip(raised);
                let exponent = Node::number(&digits, self.since(exponent));
                // As after `**`, all that touches the digits is part of the exponent.
                let exponent = self.nested(|parser| parser.touching(exponent.into()))?;
                term = Term::send("**", vec![term, exponent], self.since(start));
            } else if !term.span.is_empty() && self.touches() && self.operator().is_some()
                || is_dotted && self.eat(".")
            {
                term = self.method(term, Arguments::None)?;
            } else if term.span.is_empty() {
                return Err(self.cursor.unexpected());
            } else {
                break;
            }
        }
        Ok(term)
    }

    fn operator(&self) -> Option<Operator<'_>> {
        Operator::at(self.symbols())
    }

    fn at_method(&self) -> bool {
        let next = self.cursor.nth(1);
        self.at(".") && (next.kind == TokenKind::Word || next.is("(") || next.is("$"))
    }

    /// As in `a.+(b)` or `{ .< 3 }`.
    fn at_dotted_operator(&self) -> bool {
        let rest =
            self.symbols().strip_prefix('.').map(|rest| rest.trim_start_matches([' ', '\t']));
        rest.is_some_and(|rest| !rest.starts_with("..") && Operator::at(rest).is_some())
    }

    /// The method or operator at hand, and each one that touches the one before.
    fn methods(&mut self, mut term: Term) -> Parsed<Term> {
        loop {
            if self.operator().is_none() && !self.eat("->") {
                self.cursor.expect(".")?;
            }
            term = self.method(term, Arguments::Any)?;
            if !self.cursor.peek().touches() || !(self.at(".") || self.operator().is_some()) {
                return Ok(term);
            }
        }
    }

    /// An operator, or what follows a dot.
    fn method(&mut self, receiver: Term, arguments: Arguments) -> Parsed<Term> {
        let start = receiver.span;
        let mut terms = vec![receiver];
        let (name, meta, is_infix) = match Operator::at(self.symbols()) {
            Some(operator) => {
                self.skip(operator.text);
                (Some(operator.name.to_owned()), operator.meta, operator.is_infix)
            }
            None if self.cursor.peek().kind == TokenKind::Word => {
                (Some(self.method_name()?), None, false)
            }
            None => {
                let name = self.nested(Self::operand)?;
                let known = name.as_text().map(str::to_owned);
                terms.extend(known.is_none().then_some(name));
                (known, None, false)
            }
        };
        if is_infix {
            terms.push(self.tight()?);
        } else if arguments == Arguments::Any && self.follows("(") {
            terms.extend(self.nested(|parser| parser.group(")"))?);
        } else if arguments == Arguments::Any && self.follows("{") {
            terms.push(self.block_term()?);
        }
        let span = self.since(start);
        Ok(match (name, meta) {
            (Some(name), Some(meta)) => Term::new(Kind::Meta(meta, name, terms), span),
            (Some(name), None) => Term::new(Kind::Send(name, terms), span),
            (None, _) => Term::send("call_method", terms, span),
        })
    }

    /// The `!` belongs to the name, even in `a.len!=3`.
    pub(super) fn method_name(&mut self) -> Parsed<String> {
        let mut name = self.path()?;
        if self.is_joined(0, "!") {
            name.push_str(self.cursor.bump().text);
        }
        Ok(name)
    }

    /// Indexes, look-ups and calls.
    fn suffixes(&mut self, mut term: Term) -> Parsed<Term> {
        loop {
            let is_dotted = self.at(".[") || self.at(".{");
            let is_near = self.touches() || term.span.is_empty();
            if is_dotted && is_near {
                self.cursor.bump();
            }
            let (closer, kind): (_, fn(_) -> _) = match self.cursor.peek().text {
                _ if self.cursor.peek().kind != TokenKind::Symbol => return Ok(term),
                "[" if self.touches() => ("]", Kind::Index),
                "{" if self.touches() => ("}", Kind::Lookup),
                "(" if self.is_on_line() => (")", Kind::Call),
                _ => return Ok(term),
            };
            let (start, mut terms) = (term.span, vec![term]);
            terms.extend(self.nested(|parser| parser.group(closer))?);
            term = Term::new(kind(terms), self.since(start));
        }
    }
}

/// What a method or postfix operator takes after it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Arguments {
    None,
    /// Brackets or a block, if they come.
    Any,
}

fn refused(span: TextRange, failure: Failure) -> Term {
    Statement { kind: StatementKind::Refused(failure.span, failure.message), span }.into()
}
