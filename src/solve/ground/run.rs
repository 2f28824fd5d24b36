//! The steps of a solve with true sight, from the ground to the checked solution.

use super::candidates::GroundCandidates;
use super::last_check::LastCheck;
use super::problem::GroundProblem;
use super::search::Search;
use super::siting::Purpose;
use super::targets::Coverable;
use super::{alternatives, slopes};
use crate::control::Control;
use crate::error::Result;
use crate::limits::SURFACE_CELLS;
use crate::solve::job::Job;
use crate::solve::monitor::{Monitor, Progress};
use crate::solve::options::Options;
use crate::solve::problem::Candidates;
use crate::solve::results::Solution;
use crate::surface::Eye;
use std::time::Instant;

/// Makes the last check of `solution`, whose `guards` stand on these of `places`.
fn check(
    places: &GroundCandidates,
    guards: &[u32],
    solution: &Solution,
    control: &Control,
    started: Instant,
) -> Result<()> {
    let problem = places.problem;
    let mut observers: Vec<Eye> = guards.iter().map(|&guard| places.eye(guard)).collect();
    observers.extend(problem.siting.existing.iter().filter_map(|observer| observer.eye));
    let other_eye = |share: f64| {
        let place = (share * places.count() as f64) as u32;
        (places.count() > 0).then(|| places.eye(place))
    };
    LastCheck {
        problem,
        observers: &observers,
        other_eye: &other_eye,
        unseen: &solution.gaps,
        control,
    }
    .run(started.elapsed())
}

fn run(
    ground: &dyn Coverable,
    options: &Options,
    control: &Control,
    monitor: &Monitor,
) -> Result<Solution> {
    let started = Instant::now();
    let problem = GroundProblem::new(ground, options, Purpose::Solve, SURFACE_CELLS, control)?;
    let places = GroundCandidates::new(&problem, control)?;
    let demand = problem.demand(control);
    let job = Job { problem: &problem, control, monitor };
    let cover = || Search::new(&job, &places, &demand).run();
    let (mut solution, guards) = job.conclude(&places, &demand, cover)?;
    if problem.targets.cell_load().is_some() && solution.curve.is_empty() {
        job.add_curve(&places, &demand, &guards, &mut solution);
    }
    if options.wants_leeway(guards.len()) {
        control.with_grace(|control| {
            alternatives::add(&places, &demand, &guards, &mut solution, control)
        });
    }
    check(&places, &guards, &solution, control, started)?;
    slopes::report(ground.globe(), &mut solution, options)?;
    solution.timings = monitor.timings();
    Ok(solution)
}

pub(in crate::solve) fn solve(ground: &dyn Coverable, options: &Options) -> Result<Solution> {
    run(ground, options, &options.control(), &Monitor::new())
}

pub(in crate::solve) fn solve_with_progress(
    ground: &dyn Coverable,
    options: &Options,
    progress: impl FnMut(&Progress) -> bool,
) -> Result<Solution> {
    let control = options.control();
    let monitor = Monitor::new();
    monitor.watch(&control, progress, || run(ground, options, &control, &monitor))
}
