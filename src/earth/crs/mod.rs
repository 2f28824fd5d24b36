//! Coordinate reference systems, through PROJ. The easting or longitude always comes first.

pub(crate) mod compose;
mod conversion;
mod proj;
mod recent;

pub(crate) use conversion::Conversion;

use crate::error::{Error, Result, fault};
use proj::{Context, Fallible, Kind, Object};
use recent::Recent;
use std::sync::{Arc, OnceLock};

pub(crate) const WGS84: &str = "EPSG:4326";
/// A datum shift that is rated worse than this many metres gets a warning.
const GOOD_SHIFT: f64 = 2.0;
const EARTH: std::ops::Range<f64> = 6.35e6..6.40e6;

#[derive(Clone)]
pub(crate) struct Crs(Arc<Parsed>);

struct Parsed {
    name: String,
    /// Its horizontal part, for PROJ.
    definition: String,
    /// Metres in the unit of a projected CRS.
    unit: Option<f64>,
    /// Metres in the unit of its vertical part, if it has one; negative for depths.
    vertical_unit: Option<f64>,
    /// Whether its coordinates are a longitude and a latitude in degrees.
    plain_degrees: bool,
    radius: f64,
    to_degrees: OnceLock<Result<Conversion>>,
    /// By the other CRS, and by the hundredth of a degree that the points are in.
    conversions: Recent<(String, [i32; 2]), Conversion>,
}

impl std::fmt::Debug for Crs {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name())
    }
}

fn brief(text: &str) -> String {
    text.chars().take(80).collect()
}

/// `text` as PROJ takes a CRS. A URN asks for the authority's axis order, but GeoJSON files that use
/// one still put x first.
fn spelled(text: &str) -> String {
    let code = text.rsplit([':', '/']).next().and_then(|code| code.parse::<u32>().ok());
    let upper = text.to_uppercase();
    match code.filter(|_| {
        !text.contains([' ', '+', ',']) && (upper.contains("EPSG") || !text.contains(':'))
    }) {
        Some(code) => format!("EPSG:{code}"),
        None if upper.ends_with("CRS84") || upper == "CRS:84" => WGS84.into(),
        None if upper.starts_with("+INIT=EPSG:") && !text.contains(' ') => upper[6..].into(),
        None if text.starts_with('+') && !text.contains("type=crs") => format!("{text} +type=crs"),
        None => text.into(),
    }
}

impl Parsed {
    fn degrees(name: &str) -> Self {
        Self {
            name: name.into(),
            definition: name.into(),
            unit: None,
            vertical_unit: None,
            plain_degrees: true,
            radius: EARTH.start,
            to_degrees: OnceLock::new(),
            conversions: Recent::new(),
        }
    }

    fn new(text: &str) -> Fallible<Self> {
        // PROJ would also search its database for any name that is like the text.
        if !text.contains([':', '[', '=', '{']) {
            return Err("it is no code, WKT or PROJ string".into());
        }
        let context = Context::new();
        let whole = context.create(text)?;
        let compound = whole.unbound()?.kind() == Kind::Compound;
        let horizontal =
            if compound { whole.unbound()?.component(0)? } else { whole.flattened()? };
        let own = horizontal.unbound()?;
        let bound = horizontal.kind() == Kind::Bound;
        let Some(unit) =
            own.unit(0).filter(|_| matches!(own.kind(), Kind::Geographic | Kind::Projected))
        else {
            return Err("it is not a map".into());
        };
        let vertical = if compound {
            whole.unbound()?.component(1)?.unbound()?.unit(0)
        } else {
            whole.unbound()?.unit(2)
        };
        let code = own.code().or_else(|| (!bound && text.contains('[')).then(|| own.identify())?);
        let code = code.filter(|code| context.create(code).is_ok());
        let geographic = own.kind() == Kind::Geographic;
        Ok(Self {
            definition: code.clone().filter(|_| !bound).map_or_else(|| horizontal.wkt(), Ok)?,
            unit: (!geographic).then_some(unit),
            vertical_unit: vertical,
            plain_degrees: geographic
                && !own.is_derived()
                && (unit.to_degrees() - 1.0).abs() < 1e-9,
            radius: own.radius()?,
            ..Self::degrees(code.as_deref().unwrap_or(text))
        })
    }
}

/// What is rough about the datum shift in `operation`, at a longitude and latitude.
fn doubt(operation: &Object, [x, y]: [f64; 2]) -> Fallible<Option<String>> {
    let outside = |[west, south, east, north]: [f64; 4]| {
        let width = if west <= east { east - west } else { east - west + 360.0 };
        (x - west + 0.5).rem_euclid(360.0) > width + 1.0 || y < south - 0.5 || y > north + 0.5
    };
    let steps = operation.steps()?;
    let shifts = || steps.iter().filter(|step| step.kind() == Kind::Shift);
    let misplaced = shifts().filter_map(Object::area).any(outside);
    Ok(match operation.accuracy() {
        _ if operation.is_ballpark() => Some(
            "is not known here, so none was applied, and places may be off by hundreds of metres"
                .into(),
        ),
        Some(metres) if misplaced => {
            Some(format!("is good to {metres} m in another region, and may be far worse here"))
        }
        Some(metres) if metres >= GOOD_SHIFT => Some(format!("is good to only {metres} m")),
        Some(metres) if shifts().any(Object::is_esris) => Some(format!(
            "is only ESRI's, and rated at {metres} m; other programs may use another, and differ by a few metres"
        )),
        None if shifts().next().is_some() => Some("has no stated accuracy".into()),
        _ => None,
    })
}

impl Crs {
    pub fn new(text: &str) -> Result<Self> {
        static KNOWN: Recent<String, Crs> = Recent::new();
        let text = spelled(text.trim());
        let parse = || if text == WGS84 { Ok(Parsed::degrees(WGS84)) } else { Parsed::new(&text) };
        KNOWN.get(text.clone(), || parse().map(|parsed| Self(Arc::new(parsed)))).map_err(|cause| {
            fault!(
                Unsupported,
                "the CRS {:?} is not supported ({}); name it by its EPSG code with --crs or --dem-crs, or convert the data with `gdalwarp -t_srs EPSG:4326` or `ogr2ogr -t_srs EPSG:4326`",
                brief(&text),
                brief(&cause)
            )
        })
    }

    /// `EPSG:n` where there is a code, and otherwise the definition as it was given.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// Its horizontal part for a file: in WKT 1, which more programs read, if that can hold it.
    pub fn wkt(&self) -> Result<String> {
        let context = Context::new();
        let own = context.create(&self.0.definition);
        let text = own.and_then(|own| own.wkt1().or_else(|_| own.wkt()));
        text.map_err(|cause| fault!(Unsupported, "{} has no WKT: {cause}", brief(self.name())))
    }

    pub fn is_geographic(&self) -> bool {
        self.0.unit.is_none()
    }

    pub fn is_on_earth(&self) -> bool {
        EARTH.contains(&self.0.radius)
    }

    pub fn vertical_unit(&self) -> Option<f64> {
        self.0.vertical_unit.map(f64::abs)
    }

    /// What the user should know of heights and distances in this CRS. `unit` is whether the heights
    /// state one, and `plane` whether distances are measured on a plane.
    pub fn advice(&self, unit: bool, plane: bool) -> impl Iterator<Item = String> + use<> {
        let notes = [
            (
                !unit && self.0.unit.is_some_and(|unit| unit != 1.0),
                "the CRS is not in metres, but the heights state no unit and were read as metres; if they are feet, give --elevation-unit ft",
            ),
            (
                self.0.vertical_unit.is_some_and(|unit| unit < 0.0),
                "the CRS measures depths, but its values were read as heights; negate them if deeper is greater",
            ),
            (
                !plane && !self.is_on_earth(),
                "the CRS is not on the Earth, but distances were measured as if it were; with a projected CRS, give --distance-unit m",
            ),
        ];
        notes.into_iter().filter(|note| note.0).map(|note| note.1.into())
    }

    fn no_way(&self, target: &str, cause: &str) -> Error {
        let from = brief(self.name());
        let to = brief(target);
        let cause = brief(cause);
        fault!(
            Unsupported,
            "there is no transformation from {from} to {to} ({cause}); convert the line or points with `ogr2ogr -t_srs`"
        )
    }

    /// To the longitude and latitude on this CRS's own datum.
    pub fn to_degrees(&self) -> Result<Conversion> {
        let find = || {
            let context = Context::new();
            let own = context.create(&self.0.definition)?.unbound()?;
            Conversion::new(own.operation(&own.degrees()?, [0.0; 2])?.pipeline()?, None)
        };
        let known = || {
            if self.0.plain_degrees {
                Ok(Conversion::NONE)
            } else {
                find().map_err(|cause: String| self.no_way("degrees", &cause))
            }
        };
        self.0.to_degrees.get_or_init(known).clone()
    }

    /// The conversion for points near `near`, which chooses among regional datum shifts.
    pub fn to(&self, target: &Self, near: [f64; 2]) -> Result<Conversion> {
        if self.name() == target.name() {
            return Ok(Conversion::NONE);
        }
        let place = self.to_degrees()?.apply(near)?;
        let find = || {
            let context = Context::new();
            let from = context.create(&self.0.definition)?;
            let to = context.create(&target.0.definition)?;
            let operation = from.operation(&to, near)?;
            let words = |rough| {
                format!(
                    "the datum shift from {} to {} {rough}",
                    brief(self.name()),
                    brief(target.name())
                )
            };
            Conversion::new(operation.pipeline()?, doubt(&operation, place)?.map(words))
        };
        let key = (target.0.definition.clone(), place.map(|degrees| (degrees * 100.0) as i32));
        self.0.conversions.get(key, find).map_err(|cause| self.no_way(target.name(), &cause))
    }
}

impl Conversion {
    /// From one CRS to another for points near `near`; none if either is unknown.
    pub fn between(from: Option<&Crs>, to: Option<&Crs>, near: [f64; 2]) -> Result<Self> {
        from.zip(to).map_or(Ok(Self::NONE), |(from, to)| from.to(to, near))
    }
}
