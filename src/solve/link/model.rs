//! Masts on a model. They have the places, the rules and the ground of guards.

use super::problem::{Given, Land, Lineup};
use super::results::Network;
use crate::control::Control;
use crate::earth::Site;
use crate::error::Result;
use crate::ground::{self, Footprint, Located};
use crate::limits::SURFACE_CELLS;
use crate::link::{Mast, Obstacles, Path, Section};
use crate::solve::ground::rules::Rule;
use crate::solve::ground::siting::{Observer, Origin, Purpose, Siting};
use crate::solve::ground::slopes;
use crate::solve::options::Options;
use crate::solve::results::Point;

pub(super) struct ModelLand<'a> {
    siting: Siting<'a>,
    /// Where each candidate comes from.
    origins: Vec<Origin>,
}

impl<'a> ModelLand<'a> {
    pub fn new(
        footprint: &'a dyn Footprint,
        options: &'a Options,
        purpose: Purpose,
        control: &Control,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let siting =
            Siting::new(footprint, options, purpose, "relay", SURFACE_CELLS, control, warnings)?;
        Ok(Self { siting, origins: Vec::new() })
    }

    fn given(&self, place: &Located) -> Given {
        let Siting { ground, options, .. } = &self.siting;
        let height = place.site.height.unwrap_or(options.sight.observer_height);
        let floor = place.foot.z + ground.clutter(place.foot.cell);
        Given {
            mast: Mast { top: place.foot.raised(height), floor },
            point: self.siting.point(place),
        }
    }

    fn all_given(&self, observers: &[Observer]) -> Vec<Given> {
        observers.iter().map(|observer| self.given(&observer.place)).collect()
    }

    fn site(&self, origin: Origin) -> Option<&Located> {
        let Origin::Site(site) = origin else { return None };
        Some(&self.siting.sites[site as usize].place)
    }

    fn add_candidates(&mut self, lineup: &mut Lineup, control: &Control) -> Result<()> {
        let (tops, origins) = self.siting.places(control)?;
        for (&top, &origin) in tops.iter().zip(&origins) {
            let site = self.site(origin).map(|place| &place.site);
            let height = site
                .and_then(|site| site.height)
                .unwrap_or(self.siting.options.sight.observer_height);
            let floor = top.z - height + self.siting.ground.clutter(top.cell);
            lineup.candidates.push(Mast { top, floor });
            lineup.costs.extend(site.and_then(|site| site.cost));
        }
        self.origins = origins;
        Ok(())
    }

    pub fn lineup(&mut self, stations: &[Site], control: &Control) -> Result<Lineup> {
        let siting = &self.siting;
        let stations = ground::locate(siting.footprint, "station", stations)?;
        let mut lineup = Lineup {
            stations: stations.iter().map(|place| self.given(place)).collect(),
            existing: self.all_given(&siting.existing),
            ..Lineup::default()
        };
        if siting.is_check {
            let places: Vec<Located> =
                siting.guards.iter().map(|relay| relay.place.clone()).collect();
            let breaches = siting
                .rules
                .broken_by(&places, control)?
                .into_iter()
                .map(|rule| rule.map(Rule::breach));
            lineup.relays = self.all_given(&siting.guards).into_iter().zip(breaches).collect();
            lineup.sites = self.all_given(&siting.sites);
        } else {
            self.add_candidates(&mut lineup, control)?;
        }
        Ok(lineup)
    }
}

impl Land for ModelLand<'_> {
    fn obstacles(&self) -> &dyn Obstacles {
        &self.siting.ground.surface
    }

    fn section(&self, path: &Path) -> Result<Section> {
        Section::of_model(path, self.siting.footprint.globe(), &self.siting.ground)
    }

    fn point(&self, candidate: usize, mast: &Mast) -> Result<Point> {
        let origin = self.origins[candidate];
        if let Some(place) = self.site(origin) {
            return Ok(self.siting.point(place));
        }
        let foot = mast.top.raised(-self.siting.options.sight.observer_height);
        let xy = self.siting.xy(&mast.top, origin)?;
        Ok(self.siting.point(&Located { foot, xy, site: Site::default() }))
    }

    fn finish(&self, network: &mut Network) -> Result<()> {
        self.siting.ground.surface.check_read()?;
        slopes::add(self.siting.footprint.globe(), &mut network.relays)?;
        network.warnings.extend(slopes::warning(&network.relays, "relay", self.siting.options));
        Ok(())
    }
}
