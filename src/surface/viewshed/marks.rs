//! One bit for each cell of a box, read out as runs of numbers.

use super::CellSet;
use std::ops::Range;

pub(super) struct Marks {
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
    pub fn new(low: [i64; 2], high: [i64; 2]) -> Self {
        let [columns, rows] = [0, 1].map(|axis| (high[axis] - low[axis] + 1).max(0) as usize);
        let stride = columns / 64 + 1;
        Self { low, stride, words: vec![0; stride * rows] }
    }

    /// The index of the bit of `cell`.
    fn bit(&self, cell: [i64; 2]) -> i64 {
        (cell[1] - self.low[1]) * 64 * self.stride as i64 + cell[0] - self.low[0]
    }

    /// The cells from `first` on, of which `second` is the next. They need not be in the box.
    pub fn line(&self, first: [i64; 2], second: [i64; 2]) -> Line {
        Line { first: self.bit(first), step: self.bit(second) - self.bit(first) }
    }

    pub fn set(&mut self, cell: [i64; 2], seen: bool) {
        self.set_on(&self.line(cell, cell), 0, seen);
    }

    #[inline(always)]
    pub fn set_on(&mut self, line: &Line, index: usize, seen: bool) {
        let bit = line.first.wrapping_add(line.step.wrapping_mul(index as i64)) as usize;
        self.words[bit / 64] |= u64::from(seen) << (bit % 64);
    }

    /// The numbers of the marked cells that are in `cells`.
    pub fn runs(&self, cells: &CellSet) -> Vec<Range<u32>> {
        let (mut found, mut edges) = (Vec::<Range<u32>>::new(), Vec::new());
        for (row, words) in (self.low[1]..).zip(self.words.chunks(self.stride)) {
            self.find_edges(words, &mut edges);
            let mut marked = edges.as_chunks::<2>().0;
            for (run, first) in cells.row(row) {
                let Range { start, end } = run.columns;
                marked = &marked[marked.partition_point(|&[_, to]| to <= start)..];
                for &[from, to] in marked.iter().take_while(|&&[from, _]| from < end) {
                    let [from, to] = [from.max(start), to.min(end)];
                    let numbers = first + (from - start) as u32..first + (to - start) as u32;
                    match found.last_mut() {
                        Some(last) if last.end == numbers.start => last.end = numbers.end,
                        _ => found.push(numbers),
                    }
                }
            }
        }
        found.shrink_to_fit();
        found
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
