//! Splits the tree's runs of plain code into tokens. Literals and comments come ready-made.

use requote_syntax::{NodeOrToken, SyntaxKind, SyntaxNode, TextRange, TextSize};

const MOST_RESERVED: usize = 1 << 20;

/// How one language's plain code splits.
pub struct Lexicon {
    /// Symbols of more than one character, each before any that starts it.
    pub symbols: &'static [&'static str],
    pub is_word: fn(char) -> bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Word,
    /// Anything that starts with a digit.
    Number,
    Symbol,
    Literal(SyntaxNode),
    /// A regex, a word list or the like.
    Opaque,
    End,
}

#[derive(Clone, Debug)]
pub struct Token<'t> {
    pub kind: TokenKind,
    pub text: &'t str,
    pub span: TextRange,
    pub gap: Gap,
}

/// The white space before a token or comment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    None,
    Space,
    LineBreak,
    BlankLine,
}

pub(super) struct Comment<'t> {
    pub(super) text: &'t str,
    pub(super) span: TextRange,
    pub(super) gap: Gap,
}

impl Token<'_> {
    /// Whether this is the word or symbol `text`.
    #[inline]
    pub fn is(&self, text: &str) -> bool {
        matches!(self.kind, TokenKind::Word | TokenKind::Symbol) && self.text == text
    }

    pub fn starts_line(&self) -> bool {
        self.gap >= Gap::LineBreak
    }

    /// Whether nothing stands between this token and the one before.
    pub fn touches(&self) -> bool {
        self.gap == Gap::None
    }
}

/// The tokens and comments directly inside `node`, without its delimiters and its first `skipped`
/// children. The last token is `End`.
pub(super) fn split<'t>(
    node: &SyntaxNode,
    skipped: usize,
    source: &'t str,
    lexicon: &Lexicon,
) -> (Vec<Token<'t>>, Vec<Comment<'t>>) {
    // Room that stays unused costs less than moving the tokens of a large file as they grow.
    let room = (usize::from(node.text_range().len()) / 2 + 2).min(MOST_RESERVED);
    let mut out =
        Splitter { tokens: Vec::with_capacity(room), comments: Vec::new(), gap: Gap::None };
    let mut end = node.text_range().end();
    for element in node.children_with_tokens().skip(skipped) {
        let span = element.text_range();
        let text = &source[span];
        match (element.kind(), element) {
            (SyntaxKind::Code, _) => out.code(text, span.start(), lexicon),
            (SyntaxKind::Comment, _) => {
                out.comments.push(Comment { text, span, gap: out.gap });
                out.gap = gap_after(text);
            }
            (SyntaxKind::Opaque, _) => out.push(TokenKind::Opaque, text, span),
            (SyntaxKind::HeredocBody, _) => out.gap = gap_after(text),
            (SyntaxKind::Spec | SyntaxKind::HoleClose, _) => {
                end = span.start();
                break;
            }
            (_, NodeOrToken::Node(node)) => out.push(TokenKind::Literal(node), text, span),
            (_, NodeOrToken::Token(_)) => {}
        }
    }
    out.push(TokenKind::End, "", TextRange::empty(end));
    (out.tokens, out.comments)
}

fn gap_after(skipped: &str) -> Gap {
    if skipped.ends_with('\n') { Gap::LineBreak } else { Gap::Space }
}

struct Splitter<'t> {
    tokens: Vec<Token<'t>>,
    comments: Vec<Comment<'t>>,
    gap: Gap,
}

impl<'t> Splitter<'t> {
    fn push(&mut self, kind: TokenKind, text: &'t str, span: TextRange) {
        let gap = std::mem::replace(&mut self.gap, Gap::None);
        self.tokens.push(Token { kind, text, span, gap });
    }

    fn code(&mut self, mut rest: &'t str, mut at: TextSize, lexicon: &Lexicon) {
        while let Some(first) = rest.chars().next() {
            let (kind, length) = if first.is_whitespace() {
                self.gap = match (first, self.gap) {
                    ('\r', gap) if rest.starts_with("\r\n") => gap,
                    ('\n' | '\r', Gap::None | Gap::Space) => Gap::LineBreak,
                    ('\n' | '\r', _) => Gap::BlankLine,
                    (_, gap) => gap.max(Gap::Space),
                };
                (None, first.len_utf8())
            } else if first.is_ascii_digit() {
                (Some(TokenKind::Number), number_length(rest))
            } else if (lexicon.is_word)(first) {
                (Some(TokenKind::Word), rest.find(|c| !(lexicon.is_word)(c)).unwrap_or(rest.len()))
            } else {
                let symbol = lexicon.symbols.iter().find(|symbol| rest.starts_with(**symbol));
                (Some(TokenKind::Symbol), symbol.map_or(first.len_utf8(), |symbol| symbol.len()))
            };
            let (text, after) = rest.split_at(length);
            let span = TextRange::at(at, TextSize::of(text));
            if let Some(kind) = kind {
                self.push(kind, text, span);
            }
            (rest, at) = (after, span.end());
        }
    }
}

/// Takes in a fraction, an exponent and a suffix, but not the dots of `1..3` or `1.abs`.
fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let continues = |at: usize| match bytes[at..] {
        [b'.', next, ..] => next.is_ascii_digit(),
        [b'+' | b'-', next, ..] => {
            next.is_ascii_digit() && matches!(bytes[at - 1], b'e' | b'E') && !text.starts_with("0x")
        }
        [byte, ..] => byte.is_ascii_alphanumeric() || byte == b'_',
        [] => false,
    };
    (1..bytes.len()).find(|at| !continues(*at)).unwrap_or(bytes.len())
}
