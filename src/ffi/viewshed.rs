//! `tguard_viewshed`: how many observers see each cell of a region.

use super::boundary::*;
use super::codes::*;
use super::content::Content;
use super::options::{self, tguard_options};
use super::region::tguard_region;
use super::report::tguard_report;
use super::sites::tguard_sites;
use super::text::tguard_text;
use crate::Viewshed;
use crate::error::bail;

/// The count of a cell that is outside the region, or whose ground is unknown.
pub const TGUARD_VIEWSHED_NODATA: u16 = 65535;
const _: () = assert!(TGUARD_VIEWSHED_NODATA == Viewshed::NODATA);

/// How many observers see each cell of a region, on the part of its model's grid that holds it. It
/// is immutable.
pub struct tguard_viewshed(Viewshed);

/// The viewshed of `observers`. Of `options`, which may be NULL, only the heights, the range and
/// the curvature apply.
/// The caller frees `*out` with tguard_viewshed_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_region_viewshed(
    region: *const tguard_region,
    observers: *const tguard_sites,
    options: *const tguard_options,
    out: *mut *mut tguard_viewshed,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            let region = &shared(region, "region")?.0;
            let observers = &shared(observers, "observers")?.0;
            region.viewshed(observers, &options::or_default(options)).map(tguard_viewshed)
        })
    }
}

/// The viewshed of the guards and existing observers of a result about a region.
/// The caller frees `*out` with tguard_viewshed_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_report_viewshed(
    report: *const tguard_report,
    out: *mut *mut tguard_viewshed,
) -> tguard_status {
    unsafe {
        give_handle(out, || match &shared(report, "report")?.0 {
            Content::Report(report) => report.viewshed().map(tguard_viewshed),
            Content::Network(_) => bail!(Argument, "only a result about a region has a viewshed"),
        })
    }
}

/// The number of columns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_viewshed_width(
    viewshed: *const tguard_viewshed,
    out: *mut usize,
) -> tguard_status {
    unsafe { give(out, || Ok(shared(viewshed, "viewshed")?.0.width())) }
}

/// The number of rows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_viewshed_height(
    viewshed: *const tguard_viewshed,
    out: *mut usize,
) -> tguard_status {
    unsafe { give(out, || Ok(shared(viewshed, "viewshed")?.0.height())) }
}

/// Copies the counts, row by row, to the caller's array.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_viewshed_counts(
    viewshed: *const tguard_viewshed,
    out: *mut u16,
    capacity: usize,
) -> tguard_status {
    call(|| unsafe { fill(out, capacity, shared(viewshed, "viewshed")?.0.counts()) })
}

/// Copies GDAL's geotransform of the grid to the caller's array of 6 numbers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_viewshed_geotransform(
    viewshed: *const tguard_viewshed,
    out: *mut f64,
) -> tguard_status {
    call(|| unsafe { fill(out, 6, &shared(viewshed, "viewshed")?.0.geotransform()) })
}

/// The CRS of the model, or "" if it is not known.
/// The caller frees `*out` with tguard_text_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_viewshed_crs(
    viewshed: *const tguard_viewshed,
    out: *mut *mut tguard_text,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            Ok(shared(viewshed, "viewshed")?.0.crs().unwrap_or_default().to_string().into())
        })
    }
}

/// Writes a compressed GeoTIFF, so that the file is either whole or as it was before.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_viewshed_write(
    viewshed: *const tguard_viewshed,
    path: *const libc::c_char,
) -> tguard_status {
    call(|| unsafe { shared(viewshed, "viewshed")?.0.write(file_path(path)?) })
}

/// Frees `viewshed`, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_viewshed_free(viewshed: *mut tguard_viewshed) {
    unsafe { free(viewshed) }
}
