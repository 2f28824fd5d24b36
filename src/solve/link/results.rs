//! What a search for relays returns. The field names are the keys of the JSON format.

use crate::link::{Radio, Section, Stations};
use crate::solve::results::{Point, Status, Stop};
use serde::{Deserialize, Serialize};

/// The path between two mast tops. Lengths are in metres.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Link {
    /// The number of the station, relay or existing mast at one end.
    pub from: usize,
    /// The number of that at the other.
    pub to: usize,
    /// Whether it is within the range, and lacks no more than 1 cm of room.
    pub holds: bool,
    /// Its length across the map, or along the profile.
    pub length: f64,
    /// The least room above what it needs, which is below 0 if it is blocked. `None` if it crosses
    /// unknown ground.
    pub spare: Option<f64>,
    /// How far from its first end that is, or the unknown ground begins.
    pub at: f64,
    #[serde(skip)]
    pub(crate) section: Section,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct LinkSettings {
    /// Where relays may stand: `vertices`, `corridor`, `hull`, `sites` or `given`.
    pub places: String,
    pub corridor: f64,
    pub observer_height: f64,
    pub max_range: Option<f64>,
    pub refraction: f64,
    /// In hertz.
    pub frequency: Option<f64>,
    pub clearance: Option<f64>,
    pub tolerance: f64,
}

impl LinkSettings {
    pub fn radio(&self) -> Radio {
        Radio::new(self.refraction, self.frequency, self.clearance.unwrap_or(0.0), self.max_range)
    }

    /// Whether the relays were given, and only checked.
    pub fn is_check(&self) -> bool {
        self.places == "given"
    }
}

/// Stations, the relays that join them, and what is proved of those.
///
/// The stations, then the relays and then the existing masts are numbered through from 1.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Network {
    /// What is proved. [`Status::Infeasible`] means that no relays join all stations, and these join
    /// all that can be. Given relays that do not join them are [`Status::Incomplete`].
    pub status: Status,
    /// The number of relays.
    pub count: usize,
    /// Fewer relays on the same places cannot join the stations. It is 0 for given relays.
    pub lower_bound: usize,
    /// The total cost, if the sites have costs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<f64>,
    /// No relays that join the stations cost less.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost_lower_bound: Option<f64>,
    /// Why the search ended before its proof did, if it did.
    pub stopped: Option<Stop>,
    /// Whether links that hold join all stations.
    pub complete: bool,
    /// In the order given.
    pub stations: Vec<Point>,
    /// In the order in which the links from the first station reach them, or as given.
    pub relays: Vec<Point>,
    /// The masts that already stood, whether they are used or not.
    pub existing: Vec<Point>,
    /// A tree, or one for each part. Only among given relays can a link fail.
    pub links: Vec<Link>,
    /// The link between the stations if there are two, whether it holds or not.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub direct: Option<Link>,
    /// The numbers of the stations in each part that is joined in itself.
    pub parts: Vec<Vec<usize>>,
    /// If no relays can join all stations, what would help.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The rules of place that given relays break.
    pub violations: Vec<String>,
    pub(crate) settings: LinkSettings,
    pub(crate) warnings: Vec<String>,
    #[serde(skip, default = "Stations::placeholder")]
    pub(crate) source: Stations,
}

impl Network {
    /// What the user should know, the stations' own warnings included.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The CRS of the coordinates, if it is known.
    pub fn crs(&self) -> Option<&str> {
        self.source.crs()
    }

    /// The station, relay or existing mast with this number, as a [`Link`] names it.
    pub fn mast(&self, number: usize) -> Option<&Point> {
        self.stations.iter().chain(&self.relays).chain(&self.existing).nth(number.checked_sub(1)?)
    }
}
