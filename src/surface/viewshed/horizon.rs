//! The horizon of one octant: for each direction, the steepest slope from the eye to a wire so far.
//!
//! A point that is `u` columns ahead, `v` rows aside and `h` above the eye has the direction `v / u`
//! and the slope `h / u`. In these terms a straight wire is still straight.

use crate::surface::lesser;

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

/// It is raised in passes, each of which goes through the directions in order.
#[derive(Default)]
pub(super) struct Horizon {
    /// The horizon before this pass. The last piece has no end.
    old: Vec<Piece>,
    /// The piece of it that the pass has come to.
    next: usize,
    /// The raised horizon, up to the direction `done`.
    new: Vec<Piece>,
    done: f64,
}

impl Horizon {
    pub fn clear(&mut self) {
        self.old.clear();
        self.old.push(Piece { end: f64::INFINITY, slope: Slope::level(-WALL) });
    }

    /// Starts a pass, and forgets the directions before `first`.
    pub fn start(&mut self, first: f64) {
        self.next = self.old.iter().take_while(|piece| piece.end < first).count();
        self.new.clear();
        self.done = f64::NEG_INFINITY;
    }

    /// Goes on to `direction`, and returns the slope there before this pass.
    #[inline(always)]
    pub fn advance(&mut self, direction: f64) -> Slope {
        if self.old[self.next].end <= direction {
            let rest = &self.old[self.next..];
            let passed = rest.iter().take_while(|piece| piece.end <= direction).count();
            self.new.extend_from_slice(&rest[..passed]);
            self.done = rest[passed - 1].end;
            self.next += passed;
        }
        self.old[self.next].slope
    }

    /// Raises the horizon to `slope` between `from`, which the pass has come to, and `to`.
    #[inline(always)]
    pub fn raise(&mut self, mut from: f64, to: f64, slope: Slope) {
        let mut on_top = false;
        loop {
            let old = self.old[self.next];
            let end = lesser(old.end, to);
            let (base, gain) = (slope.base - old.slope.base, slope.gain - old.slope.gain);
            let (first, last) = (base + gain * from, base + gain * end);
            if first > TIE || last > TIE {
                if first < -TIE {
                    self.new.push(Piece { end: (-base / gain).max(from), ..old });
                } else if on_top {
                    self.new.pop();
                } else if self.done < from {
                    self.new.push(Piece { end: from, ..old });
                }
                on_top = last >= -TIE;
                self.done = if on_top { end } else { lesser(-base / gain, end) };
                self.new.push(Piece { end: self.done, slope });
            } else {
                on_top = false;
            }
            if old.end <= to {
                if !on_top {
                    self.new.push(old);
                    self.done = old.end;
                }
                self.next = self.next.wrapping_add(1);
            }
            if old.end >= to {
                return;
            }
            from = end;
        }
    }

    /// Ends a pass, and forgets the directions after `last`.
    pub fn finish(&mut self, last: f64) {
        let slope = self.advance(last);
        self.new.push(Piece { end: f64::INFINITY, slope });
        std::mem::swap(&mut self.old, &mut self.new);
    }

    /// Sets `least[i]` to the least that the true slope can be in the directions from `i * width`
    /// to `(i + 1) * width` that lie between `first` and `last`. Where none do, it is left as it is.
    pub fn find_least(&self, [first, last]: [f64; 2], width: f64, least: &mut [f64]) {
        let mut pieces = self.old.iter().skip_while(|piece| piece.end < first);
        let Some(mut piece) = pieces.next() else { return };
        let mut from = first;
        for (bin, least) in least.iter_mut().enumerate().skip((first / width) as usize) {
            let to = lesser((bin + 1) as f64 * width, last);
            loop {
                let (slope, end) = (piece.slope, lesser(piece.end, to));
                *least = lesser(*least, lesser(slope.at(from), slope.at(end)) - slope.slack);
                from = end;
                match (piece.end < to).then(|| pieces.next()).flatten() {
                    Some(next) => piece = next,
                    None => break,
                }
            }
            if to >= last {
                return;
            }
        }
    }
}
