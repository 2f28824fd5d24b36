//! Forbidden and ignored ground, as stretches of a route. A given stretch applies to every line.

use crate::error::Result;
use crate::geometry::{Span, spans};
use crate::route::Route;
use crate::solve::options::Zones;
use crate::solve::problem::Stretches;

pub(super) struct RouteZones<'a> {
    route: &'a Route,
    /// The open stretches inside the zones, each after its line.
    stretches: Vec<(usize, [f64; 2])>,
}

impl<'a> RouteZones<'a> {
    pub fn new(
        route: &'a Route,
        zones: &Zones,
        name: &str,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let mut stretches = Vec::new();
        for &[from, to] in &zones.stretches {
            let known = stretches.len();
            for (index, line) in route.lines().iter().enumerate() {
                if to > 0.0 && from < line.length() {
                    stretches.push((index, [from, to]));
                }
            }
            if stretches.len() == known {
                warnings.push(format!("{name} {from}:{to} is outside every line of the route"));
            }
        }
        for area in &zones.areas {
            for (index, line) in route.lines().iter().enumerate() {
                let found = area.stretches(line).map_err(|error| error.at(name))?;
                stretches.extend(found.into_iter().map(|stretch| (index, stretch)));
            }
        }
        Ok(Self { route, stretches })
    }

    pub fn is_empty(&self) -> bool {
        self.stretches.is_empty()
    }

    pub fn listed(&self) -> Stretches {
        let mut listed = Stretches::default();
        for &(line, ends) in &self.stretches {
            let length = self.route.lines()[line].length();
            listed.push(self.route.id(line), ends.map(|end| end.clamp(0.0, length)));
        }
        listed
    }

    /// The stretches with their ends.
    pub fn spans(&self) -> Vec<Span> {
        let span = |&(line, ends): &(usize, [f64; 2])| ends.map(|d| self.route.position(line, d));
        spans::union(self.stretches.iter().map(span).collect())
    }
}
