//! What may stand in the way of a link, on a model or on a profile, and the quick test of one link.

use super::path::{Knot, Path};
use std::ops::{ControlFlow, Range};

/// How many screens are tried, evenly spaced, before the best is refined.
const TRIES: i64 = 12;

/// A column or row of wires, or a vertex of a profile. One that blocks a link is likely to block its
/// neighbours.
#[derive(Clone, Copy, Default)]
pub(crate) struct Screen {
    pub axis: usize,
    pub line: i64,
}

/// Takes the knots of a cross section in order, until it breaks.
pub(super) type Visitor<'a> = &'a mut dyn FnMut(Knot, Screen) -> ControlFlow<Screen>;

pub(crate) trait Obstacles: Sync {
    /// The lines of the screens strictly between two coordinates.
    fn lines(&self, low: f64, high: f64) -> Range<i64>;

    /// The coordinate of `screen` on its axis.
    fn coordinate(&self, screen: Screen) -> f64;

    /// The height of `screen` at `at` on the other axis; infinite if that is unknown.
    fn height(&self, screen: Screen, at: f64) -> f64;

    /// Whether `screen` surely stands above `z` all along a `stretch` of the other axis.
    fn exceeds(&self, screen: Screen, stretch: [f64; 2], z: f64) -> bool;

    /// A height that the ground does not exceed under a `part` of `path`.
    fn ceiling(&self, path: &Path, part: [f64; 2]) -> f64;

    /// Whether `part` has too few knots to be worth halving.
    fn is_short(&self, path: &Path, part: [f64; 2]) -> bool;

    /// Visits the knots that span `part`. The ends of `path` are not in one place.
    fn knots(&self, path: &Path, part: [f64; 2], visit: Visitor) -> ControlFlow<Screen>;

    /// The room to spare over `screen`; infinite if `path` does not cross it.
    fn spare_over(&self, path: &Path, screen: Screen) -> f64 {
        let share = path.share(screen.axis, self.coordinate(screen));
        if !(share > 1e-8 && share < 1.0 - 1e-8) {
            return f64::INFINITY;
        }
        let height = self.height(screen, path.coordinate(1 - screen.axis, share));
        path.spare(Knot { share, height })
    }

    /// One of the screens strictly between `low` and `high` on `axis` that leaves little room, and
    /// that room. Only some are tried.
    fn crest(&self, path: &Path, axis: usize, [low, high]: [f64; 2]) -> (Screen, f64) {
        let lines = self.lines(low, high);
        let mut best = (Screen { axis, line: lines.start }, f64::INFINITY);
        let try_line = |best: &mut (Screen, f64), line: i64| {
            let screen = Screen { axis, line };
            let spare = self.spare_over(path, screen);
            if spare < best.1 {
                *best = (screen, spare);
            }
        };
        let mut step = (lines.end - lines.start).max(0) / TRIES + 1;
        for line in (lines.start + step / 2..lines.end).step_by(step as usize) {
            try_line(&mut best, line);
        }
        while step > 1 {
            step = (step + 1) / 2;
            for line in [best.0.line - step, best.0.line + step] {
                if lines.contains(&line) {
                    try_line(&mut best, line);
                }
            }
        }
        best
    }

    /// Breaks with a screen beside a point of `part` that has less than `margin` to spare, if there
    /// is such a point. In open air that takes O(log n) steps.
    fn check(&self, path: &Path, part: [f64; 2], margin: f64) -> ControlFlow<Screen> {
        let harmless = path.underside(part) - margin;
        if self.ceiling(path, part) <= harmless {
            return ControlFlow::Continue(());
        }
        if !self.is_short(path, part) {
            let middle = part[0].midpoint(part[1]);
            self.check(path, [part[0], middle], margin)?;
            return self.check(path, [middle, part[1]], margin);
        }
        let mut last: Option<Knot> = None;
        self.knots(path, part, &mut |knot, screen| {
            let before = last.replace(knot).unwrap_or(knot);
            let is_low = before.height <= harmless && knot.height <= harmless;
            if is_low || path.tightest(before, knot).spare >= margin {
                return ControlFlow::Continue(());
            }
            ControlFlow::Break(screen)
        })
    }

    /// Whether `path` has `margin` metres to spare everywhere. The range is not tested. The `last`
    /// screen is tried first, and is replaced by a new one.
    fn is_clear(&self, path: &Path, margin: f64, last: &mut Screen) -> bool {
        if self.spare_over(path, *last) < margin {
            return false;
        }
        if path.feet().iter().any(|&foot| path.spare(foot) < margin) {
            return false;
        }
        let [a, b] = [path.from.top.cell, path.to.top.cell];
        if a == b {
            return true;
        }
        let axis = usize::from((b[1] - a[1]).abs() > (b[0] - a[0]).abs());
        let (crest, spare) = self.crest(path, axis, [a[axis].min(b[axis]), a[axis].max(b[axis])]);
        let found = if spare < margin {
            Some(crest)
        } else {
            self.check(path, [0.0, 1.0], margin).break_value()
        };
        *last = found.unwrap_or(*last);
        found.is_none()
    }

    /// The least room to spare under `path`.
    fn spare(&self, path: &Path) -> f64 {
        let [mut last, end] = path.feet();
        let mut least = path.spare(last).min(path.spare(end));
        if path.from.top.cell != path.to.top.cell {
            _ = self.knots(path, [0.0, 1.0], &mut |knot, _| {
                least = least.min(path.tightest(last, knot).spare);
                last = knot;
                ControlFlow::Continue(())
            });
        }
        least
    }
}
