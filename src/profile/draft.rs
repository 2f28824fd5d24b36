//! A profile's data, and the checks and tidying that every source of profiles goes through.

use super::Profile;
use crate::dem::{Cutter, Origin};
use crate::earth::Crs;
use crate::error::{Result, bail};
use crate::geometry::grid::Grid;
use crate::limits;
use std::sync::Arc;

#[derive(Clone, Debug, Default)]
pub(crate) struct Draft {
    pub id: Option<String>,
    pub distance: Vec<f64>,
    /// NaN where unknown.
    pub elevation: Vec<f64>,
    /// Empty, or one for each vertex.
    pub xy: Vec<[f64; 2]>,
    /// Empty, or one for each vertex.
    pub clutter: Vec<f64>,
    pub crs: Option<Crs>,
    pub warnings: Vec<String>,
    /// Whether heights that go up and down in one place are noise, as when a GPS stands still.
    pub jitter: bool,
    pub origin: Option<Origin>,
    /// The model that it was cut from.
    pub cutter: Option<Arc<Cutter>>,
}

/// Rounds to 15 significant digits of the largest magnitude.
fn round(values: &mut [f64]) {
    let grid = Grid::holding(values.iter().fold(0.0, |most, value| value.abs().max(most)));
    values
        .iter_mut()
        .filter(|value| !value.is_nan())
        .for_each(|value| *value = grid.value(grid.snap(*value) as f64));
}

impl Draft {
    pub(super) fn check_clutter(&self, place: &impl Fn(usize) -> String) -> Result<()> {
        for (index, &height) in self.clutter.iter().enumerate() {
            limits::non_negative("the clutter height", height)
                .map_err(|error| error.at(place(index)))?;
        }
        Ok(())
    }

    /// Checks the values, and returns whether the distances fall.
    fn check(&mut self, place: &impl Fn(usize) -> String) -> Result<bool> {
        let count = self.distance.len();
        match count {
            0 => bail!(Input, "a profile needs at least two points, and there are none"),
            1 => bail!(
                Input,
                "{}: a profile needs at least two points, and this is the only one",
                place(0)
            ),
            _ if count > limits::VERTICES => bail!(
                Limit,
                "a profile may have at most {} vertices, not {count}",
                limits::VERTICES
            ),
            _ => {}
        }
        for (index, (&distance, &elevation)) in
            self.distance.iter().zip(&self.elevation).enumerate()
        {
            let values = [
                ("distance", distance),
                ("elevation", if elevation.is_nan() { 0.0 } else { elevation }),
            ];
            if let Some((name, value)) = values.iter().find(|(_, value)| !limits::in_range(*value))
            {
                bail!(
                    Input,
                    "{}: the {name} is {value:?}, not a finite number within ±1e30",
                    place(index)
                );
            }
        }
        self.check_clutter(place)?;
        round(&mut self.distance);
        round(&mut self.elevation);
        let steps = || self.distance.windows(2).map(|pair| pair[1] - pair[0]);
        let falling =
            steps().filter(|&step| step < 0.0).count() > steps().filter(|&step| step > 0.0).count();
        if let Some(i) = steps().position(|step| if falling { step > 0.0 } else { step < 0.0 }) {
            let (verb, from, to) =
                (if falling { "rises" } else { "falls" }, self.distance[i], self.distance[i + 1]);
            bail!(
                Input,
                "{}: the distance {verb} from {from} to {to}, but a profile must run one way",
                place(i + 1)
            );
        }
        Ok(falling)
    }

    /// The vertices to keep: of several at one distance, the first and the last.
    fn merge(&mut self, place: &impl Fn(usize) -> String) -> Result<Vec<usize>> {
        let surface = |i: usize| self.elevation[i] + self.clutter.get(i).unwrap_or(&0.0);
        let mut kept = Vec::with_capacity(self.distance.len());
        let mut walls = Vec::new();
        let mut first = 0;
        for run in self.distance.chunk_by(|a, b| a == b) {
            let (indices, last) = (first..first + run.len(), first + run.len() - 1);
            kept.push(first);
            if last > first {
                let known: Vec<f64> =
                    indices.map(surface).filter(|height| !height.is_nan()).collect();
                if !self.jitter && !known.is_sorted() && !known.iter().rev().is_sorted() {
                    bail!(
                        Input,
                        "{}: the ground goes both up and down at distance {}: give that spike a width",
                        place(last),
                        run[0]
                    );
                }
                let (a, b) = (surface(first), surface(last));
                if a != b && !(a.is_nan() && b.is_nan()) {
                    kept.push(last);
                }
                if a.partial_cmp(&b).is_some_and(|order| order.is_ne()) {
                    walls.push(last);
                }
            }
            first = last + 1;
        }
        if let Some(&wall) = walls.first() {
            let others = if walls.len() > 1 {
                format!(", as are {} more", walls.len() - 1)
            } else {
                String::new()
            };
            let place = place(wall);
            let distance = self.distance[wall];
            self.warnings.push(format!("{place}: distance {distance} repeats with another height and is kept as a wall{others}"));
        }
        Ok(kept)
    }

    pub(super) fn unknown(&self) -> Vec<[f64; 2]> {
        let mut stretches = Vec::new();
        let mut first = 0;
        for run in self.elevation.chunk_by(|a, b| a.is_nan() == b.is_nan()) {
            if run[0].is_nan() {
                let ends = [first.max(1) - 1, (first + run.len()).min(self.distance.len() - 1)];
                stretches.push(ends.map(|i| self.distance[i]));
            }
            first += run.len();
        }
        stretches
    }

    /// Known heights between unknown ones that have no length are no ground to stand on or to see.
    fn drop_islands(&mut self) {
        let mut first = 0;
        for run in self.elevation.chunk_by_mut(|a, b| a.is_nan() == b.is_nan()) {
            if self.distance[first] == self.distance[first + run.len() - 1] {
                run.fill(f64::NAN);
            }
            first += run.len();
        }
    }

    /// The profile of a route's line, whose distances rise. All of it may be unknown.
    pub fn draped(mut self) -> Profile {
        self.drop_islands();
        Profile(Arc::new(self))
    }

    /// Checks and tidies the data. `place` names where a vertex came from.
    pub fn finish(mut self, place: impl Fn(usize) -> String) -> Result<Profile> {
        let falling = self.check(&place)?;
        let missing = self.elevation.iter().position(|elevation| elevation.is_nan());
        let mut kept = self.merge(&place)?;
        if falling {
            kept.reverse();
            self.warnings
                .push("the distances fall, so the points were read in reverse order".into());
        }
        if falling || kept.len() < self.distance.len() {
            fn select<T: Copy>(values: &mut Vec<T>, kept: &[usize]) {
                *values = kept.iter().filter_map(|&i| values.get(i).copied()).collect();
            }
            [&mut self.distance, &mut self.elevation, &mut self.clutter]
                .into_iter()
                .for_each(|v| select(v, &kept));
            select(&mut self.xy, &kept);
        }
        if self.distance[0] == self.distance[self.distance.len() - 1] {
            bail!(
                Input,
                "{}: all points are at distance {}, so the profile has no length",
                place(1),
                self.distance[0]
            );
        }
        if let Some(missing) = missing {
            self.drop_islands();
            if self.elevation.iter().all(|elevation| elevation.is_nan()) {
                bail!(
                    Input,
                    "{}: the elevation is missing (NaN), and no two neighbouring points have one",
                    place(missing)
                );
            }
            let unknown = self.unknown();
            if let Some([from, to]) = unknown.first() {
                let more = if unknown.len() > 1 {
                    format!(" and in {} more stretches", unknown.len() - 1)
                } else {
                    String::new()
                };
                self.warnings.push(format!("{}: the ground is unknown from {from} to {to}{more}; nothing sees across it, and it is not counted as seen", place(missing)));
            }
        }
        Ok(Profile(Arc::new(self)))
    }
}

impl Profile {
    /// The same profile with these warnings in place of its own.
    pub(crate) fn with_warnings(self, warnings: Vec<String>) -> Self {
        Self(Arc::new(Draft { warnings, ..Arc::unwrap_or_clone(self.0) }))
    }
}
