//! A result about a region as its outputs need it: which cells each tower sees and serves.

pub(super) mod text;

use super::Report;
use super::areas;
use super::patches::Run;
use super::shapes::Polygon;
use crate::error::Result;
use crate::region::{Region, Runs};
use crate::solve::region::numbers;
use crate::solve::{Context, Point};
use crate::surface::viewshed::CellRun;
use std::ops::Range;

/// Stand for a tower at a cell that none serves: it is not wanted, or not seen often enough.
pub(super) const NO_TOWER: u32 = u32::MAX;
pub(super) const UNSEEN_CELL: u32 = u32::MAX - 1;

pub(super) struct CellPlan<'a> {
    pub region: &'a Region,
    /// For each tower, all the cells that it sees.
    pub views: &'a [Runs],
    /// For each cell, the nearest tower that sees it.
    pub towers: Vec<u32>,
    pub unseen: Runs,
    pub unknown: Runs,
}

/// The cells in `runs`.
pub(super) fn count(runs: &[Range<u32>]) -> usize {
    runs.iter().map(ExactSizeIterator::len).sum()
}

/// For each cell of `region`, the nearest of `points` that has it in its view.
fn nearest_seers(region: &Region, points: &[&Point], views: &[Runs]) -> Result<Vec<u32>> {
    let globe = region.globe();
    let sides = globe.sides(globe.home);
    let mut feet = Vec::new();
    for point in points {
        let xy = [point.x, point.y].map(|value| value.unwrap_or(0.0));
        feet.push(globe.model().cell(xy, Some(globe.home))?);
    }
    let away = |tower: u32, cell: [i64; 2]| {
        let [x, y] = [0, 1].map(|i| (feet[tower as usize][i] - cell[i] as f64) * sides[i]);
        x * x + y * y
    };
    let mut towers = vec![NO_TOWER; region.cell_count()];
    for (view, tower) in views.iter().zip(0..) {
        for numbers in view {
            let runs = region.cell_set().runs_of(numbers.clone());
            let cells = runs.flat_map(|run| run.columns.map(move |column| [column, run.row]));
            for (cell, nearest) in cells.zip(&mut towers[numbers.start as usize..]) {
                if *nearest == NO_TOWER || away(tower, cell) < away(*nearest, cell) {
                    *nearest = tower;
                }
            }
        }
    }
    Ok(towers)
}

impl Report {
    /// The cells that must be seen and are not. With given targets there are none.
    fn unseen_cells(&self, context: &Context) -> Runs {
        if context.settings.cover == "targets" { Vec::new() } else { numbers(self.unseen().0) }
    }
}

impl<'a> CellPlan<'a> {
    /// `None` unless `report` is about a region. `points` are its towers.
    pub fn new(report: &'a Report, points: &[&Point]) -> Result<Option<Self>> {
        let Some((context, region)) = report.context().zip(report.region()) else {
            return Ok(None);
        };
        let views = context.cell_views(points)?;
        let unseen = report.unseen_cells(context);
        let mut towers = nearest_seers(region, points, views)?;
        for (runs, mark) in [(&numbers(&context.settings.ignore), NO_TOWER), (&unseen, UNSEEN_CELL)]
        {
            for run in runs {
                towers[run.start as usize..run.end as usize].fill(mark);
            }
        }
        Ok(Some(Self { region, views, towers, unseen, unknown: numbers(&context.unknown) }))
    }

    /// The cells that each tower serves.
    pub fn served(&self) -> Vec<Runs> {
        let mut served = vec![Runs::new(); self.views.len()];
        let mut first = 0;
        for same in self.towers.chunk_by(|a, b| a == b) {
            let end = first + same.len() as u32;
            if let Some(runs) = served.get_mut(same[0] as usize) {
                runs.push(first..end);
            }
            first = end;
        }
        served
    }

    /// Towers that serve cells side by side, as often as they do.
    pub fn neighbours(&self) -> impl Iterator<Item = [usize; 2]> {
        let pairs = self.towers.windows(2).map(|pair| [pair[0] as usize, pair[1] as usize]);
        pairs.filter(|&[a, b]| a != b && a.max(b) < self.views.len())
    }

    /// Each of `sets` of cells as polygons on the map.
    pub fn polygons(&self, sets: &[Runs]) -> Result<Vec<Vec<Polygon>>> {
        let in_rows = |numbers: &Runs| {
            let runs = numbers.iter().flat_map(|run| self.region.cell_set().runs_of(run.clone()));
            let joined = CellRun::joined(runs.collect()).into_iter();
            joined
                .map(|run| Run { row: run.row, from: run.columns.start, to: run.columns.end })
                .collect()
        };
        areas::polygons(self.region.globe(), &Vec::from_iter(sets.iter().map(in_rows)))
    }

    /// The same for one set.
    pub fn area(&self, cells: &Runs) -> Result<Vec<Polygon>> {
        Ok(self.polygons(std::slice::from_ref(cells))?.remove(0))
    }
}
