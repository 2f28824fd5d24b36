//! `tguard_sites`: lists of given points.

use super::boundary::*;
use super::codes::*;
use super::content::Content;
use super::profile::tguard_profile;
use super::read_options::{self, tguard_read_options};
use super::report::tguard_report;
use crate::{Format, ReadOptions, Result, Site};

/// A list of sites, targets, existing observers, or guards to check. Do not change it while another
/// thread uses it.
pub struct tguard_sites(pub(super) Vec<Site>);

unsafe fn add(sites: *mut tguard_sites, make: impl FnOnce() -> Result<Vec<Site>>) -> tguard_status {
    call(|| {
        unsafe { unique(sites, "sites") }?.0.extend(make()?);
        Ok(())
    })
}

unsafe fn edit(
    sites: *mut tguard_sites,
    index: usize,
    change: impl FnOnce(Site) -> Result<Site>,
) -> tguard_status {
    call(|| {
        let all = &mut unsafe { unique(sites, "sites") }?.0;
        let site = all.get(index).ok_or_else(|| out_of_range(index, all.len()))?;
        all[index] =
            change(site.clone()).map_err(|error| error.at(site.describe("site", index)))?;
        Ok(())
    })
}

fn indexed(sites: impl Iterator<Item = Result<Site>>) -> Result<Vec<Site>> {
    sites
        .enumerate()
        .map(|(index, site)| site.map_err(|error| error.at(format_args!("index {index}"))))
        .collect()
}

/// An empty list.
/// The caller frees `*out` with tguard_sites_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_sites_new(out: *mut *mut tguard_sites) -> tguard_status {
    unsafe { give_handle(out, || Ok(tguard_sites(Vec::new()))) }
}

/// The points of a table, GeoJSON, GPX or KML file, or the guards of a result in any format.
/// `reading` may be NULL.
/// The caller frees `*out` with tguard_sites_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_sites_read(
    path: *const libc::c_char,
    reading: *const tguard_read_options,
    out: *mut *mut tguard_sites,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            Site::read_all(file_path(path)?, &read_options::or_default(reading)).map(tguard_sites)
        })
    }
}

/// As tguard_sites_read, for text in memory.
/// The caller frees `*out` with tguard_sites_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_sites_parse(
    data: *const libc::c_char,
    length: usize,
    reading: *const tguard_read_options,
    out: *mut *mut tguard_sites,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            Site::parse_all(bytes(data, length)?, &read_options::or_default(reading))
                .map(tguard_sites)
        })
    }
}

/// Appends points at these distances.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_sites_add_distances(
    sites: *mut tguard_sites,
    distances: *const f64,
    count: usize,
) -> tguard_status {
    unsafe {
        add(sites, || {
            indexed(
                numbers(distances, count, "distances")?.iter().map(|&distance| Site::at(distance)),
            )
        })
    }
}

/// Appends the point at an exact distance, "p/q" or "p".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_sites_add_exact(
    sites: *mut tguard_sites,
    distance: *const libc::c_char,
) -> tguard_status {
    unsafe { add(sites, || Ok(vec![Site::at_exact(string(distance, "distance")?)?])) }
}

/// Appends map points, in `crs` or, if that is NULL, in the line's own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_sites_add_points(
    sites: *mut tguard_sites,
    x: *const f64,
    y: *const f64,
    count: usize,
    crs: *const libc::c_char,
) -> tguard_status {
    unsafe {
        add(sites, || {
            let crs = optional_string(crs, "crs")?.map(crate::earth::Crs::new).transpose()?;
            let points = numbers(x, count, "x")?.iter().zip(numbers(y, count, "y")?);
            indexed(
                points.map(|(&x, &y)| Ok(Site { crs: crs.clone(), ..Site::at_point(x, y, None)? })),
            )
        })
    }
}

/// Appends the guards and existing observers of a solution or a verification, or the relays and
/// existing masts of a network, exactly.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_sites_add_guards(
    sites: *mut tguard_sites,
    report: *const tguard_report,
) -> tguard_status {
    unsafe {
        add(sites, || {
            let json = Content::render_all(&[&shared(report, "report")?.0], Format::Json)?;
            Site::parse_all(json.as_bytes(), &ReadOptions::new())
        })
    }
}

/// The number of points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_sites_length(
    sites: *const tguard_sites,
    out: *mut usize,
) -> tguard_status {
    unsafe { give(out, || Ok(shared(sites, "sites")?.0.len())) }
}

/// Gives a point a name, which comes back in results.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_sites_set_id(
    sites: *mut tguard_sites,
    index: usize,
    id: *const libc::c_char,
) -> tguard_status {
    unsafe { edit(sites, index, |site| Ok(site.with_id(string(id, "id")?))) }
}

/// Gives a point a cost.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_sites_set_cost(
    sites: *mut tguard_sites,
    index: usize,
    cost: f64,
) -> tguard_status {
    unsafe { edit(sites, index, |site| site.with_cost(cost)) }
}

/// Gives a point a height above the ground, in place of the observer or target height.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_sites_set_height(
    sites: *mut tguard_sites,
    index: usize,
    height: f64,
) -> tguard_status {
    unsafe { edit(sites, index, |site| site.with_height(height)) }
}

/// Gives an observer a range of its own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_sites_set_range(
    sites: *mut tguard_sites,
    index: usize,
    metres: f64,
) -> tguard_status {
    unsafe { edit(sites, index, |site| site.with_range(metres)) }
}

/// Makes an observer look only clockwise from one bearing to another, in degrees from north.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_sites_set_sector(
    sites: *mut tguard_sites,
    index: usize,
    from: f64,
    to: f64,
) -> tguard_status {
    unsafe { edit(sites, index, |site| site.with_sector(from, to)) }
}

/// Gives an observer a target height of its own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_sites_set_target_height(
    sites: *mut tguard_sites,
    index: usize,
    height: f64,
) -> tguard_status {
    unsafe { edit(sites, index, |site| site.with_target_height(height)) }
}

/// Says how much a target counts under a budget or a share.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_sites_set_weight(
    sites: *mut tguard_sites,
    index: usize,
    weight: f64,
) -> tguard_status {
    unsafe { edit(sites, index, |site| site.with_weight(weight)) }
}

/// Makes a point apply only to the profile with this id.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_sites_set_line(
    sites: *mut tguard_sites,
    index: usize,
    id: *const libc::c_char,
) -> tguard_status {
    unsafe { edit(sites, index, |site| Ok(site.with_line(string(id, "id")?))) }
}

/// Gives each map point that names no line to the nearest of `profiles`, by its id.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_sites_assign(
    sites: *mut tguard_sites,
    profiles: *const *const tguard_profile,
    count: usize,
) -> tguard_status {
    call(|| unsafe {
        let profiles = array(profiles, count, crate::limits::VERTICES, "profiles")?
            .iter()
            .map(|&profile| Ok(shared(profile, "a profile")?.0.clone()));
        let all = &mut unique(sites, "sites")?.0;
        let mut assigned = all.clone();
        Site::assign(&mut assigned, &profiles.collect::<Result<Vec<_>>>()?)?;
        *all = assigned;
        Ok(())
    })
}

/// Frees `sites`, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_sites_free(sites: *mut tguard_sites) {
    unsafe { free(sites) }
}
