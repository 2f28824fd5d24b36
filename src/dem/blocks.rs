//! The stored numbers of a tile, which are read a block at a time.

use crate::error::Result;
use std::sync::{Arc, OnceLock};

/// A rectangle of cells.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    /// Its first column and row.
    pub first: [usize; 2],
    pub size: [usize; 2],
}

impl Window {
    /// The least window that holds all of `windows`.
    pub fn around(windows: &[Self]) -> Self {
        let ends = |axis: usize| {
            windows.iter().map(move |w| (w.first[axis], w.first[axis] + w.size[axis]))
        };
        let first = [0, 1].map(|axis| ends(axis).map(|ends| ends.0).min().unwrap_or(0));
        let end = [0, 1].map(|axis| ends(axis).map(|ends| ends.1).max().unwrap_or(0));
        Self { first, size: [end[0] - first[0], end[1] - first[1]] }
    }

    pub fn count(self) -> usize {
        self.size[0] * self.size[1]
    }

    /// The row and then the column of the block of this size in which it starts.
    pub fn block(self, block: [usize; 2]) -> [usize; 2] {
        [self.first[1] / block[1], self.first[0] / block[0]]
    }

    /// The column and row of each cell, row by row.
    pub fn cells(self) -> impl Iterator<Item = [usize; 2]> {
        let Self { first: [left, top], size: [columns, rows] } = self;
        (top..top + rows)
            .flat_map(move |row| (left..left + columns).map(move |column| [column, row]))
    }

    /// Its parts in each block of this size that it meets.
    pub fn split(self, block: [usize; 2]) -> impl Iterator<Item = Self> {
        let cuts = move |axis: usize| {
            let from = self.first[axis];
            let to = self.first[axis] + self.size[axis];
            let side = block[axis];
            let blocks = (from / side..to.div_ceil(side)).filter(move |_| from < to);
            blocks.map(move |i| from.max(i * side)..to.min((i + 1) * side))
        };
        cuts(1).flat_map(move |rows| {
            cuts(0).map(move |columns| Self {
                first: [columns.start, rows.start],
                size: [columns.len(), rows.len()],
            })
        })
    }

    /// For each row of `windows` in turn, its indices among this window's cells.
    pub fn runs(self, windows: &[Self]) -> impl Iterator<Item = std::ops::Range<usize>> {
        windows.iter().flat_map(move |part| {
            let [left, top] = [0, 1].map(|axis| part.first[axis] - self.first[axis]);
            let starts = (top..top + part.size[1]).map(move |row| row * self.size[0] + left);
            starts.map(|start| start..start + part.size[0])
        })
    }
}

/// The cells of one tile, stored in blocks that are read when needed.
pub(crate) trait Blocks: Send + Sync {
    /// The columns and rows in a block.
    fn block(&self) -> [usize; 2];

    /// The stored numbers of `windows`, each row by row. All lie in one block. NaN is a void.
    fn read(&self, windows: &[Window]) -> Result<Vec<f64>>;

    /// As [`Self::read`], for windows that lie in any blocks. Each block is read once.
    fn read_across(&self, windows: &[Window]) -> Result<Vec<f64>> {
        let block = self.block();
        // Each part of a window, with that window and the index of its first value.
        let mut parts = Vec::new();
        let mut count = 0;
        for window in windows {
            parts.extend(window.split(block).map(|part| (part, window, count)));
            count += window.count();
        }
        parts.sort_by_key(|(part, ..)| part.block(block));
        let mut values = vec![0.0; count];
        for group in parts.chunk_by(|a, b| a.0.block(block) == b.0.block(block)) {
            let own: Vec<Window> = group.iter().map(|(part, ..)| *part).collect();
            let stored = self.read(&own)?;
            let mut rest = &stored[..];
            for (part, window, start) in group {
                for run in window.runs(&[*part]) {
                    let row;
                    (row, rest) = rest.split_at(run.len());
                    values[start + run.start..start + run.end].copy_from_slice(row);
                }
            }
        }
        Ok(values)
    }
}

/// Blocks whose file is opened when the first is read.
pub(crate) struct Lazy {
    block: [usize; 2],
    open: Box<dyn Fn() -> Result<Arc<dyn Blocks>> + Send + Sync>,
    opened: OnceLock<Result<Arc<dyn Blocks>>>,
}

impl Lazy {
    pub fn new(
        block: [usize; 2],
        open: impl Fn() -> Result<Arc<dyn Blocks>> + Send + Sync + 'static,
    ) -> Self {
        Self { block, open: Box::new(open), opened: OnceLock::new() }
    }
}

impl Blocks for Lazy {
    fn block(&self) -> [usize; 2] {
        self.block
    }

    fn read(&self, windows: &[Window]) -> Result<Vec<f64>> {
        self.opened.get_or_init(&self.open).as_ref().map_err(Clone::clone)?.read(windows)
    }
}
