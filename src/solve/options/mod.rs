//! The problem to solve, and how.

mod queries;
mod refusals;

use crate::dem::Dem;
use crate::earth::{Area, Lines, SightSettings, Site};
use crate::error::{Result, bail};
use crate::limits;
use crate::names::named_enum;
use std::sync::Arc;

named_enum! {
    /// Where guards may stand, when no sites are given.
    Guards ("guards") {
        /// Anywhere on the ground.
        Anywhere = "anywhere",
        /// On the profile's vertices.
        Vertices = "vertices",
    }
}

named_enum! {
    /// What must be seen, when no targets are given.
    Cover ("cover") {
        /// Every point of the known ground.
        Terrain = "terrain",
        /// The profile's vertices.
        Vertices = "vertices",
        /// The cells of a region.
        Region = "region",
    }
}

named_enum! {
    /// The algorithm.
    Solver ("solver") {
        /// The proved minimum.
        Exact = "exact",
        /// Local search, proved within `1 + epsilon` of the minimum.
        Ptas = "ptas",
        /// A quick cover without redundant guards, and a bound.
        Greedy = "greedy",
    }
}

/// Stretches of a profile, given by distance or by polygons.
#[derive(Clone, Debug, Default)]
pub(crate) struct Zones {
    pub stretches: Vec<[f64; 2]>,
    pub areas: Vec<Area>,
}

impl Zones {
    pub fn is_empty(&self) -> bool {
        self.stretches.is_empty() && self.areas.is_empty()
    }

    fn add(&mut self, name: &str, from: f64, to: f64) -> Result<()> {
        if !(from.is_finite() && to.is_finite() && from < to) {
            bail!(Argument, "{name} {from}:{to} must run from a smaller distance to a larger one");
        }
        self.stretches.push([from, to]);
        Ok(())
    }
}

/// Options for [`solve`](crate::solve) and its relatives. Lengths are in metres.
///
/// The default is the classic problem: guards anywhere on the ground must see the whole terrain.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) guards: Option<Guards>,
    pub(crate) cover: Option<Cover>,
    pub(crate) solver: Option<Solver>,
    pub(crate) epsilon: Option<f64>,
    pub(crate) time_limit: Option<f64>,
    pub(crate) threads: usize,
    pub(crate) sight: SightSettings,
    pub(crate) sites: Option<Arc<[Site]>>,
    pub(crate) targets: Option<Arc<[Site]>>,
    pub(crate) existing: Arc<[Site]>,
    pub(crate) forbid: Zones,
    pub(crate) ignore: Zones,
    pub(crate) redundancy: Option<u32>,
    pub(crate) budget: Option<usize>,
    pub(crate) max_offset: Option<f64>,
    pub(crate) corridor: Option<f64>,
    pub(crate) witnesses: bool,
    pub(crate) leeway: Option<bool>,
    pub(crate) min_share: Option<f64>,
    pub(crate) weights: Option<Dem>,
    pub(crate) max_slope: Option<f64>,
    pub(crate) within: Vec<Area>,
    /// Lines, each with the metres within which new guards must stand.
    pub(crate) near: Vec<(Lines, f64)>,
    /// The refraction if it was given as a number. Links have another default.
    pub(crate) stated_refraction: Option<f64>,
    /// In hertz.
    pub(crate) frequency: Option<f64>,
    pub(crate) clearance: Option<f64>,
}

const DEFAULT_REFRACTION: f64 = 1.0 / 7.0;

fn positive(name: &str, value: f64) -> Result<Option<f64>> {
    if !(value > 0.0 && value.is_finite()) {
        bail!(Argument, "{name} must be a positive number, not {value}");
    }
    Ok(Some(value))
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    fn with(&mut self, change: impl FnOnce(&mut Self)) -> &mut Self {
        change(self);
        self
    }

    /// Where guards may stand.
    pub fn guards(&mut self, guards: Guards) -> &mut Self {
        self.with(|o| o.guards = Some(guards))
    }

    /// The only places where guards may stand. If they have costs, the total cost is minimised.
    pub fn sites(&mut self, sites: Vec<Site>) -> &mut Self {
        self.with(|o| o.sites = Some(sites.into()))
    }

    /// What must be seen.
    pub fn cover(&mut self, cover: Cover) -> &mut Self {
        self.with(|o| o.cover = Some(cover))
    }

    /// The only points that must be seen.
    pub fn targets(&mut self, mut targets: Vec<Site>) -> &mut Self {
        for target in &mut targets {
            // A target has one height, whichever field gave it, and it looks at nothing.
            target.height = target.target_height.take().or(target.height);
            target.range = None;
            target.sector = None;
        }
        self.with(|o| o.targets = Some(targets.into()))
    }

    /// The algorithm.
    pub fn solver(&mut self, solver: Solver) -> &mut Self {
        self.with(|o| o.solver = Some(solver))
    }

    /// How far above the minimum [`Solver::Ptas`] may end, as a share. The default is 0.05.
    pub fn epsilon(&mut self, epsilon: f64) -> Result<&mut Self> {
        self.epsilon = positive("epsilon", epsilon)?;
        Ok(self)
    }

    /// Seconds after which the best cover so far is returned.
    pub fn time_limit(&mut self, seconds: f64) -> Result<&mut Self> {
        self.time_limit = Some(limits::non_negative("the time limit", seconds)?);
        Ok(self)
    }

    /// The most threads to use; 0, the default, is one for each core. No answer depends on it.
    pub fn threads(&mut self, threads: usize) -> &mut Self {
        self.with(|o| o.threads = threads)
    }

    /// The height of an eye above the ground, for guards that have none of their own.
    pub fn observer_height(&mut self, height: f64) -> Result<&mut Self> {
        self.sight.observer_height = limits::non_negative("the observer height", height)?;
        Ok(self)
    }

    /// The height above the ground of what must be seen.
    pub fn target_height(&mut self, height: f64) -> Result<&mut Self> {
        self.sight.target_height = limits::non_negative("the target height", height)?;
        Ok(self)
    }

    /// How far a guard sees: along the distance axis, or on a route across the map.
    pub fn max_range(&mut self, range: f64) -> Result<&mut Self> {
        self.sight.max_range = positive("the max range", range)?;
        Ok(self)
    }

    /// Whether the Earth is curved.
    pub fn curvature(&mut self, curved: bool) -> &mut Self {
        let refraction = self.sight.refraction.unwrap_or(DEFAULT_REFRACTION);
        self.with(|o| o.sight.refraction = curved.then_some(refraction))
    }

    /// Turns curvature on, with this refraction coefficient in place of 1/7, or of 0.25 for links.
    pub fn refraction(&mut self, coefficient: f64) -> Result<&mut Self> {
        if !(-10.0..=10.0).contains(&coefficient) {
            bail!(Argument, "refraction must be between -10 and 10, not {coefficient}");
        }
        self.stated_refraction = Some(coefficient);
        Ok(self.with(|o| o.sight.refraction = Some(coefficient)))
    }

    /// For links, the frequency in hertz. Without one, a link needs sight and no Fresnel zone.
    pub fn frequency(&mut self, hertz: f64) -> Result<&mut Self> {
        if !(1e6..=1e15).contains(&hertz) {
            bail!(
                Argument,
                "the frequency must be between 1 MHz and 1,000 THz, not {hertz} Hz; 868 MHz is 868e6 Hz"
            );
        }
        Ok(self.with(|o| o.frequency = Some(hertz)))
    }

    /// For links, the share of the first Fresnel zone's radius that must be free. The default is 0.6.
    pub fn clearance(&mut self, share: f64) -> Result<&mut Self> {
        if !(0.0..=5.0).contains(&share) {
            bail!(
                Argument,
                "the clearance must be between 0 and 5, such as 0.6 for 60%, not {share}"
            );
        }
        Ok(self.with(|o| o.clearance = Some(share)))
    }

    /// Observers that already stand. They count for coverage, and not for cost.
    pub fn existing(&mut self, observers: Vec<Site>) -> &mut Self {
        self.with(|o| o.existing = observers.into())
    }

    /// Adds a stretch that no new guard may stand strictly inside.
    pub fn forbid(&mut self, from: f64, to: f64) -> Result<&mut Self> {
        self.forbid.add("forbid", from, to)?;
        Ok(self)
    }

    /// Adds polygons that no new guard may stand strictly inside.
    pub fn forbid_area(&mut self, area: Area) -> &mut Self {
        self.with(|o| o.forbid.areas.push(area))
    }

    /// Adds a stretch whose inside blocks sight but need not be seen.
    pub fn ignore(&mut self, from: f64, to: f64) -> Result<&mut Self> {
        self.ignore.add("ignore", from, to)?;
        Ok(self)
    }

    /// Adds polygons whose inside blocks sight but need not be seen.
    pub fn ignore_area(&mut self, area: Area) -> &mut Self {
        self.with(|o| o.ignore.areas.push(area))
    }

    /// From how many different positions every point must be seen.
    pub fn redundancy(&mut self, positions: u32) -> Result<&mut Self> {
        if !(1..=1000).contains(&positions) {
            bail!(Argument, "redundancy must be between 1 and 1000, not {positions}");
        }
        Ok(self.with(|o| o.redundancy = Some(positions)))
    }

    /// The most new guards; they are placed to see the greatest length.
    pub fn budget(&mut self, guards: usize) -> Result<&mut Self> {
        if guards == 0 {
            bail!(Argument, "the budget must be at least 1 guard");
        }
        Ok(self.with(|o| o.budget = Some(guards)))
    }

    /// The share of what is wanted, above 0 and at most 1, that the fewest or cheapest guards must see.
    pub fn min_share(&mut self, share: f64) -> Result<&mut Self> {
        if !(share > 0.0 && share <= 1.0) {
            bail!(
                Argument,
                "the min share must be above 0 and at most 1, such as 0.95 for 95%, not {share}"
            );
        }
        Ok(self.with(|o| o.min_share = Some(share)))
    }

    /// On a region, a raster of how much each cell counts under a budget or a share.
    pub fn weights(&mut self, raster: Dem) -> &mut Self {
        self.with(|o| o.weights = Some(raster))
    }

    /// The steepest ground, in degrees, that a new guard may stand on. It needs an elevation model.
    pub fn max_slope(&mut self, degrees: f64) -> Result<&mut Self> {
        if !(0.0..=90.0).contains(&degrees) {
            bail!(Argument, "the max slope must be between 0 and 90 degrees, not {degrees}");
        }
        Ok(self.with(|o| o.max_slope = Some(degrees)))
    }

    /// Adds polygons to those that new guards must stand inside, or on the edge of.
    pub fn within(&mut self, area: Area) -> &mut Self {
        self.with(|o| o.within.push(area))
    }

    /// Adds lines to those that new guards must stand near: within `metres` of one.
    pub fn near(&mut self, lines: Lines, metres: f64) -> Result<&mut Self> {
        self.near.push((lines, limits::non_negative("the near distance", metres)?));
        Ok(self)
    }

    /// How far from the line a map point may be and still be moved onto it. The default is 25 m.
    pub fn max_offset(&mut self, metres: f64) -> Result<&mut Self> {
        self.max_offset = Some(limits::non_negative("the max offset", metres)?);
        Ok(self)
    }

    /// On a [`Route`](crate::Route), lets guards also stand on every cell centre within so many
    /// metres of it.
    pub fn corridor(&mut self, metres: f64) -> Result<&mut Self> {
        self.corridor = Some(limits::non_negative("the corridor", metres)?);
        Ok(self)
    }

    /// Whether a solution lists the witnesses that carry its bound, and can be written as the
    /// integer program over them.
    pub fn witnesses(&mut self, listed: bool) -> &mut Self {
        self.with(|o| o.witnesses = listed)
    }

    /// Whether guards are given room, and their leeway or alternatives are worked out. By default
    /// they are in plans of up to 1,000 guards.
    pub fn leeway(&mut self, wanted: bool) -> &mut Self {
        self.with(|o| o.leeway = Some(wanted))
    }
}
