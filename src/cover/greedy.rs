//! A quick cover (Chvátal's greedy rule) and a quick lower bound (a feasible dual solution).

use super::Instance;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Takes the column with the most unmet rows for its cost until all are met, then prunes.
pub(super) fn cover(instance: &Instance) -> Vec<u32> {
    let mut missing = instance.needs.clone();
    // The bits of a non-negative double order as the double does.
    let merit = |column: u32, missing: &[u32]| {
        let rows = instance.columns.get(column).iter();
        let gain = rows.filter(|&&row| missing[row as usize] > 0).count();
        (gain > 0).then(|| (gain as f64 / instance.costs[column as usize] as f64).to_bits())
    };
    let entry = |column: u32| Some((merit(column, &missing)?, Reverse(column)));
    let mut heap: BinaryHeap<_> = instance.columns.indices().filter_map(entry).collect();
    let mut chosen = Vec::new();
    while let Some((stale, Reverse(column))) = heap.pop() {
        match merit(column, &missing) {
            Some(fresh) if fresh < stale => heap.push((fresh, Reverse(column))),
            Some(_) => {
                chosen.push(column);
                for &row in instance.columns.get(column) {
                    missing[row as usize] = missing[row as usize].saturating_sub(1);
                }
            }
            None => {}
        }
    }
    prune(instance, chosen)
}

/// Drops every column that the others make redundant, dearest first.
pub(super) fn prune(instance: &Instance, mut chosen: Vec<u32>) -> Vec<u32> {
    let mut counts = instance.counts(&chosen);
    chosen.sort_by_key(|&column| Reverse(instance.costs[column as usize]));
    chosen.retain(|&column| {
        let rows = instance.columns.get(column);
        let needed = rows.iter().any(|&row| counts[row as usize] <= instance.needs[row as usize]);
        if !needed {
            rows.iter().for_each(|&row| counts[row as usize] -= 1);
        }
        needed
    });
    chosen.sort_unstable();
    chosen
}

/// Each row in turn pays what its poorest column has left. No column is overdrawn, so every cover
/// costs at least the total. With unit costs this counts rows that share no column.
pub(super) fn bound(instance: &Instance) -> u128 {
    let pay = |order: &[u32]| {
        let mut left = instance.costs.clone();
        let price = |&row: &u32| {
            let columns = instance.rows.get(row);
            let price = columns.iter().map(|&column| left[column as usize]).min().unwrap_or(0);
            columns.iter().for_each(|&column| left[column as usize] -= price);
            price * u128::from(instance.needs[row as usize])
        };
        order.iter().map(price).sum::<u128>()
    };
    let mut order: Vec<u32> = instance.rows.indices().collect();
    order.sort_by_key(|&row| instance.rows.get(row).last());
    let by_position = pay(&order);
    order.sort_by_key(|&row| instance.rows.get(row).len());
    by_position.max(pay(&order))
}
