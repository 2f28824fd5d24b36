//! Progress: written by the solver's thread, and reported on the caller's.

use crate::control::Control;
use crate::error::{Result, fault};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// How far a solve has come.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Progress {
    /// An estimate from 0 to 1, which never falls.
    pub fraction: f64,
    /// The rounds finished.
    pub round: usize,
    /// The guards that the witnesses found so far need.
    pub count: usize,
    /// With true sight, the guards of the best complete plan so far, once there is one.
    pub best: Option<usize>,
    /// With true sight, no complete plan has fewer guards.
    pub lower_bound: usize,
}

#[derive(Clone, Copy)]
pub(crate) enum Phase {
    Prepare,
    Witnesses,
    Cover,
    Check,
    Finish,
}

const PHASES: [&str; 5] = ["prepare", "witnesses", "cover", "check", "finish"];
const INTERVAL: Duration = Duration::from_millis(50);

struct State {
    progress: Progress,
    most_gaps: usize,
    phase: Phase,
    since: Instant,
    seconds: [f64; 5],
    done: bool,
}

pub(crate) struct Monitor {
    state: Mutex<State>,
    finished: Condvar,
}

/// Calls its function when dropped, also in a panic.
struct Finally<F: Fn()>(F);

impl<F: Fn()> Drop for Finally<F> {
    fn drop(&mut self) {
        self.0();
    }
}

impl Monitor {
    pub fn new() -> Self {
        let state = State {
            progress: Progress::default(),
            most_gaps: 1,
            phase: Phase::Prepare,
            since: Instant::now(),
            seconds: [0.0; 5],
            done: false,
        };
        Self { state: Mutex::new(state), finished: Condvar::new() }
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn enter(&self, phase: Phase) {
        let state = &mut *self.lock();
        let now = Instant::now();
        state.seconds[state.phase as usize] += (now - state.since).as_secs_f64();
        state.phase = phase;
        state.since = now;
        state.progress.fraction =
            state.progress.fraction.max([0.0, 0.05, 0.2, 0.35, 0.95][phase as usize]);
    }

    /// Gaps fall off about geometrically, so their logarithm measures what is left.
    pub fn round(&self, round: usize, count: usize, gaps: usize) {
        let mut state = self.lock();
        state.most_gaps = state.most_gaps.max(gaps);
        let left = (gaps as f64).ln_1p() / (state.most_gaps as f64).ln_1p();
        let fraction = state.progress.fraction.max(0.95 - 0.5 * left);
        state.progress = Progress { fraction, round, count, ..state.progress };
    }

    /// What a stop would return now.
    pub fn plan(&self, best: Option<usize>, lower_bound: usize) {
        let progress = &mut self.lock().progress;
        progress.best = best;
        progress.lower_bound = lower_bound;
    }

    /// The seconds spent in each phase.
    pub fn timings(&self) -> Vec<(&'static str, f64)> {
        self.enter(Phase::Finish);
        PHASES.into_iter().zip(self.lock().seconds).collect()
    }

    /// Runs `work` on another thread, and calls `report` on this one: first of all, and then at
    /// intervals until it returns false, which cancels the work.
    pub fn watch<T: Send>(
        &self,
        control: &Control,
        mut report: impl FnMut(&Progress) -> bool,
        work: impl FnOnce() -> Result<T> + Send,
    ) -> Result<T> {
        let mut poll = |progress: Progress| {
            if !control.cancelled() && !report(&progress) {
                control.cancel();
            }
        };
        poll(Progress::default());
        std::thread::scope(|scope| {
            let work = || {
                let _signal = Finally(|| {
                    self.lock().done = true;
                    self.finished.notify_all();
                });
                work()
            };
            let worker = std::thread::Builder::new().spawn_scoped(scope, work);
            let worker = worker.map_err(|cause| fault!(Io, "cannot start a thread: {cause}"))?;
            // If `report` panics, the worker must not run on.
            let _stop = Finally(|| control.cancel());
            loop {
                let waited =
                    self.finished.wait_timeout_while(self.lock(), INTERVAL, |state| !state.done);
                let (state, _) = waited.unwrap_or_else(PoisonError::into_inner);
                let done = state.done;
                let progress = state.progress;
                drop(state);
                if done {
                    break worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
                }
                poll(progress);
            }
        })
    }
}
