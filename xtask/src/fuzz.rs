//! Runs one cargo-fuzz target on one language, starting from the cases of `test-data/`.

use std::{fs, process::Command};

use anyhow::{Context, ensure};
use requote_syntax::Dialect;
use requote_testkit::{cases, workspace_root};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// `parse` and `pipeline` are `format` and `convert` without the engines, and far quicker
    #[arg(value_parser = ["parse", "format", "pipeline", "convert"])]
    target: String,
    language: Dialect,
    #[arg(long, default_value_t = 600)]
    seconds: u32,
}

pub(crate) fn run(&Args { ref target, language, seconds }: &Args) -> anyhow::Result<()> {
    let fuzz_dir = workspace_root().join("xtask/fuzz");
    let corpus = fuzz_dir.join("corpus").join(target).join(language.name());
    fs::create_dir_all(&corpus)?;
    let literals = cases::literals(language).into_iter().map(|case| case.source);
    let files = cases::files(language).into_iter().map(|case| case.source);
    let programs = cases::programs(language).into_iter().map(|case| case.source);
    for (index, source) in literals.chain(files).chain(programs).enumerate() {
        fs::write(corpus.join(format!("case-{index}")), source)?;
    }
    // The engines must be the versions that the tests use.
    fs::copy(workspace_root().join("Cargo.lock"), fuzz_dir.join("Cargo.lock"))?;

    // Our code has no `unsafe` for a sanitizer to check, and without one a stable rustc will do.
    let status = Command::new("cargo")
        .args(["fuzz", "run", "--sanitizer=none", "--codegen-units=16", "--no-trace-compares"])
        .args(["--features", target, "--fuzz-dir"])
        .args([fuzz_dir.as_os_str(), target.as_ref(), corpus.as_os_str()])
        // With this many edges, the fuzzer's finer bookkeeping costs more than the target.
        .args(["--", "-entropic=0", "-use_counters=0", "-reduce_inputs=0"])
        .args(["-max_len=256", "-timeout=60"])
        .arg(format!("-max_total_time={seconds}"))
        .env("RUSTC_BOOTSTRAP", "1")
        .env("FUZZ_LANGUAGE", language.name())
        .status()
        .context("cannot start cargo")?;
    ensure!(status.success(), "the fuzzer found a fault, or needs `cargo install cargo-fuzz`");
    Ok(())
}
