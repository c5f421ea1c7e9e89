//! Works on a stream of files in parallel, and delivers the results in order.
//!
//! Neither the stream nor the results are ever collected, so memory does not grow with their number.

use std::{
    collections::BTreeMap,
    io,
    num::NonZero,
    ops::ControlFlow,
    panic::{self, AssertUnwindSafe},
    sync::{Condvar, Mutex, MutexGuard, PoisonError},
    thread,
};

/// Enough for the deepest recursion at `MAX_DEPTH` in a debug build. Untouched pages cost nothing.
const STACK_SIZE: usize = 32 << 20;

/// Workers pause while results of this many bytes wait for an earlier one.
const BACKLOG_LIMIT: usize = 4 << 20;

/// A result that knows roughly how many bytes it holds.
pub(crate) trait Weight {
    fn weight(&self) -> usize;
}

/// How many workers fit under a `cap` on the address space. The allocator reserves 1 GiB of that,
/// and each worker its own stack and a conversion's.
fn most_workers(cap: Option<u64>) -> usize {
    const RESERVED: u64 = 1100 << 20;
    const PER_WORKER: u64 = 400 << 20;
    let fitting = cap.map(|cap| (cap.saturating_sub(RESERVED) / PER_WORKER).max(1));
    fitting.and_then(|count| count.try_into().ok()).unwrap_or(usize::MAX)
}

#[cfg(unix)]
fn address_cap() -> Option<u64> {
    rustix::process::getrlimit(rustix::process::Resource::As).current
}

#[cfg(not(unix))]
fn address_cap() -> Option<u64> {
    None
}

fn deep_thread() -> thread::Builder {
    thread::Builder::new().stack_size(STACK_SIZE)
}

pub(crate) fn on_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> io::Result<T> {
    thread::scope(|scope| {
        let thread = deep_thread().spawn_scoped(scope, work)?;
        Ok(thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload)))
    })
}

/// Gives `work(item)` to `deliver` for each item in order, until `deliver` breaks.
///
/// The calling thread is one of the workers. Others start only if there is a second item.
pub(crate) fn for_each_in_order<T: Send, R: Weight + Send>(
    mut items: impl Iterator<Item = T> + Send,
    work: impl Fn(T) -> R + Sync,
    deliver: impl FnMut(R) -> ControlFlow<()> + Send,
) {
    let first = [items.next(), items.next()];
    let cores = || thread::available_parallelism().map_or(1, NonZero::get);
    let workers = match first[1] {
        Some(_) => cores().min(most_workers(address_cap())),
        None => 1,
    };
    let items = Mutex::new(first.into_iter().flatten().chain(items).enumerate());
    let queue = Queue {
        state: Mutex::new(State {
            waiting: BTreeMap::new(),
            backlog: 0,
            next: 0,
            deliver: Some(deliver),
            stopped: false,
        }),
        drained: Condvar::new(),
    };
    let next_item = || lock(&items).next();
    let worker = || {
        let result = panic::catch_unwind(AssertUnwindSafe(|| {
            while let Some((index, item)) = next_item()
                && queue.push(index, work(item)).is_continue()
            {}
        }));
        // Without this, the others would wait for ever for this worker's result.
        if let Err(payload) = result {
            lock(&queue.state).stopped = true;
            queue.drained.notify_all();
            panic::resume_unwind(payload);
        }
    };
    thread::scope(|scope| {
        for _ in 1..workers {
            // If the system has no thread to spare, fewer workers do the same job.
            let _ = deep_thread().spawn_scoped(scope, worker);
        }
        worker();
    });
}

struct Queue<R, D> {
    state: Mutex<State<R, D>>,
    drained: Condvar,
}

struct State<R, D> {
    waiting: BTreeMap<usize, R>,
    /// The weight of `waiting`.
    backlog: usize,
    /// The index of the result to deliver next.
    next: usize,
    /// Taken by the worker that is delivering, so that the others need not wait for its output.
    deliver: Option<D>,
    stopped: bool,
}

impl<R: Weight, D: FnMut(R) -> ControlFlow<()>> Queue<R, D> {
    fn push(&self, index: usize, result: R) -> ControlFlow<()> {
        let mut state = lock(&self.state);
        state.backlog += result.weight();
        state.waiting.insert(index, result);
        if let Some(mut deliver) = state.deliver.take() {
            while let Some(result) = state.pop_next() {
                let weight = result.weight();
                drop(state);
                let flow = deliver(result);
                state = lock(&self.state);
                state.stopped |= flow.is_break();
                if state.stopped || state.backlog > BACKLOG_LIMIT {
                    self.drained.notify_all();
                }
                state.backlog -= weight;
            }
            state.deliver = Some(deliver);
        }
        let is_full = |state: &mut State<R, D>| !state.stopped && state.backlog > BACKLOG_LIMIT;
        let state = self.drained.wait_while(state, is_full).unwrap_or_else(PoisonError::into_inner);
        if state.stopped { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

impl<R, D> State<R, D> {
    fn pop_next(&mut self) -> Option<R> {
        let result = self.waiting.remove(&self.next).filter(|_| !self.stopped)?;
        self.next += 1;
        Some(result)
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cap_on_memory_leaves_fewer_workers_but_at_least_one() {
        let caps = [Some(0), Some(2_000_000_000), None];
        assert_eq!(caps.map(most_workers), [1, 2, usize::MAX]);
    }

    /// So heavy that workers have to pause for each other.
    impl Weight for usize {
        fn weight(&self) -> usize {
            BACKLOG_LIMIT / 2 + 1
        }
    }

    #[test]
    fn results_arrive_in_order_until_a_break() {
        let mut seen = Vec::new();
        let deliver = |result| {
            seen.push(result);
            if result == 999 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        for_each_in_order(0.., |item: usize| item, deliver);
        assert_eq!(seen, Vec::from_iter(0..1000));
    }

    #[test]
    fn a_panic_ends_every_worker() {
        let work = |item: usize| if item == 10 { panic!("a bug") } else { item };
        let run = || for_each_in_order(0.., work, |_| ControlFlow::Continue(()));
        assert!(panic::catch_unwind(run).is_err());
    }
}
