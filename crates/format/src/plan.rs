//! Decides which literals change, and to what.

use requote_syntax::{
    Goal, Kept, Literal, Quote, Spelling, SyntaxKind, SyntaxNode, TextRange, TextSize, Tree,
};

use crate::{Change, Changes, MAX_NOTES, QuoteStyle, Style, Untouchable};

pub(crate) struct Planner<'t> {
    tree: &'t Tree<'t>,
    quote: Quote,
    goal: Goal,
    untouchable: &'t Untouchable<'t>,
}

impl<'t> Planner<'t> {
    /// Gives `None` for a style that changes nothing.
    pub(crate) fn new(
        tree: &'t Tree<'t>,
        style: Style,
        untouchable: &'t Untouchable<'t>,
    ) -> Option<Self> {
        let quote = style.quote.resolve(tree.dialect())?;
        let goal = match style.quote {
            QuoteStyle::Minimal => Goal::FewestEscapes,
            _ if style.force => Goal::QuoteAlone,
            _ => Goal::NoMoreEscapes,
        };
        Some(Self { tree, quote, goal, untouchable })
    }

    pub(crate) fn changes(&self) -> Changes {
        let mut changes = Changes::default();
        for batch in self.tree.unsettled_in(self.quote, self.goal) {
            self.visit(&batch, batch.root(), &mut |change| changes.push(change));
            changes.make_room(self.tree.source().len());
        }
        changes
    }

    pub(crate) fn reasons(&self) -> Vec<(TextRange, Kept)> {
        let in_batch = |batch: Tree<'_>| {
            let literals = batch.root().descendants().filter_map(|it| self.candidate(&batch, it));
            let unsettled = literals.filter(|literal| !literal.is_settled_in(self.quote));
            Vec::from_iter(unsettled.filter_map(|literal| {
                let kept = self.preferred(&literal).and_then(|new| self.permit(&literal, new));
                Some((literal.range(), kept.err()?))
            }))
        };
        self.tree.batches().flat_map(in_batch).take(MAX_NOTES).collect()
    }

    fn visit(&self, batch: &Tree<'_>, parent: &SyntaxNode, found: &mut dyn FnMut(Change<&str>)) {
        for node in parent.children() {
            match self.candidate(batch, node.clone()).and_then(|literal| self.respell(&literal)) {
                Some(spelling) => {
                    found(Change { range: node.text_range(), text: &self.finish(batch, spelling) });
                }
                None => self.visit(batch, &node, found),
            }
        }
    }

    /// The literal at `node`, unless it is plainly as it should be.
    fn candidate<'b>(&self, batch: &'b Tree<'_>, node: SyntaxNode) -> Option<Literal<'b>> {
        let has_quotes_to_choose = match node.kind() {
            SyntaxKind::Literal => true,
            SyntaxKind::Run => node.parent().is_some_and(|p| p.kind() == SyntaxKind::Argument),
            _ => false,
        };
        let literal = has_quotes_to_choose.then(|| batch.literal(node))??;
        let has_escapes_to_lose = self.goal == Goal::FewestEscapes && literal.escape_count() > 0;
        (has_escapes_to_lose || !literal.is_settled_in(self.quote)).then_some(literal)
    }

    fn respell(&self, literal: &Literal<'_>) -> Option<Spelling> {
        let is_minimal = self.goal == Goal::FewestEscapes;
        let spelling = match is_minimal && !literal.is_in_hole() && !literal.is_multiline() {
            true => Some(self.with_fewest_escapes(literal)),
            false => self.preferred(literal).ok().or_else(|| literal.tidy()),
        };
        self.permit(literal, spelling?).ok()?
    }

    fn preferred(&self, literal: &Literal<'_>) -> Result<Spelling, Kept> {
        let spelling = literal.requote(self.quote)?;
        let is_forced = self.goal == Goal::QuoteAlone && !literal.is_in_hole();
        if spelling.escapes > literal.escape_count() && !is_forced {
            return Err(Kept::MoreEscapes);
        }
        Ok(spelling)
    }

    /// A tie goes to the preferred quote, then to the other, then to a raw form.
    fn with_fewest_escapes(&self, literal: &Literal<'_>) -> Spelling {
        let as_it_is = literal.tidy().unwrap_or_else(|| Spelling {
            text: literal.text().to_owned(),
            escapes: literal.escape_count(),
            holes: Vec::new(),
        });
        let is_preferred = literal.form() == self.quote.form();
        let others = Quote::ALL.into_iter().filter(|quote| *quote != self.quote);
        let quotes = [self.quote].into_iter().chain(others);
        let quoted = quotes
            .filter(|quote| self.tree.dialect().has_quote(*quote))
            .filter_map(|quote| literal.requote(quote).ok());
        let raw = literal.raw_spellings().into_iter().map(|(_, spelling)| spelling);
        let best = quoted.chain(raw).min_by_key(|spelling| spelling.escapes);
        let is_better = |best: &Spelling| {
            best.escapes < as_it_is.escapes || (best.escapes == as_it_is.escapes && !is_preferred)
        };
        best.filter(is_better).unwrap_or(as_it_is)
    }

    /// Gives `spelling` back if it is new and nothing forbids the change.
    fn permit(&self, literal: &Literal<'_>, spelling: Spelling) -> Result<Option<Spelling>, Kept> {
        if spelling.text == literal.text() {
            return Ok(None);
        }
        self.untouchable.permits(literal.range())?;
        Ok(Some(spelling))
    }

    /// The text of `spelling`, with the literals in its holes respelled in turn.
    fn finish(&self, batch: &Tree<'_>, spelling: Spelling) -> String {
        let mut inner = Changes::default();
        for (offset, hole) in &spelling.holes {
            let offset = TextSize::of(&spelling.text[..*offset]);
            self.visit(batch, hole, &mut |Change { range, text }| {
                inner.push(Change { range: range - hole.text_range().start() + offset, text });
            });
        }
        if inner.is_empty() { spelling.text } else { inner.splice(&spelling.text) }
    }
}
