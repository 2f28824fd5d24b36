//! Outer views: the edges that an eye may see, in a tenth of the time of its view.
//!
//! Edges are taken in order, and one is left out only if the range or one screen hides all of it. Most of
//! a view's time goes to making sure of clear sight lines. Here a clear line lets the next few edges pass
//! for seen.

use super::ray::Screen;
use super::tree::Bounds;
use super::{GridPoint, Sight};

/// So many edges in a row make a stretch, which is tried whole.
const STRETCH: usize = 16;
/// After a clear sight line, at most so many edges pass for seen.
const STRIDE: usize = 16;

/// Edges that mostly follow one another.
pub(crate) struct EdgeChain {
    edges: Vec<[GridPoint; 2]>,
    stretches: Vec<Bounds>,
}

fn bounds([a, b]: &[GridPoint; 2]) -> Bounds {
    Bounds::around(a).join(Bounds::around(b))
}

impl EdgeChain {
    pub fn new(edges: Vec<[GridPoint; 2]>) -> Self {
        let around = |stretch: &[[GridPoint; 2]]| stretch.iter().map(bounds).reduce(Bounds::join);
        Self { stretches: edges.chunks(STRETCH).filter_map(around).collect(), edges }
    }

    /// For each of `eyes`, the indices of the edges that it may see. That is quicker if each eye stands
    /// near the last one, since the same screens then hide the same edges.
    pub fn outer_views(&self, sight: Sight, eyes: &[GridPoint]) -> Vec<Vec<usize>> {
        let mut screens = vec![None; self.edges.len()];
        eyes.iter().map(|eye| self.outer_view(sight, eye, &mut screens)).collect()
    }

    fn outer_view(
        &self,
        sight: Sight,
        eye: &GridPoint,
        screens: &mut [Option<Screen>],
    ) -> Vec<usize> {
        let mut kept = Vec::new();
        let mut glance = Glance { sight, eye, screen: None, trusted: 0, stride: 1 };
        for (stretch, first) in self.stretches.iter().zip((0..).step_by(STRETCH)) {
            if glance.misses(stretch) {
                continue;
            }
            for (index, known) in (first..first + STRETCH).zip(&mut screens[first..]) {
                if glance.may_see(&self.edges[index], known) {
                    kept.push(index);
                }
            }
        }
        kept
    }
}

struct Glance<'a> {
    sight: Sight<'a>,
    eye: &'a GridPoint,
    screen: Option<Screen>,
    /// How many edges still pass for seen, and how many will after the next clear line.
    trusted: usize,
    stride: usize,
}

impl Glance<'_> {
    fn is_out_of_range(&self, bounds: &Bounds) -> bool {
        self.sight.reach.is_finite() && bounds.squared_gap(&[*self.eye]) > self.sight.reach
    }

    /// Whether the range or the last screen hides all in `bounds`.
    fn misses(&self, bounds: &Bounds) -> bool {
        let eyes = std::slice::from_ref(self.eye);
        self.is_out_of_range(bounds)
            || self.screen.is_some_and(|screen| self.sight.hides(screen, eyes, bounds))
    }

    fn is_screened(&self, screen: Option<Screen>, edge: &[GridPoint; 2]) -> bool {
        screen.is_some_and(|screen| self.sight.hides_edge(screen, self.eye, edge))
    }

    /// `known` is the screen that last hid `edge` from any eye.
    fn may_see(&mut self, edge: &[GridPoint; 2], known: &mut Option<Screen>) -> bool {
        if self.is_screened(self.screen, edge) {
            *known = self.screen;
            return false;
        }
        if self.is_screened(*known, edge) {
            self.screen = *known;
            return false;
        }
        if self.is_out_of_range(&bounds(edge)) {
            return false;
        }
        if self.trusted > 0 {
            self.trusted -= 1;
            return true;
        }
        let Some(screen) = self.sight.screen(self.eye, &edge[0].toward(&edge[1], 0.5)) else {
            self.trusted = self.stride;
            self.stride = STRIDE.min(2 * self.stride);
            return true;
        };
        self.screen = Some(screen);
        *known = self.screen;
        self.stride = 2;
        if self.is_screened(self.screen, edge) {
            return false;
        }
        // This screen hides only a part, and the next one is likely to do no better.
        self.trusted = 1;
        true
    }
}
