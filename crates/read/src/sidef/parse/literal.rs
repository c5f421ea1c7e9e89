//! Numbers, texts with their holes, word lists and regexes.

use requote_syntax::{Hole, Literal, SyntaxKind, SyntaxNode, TextRange};

use super::state::{LEXICON, Parser, is_word};
use crate::{
    Cursor, Node, NodeKind, Segment, TokenKind,
    sidef::{
        INEXACT,
        term::{Block, Clause, Keyword, Kind, Term},
    },
};

/// From here on, not every integer is a float.
const MAX_EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

pub(super) fn number(text: &str, span: TextRange) -> Term {
    let is_decimal = !text.starts_with("0x");
    let node = match text.strip_prefix('0') {
        Some(octal) if !octal.is_empty() && octal.chars().all(|c| c.is_digit(8) || c == '_') => {
            Node::number(&format!("0o0{octal}"), span)
        }
        _ if is_decimal && let Some(real) = text.strip_suffix('i') => {
            let parts = [Term::name("Complex", span), number("0", span), number(real, span)];
            return Term::new(Kind::Call(parts.into()), span);
        }
        _ if is_decimal && let Some(digits) = text.strip_suffix('f') => {
            return Term::send("float", vec![number(digits, span)], span);
        }
        _ => Node::number(text, span),
    };
    match node.kind {
        NodeKind::Float(value) if value.abs() < MAX_EXACT && is_whole(text) => {
            Node::new(NodeKind::Int(value as i64), span).into()
        }
        NodeKind::Float(_) => node.doubted(INEXACT).into(),
        // The code around it is still worth having.
        NodeKind::Refused(_) if let Ok(value) = text.replace('_', "").parse() => {
            let warning = "this integer is beyond 64 bits, so it is only approximated by a float";
            Node::new(NodeKind::Float(value), span).doubted(warning).into()
        }
        _ => node.into(),
    }
}

/// Whether a decimal such as `1.5e3` has only zeros after the point.
fn is_whole(decimal: &str) -> bool {
    let decimal = decimal.replace('_', "");
    let (digits, exponent) = decimal.split_once(['e', 'E']).unwrap_or((&decimal, "0"));
    let places = digits.split_once('.').map_or(0, |(_, places)| places.trim_end_matches('0').len());
    exponent.parse().is_ok_and(|exponent: usize| places <= exponent)
}

impl Parser<'_> {
    pub(super) fn text(&self, literal: &Literal<'_>) -> Term {
        let (span, mut holes) = (literal.range(), Vec::new());
        let node = Node::literal(literal, |hole| {
            holes.push(self.hole(hole, span));
            Node::new(NodeKind::Unit, span)
        });
        let NodeKind::Text(segments, lines) = &node.kind else { return node.into() };
        if holes.is_empty() {
            return node.into();
        }
        let mut holes = holes.into_iter();
        let pieces = segments.iter().map(|segment| match segment {
            Segment::Text(text) => Term::text(text, span),
            Segment::Hole(_) => holes.next().unwrap_or_else(|| Term::text("", span)),
        });
        Term::new(Kind::Interpolated(pieces.collect(), *lines), span)
    }

    /// A hole is a `do` block.
    fn hole(&self, hole: &Hole, literal: TextRange) -> Term {
        let Some(node) = &hole.node else { return Term::text("", literal) };
        let mut cursor = Cursor::new(self.cursor.tree, node, &LEXICON);
        cursor.drop_escapes(&delimiters_around(node));
        let body = Parser { cursor, within: self.within, depth: self.depth + 1 }.whole();
        let block = Block { params: None, body, span: node.text_range() };
        Term::new(Kind::Control(Keyword::Do, vec![Clause { head: None, block }]), node.text_range())
    }

    /// A delimited literal that is no text.
    pub(super) fn opaque(&mut self) -> Term {
        let token = self.cursor.bump();
        let span = token.span;
        let outside = |construct| Node::outside(span, construct).into();
        let Some((prefix, content)) = undelimited(token.text) else {
            return outside("this kind of literal");
        };
        let is_cooked = matches!(prefix, "«" | "`") || prefix.starts_with(char::is_uppercase);
        if is_cooked && (content.contains('\\') || content.contains("#{")) {
            return outside("an escape or hole in this kind of literal");
        }
        let text = Term::text(&content.replace("\\\\", "\\"), span);
        let call = |name, argument| Kind::Call(vec![Term::name(name, span), argument]);
        let has_comment =
            content.split_whitespace().any(|word| word.starts_with('#') || word.starts_with("/*"));
        let kind = match prefix {
            "/" | "r" => return self.regex(&content, span),
            "w" | "W" | "<" | "«" | "n" | "i" | "v" | "m" if has_comment => {
                return outside("a comment in a word list");
            }
            "w" | "W" | "<" | "«" => {
                Kind::Array(words(&content).iter().map(|word| Term::text(word, span)).collect())
            }
            "n" => numbers(&content, span).kind,
            "i" if !content.contains(['.', '/', 'e']) => numbers(&content, span).kind,
            "v" => call("Vector", numbers(&content, span)),
            "m" => {
                let rows = content.split(';').map(|row| numbers(row, span));
                Kind::Call([Term::name("Matrix", span)].into_iter().chain(rows).collect())
            }
            "c" | "C" => Kind::Send("chars".to_owned(), vec![text]),
            "g" | "G" => Kind::Send("graphemes".to_owned(), vec![text]),
            "b" | "B" => Kind::Send("bytes".to_owned(), vec![text]),
            "s" | "O" => Kind::Send("to_caller".to_owned(), vec![text]),
            "S" => Kind::Send("to_fcaller".to_owned(), vec![text]),
            "f" | "F" => call("File", text),
            "d" | "D" => call("Dir", text),
            "p" | "P" => call("Pipe", text),
            "x" | "X" | "`" => call("Backtick", text),
            "perl" | "Perl" => call("Perl", text),
            _ => return outside("this kind of literal"),
        };
        Term::new(kind, span)
    }

    fn regex(&mut self, pattern: &str, start: TextRange) -> Term {
        let next = self.cursor.peek();
        let has_flags = next.kind == TokenKind::Word
            && next.touches()
            && next.text.chars().all(|flag| "msixpogcaludn".contains(flag));
        let flags = if has_flags { format!("(?{})", self.cursor.bump().text) } else { "".into() };
        Term::new(Kind::Regex(flags + pattern), self.since(start))
    }
}

/// The characters before which the engine removes a backslash from the code in `hole`.
fn delimiters_around(hole: &SyntaxNode) -> Vec<char> {
    let literals = hole.ancestors().filter(|node| node.kind() == SyntaxKind::Literal);
    let edges = literals.flat_map(|literal| [literal.first_token(), literal.last_token()]);
    edges.filter_map(|token| token?.text().chars().next_back()).collect()
}

/// The letters after the `%` or else the opener, and what stands between the delimiters.
fn undelimited(literal: &str) -> Option<(&str, String)> {
    let (prefix, rest) = match literal.strip_prefix('%') {
        Some(rest) => rest.split_at(rest.find(|c| !is_word(c))?),
        None => (&literal[..literal.chars().next()?.len_utf8()], literal),
    };
    let mut inner = rest.trim_start().chars();
    let delimiters = [inner.next()?, inner.next_back()?];
    let unescaped = delimiters.iter().fold(inner.as_str().to_owned(), |content, delimiter| {
        content.replace(&format!("\\{delimiter}"), &delimiter.to_string())
    });
    Some((prefix, unescaped))
}

fn words(list: &str) -> Vec<String> {
    let (mut words, mut chars) = (vec![String::new()], list.chars().peekable());
    while let Some(c) = chars.next() {
        let is_escaped = |next: &char| c == '\\' && (next.is_whitespace() || "\\#".contains(*next));
        match (chars.next_if(is_escaped), words.last_mut()) {
            (None, _) if c.is_whitespace() => words.push(String::new()),
            (escaped, Some(word)) => word.push(escaped.unwrap_or(c)),
            (_, None) => {}
        }
    }
    words.retain(|word| !word.is_empty());
    words
}

fn numbers(list: &str, span: TextRange) -> Term {
    let signed = |word: &str| {
        // These are read as decimals, whatever they start with.
        let digits = word.trim_start_matches(['-', '+']).trim_start_matches('0');
        let magnitude = match digits.split_once('/') {
            Some((above, below)) => {
                Term::send("/", vec![number(above, span), number(below, span)], span)
            }
            None if digits.starts_with(|c: char| c.is_ascii_digit()) => number(digits, span),
            None => number(&format!("0{digits}"), span),
        };
        match word.starts_with('-') {
            true => Term::new(Kind::Prefix("-".to_owned(), Box::new(magnitude)), span),
            false => magnitude,
        }
    };
    let words = list.split(|c: char| c.is_whitespace() || c == ',').filter(|word| !word.is_empty());
    Term::new(Kind::Array(words.map(signed).collect()), span)
}
