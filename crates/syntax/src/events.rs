//! What a parser reports.
//!
//! A parser labels only the ranges that it cares about. The gaps become code or text, so no
//! parser can lose a byte, and it may decide after the fact whether a range was a node.

use std::ops::Range;

use rowan::{TextRange, TextSize};

use crate::{
    Diagnostic, SyntaxKind,
    labels::{self, Label},
    limits::{self, Limit, MAX_DEPTH, MAX_ERRORS, MAX_NESTED_BYTES, MAX_PIECES},
};

/// The start of what may become a node. Dropping it is fine: its content joins the parent.
#[derive(Clone, Copy)]
pub(crate) struct Marker(usize);

/// A position in the event list, to finish a node there later or to revisit what followed.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint {
    events: usize,
    errors: usize,
}

#[derive(Default)]
pub(crate) struct Events {
    events: Vec<Label>,
    /// Of the text.
    length: usize,
    pub(crate) errors: Vec<Diagnostic>,
    depth: usize,
    state: State,
    /// How many of the texts being read are copies, in which a delimiter may be shorter.
    copies: usize,
    nested_bytes: usize,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    #[default]
    Reading,
    /// Past the limit of depth. No hole opens, and no error is added.
    TooDeep,
    /// Past another limit. The labels are incomplete too, and will be dropped.
    Abandoned,
}

/// `Tree::parse` rejects text that is too long for 32-bit offsets.
fn offset(at: usize) -> u32 {
    u32::try_from(at).unwrap_or(u32::MAX)
}

pub(crate) fn text_range(range: Range<usize>) -> TextRange {
    TextRange::new(TextSize::new(offset(range.start)), TextSize::new(offset(range.end)))
}

impl Events {
    pub(crate) fn for_text(text: &str) -> Self {
        // Room for ordinary code, so that the list seldom moves.
        let events = Vec::with_capacity((text.len() / 32 + 16).min(1 << 16));
        Self { events, length: text.len(), ..Self::default() }
    }

    /// Makes room for the whole text, if it goes on as it has up to `at`. Doubling would leave as
    /// much again behind in the allocator.
    #[cold]
    fn make_room(&mut self, at: u32) {
        let count = self.events.len();
        let expected = count.saturating_mul(self.length / (at as usize).max(count).max(1) + 1);
        self.events.reserve_exact(expected.max(count * 2).min(MAX_PIECES) - count);
    }

    #[inline]
    fn push(&mut self, label: Label) -> Marker {
        let marker = Marker(self.events.len());
        if marker.0 < MAX_PIECES {
            if marker.0 == self.events.capacity() {
                self.make_room(label.start);
            }
            self.events.push(label);
        } else {
            self.exceed(label.range(), Limit::Pieces);
        }
        marker
    }

    #[inline]
    pub(crate) fn token(&mut self, kind: SyntaxKind, range: Range<usize>) {
        let (start, end) = (offset(range.start), offset(range.end));
        self.push(Label { kind: Some(kind), start, end, ..Label::default() });
    }

    #[inline]
    pub(crate) fn start(&mut self, at: usize) -> Marker {
        self.push(Label { start: offset(at), end: offset(at), ..Label::default() })
    }

    /// Frees the room of a marker that will not be finished, if at most one label has followed it.
    /// No later marker or checkpoint may be in use.
    pub(crate) fn discard(&mut self, marker: Marker) {
        if self.events.len() <= marker.0 + 2 && !self.is_abandoned() {
            self.events.remove(marker.0);
        }
    }

    /// Labels a delimiter, unless its node can hold its length, which is then given.
    #[inline]
    fn delimiter(&mut self, kind: SyntaxKind, range: Range<usize>) -> u8 {
        match u8::try_from(range.len()) {
            Ok(length @ 1..) if self.copies == 0 => length,
            _ => {
                self.token(kind, range);
                0
            }
        }
    }

    #[inline]
    fn update(&mut self, marker: Marker, change: impl FnOnce(&mut Label)) {
        if let Some(label) = self.events.get_mut(marker.0) {
            change(label);
        }
    }

    #[inline]
    fn open_with(&mut self, kind: SyntaxKind, range: Range<usize>) -> Marker {
        let marker = self.start(range.start);
        let length = self.delimiter(kind, range);
        self.update(marker, |node| node.open = length);
        marker
    }

    #[inline]
    fn close_with(&mut self, marker: Marker, kind: SyntaxKind, range: Range<usize>) {
        let length = self.delimiter(kind, range);
        self.update(marker, |node| node.close = length);
    }

    /// Starts a literal whose opening delimiter is `range`.
    #[inline]
    pub(crate) fn open(&mut self, range: Range<usize>) -> Marker {
        self.open_with(SyntaxKind::Open, range)
    }

    /// Records that an operator could stand in the place of `literal`.
    pub(crate) fn follows_operand(&mut self, literal: Marker) {
        self.update(literal, |label| label.follows_operand = true);
    }

    /// Finishes a literal whose closing delimiter is `range`, and gives its end.
    #[inline]
    pub(crate) fn close(&mut self, marker: Marker, range: Range<usize>) -> usize {
        self.close_with(marker, SyntaxKind::Close, range.clone());
        if self.depth > 1
            && let Some(literal) = self.events.get(marker.0)
        {
            self.count_nested(literal.start as usize..range.end);
        }
        self.finish(marker, SyntaxKind::Literal, range.end)
    }

    /// Finishes a literal that has no closing delimiter, and gives its end.
    pub(crate) fn unterminated(&mut self, marker: Marker, end: usize, cause: &str) -> usize {
        self.error(self.opener(marker), format!("unterminated literal: {cause}"));
        self.finish(marker, SyntaxKind::Literal, end)
    }

    /// Makes a node of everything from `marker` up to `end`, and gives `end`.
    pub(crate) fn finish(&mut self, marker: Marker, kind: SyntaxKind, end: usize) -> usize {
        self.finish_at(marker, kind, end, self.checkpoint());
        end
    }

    /// Like `finish`, for a node that ended at an earlier checkpoint.
    pub(crate) fn finish_at(&mut self, node: Marker, kind: SyntaxKind, end: usize, at: Checkpoint) {
        self.update(node, |label| {
            let inside = if kind.is_node() { offset(at.events - node.0 - 1) } else { 0 };
            *label = Label { kind: Some(kind), end: offset(end), inside, ..*label };
        });
    }

    /// Starts a hole. On `None` it is too deep, and the caller must skip to the end of its text.
    pub(crate) fn open_hole(&mut self, opener: Range<usize>) -> Option<Marker> {
        self.descend(opener.clone()).then(|| self.open_with(SyntaxKind::HoleOpen, opener))
    }

    /// Finishes a hole at its closing brace and gives its end. Without one, it runs to `limit`.
    pub(crate) fn close_hole(
        &mut self,
        hole: Marker,
        brace: Option<usize>,
        limit: usize,
    ) -> Option<usize> {
        self.ascend();
        let end = brace.map(|brace| brace + 1);
        match brace {
            Some(brace) => self.close_with(hole, SyntaxKind::HoleClose, brace..brace + 1),
            None => self.error(self.opener(hole), "unterminated hole: the closing `}` is missing"),
        }
        self.finish(hole, SyntaxKind::Hole, end.unwrap_or(limit));
        end
    }

    fn opener(&self, marker: Marker) -> Range<usize> {
        labels::opener(&self.events[marker.0..])
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint { events: self.events.len(), errors: self.errors.len() }
    }

    /// Starts on a copy of `source` that lacks some of its characters.
    pub(crate) fn enter_copy(&mut self, source: Range<usize>) {
        self.copies += 1;
        if self.depth > 1 {
            self.count_nested(source);
        }
    }

    pub(crate) fn leave_copy(&mut self) {
        self.copies -= 1;
    }

    fn count_nested(&mut self, range: Range<usize>) {
        self.nested_bytes += range.len();
        if self.nested_bytes > MAX_NESTED_BYTES {
            self.exceed(range, Limit::NestedBytes);
        }
    }

    /// Moves all that was reported since `from`, which was read from a copy of some source text.
    pub(crate) fn relocate(&mut self, from: Checkpoint, to_source: impl Fn(usize) -> usize) {
        for event in &mut self.events[from.events..] {
            event.start = offset(to_source(event.start as usize));
            event.end = offset(to_source(event.end as usize));
        }
        for error in &mut self.errors[from.errors..] {
            let Range { start, end } = error.range.into();
            error.range = text_range(to_source(start)..to_source(end));
        }
    }

    pub(crate) fn error(&mut self, range: Range<usize>, message: impl Into<String>) {
        if self.errors.len() >= MAX_ERRORS {
            self.exceed(range, Limit::Errors);
        } else if self.state == State::Reading {
            self.errors.push(Diagnostic::error(text_range(range), message));
        }
    }

    /// Gives the text up. The parser may go on to its end, or stop once it `is_abandoned`.
    #[cold]
    pub(crate) fn exceed(&mut self, range: Range<usize>, limit: Limit) {
        if self.state == State::Reading {
            self.errors.push(Diagnostic::error(text_range(range), limit.to_string()));
        }
        self.state = State::Abandoned;
    }

    pub(crate) fn is_abandoned(&self) -> bool {
        self.state == State::Abandoned
    }

    pub(crate) fn unknown_escape(&mut self, text: &str, range: Range<usize>, hint: &str) {
        if self.state != State::Reading {
            return;
        }
        let escape = &text[range.clone()];
        let shown = match escape.char_indices().find(|(_, c)| c.is_control()) {
            Some((at, '\n' | '\r')) => format!("`{}` before a line break", &escape[..at]),
            Some((at, c)) => format!("`{}` before U+{:04X}", &escape[..at], u32::from(c)),
            None => format!("`{escape}`"),
        };
        self.error(range, format!("bad escape {shown}: {hint}"));
    }

    /// Goes one level deeper, at `opener`. On `false` the caller must skip to the end of its text.
    #[must_use]
    pub(crate) fn descend(&mut self, opener: Range<usize>) -> bool {
        if self.depth == MAX_DEPTH && self.state == State::Reading {
            self.error(opener, format!("nesting is deeper than the limit of {MAX_DEPTH} levels"));
            self.state = State::TooDeep;
        }
        let allowed = self.state == State::Reading;
        self.depth += usize::from(allowed);
        allowed
    }

    pub(crate) fn ascend(&mut self) {
        self.depth -= 1;
    }

    /// All that is labelled so far.
    pub(crate) fn labels(&self) -> &[Label] {
        &self.events
    }

    pub(crate) fn into_parts(mut self) -> (Vec<Label>, Vec<Diagnostic>) {
        if !self.is_abandoned()
            && let Some((literal, limit)) = limits::oversized_literal(&self.events)
        {
            self.exceed(literal.range(), limit);
        }
        if self.is_abandoned() {
            self.events = Vec::new();
        }
        self.errors.sort_by_key(|error| error.range.start());
        (self.events, self.errors)
    }
}
