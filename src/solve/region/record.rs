//! The views of the observers in a result about a region.

use super::numbers;
use crate::earth::Site;
use crate::error::{Result, bail};
use crate::geometry::spans;
use crate::region::{Region, RegionRecord, Runs, Viewshed};
use crate::solve::options::Options;
use crate::solve::results::{Context, Point, Solution, Verification};

impl Context {
    fn of_region(&self) -> Result<(&Region, &RegionRecord)> {
        match self.region.as_ref().zip(self.record.as_ref()) {
            Some(both) => Ok(both),
            None => bail!(Argument, "only a result about a region has a viewshed"),
        }
    }

    /// The cells that each of `observers` sees. They must be all those of the result, in order.
    pub fn cell_views(&self, observers: &[&Point]) -> Result<&[Runs]> {
        let (region, record) = self.of_region()?;
        if let Some(views) = record.views.get() {
            return Ok(views);
        }
        let sites: Vec<Site> =
            observers.iter().map(|&point| point.try_into()).collect::<Result<_>>()?;
        let redundancy = Some(self.settings.redundancy.max(1));
        let options = Options { sight: self.settings.sight, redundancy, ..Options::new() };
        let (views, _) = region.views(&sites, &options)?;
        Ok(record.views.get_or_init(|| views))
    }

    fn viewshed(&self, observers: &[&Point]) -> Result<Viewshed> {
        let (region, _) = self.of_region()?;
        region.count_views(self.cell_views(observers)?, &numbers(&self.unknown))
    }

    /// Whether a stored result, which leaves `unseen`, has its cells in `region`.
    pub fn fits(&self, region: &Region, unseen: &[[f64; 2]]) -> bool {
        let count = region.cell_count();
        let is_sound = |runs: &[[f64; 2]]| {
            runs.iter().all(|&[from, to]| 0.0 <= from && from < to && to <= count as f64)
                && runs.windows(2).all(|pair| pair[0][1] <= pair[1][0])
        };
        let left_out = [&self.unknown[..], &self.settings.ignore];
        let ends = numbers(&left_out.concat()).into_iter().map(|run| [run.start, run.end]);
        let size = |[from, to]: &[u32; 2]| to.saturating_sub(*from) as usize;
        let others: usize = spans::union(ends.collect()).iter().map(size).sum();
        left_out.into_iter().all(is_sound)
            && (self.settings.cover == "targets" || is_sound(unseen))
            && self
                .record
                .as_ref()
                .is_some_and(|record| record.cells.checked_add(others) == Some(count))
    }
}

impl Solution {
    /// The region that this is about, if it is about one.
    pub fn region(&self) -> Option<&Region> {
        self.context.region.as_ref()
    }

    /// On a region, how many of the guards and existing observers see each cell.
    pub fn viewshed(&self) -> Result<Viewshed> {
        self.context.viewshed(&Vec::from_iter(self.guards.iter().chain(&self.existing)))
    }
}

impl Verification {
    /// The region that this is about, if it is about one.
    pub fn region(&self) -> Option<&Region> {
        self.context.region.as_ref()
    }

    /// On a region, how many of the guards and existing observers see each cell.
    pub fn viewshed(&self) -> Result<Viewshed> {
        self.context.viewshed(&Vec::from_iter(self.guards.iter().map(|guard| &guard.point)))
    }
}
