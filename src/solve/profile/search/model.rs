//! Turns rows into a set cover instance, solves it, and names the answer in guards and rows.
//!
//! A column is a stretch where an interval opens and the next event closes one. Any other place
//! sees a subset of the witnesses that one of these sees.

use super::CoverProblem;
use super::witnesses::Row;
use crate::cover::{self, Instance, Lists, Method, Score};
use crate::geometry::{Span, spans};
use crate::solve::profile::places::Places;

/// Guards, and the proof that their rows need that many.
pub(super) struct Group<K> {
    pub guards: Vec<K>,
    /// The places that see some row of the proof.
    pub claims: Box<[Span<K>]>,
    /// The rows of the proof, and other rows that these guards cover.
    pub rows: Vec<u32>,
    /// How many of those are the proof.
    pub proof: usize,
    pub score: Score,
    pub swap_size: usize,
}

/// The columns as pairs of ends, and for each interval the columns that it holds.
fn columns<'a, K: Ord>(intervals: &[&'a Span<K>]) -> (Vec<[&'a K; 2]>, Vec<[u32; 2]>) {
    let ends = |side: usize| {
        let mut ends: Vec<(&K, u32)> =
            intervals.iter().zip(0..).map(|(span, i)| (&span[side], i)).collect();
        ends.sort_by(|a, b| a.0.cmp(b.0));
        ends
    };
    let mut opens = ends(0).into_iter().peekable();
    let closes = ends(1);
    let mut stretches = Vec::new();
    let mut ranges = vec![[0; 2]; intervals.len()];
    for (end, closing) in closes {
        let mut start = None;
        while let Some((at, opening)) = opens.next_if(|(at, _)| *at <= end) {
            ranges[opening as usize][0] = stretches.len() as u32;
            start = Some(at);
        }
        stretches.extend(start.map(|start| [start, end]));
        ranges[closing as usize][1] = stretches.len() as u32;
    }
    (stretches, ranges)
}

impl<P: Places> CoverProblem<'_, P> {
    /// Covers the rows `names` of `pool`. When stopped, some may be in no group.
    pub(super) fn cover(
        &self,
        pool: &[Row<P::Place>],
        names: &[u32],
        method: Method,
    ) -> Vec<Group<P::Place>> {
        if self.control.stopped() {
            return Vec::new();
        }
        let rows = || names.iter().map(|&name| &pool[name as usize]);
        let mut intervals: Vec<&Span<P::Place>> = rows().flat_map(|row| &row.spans).collect();
        // An interval around a single place makes that place a column of its own.
        let mut singles = Vec::new();
        if self.need > 1 || self.places.has_costs() {
            let cheapest = self.places.cheapest(&intervals, self.need as usize);
            singles.extend(cheapest.into_iter().map(|place| [place.clone(), place]));
        }
        intervals.extend(&singles);
        let (stretches, ranges) = columns(&intervals);
        let mut lists = Lists::new();
        let mut ranges = ranges.into_iter();
        for row in rows() {
            lists.push(ranges.by_ref().take(row.spans.len()).flat_map(|[first, end]| first..end));
        }
        let costs = stretches.iter().map(|[start, _]| self.places.cost(start)).collect();
        let instance = Instance::new(lists, costs, rows().map(|row| row.need).collect());
        let parts = cover::solve(&instance, method, self.control);

        let mut taken = vec![false; names.len()];
        parts.iter().flat_map(|part| &part.proof).for_each(|&row| taken[row as usize] = true);
        let group = |part: cover::Part| {
            let name = |&row: &u32| names[row as usize];
            let pick = |&column: &u32| {
                self.places.pick(self.scene, &stretches[column as usize].map(Clone::clone))
            };
            let claims =
                part.proof.iter().flat_map(|row| pool[name(row) as usize].spans.iter().cloned());
            let covered = part.columns.iter().flat_map(|&column| instance.columns.get(column));
            let others = covered.filter(|&&row| !std::mem::replace(&mut taken[row as usize], true));
            Group {
                guards: part.columns.iter().map(pick).collect(),
                claims: match part.proof[..] {
                    [row] => pool[name(&row) as usize].spans.clone(),
                    _ => spans::union(claims.collect()).into(),
                },
                rows: part.proof.iter().chain(others).map(name).collect(),
                proof: part.proof.len(),
                score: part.score,
                swap_size: part.swap_size,
            }
        };
        let mut groups: Vec<_> = parts.into_iter().map(group).collect();
        groups.sort_by(|a, b| a.claims[0][0].cmp(&b.claims[0][0]));
        groups
    }
}
