//! The targets of one column, tested against the horizon.

use super::Look;
use super::horizon::Slope;
use super::marks::{Line, Marks};
use super::relief::{ROUNDING, Relief};
use crate::surface::squared_distance;
use std::ops::Range;

pub(super) struct Targets<'a> {
    relief: &'a Relief<'a>,
    column: usize,
    ahead: f64,
    /// The rows that may hold targets.
    rows: Range<usize>,
    /// Those that are surely in range.
    plain: Range<usize>,
    /// How far a target stands above the height of its cell.
    lift: f64,
    /// A target is in doubt if it is this near to the horizon, in metres.
    margin: f64,
    line: Line,
}

impl<'a> Targets<'a> {
    pub fn new(relief: &'a Relief, column: usize, rows: Range<usize>, marks: &Marks) -> Self {
        let Relief { look, octant, .. } = relief;
        let error = relief.error(column);
        let near = octant.rows_within(column, look.sight.reach - error);
        Self {
            relief,
            column,
            ahead: octant.ahead(column),
            plain: near.start.max(rows.start)..near.end.min(rows.end),
            rows,
            lift: relief.depth + look.height,
            margin: relief.margin(error),
            line: marks.line(octant.cell(column, 0), octant.cell(column, 1)),
        }
    }

    /// Marks the target at `row` if it is seen over a horizon of `slope`. It is `aside`, and its ground
    /// is at `height`.
    #[inline(always)]
    pub fn test(&self, row: usize, [aside, height]: [f64; 2], slope: Slope, marks: &mut Marks) {
        let room = height + self.lift - (slope.base * self.ahead + slope.gain * aside);
        let is_seen = room > self.margin;
        let is_hidden = room + slope.slack * self.ahead < -self.margin;
        if self.plain.contains(&row) & (is_seen | is_hidden) {
            marks.set_on(&self.line, row, is_seen);
        } else if !is_hidden && self.rows.contains(&row) {
            marks.set_on(&self.line, row, self.settle(row, room));
        }
    }

    /// Whether a target in doubt is seen. The true distance often tells, and else a ray does.
    #[cold]
    fn settle(&self, row: usize, room: f64) -> bool {
        let Relief { look: look @ Look { sight, eye, .. }, octant, .. } = self.relief;
        let Some(target) = look.target(octant.cell(self.column, row)) else { return false };
        let squared = squared_distance(eye.space, target.space);
        let error = squared - octant.metric.squared([self.ahead, octant.aside(row)]);
        let margin = (sight.surface.drop * error).max(0.0) + ROUNDING;
        squared <= sight.reach && (room > margin || sight.sees_past(eye, &target, &mut None))
    }
}
