//! From a line on the map to a profile: its CRS, its distances, and its heights.

use super::crs::{Crs, WGS84};
use super::dem::Dem;
use super::model::Model;
use super::options::ReadOptions;
use super::ruler::Ruler;
use super::section::{Cutter, Origin};
use super::unit::Unit;
use super::{Draft, Profile};
use crate::error::{Result, bail};
use crate::limits;
use std::sync::Arc;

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

impl Line {
    /// Names one of its points in a message.
    pub fn place(&self, index: usize) -> String {
        self.rows.get(index).map_or(format!("point at index {index}"), |row| format!("line {row}"))
    }

    pub fn check_points(&self) -> Result<()> {
        let wild = |point: &[f64; 2]| !point.iter().copied().all(limits::in_range);
        if let Some(index) = self.points.iter().position(wild) {
            bail!(
                Input,
                "{}: the coordinates {:?} are not finite numbers within ±1e30",
                self.place(index),
                self.points[index]
            );
        }
        Ok(())
    }

    pub fn check_no_clutter(&self) -> Result<()> {
        if !self.clutter.is_empty() {
            bail!(
                Unsupported,
                "clutter at the line's points cannot be carried to the model's samples: cut the profile first, then add a clutter column"
            );
        }
        Ok(())
    }
}

/// The CRS of `lines`, unless it is unknown.
fn common_crs(declared: &LineCrs, lines: &[Line], options: &ReadOptions) -> Result<Option<Crs>> {
    match (&options.crs, declared) {
        (Some(crs), _) => Ok(Some(crs.clone())),
        (None, LineCrs::Implied) if options.distance_unit.is_some() => Ok(None),
        // One line with a slip in it does not make the others projected.
        (None, LineCrs::Implied) if lines.len() > 1 => {
            let votes = lines.iter().map(|line| declared.resolve(line.points.iter()));
            let votes: Vec<Crs> = votes.filter_map(Result::transpose).collect::<Result<_>>()?;
            Ok(votes.first().cloned().filter(|_| 2 * votes.len() >= lines.len()))
        }
        (None, _) => declared.resolve(lines.iter().flat_map(|line| &line.points)),
    }
}

fn ruler(crs: Option<&Crs>, declared: &LineCrs, options: &ReadOptions) -> Result<Ruler> {
    let implied = crs.is_none() && matches!(declared, LineCrs::Implied);
    Ruler::new(crs, options.distance_unit)
        .map_err(|error| if implied { error.at("the line is not in degrees") } else { error })
}

impl Cutter {
    pub fn new(
        dem: &Dem,
        declared: &LineCrs,
        lines: &[Line],
        options: &ReadOptions,
    ) -> Result<Self> {
        if options.as_profile {
            bail!(Argument, "--as-profile and --dem both give the heights: give one of them");
        }
        let (mut crs, mut warnings) = (common_crs(declared, lines, options)?, Vec::new());
        let implied = crs.is_none() && matches!(declared, LineCrs::Implied);
        let points = lines.iter().flat_map(|line| &line.points).copied();
        let points: Vec<_> =
            points.filter(|point| point.iter().copied().all(limits::in_range)).collect();
        let model = Model::new(dem, &mut crs, &points, options, &mut warnings)?;
        warnings.extend(crs.as_ref().filter(|_| implied).map(|crs| {
            format!(
                "the line names no CRS and is not in degrees, so it was read in the model's, {}",
                crs.name()
            )
        }));
        Ok(Self {
            ruler: ruler(crs.as_ref(), declared, options)?,
            model,
            crs,
            warnings,
            geodesic: options.geodesic,
        })
    }
}

/// Where the distances and the heights of lines come from.
enum Source {
    /// Their two coordinates.
    Chart,
    /// Their length on the map, and their third coordinate.
    Map(Option<Crs>, Ruler),
    Model(Arc<Cutter>),
}

/// Turns the lines of one file into profiles.
pub(crate) struct Survey<'a> {
    options: &'a ReadOptions,
    source: Source,
}

impl<'a> Survey<'a> {
    pub fn new(declared: &LineCrs, lines: &[Line], options: &'a ReadOptions) -> Result<Self> {
        let source = match &options.dem {
            Some(dem) => Source::Model(Arc::new(Cutter::new(dem, declared, lines, options)?)),
            None if options.step.is_some() || options.dem_crs.is_some() || options.geodesic => {
                bail!(Argument, "{NEEDS_MODEL}")
            }
            None if options.as_profile => Source::Chart,
            None if lines.iter().all(|line| line.z.is_none()) => bail!(Input, "{NO_HEIGHTS}"),
            None => {
                let crs = common_crs(declared, lines, options)?;
                Source::Map(crs.clone(), ruler(crs.as_ref(), declared, options)?)
            }
        };
        Ok(Self { options, source })
    }

    pub fn profile(&self, line: Line) -> Result<Profile> {
        self.build(&line).map_err(|error| error.on_line(line.id.as_deref()))
    }

    fn build(&self, line: &Line) -> Result<Profile> {
        if line.points.len() < 2 {
            bail!(Input, "a line needs at least two points, and this has {}", line.points.len());
        }
        line.check_points()?;
        let (id, clutter, warnings) =
            (line.id.clone(), line.clutter.clone(), line.warnings.clone());
        let mut draft = Draft { id, clutter, warnings, ..Draft::default() };
        match &self.source {
            Source::Model(cutter) => return self.cut(cutter, line, draft),
            Source::Chart => {
                (draft.distance, draft.elevation) =
                    line.points.iter().map(|&[x, y]| (x, y)).unzip();
                let unit = self.options.distance_unit.unwrap_or(Unit::Metre);
                unit.convert(&mut draft.distance, "distances", &mut draft.warnings);
            }
            Source::Map(crs, ruler) => {
                let Some(z) = line.z.clone() else { bail!(Input, "{NO_HEIGHTS}") };
                draft
                    .warnings
                    .extend(z.iter().all(|&z| z == 0.0 || z.is_nan()).then(|| ALL_ZERO.into()));
                draft.distance = ruler.measure(&line.points, |i| line.place(i))?;
                (draft.elevation, draft.xy) = (z, line.points.clone());
                (draft.crs, draft.jitter) = (crs.clone(), true);
                draft.warnings.extend(ruler.bends(&draft.xy, &draft.distance));
            }
        }
        self.options.mark_unknown(&mut draft.elevation, draft.crs.is_some(), &mut draft.warnings);
        let declared = draft.crs.as_ref().and_then(Crs::vertical_unit).and_then(Unit::measuring);
        let unit = self.options.elevation_unit.or(declared);
        let plane = self.options.distance_unit.is_some();
        draft.warnings.extend(draft.crs.iter().flat_map(|crs| crs.advice(unit.is_some(), plane)));
        unit.unwrap_or(Unit::Metre).convert(
            &mut draft.elevation,
            "elevations",
            &mut draft.warnings,
        );
        draft.finish(|i| line.place(i))
    }

    fn cut(&self, cutter: &Arc<Cutter>, line: &Line, mut draft: Draft) -> Result<Profile> {
        let Cutter { model, crs, ruler, warnings, .. } = &**cutter;
        line.check_no_clutter()?;
        ruler.measure(&line.points, |i| line.place(i))?;
        draft.warnings.splice(..0, warnings.iter().cloned());
        let points = cutter.course(&line.points, &mut draft.warnings)?;
        let samples = model.cut(&points, ruler, self.options.step)?;
        draft.elevation = model.ground(&samples.cells, &line.points, &mut draft.warnings)?;
        (draft.xy, draft.distance) = (samples.xy, samples.distance);
        (draft.crs, draft.jitter) = (crs.clone(), true);
        if let Some(bends) = ruler.bends(&draft.xy, &draft.distance) {
            draft.warnings.push(bends + "; for that, give --sight 3d");
            draft.origin = Some(Origin {
                cutter: cutter.clone(),
                points: line.points.as_slice().into(),
                clutter: None,
            });
        }
        draft.finish(|i| format!("sample {i}"))
    }
}

pub(crate) const NEEDS_MODEL: &str =
    "--step, --geodesic and --dem-crs need an elevation model: give --dem";
const ALL_ZERO: &str = "all heights of the line are 0, which often stands for none; unless it is at sea level, give an elevation model with --dem";
const NO_HEIGHTS: &str = "the line has no heights: give an elevation model with --dem, or --as-profile if its coordinates are distance and elevation";
