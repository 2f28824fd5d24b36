//! Coordinate reference systems, through `proj-core`. The easting or longitude always comes first.

use crate::error::{Result, fault};
use proj_core::{AxisOrder, CrsDef, GeographicCrsDef, SelectionOptions, Transform};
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

/// Moves points from one CRS to another.
pub(crate) struct Conversion(Option<Transform>);

impl Conversion {
    pub const NONE: Self = Self(None);

    pub fn is_identity(&self) -> bool {
        self.0.is_none()
    }

    pub fn apply(&self, [x, y]: [f64; 2]) -> Result<[f64; 2]> {
        let Some(transform) = &self.0 else { return Ok([x, y]) };
        let failed = |cause| fault!(Input, "the point {x}, {y} is not valid in its CRS: {cause}");
        transform.convert((x, y)).map(|(x, y)| [x, y]).map_err(failed)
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
        // A URN asks for the authority's axis order, but GeoJSON files that use one still put x first.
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

    fn convert(&self, target: &CrsDef, name: &str) -> Result<Conversion> {
        let options = SelectionOptions::new().with_wgs84_pivot();
        let transform =
            Transform::from_crs_defs_with_selection_options(&self.0.horizontal, target, options);
        transform.map(|transform| Conversion(Some(transform))).map_err(|cause| {
            let (from, to) = (brief(self.name()), brief(name));
            fault!(Unsupported, "there is no transformation from {from} to {to} ({}); convert the line or points with `ogr2ogr -t_srs`", brief(&cause.to_string()))
        })
    }

    pub fn to(&self, target: &Self) -> Result<Conversion> {
        if self.name() == target.name() {
            Ok(Conversion::NONE)
        } else {
            self.convert(&target.0.horizontal, target.name())
        }
    }

    /// The conversion to longitude and latitude on this CRS's own datum.
    pub fn to_degrees(&self) -> Result<Conversion> {
        let own = &self.0.horizontal;
        if own.is_geographic() {
            return Ok(Conversion::NONE);
        }
        let base = own
            .base_geographic_crs_epsg()
            .and_then(proj_core::lookup_epsg)
            .and_then(|crs| crs.horizontal_crs());
        let custom = || CrsDef::Geographic(GeographicCrsDef::new(0, own.datum().clone(), ""));
        self.convert(&base.unwrap_or_else(custom).with_axis_order(AxisOrder::EastNorth), "degrees")
    }
}
