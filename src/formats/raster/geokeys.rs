//! The CRS and the vertical unit that a GeoTIFF's keys describe (OGC GeoTIFF 1.1).

use crate::error::{Result, fault};
use crate::profile::Unit;
use geotiff_core::geokeys::GeoKeyDirectory;

const MODEL_TYPE: u16 = 1024;
const RASTER_TYPE: u16 = 1025;
const GEODETIC_CRS: u16 = 2048;
const DATUM: u16 = 2050;
const PROJECTED_CRS: u16 = 3072;
const PROJECTED_CITATION: u16 = 3073;
const PROJECTION: u16 = 3074;
const METHOD: u16 = 3075;
const LINEAR_UNIT: u16 = 3076;
const VERTICAL_CRS: u16 = 4096;
const VERTICAL_UNIT: u16 = 4099;
const USER_DEFINED: u16 = 32767;

fn code(keys: &GeoKeyDirectory, key: u16) -> Option<u16> {
    keys.get_short(key).filter(|code| (1..USER_DEFINED).contains(code))
}

fn unit(code: u16) -> Option<Unit> {
    [(9001, Unit::Metre), (9002, Unit::Foot), (9003, Unit::UsFoot)]
        .into_iter()
        .find(|unit| unit.0 == code)
        .map(|unit| unit.1)
}

/// Whether the tie point is the centre of a cell, and not its corner.
pub(super) fn pixel_is_point(keys: &GeoKeyDirectory) -> bool {
    keys.get_short(RASTER_TYPE) == Some(2)
}

pub(super) fn vertical_unit(keys: &GeoKeyDirectory) -> Option<Unit> {
    let of_crs = || {
        Unit::measuring(
            proj_core::lookup_vertical_epsg(code(keys, VERTICAL_CRS)?.into())?
                .linear_unit_to_meter(),
        )
    };
    code(keys, VERTICAL_UNIT).and_then(unit).or_else(of_crs)
}

/// The datum or ellipsoid of a CRS that has no code, in PROJ's terms.
fn datum(keys: &GeoKeyDirectory) -> Option<String> {
    let number = |key| keys.get_double(key)?.first().copied();
    match code(keys, GEODETIC_CRS).or(code(keys, DATUM).and_then(|datum| datum.checked_sub(2000))) {
        Some(4326) => Some("+datum=WGS84".into()),
        Some(4269) => Some("+datum=NAD83".into()),
        Some(4267) => Some("+datum=NAD27".into()),
        _ if keys.get_double(2061).is_some_and(|meridian| meridian != [0.0]) => None,
        _ => Some(format!("+a={} +rf={}", number(2057)?, number(2059)?)),
    }
}

/// A projection given by its parameters, as a PROJ string.
fn projection(keys: &GeoKeyDirectory) -> Option<String> {
    let metres = code(keys, LINEAR_UNIT).and_then(unit)?.metres();
    let first = |candidates: &[u16]| {
        candidates.iter().find_map(|&key| keys.get_double(key)?.first().copied())
    };
    let parallels = || Some(format!("+lat_1={} +lat_2={}", first(&[3078])?, first(&[3079])?));
    let method = match (code(keys, PROJECTION), keys.get_short(METHOD)) {
        (Some(zone @ (16001..=16060 | 16101..=16160)), _) => {
            let south = if zone > 16100 { " +south" } else { "" };
            return Some(format!(
                "+proj=utm +zone={}{south} {} +to_meter={metres}",
                zone % 100,
                datum(keys)?
            ));
        }
        (_, Some(1)) => format!("tmerc +k={}", first(&[3092])?),
        (_, Some(8)) => format!("lcc {}", parallels()?),
        (_, Some(10)) => "laea".into(),
        (_, Some(11)) => format!("aea {}", parallels()?),
        _ => return None,
    };
    let (latitude, longitude) = (first(&[3081, 3085, 3089])?, first(&[3080, 3084, 3088])?);
    let [x, y] = [[3082, 3086, 3090], [3083, 3087, 3091]]
        .map(|candidates| first(&candidates).unwrap_or(0.0) * metres);
    Some(format!(
        "+proj={method} +lat_0={latitude} +lon_0={longitude} +x_0={x} +y_0={y} {} +to_meter={metres}",
        datum(keys)?
    ))
}

pub(super) fn crs(keys: &GeoKeyDirectory) -> Result<Option<String>> {
    let epsg = |key| code(keys, key).map(|code| format!("EPSG:{code}"));
    let esri = || {
        Some(
            keys.get_ascii(PROJECTED_CITATION)?
                .split_once("ESRI PE String = ")?
                .1
                .trim_end_matches('|')
                .to_string(),
        )
    };
    let projected = keys.get_short(MODEL_TYPE) == Some(1)
        || keys.get(PROJECTED_CRS).is_some()
        || esri().is_some();
    let found = if projected {
        // A unit beside a code overrides the code's own.
        let own = code(keys, PROJECTED_CRS).and_then(|code| {
            Some(proj_core::lookup_epsg(code.into())?.as_projected()?.linear_unit_to_meter())
        });
        let overridden = own
            .zip(code(keys, LINEAR_UNIT).and_then(unit))
            .is_some_and(|(own, unit)| (own - unit.metres()).abs() > 1e-9);
        epsg(PROJECTED_CRS).filter(|_| !overridden).or_else(|| projection(keys)).or_else(esri)
    } else if keys.get_short(MODEL_TYPE) == Some(2) || keys.get(GEODETIC_CRS).is_some() {
        epsg(GEODETIC_CRS).or_else(|| Some(format!("+proj=longlat {}", datum(keys)?)))
    } else {
        return Ok(None);
    };
    found.map(Some).ok_or_else(|| {
        let name = [PROJECTED_CITATION, 1026, 2049].into_iter().find_map(|key| keys.get_ascii(key)).unwrap_or("unnamed");
        fault!(Unsupported, "its CRS {name:?} is not supported: name it with --dem-crs, or convert it with `gdalwarp -t_srs EPSG:4326 -r bilinear INPUT dem.tif`")
    })
}
