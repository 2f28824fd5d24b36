//! Witnesses as rows of the cover problem, and the first pool of them.

use super::CoverProblem;
use crate::control::concat;
use crate::geometry::{Pos, Span, Terrain, spans};
use crate::solve::profile::places::Places;

/// A witness: the places from which it is seen.
pub(super) struct Row<K> {
    pub spans: Box<[Span<K>]>,
    pub at: Pos,
    pub need: u32,
}

/// How much ground a witness is seen from.
pub(super) struct Extent {
    /// The interval around the witness.
    core: Span,
    /// The edges in all intervals.
    edges: usize,
}

fn edges([from, to]: &Span) -> usize {
    to.floor() - from.floor()
}

impl Extent {
    /// Whether the witness is seen mostly from its own surroundings, as the links of a chain are.
    pub fn is_local(&self) -> bool {
        self.edges <= 4 * edges(&self.core) + 16
    }
}

/// A seed is kept only if it is seen from fewer intervals than this on each side. The others are
/// rarely the hard ones, and come back on demand if they are.
const SEED_INTERVALS: usize = 5;
/// A seed is this share of an edge away from its vertex.
const SEED_OFFSET: u128 = 1024;
/// Seeds are at least this share of the ground that sees them apart. Without
/// that, a smooth slope would give a quadratic number of entries.
const SEED_SPACING: usize = 16;

/// The seeds just before and after `vertex`: both at a valley, and on a short bulging slope the one
/// at the foot of the edge above. A long bulge is a dome, which makes a chain.
fn beside(terrain: &Terrain, vertex: usize) -> [Option<Pos>; 2] {
    let v = terrain.vertices();
    if vertex == 0 || vertex + 1 >= v.len() {
        return [None, None];
    }
    let mut wanted = [true; 2];
    if !terrain.is_valley(vertex) {
        let run = |side: isize| {
            (1..=4)
                .take_while(|d| !terrain.is_valley(vertex.saturating_add_signed(side * d)))
                .count()
        };
        let (before, after) = (run(-1), run(1));
        let bulge = (2..=6).contains(&(before + after));
        wanted = [
            bulge && before > 0 && v[vertex - 1][1] > v[vertex][1],
            bulge && after > 0 && v[vertex + 1][1] > v[vertex][1],
        ];
    }
    [
        wanted[0].then(|| Pos::new(vertex - 1, SEED_OFFSET - 1, SEED_OFFSET)),
        wanted[1].then(|| Pos::new(vertex, 1, SEED_OFFSET)),
    ]
}

impl<P: Places> CoverProblem<'_, P> {
    /// The row of the witness `at` unless it has `limit` or more intervals on a side, and the
    /// extent of its region.
    pub(super) fn short_row(&self, at: Pos, limit: usize) -> (Option<Row<P::Place>>, Extent) {
        let need = if self.need > 1 { self.demand.need(&at) } else { 1 };
        let target = self.scene.target(at);
        let sight = self.scene.looking_for(self.places.lift());
        let region = self.scene.terrain.view(&target, sight, None, limit);
        let own = region.partition_point(|span| span[1] < target.at);
        let extent = Extent { core: region[own].clone(), edges: region.iter().map(edges).sum() };
        if own + 1 >= limit || region.len() - own >= limit {
            return (None, extent);
        }
        let spans = self.places.seers(self.scene, &target, region).into_boxed_slice();
        (Some(Row { spans, at: target.at, need }), extent)
    }

    /// Whether only the range limits `core`. Such ground makes a chain, which finds better
    /// witnesses than seeds are.
    fn is_open_ground(&self, [from, to]: &Span) -> bool {
        let width = || self.scene.terrain.x_near(to) - self.scene.terrain.x_near(from);
        let chains = self.need == 1 && !self.places.has_costs() && !self.scene.has_own_targets();
        chains && self.scene.sight.range.is_some_and(|range| width() > 1.999 * range as f64)
    }

    pub(super) fn row(&self, at: Pos) -> Row<P::Place> {
        self.short_row(at, usize::MAX).0.expect("a row without a limit")
    }

    /// Whether each of `rows` has as many places as it needs.
    pub(super) fn can_cover(&self, rows: &[Row<P::Place>]) -> bool {
        rows.iter().all(|row| self.places.count(&row.spans) >= row.need as usize)
    }

    /// The rows of the sorted `seeds`, less those that a neighbour makes needless.
    fn sow(&self, seeds: impl Iterator<Item = Pos>) -> Vec<Row<P::Place>> {
        let implies = |a: &Row<P::Place>, b: &Row<P::Place>| {
            a.need >= b.need && spans::within(&a.spans, &b.spans)
        };
        let (mut rows, mut resume, mut next_wide): (Vec<Row<P::Place>>, _, _) = (Vec::new(), 0, 0);
        for (index, at) in seeds.enumerate() {
            let edge = at.floor();
            if edge < resume {
                continue;
            }
            if index % 64 == 0 && self.control.stopped() {
                break;
            }
            let (row, extent) = self.short_row(at, SEED_INTERVALS);
            resume = edge + edges(&extent.core) / SEED_SPACING;
            // A widely seen seed skips no other: on rough ground the next pit may be a hard one.
            let kept =
                !self.is_open_ground(&extent.core) && (extent.is_local() || edge >= next_wide);
            if kept && !extent.is_local() {
                next_wide = edge + extent.edges / SEED_SPACING;
            }
            let row = row.filter(|_| kept);
            let Some(row) = row.filter(|row| !rows.last().is_some_and(|last| implies(last, row)))
            else {
                continue;
            };
            while rows.pop_if(|last| implies(&row, last)).is_some() {}
            rows.push(row);
        }
        rows
    }

    /// The first pool: every point target, or the points beside valleys and on bulging slopes.
    pub(super) fn seeds(&self) -> Vec<Row<P::Place>> {
        let terrain = &self.scene.terrain;
        let demand = &self.demand.spans;
        concat(self.control.pieces(terrain.vertices().len(), 512, |edges| {
            if self.control.stopped() {
                return Vec::new();
            }
            let window = [edges.start, edges.end].map(Pos::vertex);
            let seeds = spans::meeting(demand, &window).iter().flat_map(|[from, to]| {
                let point = (from == to && edges.contains(&from.floor())).then(|| from.clone());
                let inner = edges.start.max(from.floor())..edges.end.min(to.ceil() + 1);
                let sides = inner.flat_map(|vertex| beside(terrain, vertex)).flatten();
                point.into_iter().chain(sides.filter(move |at| from < at && at < to))
            });
            self.sow(seeds)
        }))
    }
}
