//! What the search must know of the candidates to do without most of their views.

use crate::geometry::Span;
use crate::solve::problem::Candidates;
use std::ops::Range;

/// Gives for each of some places the ground outside which it sees nothing.
pub(in crate::solve) type OuterViews<'a> = Box<dyn Fn(Range<usize>) -> Vec<Vec<Span>> + Sync + 'a>;

pub(in crate::solve) trait Layout: Candidates {
    /// The column and row of `place` in a grid where near places see much the same.
    fn cell(&self, place: u32) -> [u32; 2];

    /// The height of its eye.
    fn height(&self, place: u32) -> f64;

    /// About how many seconds one view takes. The search counts its work in these and never reads a
    /// clock, so that its result does not depend on the machine.
    fn view_seconds(&self) -> f64;

    /// About how many seconds the outer views of all places take, if there are any.
    fn outer_seconds(&self) -> Option<f64> {
        None
    }

    fn outer_views(&self) -> Option<OuterViews<'_>> {
        None
    }

    /// No view measures more.
    fn most_seen(&self) -> f64 {
        f64::INFINITY
    }

    /// Whether the targets are cells that each measure 1.
    fn counts_cells(&self) -> bool {
        false
    }

    /// Whether a complete cover takes far longer than a plan that sees nearly all.
    fn is_slow_to_cover(&self) -> bool {
        false
    }
}
