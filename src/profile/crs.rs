//! Coordinate reference systems, through `proj-core`. The easting or longitude always comes first.

use super::between::unwrap;
use crate::error::{Result, fault};
use proj_core::{
    AreaOfInterest, AxisOrder, Coord, CrsDef, GeographicCrsDef, SelectionOptions, Transform,
};
use std::sync::Arc;

pub(crate) const WGS84: &str = "EPSG:4326";

#[derive(Clone, Debug)]
pub(crate) struct Crs(Arc<Parsed>);

#[derive(Debug)]
struct Parsed {
    name: String,
    horizontal: CrsDef,
    /// Metres in the unit of its vertical part, if it has one.
    vertical_unit: Option<f64>,
}

/// Moves points from one CRS to another, in steps.
pub(crate) struct Conversion {
    steps: Vec<Transform>,
    /// A warning if its datum shift may be off by more than `GOOD_SHIFT`.
    pub doubt: Option<String>,
}

/// In metres.
const GOOD_SHIFT: f64 = 2.0;
/// No two datums differ by this many degrees, so a shift that large is a wrong one.
const LARGEST_SHIFT: f64 = 0.05;

impl Conversion {
    pub const NONE: Self = Self { steps: Vec::new(), doubt: None };

    /// From one CRS to another for points near `near`; none if either is unknown.
    pub fn between(from: Option<&Crs>, to: Option<&Crs>, near: [f64; 2]) -> Result<Self> {
        from.zip(to).map_or(Ok(Self::NONE), |(from, to)| from.to(to, near))
    }

    pub fn undo(&self, point: [f64; 2]) -> Result<[f64; 2]> {
        let failed = |cause| fault!(Input, "{cause}");
        self.steps
            .iter()
            .rev()
            .try_fold(point.into(), |p: (f64, f64), step| step.inverse()?.convert(p))
            .map(Into::into)
            .map_err(failed)
    }

    pub fn is_identity(&self) -> bool {
        self.steps.is_empty()
    }

    pub fn apply(&self, [x, y]: [f64; 2]) -> Result<[f64; 2]> {
        let failed = |cause| fault!(Input, "the point {x}, {y} is not valid in its CRS: {cause}");
        self.steps
            .iter()
            .try_fold((x, y), |point, step| step.convert(point))
            .map(Into::into)
            .map_err(failed)
    }
}

fn brief(text: &str) -> String {
    text.chars().take(80).collect()
}

impl Crs {
    pub fn new(text: &str) -> Result<Self> {
        let text = text.trim();
        let unsupported = |cause: &dyn std::fmt::Display| {
            fault!(
                Unsupported,
                "the CRS {:?} is not supported ({}); convert the data with `gdalwarp -t_srs EPSG:4326` or `ogr2ogr -t_srs EPSG:4326`",
                brief(text),
                brief(&cause.to_string())
            )
        };
        // A URN asks for the authority's axis order, but GeoJSON files that use one still put x
        // first.
        let code = text
            .to_uppercase()
            .contains("EPSG")
            .then(|| text.rsplit([':', '/']).next()?.parse::<u32>().ok());
        let code = code.flatten().filter(|_| !text.contains([' ', '+', ',']));
        let parsed = proj_wkt::parse_crs(&code.map_or(text.into(), |code| format!("EPSG:{code}")))
            .map_err(|cause| unsupported(&cause))?;
        let horizontal = parsed.horizontal_crs().filter(|crs| !crs.is_geocentric());
        let horizontal = horizontal
            .ok_or_else(|| unsupported(&"it is not a map"))?
            .with_axis_order(AxisOrder::EastNorth);
        let name = match horizontal.epsg() {
            0 => text.into(),
            code => format!("EPSG:{code}"),
        };
        let vertical_unit = parsed.vertical_crs().map(|vertical| vertical.linear_unit_to_meter());
        Ok(Self(Arc::new(Parsed { name, horizontal, vertical_unit })))
    }

    /// `EPSG:n` where there is a code, and otherwise the definition as it was given.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    pub fn is_geographic(&self) -> bool {
        self.0.horizontal.is_geographic()
    }

    /// Metres in the unit of a projected CRS.
    pub fn unit(&self) -> Option<f64> {
        self.0.horizontal.as_projected().map(|crs| crs.linear_unit_to_meter())
    }

    pub fn vertical_unit(&self) -> Option<f64> {
        self.0.vertical_unit
    }

    /// The longitude and latitude on this CRS's own datum.
    fn degrees(&self) -> CrsDef {
        let own = &self.0.horizontal;
        if own.is_geographic() {
            return own.clone();
        }
        let base = own
            .base_geographic_crs_epsg()
            .and_then(proj_core::lookup_epsg)
            .and_then(|crs| crs.horizontal_crs());
        let custom = || CrsDef::Geographic(GeographicCrsDef::new(0, own.datum().clone(), ""));
        base.unwrap_or_else(custom).with_axis_order(AxisOrder::EastNorth)
    }

    fn no_way(&self, target: &str, cause: impl std::fmt::Display) -> crate::Error {
        let (from, to, cause) = (brief(self.name()), brief(target), brief(&cause.to_string()));
        fault!(
            Unsupported,
            "there is no transformation from {from} to {to} ({cause}); convert the line or points with `ogr2ogr -t_srs`"
        )
    }

    pub fn to_degrees(&self) -> Result<Conversion> {
        let step = (!self.is_geographic())
            .then(|| Transform::from_crs_defs(&self.0.horizontal, &self.degrees()));
        let step = step.transpose().map_err(|cause| self.no_way("degrees", cause))?;
        Ok(Conversion { steps: step.into_iter().collect(), doubt: None })
    }

    /// The conversion for points near `near`, which chooses among regional datum shifts. It goes
    /// through degrees so that the shift can be checked: `proj-core` 0.13 puts CH1903 120 km off.
    pub fn to(&self, target: &Self, near: [f64; 2]) -> Result<Conversion> {
        if self.name() == target.name() {
            return Ok(Conversion::NONE);
        }
        let failed = |cause| self.no_way(target.name(), cause);
        let (mut conversion, from, to) = (self.to_degrees()?, self.degrees(), target.degrees());
        let [x, y] = conversion.apply(near)?;
        let anywhere = SelectionOptions::new().with_wgs84_pivot();
        let here = anywhere
            .clone()
            .with_area_of_interest(AreaOfInterest::geographic_point(Coord::new(x, y)));
        let select = |options| Transform::from_crs_defs_with_selection_options(&from, &to, options);
        let shift = select(here).or_else(|_| select(anywhere)).map_err(failed)?;
        if shift.convert((x, y)).is_ok_and(|(a, b)| {
            (unwrap(a, x) - x).abs() * y.to_radians().cos() + (b - y).abs() > LARGEST_SHIFT
        }) {
            return Err(self.no_way(target.name(), "the datum shift is implausible"));
        }
        conversion.doubt = shift
            .selected_operation()
            .accuracy
            .filter(|accuracy| accuracy.meters > GOOD_SHIFT)
            .map(|accuracy| {
                format!(
                    "the datum shift from {} to {} is good to only {} m",
                    brief(self.name()),
                    brief(target.name()),
                    accuracy.meters
                )
            });
        conversion.steps.push(shift);
        if !target.is_geographic() {
            conversion
                .steps
                .push(Transform::from_crs_defs(&to, &target.0.horizontal).map_err(failed)?);
        }
        Ok(conversion)
    }
}

/// A warning for heights of no stated unit in a CRS that is not in metres.
pub(super) fn feet_advice(crs: Option<&Crs>) -> Option<String> {
    crs?.unit().filter(|&unit| unit != 1.0).map(|_| {
        "the CRS is not in metres, but the heights state no unit and were read as metres; if they are feet, give --elevation-unit ft".into()
    })
}
