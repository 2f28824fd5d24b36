//! The cross section under one link, cut straight from the definition.
//!
//! The last check of a network rests on this. It reads the model again, skips nothing, and shares no
//! cell with the search.

use super::path::{Knot, Path, Tightest};
use crate::error::Result;
use crate::ground::{Globe, Ground};
use crate::profile::Profile;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Vertex {
    /// How far it is along the link, from 0 to 1.
    pub share: f64,
    /// NaN where it is unknown.
    pub ground: f64,
    pub clutter: f64,
}

impl Vertex {
    fn under(foot: Knot, clutter: f64) -> Self {
        Self { share: foot.share, ground: foot.height - clutter, clutter }
    }

    fn knot(&self) -> Knot {
        Knot { share: self.share, height: self.ground + self.clutter }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Section {
    /// The heights of the two mast tops.
    pub tops: [f64; 2],
    /// In order, from one end to the other.
    pub vertices: Vec<Vertex>,
}

impl Section {
    fn new(path: &Path, mut inner: Vec<Vertex>, clutter: [f64; 2]) -> Self {
        let [start, end] = path.feet();
        inner.insert(0, Vertex::under(start, clutter[0]));
        inner.push(Vertex::under(end, clutter[1]));
        Self { tops: [path.from.top.z, path.to.top.z], vertices: inner }
    }

    pub fn of_profile(path: &Path, profile: &Profile) -> Self {
        let ends = [path.from.top.cell[0], path.to.top.cell[0]];
        let distances = profile.distances();
        let first = distances.partition_point(|&distance| distance < ends[0].min(ends[1]));
        let end = distances.partition_point(|&distance| distance <= ends[0].max(ends[1]));
        let vertex = |index: usize| Vertex {
            share: path.share(0, distances[index]),
            ground: profile.elevations()[index],
            clutter: profile.clutter().map_or(0.0, |clutter| clutter[index]),
        };
        let mut inner: Vec<Vertex> =
            (first..end).filter(|_| path.length > 0.0).map(vertex).collect();
        if ends[0] > ends[1] {
            inner.reverse();
        }
        Self::new(path, inner, ends.map(|distance| profile.heights_at(distance).1))
    }

    /// Only the clutter is taken from `ground`.
    pub fn of_model(path: &Path, globe: &Globe, ground: &Ground) -> Result<Self> {
        let [from, to] = [path.from.top.cell, path.to.top.cell];
        let mut shares = Vec::new();
        for axis in 0..2 {
            let first = from[axis].min(to[axis]).ceil() as i64;
            let last = from[axis].max(to[axis]).floor() as i64;
            shares.extend((first..=last).map(|line| path.share(axis, line as f64)));
        }
        shares.retain(|&share| share > 1e-9 && share < 1.0 - 1e-9);
        shares.sort_by(f64::total_cmp);
        let cells: Vec<[f64; 2]> = shares.iter().map(|&share| path.cell(share)).collect();
        let heights = globe.model().sample(&cells, &mut Vec::new())?;
        let mut inner = Vec::new();
        for (index, &share) in shares.iter().enumerate() {
            let clutter = ground.clutter(cells[index]);
            inner.push(Vertex { share, ground: heights[index].unwrap_or(f64::NAN), clutter });
        }
        Ok(Self::new(path, inner, [from, to].map(|cell| ground.clutter(cell))))
    }

    /// The first point of `path` with the least room.
    pub fn tightest(&self, path: &Path) -> Tightest {
        let pieces =
            self.vertices.windows(2).map(|ends| path.tightest(ends[0].knot(), ends[1].knot()));
        let tighter = |a: Tightest, b: Tightest| if b.spare < a.spare { b } else { a };
        pieces.reduce(tighter).expect("a section has two ends")
    }
}
