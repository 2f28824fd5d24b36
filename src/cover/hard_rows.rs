//! A few rows that alone need as much as a whole instance does.

use super::branching::Verdict;
use super::decision::Decision;
use super::instance::Excerpt;
use super::{Core, Instance};
use crate::control::Control;

/// Among at most this many rows, each is tried for whether the others do without it.
const TRIED: usize = 300;
/// All trials together get this much work, which is some seconds.
const WORK: u64 = 8_000_000_000;

/// Asks of sets of rows whether they have a cover below the bound.
struct Trials<'a> {
    instance: &'a Instance,
    bound: u128,
    control: &'a Control,
    work_left: u64,
}

impl Trials<'_> {
    fn of(&mut self, rows: &[u32]) -> Verdict {
        if self.work_left == 0 || self.control.stopped() {
            return Verdict::Open;
        }
        let excerpt = Excerpt::new(self.instance, rows.to_vec(), &self.instance.needs, |_| true);
        let core = Core { instance: excerpt.instance, places: excerpt.columns };
        let Some(mut decision) = Decision::new(core, self.bound - 1, self.control) else {
            return Verdict::Open;
        };
        let verdict = decision.run(self.work_left, true, self.control);
        self.work_left = self.work_left.saturating_sub(decision.work);
        verdict
    }
}

/// Short rows that `columns` leave bare, of which no two share a column.
fn bare_rows(instance: &Instance, columns: &[u32]) -> Vec<u32> {
    let counts = instance.counts(columns);
    let mut taken = vec![false; instance.costs.len()];
    let mut bare: Vec<u32> = instance
        .rows
        .indices()
        .filter(|&row| counts[row as usize] < instance.needs[row as usize])
        .collect();
    bare.sort_by_key(|&row| instance.rows.get(row).len());
    bare.retain(|&row| {
        let free = instance.rows.get(row).iter().all(|&column| !taken[column as usize]);
        instance.rows.get(row).iter().for_each(|&column| taken[column as usize] |= free);
        free
    });
    bare
}

/// Sorted rows whose optimum is at least `bound`, which that of `instance` must be.
pub(crate) fn hard_rows(instance: &Instance, bound: u128, control: &Control) -> Vec<u32> {
    let mut rows = Vec::new();
    if bound == 0 {
        return rows;
    }
    let mut trials = Trials { instance, bound, control, work_left: WORK };
    let mut verdict = Verdict::Cover(Vec::new());
    while let Verdict::Cover(columns) = &verdict {
        let bare = bare_rows(instance, columns);
        if bare.is_empty() {
            break;
        }
        rows.extend(bare);
        rows.sort_unstable();
        verdict = trials.of(&rows);
    }
    if !matches!(verdict, Verdict::NoCover) {
        return instance.rows.indices().collect();
    }
    let mut widest = if rows.len() <= TRIED { rows.clone() } else { Vec::new() };
    widest.sort_by_key(|&row| std::cmp::Reverse(instance.rows.get(row).len()));
    for row in widest {
        let others: Vec<u32> = rows.iter().copied().filter(|&other| other != row).collect();
        if matches!(trials.of(&others), Verdict::NoCover) {
            rows = others;
        }
    }
    rows
}
