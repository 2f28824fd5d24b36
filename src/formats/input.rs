//! The ways in: profiles, routes, sites, polygons and lines from files or bytes.

use super::choice::{Choice, file_of};
use super::collection::Collection;
use super::document::{Document, Given};
use super::feature::Shape;
use super::source::Source;
use super::table::{self, Course};
use super::vector::foreign;
use super::{file, results};
use crate::dem::ReadOptions;
use crate::earth::{Area, Line, LineCrs, Lines, Site};
use crate::error::{Error, Result, bail};
use crate::profile::{Profile, Survey};
use crate::route::Route;
use std::path::Path;

/// A file by its name, which may go on as in QGIS, or by its content.
#[derive(Clone, Copy)]
pub(crate) enum Input<'a> {
    File(&'a Path),
    Bytes(&'a [u8]),
}

/// What a file of lines holds.
enum Content {
    Profiles(Vec<Result<Profile>>),
    Lines(Collection),
    /// A table's line, which is to be cut from a model.
    Table(LineCrs, Line),
}

impl<'a> Given<'a> {
    fn content(self, warnings: &mut Vec<String>) -> Result<Content> {
        match self.document(Some(Shape::Lines), warnings)? {
            Document::Table(text) | Document::Listing(text) => {
                Ok(match table::course(&text, self.choice, self.options, warnings)? {
                    Course::Profile(profile) => Content::Profiles(vec![Ok(profile)]),
                    Course::Line(crs, line) => Content::Table(crs, line),
                })
            }
            _ if !self.options.columns.is_empty() => {
                bail!(Argument, "--column applies to tables, and this is not one")
            }
            Document::Stored(values) => {
                results::profiles(values, self.options).map(Content::Profiles)
            }
            Document::Map(collection) => Ok(Content::Lines(collection)),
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

    fn shape(self) -> Result<Shape> {
        let layer = self.layer(None, &mut Vec::new())?;
        if let Some(shape) = layer.as_ref().and_then(|layer| layer.shape) {
            return Ok(shape);
        }
        Ok(match self.open(layer, None, &mut Vec::new())? {
            Document::Table(text) if table::holds_points(&text, self.options) => Shape::Points,
            Document::Table(_) => Shape::Lines,
            Document::Stored(values) if results::are_profiles(&values) => Shape::Lines,
            Document::Stored(_) | Document::Listing(_) => Shape::Points,
            Document::Map(map)
                if map.has(Shape::Points) && (map.results.is_some() || map.is_plan()) =>
            {
                Shape::Points
            }
            Document::Map(map) => {
                Shape::ALL.into_iter().find(|&shape| map.has(shape)).unwrap_or(Shape::Lines)
            }
        })
    }

    /// For the `main` input, the CRS in the options wins over the file's own, and a unit of distance
    /// over the degrees that GeoJSON implies.
    fn open_as(self, shape: Shape, main: bool, warnings: &mut Vec<String>) -> Result<Document<'a>> {
        let mut document = self.document(Some(shape), warnings)?;
        if let Document::Map(collection) = &mut document
            && main
        {
            let is_implied = matches!(collection.crs, LineCrs::Implied);
            if self.options.crs.is_some() || (is_implied && self.options.distance_unit.is_some()) {
                collection.crs = LineCrs::Unknown;
            }
        }
        Ok(document)
    }

    fn map(self, shape: Shape, main: bool, warnings: &mut Vec<String>) -> Result<Collection> {
        match self.open_as(shape, main, warnings)? {
            Document::Map(collection) => Ok(collection),
            _ => bail!(
                Input,
                "{} must be GeoJSON, KML, a shapefile, a GeoPackage or a table with WKT",
                shape.noun()
            ),
        }
    }

    fn sites(self, main: bool) -> Result<Vec<Site>> {
        let options = self.options;
        let mut warnings = Vec::new();
        let mut sites = match self.open_as(Shape::Points, main, &mut warnings)? {
            Document::Listing(text) => results::listed_guards(&text),
            Document::Table(text) => table::sites(&text, self.choice, options, &mut warnings),
            Document::Stored(values) => results::guards(&values, options),
            Document::Map(map) => {
                let chosen = self.choice.is_narrow() || !options.layers.is_empty();
                map.sites(options, chosen, &mut warnings)
            }
        }?;
        for warning in sites.iter_mut().flat_map(|site| std::mem::take(&mut site.warnings)) {
            if !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
        if let Some(first) = sites.first_mut() {
            first.warnings = warnings;
        }
        if let Some(path) = self.path {
            for site in &mut sites {
                name_file(path, site.origin.iter_mut().chain(&mut site.warnings));
            }
        }
        Ok(sites)
    }

    fn area(self, main: bool) -> Result<Area> {
        let mut warnings = Vec::new();
        let map = self.map(Shape::Polygons, main, &mut warnings)?;
        if let Some(path) = self.path {
            name_file(path, &mut warnings);
        }
        map.area(self.options, warnings)
    }

    fn lines(self) -> Result<Lines> {
        let mut warnings = Vec::new();
        let map = self.map(Shape::Lines, false, &mut warnings)?;
        if let Some(path) = self.path {
            name_file(path, &mut warnings);
        }
        map.paths(self.options, warnings)
    }
}

fn name_file<'a>(path: &Path, texts: impl IntoIterator<Item = &'a mut String>) {
    for text in texts {
        *text = format!("{}: {text}", path.display());
    }
}

impl Input<'_> {
    /// Errors name the file.
    fn read<T>(self, options: &ReadOptions, take: impl FnOnce(Given) -> Result<T>) -> Result<T> {
        let name = match self {
            Self::File(name) => name,
            Self::Bytes(bytes) => {
                let choice = &Choice::new(None, options)?;
                return take(Given { bytes, path: None, options, choice });
            }
        };
        let path = file_of(name);
        let choice = &Choice::new(Some(name), options).map_err(|error| error.at(path.display()))?;
        let advise = |error: Error| foreign::advise(error, &Source::disk(path));
        foreign::check_path(path).map_err(|error| advise(error.at(path.display())))?;
        file::parse(path, |bytes| take(Given { bytes, path: Some(path), options, choice }))
            .map_err(advise)
    }

    /// What it is about: the points of a stored plan, else lines or a profile if it has any, else
    /// polygons, else points.
    pub fn shape(self, options: &ReadOptions) -> Result<Shape> {
        self.read(options, |given| given.shape())
    }

    /// Whether its lines are the rows of a table.
    pub fn is_table(self, options: &ReadOptions) -> Result<bool> {
        let document = |given: Given| {
            Ok(matches!(given.document(Some(Shape::Lines), &mut Vec::new())?, Document::Table(_)))
        };
        self.read(options, document)
    }

    /// Its polygons as the main input, whose CRS the options override.
    pub fn polygons(self, options: &ReadOptions) -> Result<Area> {
        self.read(options, |given| given.area(true))
    }

    /// Its points as the main input, whose CRS the options override.
    pub fn points(self, options: &ReadOptions) -> Result<Vec<Site>> {
        self.read(options, |given| given.sites(true))
    }
}

impl Profile {
    /// Every profile in a table, a file of lines, or a profile written as JSON. A line that fails
    /// does not lose the others.
    pub fn parse_all(bytes: &[u8], options: &ReadOptions) -> Result<Vec<Result<Self>>> {
        Input::Bytes(bytes).read(options, |given| given.profiles())
    }

    /// As [`Profile::parse_all`], for a file.
    pub fn read_all(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Vec<Result<Self>>> {
        let path = path.as_ref();
        let profiles = Input::File(path).read(options, |given| given.profiles())?.into_iter();
        Ok(profiles
            .map(|profile| profile.map_err(|error| error.at(file_of(path).display())))
            .collect())
    }

    /// The one profile in `bytes`.
    pub fn parse(bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        Input::Bytes(bytes).read(options, |given| given.profile())
    }

    /// The one profile in a file.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        Input::File(path.as_ref()).read(options, |given| given.profile())
    }
}

impl Route {
    /// All lines in `bytes`, over the options' elevation model.
    pub fn parse(bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        options.model_for_route()?;
        Input::Bytes(bytes).read(options, |given| given.route())
    }

    /// As [`Route::parse`], for a file.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        options.model_for_route()?;
        Input::File(path.as_ref()).read(options, |given| given.route())
    }
}

impl Site {
    /// The points of a table or a map file, or the guards of a result in any format.
    ///
    /// Of the options, the CRS applies to points that name none, and units do not apply.
    pub fn parse_all(bytes: &[u8], options: &ReadOptions) -> Result<Vec<Self>> {
        Input::Bytes(bytes).read(options, |given| given.sites(false))
    }

    /// As [`Site::parse_all`], for a file.
    pub fn read_all(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Vec<Self>> {
        Input::File(path.as_ref()).read(options, |given| given.sites(false))
    }
}

impl Area {
    /// The polygons of a map file. The options' CRS applies if the file names none.
    pub fn parse(bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        Input::Bytes(bytes).read(options, |given| given.area(false))
    }

    /// As [`Area::parse`], for a file.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        Input::File(path.as_ref()).read(options, |given| given.area(false))
    }
}

impl Lines {
    /// The lines of a map file. The options' CRS applies if the file names none.
    pub fn parse(bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        Input::Bytes(bytes).read(options, |given| given.lines())
    }

    /// As [`Lines::parse`], for a file.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        Input::File(path.as_ref()).read(options, |given| given.lines())
    }
}
