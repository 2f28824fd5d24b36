//! `tguard_read_options`: how to understand a file, a line or an elevation model.

use super::boundary::*;
use super::codes::*;
use super::dem::tguard_dem;
use crate::{DecimalMark, ReadOptions, Result, Unit};

const UNITS: [(i32, Unit); 9] = [
    (TGUARD_UNIT_M, Unit::Metre),
    (TGUARD_UNIT_KM, Unit::Kilometre),
    (TGUARD_UNIT_CM, Unit::Centimetre),
    (TGUARD_UNIT_MM, Unit::Millimetre),
    (TGUARD_UNIT_FT, Unit::Foot),
    (TGUARD_UNIT_US_FT, Unit::UsFoot),
    (TGUARD_UNIT_YD, Unit::Yard),
    (TGUARD_UNIT_MI, Unit::Mile),
    (TGUARD_UNIT_NMI, Unit::NauticalMile),
];
const MARKS: [(i32, DecimalMark); 2] = [
    (TGUARD_DECIMAL_MARK_POINT, DecimalMark::Point),
    (TGUARD_DECIMAL_MARK_COMMA, DecimalMark::Comma),
];

/// Settles what a file leaves open. Do not change it while another thread uses it.
pub struct tguard_read_options(ReadOptions);

/// The options behind a handle; the defaults for NULL.
pub(super) unsafe fn or_default(options: *const tguard_read_options) -> ReadOptions {
    unsafe { options.as_ref() }.map_or_else(ReadOptions::new, |options| options.0.clone())
}

unsafe fn change(
    options: *mut tguard_read_options,
    set: impl FnOnce(&mut ReadOptions) -> Result<&mut ReadOptions>,
) -> tguard_status {
    call(|| set(&mut unsafe { unique(options, "options") }?.0).map(drop))
}

/// Makes options with the defaults. The caller frees them with tguard_read_options_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_read_options_new(
    out: *mut *mut tguard_read_options,
) -> tguard_status {
    unsafe { give_handle(out, || Ok(tguard_read_options(ReadOptions::new()))) }
}

/// Frees `options`, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_read_options_free(options: *mut tguard_read_options) {
    unsafe { free(options) }
}

/// The CRS of the line or points: an EPSG code, WKT or PROJ string. x always comes first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_read_options_set_crs(
    options: *mut tguard_read_options,
    crs: *const libc::c_char,
) -> tguard_status {
    unsafe { change(options, |o| o.crs(string(crs, "crs")?)) }
}

/// The model from which lines take their heights. The caller may free `dem` afterwards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_read_options_set_dem(
    options: *mut tguard_read_options,
    dem: *const tguard_dem,
) -> tguard_status {
    unsafe { change(options, |o| Ok(o.dem(shared(dem, "dem")?.0.clone()))) }
}

/// The CRS of the model.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_read_options_set_dem_crs(
    options: *mut tguard_read_options,
    crs: *const libc::c_char,
) -> tguard_status {
    unsafe { change(options, |o| o.dem_crs(string(crs, "crs")?)) }
}

/// Samples the model every so many metres, and not at every row and column of cell centres.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_read_options_set_step(
    options: *mut tguard_read_options,
    metres: f64,
) -> tguard_status {
    unsafe { change(options, |o| o.step(metres)) }
}

/// The TGUARD_UNIT_* of a profile's distances. For a line, it makes the coordinates a plane.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_read_options_set_distance_unit(
    options: *mut tguard_read_options,
    unit: i32,
) -> tguard_status {
    unsafe { change(options, |o| Ok(o.distance_unit(decode(&UNITS, unit, "TGUARD_UNIT_*")?))) }
}

/// The TGUARD_UNIT_* of the elevations in a profile, line or model.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_read_options_set_elevation_unit(
    options: *mut tguard_read_options,
    unit: i32,
) -> tguard_status {
    unsafe { change(options, |o| Ok(o.elevation_unit(decode(&UNITS, unit, "TGUARD_UNIT_*")?))) }
}

/// Which column of a table, by name or by number from 1, holds `role`: "distance", "elevation",
/// "x", "y", "clutter", "id", "cost", "height", "range", "sector_from", "sector_to",
/// "target_height" or "weight".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_read_options_set_column(
    options: *mut tguard_read_options,
    role: *const libc::c_char,
    column: *const libc::c_char,
) -> tguard_status {
    unsafe { change(options, |o| o.column(string(role, "role")?, string(column, "column")?)) }
}

/// The TGUARD_DECIMAL_MARK_* of a table.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_read_options_set_decimal_mark(
    options: *mut tguard_read_options,
    mark: i32,
) -> tguard_status {
    unsafe {
        change(options, |o| Ok(o.decimal_mark(decode(&MARKS, mark, "TGUARD_DECIMAL_MARK_*")?)))
    }
}

/// The encoding of a file without a byte-order mark, such as "windows-1251".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_read_options_set_encoding(
    options: *mut tguard_read_options,
    label: *const libc::c_char,
) -> tguard_status {
    unsafe { change(options, |o| o.encoding(string(label, "label")?)) }
}

/// The elevation that means "unknown". Usual ones such as -9999 are then real; NaN names none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_read_options_set_nodata(
    options: *mut tguard_read_options,
    value: f64,
) -> tguard_status {
    unsafe { change(options, |o| Ok(o.nodata(value))) }
}

/// Whether a line's two coordinates are distance and elevation: 0 for no.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_read_options_set_as_profile(
    options: *mut tguard_read_options,
    yes: i32,
) -> tguard_status {
    unsafe { change(options, |o| Ok(o.as_profile(yes != 0))) }
}

/// Whether a line takes the shortest way on the Earth between its points: 0 for no.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_read_options_set_geodesic(
    options: *mut tguard_read_options,
    yes: i32,
) -> tguard_status {
    unsafe { change(options, |o| Ok(o.geodesic(yes != 0))) }
}

/// Names the layer to read from a GeoPackage or an archive that has several.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_read_options_set_layer(
    options: *mut tguard_read_options,
    name: *const libc::c_char,
) -> tguard_status {
    unsafe { change(options, |o| Ok(o.layer(string(name, "name")?))) }
}

/// Reads only the lines, or a region's polygons, whose attributes meet a condition in OGR's SQL,
/// such as "highway IN ('trunk', 'primary')". Any path may also end in "|subset=CONDITION".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_read_options_set_where(
    options: *mut tguard_read_options,
    condition: *const libc::c_char,
) -> tguard_status {
    unsafe { change(options, |o| o.r#where(string(condition, "condition")?)) }
}

/// Whether tunnels and bridges lie on the ground like any other line: 0 for no.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_read_options_set_drape_all(
    options: *mut tguard_read_options,
    yes: i32,
) -> tguard_status {
    unsafe { change(options, |o| Ok(o.drape_all(yes != 0))) }
}
