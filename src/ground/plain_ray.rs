//! Sight lines tested straight from the definition, over heights that are read from the model again.
//!
//! This is the judge in the last check of a plan. It shares no code and no cell with `surface`, and
//! skips nothing.

use super::Footprint;
use crate::control::Control;
use crate::error::Result;
use crate::surface::GridPoint;

/// A crossing this near to an end of a sight line, as a share of it, is that end.
const END: f64 = 1e-9;

/// A sight line, to be tested on ground that is lowered by `dip` metres.
pub(crate) struct SightLine {
    pub eye: GridPoint,
    pub target: GridPoint,
    pub dip: f64,
}

/// Where a sight line crosses a wire.
struct Crossing {
    /// How far along the sight line, from 0 to 1.
    share: f64,
    /// The centres at the two ends of the wire.
    ends: [[f64; 2]; 2],
    /// How far along the wire, from 0 to 1.
    along: f64,
}

impl SightLine {
    fn crossings(&self) -> Vec<Crossing> {
        let (from, to) = (self.eye.cell, self.target.cell);
        let mut found = Vec::new();
        for (axis, other) in [(0, 1), (1, 0)] {
            let first = from[axis].min(to[axis]).ceil() as i64;
            let last = from[axis].max(to[axis]).floor() as i64;
            for line in first..=last {
                let share = (line as f64 - from[axis]) / (to[axis] - from[axis]);
                if !(share > END && share < 1.0 - END) {
                    continue;
                }
                let at = from[other] + (to[other] - from[other]) * share;
                let mut ends = [[line as f64; 2]; 2];
                ends[0][other] = at.floor();
                ends[1][other] = at.floor() + 1.0;
                found.push(Crossing { share, ends, along: at - at.floor() });
            }
        }
        found
    }

    /// The height of a wire whose ends have these `tops`, unless it is unknown at the crossing. A
    /// known centre holds for a hair around it, and to the border of the model.
    fn wire(&self, crossing: &Crossing, tops: &[Option<f64>]) -> Option<f64> {
        let known = |top: Option<f64>| top.filter(|top| !top.is_nan());
        if let (Some(a), Some(b)) = (known(tops[0]), known(tops[1])) {
            return Some(a + (b - a) * crossing.along);
        }
        let holds_for = |other: Option<f64>| self.dip * 1e-4 + other.map_or(0.5, |_| 0.0);
        let from_first = known(tops[0]).filter(|_| crossing.along <= holds_for(tops[1]));
        let from_second = known(tops[1]).filter(|_| 1.0 - crossing.along <= holds_for(tops[0]));
        from_first.or(from_second)
    }

    /// Whether it passes over the wire at `crossing`. The Earth drops by `drop` at 1 m.
    fn clears(&self, crossing: &Crossing, tops: &[Option<f64>], drop: f64) -> bool {
        let Some(wire) = self.wire(crossing, tops) else { return false };
        let squared: f64 = (0..3).map(|i| (self.target.space[i] - self.eye.space[i]).powi(2)).sum();
        let bulge = drop * squared * crossing.share * (1.0 - crossing.share);
        let height = self.eye.z + (self.target.z - self.eye.z) * crossing.share;
        wire + bulge - self.dip <= height
    }
}

pub(crate) struct PlainRays<'a> {
    pub footprint: &'a dyn Footprint,
    /// How far the Earth drops at 1 m.
    pub drop: f64,
    pub control: &'a Control,
}

impl PlainRays<'_> {
    /// The ground with its clutter at `cells`: NaN in a void, and `None` outside the model.
    fn tops(&self, cells: &[[f64; 2]]) -> Result<Vec<Option<f64>>> {
        let globe = self.footprint.globe();
        let ground = globe.model().sample(cells, &mut Vec::new())?;
        let Some(clutter) = self.footprint.clutter() else { return Ok(ground) };
        let bare: Vec<f64> = ground.iter().map(|height| height.unwrap_or(f64::NAN)).collect();
        let clutter = clutter.at(globe, cells, &bare)?;
        Ok(ground.iter().zip(clutter).map(|(height, above)| height.map(|z| z + above)).collect())
    }

    /// As [`Self::tops`], with the upper and the lower rows read side by side. Decoding the model's
    /// blocks again is most of a short check.
    fn tops_in_halves(&self, cells: &[[f64; 2]]) -> Result<Vec<Option<f64>>> {
        let mean_row = cells.iter().map(|cell| cell[1]).sum::<f64>() / cells.len() as f64;
        let is_upper = |cell: &[f64; 2]| cell[1] < mean_row;
        let (upper, lower): (Vec<_>, Vec<_>) = cells.iter().copied().partition(is_upper);
        let (upper, lower) = self.control.join(|| self.tops(&upper), || self.tops(&lower));
        let mut upper = upper?.into_iter();
        let mut lower = lower?.into_iter();
        let mut tops = Vec::new();
        for cell in cells {
            let half = if is_upper(cell) { &mut upper } else { &mut lower };
            tops.push(half.next().expect("a top for each cell"));
        }
        Ok(tops)
    }

    /// Which of `lines` no wire blocks.
    pub fn clear(&self, lines: &[SightLine]) -> Result<Vec<bool>> {
        let crossings: Vec<Vec<Crossing>> = lines.iter().map(SightLine::crossings).collect();
        let cells: Vec<_> = crossings.iter().flatten().flat_map(|crossing| crossing.ends).collect();
        let tops = self.tops_in_halves(&cells)?;
        let mut wires = tops.chunks(2);
        let mut answers = Vec::new();
        for (line, crossings) in lines.iter().zip(&crossings) {
            let mut is_clear = true;
            for (crossing, tops) in crossings.iter().zip(wires.by_ref()) {
                is_clear &= line.clears(crossing, tops, self.drop);
            }
            answers.push(is_clear);
        }
        Ok(answers)
    }
}
