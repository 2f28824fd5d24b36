//! The stations that are to be joined, and the ground between them.

use super::hull::Hull;
use crate::dem::{Clutter, Cutter, Dem, ReadOptions};
use crate::earth::{Conversion, Crs, Line, LineCrs, Site};
use crate::error::{Result, bail};
use crate::ground::{self, Footprint, Globe};
use crate::profile::Profile;
use crate::route::Route;
use std::sync::Arc;

/// The most stations.
const STATIONS: usize = 2000;

#[derive(Clone)]
enum Shape {
    Profile(Profile),
    Route(Route),
    Hull(Hull),
}

/// What lies between stations.
pub(crate) enum Between<'a> {
    Profile(&'a Profile),
    Model(&'a dyn Footprint),
}

/// Places that are to be joined by links: the ends of a profile or a line, or points over an
/// elevation model. It is immutable and cheap to clone.
#[derive(Clone)]
pub struct Stations {
    shape: Shape,
    sites: Arc<[Site]>,
    /// Beside those of a profile or a route.
    warnings: Vec<String>,
}

impl std::fmt::Debug for Stations {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Stations").field("sites", &self.sites).finish_non_exhaustive()
    }
}

/// The coordinates of `sites` in `crs`.
fn coordinates(sites: &[Site], crs: Option<&Crs>) -> Result<Vec<[f64; 2]>> {
    let mut points = Vec::new();
    for (index, site) in sites.iter().enumerate() {
        let name = || site.describe("station", index);
        let Some(point) = site.xy.or(site.beside) else {
            bail!(
                Input,
                "{}: it has only a distance, and there is no line to measure along: give x and y",
                name()
            );
        };
        let moved =
            Conversion::between(site.crs.as_ref(), crs, point).and_then(|way| way.apply(point));
        points.push(moved.map_err(|error| error.at(name()))?);
    }
    Ok(points)
}

fn end(site: Site, origin: &str) -> Site {
    Site { origin: Some(format!("the {origin} of the line")), ..site }
}

impl Stations {
    /// The two ends of a profile. Links run along it, and relays stand on its vertices or on sites.
    pub fn from_profile(profile: &Profile) -> Result<Self> {
        let [first, last] = profile.ends();
        if first == last {
            bail!(Input, "the profile has no length, so there is nothing to join");
        }
        let sites = [end(Site::at(first)?, "start"), end(Site::at(last)?, "end")];
        Ok(Self {
            shape: Shape::Profile(profile.clone()),
            sites: sites.into(),
            warnings: Vec::new(),
        })
    }

    /// The two ends of a route of one line. Links are straight, and relays have the route's places.
    pub fn from_route(route: &Route) -> Result<Self> {
        let [line] = route.lines() else {
            let count = route.lines().len();
            bail!(
                Input,
                "there are {count} lines, and the stations are the ends of one: choose it with --where, or give the stations as points"
            );
        };
        let [first, last] = [0, line.distances().len() - 1].map(|vertex| {
            let [x, y] = line.coordinates().map_or([f64::NAN; 2], |xy| xy[vertex]);
            Site::at_point(x, y, None)
        });
        let sites = [end(first?, "start"), end(last?, "end")];
        Self { shape: Shape::Route(route.clone()), sites: sites.into(), warnings: Vec::new() }
            .checked()
    }

    /// Points over the elevation model of `options`, each with its own mast if it has a height. Relays
    /// stand in their convex hull; two points are as the ends of a line.
    pub fn from_sites(sites: &[Site], options: &ReadOptions) -> Result<Self> {
        let Some(dem) = &options.dem else {
            bail!(
                Argument,
                "stations that are given as points need an elevation model: give --dem"
            );
        };
        if options.step.is_some() {
            bail!(
                Unsupported,
                "--step applies to a profile, and not to stations that are given as points"
            );
        }
        if sites.len() < 2 {
            bail!(
                Input,
                "links need at least two stations, and there is {}",
                ["none", "one"][sites.len()]
            );
        }
        if sites.len() > STATIONS {
            bail!(Limit, "there are {} stations, and the limit is {STATIONS}", sites.len());
        }
        let crs = options.crs.clone().or_else(|| sites.iter().find_map(|site| site.crs.clone()));
        let points = coordinates(sites, crs.as_ref())?;
        let options = &ReadOptions { crs, ..options.clone() };
        let line = Line { points: points.clone(), ..Line::default() };
        let cutter = Cutter::new(dem, &LineCrs::Unknown, std::slice::from_ref(&line), options)?;
        let mut warnings: Vec<String> =
            sites.iter().flat_map(|site| site.warnings.clone()).collect();
        warnings.extend(cutter.warnings.iter().cloned());
        if sites.iter().all(|site| site.relay || site.existing)
            && sites.iter().any(|site| site.relay)
        {
            warnings.push(
                "these stations are relays: of a stored network, its own stations are not read"
                    .into(),
            );
        }
        let hull = Shape::Hull(Hull::new(cutter, sites, &points)?);
        let mut stations = Self { shape: hull, sites: sites.into(), warnings }.checked()?;
        if sites.len() == 2 {
            stations.shape = Shape::Route(Route::from_lines(&[points], options)?);
        }
        Ok(stations)
    }

    /// Refuses stations on a model that have no ground, or are all in one place.
    fn checked(self) -> Result<Self> {
        if let Between::Model(footprint) = self.between() {
            let places = ground::locate(footprint, "station", &self.sites)?;
            let mut taken = ground::PlaceIndex::default();
            let different =
                places.iter().filter(|place| taken.insert(place.foot.cell, 0).is_none());
            if different.count() == 1 {
                bail!(Input, "all stations are in one place, so there is nothing to join");
            }
        }
        Ok(self)
    }

    /// The same with trees or buildings from a raster of heights above the ground. Links must clear
    /// them, while masts stand on the ground.
    pub fn with_clutter_model(&self, model: &Dem) -> Result<Self> {
        let mut warnings = self.warnings.clone();
        let shape = match &self.shape {
            Shape::Profile(profile) => Shape::Profile(profile.with_clutter_model(model)?),
            Shape::Route(route) => Shape::Route(route.with_clutter_model(model)?),
            Shape::Hull(hull) => {
                Shape::Hull(hull.with(Clutter::Heights(model.clone()), &mut warnings)?)
            }
        };
        Ok(Self { shape, sites: self.sites.clone(), warnings })
    }

    /// As [`Stations::with_clutter_model`], from a surface model: the clutter is its height above the
    /// ground.
    pub fn with_surface_model(&self, model: &Dem) -> Result<Self> {
        let mut warnings = self.warnings.clone();
        let shape = match &self.shape {
            Shape::Profile(profile) => Shape::Profile(profile.with_surface_model(model)?),
            Shape::Route(route) => Shape::Route(route.with_surface_model(model)?),
            Shape::Hull(hull) => {
                Shape::Hull(hull.with(Clutter::Surface(model.clone()), &mut warnings)?)
            }
        };
        Ok(Self { shape, sites: self.sites.clone(), warnings })
    }

    pub(crate) fn with_warning(mut self, warning: &str) -> Self {
        self.warnings.push(warning.into());
        self
    }

    /// The stations, as they were given.
    pub fn sites(&self) -> &[Site] {
        &self.sites
    }

    /// The CRS of the coordinates in results, if it is known.
    pub fn crs(&self) -> Option<&str> {
        self.parsed_crs().map(Crs::name)
    }

    /// What was converted, dropped or assumed in making them.
    pub fn warnings(&self) -> Vec<String> {
        let others = match &self.shape {
            Shape::Profile(profile) => profile.warnings(),
            Shape::Route(route) => route.warnings(),
            Shape::Hull(_) => &[],
        };
        let new = others.iter().filter(|warning| !self.warnings.contains(warning));
        self.warnings.iter().chain(new).cloned().collect()
    }

    /// Stands in a result until its real stations are attached.
    pub(crate) fn placeholder() -> Self {
        Self {
            shape: Shape::Profile(Profile::placeholder()),
            sites: [].into(),
            warnings: Vec::new(),
        }
    }

    pub(crate) fn between(&self) -> Between<'_> {
        match &self.shape {
            Shape::Profile(profile) => Between::Profile(profile),
            Shape::Route(route) => Between::Model(route),
            Shape::Hull(hull) => Between::Model(hull),
        }
    }

    /// The line that they are the ends of.
    pub(crate) fn line(&self) -> Option<&Profile> {
        match &self.shape {
            Shape::Profile(profile) => Some(profile),
            Shape::Route(route) => route.lines().first(),
            Shape::Hull(_) => None,
        }
    }

    pub(crate) fn globe(&self) -> Option<&Globe> {
        match self.between() {
            Between::Profile(_) => None,
            Between::Model(footprint) => Some(footprint.globe()),
        }
    }

    pub(crate) fn parsed_crs(&self) -> Option<&Crs> {
        match self.between() {
            Between::Profile(profile) => profile.parsed_crs(),
            Between::Model(footprint) => footprint.globe().crs(),
        }
    }
}
