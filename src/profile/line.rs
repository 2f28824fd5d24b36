//! From a line on the map to a profile: its CRS, its distances, and its heights.

use super::crs::{Crs, WGS84, feet_advice};
use super::model::Model;
use super::options::ReadOptions;
use super::ruler::Ruler;
use super::unit::Unit;
use super::{Draft, Profile};
use crate::error::{Result, bail};
use crate::limits;

#[derive(Default)]
pub(crate) struct Line {
    pub id: Option<String>,
    pub points: Vec<[f64; 2]>,
    /// NaN where unknown.
    pub z: Option<Vec<f64>>,
    /// Empty, or one for each point.
    pub clutter: Vec<f64>,
    /// For a line from a table: each point's line in the file.
    pub rows: Vec<u32>,
    pub warnings: Vec<String>,
}

/// What a file says of its coordinates.
#[derive(Clone)]
pub(crate) enum LineCrs {
    Named(String),
    /// GeoJSON that names none: WGS 84, if the numbers can be degrees.
    Implied,
    Unknown,
}

impl LineCrs {
    /// The CRS of `points`, unless it is unknown.
    pub fn resolve<'a>(
        &self,
        mut points: impl Iterator<Item = &'a [f64; 2]>,
    ) -> Result<Option<Crs>> {
        match self {
            Self::Named(name) => Crs::new(name).map(Some),
            Self::Implied if points.all(|[x, y]| x.abs() <= 360.0 && y.abs() <= 90.0) => {
                Crs::new(WGS84).map(Some)
            }
            _ => Ok(None),
        }
    }
}

/// Turns the lines of one file into profiles.
pub(crate) struct Survey<'a> {
    options: &'a ReadOptions,
    crs: Option<Crs>,
    /// `None` if the lines are profiles already.
    ruler: Option<Ruler>,
    cutter: Option<Model>,
    warnings: Vec<String>,
}

impl<'a> Survey<'a> {
    pub fn new(declared: &LineCrs, lines: &[Line], options: &'a ReadOptions) -> Result<Self> {
        let mut survey =
            Self { options, crs: None, ruler: None, cutter: None, warnings: Vec::new() };
        if options.dem.is_none() && (options.step.is_some() || options.dem_crs.is_some()) {
            bail!(Argument, "--step and --dem-crs need an elevation model: give --dem");
        }
        if options.as_profile {
            if options.dem.is_some() {
                bail!(Argument, "--as-profile and --dem both give the heights: give one of them");
            }
            return Ok(survey);
        }
        if options.dem.is_none() && lines.iter().all(|line| line.z.is_none()) {
            bail!(Input, "{NO_HEIGHTS}");
        }
        survey.crs = match (&options.crs, declared) {
            (Some(crs), _) => Some(crs.clone()),
            (None, LineCrs::Implied) if options.distance_unit.is_some() => None,
            // One line with a slip in it does not make the others projected.
            (None, LineCrs::Implied) if lines.len() > 1 => {
                let votes = lines
                    .iter()
                    .map(|line| declared.resolve(line.points.iter()))
                    .collect::<Result<Vec<_>>>()?;
                votes
                    .iter()
                    .flatten()
                    .next()
                    .cloned()
                    .filter(|_| 2 * votes.iter().flatten().count() >= lines.len())
            }
            (None, _) => declared.resolve(lines.iter().flat_map(|line| &line.points))?,
        };
        let implied = survey.crs.is_none() && matches!(declared, LineCrs::Implied);
        if let Some(dem) = &options.dem {
            let mut points = lines.iter().flat_map(|line| &line.points);
            let near = points
                .find(|point| point.iter().copied().all(limits::in_range))
                .copied()
                .unwrap_or_default();
            let cutter = Model::new(dem, &mut survey.crs, near, options, &mut survey.warnings)?;
            if let Some(crs) = survey.crs.as_ref().filter(|_| implied) {
                survey.warnings.push(format!("the line names no CRS and is not in degrees, so it was read in the model's, {}", crs.name()));
            }
            survey.cutter = Some(cutter);
        }
        let ruler = Ruler::new(survey.crs.as_ref(), options.distance_unit);
        survey.ruler = Some(ruler.map_err(|error| {
            if implied { error.at("the line is not in degrees") } else { error }
        })?);
        Ok(survey)
    }

    pub fn profile(&self, line: Line) -> Result<Profile> {
        let id = line.id.clone();
        self.build(line).map_err(|error| error.on_line(id.as_deref()))
    }

    fn build(&self, line: Line) -> Result<Profile> {
        let Line { id, points, z, clutter, rows, warnings } = line;
        let place = |i: usize| {
            rows.get(i).map_or(format!("point at index {i}"), |row| format!("line {row}"))
        };
        if points.len() < 2 {
            bail!(Input, "a line needs at least two points, and this has {}", points.len());
        }
        if let Some(index) =
            points.iter().position(|point| !point.iter().copied().all(limits::in_range))
        {
            bail!(
                Input,
                "{}: the coordinates {:?} are not finite numbers within ±1e30",
                place(index),
                points[index]
            );
        }
        let warnings = [self.warnings.clone(), warnings].concat();
        let mut draft = Draft { id, clutter, crs: self.crs.clone(), warnings, ..Draft::default() };
        let options = self.options;
        match (&self.ruler, &self.cutter) {
            (None, _) => {
                (draft.distance, draft.elevation) = points.iter().map(|&[x, y]| (x, y)).unzip();
                options.distance_unit.unwrap_or(Unit::Metre).convert(
                    &mut draft.distance,
                    "distances",
                    &mut draft.warnings,
                );
            }
            (Some(ruler), Some(cutter)) => {
                if !draft.clutter.is_empty() {
                    bail!(
                        Unsupported,
                        "clutter at the line's points cannot be carried to the model's samples: cut the profile first, then add a clutter column"
                    );
                }
                ruler.measure(&points, place)?;
                let samples = cutter.cut(&points, ruler, options.step)?;
                draft.elevation = cutter.heights(&samples.cells, &points, &mut draft.warnings)?;
                (draft.xy, draft.distance, draft.jitter) = (samples.xy, samples.distance, true);
            }
            (Some(ruler), None) => {
                let Some(z) = z else { bail!(Input, "{NO_HEIGHTS}") };
                (draft.distance, draft.elevation) = (ruler.measure(&points, place)?, z);
                (draft.xy, draft.jitter) = (points, true);
            }
        }
        if let Some((ruler, &length)) = self.ruler.as_ref().zip(draft.distance.last()) {
            draft.warnings.extend(ruler.bends(&draft.xy, length));
        }
        if self.cutter.is_some() {
            return draft.finish(|i| format!("sample {i}"));
        }
        options.mark_unknown(&mut draft.elevation, &mut draft.warnings);
        let declared = self.crs.as_ref().and_then(Crs::vertical_unit).and_then(Unit::measuring);
        let unit = options.elevation_unit.or(declared);
        draft.warnings.extend(feet_advice(self.crs.as_ref()).filter(|_| unit.is_none()));
        unit.unwrap_or(Unit::Metre).convert(
            &mut draft.elevation,
            "elevations",
            &mut draft.warnings,
        );
        draft.finish(place)
    }
}

const NO_HEIGHTS: &str = "the line has no heights: give an elevation model with --dem, or --as-profile if its coordinates are distance and elevation";
