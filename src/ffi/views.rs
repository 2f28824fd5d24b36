//! `tguard_views`: what each of some observers sees.

use super::boundary::*;
use super::codes::*;

/// A stretch, and the index of its line.
type Seen = ([f64; 2], usize);

/// The stretches that each of some observers sees. It is immutable.
pub struct tguard_views(pub(super) Vec<Vec<Seen>>);

unsafe fn view<'a>(views: *const tguard_views, observer: usize) -> crate::Result<&'a [Seen]> {
    let all = &unsafe { shared(views, "views") }?.0;
    all.get(observer).map(Vec::as_slice).ok_or_else(|| out_of_range(observer, all.len()))
}

/// The number of observers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_views_count(
    views: *const tguard_views,
    out: *mut usize,
) -> tguard_status {
    unsafe { give(out, || Ok(shared(views, "views")?.0.len())) }
}

/// The number of stretches that one observer sees.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_views_length(
    views: *const tguard_views,
    observer: usize,
    out: *mut usize,
) -> tguard_status {
    unsafe { give(out, || Ok(view(views, observer)?.len())) }
}

/// Copies them to the caller's array as from, to, from, to, ...: two numbers for each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_views_numbers(
    views: *const tguard_views,
    observer: usize,
    out: *mut f64,
    capacity: usize,
) -> tguard_status {
    call(|| unsafe {
        fill(
            out,
            capacity,
            &view(views, observer)?.iter().flat_map(|seen| seen.0).collect::<Vec<_>>(),
        )
    })
}

/// Copies the index of each stretch's line in the route; for a profile, 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_views_lines(
    views: *const tguard_views,
    observer: usize,
    out: *mut usize,
    capacity: usize,
) -> tguard_status {
    call(|| unsafe {
        fill(out, capacity, &view(views, observer)?.iter().map(|seen| seen.1).collect::<Vec<_>>())
    })
}

/// Frees `views`, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_views_free(views: *mut tguard_views) {
    unsafe { free(views) }
}
