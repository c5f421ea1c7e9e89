//! The `requote` command: configuration, discovery, file writes and reports.
//!
//! A command turns each input into a [`report::Outcome`], on any thread, and one
//! [`report::Reporter`] prints the outcomes in order. Read `commands/fmt.rs` first.

mod arguments;
mod commands;
mod config;
mod files;
mod guard;
mod parallel;
mod report;

use std::{io::Write, process::ExitCode};

use requote_args::{Cli, Command};

/// A large `convert` spends a third of its time in the system's allocator, and little in this one.
/// A debug build needs the address space for its stacks.
#[cfg(all(feature = "mimalloc", not(debug_assertions)))]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// How a run ended. The worst input decides.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    #[default]
    Clean = 0,
    NeedsAttention = 1,
    Error = 2,
}

fn main() -> ExitCode {
    if let Some(code) = requote_engines::embedded::serve_if_asked() {
        return code;
    }
    let cli = arguments::parse();
    guard::record_panics();
    // The main thread's stack is not ours to size, and may be too small for deep nesting.
    let status = parallel::on_deep_stack(|| guard::catch(|| run(&cli)));
    let status = status.unwrap_or_else(|error| Err(format!("cannot start a thread: {error}")));
    let status = status.unwrap_or_else(|message| {
        let _ = writeln!(std::io::stderr(), "error: {message}");
        Status::Error
    });
    ExitCode::from(status as u8)
}

fn run(cli: &Cli) -> Status {
    match &cli.command {
        Command::Fmt(args) => commands::fmt::run(args, cli.color),
        Command::Convert(args) => commands::convert::run(args, cli.color),
        Command::Inspect(args) => commands::inspect::run(args, cli.color),
        Command::Lsp(args) => commands::lsp::run(args),
        Command::Completions { shell } => commands::completions::run(*shell, cli.color),
    }
}
