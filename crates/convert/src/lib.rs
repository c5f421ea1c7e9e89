//! Converts literals, expressions and programs between languages.
//!
//! ```text
//! tree → read → typed core → write → format → verdict
//! ```
//!
//! - It knows how a reader and a writer are joined, what `--partial` leaves in a draft, and when a
//!   result is exact.
//! - It does not know any one language, and does no I/O.
//!
//! Read `pipeline.rs` first, then `verdict.rs`.
//!
//! This crate is internal to `requote` and may change in any release.

mod draft;
mod escapes;
pub mod interpolate;
mod literals;
mod pipeline;
mod verdict;

use std::cell::Cell;

use requote_syntax::{Diagnostic, Dialect, TextRange, Tree};

pub use self::verdict::{Conversion, Counts, Statements};

/// Enough for the deepest input that the limits admit. It is only reserved.
const STACK_SIZE: usize = if cfg!(debug_assertions) { 1 << 30 } else { 256 << 20 };

/// The converter holds several forms of the whole source at once. These keep that under 2 GB.
const LARGEST_PROGRAM_MIB: usize = 2;
const LARGEST_FILE_OF_LITERALS_MIB: usize = 8;

/// What the source is, and what to do with the parts that cannot be converted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mode {
    /// One expression. The result has no final line break.
    Expression,
    /// Any file. Only its literals change, and a refused one stays as written.
    Literals,
    /// A program, converted whole or not at all.
    Program,
    /// A program in which each refused part becomes a placeholder that stops it.
    PartialProgram,
}

pub fn convert(source: &str, from: Dialect, to: Dialect, mode: Mode) -> Conversion {
    let (what, limit) = match mode {
        Mode::Literals => ("a file of literals", LARGEST_FILE_OF_LITERALS_MIB),
        Mode::Expression => ("an expression", LARGEST_PROGRAM_MIB),
        Mode::Program | Mode::PartialProgram => ("a program", LARGEST_PROGRAM_MIB),
    };
    if source.len() > limit << 20 {
        return failure(format!(
            "this is larger than the limit of {limit} MiB for converting {what}"
        ));
    }
    let work = || {
        let tree = Tree::parse(source, from);
        match mode {
            _ if !tree.errors().is_empty() => Conversion::refusal(tree.errors().to_vec()),
            Mode::Expression => pipeline::expression(&tree, to),
            Mode::Literals => literals::convert(&tree, to),
            Mode::Program | Mode::PartialProgram => pipeline::program(&tree, to, mode),
        }
    };
    on_deep_stack(work).unwrap_or_else(|error| Conversion::refusal(vec![error]))
}

/// Runs `work` on a thread with the stack for any conversion. Those within it start no other.
pub fn on_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, Diagnostic> {
    thread_local!(static IS_DEEP: Cell<bool> = const { Cell::new(false) });
    if IS_DEEP.get() {
        return Ok(work());
    }
    let work = || {
        IS_DEEP.set(true);
        work()
    };
    std::thread::scope(|scope| {
        match std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work) {
            Ok(thread) => {
                Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            }
            Err(error) => Err(Diagnostic::error(
                TextRange::default(),
                format!("cannot start a thread: {error}"),
            )),
        }
    })
}

fn failure(message: String) -> Conversion {
    Conversion::refusal(vec![Diagnostic::error(TextRange::default(), message)])
}
