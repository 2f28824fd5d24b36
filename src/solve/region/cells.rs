//! The cells of a region as targets. Cell `i` is the edge from vertex `i` to vertex `i + 1`.

use crate::control::Control;
use crate::earth::Site;
use crate::error::{Result, bail};
use crate::geometry::{Pos, Span, spans};
use crate::ground::{Ground, Located};
use crate::region::{Region, Runs, runs};
use crate::solve::ground::siting::Siting;
use crate::solve::ground::targets::{CellLoad, Part, Targets};
use crate::solve::options::Options;
use crate::solve::problem::Stretches;
use crate::surface::viewshed::CellSet;
use crate::surface::{GridPoint, Sight};
use std::ops::Range;
use std::sync::Arc;

pub(super) fn spans_of(runs: &[Range<u32>]) -> Vec<Span> {
    runs.iter().map(|run| [run.start, run.end].map(|end| Pos::vertex(end as usize))).collect()
}

/// The same as results hold them.
pub(super) fn listed(spans: &[Span]) -> Vec<[f64; 2]> {
    runs(spans).into_iter().map(|run| [run.start, run.end].map(f64::from)).collect()
}

/// Undoes [`listed`].
pub(crate) fn numbers(listed: &[[f64; 2]]) -> Runs {
    listed.iter().map(|&[from, to]| from as u32..to as u32).collect()
}

/// The cells of `region` whose ground is unknown.
pub(super) fn unknown(region: &Region, ground: &Ground) -> Vec<Span> {
    spans_of(&ground.surface.unknown_cells(region.cell_set()))
}

pub(super) struct CellTargets<'a> {
    region: &'a Region,
    options: &'a Options,
    ground: Arc<Ground>,
    wanted: Vec<Span>,
    /// With weights, that of all cells before each, and last that of them all.
    before: Option<Vec<f64>>,
}

impl<'a> CellTargets<'a> {
    /// The cells in the sorted `left_out` need not be seen.
    pub fn new(region: &'a Region, siting: &Siting<'a>, left_out: &[Span]) -> Self {
        let wanted = spans::subtract(&[0, region.cell_count()].map(Pos::vertex), left_out);
        Self {
            region,
            options: siting.options,
            ground: siting.ground.clone(),
            wanted,
            before: None,
        }
    }

    /// Gives the wanted cells the weights in the options, if there are any.
    pub fn weigh(&mut self, warnings: &mut Vec<String>) -> Result<()> {
        let Some(raster) = &self.options.weights else { return Ok(()) };
        let weights = self.region.weights(raster, &Control::new(self.options.threads, None));
        let weights = weights.map_err(|error| error.at("the weights"))?;
        let mut before = Vec::with_capacity(weights.len() + 1);
        let mut sum = 0.0;
        let mut missing = 0;
        for run in runs(&self.wanted) {
            before.resize(run.start as usize, sum);
            for weight in &weights[run.start as usize..run.end as usize] {
                before.push(sum);
                if weight.is_nan() {
                    missing += 1;
                } else {
                    sum += weight;
                }
            }
        }
        before.resize(weights.len() + 1, sum);
        if sum == 0.0 && !self.wanted.is_empty() {
            bail!(
                Input,
                "the weights: no cell of the region has a weight above 0, and {missing} have none at all; check that the raster covers it"
            );
        }
        if missing > 0 {
            warnings
                .push(format!("the weights have no value at {missing} cells, which count as 0"));
        }
        self.before = Some(before);
        Ok(())
    }

    /// The column and row of the cell at `at`.
    fn cell(&self, at: &Pos) -> [i64; 2] {
        self.region.cell_set().cell(at.floor().min(self.region.cell_count() - 1) as u32)
    }
}

impl Targets for CellTargets<'_> {
    fn wanted(&self) -> &[Span] {
        &self.wanted
    }

    fn is_points(&self) -> bool {
        false
    }

    fn ends_when_stalled(&self) -> bool {
        true
    }

    fn cell_load(&self) -> Option<CellLoad> {
        let heaviest =
            |before: &Vec<f64>| before.windows(2).map(|pair| pair[1] - pair[0]).fold(0.0, f64::max);
        let range = self.options.sight.max_range.unwrap_or(f64::INFINITY);
        let own = self.options.given(&[])[0].iter().filter_map(|site| site.range);
        Some(CellLoad {
            in_range: self.region.most_within(own.fold(range, f64::max)),
            greatest_weight: self.before.as_ref().map(heaviest),
        })
    }

    fn top(&self, at: &Pos) -> GridPoint {
        let [x, y] = self.cell(at);
        let z = self.ground.surface.heights().get(x, y) + self.options.sight.target_height;
        self.region.globe().point([x as f64, y as f64], z)
    }

    fn part(&self, spans: &[Span]) -> Part {
        let cells = self.region.cell_set();
        Part::Cells(CellSet::new(
            runs(spans).into_iter().flat_map(|run| cells.runs_of(run)).collect(),
        ))
    }

    fn view(&self, sight: Sight, eye: &GridPoint, part: &Part) -> Vec<Span> {
        let (all, globe) = (self.region.cell_set(), self.region.globe());
        let cells = if let Part::Cells(cells) = part { cells } else { all };
        let space = |cell: [f64; 2]| globe.point(cell, 0.0).space;
        let seen = sight.viewshed(eye, cells, self.options.sight.target_height, &space);
        spans_of(&all.numbers_of(&seen.runs()))
    }

    fn along(&self, at: &Pos) -> f64 {
        self.before.as_ref().map_or(at.floor() as f64, |before| before[at.floor()])
    }

    fn extent(&self) -> f64 {
        self.along(&Pos::vertex(self.region.cell_count()))
    }

    fn weight(&self, _at: &Pos) -> f64 {
        1.0
    }

    fn stretches(&self, spans: &[Span]) -> Stretches {
        Stretches { ends: listed(spans), lines: Vec::new() }
    }

    fn located(&self, at: &Pos) -> Located {
        let globe = self.region.globe();
        let cell = self.cell(at).map(|c| c as f64);
        Located {
            foot: globe.point(cell, self.ground.bare(cell).unwrap_or(f64::NAN)),
            xy: globe.xy(cell).unwrap_or([f64::NAN; 2]),
            site: Site::default(),
        }
    }

    fn given(&self, _at: &Pos) -> Option<&Located> {
        None
    }
}
