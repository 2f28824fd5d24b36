//! Everything that may be covered, laid end to end in whole units of weight.

/// A line is at most about this long.
pub(crate) const UNITS: i64 = 1 << 44;
/// Weights that differ by no more than this may stand for the same amount.
pub(crate) const ROUNDING: i64 = 1 << 10;
/// A plan that comes this near to its bound is optimal. It is under 10⁻⁹ of the ground.
pub(crate) const TOLERANCE: i64 = 1 << 13;

/// The part of a line from `[0]` up to `[1]`. The runs of a column are sorted and disjoint.
pub(crate) type Run = [i64; 2];

pub(crate) struct Line {
    /// Its parts, end to end from 0. Each counts only where so many chosen columns cover it.
    pub parts: Vec<(Run, u32)>,
    /// Every end of a part or a run is a multiple of this.
    pub grain: i64,
}

/// What some columns leave of a line, and by how many columns each part falls short.
pub(super) struct Gaps(Vec<(Run, u32)>);

/// What one more column is worth to a `weight` that is `short` of so many. Only the last one earns
/// the weight, but those before it need a reason to be chosen.
#[inline]
pub(super) fn promise(weight: i64, short: u32) -> i64 {
    match short {
        0 => 0,
        1 => weight,
        _ => weight / i64::from(8 * short) + 1,
    }
}

impl Line {
    pub fn length(&self) -> i64 {
        self.parts.last().map_or(0, |(run, _)| run[1])
    }

    pub(super) fn gaps(&self, columns: &[&[Run]]) -> Gaps {
        // The first columns mostly leave little, and later ones are only sorted where they meet it.
        let mut gaps = Gaps(self.parts.clone());
        let mut rest = columns;
        let mut batch = 256;
        while !rest.is_empty() && !gaps.0.is_empty() {
            let (now, later) = rest.split_at(batch.min(rest.len()));
            gaps.relieve(now);
            rest = later;
            batch *= 2;
        }
        gaps
    }

    /// The weight that `columns` cover often enough.
    pub fn covered(&self, columns: &[&[Run]]) -> i64 {
        self.length() - self.gaps(columns).weight()
    }

    /// The greatest weight up to `bound` that a plan can have.
    pub fn round_down(&self, bound: i64) -> i64 {
        bound - bound % self.grain
    }
}

impl Gaps {
    pub fn weight(&self) -> i64 {
        self.0.iter().map(|([from, to], _)| to - from).sum()
    }

    fn meeting(&self, [from, to]: Run) -> impl Iterator<Item = &(Run, u32)> {
        let first = self.0.partition_point(|(gap, _)| gap[1] <= from);
        self.0[first..].iter().take_while(move |(gap, _)| gap[0] < to)
    }

    /// What `column` is worth to the gaps.
    pub fn promise(&self, column: &[Run]) -> i64 {
        let mut sum = 0;
        for &run in column {
            for &(gap, short) in self.meeting(run) {
                sum += promise(gap[1].min(run[1]) - gap[0].max(run[0]), short);
            }
        }
        sum
    }

    /// Counts `columns` against the gaps.
    pub fn relieve(&mut self, columns: &[&[Run]]) {
        // The last bit of an end says whether a run starts there.
        let mut ends = Vec::new();
        for &run in columns.iter().copied().flatten() {
            if self.meeting(run).next().is_some() {
                ends.extend([run[0] << 1 | 1, run[1] << 1]);
            }
        }
        ends.sort_unstable();
        let mut ends = ends.into_iter().peekable();
        let mut left: Vec<(Run, u32)> = Vec::new();
        let mut depth = 0u32;
        for &([mut from, end], short) in &self.0 {
            while from < end {
                while let Some(passed) = ends.next_if(|next| next >> 1 <= from) {
                    depth = if passed & 1 == 1 { depth + 1 } else { depth - 1 };
                }
                let to = ends.peek().map_or(end, |next| end.min(next >> 1));
                if depth < short {
                    left.push(([from, to], short - depth));
                }
                from = to;
            }
        }
        self.0 = left;
    }
}
