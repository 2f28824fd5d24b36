//! Solving and verifying on a route.

mod problem;
mod targets;
mod zones;

use super::ground::problem::GroundProblem;
use super::ground::run;
use super::ground::siting::{self, Observer, Purpose};
use super::ground::verify::verify;
use super::monitor::Progress;
use super::options::Options;
use super::problem::Problem;
use super::results::{Solution, Stretch, Verification};
use crate::control::Control;
use crate::earth::Site;
use crate::error::Result;
use crate::limits::SURFACE_CELLS;
use crate::route::Route;

impl Route {
    /// Places the fewest guards that see every point of the route, and proves that fewer on the
    /// same places cannot. The plan holds if the ground is lowered by 1 mm.
    pub fn solve(&self, options: &Options) -> Result<Solution> {
        run::solve(self, options)
    }

    /// As [`solve_with_progress`](crate::solve_with_progress).
    pub fn solve_with_progress(
        &self,
        options: &Options,
        progress: impl FnMut(&Progress) -> bool,
    ) -> Result<Solution> {
        run::solve_with_progress(self, options, progress)
    }

    /// Finds what `guards`, which may stand anywhere on the model, leave unseen of the route.
    pub fn verify(&self, guards: &[Site], options: &Options) -> Result<Verification> {
        let control = Control::new(options.threads, None);
        Ok(verify(self, guards, options, SURFACE_CELLS, &control)?.0)
    }

    /// For each of `observers`, the stretches of the route that it sees.
    ///
    /// Of the options, only the heights, the range and the curvature apply.
    pub fn visibility(&self, observers: &[Site], options: &Options) -> Result<Vec<Vec<Stretch>>> {
        let options = Options { sight: options.sight, threads: options.threads, ..Options::new() };
        let control = Control::new(options.threads, None);
        let problem =
            GroundProblem::new(self, &options, Purpose::Check(observers), SURFACE_CELLS, &control)?;
        let named = |guard: &Observer| {
            let seen = problem.stretches(&problem.view(guard.eye.as_ref()));
            let pairs = seen.lines.into_iter().zip(seen.ends);
            pairs.map(|(line, [from, to])| Stretch { line, from, to }).collect()
        };
        let views = control.map(&problem.siting.guards, 1, named);
        problem.siting.ground.surface.check_read()?;
        Ok(views)
    }

    /// A convex ring, in the model's CRS, around every cell that these `guards` and `options` can
    /// need. A host that hands over its raster in parts can so tell which parts to hand over.
    pub fn outline(&self, guards: &[Site], options: &Options) -> Result<Vec<[f64; 2]>> {
        siting::outline(self, guards, options)
    }
}
