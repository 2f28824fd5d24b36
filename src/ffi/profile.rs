//! `tguard_profile`, and lists of them.

use super::boundary::*;
use super::codes::*;
use super::dem::tguard_dem;
use super::read_options::{self, tguard_read_options};
use crate::{Profile, Result};

/// Elevation against distance. It is immutable, so threads can share it.
pub struct tguard_profile(pub(super) Profile);

/// The lines of a file, each a profile or an error. It is immutable.
pub struct tguard_profiles(Vec<Result<Profile>>);

/// A profile from distances that rise, and elevations with NaN for unknown ground.
/// The caller frees `*out` with tguard_profile_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_profile_new(
    distances: *const f64,
    elevations: *const f64,
    count: usize,
    out: *mut *mut tguard_profile,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            Profile::new(
                numbers(distances, count, "distances")?.to_vec(),
                numbers(elevations, count, "elevations")?.to_vec(),
            )
            .map(tguard_profile)
        })
    }
}

/// A profile along a line on the map. Heights come from the model of `reading` if it has one,
/// and then `z` may be NULL.
/// The caller frees `*out` with tguard_profile_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_profile_from_line(
    x: *const f64,
    y: *const f64,
    z: *const f64,
    count: usize,
    reading: *const tguard_read_options,
    out: *mut *mut tguard_profile,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            let z = (!z.is_null()).then(|| numbers(z, count, "z")).transpose()?;
            Profile::from_line(
                numbers(x, count, "x")?,
                numbers(y, count, "y")?,
                z,
                &read_options::or_default(reading),
            )
            .map(tguard_profile)
        })
    }
}

/// The one profile in a table, GeoJSON, GPX or KML file. `reading` may be NULL.
/// The caller frees `*out` with tguard_profile_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_profile_read(
    path: *const libc::c_char,
    reading: *const tguard_read_options,
    out: *mut *mut tguard_profile,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            Profile::read(file_path(path)?, &read_options::or_default(reading)).map(tguard_profile)
        })
    }
}

/// As tguard_profile_read, for text in memory.
/// The caller frees `*out` with tguard_profile_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_profile_parse(
    data: *const libc::c_char,
    length: usize,
    reading: *const tguard_read_options,
    out: *mut *mut tguard_profile,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            Profile::parse(bytes(data, length)?, &read_options::or_default(reading))
                .map(tguard_profile)
        })
    }
}

/// A copy with trees or buildings of these heights, one for each of its vertices.
/// The caller frees `*out` with tguard_profile_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_profile_with_clutter(
    profile: *const tguard_profile,
    heights: *const f64,
    count: usize,
    out: *mut *mut tguard_profile,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            shared(profile, "profile")?
                .0
                .with_clutter(numbers(heights, count, "heights")?)
                .map(tguard_profile)
        })
    }
}

/// A copy with clutter from a raster of heights above the ground.
/// The caller frees `*out` with tguard_profile_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_profile_with_clutter_model(
    profile: *const tguard_profile,
    model: *const tguard_dem,
    out: *mut *mut tguard_profile,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            shared(profile, "profile")?
                .0
                .with_clutter_model(&shared(model, "model")?.0)
                .map(tguard_profile)
        })
    }
}

/// A copy with clutter from a surface model: the clutter is its height above the ground.
/// The caller frees `*out` with tguard_profile_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_profile_with_surface_model(
    profile: *const tguard_profile,
    model: *const tguard_dem,
    out: *mut *mut tguard_profile,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            shared(profile, "profile")?
                .0
                .with_surface_model(&shared(model, "model")?.0)
                .map(tguard_profile)
        })
    }
}

/// A copy under another id.
/// The caller frees `*out` with tguard_profile_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_profile_with_id(
    profile: *const tguard_profile,
    id: *const libc::c_char,
    out: *mut *mut tguard_profile,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            Ok(tguard_profile(shared(profile, "profile")?.0.with_id(string(id, "id")?)))
        })
    }
}

/// Frees `profile`, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_profile_free(profile: *mut tguard_profile) {
    unsafe { free(profile) }
}

/// Every line of a file. `reading` may be NULL.
/// The caller frees `*out` with tguard_profiles_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_profiles_read(
    path: *const libc::c_char,
    reading: *const tguard_read_options,
    out: *mut *mut tguard_profiles,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            Profile::read_all(file_path(path)?, &read_options::or_default(reading))
                .map(tguard_profiles)
        })
    }
}

/// As tguard_profiles_read, for text in memory.
/// The caller frees `*out` with tguard_profiles_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_profiles_parse(
    data: *const libc::c_char,
    length: usize,
    reading: *const tguard_read_options,
    out: *mut *mut tguard_profiles,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            Profile::parse_all(bytes(data, length)?, &read_options::or_default(reading))
                .map(tguard_profiles)
        })
    }
}

/// The number of lines.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_profiles_length(
    profiles: *const tguard_profiles,
    out: *mut usize,
) -> tguard_status {
    unsafe { give(out, || Ok(shared(profiles, "profiles")?.0.len())) }
}

/// One line's profile, or that line's error.
/// The caller frees `*out` with tguard_profile_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_profiles_get(
    profiles: *const tguard_profiles,
    index: usize,
    out: *mut *mut tguard_profile,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            let all = &shared(profiles, "profiles")?.0;
            all.get(index)
                .ok_or_else(|| out_of_range(index, all.len()))?
                .clone()
                .map(tguard_profile)
        })
    }
}

/// Frees `profiles`, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_profiles_free(profiles: *mut tguard_profiles) {
    unsafe { free(profiles) }
}
