//! Runs one job on every line, in parallel, with a progress bar and Ctrl-C.

use crate::bar::{self, Bar};
use crate::load::Ground;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use tguard::{Options, Progress, Report};

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Makes the first Ctrl-C end the search with the best cover so far, and the second end the
/// program.
pub fn catch_interrupts() {
    // Without a handler Ctrl-C still ends the program, and one that is already set stays, so a
    // failure is no error.
    _ = ctrlc::set_handler(|| {
        if INTERRUPTED.swap(true, Relaxed) {
            bar::clear();
            std::process::exit(130);
        }
    });
}

pub fn interrupted() -> bool {
    INTERRUPTED.load(Relaxed)
}

/// The reports of `job`, in the order of `grounds`. It is given a function to call with progress.
pub fn run(
    grounds: &[tguard::Result<Ground>],
    mut options: Options,
    threads: Option<usize>,
    job: impl Fn(&Ground, &Options, &mut dyn FnMut(&Progress) -> bool) -> tguard::Result<Report> + Sync,
) -> Vec<Report> {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let threads = threads.filter(|&threads| threads > 0).unwrap_or(cores);
    let workers = threads.min(grounds.len()).clamp(1, 4 * cores);
    options.threads(threads / workers);
    let bar = Bar::new();
    let share = 1.0 / grounds.len() as f64;
    let one = |ground: &tguard::Result<Ground>| {
        let mut shown = 0.0;
        let mut progress = |progress: &Progress| {
            let alone = progress.round > 0 && grounds.len() == 1;
            let message = alone.then(|| bar::message(progress));
            let step = progress.fraction - std::mem::replace(&mut shown, progress.fraction);
            bar.advance(step * share, &message.unwrap_or_default());
            !interrupted()
        };
        let report = ground.clone().and_then(|ground| job(&ground, &options, &mut progress));
        bar.advance((1.0 - shown) * share, "");
        report.unwrap_or_else(Report::from)
    };
    let next = AtomicUsize::new(0);
    let work = || {
        let tickets = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
        tickets.map_while(|index| Some((index, one(grounds.get(index)?)))).collect::<Vec<_>>()
    };
    let mut reports = std::thread::scope(|scope| {
        let helpers: Vec<_> = (1..workers)
            .filter_map(|_| std::thread::Builder::new().spawn_scoped(scope, work).ok())
            .collect();
        let mut reports = work();
        reports.extend(helpers.into_iter().flat_map(|helper| {
            helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        }));
        reports
    });
    reports.sort_by_key(|(index, _)| *index);
    reports.into_iter().map(|(_, report)| report).collect()
}
