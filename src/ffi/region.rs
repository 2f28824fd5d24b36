//! `tguard_region`, and the work that can be done on one.

use super::boundary::*;
use super::codes::*;
use super::dem::tguard_dem;
use super::jobs::{listener, tguard_progress};
use super::options::{self, tguard_options};
use super::outline;
use super::read_options::{self, tguard_read_options};
use super::report::tguard_report;
use super::sites::tguard_sites;
use super::text::tguard_text;
use crate::error::bail;
use crate::{Region, Report, limits};

/// Polygons over an elevation model. Their cell centres must be seen, and guards may stand there. It
/// is immutable, so threads can share it.
pub struct tguard_region(pub(super) Region);

/// All polygons of a file, over the elevation model of `reading`.
/// The caller frees `*out` with tguard_region_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_region_read(
    path: *const libc::c_char,
    reading: *const tguard_read_options,
    out: *mut *mut tguard_region,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            Region::read(file_path(path)?, &read_options::or_default(reading)).map(tguard_region)
        })
    }
}

/// As tguard_region_read, for a file in memory.
/// The caller frees `*out` with tguard_region_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_region_parse(
    data: *const libc::c_char,
    length: usize,
    reading: *const tguard_read_options,
    out: *mut *mut tguard_region,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            Region::parse(bytes(data, length)?, &read_options::or_default(reading))
                .map(tguard_region)
        })
    }
}

/// A region of `polygons` polygons, of which polygon i has `rings[i]` rings: the outer one, and
/// then its holes. `counts` holds the number of points of each ring, and `x` and `y` the points of
/// all rings in turn.
/// The caller frees `*out` with tguard_region_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_region_from_polygons(
    x: *const f64,
    y: *const f64,
    counts: *const usize,
    rings: *const usize,
    polygons: usize,
    reading: *const tguard_read_options,
    out: *mut *mut tguard_region,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            let rings = array(rings, polygons, limits::VERTICES, "rings")?;
            if let Some(index) = rings.iter().position(|&count| count == 0) {
                bail!(Input, "the polygon at index {index} has no ring");
            }
            let mut all = paths(x, y, counts, total(rings))?.into_iter();
            let polygons: Vec<_> =
                rings.iter().map(|&count| all.by_ref().take(count).collect()).collect();
            Region::from_polygons(&polygons, &read_options::or_default(reading)).map(tguard_region)
        })
    }
}

/// The region of all cells of the elevation model of `reading`. Results are in the model's CRS.
/// The caller frees `*out` with tguard_region_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_region_from_model(
    reading: *const tguard_read_options,
    out: *mut *mut tguard_region,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            Region::from_model(&read_options::or_default(reading)).map(tguard_region)
        })
    }
}

/// A copy with clutter from a raster of heights above the ground.
/// The caller frees `*out` with tguard_region_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_region_with_clutter_model(
    region: *const tguard_region,
    model: *const tguard_dem,
    out: *mut *mut tguard_region,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            let model = &shared(model, "model")?.0;
            shared(region, "region")?.0.with_clutter_model(model).map(tguard_region)
        })
    }
}

/// A copy with clutter from a surface model: the clutter is its height above the ground.
/// The caller frees `*out` with tguard_region_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_region_with_surface_model(
    region: *const tguard_region,
    model: *const tguard_dem,
    out: *mut *mut tguard_region,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            let model = &shared(model, "model")?.0;
            shared(region, "region")?.0.with_surface_model(model).map(tguard_region)
        })
    }
}

/// The CRS of the coordinates in results, or "" if it is not known.
/// The caller frees `*out` with tguard_text_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_region_crs(
    region: *const tguard_region,
    out: *mut *mut tguard_text,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            Ok(shared(region, "region")?.0.crs().unwrap_or_default().to_string().into())
        })
    }
}

/// What was converted, dropped or assumed in the making, one warning a line.
/// The caller frees `*out` with tguard_text_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_region_warnings(
    region: *const tguard_region,
    out: *mut *mut tguard_text,
) -> tguard_status {
    unsafe {
        give_handle(out, || Ok(tguard_text::of_lines(shared(region, "region")?.0.warnings())))
    }
}

/// The number of the model's cells in it, voids included. Results number them from 0, row by row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_region_cell_count(
    region: *const tguard_region,
    out: *mut usize,
) -> tguard_status {
    unsafe { give(out, || Ok(shared(region, "region")?.0.cell_count())) }
}

/// As tguard_profile_solve. Guards stand on the cells of the region and of its corridor, or on
/// sites.
/// The caller frees `*out` with tguard_report_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_region_solve(
    region: *const tguard_region,
    options: *const tguard_options,
    progress: tguard_progress,
    user_data: *mut libc::c_void,
    out: *mut *mut tguard_report,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            let region = &shared(region, "region")?.0;
            let options = &options::or_default(options);
            let result = match listener(progress, user_data) {
                None => region.solve(options),
                Some(listener) => region.solve_with_progress(options, listener),
            };
            Ok(tguard_report(result?.into()))
        })
    }
}

/// As tguard_profile_verify. The guards may stand anywhere on the model.
/// The caller frees `*out` with tguard_report_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_region_verify(
    region: *const tguard_region,
    guards: *const tguard_sites,
    options: *const tguard_options,
    out: *mut *mut tguard_report,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            let region = &shared(region, "region")?.0;
            let guards = &shared(guards, "guards")?.0;
            Ok(tguard_report(region.verify(guards, &options::or_default(options))?.into()))
        })
    }
}

/// As tguard_route_outline_in.
/// The caller frees `*out` with tguard_text_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_region_outline(
    region: *const tguard_region,
    guards: *const tguard_sites,
    options: *const tguard_options,
    crs: *const libc::c_char,
    out: *mut *mut tguard_text,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            let region = &shared(region, "region")?.0;
            let ring = region.outline(outline::or_none(guards), &options::or_default(options))?;
            outline::polygon(ring, Some(region.globe()), crs)
        })
    }
}

/// Restores a result about `region` from its JSON form.
/// The caller frees `*out` with tguard_report_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_report_from_region_json(
    region: *const tguard_region,
    data: *const libc::c_char,
    length: usize,
    out: *mut *mut tguard_report,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            let report =
                Report::from_region_json(&shared(region, "region")?.0, json(data, length)?)?;
            Ok(tguard_report(report.into()))
        })
    }
}

/// Frees `region`, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_region_free(region: *mut tguard_region) {
    unsafe { free(region) }
}
