//! Reports as text, and as files.

use super::boundary::*;
use super::codes::*;
use super::content::Content;
use super::report::tguard_report;
use super::text::tguard_text;
use crate::error::fault;
use crate::{Format, Result, limits};

const FORMATS: [(i32, Format); 13] = [
    (TGUARD_FORMAT_SUMMARY, Format::Summary),
    (TGUARD_FORMAT_TEXT, Format::Text),
    (TGUARD_FORMAT_JSON, Format::Json),
    (TGUARD_FORMAT_GEOJSON, Format::GeoJson),
    (TGUARD_FORMAT_CSV, Format::Csv),
    (TGUARD_FORMAT_CURVE, Format::Curve),
    (TGUARD_FORMAT_SVG, Format::Svg),
    (TGUARD_FORMAT_KML, Format::Kml),
    (TGUARD_FORMAT_GPX, Format::Gpx),
    (TGUARD_FORMAT_TERMINAL, Format::Terminal),
    (TGUARD_FORMAT_LP, Format::Lp),
    (TGUARD_FORMAT_MPS, Format::Mps),
    (TGUARD_FORMAT_GPKG, Format::GeoPackage),
];

fn format_of(code: i32) -> Result<Format> {
    decode(&FORMATS, code, "TGUARD_FORMAT_*")
}

unsafe fn all<'a>(reports: *const *const tguard_report, count: usize) -> Result<Vec<&'a Content>> {
    let mut all = Vec::new();
    for &report in unsafe { array(reports, count, limits::VERTICES, "reports") }? {
        all.push(&unsafe { shared(report, "report") }?.0);
    }
    Ok(all)
}

/// The TGUARD_FORMAT_* that the extension of `path` names, or else TGUARD_FORMAT_TEXT. That of a
/// known format which is not written, such as ".shp", is an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_format_of_path(
    path: *const libc::c_char,
    out: *mut i32,
) -> tguard_status {
    unsafe {
        give(out, || {
            let format = Format::of_path(&file_path(path)?)?;
            let found = FORMATS.iter().find(|(_, known)| *known == format);
            found.map(|&(code, _)| code).ok_or_else(|| fault!(Internal, "{format} has no code"))
        })
    }
}

/// The report in a TGUARD_FORMAT_*.
/// The caller frees `*out` with tguard_text_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_report_render(
    report: *const tguard_report,
    format: i32,
    out: *mut *mut tguard_text,
) -> tguard_status {
    unsafe { tguard_report_render_all(&report, 1, format, out) }
}

/// Several reports as one document.
/// The caller frees `*out` with tguard_text_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_report_render_all(
    reports: *const *const tguard_report,
    count: usize,
    format: i32,
    out: *mut *mut tguard_text,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            Ok(Content::render_all(&all(reports, count)?, format_of(format)?)?.into())
        })
    }
}

/// Writes the report in a TGUARD_FORMAT_*, so that the file is either whole or as it was before. In
/// an existing GeoPackage only the layers that tguard wrote are replaced, and text never replaces one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_report_write(
    report: *const tguard_report,
    path: *const libc::c_char,
    format: i32,
) -> tguard_status {
    unsafe { tguard_report_write_all(&report, 1, path, format) }
}

/// Writes several reports to one file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_report_write_all(
    reports: *const *const tguard_report,
    count: usize,
    path: *const libc::c_char,
    format: i32,
) -> tguard_status {
    call(|| unsafe {
        Content::write_all(&all(reports, count)?, &file_path(path)?, format_of(format)?)
    })
}
