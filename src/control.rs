//! Threads and stopping, for one job.
//!
//! Work is cut into pieces of a fixed size and results come back in order, so no answer depends on
//! the number of threads. Threads live for one step: nothing is global, which keeps
//! the library safe to use after `fork` and clean under leak checkers.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

const GRACE: Duration = Duration::from_millis(100);

pub(crate) struct Control {
    threads: usize,
    /// Threads that may still be started; nested steps share them.
    idle: AtomicUsize,
    deadline: Option<Instant>,
    cancelled: AtomicBool,
}

/// A function that any one thread may call.
struct Task<F, R> {
    function: Mutex<Option<F>>,
    result: Mutex<Option<R>>,
}

impl<F: FnOnce() -> R, R> Task<F, R> {
    fn new(function: F) -> Self {
        Self { function: Mutex::new(Some(function)), result: Mutex::new(None) }
    }

    fn run(&self) {
        let function = self.function.lock().expect("a task that has not run").take();
        *self.result.lock().expect("a task that has not run") = function.map(|function| function());
    }

    fn result(self) -> R {
        self.result.into_inner().ok().flatten().expect("a task that has run")
    }
}

impl Control {
    /// `threads` = 0 means one for each core.
    pub fn new(threads: usize, deadline: Option<Instant>) -> Self {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let threads = if threads == 0 { cores() } else { threads };
        Self { threads, idle: (threads - 1).into(), deadline, cancelled: false.into() }
    }

    /// The same threads, for work that must be finished.
    pub fn patient(&self) -> Self {
        Self::new(self.threads, None)
    }

    /// The control for brief work after the search: this one, or after a stop one that allows for a
    /// moment more.
    pub fn with_grace<R>(&self, work: impl FnOnce(&Self) -> R) -> R {
        if !self.stopped() {
            return work(self);
        }
        work(&Self::new(self.threads, Instant::now().checked_add(GRACE)))
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    pub fn cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    pub fn stopped(&self) -> bool {
        self.cancelled() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Calls `work` on `0..len` in pieces of `piece`, and returns the results in order.
    pub fn pieces<R: Send>(
        &self,
        len: usize,
        piece: usize,
        work: impl Fn(Range<usize>) -> R + Sync,
    ) -> Vec<R> {
        let count = len.div_ceil(piece);
        let next = AtomicUsize::new(0);
        let drain = || {
            let tickets = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
            let run = |i: usize| (i, work(i * piece..len.min((i + 1) * piece)));
            tickets.take_while(|&i| i < count).map(run).collect::<Vec<_>>()
        };
        let reserve = || self.idle.fetch_update(Relaxed, Relaxed, |n| n.checked_sub(1)).is_ok();
        let mut done = std::thread::scope(|scope| {
            let mut helpers = Vec::new();
            while helpers.len() + 1 < count.min(self.threads) && reserve() {
                let help = || (drain(), self.idle.fetch_add(1, Relaxed)).0;
                // If the system has no thread to give, this one does the work.
                helpers.extend(std::thread::Builder::new().spawn_scoped(scope, help));
            }
            let mut done = drain();
            for helper in helpers {
                done.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
            done
        });
        done.sort_unstable_by_key(|&(i, _)| i);
        done.into_iter().map(|(_, result)| result).collect()
    }

    /// Runs `first` and `second`, side by side if a thread is free.
    pub fn join<A: Send, B: Send>(
        &self,
        first: impl FnOnce() -> A + Send,
        second: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        let (first, second) = (Task::new(first), Task::new(second));
        self.pieces(2, 1, |piece| if piece.start == 0 { first.run() } else { second.run() });
        (first.result(), second.result())
    }

    /// Runs `work` while `garbage` is freed on another thread, if it is `large` enough to be worth
    /// one. A stopped job does not wait for that.
    pub fn freeing<R>(
        &self,
        garbage: impl Send + 'static,
        large: bool,
        work: impl FnOnce() -> R,
    ) -> R {
        if self.threads == 1 || !large {
            drop(garbage);
            return work();
        }
        let free = || std::thread::Builder::new().spawn(move || drop(garbage));
        if self.stopped() {
            // Freeing would compete with `work` for the allocator's locks, so it comes after.
            let result = work();
            _ = free();
            return result;
        }
        let helper = free();
        let result = work();
        _ = helper.map(std::thread::JoinHandle::join);
        result
    }

    /// Maps `items` in order, `piece` at a time on each thread.
    pub fn map<T: Sync, R: Send>(
        &self,
        items: &[T],
        piece: usize,
        work: impl Fn(&T) -> R + Sync,
    ) -> Vec<R> {
        let run = |range: Range<usize>| items[range].iter().map(&work).collect::<Vec<_>>();
        concat(self.pieces(items.len(), piece, run))
    }
}

/// Joins vectors with one allocation.
pub(crate) fn concat<T>(parts: Vec<Vec<T>>) -> Vec<T> {
    let mut all = Vec::with_capacity(parts.iter().map(Vec::len).sum());
    parts.into_iter().for_each(|part| all.extend(part));
    all
}
