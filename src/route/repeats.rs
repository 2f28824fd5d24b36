//! Ground that several lines share, which counts once in lengths and shares.

use super::Route;
use crate::geometry::{Pos, Span, spans};
use crate::surface::{GridPoint, squared_distance};

/// Two lines are on the same ground if they are this many metres apart at most,
const APART: f64 = 0.02;
/// and the sine of the angle between them is no more than this.
const ASKEW: f64 = 0.02;
/// Vertices that are this many metres apart differ only by rounding.
const HAIR: f64 = 1e-3;
/// Edges end on the columns and rows of centres, so the squares that sort them start elsewhere.
const OFFSET: f64 = 0.37;
const STEPS: f64 = (1u64 << 32) as f64;

/// A part of one edge.
struct Piece {
    line: usize,
    edge: usize,
    /// Its ends, as shares of the edge.
    shares: [f64; 2],
    ends: [GridPoint; 2],
}

impl Piece {
    /// How far along it `point` is, as a share, and the metres by which it is to the side.
    fn project(&self, point: &GridPoint) -> (f64, f64) {
        let [a, b] = &self.ends;
        let length = squared_distance(a.space, b.space);
        let towards = |i: usize| (point.space[i] - a.space[i]) * (b.space[i] - a.space[i]);
        let share = (0..3).map(towards).sum::<f64>() / length;
        (share, squared_distance(a.toward(b, share).space, point.space).sqrt())
    }

    /// The part of it that `other` runs along.
    fn along(&self, other: &Self) -> Option<Span> {
        let [(start, _), (end, _)] = other.ends.each_ref().map(|end| self.project(end));
        let shares = [start.min(end).max(0.0), start.max(end).min(1.0)];
        if shares[0] >= shares[1] || shares[0].is_nan() {
            return None;
        }
        let length =
            |piece: &Self| squared_distance(piece.ends[0].space, piece.ends[1].space).sqrt();
        let cosine = (end - start).abs() * length(self) / length(other);
        let aside = |share: f64| other.project(&self.ends[0].toward(&self.ends[1], share)).1;
        if cosine * cosine < 1.0 - ASKEW * ASKEW || shares.iter().any(|&share| aside(share) > APART)
        {
            return None;
        }
        let shares = shares.map(|share| {
            let is_end = (share - share.round()).abs() * length(self) < HAIR;
            if is_end { share.round() } else { share }
        });
        let [from, to] = self.shares;
        let steps = shares.map(|share| ((from + (to - from) * share) * STEPS).round() as u128);
        (steps[0] < steps[1]).then(|| steps.map(|steps| Pos::new(self.edge, steps, STEPS as u128)))
    }

    /// The squares of one cell that it meets.
    fn squares(&self) -> impl Iterator<Item = [i64; 2]> + use<> {
        let range = |axis: usize| {
            let [a, b] = self.ends.map(|end| (end.cell[axis] + OFFSET).floor() as i64);
            a.min(b)..=a.max(b)
        };
        let rows = range(1);
        range(0).flat_map(move |x| rows.clone().map(move |y| [x, y]))
    }
}

impl Route {
    fn pieces(&self, spans: &[Span]) -> Vec<Piece> {
        let mut pieces = Vec::new();
        for span in spans {
            let line = self.distance(&span[0]).0;
            for edge in span[0].floor()..span[1].ceil() {
                let Some(ends) = spans::clip(span, &[edge, edge + 1].map(Pos::vertex)) else {
                    continue;
                };
                let shares = ends.each_ref().map(|at| (at.floor() - edge) as f64 + at.near());
                let ends = ends.each_ref().map(|at| self.track().point(at));
                pieces.push(Piece { line, edge, shares, ends });
            }
        }
        pieces
    }

    /// The parts of the sorted `spans` that run along a part of an earlier line.
    pub(crate) fn repeats(&self, spans: &[Span]) -> Vec<Span> {
        if self.lines().len() == 1 {
            return Vec::new();
        }
        let pieces = self.pieces(spans);
        let mut entries: Vec<([i64; 2], usize)> = Vec::new();
        for (index, piece) in pieces.iter().enumerate() {
            entries.extend(piece.squares().map(|square| (square, index)));
        }
        entries.sort_unstable();
        let mut found = Vec::new();
        for square in entries.chunk_by(|a, b| a.0 == b.0) {
            for (count, &(_, index)) in square.iter().enumerate() {
                let piece = &pieces[index];
                let earlier = square[..count].iter().map(|&(_, other)| &pieces[other]);
                for other in earlier.take_while(|other| other.line < piece.line) {
                    if self.is_bridge(other.line) == self.is_bridge(piece.line) {
                        found.extend(piece.along(other));
                    }
                }
            }
        }
        spans::union(found)
    }
}
