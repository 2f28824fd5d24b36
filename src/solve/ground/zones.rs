//! Forbidden and ignored ground on a route. A stretch applies to every line.

use crate::error::Result;
use crate::geometry::{Span, spans};
use crate::route::Route;
use crate::solve::options::Zones;
use crate::solve::problem::Stretches;
use crate::surface::GridPoint;

/// Zones as they lie on a route.
pub(in crate::solve) struct GroundZones<'a> {
    route: &'a Route,
    zones: &'a Zones,
    /// The open stretches inside them, each after its line.
    stretches: Vec<(usize, [f64; 2])>,
}

impl<'a> GroundZones<'a> {
    pub fn new(
        route: &'a Route,
        zones: &'a Zones,
        name: &str,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let mut stretches = Vec::new();
        for &[from, to] in &zones.stretches {
            let known = stretches.len();
            let lines = route
                .lines()
                .iter()
                .enumerate()
                .filter(|(_, line)| to > 0.0 && from < line.length());
            stretches.extend(lines.map(|(line, _)| (line, [from, to])));
            warnings.extend(
                (stretches.len() == known)
                    .then(|| format!("{name} {from}:{to} is outside every line of the route")),
            );
        }
        for area in &zones.areas {
            for (index, line) in route.lines().iter().enumerate() {
                let found = area.stretches(line).map_err(|error| error.at(name))?;
                stretches.extend(found.into_iter().map(|stretch| (index, stretch)));
            }
        }
        Ok(Self { route, zones, stretches })
    }

    pub fn is_off_the_lines(&self) -> bool {
        !self.zones.areas.is_empty() && self.stretches.is_empty()
    }

    pub fn listed(&self) -> Stretches {
        let mut listed = Stretches::default();
        for &(line, ends) in &self.stretches {
            listed.push(
                self.route.id(line),
                ends.map(|d| d.clamp(0.0, self.route.lines()[line].length())),
            );
        }
        listed
    }

    /// The stretches with their ends.
    pub fn spans(&self) -> Vec<Span> {
        let span = |&(line, ends): &(usize, [f64; 2])| ends.map(|d| self.route.position(line, d));
        spans::union(self.stretches.iter().map(span).collect())
    }

    /// Which of `spots` lie strictly inside a polygon, or are nearest to the inside of a given
    /// stretch. `xy` gives their coordinates.
    pub fn holds(
        &self,
        spots: &[GridPoint],
        xy: impl FnOnce() -> Result<Vec<[f64; 2]>>,
    ) -> Result<Vec<bool>> {
        let in_stretch = |point: &GridPoint| {
            let nearest =
                (!self.zones.stretches.is_empty()).then(|| self.route.track().nearest(point));
            let distance = nearest.flatten().map_or(f64::NAN, |(at, _)| self.route.distance(&at).1);
            self.zones.stretches.iter().any(|&[from, to]| from < distance && distance < to)
        };
        let mut inside: Vec<bool> = spots.iter().map(in_stretch).collect();
        let points = if self.zones.areas.is_empty() { Vec::new() } else { xy()? };
        for area in &self.zones.areas {
            let held = area.holds(&points, self.route.globe().crs())?;
            inside.iter_mut().zip(held).for_each(|(inside, held)| *inside |= held);
        }
        Ok(inside)
    }
}
