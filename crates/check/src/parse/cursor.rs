//! A position in a list of tokens, with the parsing steps that most languages share.

use std::collections::VecDeque;

use requote_syntax::{
    Hole, Literal, LiteralKind, MAX_DEPTH, Part, SyntaxKind, SyntaxNode, TextRange, Tree,
};

use requote_ir::Lines;

use super::tokens::{self, Comment};
use crate::{Lexicon, Node, NodeKind, Segment, Token, TokenKind, lower};

pub struct Cursor<'t, S = ()> {
    pub tree: &'t Tree<'t>,
    /// What a language's parser keeps for itself. The cursor of a hole gets a clone.
    pub state: S,
    lexicon: &'static Lexicon,
    tokens: Vec<Token<'t>>,
    pub(super) comments: VecDeque<Comment<'t>>,
    /// The index of the next token. Setting it back is how a parser backtracks.
    pub position: usize,
    depth: usize,
}

/// Why parsing stopped. The enclosing statement or hole is refused.
pub struct Failure {
    pub span: TextRange,
    pub message: String,
}

pub type Parsed<T> = Result<T, Failure>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
}

impl Failure {
    /// Refuses a construct by its name, such as "a class".
    pub fn outside(span: TextRange, construct: &str) -> Self {
        Self { span, message: lower::outside(construct) }
    }
}

impl Token<'_> {
    pub fn unexpected(&self) -> Failure {
        let message = match self.kind {
            TokenKind::End => "syntax error: the code ends too early".to_owned(),
            TokenKind::Literal(_) | TokenKind::Opaque => {
                "syntax error: a literal is not expected here".to_owned()
            }
            _ => format!("syntax error: `{}` is not expected here", self.text.escape_debug()),
        };
        Failure { span: self.span, message }
    }
}

impl From<Failure> for Node {
    fn from(failure: Failure) -> Self {
        Self::refused(failure.span, failure.message)
    }
}

pub fn too_deep() -> String {
    format!("nesting is deeper than the limit of {MAX_DEPTH} levels")
}

impl<'t> Cursor<'t> {
    /// A cursor over the code directly inside `node`: the root, a hole or an argument.
    pub fn new(tree: &'t Tree<'t>, node: &SyntaxNode, lexicon: &'static Lexicon) -> Self {
        let (tokens, comments) = tokens::split(node, 0, tree.source(), lexicon);
        Self { tree, state: (), lexicon, tokens, comments: comments.into(), position: 0, depth: 0 }
    }

    /// A cursor with no tokens, to read one literal.
    pub fn empty(tree: &'t Tree<'t>, lexicon: &'static Lexicon) -> Self {
        let end = Token {
            kind: TokenKind::End,
            text: "",
            span: TextRange::default(),
            gap: tokens::Gap::None,
        };
        let (tokens, comments) = (vec![end], VecDeque::new());
        Self { tree, state: (), lexicon, tokens, comments, position: 0, depth: 0 }
    }

    pub fn with_state<S>(self, state: S) -> Cursor<'t, S> {
        let Self { tree, lexicon, tokens, comments, position, depth, state: () } = self;
        Cursor { tree, state, lexicon, tokens, comments, position, depth }
    }
}

impl<'t, S: Clone> Cursor<'t, S> {
    /// A cursor at this depth over the code directly inside `node`.
    pub fn entering(&self, node: &SyntaxNode) -> Self {
        let inner = Cursor::new(self.tree, node, self.lexicon).with_state(self.state.clone());
        Self { depth: self.depth, ..inner }
    }

    /// Reads all the code of a hole or argument of the token at hand.
    pub fn inside(&self, node: &SyntaxNode, parse: impl FnOnce(&mut Self) -> Parsed<Node>) -> Node {
        self.entering(node).whole(parse)
    }

    /// Reads the code inside the format specifier of the hole at `node`.
    pub fn inside_spec(
        &self,
        node: &SyntaxNode,
        parse: impl FnOnce(&mut Self) -> Parsed<Node>,
    ) -> Node {
        let code = node.children_with_tokens().take_while(|child| child.kind() != SyntaxKind::Spec);
        let (tokens, _) = tokens::split(node, code.count() + 1, self.tree.source(), self.lexicon);
        let inner = Cursor::empty(self.tree, self.lexicon).with_state(self.state.clone());
        Self { tokens, depth: self.depth, ..inner }.whole(parse)
    }

    /// Takes over the comments directly inside `node`, as far as they are `within` a range.
    pub fn adopt_comments(&mut self, node: &SyntaxNode, within: TextRange) {
        let mut inner = self.entering(node);
        inner.comments.retain(|comment| within.contains_range(comment.span));
        self.adopt_comments_of(inner);
    }

    /// Takes over the comments that `inner` has not used.
    pub fn adopt_comments_of(&mut self, inner: Self) {
        for comment in inner.comments {
            let at =
                self.comments.partition_point(|known| known.span.start() < comment.span.start());
            self.comments.insert(at, comment);
        }
    }

    /// Runs `parse`, which must use up every token. Comments that it leaves go before the value.
    pub fn whole(mut self, parse: impl FnOnce(&mut Self) -> Parsed<Node>) -> Node {
        match parse(&mut self) {
            Ok(node) if self.at_end() => node.after(self.remaining_comments()),
            Ok(_) => self.unexpected().into(),
            Err(failure) => failure.into(),
        }
    }

    pub fn peek(&self) -> &Token<'t> {
        self.nth(0)
    }

    pub fn nth(&self, ahead: usize) -> &Token<'t> {
        &self.tokens[(self.position + ahead).min(self.tokens.len() - 1)]
    }

    pub fn previous(&self) -> &Token<'t> {
        self.nth_back(1)
    }

    pub fn nth_back(&self, behind: usize) -> &Token<'t> {
        &self.tokens[self.position.saturating_sub(behind)]
    }

    pub fn at(&self, text: &str) -> bool {
        self.peek().is(text)
    }

    pub fn at_end(&self) -> bool {
        self.peek().kind == TokenKind::End
    }

    pub fn bump(&mut self) -> Token<'t> {
        let token = self.peek().clone();
        self.position += usize::from(token.kind != TokenKind::End);
        token
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.at(text);
        self.position += usize::from(found);
        found
    }

    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.unexpected()) }
    }

    pub fn name(&mut self) -> Parsed<&'t str> {
        if self.peek().kind == TokenKind::Word {
            Ok(self.bump().text)
        } else {
            Err(self.unexpected())
        }
    }

    /// The span from `start` to the end of the last token taken.
    pub fn since(&self, start: TextRange) -> TextRange {
        TextRange::new(start.start(), self.previous().span.end().max(start.end()))
    }

    pub fn unexpected(&self) -> Failure {
        self.peek().unexpected()
    }

    /// Makes one symbol of `first` and `second`, if they come next and touch.
    pub fn join(&mut self, first: &str, second: &str) {
        if self.at(first) && self.nth(1).is(second) && self.nth(1).touches() {
            let (span, gap) = (self.peek().span.cover(self.nth(1).span), self.bump().gap);
            let text = &self.tree.source()[span];
            self.tokens[self.position] = Token { kind: TokenKind::Symbol, text, span, gap };
        }
    }

    /// Forgets each backslash that only escapes one of `delimiters`, as in the code of a hole.
    pub fn drop_escapes(&mut self, delimiters: &[char]) {
        for mut token in std::mem::take(&mut self.tokens) {
            let is_escaped = token.touches() && token.text.starts_with(delimiters);
            if let Some(backslash) = self.tokens.pop_if(|last| is_escaped && last.is("\\")) {
                token.gap = backslash.gap;
            }
            self.tokens.push(token);
        }
    }

    /// Runs `parse` one level deeper. Every recursion of a parser must pass through here.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth > MAX_DEPTH {
            return Err(Failure { span: self.peek().span, message: too_deep() });
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    /// Items with commas between them, up to and including `closer`.
    pub fn list<T>(
        &mut self,
        closer: &str,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::with_capacity(usize::from(!self.at(closer)));
        while !self.eat(closer) {
            items.push(item(self)?);
            if !self.at(closer) {
                self.expect(",")?;
            }
        }
        Ok(items)
    }

    /// One item of a list. If that fails, it is refused alone, up to its comma or closing bracket.
    pub fn item(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<Node>) -> Node {
        let is_over = |cursor: &Self| {
            cursor.at_end() || [",", ")", "]", "}", ";"].iter().any(|end| cursor.at(end))
        };
        let position = self.position;
        let failure = match parse(self) {
            Ok(node) if is_over(self) => return node,
            Ok(_) => self.unexpected(),
            Err(failure) => failure,
        };
        self.position = position;
        let start = self.peek().span;
        while !is_over(self) {
            self.skip_group();
        }
        Node::refused(self.since(start), failure.message)
    }

    /// Operands joined by operators that bind at least as tightly as `weakest`.
    pub fn binary(
        &mut self,
        weakest: u8,
        operator: fn(&Token<'_>) -> Option<(u8, Associativity)>,
        operand: fn(&mut Self) -> Parsed<Node>,
    ) -> Parsed<Node> {
        let mut left = operand(self)?;
        while let Some((power, side)) = operator(self.peek()).filter(|(power, _)| *power >= weakest)
        {
            let symbol = self.bump().text;
            let right = match side {
                Associativity::Left => self.binary(power + 1, operator, operand)?,
                Associativity::Right => {
                    self.nested(|cursor| cursor.binary(power, operator, operand))?
                }
            };
            left = Node::infix(left, symbol, right);
        }
        Ok(left)
    }

    /// Skips one token, or a bracket with all that is in it.
    pub fn skip_group(&mut self) {
        let mut depth = 0_usize;
        loop {
            let token = self.bump();
            if token.kind == TokenKind::Symbol && token.text.ends_with(['(', '[', '{']) {
                depth += 1;
            } else if token.kind == TokenKind::Symbol && matches!(token.text, ")" | "]" | "}") {
                depth = depth.saturating_sub(1);
            }
            if depth == 0 || self.at_end() {
                return;
            }
        }
    }

    /// The value of the literal at `node`, with each hole read by `hole`.
    pub fn literal(&self, node: &SyntaxNode, hole: impl Fn(&Self, &Hole) -> Node) -> Node {
        match self.tree.literal(node.clone()) {
            Some(literal) => Node::literal(&literal, |part| hole(self, part)),
            None => Node::outside(node.text_range(), "this construct"),
        }
    }
}

impl Node {
    /// The value of `literal`, with each hole read by `hole`.
    pub fn literal(literal: &Literal<'_>, mut hole: impl FnMut(&Hole) -> Self) -> Self {
        let span = literal.range();
        let value = match literal.value() {
            Ok(value) => value,
            Err(reason) => return Self::refused(span, format!("the value is not known: {reason}")),
        };
        let as_char = value.as_text().and_then(|text| text.parse().ok());
        match (literal.kind(), as_char) {
            (LiteralKind::Char, Some(c)) => return Self::new(NodeKind::Char(c), span),
            (LiteralKind::Text, _) => {}
            _ => return Self::outside(span, "a literal of bytes"),
        }
        let has_real_lines = literal.heredoc_body().is_some() || literal.text().contains('\n');
        let segments = value.into_parts().into_iter().map(|part| match part {
            Part::Text(text) => Segment::Text(text),
            Part::Hole(code) => Segment::Hole(hole(&code)),
        });
        let lines = if has_real_lines { Lines::Real } else { Lines::Escaped };
        Self::new(NodeKind::Text(segments.collect(), lines), span)
    }
}
