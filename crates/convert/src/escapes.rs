//! An author who wrote a character as an escape had a reason: it may be blank, or look like another.

use requote_ir::{ExprKind, Piece, Program};

/// The characters beyond ASCII that a literal of `source` holds and does not show.
pub(crate) fn escaped_chars(program: &Program, source: &str) -> Vec<char> {
    let mut found = Vec::new();
    for stmt in program.bodies().flatten() {
        stmt.walk_exprs(&mut |expr| {
            let mut note = |text: &str| {
                let written = source.get(std::ops::Range::from(expr.span)).unwrap_or_default();
                if !text.is_ascii() && written.contains('\\') {
                    let shown: rustc_hash::FxHashSet<_> = written.chars().collect();
                    found.extend(text.chars().filter(|c| !c.is_ascii() && !shown.contains(c)));
                }
            };
            match &expr.kind {
                ExprKind::Char(c) => note(c.encode_utf8(&mut [0; 4])),
                ExprKind::Text(pieces, _) => {
                    let texts = pieces.iter().filter_map(|piece| match piece {
                        Piece::Text(text) if !text.is_ascii() => Some(text.as_str()),
                        _ => None,
                    });
                    note(&texts.collect::<String>());
                }
                _ => {}
            }
        });
    }
    found.sort_unstable();
    found.dedup();
    found
}
