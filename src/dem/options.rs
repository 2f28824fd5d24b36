//! How to understand a file, a line or an elevation model.

use super::Dem;
use crate::earth::{Crs, Unit};
use crate::error::{Result, bail};
use crate::names::named_enum;

named_enum! {
    /// The sign between the whole part of a number and its fraction.
    DecimalMark ("the decimal mark") {
        /// `1,234.5`
        Point = "point",
        /// `1.234,5`
        Comma = "comma",
    }
}

/// Settles what a file leaves open, or overrides what it says. By default nothing is set.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub(crate) crs: Option<Crs>,
    pub(crate) dem: Option<Dem>,
    pub(crate) dem_crs: Option<Crs>,
    pub(crate) step: Option<f64>,
    pub(crate) distance_unit: Option<Unit>,
    pub(crate) elevation_unit: Option<Unit>,
    /// Roles and the columns that hold them.
    pub(crate) columns: Vec<(&'static str, String)>,
    pub(crate) decimal_mark: Option<DecimalMark>,
    pub(crate) encoding: Option<&'static encoding_rs::Encoding>,
    pub(crate) nodata: Option<f64>,
    pub(crate) as_profile: bool,
    pub(crate) geodesic: bool,
    pub(crate) layers: Vec<String>,
    /// The condition that features and rows must meet.
    pub(crate) condition: Option<String>,
    pub(crate) drape_all: bool,
}

const ROLES: [&str; 13] = [
    "distance",
    "elevation",
    "x",
    "y",
    "clutter",
    "id",
    "cost",
    "height",
    "range",
    "sector_from",
    "sector_to",
    "target_height",
    "weight",
];

impl ReadOptions {
    /// No settings.
    pub fn new() -> Self {
        Self::default()
    }

    fn with(&mut self, change: impl FnOnce(&mut Self)) -> &mut Self {
        change(self);
        self
    }

    /// The CRS of the line or points, as an EPSG code, WKT or PROJ string. x always comes first.
    pub fn crs(&mut self, crs: &str) -> Result<&mut Self> {
        self.crs = Some(Crs::new(crs)?);
        Ok(self)
    }

    /// The elevation model from which lines take their heights.
    pub fn dem(&mut self, dem: Dem) -> &mut Self {
        self.with(|o| o.dem = Some(dem))
    }

    /// The CRS of the elevation model.
    pub fn dem_crs(&mut self, crs: &str) -> Result<&mut Self> {
        self.dem_crs = Some(Crs::new(crs)?);
        Ok(self)
    }

    /// Samples the model every so many metres, and not at every row and column of cell centres.
    pub fn step(&mut self, metres: f64) -> Result<&mut Self> {
        if !(metres >= 1e-6 && metres.is_finite()) {
            bail!(
                Argument,
                "the step must be a positive number of metres, at least 1e-6, not {metres}"
            );
        }
        Ok(self.with(|o| o.step = Some(metres)))
    }

    /// The unit of a profile's distances. For a line, it makes the coordinates a plane in this
    /// unit.
    pub fn distance_unit(&mut self, unit: Unit) -> &mut Self {
        self.with(|o| o.distance_unit = Some(unit))
    }

    /// The unit of the elevations in a profile, line or model.
    pub fn elevation_unit(&mut self, unit: Unit) -> &mut Self {
        self.with(|o| o.elevation_unit = Some(unit))
    }

    /// Says which column of a table, by name or by number from 1, holds `role`: `distance`,
    /// `elevation`, `x`, `y`, `clutter`, `id`, `cost`, `height`, `range`, `sector_from`,
    /// `sector_to`, `target_height` or `weight`.
    pub fn column(&mut self, role: &str, column: &str) -> Result<&mut Self> {
        let Some(role) = ROLES.into_iter().find(|&known| known == role) else {
            bail!(Argument, "a column's role must be one of {}, not {role:?}", ROLES.join(", "));
        };
        self.columns.retain(|(other, _)| *other != role);
        Ok(self.with(|o| o.columns.push((role, column.into()))))
    }

    /// The decimal mark of a table.
    pub fn decimal_mark(&mut self, mark: DecimalMark) -> &mut Self {
        self.with(|o| o.decimal_mark = Some(mark))
    }

    /// The encoding of a file that has no byte-order mark, such as `windows-1251`.
    pub fn encoding(&mut self, label: &str) -> Result<&mut Self> {
        let Some(encoding) = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())
        else {
            bail!(Argument, "{label:?} is not a known encoding");
        };
        Ok(self.with(|o| o.encoding = Some(encoding)))
    }

    /// The elevation that means "unknown". Usual ones such as -9999 are then real; NaN names none.
    pub fn nodata(&mut self, value: f64) -> &mut Self {
        self.with(|o| o.nodata = Some(value))
    }

    /// Whether a line's two coordinates are distance and elevation, and not a place on the map.
    pub fn as_profile(&mut self, yes: bool) -> &mut Self {
        self.with(|o| o.as_profile = yes)
    }

    /// Whether a line takes the shortest way on the Earth between its points, and is not straight
    /// in its CRS.
    pub fn geodesic(&mut self, yes: bool) -> &mut Self {
        self.with(|o| o.geodesic = yes)
    }

    /// Names the layer to read from a GeoPackage or an archive that has several. Of several names,
    /// each file takes the one that it has.
    pub fn layer(&mut self, name: &str) -> &mut Self {
        self.with(|o| o.layers.push(name.into()))
    }

    /// Reads only the features or rows whose attributes meet a condition in OGR's SQL, such as
    /// `highway IN ('trunk', 'primary')`. A file's name may also end in `|subset=CONDITION`.
    pub fn r#where(&mut self, condition: &str) -> Result<&mut Self> {
        if condition.trim().is_empty() {
            bail!(Argument, "the condition of --where is empty");
        }
        Ok(self.with(|o| o.condition = Some(condition.into())))
    }

    /// Whether tunnels and bridges lie on the ground like any other line.
    pub fn drape_all(&mut self, yes: bool) -> &mut Self {
        self.with(|o| o.drape_all = yes)
    }

    pub(crate) fn model_for_route(&self) -> Result<&Dem> {
        if self.step.is_some() {
            bail!(
                Unsupported,
                "--step does not apply to a route, which is sampled at every row and column of cells"
            );
        }
        match &self.dem {
            Some(dem) => Ok(dem),
            None => {
                bail!(Argument, "true sight along a route needs an elevation model: give --dem")
            }
        }
    }
}
