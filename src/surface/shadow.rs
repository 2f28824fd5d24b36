//! What an eye sees of one edge, as intervals and without sampling.
//!
//! Move a target along the edge, with parameter t. That its sight line crosses a given wire, before
//! the target and below the wire, is four conditions that are linear in t, so each wire hides one
//! interval. The Earth's bulge is not quite linear; an interval is halved until that does not matter.

use super::beam::Beam;
use super::lattice::floor;
use super::ray::{END, Screen};
use super::wire::Part;
use super::{GridPoint, Sight, TOLERANCE, dot, greater, lesser, minus, squared_distance};
use std::ops::ControlFlow::{Break, Continue};

/// The bulge is taken as linear where it sags by less than this.
const FLAT: f64 = TOLERANCE / 20.0;

/// The sight line to the target at `t`, where it crosses one column or row.
#[derive(Clone, Copy)]
struct Crossing {
    t: f64,
    /// How far the crossing is along the sight line, from 0 to 1.
    share: f64,
    /// How far it is along the column or row.
    at: f64,
    z: f64,
}

/// The sight lines from an eye to an edge, as they cross one column or row.
struct Fan<'a> {
    sight: &'a Sight<'a>,
    eye: &'a GridPoint,
    edge: &'a [GridPoint; 2],
    axis: usize,
    /// From the eye to the column or row.
    way: f64,
}

/// Takes `[from, to]` out of the sorted `parts`.
fn remove(parts: &mut Vec<[f64; 2]>, a: f64, b: f64) {
    let from = lesser(a, b);
    let to = greater(a, b);
    let first = parts.partition_point(|part| part[1] <= from);
    let end = parts.partition_point(|part| part[0] < to);
    if first < end && from < to {
        let rest = [[parts[first][0], from], [to, parts[end - 1][1]]];
        parts.splice(first..end, rest.into_iter().filter(|[from, to]| from < to));
    }
}

impl Fan<'_> {
    fn crossing(&self, t: f64) -> Crossing {
        let (eye, [a, b], across) = (self.eye, self.edge, 1 - self.axis);
        let mix = |a: f64, b: f64| a + (b - a) * t;
        let share = self.way / (mix(a.cell[self.axis], b.cell[self.axis]) - eye.cell[self.axis]);
        let at =
            eye.cell[across] + (mix(a.cell[across], b.cell[across]) - eye.cell[across]) * share;
        Crossing { t, share, at, z: eye.z + (mix(a.z, b.z) - eye.z) * share }
    }

    /// The outermost sight lines that cross before their targets, in the order of their crossings.
    fn ends(&self) -> Option<[Crossing; 2]> {
        let beyond = |end: &GridPoint| {
            (end.cell[self.axis] - self.eye.cell[self.axis]) / self.way - 1.0 - END
        };
        let (a, b) = (beyond(&self.edge[0]), beyond(&self.edge[1]));
        let range = match (a > 0.0, b > 0.0) {
            _ if !(a < 1.0 / END && b < 1.0 / END) => return None,
            (true, true) => [0.0, 1.0],
            (true, false) => [0.0, a / (a - b)],
            (false, true) => [a / (a - b), 1.0],
            (false, false) => return None,
        };
        let (a, b) = (self.crossing(range[0]), self.crossing(range[1]));
        Some(if a.at <= b.at { [a, b] } else { [b, a] })
    }

    /// The sight line between `ends` that crosses at `at`.
    fn through(&self, [a, b]: &[Crossing; 2], at: f64) -> Crossing {
        let (near, far) = ((at - a.at) * b.share, (b.at - at) * a.share);
        Crossing { at, ..self.crossing(a.t + (b.t - a.t) * near / (near + far)) }
    }

    /// How far a sight line passes above `ground`.
    fn clearance(&self, crossing: &Crossing, ground: f64) -> f64 {
        let target = self.edge[0].toward(&self.edge[1], crossing.t);
        let bulge = self.sight.surface.drop * squared_distance(self.eye.space, target.space);
        crossing.z + self.sight.dip - ground - bulge * crossing.share * (1.0 - crossing.share)
    }

    /// Removes from `seen` what the straight `ground` hides between two sight lines.
    fn cast(&self, [a, b]: [Crossing; 2], ground: &impl Fn(f64) -> f64, seen: &mut Vec<[f64; 2]>) {
        let first = self.clearance(&a, ground(a.at));
        let last = self.clearance(&b, ground(b.at));
        let surface = self.sight.surface;
        let edge = squared_distance(self.edge[0].space, self.edge[1].space) * (b.t - a.t).powi(2);
        let sag = surface.drop.abs() * (edge + (surface.spacing * (b.at - a.at)).powi(2)) / 2.0;
        let middle = a.t.midpoint(b.t);
        if lesser(first, last) >= sag {
            return;
        }
        if greater(first, last) < -sag {
            remove(seen, a.t, b.t);
        } else if sag > FLAT && middle != a.t && middle != b.t {
            let middle = self.crossing(middle);
            self.cast([a, middle], ground, seen);
            self.cast([middle, b], ground, seen);
        } else if first < 0.0 && last < 0.0 {
            remove(seen, a.t, b.t);
        } else if first < 0.0 || last < 0.0 {
            // Over its share, a clearance is linear in t.
            let (p, q) = (first / a.share, last / b.share);
            remove(seen, if p < 0.0 { a.t } else { b.t }, a.t + (b.t - a.t) * p / (p - q));
        }
    }

    fn cast_part(&self, ends: &[Crossing; 2], index: i64, part: Part, seen: &mut Vec<[f64; 2]>) {
        let [from, to] = part.along.map(|share| index as f64 + share);
        let ([a, b], [low, high]) = (ends, part.heights);
        if from > b.at || to < a.at {
            return;
        }
        let first = if from > a.at { self.through(ends, from) } else { *a };
        let last = if to < b.at { self.through(ends, to) } else { *b };
        if low.is_finite() {
            self.cast([first, last], &|at| low + (high - low) * (at - from) / (to - from), seen);
        } else {
            remove(seen, first.t, last.t);
        }
    }

    /// Removes from `seen` what the wires of `line` hide, between the places `along` it.
    fn cast_line(&self, line: i64, along: [f64; 2], bulge: f64, seen: &mut Vec<[f64; 2]>) {
        let Some(ends @ [a, b]) = self.ends() else { return };
        let middle = greater(lesser(a.share, b.share), lesser(0.5, greater(a.share, b.share)));
        let lowest = lesser(a.z, b.z) + self.sight.dip - bulge * middle * (1.0 - middle);
        let (first, last) = (greater(a.at, along[0]), lesser(b.at, along[1]));
        for index in floor(first - END)..floor(last + END) + 1 {
            let heights @ [low, high] = self.sight.wire(self.axis, line, index);
            if low <= lowest && high <= lowest {
                continue;
            }
            if (low + high).is_finite() {
                self.cast_part(&ends, index, Part { along: [0.0, 1.0], heights }, seen);
            } else {
                for part in self.sight.broken_wire(heights) {
                    self.cast_part(&ends, index, part, seen);
                }
            }
        }
    }
}

impl Sight<'_> {
    /// The part of `edge` that is within range.
    fn within_range(&self, eye: &GridPoint, [a, b]: &[GridPoint; 2]) -> Option<[f64; 2]> {
        if [a, b].iter().all(|end| squared_distance(eye.space, end.space) <= self.reach) {
            return Some([0.0, 1.0]);
        }
        let start = minus(a.space, eye.space);
        let run = minus(b.space, a.space);
        let nearest = -dot(start, run) / dot(run, run);
        let foot = [0, 1, 2].map(|axis| start[axis] + nearest * run[axis]);
        let half = ((self.reach - dot(foot, foot)) / dot(run, run)).sqrt();
        let (from, to) = (nearest - half, nearest + half);
        (from < 1.0 && to > 0.0).then(|| [from.max(0.0), to.min(1.0)])
    }

    fn fan<'a>(
        &'a self,
        eye: &'a GridPoint,
        edge: &'a [GridPoint; 2],
        axis: usize,
        line: i64,
    ) -> Fan<'a> {
        Fan { sight: self, eye, edge, axis, way: line as f64 - eye.cell[axis] }
    }

    /// Whether `screen` alone hides all of a `part` of `edge` from `eye`.
    pub(super) fn shades(
        &self,
        Screen { axis, line }: Screen,
        eye: &GridPoint,
        edge: &[GridPoint; 2],
        part: [f64; 2],
    ) -> bool {
        if self.within_range(eye, edge).is_none() {
            return true;
        }
        let bulge = Beam::new(self, eye, edge.each_ref()).bulge;
        let mut seen = vec![part];
        self.fan(eye, edge, axis, line).cast_line(line, [f64::MIN, f64::MAX], bulge, &mut seen);
        seen.is_empty()
    }

    /// The parts of `edge` that `eye` sees, in order, as shares of it.
    pub(super) fn parts_seen(&self, eye: &GridPoint, edge: &[GridPoint; 2]) -> Vec<[f64; 2]> {
        let Some(whole) = self.within_range(eye, edge) else { return Vec::new() };
        let beam = Beam::new(self, eye, edge.each_ref());
        let mut seen = vec![whole];
        _ = beam.march(self, |step| {
            for axis in 0..2 {
                let along = [step.low[1 - axis], step.high[1 - axis]];
                for line in step.lines(axis) {
                    self.fan(eye, edge, axis, line).cast_line(line, along, beam.bulge, &mut seen);
                }
            }
            if seen.is_empty() { Break(()) } else { Continue(()) }
        });
        seen
    }
}
