//! The ways in: profiles, sites and polygons from files or bytes, whatever their format.

use super::features::{Content, Features};
use super::source::Source;
use super::text::{self, Kind};
use super::vector::layer::{Payload, Shape};
use super::vector::{geojson, gpx, kml, layers};
use super::{contained, file, results, table};
use crate::dem::ReadOptions;
use crate::earth::{Area, Line, Lines, Site};
use crate::error::{Error, Result, bail};
use crate::profile::{Profile, Survey};
use crate::route::Route;
use serde_json::Value;
use std::borrow::Cow;
use std::path::Path;

/// The bytes of a file, and where it lies if it is on the disk.
#[derive(Clone, Copy)]
struct Given<'a> {
    bytes: &'a [u8],
    path: Option<&'a Path>,
    options: &'a ReadOptions,
}

/// A file, out of any archive and decoded.
enum Document<'a> {
    Table(Cow<'a, str>),
    Json(Vec<Value>),
    Gpx(Cow<'a, str>),
    Kml(Cow<'a, str>),
}

impl<'a> Document<'a> {
    fn new(text: Cow<'a, str>) -> Result<Self> {
        Ok(match text::kind(&text)? {
            Kind::Table => Self::Table(text),
            Kind::Json => Self::Json(geojson::values(&text)?),
            Kind::Gpx => Self::Gpx(text),
            Kind::Kml => Self::Kml(text),
        })
    }

    /// `sites` is given when the points are wanted as sites.
    fn features(self, sites: Option<&ReadOptions>) -> Result<Features> {
        match self {
            Self::Gpx(text) => contained("GPX", || gpx::read(&text, sites)),
            Self::Kml(text) => kml::read(&text, sites),
            Self::Json(values) => geojson::read(values, sites),
            Self::Table(_) => {
                bail!(Input, "polygons must be GeoJSON, KML, a shapefile or a GeoPackage")
            }
        }
    }
}

impl<'a> Given<'a> {
    fn document(self, shape: Shape, warnings: &mut Vec<String>) -> Result<Document<'a>> {
        if !layers::is_container(self.bytes) {
            return Document::new(text::decode(self.bytes, self.options, warnings)?);
        }
        match layers::read(Source::memory(self.bytes, self.path), shape, self.options, warnings)? {
            Payload::Features(features) => Ok(Document::Json(vec![features])),
            Payload::Text(bytes) => {
                Document::new(text::decode(&bytes, self.options, warnings)?.into_owned().into())
            }
        }
    }

    fn content(self, warnings: &mut Vec<String>) -> Result<Content> {
        if self.options.condition.is_some() {
            bail!(Unsupported, "--where is not supported yet");
        }
        match self.document(Shape::Lines, warnings)? {
            Document::Table(text) => table::lines(&text, self.options, warnings),
            _ if !self.options.columns.is_empty() => {
                bail!(Argument, "--column applies to tables, and this is not one")
            }
            Document::Json(values) if results::are_profiles(&values) => {
                results::profiles(values, self.options).map(Content::Profiles)
            }
            document => document.features(None).map(Content::Lines),
        }
    }

    fn profiles(self) -> Result<Vec<Result<Profile>>> {
        let mut warnings = Vec::new();
        match self.content(&mut warnings)? {
            Content::Profiles(profiles) => Ok(profiles),
            Content::Lines(features) => features.profiles(self.options, warnings),
            Content::Table(crs, line) => {
                let survey = Survey::new(&crs, std::slice::from_ref(&line), self.options)?;
                Ok(vec![Ok(survey.profile(Line { warnings, ..line })?)])
            }
        }
    }

    fn profile(self) -> Result<Profile> {
        let mut profiles = self.profiles()?;
        if profiles.len() != 1 {
            bail!(
                Input,
                "there are {} lines, which are never joined: read all of them, and take each in turn",
                profiles.len()
            );
        }
        profiles.remove(0)
    }

    fn route(self) -> Result<Route> {
        let mut warnings = Vec::new();
        match self.content(&mut warnings)? {
            Content::Profiles(_) => {
                bail!(Input, "this is a profile, and a route needs lines on the map")
            }
            Content::Lines(features) => features.route(self.options, warnings),
            Content::Table(crs, line) => Route::survey(&crs, vec![line], self.options, warnings),
        }
    }

    fn sites(self) -> Result<Vec<Site>> {
        let (options, mut warnings) = (self.options, Vec::new());
        let mut sites = match self.document(Shape::Points, &mut warnings)? {
            Document::Table(text) if results::is_listing(&text) => results::listed_guards(&text),
            Document::Table(text) => table::sites(&text, options, &mut warnings),
            Document::Json(values) => results::guards(values, options),
            document => document.features(Some(options))?.sites(options),
        }?;
        for warning in sites.iter_mut().flat_map(|site| std::mem::take(&mut site.warnings)) {
            if !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
        sites.first_mut().into_iter().for_each(|first| first.warnings.append(&mut warnings));
        Ok(sites)
    }

    fn area(self) -> Result<Area> {
        let mut warnings = Vec::new();
        let features = self.document(Shape::Polygons, &mut warnings)?.features(None)?;
        let mut area = features.area(self.options)?;
        area.warnings = warnings;
        Ok(area)
    }

    fn lines(self) -> Result<Lines> {
        let mut warnings = Vec::new();
        let features = self.document(Shape::Lines, &mut warnings)?.features(None)?;
        features.paths(self.options, warnings)
    }
}

/// The file in a name that may end in `|layername=NAME` or `|subset=CONDITION`, as in QGIS.
pub fn file_of(name: &Path) -> &Path {
    let Some(text) = name.to_str().filter(|_| !name.exists()) else { return name };
    let end = ["|layername=", "|subset="].into_iter().filter_map(|key| text.find(key)).min();
    end.map_or(name, |end| Path::new(&text[..end]))
}

/// Reads a file, whose name may end in `|layername=NAME` as in QGIS. Errors name the file.
fn read<T>(path: &Path, options: &ReadOptions, take: impl FnOnce(Given) -> Result<T>) -> Result<T> {
    let named =
        path.to_str().and_then(|text| text.rsplit_once("|layername=")).filter(|_| !path.exists());
    let path = named.map_or(path, |(file, _)| Path::new(file));
    let options = &ReadOptions {
        layers: named.map_or(options.layers.clone(), |(_, name)| vec![name.into()]),
        ..options.clone()
    };
    let advise =
        |error: Error| error.replace(" FILE`", &format!(" {}`", Source::disk(path).gdal_name()));
    file::parse(path, |bytes| take(Given { bytes, path: Some(path), options })).map_err(advise)
}

impl Profile {
    /// Every profile in a table, a file of lines, or a profile written as JSON. A line that fails
    /// does not lose the others.
    pub fn parse_all(bytes: &[u8], options: &ReadOptions) -> Result<Vec<Result<Self>>> {
        Given { bytes, path: None, options }.profiles()
    }

    /// As [`Profile::parse_all`], for a file.
    pub fn read_all(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Vec<Result<Self>>> {
        let path = path.as_ref();
        let profiles = read(path, options, |given| given.profiles())?.into_iter();
        Ok(profiles.map(|profile| profile.map_err(|error| error.at(path.display()))).collect())
    }

    /// The one profile in `bytes`.
    pub fn parse(bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        Given { bytes, path: None, options }.profile()
    }

    /// The one profile in a file.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        read(path.as_ref(), options, |given| given.profile())
    }
}

impl Route {
    /// All lines in `bytes`, over the options' elevation model.
    pub fn parse(bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        options.model_for_route()?;
        Given { bytes, path: None, options }.route()
    }

    /// As [`Route::parse`], for a file.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        options.model_for_route()?;
        read(path.as_ref(), options, |given| given.route())
    }
}

impl Site {
    /// The points of a table or a map file, or the guards of a result in any format.
    ///
    /// Of the options, the CRS applies to points that name none, and units do not apply.
    pub fn parse_all(bytes: &[u8], options: &ReadOptions) -> Result<Vec<Self>> {
        Given { bytes, path: None, options }.sites()
    }

    /// As [`Site::parse_all`], for a file.
    pub fn read_all(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Vec<Self>> {
        let path = path.as_ref();
        let mut sites = read(path, options, |given| given.sites())?;
        for text in
            sites.iter_mut().flat_map(|site| site.origin.iter_mut().chain(&mut site.warnings))
        {
            *text = format!("{}: {text}", path.display());
        }
        Ok(sites)
    }
}

impl Area {
    /// The polygons of a map file. The options' CRS applies if the file names none.
    pub fn parse(bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        Given { bytes, path: None, options }.area()
    }

    /// As [`Area::parse`], for a file.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        read(path.as_ref(), options, |given| given.area())
    }
}

impl Lines {
    /// The lines of a map file. The options' CRS applies if the file names none.
    pub fn parse(bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        Given { bytes, path: None, options }.lines()
    }

    /// As [`Lines::parse`], for a file.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        read(path.as_ref(), options, |given| given.lines())
    }
}
