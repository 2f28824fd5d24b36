//! The square part of a basis, its columns by its tight rows, with a dense inverse.
//!
//! A fractional cover has a few columns for each guard, however large the pool is. So the inverse is
//! small, and an update of it costs less than sparse factors of these dense columns would.

use crate::cover::Instance;

/// A matrix with no larger pivot than this counts as singular.
const SINGULAR: f64 = 1e-9;

#[derive(Default)]
pub(super) struct Kernel {
    pub columns: Vec<u32>,
    pub rows: Vec<u32>,
    /// How much each of `columns` grows with the surplus of each of `rows`.
    pub inverse: Vec<Vec<f64>>,
}

pub(super) fn add_multiple(sum: &mut [f64], factor: f64, terms: &[f64]) {
    if factor != 0.0 {
        for (sum, term) in sum.iter_mut().zip(terms) {
            *sum += factor * term;
        }
    }
}

/// Four sums side by side, which the compiler turns into vector instructions.
pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let (a, a_rest) = a.as_chunks::<4>();
    let (b, b_rest) = b.as_chunks::<4>();
    let mut sums = [0.0; 4];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..4 {
            sums[lane] += a[lane] * b[lane];
        }
    }
    let rest: f64 = a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum();
    sums.iter().sum::<f64>() + rest
}

/// Inverts `matrix` in place by Gauss-Jordan steps, whose swaps of rows are also made in `names`.
fn invert(matrix: &mut [Vec<f64>], names: &mut [u32]) -> Option<()> {
    for step in 0..matrix.len() {
        let size = |row: &usize| matrix[*row][step].abs();
        let largest = (step..matrix.len()).max_by(|a, b| size(a).total_cmp(&size(b)))?;
        matrix.swap(step, largest);
        names.swap(step, largest);
        let mut line = std::mem::take(&mut matrix[step]);
        let pivot = std::mem::replace(&mut line[step], 1.0);
        if pivot.abs() < SINGULAR {
            return None;
        }
        line.iter_mut().for_each(|entry| *entry /= pivot);
        for other in matrix.iter_mut().filter(|other| !other.is_empty()) {
            let factor = std::mem::take(&mut other[step]);
            add_multiple(other, -factor, &line);
        }
        matrix[step] = line;
    }
    Some(())
}

impl Kernel {
    /// `None` if these are no basis.
    pub fn new(instance: &Instance, columns: Vec<u32>, mut rows: Vec<u32>) -> Option<Self> {
        let mut slots = vec![None; instance.rows.len()];
        for (slot, &row) in rows.iter().enumerate() {
            slots[row as usize] = Some(slot);
        }
        let mut inverse = vec![vec![0.0; columns.len()]; rows.len()];
        for (index, &column) in columns.iter().enumerate() {
            for slot in instance.columns.get(column).iter().filter_map(|&row| slots[row as usize]) {
                inverse[slot][index] = 1.0;
            }
        }
        invert(&mut inverse, &mut rows)?;
        Some(Self { columns, rows, inverse })
    }

    pub fn len(&self) -> usize {
        self.columns.len()
    }

    pub fn push_column(&mut self, column: u32, line: Vec<f64>) {
        self.columns.push(column);
        self.inverse.push(line);
    }

    pub fn push_row(&mut self, row: u32, entry: impl Fn(u32) -> f64) {
        self.rows.push(row);
        for (line, &column) in self.inverse.iter_mut().zip(&self.columns) {
            line.push(entry(column));
        }
    }

    /// The last column takes its slot.
    pub fn remove_column(&mut self, slot: usize) {
        self.columns.swap_remove(slot);
        self.inverse.swap_remove(slot);
    }

    /// The last row takes its slot.
    pub fn remove_row(&mut self, slot: usize) {
        self.rows.swap_remove(slot);
        for line in &mut self.inverse {
            line.swap_remove(slot);
        }
    }
}
