#![no_main]

use std::{
    sync::mpsc::{Receiver, Sender, channel},
    thread,
};

use requote_testkit::conversion::invariants::check_one;

/// One thread takes all the inputs, since starting one costs as much as a small conversion.
fn worker() -> (Sender<String>, Receiver<()>) {
    let ((inputs, waiting), (done, answers)) = (channel::<String>(), channel());
    let work = move || {
        for source in waiting {
            requote_fuzz::check(&source, check_one);
            done.send(()).expect("the fuzzer waits for the answer");
        }
    };
    thread::spawn(|| requote_convert::on_deep_stack(work));
    (inputs, answers)
}

thread_local!(static WORKER: (Sender<String>, Receiver<()>) = worker());

libfuzzer_sys::fuzz_target!(|source: &str| {
    WORKER.with(|(inputs, answers)| {
        inputs.send(source.to_owned()).expect("the worker runs");
        answers.recv().expect("the worker answers");
    });
});
