//! Solving and verifying on a route.

use super::ground::candidates::GroundCandidates;
use super::ground::problem::{GroundProblem, Purpose};
use super::ground::search::Search;
use super::ground::verify::verify;
use super::ground::{alternatives, problem};
use super::job::Job;
use super::monitor::{Monitor, Progress};
use super::options::Options;
use super::problem::Problem;
use super::results::{Solution, Stretch, Verification};
use crate::control::Control;
use crate::earth::Site;
use crate::error::Result;
use crate::limits::SURFACE_CELLS;
use crate::route::Route;
use crate::surface::Outline;

fn run(route: &Route, options: &Options, control: &Control, monitor: &Monitor) -> Result<Solution> {
    let mut problem = GroundProblem::new(route, options, Purpose::Solve, SURFACE_CELLS, control)?;
    problem.warn_of_buried_sites();
    let (places, demand) = (GroundCandidates::new(&problem, control)?, problem.demand(control));
    let job = Job { problem: &problem, control, monitor };
    let plan = Search::new(&job, &places, &demand).run()?;
    let (mut solution, guards) = job.conclude(&places, &demand, plan)?;
    if options.wants_leeway(guards.len()) {
        control.with_grace(|control| {
            alternatives::add(&places, &demand, &guards, &mut solution, control)
        });
    }
    solution.timings = monitor.timings();
    Ok(solution)
}

impl Route {
    /// Places the fewest guards that see every point of the route, and proves that fewer on the
    /// same places cannot. The plan holds if the ground is lowered by 1 mm.
    pub fn solve(&self, options: &Options) -> Result<Solution> {
        run(self, options, &options.control(), &Monitor::new())
    }

    /// As [`solve_with_progress`](crate::solve_with_progress).
    pub fn solve_with_progress(
        &self,
        options: &Options,
        progress: impl FnMut(&Progress) -> bool,
    ) -> Result<Solution> {
        let (control, monitor) = (options.control(), Monitor::new());
        monitor.watch(&control, progress, || run(self, options, &control, &monitor))
    }

    /// Finds what `guards`, which may stand anywhere on the model, leave unseen of the route.
    pub fn verify(&self, guards: &[Site], options: &Options) -> Result<Verification> {
        verify(self, guards, options, SURFACE_CELLS, &Control::new(options.threads, None))
    }

    /// For each of `observers`, the stretches of the route that it sees.
    ///
    /// Of the options, only the heights, the range and the curvature apply.
    pub fn visibility(&self, observers: &[Site], options: &Options) -> Result<Vec<Vec<Stretch>>> {
        let options = Options { sight: options.sight, threads: options.threads, ..Options::new() };
        let control = Control::new(options.threads, None);
        let problem =
            GroundProblem::new(self, &options, Purpose::Check(observers), SURFACE_CELLS, &control)?;
        let named = |guard: &problem::Observer| {
            let seen = problem.stretches(&problem.view(guard.eye.as_ref()));
            let pairs = seen.lines.into_iter().zip(seen.ends);
            pairs.map(|(line, [from, to])| Stretch { line, from, to }).collect()
        };
        Ok(control.map(&problem.guards, 1, named))
    }

    /// A convex ring, in the model's CRS, around every cell that these `guards` and `options` can
    /// need. A host that hands over its raster in parts can so tell which parts to hand over.
    pub fn outline(&self, guards: &[Site], options: &Options) -> Result<Vec<[f64; 2]>> {
        let mut cells: Vec<[f64; 2]> = Vec::new();
        for sites in options.given(guards) {
            cells.extend(self.places("point", sites)?.iter().map(|located| located.foot.cell));
        }
        // An octagon of this radius holds the corridor, also where cells are a little smaller.
        let radius = (1.2 * options.width() / self.globe().spacing[0]).min(1e9);
        for [x, y] in Outline::new(self.known_cells()).ring {
            let angles = (0..8).map(|i| f64::from(i) * std::f64::consts::FRAC_PI_4);
            cells.extend(angles.map(|angle| [x + radius * angle.cos(), y + radius * angle.sin()]));
        }
        let ring = Outline::new(cells.into_iter()).ring;
        Ok(ring.into_iter().map(|cell| self.globe().model().point(cell)).collect())
    }
}
