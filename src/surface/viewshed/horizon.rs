//! The horizon of one octant: for each direction, the steepest slope from the eye to a wire so far.
//!
//! A point that is `u` columns ahead, `v` rows aside and `h` above the eye has the direction `v / u`
//! and the slope `h / u`. In these terms a straight wire is still straight.

use crate::surface::{greater, lesser};

/// The slope of unknown ground. It is finite so that differences are numbers.
pub(super) const WALL: f64 = 1e200;
/// Slopes that differ by less are equal, which keeps rounding from cutting slivers.
const TIE: f64 = 1e-11;

/// The slope of a wire, by direction.
#[derive(Clone, Copy)]
pub(super) struct Slope {
    pub base: f64,
    pub gain: f64,
    /// The true slope is at most this much less, since the Earth's curve bends the wire.
    pub slack: f64,
}

impl Slope {
    pub const fn level(base: f64) -> Self {
        Self { base, gain: 0.0, slack: 0.0 }
    }

    #[inline(always)]
    pub fn at(&self, direction: f64) -> f64 {
        self.base + self.gain * direction
    }
}

/// A slope that holds from the end of the piece before.
#[derive(Clone, Copy)]
struct Piece {
    end: f64,
    slope: Slope,
}

const OPEN_SKY: Piece = Piece { end: f64::INFINITY, slope: Slope::level(-WALL) };

#[derive(Default)]
pub(super) struct Horizon {
    /// The first `count` are in use, and the last of those has no end.
    pieces: Vec<Piece>,
    count: usize,
    /// Where a pass builds the next horizon.
    spare: Vec<Piece>,
}

/// Raises a horizon, going through the directions in order.
pub(super) struct Pass<'a> {
    old: &'a [Piece],
    /// The piece of it that the pass has come to.
    next: usize,
    /// The first `count` are the raised horizon, up to the direction `done`.
    new: &'a mut [Piece],
    count: usize,
    done: f64,
}

impl Horizon {
    pub fn clear(&mut self) {
        self.pieces.clear();
        self.pieces.push(OPEN_SKY);
        self.count = 1;
    }

    /// Lets `work` raise the horizon at most `raises` times, and forgets what is outside `wedge`.
    #[inline(always)]
    pub fn pass(&mut self, wedge: [f64; 2], raises: usize, work: impl FnOnce(&mut Pass)) {
        // Each end of a new wire cuts a piece, and each part is crossed at most once.
        let most = 2 * (self.count + 2 * raises) + 2;
        if self.spare.len() < most {
            self.spare.resize(2 * most, OPEN_SKY);
        }
        let old = &self.pieces[..self.count];
        let next = old.iter().take_while(|piece| piece.end < wedge[0]).count();
        let mut pass = Pass { old, next, new: &mut self.spare, count: 0, done: f64::NEG_INFINITY };
        work(&mut pass);
        let slope = pass.advance(wedge[1]);
        pass.push(f64::INFINITY, slope);
        self.count = pass.count;
        std::mem::swap(&mut self.pieces, &mut self.spare);
    }

    /// Lowers `least[i]` to the least that the true slope can be in the directions from `i / bins` to
    /// `(i + 1) / bins` that lie in `wedge`.
    pub fn find_least(&self, [mut from, last]: [f64; 2], bins: f64, least: &mut [f64]) {
        let width = bins.recip();
        let mut bin = (from * bins) as u32;
        let mut next = self.pieces.iter().take_while(|piece| piece.end < from).count();
        while from < last {
            let Piece { end, slope } = &self.pieces[next];
            let edge = f64::from(bin.wrapping_add(1)) * width;
            let to = lesser(lesser(*end, edge), last);
            let least = &mut least[bin as usize];
            *least = lesser(*least, lesser(slope.at(from), slope.at(to)) - slope.slack);
            next = next.wrapping_add(usize::from(*end < edge));
            bin = bin.wrapping_add(u32::from(*end >= edge));
            from = to;
        }
    }
}

impl Pass<'_> {
    #[inline(always)]
    fn push(&mut self, end: f64, slope: Slope) {
        self.new[self.count] = Piece { end, slope };
        self.count = self.count.wrapping_add(1);
        self.done = end;
    }

    /// Goes on to `direction`, and returns the slope there before this pass.
    #[inline(always)]
    pub fn advance(&mut self, direction: f64) -> Slope {
        loop {
            let Piece { end, slope } = self.old[self.next];
            if end > direction {
                return slope;
            }
            self.push(end, slope);
            self.next = self.next.wrapping_add(1);
        }
    }

    /// Raises the horizon to `slope` between `from` and `to`. The pass must have advanced to `from`.
    #[inline(always)]
    pub fn raise(&mut self, from: f64, to: f64, slope: Slope) {
        let first = self.old[self.next].slope;
        let start = slope.at(from) - first.at(from);
        let mut lowest = start;
        let mut highest = start;
        let mut last = self.next;
        loop {
            let old = &self.old[last];
            let end = lesser(old.end, to);
            let above = slope.at(end) - old.slope.at(end);
            lowest = lesser(lowest, above);
            highest = greater(highest, above);
            if old.end >= to {
                break;
            }
            last = last.wrapping_add(1);
        }
        // The horizon jumps only beside a wall, so elsewhere the ends of its pieces tell all.
        let meets_wall = lowest < -WALL / 2.0;
        if lowest >= -TIE {
            if self.done < from {
                self.push(from, first);
            }
            self.push(to, slope);
            self.next = last.wrapping_add(usize::from(self.old[last].end <= to));
        } else if highest > TIE || meets_wall {
            self.cross(from, to, slope);
        }
    }

    /// The same for a slope that is above the horizon only in places.
    #[inline(always)]
    fn cross(&mut self, mut from: f64, to: f64, slope: Slope) {
        let mut on_top = false;
        loop {
            let old = self.old[self.next];
            let end = lesser(old.end, to);
            let base = slope.base - old.slope.base;
            let gain = slope.gain - old.slope.gain;
            let (first, last) = (base + gain * from, base + gain * end);
            if first > TIE || last > TIE {
                if first < -TIE {
                    self.push(greater(-base / gain, from), old.slope);
                } else if on_top {
                    self.count -= 1;
                } else if self.done < from {
                    self.push(from, old.slope);
                }
                on_top = last >= -TIE;
                self.push(if on_top { end } else { lesser(-base / gain, end) }, slope);
            } else {
                on_top = false;
            }
            if old.end <= to {
                if !on_top {
                    self.push(old.end, old.slope);
                }
                self.next = self.next.wrapping_add(1);
            }
            if old.end >= to {
                return;
            }
            from = end;
        }
    }
}
