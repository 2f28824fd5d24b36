//! Cross sections: where to sample a model along a line.
//!
//! Each segment is straight in the line's own CRS. It is sampled at its ends and wherever it
//! crosses a row or a column of cell centres, so no one-cell ridge is missed.

use super::{Model, SNAP};
use crate::earth::Ruler;
use crate::earth::between::{along, mix};
use crate::error::{Result, bail};
use crate::limits;

/// A segment in another CRS is halved at most this often to make its parts straight in the model.
const HALVINGS: u32 = 14;

/// A place on a segment: how far along it, and its column and row.
type Knot = (f64, [f64; 2]);
type Points = Vec<[f64; 2]>;

pub(crate) struct Samples {
    pub xy: Points,
    pub cells: Points,
    pub distance: Vec<f64>,
}

impl Samples {
    pub(super) fn new(cells: Points, xy: Points, ruler: &Ruler) -> Result<Self> {
        Ok(Self { distance: ruler.measure(&xy, |i| format!("sample {i}"))?, xy, cells })
    }
}

fn too_many<T>() -> Result<T> {
    bail!(Limit, "the line would have more than {} samples: give a larger --step", limits::VERTICES)
}

impl Model {
    /// Adds knots after `from` up to `to`, so that `segment` is straight in the model between them.
    fn straighten(
        &self,
        segment: &[[f64; 2]],
        from: Knot,
        to: Knot,
        depth: u32,
        knots: &mut Vec<Knot>,
    ) -> Result<()> {
        if !self.to_model.is_identity() && depth < HALVINGS {
            let t = from.0.midpoint(to.0);
            let middle =
                (t, self.cell(along(segment[0], segment[1], t, self.geographic[0]), Some(from.1))?);
            // An S-shaped segment has its middle on the chord, so it is always halved once.
            if depth == 0
                || (0..2)
                    .any(|axis| (middle.1[axis] - from.1[axis].midpoint(to.1[axis])).abs() > SNAP)
            {
                self.straighten(segment, from, middle, depth + 1, knots)?;
                return self.straighten(segment, middle, to, depth + 1, knots);
            }
        }
        knots.push(to);
        Ok(())
    }

    /// How far from `a` to `b` the way enters or leaves a tile, or crosses cell centres inside one.
    fn crossings(&self, a: [f64; 2], b: [f64; 2], room: usize) -> Result<Vec<f64>> {
        let mut found = Vec::new();
        for [first, last] in self.extents() {
            let (mut enter, mut leave) = (0.0f64, 1.0f64);
            for axis in 0..2 {
                let low = first[axis] as f64 - 0.5 - a[axis];
                let run = b[axis] - a[axis];
                let high = low + (last[axis] - first[axis] + 1) as f64;
                if run.abs() > SNAP {
                    enter = enter.max((low / run).min(high / run));
                    leave = leave.min((low / run).max(high / run));
                } else if low > SNAP || high < -SNAP {
                    leave = -1.0;
                }
            }
            if enter > leave {
                continue;
            }
            found.extend([enter, leave]);
            for axis in (0..2).filter(|&axis| (b[axis] - a[axis]).abs() > SNAP) {
                let [from, to] = [enter, leave].map(|t| mix(a[axis], b[axis], t));
                if (to - from).abs() + found.len() as f64 > room as f64 {
                    return too_many();
                }
                let centres = from.min(to).ceil() as i64..=from.max(to).floor() as i64;
                found.extend(centres.map(|centre| (centre as f64 - a[axis]) / (b[axis] - a[axis])));
            }
        }
        found.sort_by(f64::total_cmp);
        Ok(found)
    }

    /// Whether `cell` lies on the border between two tiles, where the ground has no vertex. `run`
    /// is the direction of the line.
    fn is_seam(&self, cell: [f64; 2], run: [f64; 2]) -> bool {
        let on_centres =
            |axis: usize| (cell[axis] - cell[axis].round()).abs() < SNAP && run[axis].abs() > SNAP;
        let scale = 0.01 / run[0].hypot(run[1]).max(SNAP);
        let inside =
            |side: f64| self.holds([0, 1].map(|axis| cell[axis] + side * scale * run[axis]));
        !(0..2).any(on_centres) && inside(1.0) && inside(-1.0)
    }

    /// The samples of a segment, its two ends included.
    pub(super) fn samples(&self, segment: &[[f64; 2]], room: usize) -> Result<Vec<Knot>> {
        let start = (0.0, self.cell(segment[0], None)?);
        let end = (1.0, self.cell(segment[1], Some(start.1))?);
        let mut knots = vec![start];
        let mut samples = vec![start];
        self.straighten(segment, start, end, 0, &mut knots)?;
        let apart = |a: [f64; 2], b: [f64; 2]| (a[0] - b[0]).hypot(a[1] - b[1]) > 10.0 * SNAP;
        let between = |a: Knot, b: Knot, t: f64| {
            (mix(a.0, b.0, t), [0, 1].map(|axis| mix(a.1[axis], b.1[axis], t)))
        };
        let add = |samples: &mut Vec<Knot>, next: Knot| {
            // Ground between two tiles needs a sample of its own to be unknown.
            let last = samples[samples.len() - 1];
            let middle = between(last, next, 0.5);
            let bridged = !self.holds(middle.1) && self.holds(last.1) && self.holds(next.1);
            if bridged {
                samples.push(middle);
            }
            samples.push(next);
        };
        for pair in knots.windows(2) {
            let (a, b) = (pair[0].1, pair[1].1);
            for t in self.crossings(a, b, room.saturating_sub(samples.len()))? {
                let next = between(pair[0], pair[1], t);
                let new = apart(next.1, samples[samples.len() - 1].1) && apart(next.1, end.1);
                if new && !self.is_seam(next.1, [b[0] - a[0], b[1] - a[1]]) {
                    add(&mut samples, next);
                }
            }
        }
        add(&mut samples, end);
        Ok(samples)
    }

    /// The samples of the line, as points and as cells.
    fn at_centres(&self, points: &[[f64; 2]]) -> Result<(Points, Points)> {
        let mut xy = Vec::new();
        let mut cells = Vec::new();
        for segment in points.windows(2) {
            let samples = self.samples(segment, limits::VERTICES.saturating_sub(xy.len()))?;
            for (t, cell) in samples.into_iter().skip(usize::from(!xy.is_empty())) {
                xy.push(along(segment[0], segment[1], t, self.geographic[0]));
                cells.push(cell);
            }
        }
        Ok((xy, cells))
    }

    /// The line's ends, and a point every `step` metres between, with their distances.
    fn at_steps(
        &self,
        points: &[[f64; 2]],
        ruler: &Ruler,
        step: f64,
    ) -> Result<(Vec<[f64; 2]>, Vec<f64>)> {
        let place = |_| "the line".to_string();
        let rough = ruler.measure(points, place)?;
        // Distance grows evenly along a segment only over a short way.
        let mut knots = vec![points[0]];
        for (segment, ends) in points.windows(2).zip(rough.windows(2)) {
            let parts = ((ends[1] - ends[0]) / 50.0).clamp(1.0, 4096.0) as usize;
            knots.extend((1..=parts).map(|i| {
                along(segment[0], segment[1], i as f64 / parts as f64, self.geographic[0])
            }));
        }
        let marks = ruler.measure(&knots, place)?;
        let length = marks[marks.len() - 1];
        if length / step > limits::VERTICES as f64 {
            return too_many();
        }
        let mut distances: Vec<f64> =
            (0..).map(|i| f64::from(i) * step).take_while(|&d| d < length - 1e-4).collect();
        distances.push(length);
        let point = |&distance: &f64| {
            let next = marks.partition_point(|&mark| mark < distance).clamp(1, marks.len() - 1);
            let t = (distance - marks[next - 1])
                / (marks[next] - marks[next - 1]).max(f64::MIN_POSITIVE);
            along(knots[next - 1], knots[next], t, self.geographic[0])
        };
        Ok((distances.iter().map(point).collect(), distances))
    }

    /// Samples the line through `points` every `step` metres, or else at cell centres.
    pub fn cut(&self, points: &[[f64; 2]], ruler: &Ruler, step: Option<f64>) -> Result<Samples> {
        let Some(step) = step else {
            let (xy, cells) = self.at_centres(points)?;
            return Samples::new(cells, xy, ruler);
        };
        let (xy, distance) = self.at_steps(points, ruler, step)?;
        Ok(Samples { cells: self.cells(&xy)?, xy, distance })
    }
}
