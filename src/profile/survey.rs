//! From a line on the map to a profile: its distances and its heights.

use super::{Draft, Profile};
use crate::dem::{Cutter, Origin, ReadOptions, common_crs, ruler};
use crate::earth::{Crs, Line, LineCrs, Ruler, Structure, Unit};
use crate::error::{Result, bail};
use std::sync::Arc;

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
        let id = line.id.clone();
        let clutter = line.clutter.clone();
        let warnings = line.warnings.clone();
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
                if z.iter().all(|&z| z == 0.0 || z.is_nan()) {
                    draft.warnings.push(ALL_ZERO.into());
                }
                draft.distance = ruler.measure(&line.points, |i| line.place(i))?;
                draft.elevation = z;
                draft.xy = line.points.clone();
                draft.crs = crs.clone();
                draft.jitter = true;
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
        let Cutter { crs, ruler, warnings, .. } = &**cutter;
        line.check_no_clutter()?;
        ruler.measure(&line.points, |i| line.place(i))?;
        draft.warnings.splice(..0, warnings.iter().cloned());
        let (samples, heights) =
            cutter.section(&line.points, self.options.step, &mut draft.warnings)?;
        draft.elevation = heights;
        draft.xy = samples.xy;
        draft.distance = samples.distance;
        draft.crs = crs.clone();
        draft.jitter = true;
        draft.cutter = Some(cutter.clone());
        if let Some(structure) = line.structure {
            let name = if structure == Structure::Tunnel { "tunnel" } else { "bridge" };
            draft.warnings.push(format!(
                "the line is a {name}, but a profile follows the ground; for a route that honours it, give --sight 3d"
            ));
        }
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
