//! The stations of a profile, as a stock of places.

use super::places::{Anywhere, Positions, Station, Stations};
use super::problem::Problem;
use super::sight::Scene;
use crate::control::Control;
use crate::geometry::Pos;
use crate::solve::costs::Tariff;
use crate::solve::problem::Stock;
use crate::solve::results::Point;
use crate::solve::views::Looks;

/// The ends of the stretches that see `witnesses`. Any other place sees no more of them than the
/// end before it does.
pub(super) fn ends(scene: &Scene, positions: &Anywhere, witnesses: &[Pos]) -> Stations {
    let ends = witnesses.iter().flat_map(|at| positions.seeing(scene, at)).flatten();
    let mut ends: Vec<Pos> = ends.map(|at| scene.terrain.summit(&at)).collect();
    ends.sort();
    ends.dedup();
    Stations::new(
        scene,
        ends.iter().map(|at| Station::plain(positions.eye(at))).collect(),
        Tariff::COUNT,
    )
}

pub(super) struct OnProfile<'a> {
    pub problem: &'a Problem<'a>,
    pub stations: &'a Stations,
    pub control: &'a Control,
}

impl Stock for OnProfile<'_> {
    fn count(&self) -> usize {
        self.stations.list.len()
    }

    fn tariff(&self) -> Tariff {
        self.stations.tariff
    }

    fn cost(&self, place: u32) -> u128 {
        self.stations.cost(&place)
    }

    fn looks<'a>(&'a self, places: &'a [u32]) -> Looks<'a> {
        self.stations.looks(&self.problem.scene, places)
    }

    fn row(&self, at: &Pos) -> Vec<u32> {
        self.stations
            .seeing(&self.problem.scene, at)
            .into_iter()
            .flat_map(|[from, to]| from..=to)
            .collect()
    }

    fn label(&self, place: u32) -> String {
        self.problem.scene.point(&self.stations.list[place as usize].eye.at).label()
    }

    fn points(&self, places: &[u32]) -> Vec<Point> {
        let mut places = places.to_vec();
        places.sort_unstable();
        self.control.map(&places, 4096, |&place| {
            let station = &self.stations.list[place as usize];
            self.problem.guard(&station.eye.at, station.site.as_deref())
        })
    }
}
