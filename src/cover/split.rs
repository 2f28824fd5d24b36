//! The set of columns on which a node of the branching is split.
//!
//! A place has many near twins, so forbidding one changes little. The places that two priced rows
//! share lie together, and hold the twins too.

use super::Instance;
use super::linear::Linear;

/// A set must part the fractional cover by at least this much.
const LEAST_PART: f64 = 1e-3;

fn common(a: &[u32], b: &[u32]) -> Vec<u32> {
    a.iter().copied().filter(|item| b.binary_search(item).is_ok()).collect()
}

/// How far `amount` is from both 0 and 1.
fn part(amount: f64) -> f64 {
    amount.min(1.0 - amount)
}

/// Two rows with high prices, whose common columns are about half taken.
fn best_pair(instance: &Instance, linear: &Linear) -> Option<[u32; 2]> {
    let prices = linear.prices();
    let mut slots = vec![None; instance.rows.len()];
    for (slot, &(row, _)) in prices.iter().enumerate() {
        slots[row as usize] = Some(slot);
    }
    let mut shared = vec![vec![0.0; prices.len()]; prices.len()];
    for (column, fraction) in linear.fractions() {
        let rows = instance.columns.get(column).iter();
        let priced: Vec<usize> = rows.filter_map(|&row| slots[row as usize]).collect();
        for &first in &priced {
            priced.iter().for_each(|&second| shared[first][second] += fraction);
        }
    }
    let mut best = None;
    let mut best_score = 0.0;
    for (slot, &(first, first_price)) in prices.iter().enumerate() {
        for (&(second, second_price), &taken) in prices[..slot].iter().zip(&shared[slot]) {
            let score = part(taken) * first_price * second_price;
            if part(taken) > LEAST_PART && score > best_score {
                best = Some([first, second]);
                best_score = score;
            }
        }
    }
    best
}

/// Columns, in order, of which the fractional cover takes more than nothing and less than 1. `None`
/// if it is whole.
pub(super) fn promising(instance: &Instance, linear: &Linear) -> Option<Vec<u32>> {
    if let Some([first, second]) = best_pair(instance, linear) {
        return Some(common(instance.rows.get(first), instance.rows.get(second)));
    }
    let fractions = linear.fractions().into_iter();
    let (column, fraction) = fractions.max_by(|a, b| part(a.1).total_cmp(&part(b.1)))?;
    (part(fraction) > LEAST_PART).then(|| vec![column])
}
