//! When two points on a model are one place.

use std::collections::HashMap;

/// Points that are this close, in cells, are one place.
const SAME: f64 = 1e-4;

/// Moves a point onto a column or row of centres that it all but lies on.
pub(crate) fn snap(cell: [f64; 2]) -> [f64; 2] {
    cell.map(|c| if (c - c.round()).abs() < crate::dem::SNAP { c.round() } else { c })
}

/// The cell centre that is the same place as `cell`, if there is one.
pub(crate) fn centre(cell: [f64; 2]) -> Option<[f64; 2]> {
    Some(cell.map(f64::round)).filter(|&centre| same(centre, cell))
}

fn same(a: [f64; 2], b: [f64; 2]) -> bool {
    (a[0] - b[0]).abs() <= SAME && (a[1] - b[1]).abs() <= SAME
}

/// Different places, each with a number.
#[derive(Default)]
pub(crate) struct PlaceIndex(HashMap<[i64; 2], ([f64; 2], usize)>);

fn bucket(cell: [f64; 2]) -> [i64; 2] {
    cell.map(|c| (c / SAME).floor() as i64)
}

impl PlaceIndex {
    pub fn find(&self, cell: [f64; 2]) -> Option<usize> {
        let [x, y] = bucket(cell);
        let near = [0, -1, 1].into_iter().flat_map(|i| [0, -1, 1].map(|j| [x + i, y + j]));
        near.filter_map(|key| self.0.get(&key))
            .find(|known| same(known.0, cell))
            .map(|known| known.1)
    }

    /// Adds a place, or returns the number that it already has.
    pub fn insert(&mut self, cell: [f64; 2], number: usize) -> Option<usize> {
        self.find(cell).or_else(|| self.0.insert(bucket(cell), (cell, number)).map(|old| old.1))
    }

    /// The numbers, in order.
    pub fn numbers(&self) -> Vec<usize> {
        let mut numbers: Vec<usize> = self.0.values().map(|known| known.1).collect();
        numbers.sort_unstable();
        numbers
    }
}
