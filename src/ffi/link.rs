//! `tguard_stations`, and the links between them.

use super::boundary::*;
use super::codes::*;
use super::dem::tguard_dem;
use super::jobs::{listener, tguard_progress};
use super::options::{self, tguard_options};
use super::outline;
use super::profile::tguard_profile;
use super::read_options::{self, tguard_read_options};
use super::report::tguard_report;
use super::route::tguard_route;
use super::sites::tguard_sites;
use super::text::tguard_text;
use crate::{Network, Stations};

/// Places that are to be joined by links: the ends of a profile or a line, or points over an
/// elevation model. It is immutable, so threads can share it.
pub struct tguard_stations(Stations);

/// The hertz of a frequency with its unit, such as "868MHz". A bare number is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_parse_frequency(
    text: *const libc::c_char,
    out: *mut f64,
) -> tguard_status {
    unsafe { give(out, || crate::parse_frequency(string(text, "text")?)) }
}

/// The two ends of a profile. Links run along it, and relays stand on its vertices or on sites.
/// The caller frees `*out` with tguard_stations_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_stations_from_profile(
    profile: *const tguard_profile,
    out: *mut *mut tguard_stations,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            Stations::from_profile(&shared(profile, "profile")?.0).map(tguard_stations)
        })
    }
}

/// The two ends of a route of one line. Links are straight, and relays have the route's places.
/// The caller frees `*out` with tguard_stations_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_stations_from_route(
    route: *const tguard_route,
    out: *mut *mut tguard_stations,
) -> tguard_status {
    unsafe {
        give_handle(out, || Stations::from_route(&shared(route, "route")?.0).map(tguard_stations))
    }
}

/// Points over the elevation model of `reading`. Relays stand in their convex hull and its
/// corridor.
/// The caller frees `*out` with tguard_stations_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_stations_from_sites(
    sites: *const tguard_sites,
    reading: *const tguard_read_options,
    out: *mut *mut tguard_stations,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            let sites = &shared(sites, "sites")?.0;
            Stations::from_sites(sites, &read_options::or_default(reading)).map(tguard_stations)
        })
    }
}

/// The points of a file, which may be a stored plan, or else the ends of its one profile or line.
/// `reading` may be NULL.
/// The caller frees `*out` with tguard_stations_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_stations_read(
    path: *const libc::c_char,
    reading: *const tguard_read_options,
    out: *mut *mut tguard_stations,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            Stations::read(file_path(path)?, &read_options::or_default(reading))
                .map(tguard_stations)
        })
    }
}

/// As tguard_stations_read, for a file in memory.
/// The caller frees `*out` with tguard_stations_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_stations_parse(
    data: *const libc::c_char,
    length: usize,
    reading: *const tguard_read_options,
    out: *mut *mut tguard_stations,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            Stations::parse(bytes(data, length)?, &read_options::or_default(reading))
                .map(tguard_stations)
        })
    }
}

/// A copy with clutter from a raster of heights above the ground.
/// The caller frees `*out` with tguard_stations_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_stations_with_clutter_model(
    stations: *const tguard_stations,
    model: *const tguard_dem,
    out: *mut *mut tguard_stations,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            let model = &shared(model, "model")?.0;
            shared(stations, "stations")?.0.with_clutter_model(model).map(tguard_stations)
        })
    }
}

/// A copy with clutter from a surface model: the clutter is its height above the ground.
/// The caller frees `*out` with tguard_stations_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_stations_with_surface_model(
    stations: *const tguard_stations,
    model: *const tguard_dem,
    out: *mut *mut tguard_stations,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            let model = &shared(model, "model")?.0;
            shared(stations, "stations")?.0.with_surface_model(model).map(tguard_stations)
        })
    }
}

/// The CRS of the coordinates in results, or "" if it is not known.
/// The caller frees `*out` with tguard_text_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_stations_crs(
    stations: *const tguard_stations,
    out: *mut *mut tguard_text,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            Ok(shared(stations, "stations")?.0.crs().unwrap_or_default().to_string().into())
        })
    }
}

/// What was converted, dropped or assumed in the making, one warning a line.
/// The caller frees `*out` with tguard_text_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_stations_warnings(
    stations: *const tguard_stations,
    out: *mut *mut tguard_text,
) -> tguard_status {
    unsafe {
        give_handle(out, || Ok(tguard_text::of_lines(&shared(stations, "stations")?.0.warnings())))
    }
}

/// The number of stations.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_stations_length(
    stations: *const tguard_stations,
    out: *mut usize,
) -> tguard_status {
    unsafe { give(out, || Ok(shared(stations, "stations")?.0.sites().len())) }
}

/// Finds the fewest relays, or the cheapest sites, that join the stations. `options` and `progress`
/// may be NULL, and are as for tguard_profile_solve. The report is a network.
/// The caller frees `*out` with tguard_report_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_stations_link(
    stations: *const tguard_stations,
    options: *const tguard_options,
    progress: tguard_progress,
    user_data: *mut libc::c_void,
    out: *mut *mut tguard_report,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            let stations = &shared(stations, "stations")?.0;
            let options = &options::or_default(options);
            let result = match listener(progress, user_data) {
                None => stations.link(options),
                Some(listener) => stations.link_with_progress(options, listener),
            };
            Ok(tguard_report(result?.into()))
        })
    }
}

/// Finds whether `relays`, which may stand anywhere on the ground, join the stations. `options` may
/// be NULL. The report is a network.
/// The caller frees `*out` with tguard_report_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_stations_verify(
    stations: *const tguard_stations,
    relays: *const tguard_sites,
    options: *const tguard_options,
    out: *mut *mut tguard_report,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            let stations = &shared(stations, "stations")?.0;
            let relays = &shared(relays, "relays")?.0;
            Ok(tguard_report(stations.verify(relays, &options::or_default(options))?.into()))
        })
    }
}

/// As tguard_route_outline_in.
/// The caller frees `*out` with tguard_text_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_stations_outline(
    stations: *const tguard_stations,
    relays: *const tguard_sites,
    options: *const tguard_options,
    crs: *const libc::c_char,
    out: *mut *mut tguard_text,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            let stations = &shared(stations, "stations")?.0;
            let ring = stations.outline(outline::or_none(relays), &options::or_default(options))?;
            outline::polygon(ring, stations.globe(), crs)
        })
    }
}

/// Restores a network of `stations` from its JSON form.
/// The caller frees `*out` with tguard_report_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_report_from_stations_json(
    stations: *const tguard_stations,
    data: *const libc::c_char,
    length: usize,
    out: *mut *mut tguard_report,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            Ok(tguard_report(
                Network::from_json(&shared(stations, "stations")?.0, json(data, length)?)?.into(),
            ))
        })
    }
}

/// Frees `stations`, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_stations_free(stations: *mut tguard_stations) {
    unsafe { free(stations) }
}
