//! The ground that may still block the sight lines to one branch of a tree.
//!
//! A branch takes the doubts of its parent, and keeps those that its own narrower wedge does not
//! clear. So ground is ruled out once for many targets, and a sight line is tested on the few wires
//! that come close to it. A line that is not in the wedge gains nothing, and loses nothing.

use super::tree::Bounds;
use super::wedge::{Heading, Wedge};
use super::{GridPoint, Sight};

/// Wires are read one by one where a wedge is at most this many cells wide, and the pyramid has
/// failed to clear this few lines.
const NARROW: f64 = 8.0;
const FEW: i64 = 4;

/// The ground after one line, up to another.
#[derive(Clone, Copy)]
pub(super) struct Doubt {
    pub lines: [i64; 2],
    /// A sight line of the wedge that is this steep clears it.
    pub slope: f64,
}

pub(super) struct Doubts {
    pub heading: Heading,
    pub wedge: Wedge,
    /// From the eye outwards.
    pub list: Vec<Doubt>,
}

impl Doubts {
    /// The doubts from `eye` to `bounds`, if they can be fewer than those that `sight` has.
    pub fn narrowed(sight: &Sight, eye: &GridPoint, bounds: &Bounds) -> Option<Self> {
        let Some(outer) = sight.doubts else {
            let heading = Heading::new(eye, bounds.summit().cell);
            let wedge = heading.wedge_to_box(sight, bounds)?;
            let mut doubts = Self { heading, wedge, list: Vec::new() };
            doubts.examine(sight, heading.lines(wedge.ways[1]));
            return Some(doubts);
        };
        if outer.list.is_empty() {
            return None;
        }
        let wedge = outer.heading.wedge_to_box(sight, bounds)?.within(&outer.wedge);
        let list = Vec::with_capacity(outer.list.len());
        let mut doubts = Self { heading: outer.heading, wedge, list };
        for doubt in outer.of(&wedge) {
            doubts.examine(sight, doubt.lines);
        }
        Some(doubts)
    }

    /// Those that concern `wedge`, which must lie within its own.
    #[inline]
    pub fn of(&self, wedge: &Wedge) -> impl Iterator<Item = &Doubt> {
        let end = self.heading.lines(wedge.ways[1])[1];
        let before = self.list.iter().take_while(move |doubt| doubt.lines[0] < end);
        before.filter(|doubt| doubt.slope >= wedge.slope)
    }

    /// Lists the wires that lead to `line`, and its own, if the wedge may meet them.
    fn examine_slab(&mut self, sight: &Sight, line: i64) {
        let [blocked, clear] = self.heading.slab_slopes(sight, &self.wedge, line);
        // What is lower than this is hidden here, so no other ground need be listed for it.
        if self.heading.way(line) < self.wedge.ways[0] && blocked > self.wedge.slope {
            self.wedge.slope = blocked;
        }
        if clear >= self.wedge.slope {
            self.list.push(Doubt { lines: [line - 1, line], slope: clear });
        }
    }

    /// Lists the parts of the ground between two lines that the wedge may meet.
    fn examine(&mut self, sight: &Sight, lines @ [from, to]: [i64; 2]) {
        let count = to - from;
        if self.heading.way(from) >= self.wedge.ways[1] {
            return;
        }
        if count == 1 {
            return self.examine_slab(sight, to);
        }
        let slope = self.heading.rough_slope(sight, &self.wedge, lines);
        if slope < self.wedge.slope {
            return;
        }
        if self.wedge.width(self.heading.way(to)) > NARROW.max(count as f64) {
            self.list.push(Doubt { lines, slope });
        } else if count > FEW {
            let middle = from.midpoint(to);
            self.examine(sight, [from, middle]);
            self.examine(sight, [middle, to]);
        } else {
            (from..to).for_each(|line| self.examine(sight, [line, line + 1]));
        }
    }
}
