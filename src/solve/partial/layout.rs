//! What the search must know of the candidates to do without most of their views.

use crate::control::Control;
use crate::geometry::Span;
use crate::solve::problem::Candidates;

/// Some places, and ground outside which none of them sees anything.
pub(in crate::solve) type OuterView<V = Vec<Span>> = (Vec<u32>, V);

pub(in crate::solve) trait Layout: Candidates {
    /// The column and row of `place` in a grid where near places see much the same.
    fn cell(&self, place: u32) -> [u32; 2];

    /// The height of its eye.
    fn height(&self, place: u32) -> f64;

    /// About how many seconds one view takes. The search counts its work in these and never reads a
    /// clock, so that its result does not depend on the machine.
    fn view_seconds(&self) -> f64;

    /// About how many seconds [`Layout::outer_views`] takes, if there are any.
    fn outer_seconds(&self) -> Option<f64> {
        None
    }

    /// Outer views for all places, unless the job is stopped.
    fn outer_views(&self, _control: &Control) -> Option<Vec<OuterView>> {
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
