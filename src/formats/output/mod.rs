//! Writers for results.

mod areas;
mod chart;
mod csv;
mod curve;
mod earth;
mod features;
mod format;
mod geojson;
mod geopackage;
mod geotiff;
mod gpx;
mod headline;
mod json;
mod kml;
mod layers;
mod link;
mod map;
mod model;
mod panel;
mod parts;
mod patches;
mod region;
mod shapes;
mod svg;
mod terminal;
mod text;
mod wording;

pub use format::Format;
pub use model::{ModelFormat, export_model};
pub(crate) use parts::Part;

use crate::earth::{Crs, WGS84};
use crate::error::{Error, Result, bail};
use crate::ground::Globe;
use crate::profile::Profile;
use crate::region::{Region, Viewshed};
use crate::route::Route;
use crate::solve::{Context, Discretization, Point, Solution, Verification};
use json::Subject;
use std::path::Path;

/// Anything that can be written out.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "its variants are public, so none can be boxed")]
pub enum Report {
    /// A profile as it was understood.
    Profile(Profile),
    /// The result of [`solve`](crate::solve).
    Solution(Solution),
    /// The result of [`verify`](crate::verify).
    Verification(Verification),
    /// The result of [`discretize`](crate::discretize).
    Discretization(Discretization),
    /// One line of several that gave no result.
    Failure(Error),
    /// A route as it was understood.
    Route(Route),
}

macro_rules! report_from {
    ($($variant:ident($type:ty)),+) => {$(
        impl From<$type> for Report {
            fn from(value: $type) -> Self {
                Self::$variant(value)
            }
        }
    )+};
}

report_from!(
    Profile(Profile),
    Route(Route),
    Solution(Solution),
    Verification(Verification),
    Discretization(Discretization),
    Failure(Error)
);

impl Report {
    /// This report in `format`.
    pub fn render(&self, format: Format) -> Result<String> {
        Self::render_all(&[self], format)
    }

    /// Several reports as one document.
    pub fn render_all(reports: &[&Self], format: Format) -> Result<String> {
        let model = || match reports {
            [Self::Solution(solution)] => solution.model.as_deref(),
            _ => None,
        };
        match format {
            Format::Summary => Ok(text::write(reports, text::SUMMARY_ROWS)),
            Format::Text => Ok(text::write(reports, usize::MAX)),
            Format::Json => Ok(json::write(reports)),
            Format::GeoJson => geojson::write(reports),
            Format::Csv => csv::write(reports),
            Format::Curve => csv::curve(reports),
            Format::Svg => svg::write(reports),
            Format::Kml => kml::write(reports),
            Format::Gpx => gpx::write(reports),
            Format::Terminal => Ok(terminal::write(reports)),
            Format::Lp => model::of_witnesses(model(), ModelFormat::Lp),
            Format::Mps => model::of_witnesses(model(), ModelFormat::Mps),
            Format::GeoPackage => bail!(Argument, "a GeoPackage is no text: write it to a file"),
        }
    }

    /// Writes this report to a file, which is then either whole or as it was before. In an existing
    /// GeoPackage, only the layers that tguard wrote are replaced.
    pub fn write(&self, path: impl AsRef<Path>, format: Format) -> Result<()> {
        Self::write_all(&[self], path, format)
    }

    /// Writes several reports to one file.
    pub fn write_all(reports: &[&Self], path: impl AsRef<Path>, format: Format) -> Result<()> {
        let path = path.as_ref();
        if format == Format::GeoPackage {
            return layers::package(reports)?.write(path);
        }
        format.check_file(path, &[])?;
        super::write_file(path, &Self::render_all(reports, format)?)
    }

    /// Restores a solution, verification or discretization of `profile` from its JSON form.
    pub fn from_json(profile: &Profile, json: &str) -> Result<Self> {
        json::read(Subject::Profile(profile), json)
    }

    /// Restores a solution or verification of `route` from its JSON form.
    pub fn from_route_json(route: &Route, json: &str) -> Result<Self> {
        json::read(Subject::Route(route), json)
    }

    /// Restores a solution or verification of `region` from its JSON form.
    pub fn from_region_json(region: &Region, json: &str) -> Result<Self> {
        json::read(Subject::Region(region), json)
    }

    /// The region that this is about, if it is about one.
    pub fn region(&self) -> Option<&Region> {
        self.context()?.region.as_ref()
    }

    /// For a result about a region, how many of its observers see each cell.
    pub fn viewshed(&self) -> Result<Viewshed> {
        match self {
            Self::Solution(result) => result.viewshed(),
            Self::Verification(result) => result.viewshed(),
            _ => bail!(Argument, "only a result about a region has a viewshed"),
        }
    }

    /// The route that this is about, if it is about one.
    pub fn route(&self) -> Option<&Route> {
        if let Self::Route(route) = self { Some(route) } else { self.context()?.route.as_ref() }
    }

    /// The profile that this is about, unless it is a failure or about a region. For a route it is
    /// the first line.
    pub fn profile(&self) -> Option<&Profile> {
        match self {
            _ if self.region().is_some() => None,
            Self::Profile(profile) => Some(profile),
            Self::Route(route) => route.lines().first(),
            Self::Solution(result) => Some(result.profile()),
            Self::Verification(result) => Some(result.profile()),
            Self::Discretization(result) => Some(result.profile()),
            Self::Failure(_) => None,
        }
    }

    /// What the user should know.
    pub fn warnings(&self) -> &[String] {
        self.context()
            .map(|context| &context.warnings[..])
            .or(self.route().map(Route::warnings))
            .or(self.profile().map(Profile::warnings))
            .unwrap_or_default()
    }

    fn context(&self) -> Option<&Context> {
        match self {
            Self::Solution(result) => Some(&result.context),
            Self::Verification(result) => Some(&result.context),
            Self::Discretization(result) => Some(&result.context),
            Self::Profile(_) | Self::Route(_) | Self::Failure(_) => None,
        }
    }

    fn context_mut(&mut self) -> Option<&mut Context> {
        match self {
            Self::Solution(result) => Some(&mut result.context),
            Self::Verification(result) => Some(&mut result.context),
            Self::Discretization(result) => Some(&mut result.context),
            Self::Profile(_) | Self::Route(_) | Self::Failure(_) => None,
        }
    }

    /// Where the cells of its model lie, if it has true sight.
    fn globe(&self) -> Option<&Globe> {
        self.route().map(Route::globe).or(self.region().map(Region::globe))
    }

    /// The CRS of its coordinates, if it is known.
    fn crs(&self) -> Option<&Crs> {
        match self.region() {
            Some(region) => region.globe().crs(),
            None => self.profile()?.parsed_crs(),
        }
    }

    fn is_failure(&self) -> bool {
        matches!(self, Self::Failure(_))
    }

    fn has_guards(&self) -> bool {
        matches!(self, Self::Solution(_) | Self::Verification(_))
    }

    /// Those of `reports` that are no failures. They must be of one kind to share a `file`.
    fn of_one_kind<'a>(reports: &[&'a Self], file: &str) -> Result<Vec<&'a Self>> {
        let good: Vec<_> = reports.iter().copied().filter(|report| !report.is_failure()).collect();
        let kind = |report: &Self| {
            (std::mem::discriminant(report), report.route().is_some(), report.region().is_some())
        };
        if good.windows(2).any(|pair| kind(pair[0]) != kind(pair[1])) {
            bail!(Unsupported, "reports of different kinds cannot share one {file}");
        }
        Ok(good)
    }

    /// The CRS that `reports` must agree in to share a `file`.
    fn shared_crs(reports: &[&Self], file: &str) -> Result<Option<Crs>> {
        let good = reports.iter().filter(|report| !report.is_failure());
        let mut systems: Vec<_> = good.map(|report| report.crs()).collect();
        systems.dedup_by_key(|crs| crs.map(Crs::name));
        match systems[..] {
            [] => Crs::new(WGS84).map(Some),
            [crs] => Ok(crs.cloned()),
            _ => bail!(Unsupported, "profiles in different CRS cannot share one {file}"),
        }
    }

    /// The id of its line, unless it is about a route.
    pub(crate) fn id(&self) -> Option<&str> {
        match self {
            Self::Failure(error) => error.line(),
            _ => self.profile().filter(|_| self.route().is_none())?.id(),
        }
    }

    /// Its points, each after its kind.
    fn points(&self) -> Vec<(&'static str, &Point)> {
        fn all<'a>(
            kind: &'static str,
            points: &'a [Point],
        ) -> impl Iterator<Item = (&'static str, &'a Point)> {
            points.iter().map(move |point| (kind, point))
        }
        match self {
            Self::Solution(result) => {
                all("guard", &result.guards).chain(all("existing", &result.existing)).collect()
            }
            Self::Verification(result) => result
                .guards
                .iter()
                .map(|g| (if g.existing { "existing" } else { "guard" }, &g.point))
                .collect(),
            Self::Discretization(result) => all("candidate", &result.candidates)
                .chain(all("witness", &result.witnesses))
                .collect(),
            Self::Profile(_) | Self::Route(_) | Self::Failure(_) => Vec::new(),
        }
    }

    /// The witnesses that carry the bound of a solution.
    fn witnesses(&self) -> &[Point] {
        if let Self::Solution(solution) = self { &solution.witnesses } else { &[] }
    }

    /// The stretches and the given targets that are not seen.
    pub(crate) fn unseen(&self) -> (&[[f64; 2]], &[Point]) {
        match self {
            Self::Solution(result) => (&result.unseen, &result.unseen_targets),
            Self::Verification(result) => (&result.unseen, &result.unseen_targets),
            Self::Discretization(result) => (&result.unseen, &[]),
            Self::Profile(_) | Self::Route(_) | Self::Failure(_) => (&[], &[]),
        }
    }
}
