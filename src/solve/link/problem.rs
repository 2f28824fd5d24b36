//! Options applied to stations: all masts that stand or may be built, on a profile or on a model.

use super::conclusion::Conclusion;
use super::model::ModelLand;
use super::profile::ProfileLand;
use super::results::{LinkSettings, Network};
use super::search::{Graph, Price, price_of};
use super::settings;
use crate::control::Control;
use crate::earth::{SightSettings, Site};
use crate::error::{Result, bail};
use crate::link::{Between, Mast, Masts, Obstacles, Path, Section, Stations};
use crate::solve::costs::Costs;
use crate::solve::ground::rules::SLACK;
use crate::solve::ground::siting::Purpose;
use crate::solve::options::Options;
use crate::solve::results::{Point, Status};
use crate::surface::squared_distance;

/// A mast that the user has given.
#[derive(Clone)]
pub(super) struct Given {
    pub mast: Mast,
    pub point: Point,
}

impl Given {
    fn is_beside(&self, other: &Self) -> bool {
        squared_distance(self.mast.top.space, other.mast.top.space) <= SLACK * SLACK
    }

    fn is_same(&self, other: &Self) -> bool {
        self.is_beside(other) && (self.mast.top.z - other.mast.top.z).abs() <= SLACK
    }
}

#[derive(Default)]
pub(super) struct Lineup {
    pub stations: Vec<Given>,
    pub existing: Vec<Given>,
    /// The allowed places, unless relays are checked.
    pub candidates: Vec<Mast>,
    /// The cost of each, if they are sites with costs.
    pub costs: Vec<f64>,
    /// The relays to check, each with what it does against the rules of place.
    pub relays: Vec<(Given, Option<&'static str>)>,
    /// The sites that those must stand on, if there are sites.
    pub sites: Vec<Given>,
}

/// The ground of a problem.
pub(super) trait Land {
    fn obstacles(&self) -> &dyn Obstacles;

    fn section(&self, path: &Path) -> Result<Section>;

    /// The candidate with this index and `mast`, as results hold it.
    fn point(&self, candidate: usize, mast: &Mast) -> Result<Point>;

    /// Adds what only this kind of ground knows.
    fn finish(&self, _network: &mut Network) -> Result<()> {
        Ok(())
    }
}

fn points(given: &[Given]) -> Vec<Point> {
    given.iter().map(|given| given.point.clone()).collect()
}

impl Lineup {
    fn violations(&self, options: &Options) -> Vec<String> {
        let mut violations = Vec::new();
        for ((relay, breach), number) in self.relays.iter().zip(self.stations.len() + 1..) {
            let mut breaches = Vec::from_iter(*breach);
            if options.sites.is_some() && !self.sites.iter().any(|site| site.is_beside(relay)) {
                breaches.push("stands on none of the sites");
            }
            if options.corridor.is_some() && relay.point.offset > Some(options.width() + SLACK) {
                breaches.push("stands outside the corridor");
            }
            violations.extend(breaches.iter().map(|breach| format!("relay {number} {breach}")));
        }
        violations
    }
}

/// The result without its relays and links.
fn blank(
    stations: &Stations,
    lineup: &Lineup,
    settings: LinkSettings,
    mut warnings: Vec<String>,
) -> Network {
    let is_buried = |station: &Given| station.mast.room() < -SLACK;
    if let Some(index) = lineup.stations.iter().position(is_buried) {
        let mut warning =
            format!("station {} is below the clutter, so no link reaches it", index + 1);
        let others = lineup.stations.iter().filter(|station| is_buried(station)).count() - 1;
        if others > 0 {
            warning += &format!(", nor {others} more of the stations");
        }
        warnings.push(warning);
    }
    Network {
        status: Status::Incomplete,
        count: 0,
        lower_bound: 0,
        cost: None,
        cost_lower_bound: None,
        stopped: None,
        complete: false,
        stations: points(&lineup.stations),
        relays: lineup.relays.iter().map(|(relay, _)| relay.point.clone()).collect(),
        existing: points(&lineup.existing),
        links: Vec::new(),
        direct: None,
        parts: Vec::new(),
        reason: None,
        violations: Vec::new(),
        settings,
        warnings,
        source: stations.clone(),
    }
}

fn land<'a>(
    stations: &'a Stations,
    options: &'a Options,
    purpose: Purpose,
    control: &Control,
    warnings: &mut Vec<String>,
) -> Result<(Box<dyn Land + 'a>, Lineup)> {
    match stations.between() {
        Between::Profile(profile) => {
            let mut land = ProfileLand::new(profile, options);
            let lineup = land.lineup(stations.sites(), purpose, warnings)?;
            Ok((Box::new(land), lineup))
        }
        Between::Model(footprint) => {
            let mut land = ModelLand::new(footprint, options, purpose, control, warnings)?;
            let lineup = land.lineup(stations.sites(), control)?;
            Ok((Box::new(land), lineup))
        }
    }
}

/// Sets up and numbers all masts, and lets `work` make a network of them.
pub(super) fn conclude(
    stations: &Stations,
    options: &Options,
    purpose: Purpose,
    control: &Control,
    work: impl FnOnce(Conclusion) -> Result<Network>,
) -> Result<Network> {
    let settings = LinkSettings::new(stations, options, matches!(purpose, Purpose::Check(_)))?;
    let mut warnings = stations.warnings();
    let relays = if let Purpose::Check(relays) = purpose { relays } else { &[] };
    settings::add_warnings(stations, relays, options, &mut warnings);
    // Two relays may be linked far from every station, so the range spares no reading.
    let sight =
        SightSettings { max_range: None, refraction: Some(settings.refraction), ..options.sight };
    let for_ground = Options { sight, ..options.clone() };
    let (land, mut lineup) = land(stations, &for_ground, purpose, control, &mut warnings)?;
    lineup
        .relays
        .retain(|(relay, _)| !lineup.stations.iter().any(|station| station.is_same(relay)));
    let violations = lineup.violations(options);
    let network = Network { violations, ..blank(stations, &lineup, settings, warnings) };

    let costs = options.sites.as_deref().map_or(Ok(Costs::COUNT), Costs::new)?;
    let prices: Vec<Price> =
        lineup.costs.iter().map(|&cost| price_of(costs.steps(Some(cost)))).collect();
    let standing = lineup.stations.iter().chain(&lineup.existing);
    let mut all: Vec<Mast> = standing.map(|given| given.mast).collect();
    let standing = all.len() as u32;
    all.extend(lineup.candidates);
    all.extend(lineup.relays.iter().map(|(relay, _)| relay.mast));
    let masts = &Masts { all, obstacles: land.obstacles(), radio: network.settings.radio() };
    let stations = lineup.stations.len() as u32;
    let graph = Graph { masts, stations, standing, prices: &prices, control };
    let mut network = work(Conclusion { options, land: &*land, graph, costs, network })?;
    land.finish(&mut network)?;
    Ok(network)
}

/// Where a stored mast stands, and how tall it is.
fn site_of(point: &Point) -> Result<Site> {
    let site = match point.offset.and(point.x.zip(point.y)) {
        Some((x, y)) => Site::at_point(x, y, None)?,
        None => Site::at(point.distance)?,
    };
    point.height.into_iter().try_fold(site, Site::with_height)
}

impl Network {
    /// Gives a stored network its `stations` again, and its links their cross sections.
    pub(crate) fn attach(&mut self, stations: &Stations) -> Result<()> {
        let mut options = Options::new();
        options.observer_height(self.settings.observer_height)?;
        let others: Vec<Site> =
            self.relays.iter().chain(&self.existing).map(site_of).collect::<Result<_>>()?;
        let (land, lineup) =
            land(stations, &options, Purpose::Check(&others), &options.control(), &mut Vec::new())?;
        let place = |point: &Point| (point.distance, point.x, point.y);
        if !lineup
            .stations
            .iter()
            .map(|given| place(&given.point))
            .eq(self.stations.iter().map(place))
        {
            bail!(Argument, "this network is not about these stations");
        }
        let mut listed = self.parts.concat();
        listed.sort_unstable();
        if !listed.into_iter().eq(1..=self.stations.len()) {
            bail!(Input, "malformed result: its parts do not hold each station once");
        }
        let others = lineup.relays.iter().map(|(given, _)| given);
        let masts: Vec<&Given> = lineup.stations.iter().chain(others).collect();
        let radio = self.settings.radio();
        for link in self.links.iter_mut().chain(&mut self.direct) {
            let [Some(from), Some(to)] =
                [link.from, link.to].map(|end| masts.get(end.wrapping_sub(1)))
            else {
                bail!(
                    Input,
                    "malformed result: the link from {} to {} lacks a mast",
                    link.from,
                    link.to
                );
            };
            link.section = land.section(&Path::new(&radio, &from.mast, &to.mast))?;
        }
        self.source = stations.clone();
        Ok(())
    }
}
