//! What the solver and its relatives return. The field names are the keys of the JSON format.

use super::options::{Cover, Options};
use crate::earth::{SightSettings, Site};
use crate::error::Result;
use crate::geometry::Span;
use crate::names::named_enum;
use crate::profile::Profile;
use crate::region::{Region, RegionRecord};
use crate::route::Route;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A point of a profile: a guard, a candidate, a witness or a target.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Point {
    /// Metres along the profile, rounded.
    pub distance: f64,
    /// The same exactly, as `"p/q"` or `"p"`. It is empty on a route.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub distance_exact: String,
    /// The height of the ground.
    pub elevation: f64,
    /// The easting or longitude, in the line's own coordinates.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub x: Option<f64>,
    /// The northing or latitude.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub y: Option<f64>,
    /// The id of its site.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
    /// The cost of its site.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<f64>,
    /// The height of its site, which replaces the observer or target height.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub height: Option<f64>,
    /// On a route, the line of the route's nearest point, whose distance `distance` is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<String>,
    /// On a route, the metres from that point.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub offset: Option<f64>,
    /// For a guard on a profile, the distances between which it alone may move.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub leeway: Option<[f64; 2]>,
    /// For a guard on a route, how many other places would do as well.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub alternatives: Option<usize>,
    /// Whether the search for alternatives ended early, so that there are at least that many.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub more_alternatives: bool,
    /// For a guard or an existing observer, its number in every format and picture, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub number: Option<usize>,
    /// For a guard on a model, the slope of its cell in degrees, unless that lies beside a void.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub slope: Option<f64>,
    /// The range of its site, which replaces the max range.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub range: Option<f64>,
    /// The bearings between which its site looks, clockwise from the first to the second.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sector: Option<[f64; 2]>,
    /// The height above the ground of what its site looks for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target_height: Option<f64>,
}

impl TryFrom<&Point> for Site {
    type Error = crate::error::Error;

    /// The site at a point's exact distance, or for a point on a model at its coordinates, with its
    /// id, cost, height and own sight.
    fn try_from(point: &Point) -> Result<Self> {
        let site = match point.offset.and(point.x.zip(point.y)) {
            Some((x, y)) => Self::at_point(x, y, None)?,
            None => Self::at_exact(&point.distance_exact)?,
        };
        Ok(Self {
            id: point.id.clone(),
            cost: point.cost,
            height: point.height,
            range: point.range,
            sector: point.sector,
            target_height: point.target_height,
            ..site
        })
    }
}

impl Point {
    /// With what its `site` says of it.
    pub(crate) fn with_site(self, site: &Site) -> Self {
        Self {
            id: site.id.clone(),
            cost: site.cost,
            height: site.height,
            range: site.range,
            sector: site.sector,
            target_height: site.target_height,
            ..self
        }
    }

    /// Where it is, for the comments of a model.
    pub(crate) fn label(&self) -> String {
        match self.x.zip(self.y).filter(|_| self.distance_exact.is_empty()) {
            Some((x, y)) => format!("x {x}, y {y}"),
            None => format!("distance {}", self.distance_exact),
        }
    }
}

/// A part of one line of a route.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Stretch {
    /// The id of the line.
    pub line: String,
    /// Metres along it.
    pub from: f64,
    /// The same for a single point.
    pub to: f64,
}

named_enum! {
    /// What is proved of a [`Solution`].
    Status ("status") {
        /// No better answer exists.
        Optimal = "optimal",
        /// The answer is valid, and only its bound is proved.
        Feasible = "feasible",
        /// No allowed guards see everything. The guards see all that can be seen.
        Infeasible = "infeasible",
        /// A limit stopped the search before a complete cover was found.
        Incomplete = "incomplete",
    }
}

named_enum! {
    /// Why a solve ended before its proof did.
    Stop ("stop") {
        /// The progress callback asked for it.
        Cancelled = "cancelled",
        /// The time limit passed.
        TimeLimit = "time_limit",
        /// The witnesses did not settle within the most rounds.
        RoundLimit = "round_limit",
        /// The proof for a budget is too large to attempt, so only its bound is proved.
        SizeLimit = "size_limit",
        /// Without a time limit, a large search no longer made progress.
        Stalled = "stalled",
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Settings {
    pub guards: String,
    pub cover: String,
    #[serde(flatten)]
    pub sight: SightSettings,
    pub redundancy: u32,
    pub forbid: Vec<[f64; 2]>,
    pub ignore: Vec<[f64; 2]>,
    #[serde(flatten)]
    pub route: Option<RouteSettings>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct RouteSettings {
    /// Always `3d`.
    pub sight: String,
    pub corridor: f64,
    pub tolerance: f64,
    #[serde(default)]
    pub forbid_lines: Vec<String>,
    #[serde(default)]
    pub ignore_lines: Vec<String>,
}

/// The steps, in metres, of the grid on which everything was decided.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Steps {
    pub distance: f64,
    pub elevation: f64,
}

/// What every result says about its problem.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Context {
    pub settings: Settings,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub grid: Option<Steps>,
    pub unknown: Vec<[f64; 2]>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub unknown_lines: Vec<String>,
    /// For a profile that bends over a model, the share that its guards see with true sight.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub true_share: Option<f64>,
    pub warnings: Vec<String>,
    #[serde(skip, default = "Profile::placeholder")]
    pub profile: Profile,
    #[serde(skip)]
    pub route: Option<Route>,
    #[serde(skip)]
    pub region: Option<Region>,
    #[serde(flatten)]
    pub record: Option<RegionRecord>,
}

impl Context {
    /// The true share in percent, rounded down.
    pub fn true_percent(&self) -> Option<f64> {
        self.true_share.map(|share| (share * 1e3).floor() / 10.0)
    }
}

impl Settings {
    /// `guards` says where they stand unless there are sites.
    pub fn new(
        options: &Options,
        guards: &str,
        forbid: Vec<[f64; 2]>,
        ignore: Vec<[f64; 2]>,
    ) -> Self {
        let cover = options.cover.unwrap_or(Cover::Terrain).name();
        Self {
            guards: if options.sites.is_some() { "sites" } else { guards }.into(),
            cover: if options.targets.is_some() { "targets" } else { cover }.into(),
            sight: options.sight,
            redundancy: options.need(),
            forbid,
            ignore,
            route: None,
        }
    }
}

/// The best coverage found for one number of guards.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CurvePoint {
    /// The number of new guards.
    pub count: usize,
    /// The metres that they see, the number of points if points must be seen, or on a region the
    /// cells or their weight.
    pub seen: f64,
    /// No such guards see more.
    pub seen_bound: f64,
    /// `seen` as a share of all that must be seen.
    pub share: f64,
}

/// An integer program: one binary for each place, and one row for each witness.
#[derive(Debug)]
pub(crate) struct Model {
    /// Where each is, in words.
    pub places: Vec<String>,
    pub witnesses: Vec<String>,
    pub costs: Vec<f64>,
    /// For each witness, the places that see it, and how many of them it needs.
    pub rows: Vec<(Vec<u32>, u32)>,
}

/// Guards, and what is proved of them.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Solution {
    /// What is proved.
    pub status: Status,
    /// The number of new guards.
    pub count: usize,
    /// Fewer new guards cannot see what these see.
    pub lower_bound: usize,
    /// The total cost, if the sites have costs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<f64>,
    /// No cover costs less.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost_lower_bound: Option<f64>,
    /// Why the solve ended early, if it did.
    pub stopped: Option<Stop>,
    /// The algorithm.
    pub solver: super::Solver,
    /// The epsilon of the local search.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub epsilon: Option<f64>,
    /// The largest swap that the local search tried.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub swap_size: Option<usize>,
    /// How often witnesses were added.
    pub rounds: usize,
    /// The new guards, in order of distance.
    pub guards: Vec<Point>,
    /// The observers that already stood.
    pub existing: Vec<Point>,
    /// The share that is seen of all that must be.
    pub share: f64,
    /// What must be seen and is not, as `[from, to]`. A point has `from == to`. On a region, they are
    /// the cells with the numbers from the first up to, but not including, the second.
    pub unseen: Vec<[f64; 2]>,
    /// On a route, the line of each.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub unseen_lines: Vec<String>,
    /// The given targets that are not seen.
    pub unseen_targets: Vec<Point>,
    /// Why no complete cover exists, if none does.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The share that was asked for, if one was.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min_share: Option<f64>,
    /// For a complete cover of a region, how few of its guards see 95%.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub count_for_95: Option<usize>,
    /// With a budget, the coverage for 0, 1, 2, … guards. The last entry is this solution's.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub curve: Vec<CurvePoint>,
    /// On request, points that already need as much as the bound says.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub witnesses: Vec<Point>,
    /// On a route, for each guard, the `[x, y]` of its alternatives.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub alternative_places: Vec<Vec<[f64; 2]>>,
    /// What is unseen, as the solver has it. A solution that was read from a file has none.
    #[serde(skip)]
    pub(crate) gaps: Vec<Span>,
    /// The integer program over the witnesses.
    #[serde(skip)]
    pub(crate) model: Option<Arc<Model>>,
    #[serde(flatten)]
    pub(crate) context: Context,
    #[serde(skip)]
    pub(crate) timings: Vec<(&'static str, f64)>,
}

/// A checked observer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CheckedGuard {
    /// Where it stands.
    #[serde(flatten)]
    pub point: Point,
    /// Whether it is one of the existing observers.
    pub existing: bool,
    /// The metres of ground that it sees; on a region, the cells or their weight.
    pub length_seen: f64,
    /// On a route, the metres of `alone`, in which ground that lines share counts once.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) length_alone: Option<f64>,
    /// What must be seen and no other observer sees, as `[from, to]`.
    pub alone: Vec<[f64; 2]>,
    /// On a route, the line of each.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub alone_lines: Vec<String>,
}

/// What given guards leave unseen.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Verification {
    /// Whether everything that must be seen is, as often as it must.
    pub complete: bool,
    /// The share that is seen of all that must be.
    pub share: f64,
    /// What is not, as `[from, to]`. A point has `from == to`.
    pub unseen: Vec<[f64; 2]>,
    /// On a route, the line of each.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub unseen_lines: Vec<String>,
    /// The same exactly, each end as `"p/q"` or `"p"`. It is empty on a route.
    pub unseen_exact: Vec<[String; 2]>,
    /// The given targets that are not seen.
    pub unseen_targets: Vec<Point>,
    /// The share that was asked for, if one was. Seeing less is among the violations.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min_share: Option<f64>,
    /// The rules that the guards break: forbidden ground, allowed places and the budget.
    pub violations: Vec<String>,
    /// The guards in the order given, then the existing observers.
    pub guards: Vec<CheckedGuard>,
    #[serde(flatten)]
    pub(crate) context: Context,
}

/// A finite problem with the same optimum.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Discretization {
    /// The places for guards: the set U, the vertices, or the sites.
    pub candidates: Vec<Point>,
    /// One point for each inclusion-minimal set of candidates that see a point.
    pub witnesses: Vec<Point>,
    /// What too few candidates see, as `[from, to]`. It has no witnesses.
    pub unseen: Vec<[f64; 2]>,
    #[serde(flatten)]
    pub(crate) context: Context,
}

macro_rules! accessors {
    ($($result:ty),+) => {$(
        impl $result {
            /// The profile that this is about; for a route, its first line; for a region, an empty one.
            pub fn profile(&self) -> &Profile {
                &self.context.profile
            }

            /// What the user should know, the profile's own warnings included.
            pub fn warnings(&self) -> &[String] {
                &self.context.warnings
            }
        }
    )+};
}

accessors!(Solution, Verification, Discretization);

impl Verification {
    /// The route that this is about, unless it is about a profile.
    pub fn route(&self) -> Option<&Route> {
        self.context.route.as_ref()
    }
}

impl Solution {
    /// Numbers the guards, and then the existing observers.
    pub(crate) fn number_observers(&mut self) {
        for (point, number) in self.guards.iter_mut().chain(&mut self.existing).zip(1..) {
            point.number = Some(number);
        }
    }

    /// The route that this is about, unless it is about a profile.
    pub fn route(&self) -> Option<&Route> {
        self.context.route.as_ref()
    }

    /// The seconds spent in each phase. The phases may change between releases.
    pub fn timings(&self) -> &[(&'static str, f64)] {
        &self.timings
    }
}
