//! A line cut into cells: where columns end, or evenly, so that the cells are a sample of it.

use super::line::{Line, Run};

/// Steps of this share of a cell spread the spots evenly, whatever period the ground has.
const GOLDEN: f64 = 0.618_033_988_749_895;

#[derive(Clone)]
pub(super) struct Cells {
    /// Where each cell starts, and where the last one ends.
    pub cuts: Vec<i64>,
    pub needs: Vec<u32>,
    /// A column counts as covering a cell if it covers this point of it.
    spots: Vec<i64>,
    /// Whether the columns that the cells were cut for cover each wholly or not at all.
    pub exact: bool,
    /// For each multiple of `1 << shift`, the cell that holds it.
    index: Vec<u32>,
    shift: u32,
}

impl Cells {
    /// About `count` cells at most, which are exact for `columns` if that many can be. If not, they
    /// are even, and are also cut where the columns in `focus` end.
    pub fn new(line: &Line, columns: &[&[Run]], count: usize, focus: &[&[Run]]) -> Self {
        let runs: usize = columns.iter().map(|column| column.len()).sum();
        if runs <= 8 * count {
            let cells = Self::exact(line, columns);
            if cells.len() <= count {
                return cells;
            }
        }
        Self::even(line, count, focus)
    }

    pub fn exact(line: &Line, columns: &[&[Run]]) -> Self {
        let mut cuts: Vec<i64> = columns.iter().copied().flatten().flatten().copied().collect();
        cuts.push(0);
        cuts.extend(line.parts.iter().map(|(run, _)| run[1]));
        cuts.sort_unstable();
        cuts.dedup();
        let spots = cuts[..cuts.len() - 1].to_vec();
        Self::indexed(line, cuts, spots, true)
    }

    fn even(line: &Line, count: usize, focus: &[&[Run]]) -> Self {
        let grains = (line.length() / line.grain) as usize;
        let width = grains.div_ceil(count).max(1) * line.grain as usize;
        let mut cuts: Vec<i64> = focus.iter().copied().flatten().flatten().copied().collect();
        for &([from, to], _) in &line.parts {
            cuts.extend((from..to).step_by(width));
        }
        cuts.push(line.length());
        cuts.sort();
        cuts.dedup();
        let spot = |(cell, ends): (usize, &[i64])| {
            ends[0] + ((ends[1] - ends[0]) as f64 * (cell as f64 * GOLDEN).fract()) as i64
        };
        let spots = cuts.windows(2).enumerate().map(spot).collect();
        Self::indexed(line, cuts, spots, grains <= count)
    }

    fn indexed(line: &Line, cuts: Vec<i64>, spots: Vec<i64>, exact: bool) -> Self {
        let need = |spot: &i64| {
            let part = line.parts.partition_point(|(run, _)| run[1] <= *spot);
            line.parts[part].1
        };
        let needs = spots.iter().map(need).collect();
        let shift = (line.length() / cuts.len() as i64).max(1).ilog2();
        let mut index = Vec::new();
        let mut cell = 0;
        for multiple in 0..(line.length() >> shift) + 2 {
            while cell + 1 < spots.len() && cuts[cell + 1] <= multiple << shift {
                cell += 1;
            }
            index.push(cell as u32);
        }
        Self { cuts, needs, spots, exact, index, shift }
    }

    pub fn len(&self) -> usize {
        self.spots.len()
    }

    #[inline]
    pub fn weight(&self, cell: usize) -> i64 {
        self.cuts[cell + 1] - self.cuts[cell]
    }

    pub fn spots(&self) -> &[i64] {
        &self.spots
    }

    /// The cell that holds `at`. The last one holds the end of the line too.
    #[inline]
    pub fn holding(&self, at: i64) -> usize {
        let multiple = (at >> self.shift) as usize;
        let first = self.index[multiple] as usize;
        let last = self.index[multiple + 1] as usize;
        first + self.cuts[first + 1..last + 1].partition_point(|&cut| cut <= at)
    }

    /// The first cell whose spot is not before `at`.
    #[inline]
    pub fn first_from(&self, at: i64) -> u32 {
        let cell = self.holding(at);
        cell as u32 + u32::from(self.spots[cell] < at)
    }
}
