//! The options that mark out ground: where guards may stand, and what need not be seen.

use super::boundary::*;
use super::codes::*;
use super::options::{change, tguard_options};
use super::read_options::{self, tguard_read_options};
use crate::{Area, Lines, Result};

unsafe fn area(
    data: *const libc::c_char,
    length: usize,
    reading: *const tguard_read_options,
) -> Result<Area> {
    unsafe { Area::parse(bytes(data, length)?, &read_options::or_default(reading)) }
}

unsafe fn area_in_file(
    path: *const libc::c_char,
    reading: *const tguard_read_options,
) -> Result<Area> {
    unsafe { Area::read(file_path(path)?, &read_options::or_default(reading)) }
}

/// Adds a stretch that no new guard may stand strictly inside.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_forbid(
    options: *mut tguard_options,
    from: f64,
    to: f64,
) -> tguard_status {
    unsafe { change(options, |o| o.forbid(from, to)) }
}

/// As tguard_options_forbid, for the polygons in GeoJSON or KML text. `reading` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_forbid_area(
    options: *mut tguard_options,
    data: *const libc::c_char,
    length: usize,
    reading: *const tguard_read_options,
) -> tguard_status {
    unsafe { change(options, |o| Ok(o.forbid_area(area(data, length, reading)?))) }
}

/// As tguard_options_forbid_area, for a file, so that a shapefile finds the files beside it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_forbid_file(
    options: *mut tguard_options,
    path: *const libc::c_char,
    reading: *const tguard_read_options,
) -> tguard_status {
    unsafe { change(options, |o| Ok(o.forbid_area(area_in_file(path, reading)?))) }
}

/// Adds a stretch whose inside blocks sight but need not be seen.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_ignore(
    options: *mut tguard_options,
    from: f64,
    to: f64,
) -> tguard_status {
    unsafe { change(options, |o| o.ignore(from, to)) }
}

/// As tguard_options_ignore, for the polygons in GeoJSON or KML text. `reading` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_ignore_area(
    options: *mut tguard_options,
    data: *const libc::c_char,
    length: usize,
    reading: *const tguard_read_options,
) -> tguard_status {
    unsafe { change(options, |o| Ok(o.ignore_area(area(data, length, reading)?))) }
}

/// As tguard_options_ignore_area, for a file, so that a shapefile finds the files beside it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_ignore_file(
    options: *mut tguard_options,
    path: *const libc::c_char,
    reading: *const tguard_read_options,
) -> tguard_status {
    unsafe { change(options, |o| Ok(o.ignore_area(area_in_file(path, reading)?))) }
}

/// Adds the polygons in GeoJSON or KML text to those that new guards must stand inside, or on the
/// edge of. `reading` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_within_area(
    options: *mut tguard_options,
    data: *const libc::c_char,
    length: usize,
    reading: *const tguard_read_options,
) -> tguard_status {
    unsafe { change(options, |o| Ok(o.within(area(data, length, reading)?))) }
}

/// As tguard_options_within_area, for a file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_within_file(
    options: *mut tguard_options,
    path: *const libc::c_char,
    reading: *const tguard_read_options,
) -> tguard_status {
    unsafe { change(options, |o| Ok(o.within(area_in_file(path, reading)?))) }
}

/// Adds the lines in GeoJSON, GPX or KML text to those that new guards must stand near: within
/// `metres` of one. `reading` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_near_lines(
    options: *mut tguard_options,
    data: *const libc::c_char,
    length: usize,
    metres: f64,
    reading: *const tguard_read_options,
) -> tguard_status {
    unsafe {
        change(options, |o| {
            let lines = Lines::parse(bytes(data, length)?, &read_options::or_default(reading))?;
            o.near(lines, metres)
        })
    }
}

/// As tguard_options_near_lines, for a file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_near_file(
    options: *mut tguard_options,
    path: *const libc::c_char,
    metres: f64,
    reading: *const tguard_read_options,
) -> tguard_status {
    unsafe {
        change(options, |o| {
            let lines = Lines::read(file_path(path)?, &read_options::or_default(reading))?;
            o.near(lines, metres)
        })
    }
}
