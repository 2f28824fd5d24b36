//! An exact solver for thin instances: bit-set branching with dominance, row by row.
//!
//! A state is a set of covered rows and its cost. It branches on the columns of its first uncovered
//! row. Of two states that wait at the same row, one that covers no more and costs no less is
//! dropped. Rows come in terrain order, so few states survive, and the time is linear in the length
//! of the instance and quadratic in that number. In a deep valley each wall is seen from the other,
//! and terrain order is wide; then an order that follows the shared columns is tried.

use super::{Instance, Lists};
use crate::control::Control;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The most states that may wait at one row before the instance counts as too wide.
pub(super) const WIDTH: usize = 600;
/// The same where branching is at hand, which does well on all but long instances.
pub(super) const NARROW: usize = 60;

struct State {
    /// The covered rows, from the word that holds the first uncovered one.
    covered: Vec<u64>,
    cost: u128,
    /// Its last step in the trail.
    step: Option<u32>,
}

impl State {
    fn dominates(&self, other: &Self) -> bool {
        self.cost <= other.cost
            && self.covered.len() >= other.covered.len()
            && self.covered.iter().zip(&other.covered).all(|(mine, theirs)| theirs & !mine == 0)
    }
}

/// The same instance with its rows reordered: next comes the row that brings in the fewest new
/// columns, among those that share one with the rows so far.
fn following_columns(instance: &Instance) -> Instance {
    let mut unmet: Vec<usize> =
        instance.rows.indices().map(|row| instance.rows.get(row).len()).collect();
    let mut placed = vec![false; unmet.len()];
    let mut met = vec![false; instance.costs.len()];
    let mut heap: BinaryHeap<_> =
        instance.rows.indices().map(|row| Reverse((usize::MAX, row))).collect();
    let mut rows = Lists::new();
    while let Some(Reverse((_, row))) = heap.pop() {
        if std::mem::replace(&mut placed[row as usize], true) {
            continue;
        }
        rows.push(instance.rows.get(row).iter().copied());
        for &column in instance.rows.get(row) {
            if !std::mem::replace(&mut met[column as usize], true) {
                for &other in instance.columns.get(column) {
                    unmet[other as usize] -= 1;
                    heap.push(Reverse((unmet[other as usize], other)));
                }
            }
        }
    }
    Instance::new(rows, instance.costs.clone(), instance.needs.clone())
}

/// An optimal cover, or `None` if stopped, too wide, or some row needs several columns.
pub(super) fn solve(instance: &Instance, width: usize, control: &Control) -> Option<Vec<u32>> {
    if instance.is_multiple() {
        return None;
    }
    search(instance, width.min(WIDTH / 8), control)
        .or_else(|| search(&following_columns(instance), width.min(WIDTH), control))
        .or_else(|| search(instance, width, control))
}

fn search(instance: &Instance, width: usize, control: &Control) -> Option<Vec<u32>> {
    let count = instance.rows.len();
    let mut waiting: Vec<Vec<State>> = (0..=count).map(|_| Vec::new()).collect();
    waiting[0].push(State { covered: Vec::new(), cost: 0, step: None });
    let mut trail: Vec<(u32, Option<u32>)> = Vec::new();
    for row in 0..count {
        let base = row / 64 * 64;
        for (index, state) in std::mem::take(&mut waiting[row]).into_iter().enumerate() {
            if index % 32 == 0 && control.stopped() {
                return None;
            }
            for &column in instance.rows.get(row as u32) {
                let rows = instance.columns.get(column);
                let words = (rows[rows.len() - 1] as usize - base) / 64 + 1;
                let mut covered = state.covered.clone();
                covered.resize(covered.len().max(words), 0);
                for bit in rows.iter().filter_map(|&row| (row as usize).checked_sub(base)) {
                    covered[bit / 64] |= 1 << (bit % 64);
                }
                let full = covered.iter().take_while(|&&word| word == u64::MAX).count();
                covered.drain(..full);
                let next =
                    base + 64 * full + covered.first().map_or(0, |w| w.trailing_ones() as usize);
                let cost = state.cost + instance.costs[column as usize];
                let child = State { covered, cost, step: Some(u32::try_from(trail.len()).ok()?) };
                let rivals = &mut waiting[next];
                if !rivals.iter().any(|rival| rival.dominates(&child)) {
                    rivals.retain(|rival| !child.dominates(rival));
                    rivals.push(child);
                    trail.push((column, state.step));
                    if rivals.len() > width {
                        return None;
                    }
                }
            }
        }
    }
    let last = waiting[count].iter().min_by_key(|state| state.cost)?.step;
    let steps = std::iter::successors(last, |&step| trail[step as usize].1);
    Some(super::greedy::prune(instance, steps.map(|step| trail[step as usize].0).collect()))
}
