//! One sight line, and the screen that blocks it.

use super::beam::Beam;
use super::lattice::{ceil, floor};
use super::tree::Bounds;
use super::wire::is_unread;
use super::{GridPoint, Sight, greater, lesser, squared_distance};
use std::ops::ControlFlow::{Break, Continue};

/// A crossing this near to an end of a sight line, as a share of it, is that end.
pub(super) const END: f64 = 1e-9;
/// How many lines past the first obstacle a crest is looked for.
const CLIMB: usize = 48;
/// The metres by which a screen must stand above sight lines to surely hide them.
const ROUNDING: f64 = 1e-6;

/// A column or row of wires that blocked one sight line, and so is likely to block its neighbours.
#[derive(Clone, Copy)]
pub(super) struct Screen {
    pub axis: usize,
    pub line: i64,
}

struct Ray<'a> {
    sight: &'a Sight<'a>,
    eye: &'a GridPoint,
    way: [f64; 2],
    /// The share of the ray for each column and row.
    pace: [f64; 2],
    rise: f64,
    bulge: f64,
}

impl<'a> Ray<'a> {
    #[inline]
    fn new(sight: &'a Sight, eye: &'a GridPoint, target: &GridPoint) -> Self {
        let way = [0, 1].map(|axis| target.cell[axis] - eye.cell[axis]);
        let bulge = sight.surface.drop * squared_distance(eye.space, target.space);
        Self { sight, eye, way, pace: way.map(f64::recip), rise: target.z - eye.z, bulge }
    }

    /// How far the ground on `screen` stands above the ray, and at which share of the ray.
    #[inline(always)]
    fn excess(&self, Screen { axis, line }: Screen) -> Option<(f64, f64)> {
        let share = (line as f64 - self.eye.cell[axis]) * self.pace[axis];
        if !(share > END && share < 1.0 - END) {
            return None;
        }
        let at = self.eye.cell[1 - axis] + self.way[1 - axis] * share;
        let ground = self.sight.ground(axis, line, at) + self.bulge * share * (1.0 - share);
        Some((ground - self.sight.dip - self.eye.z - self.rise * share, share))
    }

    #[inline]
    fn is_blocked_by(&self, screen: Screen) -> bool {
        self.excess(screen).is_some_and(|(excess, _)| excess > 0.0)
    }

    /// The screen at or soon after `first` that stands highest as seen from the eye.
    fn crest(&self, first: Screen) -> Screen {
        let axis = usize::from(self.way[1].abs() > self.way[0].abs());
        let Some((excess, share)) = self.excess(first) else { return first };
        let onwards = self.way[axis].signum() as i64;
        let mut line = floor(self.eye.cell[axis] + self.way[axis] * share);
        let mut best = first;
        let mut steepest = excess / share;
        for _ in 0..CLIMB {
            line += onwards;
            let Some((excess, share)) = self.excess(Screen { axis, line }) else { break };
            if excess <= 0.8 * steepest * share {
                break;
            }
            if excess > steepest * share {
                steepest = excess / share;
                best = Screen { axis, line };
            }
        }
        best
    }
}

/// A point that many eyes look at, with the screen that last hid it.
pub(crate) struct Target {
    point: GridPoint,
    screen: Option<Screen>,
}

impl From<GridPoint> for Target {
    fn from(point: GridPoint) -> Self {
        Self { point, screen: None }
    }
}

impl Sight<'_> {
    /// A screen that is worth trying on sight lines near this one, which may lie anywhere.
    pub(super) fn screen(&self, eye: &GridPoint, target: &GridPoint) -> Option<Screen> {
        Sight { decides: false, ..*self }.blocker(eye, target)
    }

    /// A screen that blocks the sight line, if any does. The range is not tested.
    fn blocker(&self, eye: &GridPoint, target: &GridPoint) -> Option<Screen> {
        let ray = Ray::new(self, eye, target);
        let blocked = Beam::new(self, eye, [target, target]).march(self, |step| {
            for axis in 0..2 {
                for line in step.lines(axis) {
                    let screen = Screen { axis, line };
                    if ray.is_blocked_by(screen) {
                        return Break(screen);
                    }
                }
            }
            Continue(())
        });
        blocked.break_value().map(|first| ray.crest(first))
    }

    /// Whether `eye` sees `target`. The `last` screen is tried first, and is replaced by a new one.
    #[inline]
    pub(super) fn sees_past(
        &self,
        eye: &GridPoint,
        target: &GridPoint,
        last: &mut Option<Screen>,
    ) -> bool {
        if squared_distance(eye.space, target.space) > self.reach
            || last.is_some_and(|screen| Ray::new(self, eye, target).is_blocked_by(screen))
        {
            return false;
        }
        let Some(screen) = self.blocker(eye, target) else { return true };
        *last = Some(screen);
        false
    }

    pub fn sees(&self, eye: &GridPoint, target: &mut Target) -> bool {
        self.sees_past(eye, &target.point, &mut target.screen)
    }

    /// Whether `screen` surely hides all of the edge between `ends` from `eye`. On the screen, the sight
    /// lines to an edge lie on one straight line, but for the Earth's curve.
    #[inline]
    pub(super) fn hides_edge(
        &self,
        screen: Screen,
        eye: &GridPoint,
        ends: &[GridPoint; 2],
    ) -> bool {
        let Screen { axis, line } = screen;
        // Where the line to `end` crosses the screen, and the ground that would just touch it there.
        let crossing = |end: &GridPoint| {
            let share = (line as f64 - eye.cell[axis]) / (end.cell[axis] - eye.cell[axis]);
            let at = eye.cell[1 - axis] + (end.cell[1 - axis] - eye.cell[1 - axis]) * share;
            let bulge = self.surface.drop * squared_distance(eye.space, end.space);
            let z = eye.z + (end.z - eye.z) * share + self.dip - bulge * share * (1.0 - share);
            (share > 2.0 * END && share < 1.0 - 2.0 * END).then_some([at, z])
        };
        let (Some(a), Some(b)) = (crossing(&ends[0]), crossing(&ends[1])) else { return false };
        let [first, last] = if a[0] <= b[0] { [a, b] } else { [b, a] };
        let width = last[0] - first[0];
        let spread =
            squared_distance(ends[0].space, ends[1].space) + (self.surface.spacing * width).powi(2);
        let sag = self.surface.drop.abs() * spread + ROUNDING;
        let blocks = |ground: f64, z: f64| ground.is_finite() && ground > z + sag;
        let blocks_end = |[at, z]: [f64; 2]| {
            let index = floor(at);
            let [low, high] = self.wire(axis, line, index);
            blocks(low + (high - low) * (at - index as f64), z)
        };
        let blocks_at_centre = |index: i64| {
            let z = first[1] + (last[1] - first[1]) * (index as f64 - first[0]) / width;
            blocks(self.cell(axis, line, index), z)
        };
        blocks_end(first)
            && blocks_end(last)
            && (floor(first[0]) + 1..ceil(last[0])).all(blocks_at_centre)
    }

    /// Whether `screen` surely hides everything in `bounds` from all points between `eyes`.
    pub(super) fn hides(&self, screen: Screen, eyes: &[GridPoint], bounds: &Bounds) -> bool {
        let (axis, across) = (screen.axis, 1 - screen.axis);
        let (mut first, mut last) = (f64::MAX, f64::MIN);
        let mut top = f64::MIN;
        let mut weakest = 0.25f64;
        let mut side = 0.0;
        let rise = greater(self.lift, 0.0);
        for eye in eyes {
            let way = screen.line as f64 - eye.cell[axis];
            if way * side < 0.0 {
                return false;
            }
            side = way;
            for end in [bounds.low[axis], bounds.high[axis]] {
                let share = way / (end - eye.cell[axis]);
                if !(share > 2.0 * END && share < 1.0 - 2.0 * END) {
                    return false;
                }
                for corner in [bounds.low[across], bounds.high[across]] {
                    let at = eye.cell[across] + (corner - eye.cell[across]) * share;
                    first = lesser(first, at);
                    last = greater(last, at);
                }
                top = greater(top, eye.z + (bounds.top + rise - eye.z) * share);
                weakest = lesser(weakest, share * (1.0 - share));
            }
        }
        let bulge = match self.surface.drop {
            0.0 => 0.0,
            drop if drop > 0.0 => drop * bounds.squared_gap(eyes) * weakest,
            drop => drop * bounds.squared_span(eyes) / 4.0,
        };
        let top = top + self.dip - bulge;
        let may_pass = |height: f64| height <= top || is_unread(height);
        !(floor(first)..=ceil(last)).any(|index| may_pass(self.cell(axis, screen.line, index)))
    }
}
