//! The `.prj` of ArcInfo, from before WKT: lines such as `Projection UTM` and `Zone 33`, and after
//! `Parameters` a number on each line.

use crate::dem::Tile;
use crate::earth::{Unit, compose};
use crate::error::{Result, bail, fault};
use std::collections::HashMap;

/// ArcInfo's names, and the EPSG codes of their geographic systems.
const DATUMS: [(&str, u16); 12] = [
    ("WGS84", 4326),
    ("WGS72", 4322),
    ("NAD83", 4269),
    ("NAR_C", 4269),
    ("NAD27", 4267),
    ("NAS_C", 4267),
    ("EUR", 4230),
    ("EUR_M", 4230),
    ("ED50", 4230),
    ("GDA94", 4283),
    ("ETRS89", 4258),
    ("NZGD2000", 4167),
];
/// The same for a datum of which only the ellipsoid is known.
const SPHEROIDS: [(&str, u16); 10] = [
    ("WGS84", 4326),
    ("GRS80", 4019),
    ("GRS1980", 4019),
    ("INT1909", 4022),
    ("INTERNATIONAL1909", 4022),
    ("AIRY", 4001),
    ("BESSEL", 4004),
    ("CLARKE1866", 4008),
    ("KRASOVSKY", 4024),
    ("KRASSOVSKY", 4024),
];
/// The projections, each with PROJ's name for it and for its parameters.
const PROJECTIONS: [(&str, &str, &str); 5] = [
    ("TRANSVERSE", "tmerc", "k lon_0 lat_0 x_0 y_0"),
    ("ALBERS", "aea", "lat_1 lat_2 lon_0 lat_0 x_0 y_0"),
    ("LAMBERT", "lcc", "lat_1 lat_2 lon_0 lat_0 x_0 y_0"),
    ("MERCATOR", "merc", "lon_0 lat_ts x_0 y_0"),
    ("POLAR", "stere", "lon_0 lat_ts x_0 y_0"),
];
/// What `Yshift` is for a UTM zone of the southern hemisphere.
const SOUTH: f64 = 10_000_000.0;

struct Definition {
    /// In upper case.
    settings: HashMap<String, String>,
    parameters: Vec<f64>,
}

pub(super) fn recognises(text: &str) -> bool {
    let is_projection = |word: &str| word.eq_ignore_ascii_case("projection");
    !text.contains('[')
        && text.lines().filter_map(|l| l.split_whitespace().next()).any(is_projection)
}

fn number(word: &str) -> Result<f64> {
    let value = word.parse().ok().filter(|value: &f64| value.is_finite());
    value.ok_or_else(|| fault!(Input, "{word:?} is not a number"))
}

/// A number, or degrees, minutes and seconds.
fn parameter(words: &[&str]) -> Result<f64> {
    let [degrees, minutes, seconds] = words else { return number(&words.join(" ")) };
    let size = number(degrees)?.abs() + number(minutes)? / 60.0 + number(seconds)? / 3600.0;
    Ok(if degrees.starts_with('-') { -size } else { size })
}

/// The metres in a unit. A number says how many units make a metre.
fn metres(unit: &str) -> Result<f64> {
    match unit {
        "METERS" | "METER" | "METRES" => Ok(1.0),
        "FEET" => Ok(Unit::UsFoot.metres()),
        other => number(other).map(f64::recip),
    }
}

impl Definition {
    fn parse(text: &str) -> Result<Self> {
        let mut own = Self { settings: HashMap::new(), parameters: Vec::new() };
        for line in text.to_uppercase().lines() {
            let before_comment = line.split("/*").next().unwrap_or_default();
            let words: Vec<&str> = before_comment.split_whitespace().collect();
            let Some(key) = words.first() else { continue };
            if key.starts_with(char::is_alphabetic) {
                own.settings.insert((*key).into(), words.get(1).copied().unwrap_or("").into());
            } else {
                own.parameters.push(parameter(&words)?);
            }
        }
        Ok(own)
    }

    fn get(&self, key: &str) -> Option<&str> {
        self.settings.get(key).map(String::as_str)
    }

    fn number(&self, key: &str) -> Result<f64> {
        self.get(key).map_or(Ok(0.0), number)
    }

    /// The geographic system, as a code.
    fn datum(&self) -> Result<String> {
        let find = |key: &str, list: &[(&str, u16)]| {
            list.iter().find(|(name, _)| Some(*name) == self.get(key)).map(|(_, code)| *code)
        };
        match find("DATUM", &DATUMS).or(find("SPHEROID", &SPHEROIDS)) {
            Some(code) => Ok(format!("EPSG:{code}")),
            None => match self.get("DATUM").or(self.get("SPHEROID")) {
                Some(name) => bail!(Unsupported, "the datum {name} is not known"),
                None => bail!(Input, "it names no datum"),
            },
        }
    }

    fn utm(&self) -> Result<String> {
        let mut zone = self.number("ZONE")?;
        let mut south = zone < 0.0 || self.number("YSHIFT")? == SOUTH;
        if let (0.0, [longitude, latitude, ..]) = (zone, &self.parameters[..]) {
            zone = ((longitude + 180.0) / 6.0).floor() + 1.0;
            south |= *latitude < 0.0;
        }
        Ok(format!("utm +zone={}{}", zone.abs(), if south { " +south" } else { "" }))
    }

    /// A projection other than UTM, in PROJ's terms.
    fn method(&self, name: &str) -> Result<String> {
        let Some((_, method, keys)) = PROJECTIONS.iter().find(|(known, ..)| *known == name) else {
            bail!(Unsupported, "the projection {name} is not supported");
        };
        let keys: Vec<&str> = keys.split(' ').collect();
        if keys.len() != self.parameters.len() {
            bail!(Input, "{name} needs {} parameters, not {}", keys.len(), self.parameters.len());
        }
        let mut text = method.to_string();
        for (key, value) in keys.iter().zip(&self.parameters) {
            text += &format!(" +{key}={value}");
        }
        if name == "POLAR" {
            text += &format!(" +lat_0={}", 90f64.copysign(self.parameters[1]));
        }
        Ok(text)
    }

    fn crs(&self) -> Result<String> {
        let name = self.get("PROJECTION").unwrap_or_default();
        let y_shift = self.number("YSHIFT")?;
        if self.number("XSHIFT")? != 0.0 || !(y_shift == 0.0 || (name == "UTM" && y_shift == SOUTH))
        {
            bail!(Unsupported, "Xshift and Yshift are not supported");
        }
        let method = match (name, self.get("UNITS")) {
            ("GEOGRAPHIC", None | Some("DD" | "DS")) => return self.datum(),
            ("GEOGRAPHIC", Some(unit)) => bail!(Unsupported, "the unit {unit} is not supported"),
            ("GREATBRITAIN_GRID" | "GREATBRITIAN_GRID", _) => return Ok("EPSG:27700".into()),
            ("UTM", _) => self.utm()?,
            _ => self.method(name)?,
        };
        let projection = format!("+proj={method} +ellps=WGS84 +type=crs");
        let metres = self.get("UNITS").map_or(Ok(1.0), metres)?;
        compose::projected(&self.datum()?, &projection, metres)
            .ok_or_else(|| fault!(Input, "its numbers make no projection"))
    }
}

/// Gives `tile` the CRS and the unit of heights that `text` states.
pub(super) fn apply(tile: &mut Tile, text: &str) {
    let definition = Definition::parse(text);
    let crs = definition.as_ref().map_err(Clone::clone).and_then(Definition::crs);
    tile.crs = crs.map(Some).map_err(|cause| {
        fault!(
            Unsupported,
            "its .prj is in ArcInfo's old format, and {cause}; name the CRS with --dem-crs, or convert it with `gdal_translate INPUT dem.tif`"
        )
    });
    let Ok(definition) = definition else { return };
    if definition.get("UNITS") == Some("DS") {
        tile.transform = tile.transform.map(|seconds| seconds / 3600.0);
    }
    if let Some(name) = definition.get("ZUNITS").filter(|&name| name != "NO") {
        match metres(name).ok().and_then(Unit::measuring) {
            Some(unit) => tile.unit = Some(unit),
            None => tile.name_unit(name),
        }
    }
}
