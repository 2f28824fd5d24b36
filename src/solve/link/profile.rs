//! Masts on a profile: on its vertices, or at given distances.

use super::problem::{Given, Land, Lineup};
use crate::earth::Site;
use crate::error::{Result, bail};
use crate::link::{Mast, Obstacles, Path, Section, Skyline};
use crate::profile::{Locator, Profile};
use crate::solve::ground::rules::{Rule, SLACK, is_inside};
use crate::solve::ground::siting::Purpose;
use crate::solve::options::Options;
use crate::solve::profile::rules;
use crate::solve::results::Point;
use crate::surface::GridPoint;

pub(super) struct ProfileLand<'a> {
    profile: &'a Profile,
    options: &'a Options,
    skyline: Skyline,
    /// The candidates, if they are sites.
    sites: Vec<Point>,
}

impl<'a> ProfileLand<'a> {
    pub fn new(profile: &'a Profile, options: &'a Options) -> Self {
        Self { profile, options, skyline: Skyline::new(profile), sites: Vec::new() }
    }

    /// A mast at `distance`, where a wall has it on its top. Its heights are NaN on unknown ground.
    fn mast(&self, distance: f64, height: Option<f64>) -> Mast {
        let (ground, clutter) = self.profile.heights_at(distance);
        let z = ground + height.unwrap_or(self.options.sight.observer_height);
        let top = GridPoint { cell: [distance, 0.0], z, space: [distance, 0.0, 0.0] };
        Mast { top, floor: ground + clutter }
    }

    fn point_at(&self, distance: f64, site: &Site) -> Point {
        let xy = self.profile.on_edge(self.profile.edge_at(distance), distance, 0.0).1;
        Point {
            distance,
            elevation: self.profile.heights_at(distance).0,
            x: xy.map(|xy| xy[0]),
            y: xy.map(|xy| xy[1]),
            ..Point::default()
        }
        .with_site(site)
    }

    fn given(&self, role: &str, sites: &[Site]) -> Result<Vec<Given>> {
        let mut locator = Locator::new(self.profile, self.options.max_offset);
        let mut all = Vec::new();
        for (index, site) in sites.iter().enumerate() {
            let name = || site.describe(role, index);
            let distance = locator.distance(site).map_err(|error| error.at(name()))?;
            let mast = self.mast(distance, site.height);
            if mast.floor.is_nan() {
                bail!(Input, "{}: the ground at {distance} m is unknown", name());
            }
            all.push(Given { mast, point: self.point_at(distance, site) });
        }
        Ok(all)
    }

    fn forbidden(&self, warnings: &mut Vec<String>) -> Result<Vec<[f64; 2]>> {
        let mut stretches = self.options.forbid.stretches.clone();
        let [start, end] = self.profile.ends();
        for [from, to] in stretches.iter().filter(|&&[from, to]| to <= start || from >= end) {
            warnings.push(format!("forbid {from}:{to} is outside the profile"));
        }
        for area in &self.options.forbid.areas {
            stretches.extend(area.stretches(self.profile).map_err(|error| error.at("forbid"))?);
        }
        stretches.extend(rules::forbidden(self.profile, self.options)?);
        Ok(stretches)
    }

    pub fn lineup(
        &mut self,
        stations: &[Site],
        purpose: Purpose,
        warnings: &mut Vec<String>,
    ) -> Result<Lineup> {
        let Self { profile, options, .. } = *self;
        let relays = if let Purpose::Check(relays) = purpose { relays } else { &[] };
        options.add_warnings(
            relays,
            profile.parsed_crs(),
            profile.coordinates().map(|xy| xy[0]),
            warnings,
        );
        let forbidden = self.forbidden(warnings)?;
        let is_allowed =
            |mast: &Mast| mast.room() >= -1e-9 && !is_inside(&forbidden, mast.top.cell[0]);
        let mut lineup = Lineup {
            stations: self.given("station", stations)?,
            existing: self.given("existing mast", &options.existing)?,
            sites: self.given("site", options.sites.as_deref().unwrap_or_default())?,
            ..Lineup::default()
        };
        if matches!(purpose, Purpose::Check(_)) {
            for relay in self.given("relay", relays)? {
                let is_forbidden = [-SLACK, SLACK]
                    .iter()
                    .all(|aside| is_inside(&forbidden, relay.point.distance + aside));
                lineup.relays.push((relay, is_forbidden.then_some(Rule::Forbid.breach())));
            }
        } else if options.sites.is_some() {
            for site in lineup.sites.iter().filter(|site| is_allowed(&site.mast)) {
                lineup.candidates.push(site.mast);
                lineup.costs.extend(site.point.cost);
                self.sites.push(site.point.clone());
            }
        } else {
            let walls = profile.distances().chunk_by(|a, b| a == b);
            lineup.candidates =
                walls.map(|wall| self.mast(wall[0], None)).filter(is_allowed).collect();
        }
        Ok(lineup)
    }
}

impl Land for ProfileLand<'_> {
    fn obstacles(&self) -> &dyn Obstacles {
        &self.skyline
    }

    fn section(&self, path: &Path) -> Result<Section> {
        Ok(Section::of_profile(path, self.profile))
    }

    fn point(&self, candidate: usize, mast: &Mast) -> Result<Point> {
        let vertex = || self.point_at(mast.top.cell[0], &Site::default());
        Ok(self.sites.get(candidate).cloned().unwrap_or_else(vertex))
    }
}
