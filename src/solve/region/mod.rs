//! Solving and verifying on a region.

mod cells;
mod points;
mod problem;
mod record;

pub(crate) use cells::numbers;

use super::ground::problem::GroundProblem;
use super::ground::run;
use super::ground::siting::{self, Purpose};
use super::ground::verify::verify;
use super::monitor::Progress;
use super::options::Options;
use super::problem::Problem;
use super::results::{Context, Solution, Verification};
use crate::control::Control;
use crate::earth::Site;
use crate::error::{Result, bail};
use crate::limits::{REGION_PLACES, SURFACE_CELLS};
use crate::region::{Region, Runs, Viewshed, runs};

impl Region {
    /// Places the fewest guards that see every cell of the region, or with a budget or a share those
    /// that see most of it, and bounds how much better any others could be. The plan holds if the
    /// ground is lowered by 1 mm.
    pub fn solve(&self, options: &Options) -> Result<Solution> {
        self.check_size(options)?;
        run::solve(self, options)
    }

    /// As [`solve_with_progress`](crate::solve_with_progress).
    pub fn solve_with_progress(
        &self,
        options: &Options,
        progress: impl FnMut(&Progress) -> bool,
    ) -> Result<Solution> {
        self.check_size(options)?;
        run::solve_with_progress(self, options, progress)
    }

    /// Finds what `guards`, which may stand anywhere on the model, leave unseen of the region.
    pub fn verify(&self, guards: &[Site], options: &Options) -> Result<Verification> {
        let control = Control::new(options.threads, None);
        Ok(verify(self, guards, options, SURFACE_CELLS, &control)?.0)
    }

    /// How many of `observers` see each cell.
    ///
    /// Of the options, only the heights, the range and the curvature apply.
    pub fn viewshed(&self, observers: &[Site], options: &Options) -> Result<Viewshed> {
        self.grid_size()?;
        let options = Options { sight: options.sight, threads: options.threads, ..Options::new() };
        let (views, context) = self.views(observers, &options)?;
        self.count_views(&views, &numbers(&context.unknown))
    }

    /// A convex ring, in the model's CRS, around every cell that these `guards` and `options` can
    /// need. A host that hands over its raster in parts can so tell which parts to hand over.
    pub fn outline(&self, guards: &[Site], options: &Options) -> Result<Vec<[f64; 2]>> {
        siting::outline(self, guards, options)
    }

    /// The cells that each of `observers` sees.
    fn views(&self, observers: &[Site], options: &Options) -> Result<(Vec<Runs>, Context)> {
        let control = Control::new(options.threads, None);
        let problem =
            GroundProblem::new(self, options, Purpose::Check(observers), SURFACE_CELLS, &control)?;
        let eyes = problem.eyes(&problem.siting.guards);
        let views = control.map(&eyes, 1, |eye| runs(&problem.view(eye.as_ref())));
        problem.siting.ground.surface.check_read()?;
        Ok((views, problem.context().clone()))
    }

    /// Refuses a region that is too large to solve, before its ground is read.
    fn check_size(&self, options: &Options) -> Result<()> {
        let count = self.cell_count();
        if count > REGION_PLACES {
            let factor = (count as f64 / REGION_PLACES as f64).sqrt().ceil();
            let places = if options.sites.is_some() { "" } else { ", each a place for a guard" };
            bail!(
                Limit,
                "the region has {count} cells{places}, and the limit for a solve is {REGION_PLACES}: split it, or make the cells {factor} times as wide with `gdalwarp -r bilinear -tr`"
            );
        }
        Ok(())
    }
}
