//! What the fuzz targets share. Start them with `cargo xtask fuzz`.

use std::{env, panic, sync::LazyLock, thread};

use requote_syntax::Dialect;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

static DIALECT: LazyLock<Dialect> = LazyLock::new(|| {
    // libFuzzer aborts on any panic, but an engine's own is no fault of ours.
    let abort = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if thread::current().name() != Some(requote_testkit::ENGINE_THREAD) {
            abort(info);
        }
    }));
    let name = env::var("FUZZ_LANGUAGE").expect("FUZZ_LANGUAGE must name a language");
    name.parse().unwrap_or_else(|error| panic!("FUZZ_LANGUAGE: {error}"))
});

pub fn check(source: &str, invariants: fn(&str, Dialect) -> Result<(), String>) {
    if let Err(fault) = invariants(source, *DIALECT) {
        panic!("{source:?}: {fault}");
    }
}
