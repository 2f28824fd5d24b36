//! A set of cells, numbered in row order.

use std::ops::Range;

/// Neighbouring cells in one row.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct CellRun {
    pub row: i64,
    pub columns: Range<i64>,
}

impl CellRun {
    /// The same cells in sorted runs, of which no two touch.
    pub fn joined(mut runs: Vec<Self>) -> Vec<Self> {
        runs.retain(|run| !run.columns.is_empty());
        runs.sort_unstable_by_key(|run| (run.row, run.columns.start));
        runs.dedup_by(|next, last| {
            let touches = next.row == last.row && next.columns.start <= last.columns.end;
            if touches {
                last.columns.end = last.columns.end.max(next.columns.end);
            }
            touches
        });
        runs
    }
}

/// The first and last index of a column or row that has no cells.
const NONE: [i64; 2] = [i64::MAX, i64::MIN];

#[derive(Default)]
pub(crate) struct CellSet {
    runs: Vec<CellRun>,
    /// The number of the first cell of each run, and last the count of all cells.
    numbers: Vec<u32>,
    /// The first run of each row from `low`, and last the count of runs.
    rows: Vec<usize>,
    /// For each column the first and last row, and for each row the first and last column.
    extents: [Vec<[i64; 2]>; 2],
    /// The corners of the box around the cells.
    pub low: [i64; 2],
    pub high: [i64; 2],
}

impl CellSet {
    /// The cells of `runs`, which may overlap and come in any order.
    pub fn new(runs: Vec<CellRun>) -> Self {
        let runs = CellRun::joined(runs);
        let (Some(first), Some(last)) = (runs.first(), runs.last()) else {
            return Self { numbers: vec![0], ..Self::default() };
        };
        let left = runs.iter().map(|run| run.columns.start).fold(i64::MAX, i64::min);
        let right = runs.iter().map(|run| run.columns.end - 1).fold(i64::MIN, i64::max);
        let low = [left, first.row];
        let high = [right, last.row];
        let mut extents = [0, 1].map(|axis| vec![NONE; (high[axis] - low[axis] + 1) as usize]);
        let mut numbers = vec![0];
        for CellRun { row, columns } in &runs {
            numbers.push(numbers[numbers.len() - 1] + (columns.end - columns.start) as u32);
            let [from, to] = [columns.start, columns.end].map(|column| (column - left) as usize);
            for extent in &mut extents[0][from..to] {
                *extent = [extent[0].min(*row), *row];
            }
            let extent = &mut extents[1][(row - low[1]) as usize];
            *extent = [extent[0].min(columns.start), columns.end - 1];
        }
        let first_run = |row: i64| runs.partition_point(|run| run.row < row);
        let rows = (low[1]..=high[1] + 1).map(first_run).collect();
        Self { runs, numbers, rows, extents, low, high }
    }

    pub fn count(&self) -> usize {
        self.numbers[self.runs.len()] as usize
    }

    /// Sorted, and no two touch.
    pub fn runs(&self) -> &[CellRun] {
        &self.runs
    }

    fn runs_in(&self, row: i64) -> Range<usize> {
        if self.runs.is_empty() || row < self.low[1] || row > self.high[1] {
            return 0..0;
        }
        let index = (row - self.low[1]) as usize;
        self.rows[index]..self.rows[index + 1]
    }

    /// The number of a cell, if it is in the set.
    pub fn number(&self, [column, row]: [i64; 2]) -> Option<u32> {
        let indices = self.runs_in(row);
        let runs = &self.runs[indices.clone()];
        let index = runs.partition_point(|run| run.columns.end <= column);
        let run = runs.get(index).filter(|run| run.columns.start <= column)?;
        Some(self.numbers[indices.start + index] + (column - run.columns.start) as u32)
    }

    /// The column and row of the cell with this `number`.
    pub fn cell(&self, number: u32) -> [i64; 2] {
        let index = self.numbers.partition_point(|&first| first <= number) - 1;
        let run = &self.runs[index];
        [run.columns.start + i64::from(number - self.numbers[index]), run.row]
    }

    /// The numbers of those cells of the sorted `runs` that are in the set, as runs that do not touch.
    pub fn numbers_of(&self, runs: &[CellRun]) -> Vec<Range<u32>> {
        let mut found: Vec<Range<u32>> = Vec::new();
        for CellRun { row, columns } in runs {
            let Range { start, end } = self.runs_in(*row);
            let passed =
                self.runs[start..end].partition_point(|own| own.columns.end <= columns.start);
            for index in start + passed..end {
                let own = &self.runs[index].columns;
                if own.start >= columns.end {
                    break;
                }
                let number = |column: i64| self.numbers[index] + (column - own.start) as u32;
                let numbers =
                    number(own.start.max(columns.start))..number(own.end.min(columns.end));
                match found.last_mut() {
                    Some(last) if last.end == numbers.start => last.end = numbers.end,
                    _ => found.push(numbers),
                }
            }
        }
        found
    }

    /// The cells with these `numbers`, in order.
    pub fn runs_of(&self, numbers: Range<u32>) -> impl Iterator<Item = CellRun> {
        let Range { start, end } = numbers;
        let first = self.numbers.partition_point(|&first| first <= start) - 1;
        let indices = (first..self.runs.len()).take_while(move |&index| self.numbers[index] < end);
        indices.map(move |index| {
            let (CellRun { row, columns }, own) = (&self.runs[index], self.numbers[index]);
            let column = |number: u32| columns.start + i64::from(number.max(own) - own);
            CellRun { row: *row, columns: column(start)..column(end).min(columns.end) }
        })
    }

    /// The first and last cell along the column or row `line` of `axis`, if it has any.
    pub(super) fn extent(&self, axis: usize, line: i64) -> Option<[i64; 2]> {
        let extent = self.extents[axis].get(usize::try_from(line - self.low[axis]).ok()?)?;
        Some(*extent).filter(|extent| *extent != NONE)
    }
}
