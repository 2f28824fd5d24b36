//! Numbered masts over their ground, and the links between them.

use super::group::Bounds;
use super::obstacles::{Obstacles, Screen};
use super::path::{Mast, Path, Radio};

pub(crate) struct Masts<'a> {
    pub all: Vec<Mast>,
    pub obstacles: &'a dyn Obstacles,
    pub radio: Radio,
}

impl Masts<'_> {
    pub fn get(&self, mast: u32) -> &Mast {
        &self.all[mast as usize]
    }

    pub fn path(&self, from: u32, to: u32) -> Path<'_> {
        Path::new(&self.radio, self.get(from), self.get(to))
    }

    /// Whether two masts are within range, with `margin` metres to spare. The `last` screen is tried
    /// first, and is replaced by a new one.
    #[inline]
    pub fn are_linked(&self, from: u32, to: u32, margin: f64, last: &mut Screen) -> bool {
        let path = self.path(from, to);
        path.is_in_range() && self.obstacles.is_clear(&path, margin, last)
    }

    /// The least room to spare between two masts, whatever the range.
    pub fn spare(&self, from: u32, to: u32) -> f64 {
        self.obstacles.spare(&self.path(from, to))
    }

    /// Whether `screen` surely leaves less than `margin` between any mast in `a` and any in `b`, no
    /// two of which are nearer than `gap`.
    pub(super) fn hides(
        &self,
        screen: Screen,
        [a, b]: [&Bounds; 2],
        gap: f64,
        margin: f64,
    ) -> bool {
        let axis = screen.axis;
        let at = self.obstacles.coordinate(screen);
        let [a, b] = if a.low[axis] < at { [a, b] } else { [b, a] };
        if !(a.high[axis] + 1e-3 < at && at < b.low[axis] - 1e-3) {
            return false;
        }
        // All else is linear or concave in the share at which a link crosses, so its extremes decide.
        let [early, late] = [[a.high, b.high], [a.low, b.low]]
            .map(|[from, to]| (at - from[axis]) / (to[axis] - from[axis]));
        let mixes = |from: f64, to: f64| [early, late].map(|share| from + (to - from) * share);
        let first = mixes(a.low[1 - axis], b.low[1 - axis]);
        let last = mixes(a.high[1 - axis], b.high[1 - axis]);
        let tops = mixes(a.top, b.top);
        let need = self.radio.need(gap, early.min(1.0 - late));
        let stretch = [first[0].min(first[1]), last[0].max(last[1])];
        self.obstacles.exceeds(screen, stretch, tops[0].max(tops[1]) - need - margin + 1e-6)
    }

    /// Whether the range or one screen surely parts all masts in `a` from all in `b`.
    pub(super) fn parts(&self, [a, b]: [&Bounds; 2], margin: f64, last: &mut Screen) -> bool {
        let gap = a.gap(b);
        if gap > self.radio.range + 1e-3 || self.hides(*last, [a, b], gap, margin) {
            return true;
        }
        let between = |axis: usize| [a.high[axis].min(b.high[axis]), a.low[axis].max(b.low[axis])];
        let width = |axis: usize| between(axis)[1] - between(axis)[0];
        let axis = usize::from(width(1) > width(0));
        let summits = self.path(a.summit, b.summit);
        let (crest, spare) = self.obstacles.crest(&summits, axis, between(axis));
        if spare >= margin {
            return false;
        }
        *last = crest;
        self.hides(crest, [a, b], gap, margin)
    }
}
