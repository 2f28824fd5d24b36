//! The problem, the solvers, and verification.

mod audit;
mod bends;
mod budget;
mod conclusion;
mod engine;
mod finite;
mod job;
mod monitor;
mod options;
mod plan;
mod positions;
mod problem;
mod proof;
mod results;
mod roster;
mod rounds;
mod route;
mod scene;
mod siting;
mod tally;
mod tariff;
mod task;
mod verify;

pub use finite::discretize;
pub(crate) use finite::model;
pub use monitor::Progress;
pub use options::{Cover, Guards, Options, Solver};
pub use results::{
    CheckedGuard, CurvePoint, Discretization, Point, Solution, Status, Stop, Stretch, Verification,
};
pub(crate) use results::{Context, Model};
pub use verify::{verify, visibility};

use crate::control::Control;
use crate::error::Result;
use crate::profile::Profile;
use monitor::Monitor;
use std::time::{Duration, Instant};

fn control(options: &Options) -> Control {
    let limit = options.time_limit.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    Control::new(options.threads, limit.and_then(|limit| Instant::now().checked_add(limit)))
}

/// Places the fewest guards that see `profile`, and proves that fewer cannot.
///
/// Stopping early, and a problem without a complete cover, are results: see [`Solution::status`].
pub fn solve(profile: &Profile, options: &Options) -> Result<Solution> {
    plan::run(profile, options, plan::ROUNDS, &control(options), &Monitor::new())
        .map_err(|error| error.on_line(profile.id()))
}

/// As [`solve`], and calls `progress` on this thread: at the start, then about 20 times a second.
/// When it returns false, the best cover so far is returned.
pub fn solve_with_progress(
    profile: &Profile,
    options: &Options,
    progress: impl FnMut(&Progress) -> bool,
) -> Result<Solution> {
    let (control, monitor) = (control(options), Monitor::new());
    let work = || plan::run(profile, options, plan::ROUNDS, &control, &monitor);
    monitor.watch(&control, progress, work).map_err(|error| error.on_line(profile.id()))
}
