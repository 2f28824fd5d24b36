//! What the readers of map formats deliver, and how that becomes profiles and sites.

use crate::dem::ReadOptions;
use crate::earth::{Area, Crs, Line, LineCrs, Lines, Site};
use crate::error::{Error, Result, bail};
use crate::profile::{Profile, Survey};
use crate::route::Route;
use std::collections::HashSet;

pub(super) struct Features {
    pub crs: LineCrs,
    /// Each line under its id, or why it could not be read.
    pub lines: Vec<(Option<String>, Result<Line>)>,
    pub points: Vec<Site>,
    /// Each polygon as its outer ring and then its holes.
    pub polygons: Vec<Vec<Vec<[f64; 2]>>>,
    /// How many features have no geometry.
    pub empty: usize,
}

/// What a file of lines holds.
pub(super) enum Content {
    Profiles(Vec<Result<Profile>>),
    Lines(Features),
    /// A table's line, which is to be cut from a model.
    Table(LineCrs, Line),
}

/// A line from points whose height may be missing.
pub(super) fn line(points: impl Iterator<Item = ([f64; 2], Option<f64>)>) -> Line {
    let (points, z): (Vec<_>, Vec<_>) = points.unzip();
    let z =
        z.iter().any(Option::is_some).then(|| z.iter().map(|z| z.unwrap_or(f64::NAN)).collect());
    Line { points, z, ..Line::default() }
}

impl Features {
    pub fn new(crs: LineCrs) -> Self {
        Self { crs, lines: Vec::new(), points: Vec::new(), polygons: Vec::new(), empty: 0 }
    }

    /// Adds the parts of one feature. They are never joined: each is a line of its own.
    pub fn add_parts(&mut self, id: Option<&str>, mut parts: Vec<Line>) {
        parts.retain(|part| !part.points.is_empty());
        self.empty += usize::from(parts.is_empty());
        let (count, id) = (parts.len(), id.filter(|id| !id.is_empty()));
        for (index, mut part) in parts.into_iter().enumerate() {
            if count > 1 {
                part.warnings.push(format!(
                    "this is part {} of {count} of its feature; parts are never joined",
                    index + 1
                ));
            }
            let name =
                id.map(|id| if count > 1 { format!("{id}.{}", index + 1) } else { id.into() });
            self.lines.push((name, Ok(part)));
        }
    }

    pub fn add_failure(&mut self, id: Option<&str>, error: Error) {
        self.lines.push((id.map(Into::into), Err(error)));
    }

    /// The lines, or why each could not be read. Where there are several, each gets an id of its
    /// own, by which results refer to it.
    fn take_lines(&mut self, warnings: &mut Vec<String>) -> Result<Vec<Result<Line>>> {
        let others = self.points.len() + self.polygons.len() + self.empty;
        if self.lines.is_empty() {
            bail!(
                Input,
                "there is no line in it, only {others} points, polygons or empty features"
            );
        }
        if others > 0 {
            warnings.push(format!(
                "{others} of the features were ignored, being points, polygons or empty"
            ));
        }
        let (several, mut taken) = (self.lines.len() > 1, HashSet::new());
        let name = |(index, (id, line)): (usize, (Option<String>, Result<Line>))| {
            let mut id = id.or_else(|| several.then(|| (index + 1).to_string()));
            while let Some(name) = id.as_mut().filter(|name| !taken.insert(name.to_string())) {
                *name = format!("{name}#{}", index + 1);
            }
            line.map_err(|error| error.on_line(id.as_deref())).map(|line| Line { id, ..line })
        };
        Ok(self.lines.drain(..).enumerate().map(name).collect())
    }

    pub fn profiles(
        mut self,
        options: &ReadOptions,
        mut warnings: Vec<String>,
    ) -> Result<Vec<Result<Profile>>> {
        let (mut lines, mut failures) = (Vec::new(), Vec::new());
        for (index, line) in self.take_lines(&mut warnings)?.into_iter().enumerate() {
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
        failures.into_iter().for_each(|(index, error)| profiles.insert(index, Err(error)));
        Ok(profiles)
    }

    /// All lines share one plan, so one that cannot be read is an error.
    pub fn route(mut self, options: &ReadOptions, mut warnings: Vec<String>) -> Result<Route> {
        let lines = self.take_lines(&mut warnings)?.into_iter().collect::<Result<_>>()?;
        Route::survey(&self.crs, lines, options, warnings)
    }

    /// The CRS of `points`: the file's, else the options', else what GeoJSON implies. Any malformed
    /// feature is an error here, since it may have been one of them.
    fn crs_of<'a>(
        &self,
        points: impl Iterator<Item = &'a [f64; 2]> + Clone,
        options: &ReadOptions,
    ) -> Result<Option<Crs>> {
        if let Some((_, Err(error))) = self.lines.iter().find(|(_, line)| line.is_err()) {
            return Err(error.clone());
        }
        if let Some(point) =
            points.clone().find(|point| !point.iter().copied().all(crate::limits::in_range))
        {
            bail!(Input, "the coordinates {point:?} are not finite numbers within ±1e30");
        }
        match &options.crs {
            Some(crs) if !matches!(self.crs, LineCrs::Named(_)) => Ok(Some(crs.clone())),
            _ => self.crs.resolve(points),
        }
    }

    pub fn sites(self, options: &ReadOptions) -> Result<Vec<Site>> {
        let crs = self.crs_of(self.points.iter().flat_map(|site| &site.xy), options)?;
        if self.points.is_empty() && self.lines.len() + self.polygons.len() + self.empty > 0 {
            bail!(Input, "there are no points in it, only lines, polygons or empty features");
        }
        Ok(self.points.into_iter().map(|site| Site { crs: crs.clone(), ..site }).collect())
    }

    pub fn paths(self, options: &ReadOptions, warnings: Vec<String>) -> Result<Lines> {
        let points = self.lines.iter().flat_map(|(_, line)| line).flat_map(|line| &line.points);
        let crs = self.crs_of(points, options)?;
        if self.lines.is_empty() {
            bail!(Input, "there are no lines in it");
        }
        let paths = self.lines.into_iter().flat_map(|(_, line)| line).map(|line| line.points);
        Ok(Lines { paths: paths.collect(), crs, warnings })
    }

    pub fn area(self, options: &ReadOptions) -> Result<Area> {
        let crs = self.crs_of(self.polygons.iter().flatten().flatten(), options)?;
        if self.polygons.is_empty() {
            bail!(Input, "there are no polygons in it");
        }
        Ok(Area::new(self.polygons, crs))
    }
}
