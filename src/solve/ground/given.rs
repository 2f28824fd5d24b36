//! The points that a user gives, as they lie on the model.

use crate::earth::{SightSettings, Site, curvature};
use crate::error::Result;
use crate::geometry::{Pos, Span};
use crate::route::{Located, Route};
use crate::solve::options::Options;
use crate::surface::{Outline, Square, Track};

pub(in crate::solve) struct Given {
    pub sites: Vec<Located>,
    pub targets: Vec<Located>,
    pub existing: Vec<Located>,
    pub guards: Vec<Located>,
}

impl Given {
    pub fn new(route: &Route, options: &Options, guards: &[Site]) -> Result<Self> {
        let [sites, targets, existing, guards] = options.given(guards);
        Ok(Self {
            sites: route.locate("site", sites)?,
            targets: route.locate("target", targets)?,
            existing: route.locate("existing observer", existing)?,
            guards: route.locate("guard", guards)?,
        })
    }

    fn all(&self) -> impl Iterator<Item = &Located> {
        [&self.sites, &self.targets, &self.existing, &self.guards].into_iter().flatten()
    }

    /// A ring around them, the route and its `corridor`.
    pub fn outline(&self, route: &Route, corridor: &[Square]) -> Outline {
        let points = self.all().map(|located| located.foot.cell);
        let rim = corridor.iter().flat_map(|square| square.corners(0.0));
        Outline::new(route.known_cells().chain(points).chain(rim))
    }

    pub fn track_of_targets(&self) -> Track {
        let spans: Vec<Span> =
            (0..self.targets.len()).map(|target| [target; 2].map(Pos::vertex)).collect();
        Track::new(self.targets.iter().map(|target| target.foot).collect(), &spans)
    }

    pub fn curvature_advice(
        &self,
        route: &Route,
        sight: &SightSettings,
        outline: &Outline,
    ) -> Option<String> {
        let ring = &outline.ring;
        let across =
            |a: &[f64; 2]| ring.iter().map(|&b| route.globe().metres(*a, b)).fold(0.0, f64::max);
        let longest = ring.iter().step_by(ring.len() / 16 + 1).map(across).fold(0.0, f64::max);
        curvature::advice(longest, sight, self.all().any(|located| located.site.height.is_some()))
    }
}
