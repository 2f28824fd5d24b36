//! The local search of Gibson, Kanade, Krohn and Varadarajan (2009), for unit costs.
//!
//! While some `b` or fewer chosen columns can be replaced by fewer, they are. `b` rises step by
//! step until the count is within `1 + ε` of a proved bound. A swap that falls apart into two
//! independent ones has a half that improves alone, so only connected sets are tried: two chosen
//! columns are neighbours if some column meets a row of each. One step takes `n^O(b)` time.

use super::instance::Excerpt;
use super::{Cover, Instance, Score, frontier, greedy, program, start};
use crate::control::Control;

/// After swaps of this size, a swap of a component's whole cover is tried.
const LONGEST_LISTING: usize = 6;

struct Search<'a> {
    instance: &'a Instance,
    control: &'a Control,
    size: usize,
    /// For each row, how many chosen columns outside the current set cover it.
    counts: Vec<u32>,
    /// For each chosen column, its neighbours. Both are indices into `chosen`.
    neighbours: Vec<Vec<usize>>,
    chosen: &'a [u32],
    /// Whether a column is in the current set, or has been offered to it.
    offered: Vec<bool>,
    set: Vec<usize>,
}

fn neighbours(instance: &Instance, chosen: &[u32]) -> Vec<Vec<usize>> {
    let mut near: Vec<Vec<usize>> = vec![Vec::new(); instance.columns.len()];
    let mut reached: Vec<Vec<u32>> = Vec::new();
    for (index, &column) in chosen.iter().enumerate() {
        let rows = instance.columns.get(column).iter();
        let mut columns: Vec<u32> = rows.flat_map(|&row| instance.rows.get(row)).copied().collect();
        columns.sort_unstable();
        columns.dedup();
        columns.iter().for_each(|&other| near[other as usize].push(index));
        reached.push(columns);
    }
    let gather = |columns: &Vec<u32>| {
        let mut all: Vec<usize> =
            columns.iter().flat_map(|&c| &near[c as usize]).copied().collect();
        all.sort_unstable();
        all.dedup();
        all
    };
    reached.iter().map(gather).collect()
}

impl Search<'_> {
    /// Fewer columns that cover what only the current set covers.
    fn replacement(&self) -> Option<Vec<u32>> {
        let held = self.set.iter().flat_map(|&i| self.instance.columns.get(self.chosen[i]));
        let mut rows: Vec<u32> = held.copied().filter(|&r| self.counts[r as usize] == 0).collect();
        rows.sort_unstable();
        rows.dedup();
        let bare = Excerpt::new(self.instance, rows, &self.instance.needs, |_| true);
        if greedy::bound(&bare.instance) >= self.set.len() as u128 {
            return None;
        }
        let best = frontier::solve(&bare.instance, usize::MAX, self.control)?;
        (best.len() < self.set.len())
            .then(|| best.iter().map(|&c| bare.columns[c as usize]).collect())
    }

    /// Adds `member`, then tries every way to grow the set from `offers` and new neighbours, each
    /// once. On success the set is left as it was found.
    fn grow(&mut self, member: usize, offers: &[usize]) -> Option<Vec<u32>> {
        let rows = self.instance.columns.get(self.chosen[member]);
        rows.iter().for_each(|&row| self.counts[row as usize] -= 1);
        self.set.push(member);
        let fresh: Vec<usize> =
            self.neighbours[member].iter().copied().filter(|&i| !self.offered[i]).collect();
        let offers = [offers, &fresh].concat();
        // A swap of a set is also a swap of any larger one, so only sets that cannot grow are tried.
        if self.set.len() == self.size || offers.is_empty() {
            if let Some(found) = self.replacement() {
                return Some(found);
            }
        } else {
            fresh.iter().for_each(|&i| self.offered[i] = true);
            for (i, &next) in offers.iter().enumerate().take_while(|_| !self.control.stopped()) {
                if let Some(found) = self.grow(next, &offers[i + 1..]) {
                    return Some(found);
                }
            }
            fresh.iter().for_each(|&i| self.offered[i] = false);
        }
        self.set.pop();
        rows.iter().for_each(|&row| self.counts[row as usize] += 1);
        None
    }
}

/// One pass over all connected sets of up to `size` columns. Returns a smaller cover if it found
/// a swap.
pub(super) fn improve(
    instance: &Instance,
    chosen: &[u32],
    size: usize,
    control: &Control,
) -> Option<Vec<u32>> {
    let mut search = Search {
        instance,
        control,
        size,
        counts: instance.counts(chosen),
        neighbours: neighbours(instance, chosen),
        chosen,
        offered: vec![false; chosen.len()],
        set: Vec::new(),
    };
    if size >= chosen.len() {
        search.set.extend(0..chosen.len());
        search.counts.fill(0);
        return search.replacement();
    }
    let (mut removed, mut added) = (vec![false; chosen.len()], Vec::new());
    for first in 0..chosen.len() {
        if removed[first] || control.stopped() {
            continue;
        }
        search.offered[first] = true;
        if let Some(columns) = search.grow(first, &[]) {
            for member in search.set.drain(..) {
                removed[member] = true;
                search.neighbours[member]
                    .iter()
                    .for_each(|&i| search.offered[i] = removed[i] || i <= first);
                search.offered[member] = true;
            }
            for &row in columns.iter().flat_map(|&column| instance.columns.get(column)) {
                search.counts[row as usize] += 1;
            }
            added.extend(columns);
        }
    }
    let kept = chosen.iter().zip(&removed).filter(|(_, removed)| !**removed).map(|(&c, _)| c);
    removed.contains(&true).then(|| kept.chain(added).collect())
}

/// Makes `cover` proof against swaps of `size`, or optimal.
fn settle(instance: &Instance, mut cover: Cover, size: usize, control: &Control) -> Cover {
    let open = |cover: &Cover| cover.columns.len() as u128 > cover.bound;
    if size == 3 && open(&cover) && !control.stopped() {
        cover.bound = cover.bound.max(program::linear_bound(instance, control));
    }
    // Large swaps are too many to list. On a thin component the one swap that contains them all is
    // quick to try; on a wide one it gives up, and the listing goes on.
    if size == LONGEST_LISTING + 1
        && open(&cover)
        && let Some(columns) = frontier::solve(instance, frontier::WIDTH, control)
    {
        return Cover { swap_size: cover.columns.len(), bound: columns.len() as u128, columns };
    }
    while open(&cover) {
        cover.swap_size = size;
        if let Some(better) = improve(instance, &cover.columns, size, control) {
            cover.columns = better;
            continue;
        }
        // When a swap may replace the whole cover and none helps, the search is itself the proof.
        if size >= cover.columns.len() && !control.stopped() {
            cover.bound = cover.columns.len() as u128;
        }
        break;
    }
    cover
}

/// Covers every component so that, together with `rest`, the total is within `1 + epsilon`.
pub(super) fn solve(
    components: &[&Instance],
    epsilon: f64,
    rest: Score,
    control: &Control,
) -> Vec<Cover> {
    let mut covers: Vec<Cover> = components.iter().map(|instance| start(instance)).collect();
    // The greedy start has no redundant column, which is what swaps of size 1 look for.
    covers.iter_mut().for_each(|cover| cover.swap_size = 1);
    for size in 2.. {
        let work: Vec<_> = components.iter().zip(covers).collect();
        covers = control
            .map(&work, 16, |(instance, cover)| settle(instance, cover.clone(), size, control));
        let own: Score = components.iter().zip(&covers).map(|(c, cover)| cover.score(c)).sum();
        let total: Score = [own, rest].into_iter().sum();
        if own.cost == own.bound || total.within(epsilon) || control.stopped() {
            break;
        }
    }
    covers
}
