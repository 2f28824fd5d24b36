//! Witnesses as rows of the cover problem, and the first pool of them.

use super::Engine;
use crate::control::concat;
use crate::geometry::{Pos, Span, spans};
use crate::solve::positions::Positions;

/// A witness: the places from which it is seen.
pub(super) struct Row<K> {
    pub spans: Box<[Span<K>]>,
    /// The edge that holds the witness.
    pub edge: u32,
    pub need: u32,
}

/// A seed is kept only if it is seen from fewer intervals than this on each side. The others are
/// rarely the hard ones, and come back on demand if they are.
const SEED_INTERVALS: usize = 5;
/// A seed is this share of an edge away from its valley.
const SEED_OFFSET: u128 = 1024;
/// Seeds are at least this share of the ground that surrounds them in plain sight apart. Without
/// that, a smooth slope would give a quadratic number of entries.
const SEED_SPACING: usize = 16;

impl<P: Positions> Engine<'_, P> {
    /// The row of the witness `at` unless it has `limit` or more intervals on a side, and how many
    /// edges the interval around it spans.
    pub(super) fn short_row(&self, at: Pos, limit: usize) -> (Option<Row<P::Key>>, usize) {
        let need = if self.need > 1 { self.demand.need(&at) } else { 1 };
        let target = self.scene.target(at);
        let sight = self.scene.looking_for(self.positions.lift());
        let region = self.scene.terrain.view(&target, sight, None, limit);
        let own = region.partition_point(|span| span[1] < target.at);
        let width = region[own][1].floor() - region[own][0].floor();
        if own + 1 >= limit || region.len() - own >= limit {
            return (None, width);
        }
        let spans = self.positions.seers(self.scene, &target, region).into_boxed_slice();
        (Some(Row { spans, edge: target.at.floor() as u32, need }), width)
    }

    pub(super) fn row(&self, at: Pos) -> Row<P::Key> {
        self.short_row(at, usize::MAX).0.expect("a row without a limit")
    }

    /// The rows of the sorted `seeds`, less those that a neighbour makes needless.
    fn sow(&self, seeds: impl Iterator<Item = Pos>) -> Vec<Row<P::Key>> {
        let implies = |a: &Row<P::Key>, b: &Row<P::Key>| {
            a.need >= b.need && spans::within(&a.spans, &b.spans)
        };
        let (mut rows, mut resume): (Vec<Row<P::Key>>, _) = (Vec::new(), 0);
        for at in seeds {
            let edge = at.floor();
            if edge < resume {
                continue;
            }
            let (row, width) = self.short_row(at, SEED_INTERVALS);
            resume = edge + width / SEED_SPACING;
            let Some(row) = row.filter(|row| !rows.last().is_some_and(|last| implies(last, row)))
            else {
                continue;
            };
            while rows.pop_if(|last| implies(&row, last)).is_some() {}
            rows.push(row);
        }
        rows
    }

    /// The first pool: every point target, or the points just left and right of each valley.
    pub(super) fn seeds(&self) -> Vec<Row<P::Key>> {
        let (terrain, demand) = (&self.scene.terrain, &self.demand.spans);
        concat(self.control.pieces(terrain.vertices().len(), 2048, |edges| {
            if self.control.stopped() {
                return Vec::new();
            }
            let window = [edges.start, edges.end].map(Pos::vertex);
            let seeds = spans::meeting(demand, &window).iter().flat_map(|[from, to]| {
                let point = (from == to && edges.contains(&from.floor())).then(|| from.clone());
                let inner = edges.start.max(from.floor())..edges.end.min(to.ceil() + 1);
                let beside = |v: usize| {
                    [Pos::new(v - 1, SEED_OFFSET - 1, SEED_OFFSET), Pos::new(v, 1, SEED_OFFSET)]
                };
                let sides = inner.filter(|&vertex| terrain.is_valley(vertex)).flat_map(beside);
                point.into_iter().chain(sides.filter(move |at| from < at && at < to))
            });
            self.sow(seeds)
        }))
    }
}
