use requote_syntax::{TextRange, TextSize};

const MANY: usize = 4096;

/// A literal's place and its new spelling.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Change<Text = String> {
    pub range: TextRange,
    pub text: Text,
}

impl Change {
    pub fn as_ref(&self) -> Change<&str> {
        Change { range: self.range, text: &self.text }
    }
}

/// Sorted and disjoint changes. A file can have millions, so their texts share one buffer.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Changes {
    ranges: Vec<TextRange>,
    /// The length of each text.
    lengths: Vec<u32>,
    texts: String,
}

impl Changes {
    pub fn len(&self) -> usize {
        self.ranges.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ranges.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = Change<&str>> + Clone {
        self.ranges.iter().zip(&self.lengths).scan(self.texts.as_str(), |rest, (range, length)| {
            let text;
            (text, *rest) = rest.split_at(*length as usize);
            Some(Change { range: *range, text })
        })
    }

    /// `source` with these changes.
    pub fn splice(&self, source: &str) -> String {
        let removed: usize = self.ranges.iter().map(|range| usize::from(range.len())).sum();
        let mut out = String::with_capacity(source.len() - removed + self.texts.len());
        let mut copied = 0;
        for change in self.iter() {
            out.push_str(&source[copied..change.range.start().into()]);
            out.push_str(change.text);
            copied = change.range.end().into();
        }
        out + &source[copied..]
    }

    /// The changes that give at once what these and then `later` give. Each of `later` must lie
    /// within one of these, or clear of them all.
    pub fn then(&self, later: &Self) -> Self {
        let (mut all, mut later) = (Self::default(), later.iter().peekable());
        // The end of the last of these, before and after it.
        let (mut old_end, mut new_end) = (TextSize::default(), TextSize::default());
        for change in self.iter() {
            let start = new_end + (change.range.start() - old_end);
            while let Some(next) = later.next_if(|next| next.range.end() <= start) {
                all.push(Change { range: next.range - new_end + old_end, ..next });
            }
            (old_end, new_end) = (change.range.end(), start + TextSize::of(change.text));
            let within = std::iter::from_fn(|| later.next_if(|next| next.range.end() <= new_end));
            let within: Self =
                within.map(|next| Change { range: next.range - start, ..next }).collect();
            all.push(Change { range: change.range, text: &within.splice(change.text) });
        }
        later.for_each(|next| all.push(Change { range: next.range - new_end + old_end, ..next }));
        all
    }

    /// Once there are many, makes room for a source of this `length` that goes on alike. Doubling
    /// would leave as much again behind in the allocator.
    pub(crate) fn make_room(&mut self, length: usize) {
        if let Some(last) = self.ranges.last().filter(|_| self.len() >= MANY) {
            let reached = usize::from(last.end());
            let more =
                |used: usize| (used as u64 * (length - reached) as u64 / reached as u64) as usize;
            self.ranges.reserve(more(self.ranges.len()));
            self.lengths.reserve(more(self.lengths.len()));
            self.texts.reserve(more(self.texts.len()));
        }
    }

    /// Adds a change after all others. One whose text is too long for any tree is left out.
    pub(crate) fn push(&mut self, change: Change<&str>) {
        if let Ok(length) = u32::try_from(change.text.len()) {
            self.ranges.push(change.range);
            self.lengths.push(length);
            self.texts.push_str(change.text);
        }
    }
}

impl<'t> FromIterator<Change<&'t str>> for Changes {
    fn from_iter<I: IntoIterator<Item = Change<&'t str>>>(all: I) -> Self {
        let mut changes = Self::default();
        all.into_iter().for_each(|change| changes.push(change));
        changes
    }
}

/// `source` with `changes`, which are sorted and disjoint.
pub fn splice(source: &str, changes: &[Change]) -> String {
    changes.iter().map(Change::as_ref).collect::<Changes>().splice(source)
}
