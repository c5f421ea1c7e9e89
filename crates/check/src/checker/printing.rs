//! Makes prints end at line ends where it can, which every target writes most simply.

use requote_ir::{Effect, Ending, Expr, ExprKind, Piece, Stmt, StmtKind, build};

/// A print of `text`, with a final line break moved from the text to the statement.
pub(super) fn print(text: Expr, ending: Ending) -> StmtKind {
    if let (ExprKind::Text(pieces, lines), Ending::None) = (&text.kind, ending)
        && let Some((Piece::Text(last), rest)) = pieces.split_last()
        && let Some(last) = last.strip_suffix('\n')
    {
        let pieces = rest.iter().cloned().chain([Piece::Text(last.to_owned())]);
        return StmtKind::Print(build::template(pieces, *lines).at(text.span), Ending::LineBreak);
    }
    StmtKind::Print(text, ending)
}

/// Merging stops here, so that a long run of prints neither takes long nor makes a long line.
const LARGEST_MERGED: usize = 16;

/// `body` with each unfinished print joined to a print that follows it directly.
pub(super) fn merged(body: impl Iterator<Item = Stmt>) -> Vec<Stmt> {
    let (mut out, mut run): (Vec<Stmt>, usize) = (Vec::with_capacity(body.size_hint().0), 0);
    for stmt in body {
        if let (Some(last), StmtKind::Print(next, ending)) = (out.last_mut(), &stmt.kind)
            && let StmtKind::Print(text, Ending::None) = &last.kind
            && next.effect == Effect::None
            && run < LARGEST_MERGED
        {
            last.span = last.span.cover(stmt.span);
            last.kind =
                StmtKind::Print(build::concat([text.clone(), next.clone()]).at(last.span), *ending);
            run += 1;
        } else {
            out.push(stmt);
            run = 0;
        }
    }
    out
}
