//! How the features of a map file become profiles, routes, sites, polygons and lines.

use super::collection::{Collection, retain};
use super::feature::{Altitude, Attributes, Feature, Geometry, Shape, text_of};
use super::{plan, results, structure, table};
use crate::dem::ReadOptions;
use crate::earth::{Area, Crs, Line, LineCrs, Lines, Site};
use crate::error::{Result, bail};
use crate::limits;
use crate::profile::{Profile, Survey};
use crate::route::Route;
use std::collections::HashSet;

const ABSOLUTE: &str = "the points' absolute altitudes were not used, as masts stand on the ground; give each a height, or make its altitude relative to the ground";

/// A line under its id, or why it could not be read.
type Part = (Option<String>, Result<Line>);

/// The parts of one feature. They are never joined: each is a line of its own.
fn parts(feature: Feature, noun: &str, options: &ReadOptions) -> Vec<Part> {
    let lines = match feature.geometry {
        Ok(geometry) => geometry.lines,
        Err(error) => {
            return vec![(feature.id, Err(error.at(format_args!("{noun} {}", feature.number))))];
        }
    };
    let structure = structure::of(&feature.attributes).filter(|_| !options.drape_all);
    let count = lines.len();
    let mut parts = Vec::new();
    for (mut line, number) in lines.into_iter().zip(1..) {
        let mut id = feature.id.clone();
        if count > 1 {
            id = id.map(|id| format!("{id}.{number}"));
            line.warnings.push(format!(
                "this is part {number} of {count} of its feature; parts are never joined"
            ));
        }
        parts.push((id, Ok(Line { structure, ..line })));
    }
    parts
}

/// Where there are several lines, each gets an id of its own, by which results refer to it.
fn name_apart(parts: Vec<Part>) -> Vec<Result<Line>> {
    let several = parts.len() > 1;
    let mut taken = HashSet::new();
    let mut lines = Vec::new();
    for ((id, line), number) in parts.into_iter().zip(1..) {
        let mut id = id.or_else(|| several.then(|| number.to_string()));
        while let Some(name) = id.as_mut().filter(|name| !taken.insert(name.to_string())) {
            *name = format!("{name}#{number}");
        }
        lines.push(match line {
            Ok(line) => Ok(Line { id, ..line }),
            Err(error) => Err(error.on_line(id.as_deref())),
        });
    }
    lines
}

/// How many points and polygons a geometry has. An empty one counts as one.
fn others(geometry: &Geometry) -> usize {
    let count = geometry.points.len() + geometry.polygons.len();
    if geometry.lines.is_empty() { count.max(1) } else { count }
}

/// The site of one of the points of `feature`, without its place.
fn site(feature: &Feature, altitude: Altitude, options: &ReadOptions) -> Result<Site> {
    let mut site = table::site_from_attributes(&feature.attributes, options)?;
    if site.id.is_none() || (feature.id_wins && feature.id.is_some()) {
        site.id = feature.id.clone();
    }
    if let Some(height) =
        structure::tag(&feature.attributes, "height").filter(|_| site.height.is_none())
    {
        // In OpenStreetMap its text may be anything.
        let tag = Attributes::from_iter([("height".into(), height.clone().into())]);
        match table::site_from_attributes(&tag, options) {
            Ok(tagged) => site.height = tagged.height,
            Err(_) => site
                .warnings
                .push(format!("the tag height={height:?} was not used, as it is no length")),
        }
    }
    // In a result, the altitude only shows the mast.
    if site.height.is_none() && !feature.attributes.contains_key("format_version") {
        match altitude {
            Altitude::AboveGround(height) => site = site.with_height(height)?,
            Altitude::Absolute => site.warnings.push(ABSOLUTE.into()),
            Altitude::None => {}
        }
    }
    Ok(site)
}

impl Collection {
    /// The lines, or why each could not be read.
    fn take_lines(
        &mut self,
        options: &ReadOptions,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Result<Line>>> {
        let others: usize = self.features.iter().flat_map(|f| &f.geometry).map(others).sum();
        if others > 0 {
            warnings.push(format!(
                "{others} of the features were ignored, being points, polygons or empty"
            ));
        }
        let cut = self.features.iter().filter(|f| structure::is_in_doubt(&f.attributes)).count();
        if cut > 0 && !options.drape_all {
            warnings.push(format!(
                "the tags of {cut} of the features are cut short, as in a shapefile, so tunnels and bridges may be missed; convert the download to a GeoPackage"
            ));
        }
        let features = self.features.drain(..);
        let parts: Vec<Part> = features.flat_map(|f| parts(f, self.noun, options)).collect();
        if parts.is_empty() {
            bail!(
                Input,
                "there is no line in it, only points, polygons or empty features ({others})"
            );
        }
        Ok(name_apart(parts))
    }

    pub fn profiles(
        mut self,
        options: &ReadOptions,
        mut warnings: Vec<String>,
    ) -> Result<Vec<Result<Profile>>> {
        let mut lines = Vec::new();
        let mut failures = Vec::new();
        for (index, line) in self.take_lines(options, &mut warnings)?.into_iter().enumerate() {
            match line {
                Ok(line) => lines
                    .push(Line { warnings: [warnings.clone(), line.warnings].concat(), ..line }),
                Err(error) => failures.push((index, error)),
            }
        }
        let mut profiles = Vec::new();
        if !lines.is_empty() {
            let survey = Survey::new(&self.crs, &lines, options)?;
            profiles.extend(lines.into_iter().map(|line| survey.profile(line)));
        }
        for (index, error) in failures {
            profiles.insert(index, Err(error));
        }
        Ok(profiles)
    }

    /// All lines share one plan, so one that cannot be read is an error.
    pub fn route(mut self, options: &ReadOptions, mut warnings: Vec<String>) -> Result<Route> {
        let lines = self.take_lines(options, &mut warnings)?.into_iter().collect::<Result<_>>()?;
        Route::survey(&self.crs, lines, options, warnings)
    }

    fn origin(&self, feature: &Feature) -> String {
        format!("{} {}", self.noun, feature.number)
    }

    /// A malformed feature is an error here, since it may have been of the shape that is wanted.
    fn geometry<'a>(&self, feature: &'a Feature) -> Result<&'a Geometry> {
        feature.geometry.as_ref().map_err(|error| error.clone().at(self.origin(feature)))
    }

    /// The CRS of `points`: the file's, else the options', else what GeoJSON implies.
    fn crs_of<'a>(
        &self,
        points: impl Iterator<Item = &'a [f64; 2]> + Clone,
        options: &ReadOptions,
    ) -> Result<Option<Crs>> {
        if let Some(point) = points.clone().find(|xy| !xy.iter().copied().all(limits::in_range)) {
            bail!(Input, "the coordinates {point:?} are not finite numbers within ±1e30");
        }
        match &options.crs {
            Some(crs) if !matches!(self.crs, LineCrs::Named(_)) => Ok(Some(crs.clone())),
            _ => self.crs.resolve(points),
        }
    }

    /// The points, or a plan's observers. `chosen` says that the user picked these features.
    pub fn sites(
        mut self,
        options: &ReadOptions,
        chosen: bool,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Site>> {
        let is_plan = self.is_plan();
        if is_plan {
            let kept = plan::observers(&self.kinds(), chosen, warnings);
            retain(&mut self.features, &kept);
        }
        let sight = self.results.as_ref().and_then(|results| results::sight(&results[0]));
        let frequency = self.results.as_ref().and_then(|results| results::frequency(&results[0]));
        let mut sites = Vec::new();
        for feature in &self.features {
            for &(xy, altitude) in &self.geometry(feature)?.points {
                let origin = self.origin(feature);
                let mut site =
                    site(feature, altitude, options).map_err(|error| error.at(&origin))?;
                // The row numbers of a GeoPackage are not the ids of a plan.
                if is_plan && feature.attribute("fid").is_some() {
                    site.id = feature.attribute("id").and_then(text_of);
                }
                sites.push(Site {
                    xy: Some(xy),
                    origin: Some(origin),
                    sight: sight.clone(),
                    frequency,
                    ..site
                });
            }
        }
        // A plan may have no guards.
        let may_be_empty = self.features.is_empty() || self.results.is_some();
        if !self.has(Shape::Points) && !may_be_empty {
            bail!(Input, "there are no points in it, only lines, polygons or empty features");
        }
        let crs = self.crs_of(sites.iter().flat_map(|site| &site.xy), options)?;
        Ok(sites.into_iter().map(|site| Site { crs: crs.clone(), ..site }).collect())
    }

    pub fn paths(self, options: &ReadOptions, warnings: Vec<String>) -> Result<Lines> {
        let mut paths = Vec::new();
        for feature in &self.features {
            paths.extend(self.geometry(feature)?.lines.iter().map(|line| line.points.clone()));
        }
        if paths.is_empty() {
            bail!(Input, "there are no lines in it");
        }
        let crs = self.crs_of(paths.iter().flatten(), options)?;
        Ok(Lines { paths: paths.into(), crs, warnings })
    }

    pub fn area(self, options: &ReadOptions, warnings: Vec<String>) -> Result<Area> {
        let mut polygons = Vec::new();
        for feature in &self.features {
            polygons.extend_from_slice(&self.geometry(feature)?.polygons);
        }
        if polygons.is_empty() {
            bail!(Input, "there are no polygons in it");
        }
        let crs = self.crs_of(polygons.iter().flatten().flatten(), options)?;
        let mut area = Area::new(polygons, crs);
        area.warnings = warnings;
        Ok(area)
    }
}
