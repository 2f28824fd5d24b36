//! Sweeps an octant column by column: tests its targets against the horizon, then raises that.
//!
//! A cell is exposed if it or its target may rise above the shade. A wire between two cells that
//! are not cannot raise the horizon, so only rows with an exposed cell at a wire are looked at.

use super::horizon::{Horizon, WALL};
use super::marks::Marks;
use super::octant::Column;
use super::relief::Relief;
use super::shade::Shade;
use super::strip::Strip;
use super::targets::Targets;
use crate::surface::{Sight, lesser};
use std::ops::Range;

#[derive(Default)]
pub(super) struct Sweep {
    columns: Vec<Column>,
    horizon: Horizon,
    shade: Shade,
    /// By row: how far aside it is, its height in this column and the one before, and whether it was
    /// exposed when it was last read.
    asides: Vec<f64>,
    heights: Vec<f64>,
    before: Vec<f64>,
    exposed: Vec<bool>,
    /// The rows of this band of columns that the shade does not hide at a glance.
    lit: Vec<Range<usize>>,
    /// How far above its cell a target may count in this band.
    lift: f64,
    /// The rows of this column with an exposed cell at a wire, and those with an unknown one.
    open: Vec<u32>,
    broken: Vec<usize>,
}

fn clip(rows: &Range<usize>, limits: &Range<usize>) -> Range<usize> {
    let start = rows.start.max(limits.start);
    start..rows.end.min(limits.end).max(start)
}

impl Sweep {
    /// Marks what is seen of one octant.
    pub fn run(&mut self, relief: &Relief, marks: &mut Marks) {
        let octant = &relief.octant;
        octant.list_columns(relief.look.cells, &mut self.columns);
        let rows = self.columns.len() + 16;
        self.asides.clear();
        self.asides.extend((0..rows).map(|row| octant.aside(row)));
        self.heights.resize(rows, 0.0);
        self.before.resize(rows, 0.0);
        self.open.resize(rows, 0);
        self.exposed.clear();
        self.exposed.resize(rows, false);
        self.horizon.clear();
        let mut first = 1;
        while first < self.columns.len() {
            let last = octant.end_of_square(0, first).min(self.columns.len() - 1);
            self.start_band(relief, [first, last]);
            for column in first..=last {
                self.sweep_column(relief, column, marks);
            }
            first = last + 1;
        }
    }

    /// Finds the lit rows between two columns, square by square, and reads the column before.
    fn start_band(&mut self, relief: &Relief, columns: [usize; 2]) {
        let octant = &relief.octant;
        let wedge = self.columns[columns[0]].wedge;
        let aheads = columns.map(|column| octant.ahead(column));
        let inverses = aheads.map(f64::recip);
        self.shade.renew(&self.horizon, wedge, aheads[0]);
        self.lift = relief.look.height + relief.depth.max(0.0);
        self.lift += relief.margin(relief.error(columns[1]));
        self.lit.clear();
        let mut first = octant.rows(columns[0], wedge).start;
        let end = octant.rows(columns[1], wedge).end;
        while first < end {
            let last = octant.end_of_square(1, first).min(end - 1);
            let top = relief.peak(columns, [first, last]) + self.lift;
            // Unknown ground is hidden only by more of the same.
            let slope = lesser(top * inverses[usize::from(top < 0.0)], WALL / 2.0);
            let directions = [self.asides[first] * inverses[1], self.asides[last] * inverses[0]];
            if !self.shade.hides(directions, slope) || self.exposed[first..=last].contains(&true) {
                match self.lit.last_mut() {
                    Some(lit) if lit.end >= first => lit.end = last + 2,
                    _ => self.lit.push(first.saturating_sub(1)..last + 2),
                }
            }
            first = last + 1;
        }
        for rows in &self.lit {
            relief.read(columns[0] - 1, rows.clone(), &self.asides, &mut self.heights);
        }
    }

    /// Reads the lit rows of a column, lists the open ones, and returns how many those are.
    fn find_open(&mut self, relief: &Relief, column: usize, strip: &Strip) -> usize {
        std::mem::swap(&mut self.before, &mut self.heights);
        let needed = relief.octant.rows(column, self.columns[column].wedge);
        let open = &mut self.open[..];
        let lift = self.lift;
        let mut count = 0;
        for rows in self.lit.iter().map(|rows| clip(rows, &needed)) {
            if rows.is_empty() {
                continue;
            }
            relief.read(column, rows.clone(), &self.asides, &mut self.heights);
            let mut shade =
                self.shade.along(self.asides[rows.start] * strip.inverse, strip.inverse);
            let cells = self.heights[rows.clone()].iter().zip(&mut self.exposed[rows.clone()]);
            let mut row = rows.start as u32;
            let mut was_open = false;
            let mut is_first = true;
            for (height, exposed) in cells {
                let is_hidden = height + lift < shade() * strip.ahead;
                open[count] = row.wrapping_sub(1);
                count = count.wrapping_add(usize::from((was_open | !is_hidden) & !is_first));
                was_open = *exposed | !is_hidden;
                *exposed = !is_hidden;
                row = row.wrapping_add(1);
                is_first = false;
            }
        }
        count
    }

    fn sweep_column(&mut self, relief: &Relief, column: usize, marks: &mut Marks) {
        let strip = Strip::new(&relief.octant, column, relief.sag);
        let count = self.find_open(relief, column, &strip);
        if count == 0 {
            return;
        }
        let Column { targets, wedge } = self.columns[column].clone();
        let targets = Targets::new(relief, column, targets, marks);
        // The wedge also holds directions without a target, where the ground need not have been read.
        let sight = &Sight { decides: false, ..*relief.look.sight };
        let asides = &self.asides[..];
        let heights = &self.heights[..self.asides.len()];
        let open = &self.open[..count];
        let before = &self.before[..asides.len()];
        self.horizon.pass(wedge, 2 * count, |pass| {
            for row in open.iter().map(|&row| row as usize) {
                let aside = [asides[row], asides[row + 1]];
                let ends = [heights[row], heights[row + 1], before[row]];
                let slope = pass.advance(aside[0] * strip.inverse);
                targets.test(row, [aside[0], ends[0]], slope, marks);
                if (ends[0] + ends[1] + ends[2]).abs() < WALL {
                    strip.raise(pass, aside, ends);
                } else {
                    let wire = relief.wire([[column, row], [column, row + 1]]);
                    strip.raise_across(sight, pass, aside[0], &wire);
                    self.broken.push(row);
                }
            }
        });
        if !self.broken.is_empty() {
            self.horizon.pass(wedge, 2 * self.broken.len(), |pass| {
                for row in self.broken.drain(..) {
                    let wire = relief.wire([[column, row], [column - 1, row]]);
                    strip.raise_back(sight, pass, asides[row], &wire);
                }
            });
        }
    }
}
