//! `tguard_route`, and the work that can be done on one.

use super::boundary::*;
use super::codes::*;
use super::dem::tguard_dem;
use super::jobs::{listener, tguard_progress};
use super::options::{self, tguard_options};
use super::outline;
use super::profile::tguard_profile;
use super::read_options::{self, tguard_read_options};
use super::report::tguard_report;
use super::sites::tguard_sites;
use super::text::tguard_text;
use super::views::tguard_views;
use crate::{Report, Route, Stretch};

/// Lines over an elevation model, which are covered together and with true sight. It is immutable,
/// so threads can share it.
pub struct tguard_route(pub(super) Route);

/// All lines of a file, over the elevation model of `reading`.
/// The caller frees `*out` with tguard_route_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_route_read(
    path: *const libc::c_char,
    reading: *const tguard_read_options,
    out: *mut *mut tguard_route,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            Route::read(file_path(path)?, &read_options::or_default(reading)).map(tguard_route)
        })
    }
}

/// As tguard_route_read, for a file in memory. A host gives its lines attributes, such as
/// "tunnel": "yes" or "bridge": "yes", as the properties of GeoJSON features.
/// The caller frees `*out` with tguard_route_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_route_parse(
    data: *const libc::c_char,
    length: usize,
    reading: *const tguard_read_options,
    out: *mut *mut tguard_route,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            Route::parse(bytes(data, length)?, &read_options::or_default(reading)).map(tguard_route)
        })
    }
}

/// A route along `lines` lines, of which line i has `counts[i]` points. `x` and `y` hold the points
/// of all lines in turn. The lines get the ids "1", "2", and so on.
/// The caller frees `*out` with tguard_route_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_route_from_lines(
    x: *const f64,
    y: *const f64,
    counts: *const usize,
    lines: usize,
    reading: *const tguard_read_options,
    out: *mut *mut tguard_route,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            let lines = paths(x, y, counts, lines)?;
            Route::from_lines(&lines, &read_options::or_default(reading)).map(tguard_route)
        })
    }
}

/// A copy with clutter from a raster of heights above the ground.
/// The caller frees `*out` with tguard_route_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_route_with_clutter_model(
    route: *const tguard_route,
    model: *const tguard_dem,
    out: *mut *mut tguard_route,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            shared(route, "route")?
                .0
                .with_clutter_model(&shared(model, "model")?.0)
                .map(tguard_route)
        })
    }
}

/// A copy with clutter from a surface model: the clutter is its height above the ground.
/// The caller frees `*out` with tguard_route_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_route_with_surface_model(
    route: *const tguard_route,
    model: *const tguard_dem,
    out: *mut *mut tguard_route,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            shared(route, "route")?
                .0
                .with_surface_model(&shared(model, "model")?.0)
                .map(tguard_route)
        })
    }
}

/// The number of lines.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_route_length(
    route: *const tguard_route,
    out: *mut usize,
) -> tguard_status {
    unsafe { give(out, || Ok(shared(route, "route")?.0.lines().len())) }
}

/// One line as it was draped.
/// The caller frees `*out` with tguard_profile_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_route_get(
    route: *const tguard_route,
    index: usize,
    out: *mut *mut tguard_profile,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            let lines = shared(route, "route")?.0.lines();
            lines
                .get(index)
                .cloned()
                .map(tguard_profile)
                .ok_or_else(|| out_of_range(index, lines.len()))
        })
    }
}

/// The route as it was understood: its lines, unknown stretches and warnings.
/// The caller frees `*out` with tguard_report_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_route_describe(
    route: *const tguard_route,
    out: *mut *mut tguard_report,
) -> tguard_status {
    unsafe { give_handle(out, || Ok(tguard_report(shared(route, "route")?.0.clone().into()))) }
}

/// As tguard_profile_solve. Guards stand on the route's vertices and in its corridor, or on sites.
/// The caller frees `*out` with tguard_report_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_route_solve(
    route: *const tguard_route,
    options: *const tguard_options,
    progress: tguard_progress,
    user_data: *mut libc::c_void,
    out: *mut *mut tguard_report,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            let route = &shared(route, "route")?.0;
            let options = &options::or_default(options);
            let solution = match listener(progress, user_data) {
                None => route.solve(options),
                Some(listener) => route.solve_with_progress(options, listener),
            };
            Ok(tguard_report(solution?.into()))
        })
    }
}

/// As tguard_profile_verify. The guards may stand anywhere on the model.
/// The caller frees `*out` with tguard_report_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_route_verify(
    route: *const tguard_route,
    guards: *const tguard_sites,
    options: *const tguard_options,
    out: *mut *mut tguard_report,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            let (route, guards) = (&shared(route, "route")?.0, &shared(guards, "guards")?.0);
            Ok(tguard_report(route.verify(guards, &options::or_default(options))?.into()))
        })
    }
}

/// What each of `guards` sees of the route; see tguard_views_lines. `options` may be NULL.
/// The caller frees `*out` with tguard_views_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_route_visibility(
    route: *const tguard_route,
    guards: *const tguard_sites,
    options: *const tguard_options,
    out: *mut *mut tguard_views,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            let (route, guards) = (&shared(route, "route")?.0, &shared(guards, "guards")?.0);
            let part = |s: &Stretch| Ok(([s.from, s.to], route.line_named(&s.line)?));
            let views = route.visibility(guards, &options::or_default(options))?;
            views
                .iter()
                .map(|view| view.iter().map(part).collect())
                .collect::<crate::Result<_>>()
                .map(tguard_views)
        })
    }
}

/// A convex GeoJSON polygon, in the model's CRS, around every cell that these guards and options can
/// need. A host that hands over its raster in parts can so tell which. Both may be NULL.
/// The caller frees `*out` with tguard_text_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_route_outline(
    route: *const tguard_route,
    guards: *const tguard_sites,
    options: *const tguard_options,
    out: *mut *mut tguard_text,
) -> tguard_status {
    unsafe { tguard_route_outline_in(route, guards, options, std::ptr::null(), out) }
}

/// As tguard_route_outline, in `crs` unless that is NULL. It is for a raster beside the model, such
/// as one of clutter.
/// The caller frees `*out` with tguard_text_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_route_outline_in(
    route: *const tguard_route,
    guards: *const tguard_sites,
    options: *const tguard_options,
    crs: *const libc::c_char,
    out: *mut *mut tguard_text,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            let route = &shared(route, "route")?.0;
            let ring = route.outline(outline::or_none(guards), &options::or_default(options))?;
            outline::polygon(ring, Some(route.globe()), crs)
        })
    }
}

/// Restores a result about `route` from its JSON form.
/// The caller frees `*out` with tguard_report_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_report_from_route_json(
    route: *const tguard_route,
    data: *const libc::c_char,
    length: usize,
    out: *mut *mut tguard_report,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            Report::from_route_json(&shared(route, "route")?.0, json(data, length)?)
                .map(|report| tguard_report(report.into()))
        })
    }
}

/// Frees `route`, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_route_free(route: *mut tguard_route) {
    unsafe { free(route) }
}
