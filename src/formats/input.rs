//! The ways in: profiles, sites and polygons from files or bytes, whatever their format.

use super::features::{Content, Features};
use super::text::{self, Kind};
use super::{file, geojson, gpx, kml, results, table};
use crate::error::{Result, bail};
use crate::profile::{Area, Line, Profile, ReadOptions, Site, Survey};
use crate::route::Route;
use std::path::Path;

/// Runs a reader that rests on another crate's parser, which may panic on a damaged file.
pub(super) fn contained<T>(format: &str, read: impl FnOnce() -> Result<T>) -> Result<T> {
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(read));
    outcome.unwrap_or_else(|_| bail!(Input, "the {format} file is damaged"))
}

/// `sites` is given when the points are wanted as sites.
fn map_features(kind: Kind, text: &str, sites: Option<&ReadOptions>) -> Result<Features> {
    match kind {
        Kind::Gpx => contained("GPX", || gpx::read(text, sites)),
        Kind::Kml => kml::read(text, sites),
        Kind::Json => geojson::read(geojson::values(text)?, None),
        Kind::Table => bail!(Input, "polygons must be GeoJSON or KML"),
    }
}

fn content(bytes: &[u8], options: &ReadOptions, warnings: &mut Vec<String>) -> Result<Content> {
    let text = text::decode(bytes, options, warnings)?;
    match text::kind(&text)? {
        Kind::Table => table::lines(&text, options, warnings),
        _ if !options.columns.is_empty() => {
            bail!(Argument, "--column applies to tables, and this is not one")
        }
        Kind::Json => match geojson::values(&text)? {
            values if results::are_profiles(&values) => {
                results::profiles(values, options).map(Content::Profiles)
            }
            values => geojson::read(values, None).map(Content::Lines),
        },
        kind => map_features(kind, &text, None).map(Content::Lines),
    }
}

fn only(mut profiles: Vec<Result<Profile>>) -> Result<Profile> {
    if profiles.len() != 1 {
        bail!(
            Input,
            "there are {} lines, which are never joined: read all of them, and take each in turn",
            profiles.len()
        );
    }
    profiles.remove(0)
}

impl Profile {
    /// Every profile in a table, GeoJSON, GPX or KML file, or in a profile written as JSON. A line
    /// that fails does not lose the others.
    pub fn parse_all(bytes: &[u8], options: &ReadOptions) -> Result<Vec<Result<Self>>> {
        let mut warnings = Vec::new();
        match content(bytes, options, &mut warnings)? {
            Content::Profiles(profiles) => Ok(profiles),
            Content::Lines(features) => features.profiles(options, warnings),
            Content::Table(crs, line) => {
                let survey = Survey::new(&crs, std::slice::from_ref(&line), options)?;
                Ok(vec![Ok(survey.profile(Line { warnings, ..line })?)])
            }
        }
    }

    /// As [`Profile::parse_all`], for a file.
    pub fn read_all(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Vec<Result<Self>>> {
        let path = path.as_ref();
        let profiles = file::parse(path, |bytes| Self::parse_all(bytes, options))?;
        Ok(profiles
            .into_iter()
            .map(|profile| profile.map_err(|error| error.at(path.display())))
            .collect())
    }

    /// The one profile in `bytes`.
    pub fn parse(bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        only(Self::parse_all(bytes, options)?)
    }

    /// The one profile in a file.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        file::parse(path.as_ref(), |bytes| Self::parse(bytes, options))
    }
}

impl Route {
    /// All lines of a table, GeoJSON, GPX or KML file, over the options' elevation model.
    pub fn parse(bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        options.model_for_route()?;
        let mut warnings = Vec::new();
        match content(bytes, options, &mut warnings)? {
            Content::Profiles(_) => {
                bail!(Input, "this is a profile, and a route needs lines on the map")
            }
            Content::Lines(features) => features.route(options, warnings),
            Content::Table(crs, line) => Self::survey(&crs, vec![line], options, warnings),
        }
    }

    /// As [`Route::parse`], for a file.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        options.model_for_route()?;
        file::parse(path.as_ref(), |bytes| Self::parse(bytes, options))
    }
}

impl Site {
    /// The points of a table, GeoJSON, GPX or KML file, or the guards of a result in any format.
    ///
    /// Of the options, the CRS applies to points that name none, and units do not apply.
    pub fn parse_all(bytes: &[u8], options: &ReadOptions) -> Result<Vec<Self>> {
        let mut warnings = Vec::new();
        let text = text::decode(bytes, options, &mut warnings)?;
        let mut sites = match text::kind(&text)? {
            Kind::Table if results::is_listing(&text) => results::listed_guards(&text),
            Kind::Table => table::sites(&text, options, &mut warnings),
            Kind::Json => results::guards(geojson::values(&text)?, options),
            kind => map_features(kind, &text, Some(options))?.sites(options),
        }?;
        for warning in sites.iter_mut().flat_map(|site| std::mem::take(&mut site.warnings)) {
            if !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
        sites.first_mut().into_iter().for_each(|first| first.warnings.append(&mut warnings));
        Ok(sites)
    }

    /// As [`Site::parse_all`], for a file.
    pub fn read_all(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Vec<Self>> {
        let path = path.as_ref();
        let mut sites = file::parse(path, |bytes| Self::parse_all(bytes, options))?;
        for text in
            sites.iter_mut().flat_map(|site| site.origin.iter_mut().chain(&mut site.warnings))
        {
            *text = format!("{}: {text}", path.display());
        }
        Ok(sites)
    }
}

impl Area {
    /// The polygons of a GeoJSON or KML file. The options' CRS applies if the file names none.
    pub fn parse(bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        let text = text::decode(bytes, options, &mut Vec::new())?;
        map_features(text::kind(&text)?, &text, None)?.area(options)
    }

    /// As [`Area::parse`], for a file.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        file::parse(path.as_ref(), |bytes| Self::parse(bytes, options))
    }
}
