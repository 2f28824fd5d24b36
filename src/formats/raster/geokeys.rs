//! The CRS and the vertical unit that a GeoTIFF's keys describe (OGC GeoTIFF 1.1).

use crate::dem::Tile;
use crate::earth::{Unit, compose};
use crate::error::{Result, fault};
use geotiff_core::geokeys::GeoKeyDirectory as Keys;

const MODEL_TYPE: u16 = 1024;
const RASTER_TYPE: u16 = 1025;
const CITATION: u16 = 1026;
const GEODETIC_CRS: u16 = 2048;
const GEODETIC_CITATION: u16 = 2049;
const DATUM: u16 = 2050;
const ANGULAR_UNIT: u16 = 2054;
const SEMI_MAJOR: u16 = 2057;
const SEMI_MINOR: u16 = 2058;
const FLATTENING: u16 = 2059;
const MERIDIAN: u16 = 2061;
const TO_WGS84: u16 = 2062;
const PROJECTED_CRS: u16 = 3072;
const PROJECTED_CITATION: u16 = 3073;
const PROJECTION: u16 = 3074;
const METHOD: u16 = 3075;
const LINEAR_UNIT: u16 = 3076;
const LINEAR_UNIT_SIZE: u16 = 3077;
const VERTICAL_CRS: u16 = 4096;
const VERTICAL_UNIT: u16 = 4099;
const USER_DEFINED: u16 = 32767;
const GRADS: u16 = 9105;

/// The keys that may hold each parameter of a projection.
const PARALLEL: &[u16] = &[3078];
const SECOND_PARALLEL: &[u16] = &[3079];
const LATITUDE: &[u16] = &[3081, 3085, 3089];
const LONGITUDE: &[u16] = &[3080, 3084, 3088, 3095];
const EASTING: &[u16] = &[3082, 3086, 3090];
const NORTHING: &[u16] = &[3083, 3087, 3091];
const SCALE: &[u16] = &[3092, 3093];
const AZIMUTH: &[u16] = &[3094];
const GRID_ANGLE: &[u16] = &[3096, 3094];

fn code(keys: &Keys, key: u16) -> Option<u16> {
    keys.get_short(key).filter(|code| (1..USER_DEFINED).contains(code))
}

fn number(keys: &Keys, candidates: &[u16]) -> Option<f64> {
    candidates.iter().find_map(|&key| keys.get_double(key)?.first().copied())
}

/// In degrees.
fn angle(keys: &Keys, candidates: &[u16]) -> Option<f64> {
    number(keys, candidates)
        .map(|angle| if keys.get_short(ANGULAR_UNIT) == Some(GRADS) { 0.9 * angle } else { angle })
}

/// Whether the tie point is the centre of a cell, and not its corner.
pub(super) fn pixel_is_point(keys: &Keys) -> bool {
    keys.get_short(RASTER_TYPE) == Some(2)
}

pub(super) fn has_vertical(keys: &Keys) -> bool {
    [VERTICAL_CRS, VERTICAL_UNIT].iter().any(|&key| keys.get(key).is_some())
}

/// Gives `tile` the unit of its vertical CRS.
pub(super) fn read_vertical(keys: &Keys, tile: &mut Tile) {
    // A three-dimensional geographic CRS may stand here too, and its first axis is an angle.
    let own = code(keys, VERTICAL_CRS)
        .and_then(compose::unit_of)
        .filter(|unit| (unit.to_degrees() - 1.0).abs() > 1e-9);
    let metres = code(keys, VERTICAL_UNIT).and_then(compose::unit).or(own.map(f64::abs));
    tile.unit = metres.and_then(Unit::measuring);
    if let Some(metres) = metres.filter(|_| tile.unit.is_none()) {
        tile.warnings.push(format!(
            "its heights are in a unit of {metres} m, which is not known; give --elevation-unit"
        ));
    }
    if own.is_some_and(|unit| unit < 0.0) {
        tile.warnings.push("its CRS measures depths, but its values were read as heights; negate them if deeper is greater".into());
    }
}

/// The geographic CRS by its code, or by that of its datum.
fn coded_datum(keys: &Keys) -> Option<String> {
    let of_datum =
        code(keys, DATUM).filter(|datum| (6120..7000).contains(datum)).map(|datum| datum - 2000);
    code(keys, GEODETIC_CRS).or(of_datum).map(|code| format!("EPSG:{code}"))
}

/// A datum without a code, in PROJ's terms. With nothing stated, it is an unknown one like WGS 84.
fn own_datum(keys: &Keys) -> String {
    let mut datum = match [SEMI_MAJOR, FLATTENING, SEMI_MINOR].map(|key| number(keys, &[key])) {
        [Some(a), Some(flattening), _] if flattening != 0.0 => format!("+a={a} +rf={flattening}"),
        [Some(a), _, b] => format!("+a={a} +b={}", b.unwrap_or(a)),
        _ => "+ellps=WGS84".into(),
    };
    datum.extend(
        angle(keys, &[MERIDIAN]).filter(|&east| east != 0.0).map(|east| format!(" +pm={east}")),
    );
    let shift = keys
        .get_double(TO_WGS84)
        .map(|terms| terms.iter().map(f64::to_string).collect::<Vec<_>>().join(","));
    datum + &shift.map_or(String::new(), |terms| format!(" +towgs84={terms}"))
}

/// A projection that is given by its parameters, in PROJ's terms.
fn method(keys: &Keys, metres: f64) -> Option<String> {
    let latitude = angle(keys, LATITUDE).unwrap_or(0.0);
    let longitude = angle(keys, LONGITUDE).unwrap_or(0.0);
    let first = angle(keys, PARALLEL);
    let k = number(keys, SCALE).unwrap_or(1.0);
    let parallels = || Some(format!("+lat_1={} +lat_2={}", first?, angle(keys, SECOND_PARALLEL)?));
    let oblique = || {
        Some(format!(
            "omerc +lonc={longitude} +alpha={} +gamma={} +k={k}",
            angle(keys, AZIMUTH)?,
            angle(keys, GRID_ANGLE)?
        ))
    };
    let method = match keys.get_short(METHOD)? {
        1 => format!("tmerc +k={k}"),
        3 => oblique()? + " +no_uoff",
        4 => format!("labrd +azi={} +k={k}", angle(keys, AZIMUTH)?),
        7 => first.map_or(format!("merc +k={k}"), |parallel| format!("merc +lat_ts={parallel}")),
        8 => format!("lcc {}", parallels()?),
        9 => format!("lcc +lat_1={latitude} +k_0={k}"),
        10 => "laea".into(),
        11 => format!("aea {}", parallels()?),
        12 => "aeqd".into(),
        13 => format!("eqdc {}", parallels()?),
        14 => format!("stere +k={k}"),
        15 if latitude.abs() == 90.0 => format!("stere +k={k}"),
        15 => format!("stere +lat_ts={latitude}"),
        16 => format!("sterea +k={k}"),
        17 => format!("eqc +lat_ts={}", first.unwrap_or(0.0)),
        18 => "cass".into(),
        19 => "gnom".into(),
        20 => "mill +R_A".into(),
        21 => "ortho".into(),
        22 => "poly".into(),
        23 => "robin".into(),
        24 => "sinu".into(),
        25 => "vandg +R_A".into(),
        26 => "nzmg".into(),
        27 => format!("tmerc +axis=wsu +k={k}"),
        28 => format!("cea +lat_ts={}", first.unwrap_or(0.0)),
        9815 => oblique()?,
        _ => return None,
    };
    let latitude =
        if keys.get_short(METHOD) == Some(15) { 90f64.copysign(latitude) } else { latitude };
    let [x, y] =
        [EASTING, NORTHING].map(|candidates| number(keys, candidates).unwrap_or(0.0) * metres);
    Some(format!("+proj={method} +lat_0={latitude} +lon_0={longitude} +x_0={x} +y_0={y}"))
}

fn projected(keys: &Keys) -> Option<String> {
    let unit =
        code(keys, LINEAR_UNIT).and_then(compose::unit).or(number(keys, &[LINEAR_UNIT_SIZE]));
    if let Some(code) = code(keys, PROJECTED_CRS) {
        // A unit beside a code overrides the code's own.
        let (name, other) = (
            format!("EPSG:{code}"),
            unit.filter(|unit| compose::unit_of(code).is_some_and(|own| (own - unit).abs() > 1e-9)),
        );
        return other.map_or(Some(name.clone()), |metres| compose::projected(&name, &name, metres));
    }
    let metres = unit.unwrap_or(1.0);
    let own = own_datum(keys);
    let coded =
        code(keys, PROJECTION).map(|code| format!("urn:ogc:def:coordinateOperation:EPSG::{code}"));
    let spelled = || Some(format!("{} {own} +to_meter={metres} +type=crs", method(keys, metres)?));
    match (coded_datum(keys), coded) {
        (None, None) => spelled(),
        (datum, projection) => {
            let datum = datum.unwrap_or_else(|| format!("+proj=longlat {own} +type=crs"));
            compose::projected(&datum, &projection.or_else(spelled)?, metres)
        }
    }
}

pub(super) fn crs(keys: &Keys) -> Result<Option<String>> {
    let citations = || {
        [PROJECTED_CITATION, CITATION, GEODETIC_CITATION]
            .into_iter()
            .filter_map(|key| keys.get_ascii(key))
    };
    let esri = citations().find_map(|text| {
        Some(text.split_once("ESRI PE String = ")?.1.trim_end_matches('|').to_string())
    });
    let found = if keys.get_short(MODEL_TYPE) == Some(1)
        || keys.get(PROJECTED_CRS).is_some()
        || esri.is_some()
    {
        // Where the keys fall short, ArcGIS and GDAL write the whole definition beside them.
        esri.filter(|_| code(keys, PROJECTED_CRS).is_none()).or_else(|| projected(keys))
    } else if keys.get_short(MODEL_TYPE) == Some(2) || keys.get(GEODETIC_CRS).is_some() {
        coded_datum(keys).or_else(|| Some(format!("+proj=longlat {}", own_datum(keys))))
    } else {
        return Ok(None);
    };
    found.map(Some).ok_or_else(|| {
        let name = citations().next().unwrap_or("unnamed");
        fault!(Unsupported, "its CRS {name:?} is not supported: name it with --dem-crs, give --distance-unit m for a line in the same coordinates, or convert it with `gdalwarp -t_srs EPSG:4326 -r bilinear INPUT dem.tif`")
    })
}
