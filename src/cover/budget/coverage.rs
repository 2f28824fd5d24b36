//! Columns as runs of cells.

use super::cells::Cells;
use super::line::Run;
use crate::control::Control;
use std::ops::Range;

pub(super) struct Coverage {
    pub cells: Cells,
    pub columns: Vec<Vec<Range<u32>>>,
}

/// The columns that cover each cell.
pub(super) struct Rows {
    starts: Vec<usize>,
    columns: Vec<u32>,
}

impl Rows {
    #[inline]
    pub fn get(&self, cell: usize) -> &[u32] {
        &self.columns[self.starts[cell]..self.starts[cell + 1]]
    }
}

fn in_cells(cells: &Cells, column: &[Run]) -> Vec<Range<u32>> {
    let mut runs: Vec<Range<u32>> = Vec::new();
    for &[from, to] in column {
        let run = cells.first_from(from)..cells.first_from(to);
        match runs.last_mut() {
            Some(last) if last.end == run.start => last.end = run.end,
            _ if run.is_empty() => continue,
            _ => runs.push(run),
        }
    }
    runs
}

impl Coverage {
    pub fn new(cells: Cells, columns: &[&[Run]], control: &Control) -> Self {
        let columns = control.map(columns, 256, |column| in_cells(&cells, column));
        Self { cells, columns }
    }

    pub fn cells_of(&self, column: u32) -> impl Iterator<Item = usize> {
        self.columns[column as usize].iter().flat_map(|run| run.start as usize..run.end as usize)
    }

    /// The sum over the cells of `column`, given the sum `before` each cell.
    #[inline]
    pub fn sum(&self, column: usize, before: &[i64]) -> i64 {
        let within = |run: &Range<u32>| before[run.end as usize] - before[run.start as usize];
        self.columns[column].iter().map(within).sum()
    }

    /// How many cells the columns cover, added up.
    pub fn entries(&self) -> usize {
        self.columns.iter().flatten().map(|run| run.len()).sum()
    }

    pub fn rows(&self) -> Rows {
        let mut changes = vec![0isize; self.cells.len() + 1];
        for run in self.columns.iter().flatten() {
            changes[run.start as usize] += 1;
            changes[run.end as usize] -= 1;
        }
        let mut starts = vec![0];
        let mut depth = 0;
        for cell in 0..self.cells.len() {
            depth += changes[cell];
            starts.push(starts[cell] + depth as usize);
        }
        let mut next = starts.clone();
        let mut columns = vec![0; starts[self.cells.len()]];
        for column in 0..self.columns.len() as u32 {
            self.cells_of(column).for_each(|cell| {
                columns[next[cell]] = column;
                next[cell] += 1;
            });
        }
        Rows { starts, columns }
    }
}
