//! Writers for results.

mod chart;
mod csv;
mod geojson;
mod json;
mod model;
mod svg;
mod text;

pub use model::{ModelFormat, export_model};

use crate::error::{Error, Result};
use crate::names::named_enum;
use crate::profile::Profile;
use crate::solve::{Context, Discretization, Point, Solution, Verification};

named_enum! {
    /// A way to write reports.
    Format ("the format") {
        /// Readable text that lists only the first few points.
        Summary = "summary",
        /// Readable text that lists every point.
        Text = "text",
        /// One JSON object for each report, one a line.
        Json = "json",
        /// One feature collection of points and stretches, in the line's own coordinates.
        GeoJson = "geojson",
        /// A table of points, or of unseen stretches.
        Csv = "csv",
        /// A CSV table of coverage against the number of guards, for a solution with a budget.
        Curve = "curve",
        /// A picture.
        Svg = "svg",
    }
}

/// Anything that can be written out.
#[derive(Clone, Debug)]
#[non_exhaustive]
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
        match format {
            Format::Summary => Ok(text::write(reports, text::SUMMARY_ROWS)),
            Format::Text => Ok(text::write(reports, usize::MAX)),
            Format::Json => Ok(json::write(reports)),
            Format::GeoJson => geojson::write(reports),
            Format::Csv => csv::write(reports),
            Format::Curve => csv::curve(reports),
            Format::Svg => svg::write(reports),
        }
    }

    /// Restores a solution, verification or discretization of `profile` from its JSON form.
    pub fn from_json(profile: &Profile, json: &str) -> Result<Self> {
        json::read(profile, json)
    }

    /// The profile that this is about, unless it is a failure.
    pub fn profile(&self) -> Option<&Profile> {
        match self {
            Self::Profile(profile) => Some(profile),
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
            .or(self.profile().map(Profile::warnings))
            .unwrap_or_default()
    }

    fn context(&self) -> Option<&Context> {
        match self {
            Self::Solution(result) => Some(&result.context),
            Self::Verification(result) => Some(&result.context),
            Self::Discretization(result) => Some(&result.context),
            Self::Profile(_) | Self::Failure(_) => None,
        }
    }

    fn context_mut(&mut self) -> Option<&mut Context> {
        match self {
            Self::Solution(result) => Some(&mut result.context),
            Self::Verification(result) => Some(&mut result.context),
            Self::Discretization(result) => Some(&mut result.context),
            Self::Profile(_) | Self::Failure(_) => None,
        }
    }

    fn id(&self) -> Option<&str> {
        if let Self::Failure(error) = self { error.line() } else { self.profile()?.id() }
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
            Self::Profile(_) | Self::Failure(_) => Vec::new(),
        }
    }

    /// The stretches and the given targets that are not seen.
    pub(crate) fn unseen(&self) -> (&[[f64; 2]], &[Point]) {
        match self {
            Self::Solution(result) => (&result.unseen, &result.unseen_targets),
            Self::Verification(result) => (&result.unseen, &result.unseen_targets),
            Self::Discretization(result) => (&result.unseen, &[]),
            Self::Profile(_) | Self::Failure(_) => (&[], &[]),
        }
    }

    /// What each of `guards` sees; nothing unless this report has guards.
    fn views(&self, guards: &[&Point]) -> Result<Vec<Vec<[f64; 2]>>> {
        match self
            .profile()
            .zip(self.context())
            .filter(|_| !matches!(self, Self::Discretization(_)))
        {
            Some((profile, context)) => {
                crate::solve::views(profile, context.settings.sight, guards)
            }
            None => Ok(Vec::new()),
        }
    }
}
