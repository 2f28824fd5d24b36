//! The places in nested square blocks, to pick some from all over, or some near a good one.

use super::layout::Layout;
use std::ops::Range;

pub(super) struct Blocks<'a> {
    layout: &'a dyn Layout,
    /// The places along a Z-order curve, each after its code, so that a block is a run of them.
    order: Vec<(u64, u32)>,
}

/// The bits of a column and a row in turn.
fn code([column, row]: [u32; 2]) -> u64 {
    let spread = |value: u32| {
        let mut bits = u64::from(value);
        for shift in [16, 8, 4, 2, 1] {
            bits = (bits | bits << shift) & (u64::MAX / ((1 << shift) + 1));
        }
        bits
    };
    spread(column) | spread(row) << 1
}

impl<'a> Blocks<'a> {
    pub fn new(layout: &'a dyn Layout) -> Self {
        let coded = |place: u32| (code(layout.cell(place)), place);
        let mut order: Vec<(u64, u32)> = (0..layout.count() as u32).map(coded).collect();
        order.sort_unstable();
        Self { layout, order }
    }

    /// Names the block of 2^`level` cells a side that holds `place`.
    pub fn block(&self, place: u32, level: u32) -> [u32; 2] {
        self.layout.cell(place).map(|index| index >> level)
    }

    fn highest(&self, range: Range<usize>, allowed: impl Fn(u32) -> bool) -> Option<u32> {
        let places = self.order[range].iter().map(|&(_, place)| place).filter(|&p| allowed(p));
        places.max_by(|&a, &b| self.layout.height(a).total_cmp(&self.layout.height(b)))
    }

    /// The `allowed` place of `range` that stands highest above the slope of them all.
    fn most_prominent(&self, range: Range<usize>, allowed: impl Fn(u32) -> bool) -> Option<u32> {
        let places = || self.order[range.clone()].iter().map(|&(_, place)| place);
        let along = |place: u32, axis: usize| f64::from(self.layout.cell(place)[axis]);
        let slope = |axis: usize| {
            let middle = places().map(|place| along(place, axis)).sum::<f64>() / range.len() as f64;
            let way = |place: u32| along(place, axis) - middle;
            let rise: f64 = places().map(|place| way(place) * self.layout.height(place)).sum();
            rise / places().map(|place| way(place).powi(2)).sum::<f64>().max(1.0)
        };
        let [across, down] = [0, 1].map(slope);
        let prominence = |place: u32| {
            self.layout.height(place) - across * along(place, 0) - down * along(place, 1)
        };
        places()
            .filter(|&place| allowed(place))
            .max_by(|&a, &b| prominence(a).total_cmp(&prominence(b)))
    }

    /// The order in `count` even runs, or in single places.
    fn runs(&self, count: usize) -> impl Iterator<Item = Range<usize>> {
        let all = self.order.len();
        let count = count.min(all);
        (0..count).map(move |index| index * all / count..(index + 1) * all / count)
    }

    /// At most `count` places from all over, each the highest of its neighbours.
    pub fn spread(&self, count: usize) -> Vec<u32> {
        self.runs(count).filter_map(|run| self.highest(run, |_| true)).collect()
    }

    /// At most `count` `allowed` places from all over, each a knoll or a shoulder among its neighbours.
    pub fn shoulders(&self, count: usize, allowed: impl Fn(u32) -> bool) -> Vec<u32> {
        self.runs(count).filter_map(|run| self.most_prominent(run, &allowed)).collect()
    }

    /// The level of the blocks that hold about one of `count` places from all over.
    pub fn level_for(&self, count: usize) -> u32 {
        let runs = self.order.chunks((self.order.len() / count.max(1)).max(1));
        let level = |run: &[(u64, u32)]| ((run[0].0 ^ run[run.len() - 1].0) | 1).ilog2() / 2;
        let mut levels: Vec<u32> = runs.map(level).collect();
        levels.sort_unstable();
        levels.get(levels.len() / 2).map_or(0, |&level| level.min(30))
    }

    /// The highest `allowed` place in the block of `place`, and in each of the eight around it.
    pub fn around(&self, place: u32, level: u32, allowed: impl Fn(u32) -> bool) -> Vec<u32> {
        let [column, row] = self.block(place, level);
        let mut found = Vec::new();
        for row in row.saturating_sub(1)..=row + 1 {
            for column in column.saturating_sub(1)..=column + 1 {
                let block = code([column, row]);
                let first = self.order.partition_point(|(code, _)| code >> (2 * level) < block);
                let end = self.order.partition_point(|(code, _)| code >> (2 * level) <= block);
                found.extend(self.highest(first..end, &allowed));
            }
        }
        found
    }
}
