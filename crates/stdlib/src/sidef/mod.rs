//! What Sidef's operators and builtins mean, and how it shows values.

pub mod builtins;
pub mod show;

/// The warning wherever a float arises.
pub const INEXACT: &str =
    "Sidef keeps fractions exact and other numbers to 48 digits; this is a float";

#[inline]
pub fn is_among(word: &str, words: &str) -> bool {
    // Most words are ruled out by their length or first byte, without a call of `memcmp`.
    let is_same =
        |known: &[u8]| known.first() == word.as_bytes().first() && known == word.as_bytes();
    words.as_bytes().split(|byte| *byte == b' ').any(is_same)
}
