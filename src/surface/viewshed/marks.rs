//! One bit for each cell of a box.

use super::CellRun;

pub(crate) struct Marks {
    low: [i64; 2],
    /// The words in one row.
    stride: usize,
    words: Vec<u64>,
}

/// A column or row of marks.
pub(super) struct Line {
    first: i64,
    step: i64,
}

impl Marks {
    pub(super) fn new(low: [i64; 2], high: [i64; 2]) -> Self {
        let [columns, rows] = [0, 1].map(|axis| (high[axis] - low[axis] + 1).max(0) as usize);
        let stride = columns / 64 + 1;
        Self { low, stride, words: vec![0; stride * rows] }
    }

    /// The index of the bit of `cell`.
    fn bit(&self, cell: [i64; 2]) -> i64 {
        (cell[1] - self.low[1]) * 64 * self.stride as i64 + cell[0] - self.low[0]
    }

    /// The cells from `first` on, of which `second` is the next. They need not be in the box.
    pub(super) fn line(&self, first: [i64; 2], second: [i64; 2]) -> Line {
        Line { first: self.bit(first), step: self.bit(second) - self.bit(first) }
    }

    pub(super) fn set(&mut self, cell: [i64; 2], seen: bool) {
        self.set_on(&self.line(cell, cell), 0, seen);
    }

    #[inline(always)]
    pub(super) fn set_on(&mut self, line: &Line, index: usize, seen: bool) {
        let bit = line.first.wrapping_add(line.step.wrapping_mul(index as i64)) as usize;
        self.words[bit / 64] |= u64::from(seen) << (bit % 64);
    }

    pub(super) fn retain(&mut self, keeps: impl Fn([i64; 2]) -> bool) {
        for CellRun { row, columns } in self.runs() {
            for cell in columns.map(|column| [column, row]).filter(|&cell| !keeps(cell)) {
                let bit = self.bit(cell) as usize;
                self.words[bit / 64] &= !(1 << (bit % 64));
            }
        }
    }

    /// The marked cells, in order.
    pub fn runs(&self) -> Vec<CellRun> {
        let mut runs = Vec::new();
        let mut edges = Vec::new();
        for (row, words) in (self.low[1]..).zip(self.words.chunks(self.stride)) {
            self.find_edges(words, &mut edges);
            let pairs = edges.as_chunks().0.iter();
            runs.extend(pairs.map(|&[from, to]| CellRun { row, columns: from..to }));
        }
        runs
    }

    /// The columns at which the marks of one row start and end in turn. Its last bit is never set.
    fn find_edges(&self, words: &[u64], edges: &mut Vec<i64>) {
        edges.clear();
        let mut carry = 0;
        for (first, &word) in (self.low[0]..).step_by(64).zip(words) {
            let mut changes = word ^ (word << 1 | carry);
            carry = word >> 63;
            while changes != 0 {
                edges.push(first + i64::from(changes.trailing_zeros()));
                changes &= changes - 1;
            }
        }
    }
}
