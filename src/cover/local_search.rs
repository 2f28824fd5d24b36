//! The local search of Gibson, Kanade, Krohn and Varadarajan (2009), for unit costs.
//!
//! While some `b` or fewer chosen columns can be replaced by fewer, they are. `b` rises step by
//! step until the count is within `1 + ε` of a proved bound. A swap that falls apart into two
//! independent ones has a half that improves alone, so only connected sets are tried: two chosen
//! columns are neighbours if some column meets a row of each. One step takes `n^O(b)` time.
//!
//! Most swaps are among guards that stand next to each other. So after `b = 2`, runs of 4, 8, 16, …
//! consecutive columns are tried, which is linear work, before all sets of 3, 4, 5, … are listed.

use super::instance::Excerpt;
use super::{Cover, Instance, Score, frontier, greedy, program, start};
use crate::control::Control;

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

/// The fewest columns that cover what only `set` covers, where `counts` leaves `set` out. `None` if
/// that is stopped or wider than `width`.
fn fewest(
    instance: &Instance,
    set: &[u32],
    counts: &[u32],
    width: usize,
    control: &Control,
) -> Option<Vec<u32>> {
    let held = set.iter().flat_map(|&column| instance.columns.get(column));
    let mut rows: Vec<u32> = held.copied().filter(|&row| counts[row as usize] == 0).collect();
    rows.sort_unstable();
    rows.dedup();
    let bare = Excerpt::new(instance, rows, &instance.needs, |_| true);
    if greedy::bound(&bare.instance) >= set.len() as u128 {
        return Some(set.to_vec());
    }
    let best = frontier::solve(&bare.instance, width, control)?;
    Some(best.iter().map(|&column| bare.columns[column as usize]).collect())
}

impl Search<'_> {
    fn replacement(&self) -> Option<Vec<u32>> {
        let set: Vec<u32> = self.set.iter().map(|&i| self.chosen[i]).collect();
        fewest(self.instance, &set, &self.counts, usize::MAX, self.control)
            .filter(|best| best.len() < set.len())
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
        // A swap of a set is also a swap of any larger one, so only sets that cannot grow are
        // tried.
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
    let mut removed = vec![false; chosen.len()];
    let mut added = Vec::new();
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

/// Tries to swap each run of `size` consecutive columns, at half a run's distance from the last.
fn improve_runs(instance: &Instance, cover: &mut Cover, size: usize, control: &Control) {
    cover.columns.sort_unstable();
    let mut counts = instance.counts(&cover.columns);
    let mut start = 0;
    while start < cover.columns.len() && !control.stopped() {
        let run = start..cover.columns.len().min(start + size);
        let old = cover.columns[run.clone()].to_vec();
        let rows = |columns: &[u32]| {
            columns.iter().flat_map(|&c| instance.columns.get(c)).copied().collect::<Vec<_>>()
        };
        rows(&old).into_iter().for_each(|row| counts[row as usize] -= 1);
        let best = fewest(instance, &old, &counts, frontier::WIDTH, control);
        // When a swap may replace the whole cover, the search is itself the proof.
        if let Some(best) = best.as_ref().filter(|_| run.len() == cover.columns.len()) {
            cover.bound = best.len() as u128;
        }
        let new = best.filter(|best| best.len() < old.len()).unwrap_or(old);
        rows(&new).into_iter().for_each(|row| counts[row as usize] += 1);
        start = if run.end == cover.columns.len() { usize::MAX } else { start + size / 2 };
        cover.columns.splice(run, new);
    }
}

#[derive(Clone, Copy)]
enum Step {
    /// Until no connected set of this size can be swapped.
    Sets(usize),
    LinearBound,
    Runs(usize),
}

fn take(step: Step, instance: &Instance, mut cover: Cover, control: &Control) -> Cover {
    let open = |cover: &Cover| cover.columns.len() as u128 > cover.bound && !control.stopped();
    while open(&cover) {
        let count = cover.columns.len();
        match step {
            Step::LinearBound => {
                cover.bound = cover.bound.max(program::linear_bound(instance, control))
            }
            Step::Runs(size) if size >= 2 * count => {}
            Step::Runs(size) => {
                cover.swap_size = cover.swap_size.max(size.min(count));
                improve_runs(instance, &mut cover, size, control);
            }
            Step::Sets(size) => {
                cover.swap_size = cover.swap_size.max(size);
                match improve(instance, &cover.columns, size, control) {
                    Some(better) => cover.columns = better,
                    None if size >= count && !control.stopped() => cover.bound = count as u128,
                    None => {}
                }
            }
        }
        if cover.columns.len() == count {
            break;
        }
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
    let longest = covers.iter().map(|cover| cover.columns.len()).max().unwrap_or(0);
    let runs = (2..).map(|power| 1 << power).take_while(|&size| size < 2 * longest).map(Step::Runs);
    for step in
        [Step::Sets(2), Step::LinearBound].into_iter().chain(runs).chain((3..).map(Step::Sets))
    {
        let work: Vec<_> = components.iter().zip(covers).collect();
        covers = control
            .map(&work, 16, |(instance, cover)| take(step, instance, cover.clone(), control));
        let own: Score = components.iter().zip(&covers).map(|(c, cover)| cover.score(c)).sum();
        let total: Score = [own, rest].into_iter().sum();
        if own.cost == own.bound || total.within(epsilon) || control.stopped() {
            break;
        }
    }
    covers
}
