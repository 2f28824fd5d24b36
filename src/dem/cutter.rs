//! A model as the lines of one file meet it: their CRS, and how distance is measured along them.

use super::{Clutter, Dem, Model, ReadOptions};
use crate::earth::{Crs, Line, LineCrs, Ruler};
use crate::error::{Result, bail};
use crate::limits;
use std::sync::Arc;

/// A model, with all that is needed to cut the lines of one file from it.
pub(crate) struct Cutter {
    pub model: Model,
    /// The CRS of the lines.
    pub crs: Option<Crs>,
    pub ruler: Ruler,
    /// Whether a segment is the shortest way on the Earth, and not straight in the lines' CRS.
    pub geodesic: bool,
    /// What was assumed of the model and of the lines' CRS.
    pub warnings: Vec<String>,
}

/// Where a profile whose line bends was cut, so that its plan can be checked with true sight.
#[derive(Clone)]
pub(crate) struct Origin {
    pub cutter: Arc<Cutter>,
    pub points: Arc<[[f64; 2]]>,
    pub clutter: Option<Clutter>,
}

impl std::fmt::Debug for Origin {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Origin").finish_non_exhaustive()
    }
}

impl std::fmt::Debug for Cutter {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Cutter").finish_non_exhaustive()
    }
}

/// The CRS of `lines`, unless it is unknown.
pub(crate) fn common_crs(
    declared: &LineCrs,
    lines: &[Line],
    options: &ReadOptions,
) -> Result<Option<Crs>> {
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

pub(crate) fn ruler(crs: Option<&Crs>, declared: &LineCrs, options: &ReadOptions) -> Result<Ruler> {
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
        let mut crs = common_crs(declared, lines, options)?;
        let mut warnings = Vec::new();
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
