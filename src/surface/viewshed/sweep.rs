//! Sweeps an octant column by column: tests its targets against the horizon, then raises that.

use super::horizon::{Horizon, Slope, WALL};
use super::marks::Marks;
use super::octant::{Column, Octant};
use super::shade::Shade;
use super::strip::{Broken, Strip};
use super::{Look, lesser};
use std::ops::Range;

/// The shade is renewed after this many columns.
const RENEWAL: usize = 8;
/// More than rounding can change a height, in metres.
const ROUNDING: f64 = 1e-7;

/// The cells of one column, by row.
#[derive(Default)]
struct Cells {
    /// The height above the eye, with the dip and the Earth's curve taken off.
    heights: Vec<f64>,
    /// Whether the cell or its target may rise above the shade.
    exposed: Vec<bool>,
}

#[derive(Default)]
pub(super) struct Sweep {
    columns: Vec<Column>,
    horizon: Horizon,
    shade: Shade,
    before: Cells,
    here: Cells,
    /// The rows whose target or wires need a closer look.
    open: Vec<u32>,
    /// Those with unknown ground at one of their wires.
    broken: Vec<usize>,
}

/// One column as its targets need it.
struct Targets<'a> {
    look: &'a Look<'a>,
    octant: &'a Octant,
    column: usize,
    /// How far the metric may misplace a target's height.
    margin: f64,
    /// A target is surely in range if its squared distance by the metric is less.
    near: f64,
}

impl Sweep {
    /// Marks what `look` sees of `octant`.
    pub fn run(&mut self, look: &Look, octant: &Octant, marks: &mut Marks) {
        octant.list_columns(look.cells, &mut self.columns);
        let Some(first) = self.columns.first() else { return };
        let rows = 0..octant.rows(1, first.wedge).end;
        for cells in [&mut self.before, &mut self.here] {
            cells.heights.resize(self.columns.len() + 5, 0.0);
            cells.exposed.clear();
            cells.exposed.resize(self.columns.len() + 5, true);
        }
        self.open.resize(self.columns.len() + 5, 0);
        self.horizon.clear();
        self.shade.clear();
        read(look, octant, 0, rows, &mut self.here.heights);
        for column in 1..self.columns.len() {
            std::mem::swap(&mut self.before, &mut self.here);
            self.pass(&Targets::new(look, octant, column), marks);
        }
    }

    fn pass(&mut self, targets: &Targets, marks: &mut Marks) {
        let Targets { look, octant, column, .. } = *targets;
        let Column { targets: wanted, wedge } = self.columns[column].clone();
        let strip = Strip::new(octant, column, look.sight.surface.drop);
        let rows = octant.rows(column, wedge);
        if column % RENEWAL == 0 {
            self.shade.renew(&self.horizon, wedge, strip.ahead);
        }
        read(look, octant, column, rows.clone(), &mut self.here.heights);
        let count = self.find_open(targets, &strip, rows);
        if count == 0 {
            return;
        }
        self.horizon.start(wedge[0]);
        for &row in &self.open[..count] {
            let row = row as usize;
            let aside = [octant.aside(row), octant.aside(row.wrapping_add(1))];
            let [here, next] = [row, row.wrapping_add(1)].map(|row| self.here.heights[row]);
            let before = self.before.heights[row];
            let slope = self.horizon.advance(aside[0] * strip.inverse);
            if wanted.contains(&row) {
                targets.test(&strip, row, here, slope, marks);
            }
            if (here + next + before).is_finite() {
                strip.raise(&mut self.horizon, aside, [here, next, before]);
            } else {
                strip.raise_across(look.sight, &mut self.horizon, aside[0], &targets.wire(row, 1));
                self.broken.push(row);
            }
        }
        self.horizon.finish(wedge[1]);
        if !self.broken.is_empty() {
            self.horizon.start(wedge[0]);
            for row in self.broken.drain(..) {
                let wire = targets.wire(row, 0);
                strip.raise_back(look.sight, &mut self.horizon, octant.aside(row), &wire);
            }
            self.horizon.finish(wedge[1]);
        }
    }

    /// Lists the `rows` that have an exposed cell at one of their wires, and returns their count.
    fn find_open(&mut self, targets: &Targets, strip: &Strip, rows: Range<usize>) -> usize {
        let Targets { look, octant, margin, .. } = *targets;
        let sag =
            look.sight.surface.drop.abs() * (octant.metric.squares[0] + octant.metric.squares[1]);
        let lift = look.tops.height.max(0.0) + look.sight.dip + margin + sag;
        let shades = self.shade.along(octant.aside(rows.start) * strip.inverse, strip.inverse);
        let Cells { heights, exposed } = &mut self.here;
        let cells = heights[rows.clone()].iter().zip(&mut exposed[rows.clone()]);
        for ((height, exposed), shade) in cells.zip(shades) {
            // Unknown ground is exposed unless it lies behind more of the same.
            *exposed = lesser((height + lift) * strip.inverse, WALL / 2.0) >= shade;
        }
        let mut count = 0;
        let pairs = exposed[rows.clone()].windows(2).zip(&self.before.exposed[rows.clone()]);
        for ((pair, before), row) in pairs.zip(rows.start as u32..rows.end as u32) {
            self.open[count] = row;
            count = count.wrapping_add(usize::from(pair[0] | pair[1] | before));
        }
        count
    }
}

/// What is taken from the ground to give a height above the eye.
#[inline(always)]
fn datum(look: &Look, octant: &Octant, column: usize, row: usize) -> f64 {
    let squared = octant.metric.squared([octant.ahead(column), octant.aside(row)]);
    look.eye.z + look.sight.dip + look.sight.surface.drop * squared
}

/// Sets the `heights` above the eye for some `rows` of a column.
fn read(look: &Look, octant: &Octant, column: usize, rows: Range<usize>, heights: &mut [f64]) {
    let (first, heights) = (octant.cell(column, rows.start), &mut heights[rows.clone()]);
    look.sight.surface.heights.copy_line(first, 1 - octant.axis, octant.signs[1], heights);
    for (height, row) in heights.iter_mut().zip(rows) {
        *height -= datum(look, octant, column, row);
    }
}

impl<'a> Targets<'a> {
    fn new(look: &'a Look, octant: &'a Octant, column: usize) -> Self {
        let (metric, ahead) = (&octant.metric, octant.ahead(column));
        let farthest = metric.squared([ahead, 0.0]).max(metric.squared([ahead, ahead]));
        let error = metric.error(farthest.min(metric.reach));
        let margin = look.sight.surface.drop.abs() * error + ROUNDING;
        Self { look, octant, column, margin, near: look.sight.reach - error }
    }

    /// The wire from `row` to the next row if `aside` is 1, or else back to the column before.
    #[cold]
    fn wire(&self, row: usize, aside: usize) -> Broken {
        let ends = [(self.column, row), (self.column + aside - 1, row + aside)];
        let cells = ends.map(|(column, row)| self.octant.cell(column, row));
        Broken {
            ground: cells.map(|[x, y]| self.look.sight.surface.heights.get(x, y)),
            datum: ends.map(|(column, row)| datum(self.look, self.octant, column, row)),
        }
    }

    /// Marks the target over the ground at `height` if it is seen over a horizon of `slope`.
    #[inline(always)]
    fn test(&self, strip: &Strip, row: usize, height: f64, slope: Slope, marks: &mut Marks) {
        let Self { look, octant, .. } = self;
        let (cell, aside) = (octant.cell(self.column, row), octant.aside(row));
        let top = height + look.sight.dip + look.tops.above_surface(cell);
        let room = top - (slope.base * strip.ahead + slope.gain * aside);
        let squared = octant.metric.squared([strip.ahead, aside]);
        let is_seen = (room > self.margin) & (squared < self.near);
        let is_hidden = room + slope.slack * strip.ahead < -self.margin;
        marks.set(cell, is_seen);
        if !(is_seen | is_hidden) {
            marks.set(cell, self.settle(cell, squared, room));
        }
    }

    /// Whether a target in doubt is seen. The true distance often tells, and else a ray does.
    #[cold]
    fn settle(&self, cell: [i64; 2], squared: f64, room: f64) -> bool {
        let Look { sight, eye, .. } = self.look;
        let Some(target) = self.look.target(cell) else { return false };
        let exact = crate::surface::squared_distance(eye.space, target.space);
        let margin = (sight.surface.drop * (exact - squared)).max(0.0) + ROUNDING;
        exact <= sight.reach && (room > margin || sight.screen(eye, &target).is_none())
    }
}
