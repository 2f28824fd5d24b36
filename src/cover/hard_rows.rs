//! A few rows that alone need as much as a whole instance does.

use super::instance::Excerpt;
use super::{Instance, Method, Score, solve};
use crate::control::Control;

/// Among at most this many rows, each is tried for whether the others do without it.
const TRIED: usize = 300;

/// An optimal cover of the sorted `rows`, and its bound.
fn optimum(instance: &Instance, rows: &[u32], control: &Control) -> (Vec<u32>, u128) {
    let excerpt = Excerpt::new(instance, rows.to_vec(), &instance.needs, |_| true);
    let parts = solve(&excerpt.instance, Method::Exact, control);
    let columns =
        parts.iter().flat_map(|part| &part.columns).map(|&column| excerpt.columns[column as usize]);
    (columns.collect(), parts.iter().map(|part| part.score).sum::<Score>().bound)
}

/// Short rows that `columns` leave bare, of which no two share a column.
fn bare_rows(instance: &Instance, columns: &[u32]) -> Vec<u32> {
    let (counts, mut taken) = (instance.counts(columns), vec![false; instance.costs.len()]);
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
    let (mut rows, mut columns, mut reached) = (Vec::new(), Vec::new(), 0);
    while reached < bound {
        let bare = bare_rows(instance, &columns);
        if bare.is_empty() || control.stopped() {
            return instance.rows.indices().collect();
        }
        rows.extend(bare);
        rows.sort_unstable();
        (columns, reached) = optimum(instance, &rows, control);
    }
    let mut widest = if rows.len() <= TRIED { rows.clone() } else { Vec::new() };
    widest.sort_by_key(|&row| std::cmp::Reverse(instance.rows.get(row).len()));
    for row in widest {
        let others: Vec<u32> = rows.iter().copied().filter(|&other| other != row).collect();
        if optimum(instance, &others, control).1 >= bound {
            rows = others;
        }
    }
    rows
}
