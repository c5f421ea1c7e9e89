//! Lists of statements: comments and blank lines between them, and recovery after a failure.

use requote_syntax::{TextRange, TextSize};

use requote_ir::Placement;

use super::tokens::{Comment, Gap};
use crate::{Cursor, Parsed, Statement, StatementKind};

/// What ends a statement, besides `;` and the end of its block.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Terminator {
    /// A closing brace at the end of a line.
    Brace,
    LineBreak,
}

impl<S: Clone> Cursor<'_, S> {
    /// Statements up to a `}`, which stays, or the end. One that fails is refused on its own.
    pub fn statements(
        &mut self,
        terminator: Terminator,
        mut parse: impl FnMut(&mut Self) -> Parsed<StatementKind>,
    ) -> Vec<Statement> {
        let mut out = Vec::with_capacity(1);
        loop {
            while self.eat(";") {}
            self.take_trivia(&mut out);
            if self.at("}") || self.at_end() {
                // Most blocks are short, and all are kept until the program is checked.
                out.shrink_to_fit();
                return out;
            }
            let (start, position) = (self.peek().span, self.position);
            // A statement of no tokens would be read again for ever.
            let parsed = parse(self).and_then(|kind| {
                if self.position > position { Ok(kind) } else { Err(self.unexpected()) }
            });
            let kind = parsed.unwrap_or_else(|failure| {
                self.position = position;
                self.skip_statement(terminator, failure.span.start());
                let end = self.previous().span.end();
                while self.comments.pop_front_if(|comment| comment.span.start() < end).is_some() {}
                StatementKind::Refused(failure.span, failure.message)
            });
            self.eat(";");
            let span = self.since(start);
            self.take_inner_comments(&mut out);
            out.push(Statement { kind, span });
        }
    }

    /// The statements of a whole file.
    pub fn file(
        mut self,
        terminator: Terminator,
        mut parse: impl FnMut(&mut Self) -> Parsed<StatementKind>,
    ) -> Vec<Statement> {
        let mut out = self.statements(terminator, &mut parse);
        while !self.at_end() {
            let failure = self.unexpected();
            let kind = StatementKind::Refused(failure.span, failure.message);
            out.push(Statement { kind, span: self.bump().span });
            out.extend(self.statements(terminator, &mut parse));
        }
        out
    }

    /// `{`, statements and `}`.
    pub fn block(
        &mut self,
        terminator: Terminator,
        parse: impl FnMut(&mut Self) -> Parsed<StatementKind>,
    ) -> Parsed<Vec<Statement>> {
        self.expect("{")?;
        let body = self.nested(|cursor| Ok(cursor.statements(terminator, parse)))?;
        self.expect("}")?;
        Ok(body)
    }

    /// The comments before the next token, each on a line of its own.
    pub fn comments_before(&mut self) -> Vec<Statement> {
        let mut out = Vec::new();
        self.take_lines(self.peek().span.start(), &mut out);
        out
    }

    pub(super) fn remaining_comments(&mut self) -> Vec<Statement> {
        let mut out = Vec::new();
        self.take_lines(TextSize::new(u32::MAX), &mut out);
        out
    }

    /// Adds the comments inside the statement just read, which move above it.
    pub fn take_inner_comments<T: From<Statement>>(&mut self, out: &mut Vec<T>) {
        self.take_lines(self.previous().span.end(), out);
    }

    fn take_lines<T: From<Statement>>(&mut self, before: TextSize, out: &mut Vec<T>) {
        while let Some(comment) = self.comments.pop_front_if(|c| c.span.start() < before) {
            let lines = Statement::comment(comment.text, comment.span, Placement::OwnLine);
            out.extend(lines.into_iter().map(T::from));
        }
    }

    /// Adds the comments before the next token, and a blank line unless the block ends there.
    pub fn take_trivia<T: From<Statement>>(&mut self, out: &mut Vec<T>) {
        let before = self.peek().span.start();
        while let Some(Comment { text, span, gap }) =
            self.comments.pop_front_if(|c| c.span.start() < before)
        {
            let is_trailing = gap < Gap::LineBreak && !out.is_empty();
            push_blank(gap, span, out);
            let placement = if is_trailing { Placement::Trailing } else { Placement::OwnLine };
            out.extend(Statement::comment(text, span, placement).into_iter().map(T::from));
        }
        if !self.at("}") && !self.at_end() {
            push_blank(self.peek().gap, self.peek().span, out);
        }
    }

    /// Skips a statement that could not be read past `failed_at`.
    pub fn skip_statement(&mut self, terminator: Terminator, failed_at: TextSize) {
        loop {
            self.skip_group();
            let (last, next) = (self.previous(), self.peek());
            let continues = ["else", "elsif", "catch", "."].iter().any(|word| next.is(word));
            let is_boundary = match terminator {
                Terminator::Brace => last.is("}"),
                Terminator::LineBreak => !last.text.ends_with(['\\', ',', '=', '&', '|', '?', ':']),
            };
            let ends_line = next.starts_line() && is_boundary && !continues;
            let is_past = last.span.end() > failed_at;
            if self.at_end() || next.is("}") || next.is(";") || (ends_line && is_past) {
                return;
            }
        }
    }
}

fn push_blank<T: From<Statement>>(gap: Gap, before: TextRange, out: &mut Vec<T>) {
    if gap == Gap::BlankLine && !out.is_empty() {
        let span = TextRange::empty(before.start());
        out.push(Statement { kind: StatementKind::Blank, span }.into());
    }
}

impl Statement {
    /// One statement for each line of `comment`, which still has its markers. A shebang has none.
    pub fn comment(comment: &str, span: TextRange, placement: Placement) -> Vec<Self> {
        if comment.starts_with("#!") && span.start() <= TextSize::of('\u{feff}') {
            return Vec::new();
        }
        let is_block = comment.starts_with("/*");
        let content = match comment.strip_prefix("/*") {
            Some(rest) => rest.strip_suffix("*/").unwrap_or(rest).trim(),
            None if comment.starts_with("//") => comment.trim_start_matches(['/', '!']),
            None if comment.starts_with("##") => comment.trim_matches('#'),
            None => comment.trim_start_matches('#'),
        };
        let lines = content.trim_end().trim_start_matches(['\r', '\n']).split('\n');
        let statements = lines.enumerate().map(|(index, line)| {
            let line = if is_block { line.trim_start().trim_start_matches('*') } else { line };
            let line = line.strip_prefix(' ').unwrap_or(line).trim_end().to_owned();
            let placement = if index == 0 { placement } else { Placement::OwnLine };
            Self { kind: StatementKind::Comment(line, placement), span }
        });
        statements.collect()
    }
}
