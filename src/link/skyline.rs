//! The vertices of a profile as obstacles.

use super::obstacles::{Obstacles, Screen, Visitor};
use super::path::{Knot, Path};
use crate::profile::Profile;
use std::ops::{ControlFlow, Range};

/// A part of a path with no more vertices than this is walked vertex by vertex.
const SHORT: usize = 24;

/// A profile with its clutter.
pub(crate) struct Skyline {
    profile: Profile,
    /// Level k has the greatest height in each run of 2^k vertices. Unknown ground is infinitely high.
    levels: Vec<Vec<f64>>,
}

impl Skyline {
    pub fn new(profile: &Profile) -> Self {
        let top = |(vertex, ground): (usize, &f64)| {
            let top = ground + profile.clutter().map_or(0.0, |clutter| clutter[vertex]);
            if top.is_nan() { f64::INFINITY } else { top }
        };
        let mut levels = vec![Vec::from_iter(profile.elevations().iter().enumerate().map(top))];
        while let Some(last) = levels.last().filter(|level| level.len() > 1) {
            levels.push(last.chunks(2).map(|pair| pair[0].max(pair[pair.len() - 1])).collect());
        }
        Self { profile: profile.clone(), levels }
    }

    /// The vertices under a `part` of `path`, and one more on either side.
    fn around(&self, path: &Path, part: [f64; 2]) -> Range<usize> {
        let [a, b] = part.map(|share| path.coordinate(0, share));
        let distances = self.profile.distances();
        let first = distances.partition_point(|&distance| distance < a.min(b));
        let end = distances.partition_point(|&distance| distance <= a.max(b));
        first.saturating_sub(1)..distances.len().min(end + 1)
    }
}

impl Obstacles for Skyline {
    fn lines(&self, low: f64, high: f64) -> Range<i64> {
        let distances = self.profile.distances();
        let first = distances.partition_point(|&distance| distance <= low);
        first as i64..distances.partition_point(|&distance| distance < high) as i64
    }

    fn coordinate(&self, screen: Screen) -> f64 {
        self.profile.distances()[screen.line as usize]
    }

    fn height(&self, screen: Screen, _: f64) -> f64 {
        self.levels[0][screen.line as usize]
    }

    fn exceeds(&self, screen: Screen, _: [f64; 2], z: f64) -> bool {
        self.levels[0][screen.line as usize] > z
    }

    fn ceiling(&self, path: &Path, part: [f64; 2]) -> f64 {
        let vertices = self.around(path, part);
        let shift = vertices.len().ilog2().saturating_sub(2);
        let runs = vertices.start >> shift..=(vertices.end - 1) >> shift;
        self.levels[shift as usize][runs].iter().copied().fold(f64::MIN, f64::max)
    }

    fn is_short(&self, path: &Path, part: [f64; 2]) -> bool {
        part[1] - part[0] < 1e-9 || self.around(path, part).len() <= SHORT
    }

    fn knots(&self, path: &Path, part: [f64; 2], visit: Visitor) -> ControlFlow<Screen> {
        let vertices = self.around(path, part);
        let is_forwards = path.from.top.cell[0] < path.to.top.cell[0];
        let [start, end] = path.feet();
        for step in 0..vertices.len() {
            let vertex = if is_forwards { vertices.start + step } else { vertices.end - 1 - step };
            let knot = match path.share(0, self.profile.distances()[vertex]) {
                share if share < 0.0 => start,
                share if share > 1.0 => end,
                share => Knot { share, height: self.levels[0][vertex] },
            };
            visit(knot, Screen { axis: 0, line: vertex as i64 })?;
        }
        ControlFlow::Continue(())
    }
}
