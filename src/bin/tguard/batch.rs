//! Runs one job on every line, in parallel, with a progress bar and Ctrl-C.

use crate::load::Ground;
use indicatif::{ProgressBar, ProgressStyle};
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
            std::process::exit(130);
        }
    });
}

/// Steps of the bar for each line.
const STEPS: u64 = 1000;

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
    // The bar draws itself only on a terminal.
    let style = ProgressStyle::with_template("{bar:30} {percent:>3}% {elapsed} {msg}")
        .expect("a valid template");
    let bar = ProgressBar::new(STEPS * grounds.len() as u64).with_style(style);
    let one = |ground: &tguard::Result<Ground>| {
        let mut shown = 0;
        let mut progress = |progress: &Progress| {
            let steps = (progress.fraction * STEPS as f64) as u64;
            bar.inc(steps - std::mem::replace(&mut shown, steps));
            if progress.round > 0 && grounds.len() == 1 {
                bar.set_message(format!("round {}, {} guards", progress.round, progress.count));
            }
            !INTERRUPTED.load(Relaxed)
        };
        let report = ground.clone().and_then(|ground| job(&ground, &options, &mut progress));
        bar.inc(STEPS - shown);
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
    bar.finish_and_clear();
    reports.sort_by_key(|(index, _)| *index);
    reports.into_iter().map(|(_, report)| report).collect()
}
