//! Sight lines from one eye that run about one way, and how steep they must be to clear the ground.
//!
//! Count the *way* from the eye in columns or rows, whichever the lines cross faster. A sight line
//! then moves aside by `drift · way`, and stands `slope · way + bend · way²` above the eye, where the
//! bend is the Earth's. So one number for some ground, the slope that clears it, serves every line of
//! a wedge.

use super::beam::Step;
use super::lattice::{ceil, floor};
use super::tree::Bounds;
use super::{GridPoint, Sight, greater, lesser, squared_distance};

/// Drifts are widened by this, and heights by `SLACK` metres, for rounding.
const PAD: f64 = 1e-12;
const SLACK: f64 = 1e-6;
/// A box has a wedge if its drifts differ by less than this.
const WIDEST: f64 = 0.5;

/// The grid as an eye looks along one axis of it. Lines are numbered in that direction.
#[derive(Clone, Copy)]
pub(super) struct Heading {
    pub eye: GridPoint,
    axis: usize,
    sign: i64,
    /// Where the eye is among the lines.
    start: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Wedge {
    drifts: [f64; 2],
    /// No line has a smaller slope or bend.
    pub slope: f64,
    bend: f64,
    /// The least and the greatest way to a target.
    pub ways: [f64; 2],
}

impl Heading {
    pub fn new(eye: &GridPoint, toward: [f64; 2]) -> Self {
        let way = [0, 1].map(|axis| toward[axis] - eye.cell[axis]);
        let axis = usize::from(way[1].abs() > way[0].abs());
        let sign = if way[axis] < 0.0 { -1 } else { 1 };
        Self { eye: *eye, axis, sign, start: sign as f64 * eye.cell[axis] }
    }

    /// The way to `line`, or 0 if that is behind the eye.
    #[inline]
    pub fn way(&self, line: i64) -> f64 {
        greater(line as f64 - self.start, 0.0)
    }

    /// The lines just behind the eye, and just beyond `way`.
    pub fn lines(&self, way: f64) -> [i64; 2] {
        [floor(self.start), ceil(self.start + way)]
    }

    #[inline]
    fn way_to(&self, cell: [f64; 2]) -> f64 {
        self.sign as f64 * cell[self.axis] - self.start
    }

    #[inline]
    fn aside(&self, cell: [f64; 2]) -> f64 {
        cell[1 - self.axis] - self.eye.cell[1 - self.axis]
    }

    /// The wedge of all sight lines to the edge from `a` to `b`, if that lies ahead.
    #[inline]
    pub fn wedge_to_edge(&self, drop: f64, [a, b]: [&GridPoint; 2]) -> Option<Wedge> {
        // Along the edge, the squared distance falls at most this far below its chord.
        let sag = squared_distance(a.space, b.space) / 4.0;
        let to_end = |end: &GridPoint| {
            let way = self.way_to(end.cell);
            let pace = way.recip();
            let bulge = drop * squared_distance(self.eye.space, end.space);
            Wedge {
                drifts: [self.aside(end.cell) * pace; 2],
                slope: (end.z - self.eye.z - bulge + lesser(drop, 0.0) * sag) * pace,
                bend: (bulge - greater(drop, 0.0) * sag) * pace * pace,
                ways: [way; 2],
            }
        };
        let first = to_end(a);
        let wedge = if std::ptr::eq(a, b) { first } else { first.join(&to_end(b)) };
        (wedge.ways[0] > 0.0).then_some(wedge)
    }

    /// A wedge that is likely to hold the sight lines to all in `bounds`, if it is narrow.
    pub fn wedge_to_box(&self, sight: &Sight, bounds: &Bounds) -> Option<Wedge> {
        let ways = sorted(self.way_to(bounds.low), self.way_to(bounds.high));
        let over_ways = |length: f64| sorted(length / ways[0], length / ways[1]);
        let least = over_ways(self.aside(bounds.low))[0] - PAD;
        let most = over_ways(self.aside(bounds.high))[1] + PAD;
        if !(ways[0] > 0.0 && most - least < WIDEST) {
            return None;
        }
        let drop = sight.surface.drop;
        let bulge = greater(drop, 0.0) * bounds.squared_span(&[self.eye]);
        let rise = bounds.bottom + lesser(sight.lift, 0.0) - self.eye.z - bulge - sight.dip;
        let middle = bounds.summit();
        let bend = drop * squared_distance(self.eye.space, middle.space)
            / self.way_to(middle.cell).powi(2);
        // The metres in a step of way vary with the drift, and a little over the model.
        let bend = bend - bend.abs() * (most - least + 0.002);
        Some(Wedge { drifts: [least, most], slope: over_ways(rise)[0], bend, ways })
    }

    /// Where `wedge` begins and ends across the heading, at `way`.
    #[inline]
    fn sides(&self, wedge: &Wedge, way: f64) -> [f64; 2] {
        let side = self.eye.cell[1 - self.axis];
        [side + wedge.drifts[0] * way - 1e-9, side + wedge.drifts[1] * way + 1e-9]
    }

    /// The box in which `wedge` crosses the wires after line `from`, up to line `to`.
    #[inline]
    pub fn step(&self, wedge: &Wedge, [from, to]: [i64; 2]) -> Step {
        let near = self.sides(wedge, self.way(from));
        let far = self.sides(wedge, self.way(to));
        let along = sorted(self.sign as f64 * (from as f64 + 0.5), (self.sign * to) as f64);
        let across = [lesser(near[0], far[0]), greater(near[1], far[1])];
        let [x, y] = if self.axis == 0 { [along, across] } else { [across, along] };
        Step { low: [x[0], y[0]], high: [x[1], y[1]] }
    }

    /// A slope at which `wedge` clears all between two lines, by the pyramid.
    pub fn rough_slope(&self, sight: &Sight, wedge: &Wedge, lines: [i64; 2]) -> f64 {
        let rise = self.step(wedge, lines).ceiling(sight) + SLACK - sight.dip - self.eye.z;
        let (near, far) = (self.way(lines[0]), self.way(lines[1]));
        rise / (if rise > 0.0 { near } else { far }) - lesser(wedge.bend * near, wedge.bend * far)
    }

    /// A slope below which `line` is likely to block all of `wedge`, and the slope at which it clears
    /// that line and the wires that lead there from the line before. Wires are straight, so only
    /// centres and the sides of the wedge count.
    pub fn slab_slopes(&self, sight: &Sight, wedge: &Wedge, line: i64) -> [f64; 2] {
        let level = self.eye.z + sight.dip - SLACK - greater(wedge.bend, 0.0) / 4.0;
        let slope = |height: f64, way: f64| (height - level) / way - wedge.bend * way;
        let (near, far) = (self.way(line - 1), self.way(line));
        let (before, after) = (self.sides(wedge, near), self.sides(wedge, far));
        let [low, high] = heights(sight, self.axis, self.sign * line, after);
        let mut steepest = slope(high, far);
        let first = ceil(lesser(before[0], after[0]));
        let last = floor(greater(before[1], after[1]));
        let mut highest = f64::MIN;
        for wire in first..last + 1 {
            let at = wire as f64;
            let start = or_wall(sight.cell(self.axis, self.sign * (line - 1), wire));
            if before[0] <= at && at <= before[1] {
                highest = greater(highest, start);
            }
            for side in 0..2 {
                if (before[side] < at) != (after[side] < at) {
                    let way =
                        near + (at - before[side]) / (after[side] - before[side]) * (far - near);
                    let end = sight.cell(self.axis, self.sign * line, wire);
                    let height = end + (start - end) * (far - way);
                    steepest = greater(steepest, or_wall(slope(height, way)));
                }
            }
        }
        if near > 0.0 {
            steepest = greater(steepest, slope(highest, near));
        }
        [slope(low, far), steepest]
    }
}

impl Wedge {
    #[inline]
    fn join(&self, other: &Self) -> Self {
        let hull = |a: [f64; 2], b: [f64; 2]| [lesser(a[0], b[0]), greater(a[1], b[1])];
        Self {
            drifts: hull(self.drifts, other.drifts),
            slope: lesser(self.slope, other.slope),
            bend: lesser(self.bend, other.bend),
            ways: hull(self.ways, other.ways),
        }
    }

    /// Its sight lines that `outer` holds too.
    pub fn within(&self, outer: &Self) -> Self {
        let common = |a: [f64; 2], b: [f64; 2]| [greater(a[0], b[0]), lesser(a[1], b[1])];
        Self {
            drifts: common(self.drifts, outer.drifts),
            slope: greater(self.slope, outer.slope),
            bend: greater(self.bend, outer.bend),
            ways: common(self.ways, outer.ways),
        }
    }

    /// Whether it holds the lines of `inner`, unless they are too low.
    #[inline]
    pub fn spans(&self, inner: &Self) -> bool {
        self.drifts[0] <= inner.drifts[0]
            && inner.drifts[1] <= self.drifts[1]
            && self.bend <= inner.bend
            && inner.ways[1] <= self.ways[1]
    }

    /// How many cells wide it is at `way`.
    pub fn width(&self, way: f64) -> f64 {
        (self.drifts[1] - self.drifts[0]) * way
    }
}

#[inline(always)]
fn sorted(a: f64, b: f64) -> [f64; 2] {
    [lesser(a, b), greater(a, b)]
}

/// What is not a number is infinitely high.
#[inline(always)]
fn or_wall(height: f64) -> f64 {
    lesser(height, f64::INFINITY)
}

/// The least and the greatest height of a line between two places. A wire with an unknown end is a
/// wall all along.
#[inline(always)]
fn heights(sight: &Sight, axis: usize, line: i64, [from, to]: [f64; 2]) -> [f64; 2] {
    let mut index = floor(from);
    let [mut a, mut b] = sight.wire(axis, line, index);
    let mut low = or_wall(a + (b - a) * (from - index as f64));
    let mut high = low;
    while ((index + 1) as f64) < to {
        index += 1;
        a = or_wall(b);
        b = sight.cell(axis, line, index + 1);
        low = lesser(low, a);
        high = greater(high, a);
    }
    let last = or_wall(a + (b - a) * (to - index as f64));
    [lesser(low, last), greater(high, last)]
}
