//! `tguard_report`: reading results.

use super::boundary::*;
use super::codes::*;
use super::content::{Content, Proof};
use super::profile::tguard_profile;
use super::tables::Table;
use super::text::tguard_text;
use crate::{Report, Result, Status, Stop};

/// A solution, a verification, a discretization, a network of links, or a described profile or
/// route. It is immutable, so threads can share it, and it outlives all that it came from.
pub struct tguard_report(pub(super) Content);

unsafe fn proof(report: *const tguard_report) -> Result<Proof> {
    unsafe { shared(report, "report") }?.0.proof()
}

/// What is proved of a solution or a network: one of TGUARD_STATUS_*.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_report_status(
    report: *const tguard_report,
    out: *mut i32,
) -> tguard_status {
    let code = |status| match status {
        Status::Optimal => TGUARD_STATUS_OPTIMAL,
        Status::Feasible => TGUARD_STATUS_FEASIBLE,
        Status::Infeasible => TGUARD_STATUS_INFEASIBLE,
        Status::Incomplete => TGUARD_STATUS_INCOMPLETE,
    };
    unsafe { give(out, || Ok(code(proof(report)?.status))) }
}

/// Why a solve ended early: one of TGUARD_STOP_*.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_report_stopped(
    report: *const tguard_report,
    out: *mut i32,
) -> tguard_status {
    let code = |stop| match stop {
        None => TGUARD_STOP_NONE,
        Some(Stop::Cancelled) => TGUARD_STOP_CANCELLED,
        Some(Stop::TimeLimit) => TGUARD_STOP_TIME_LIMIT,
        Some(Stop::RoundLimit) => TGUARD_STOP_ROUND_LIMIT,
        Some(Stop::SizeLimit) => TGUARD_STOP_SIZE_LIMIT,
        Some(Stop::Stalled) => TGUARD_STOP_STALLED,
    };
    unsafe { give(out, || Ok(code(proof(report)?.stopped))) }
}

/// The number of a solution's new guards, or of a network's relays.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_report_count(
    report: *const tguard_report,
    out: *mut usize,
) -> tguard_status {
    unsafe { give(out, || Ok(proof(report)?.count)) }
}

/// A number of new guards below which none can see what a solution sees, or of relays below
/// which none can join the stations.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_report_lower_bound(
    report: *const tguard_report,
    out: *mut usize,
) -> tguard_status {
    unsafe { give(out, || Ok(proof(report)?.lower_bound)) }
}

/// 1 if nothing that must be seen is unseen, or if links that hold join all stations, and otherwise 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_report_complete(
    report: *const tguard_report,
    out: *mut i32,
) -> tguard_status {
    unsafe { give(out, || Ok(shared(report, "report")?.0.is_complete().into())) }
}

/// The number of rows in a TGUARD_LIST_*. A list that this kind of report lacks has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_report_length(
    report: *const tguard_report,
    list: i32,
    out: *mut usize,
) -> tguard_status {
    unsafe { give(out, || Ok(Table::new(&shared(report, "report")?.0, list)?.len())) }
}

/// Copies one TGUARD_FIELD_* of every row of a list to the caller's array. NaN means absent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_report_numbers(
    report: *const tguard_report,
    list: i32,
    field: i32,
    out: *mut f64,
    capacity: usize,
) -> tguard_status {
    call(|| unsafe {
        fill(out, capacity, &Table::new(&shared(report, "report")?.0, list)?.numbers(field)?)
    })
}

/// A text field of one row; "" means absent.
/// The caller frees `*out` with tguard_text_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_report_text(
    report: *const tguard_report,
    list: i32,
    field: i32,
    index: usize,
    out: *mut *mut tguard_text,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            Ok(Table::new(&shared(report, "report")?.0, list)?
                .text(field, index)?
                .to_string()
                .into())
        })
    }
}

/// Restores a result about `profile` from its JSON form.
/// The caller frees `*out` with tguard_report_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_report_from_json(
    profile: *const tguard_profile,
    data: *const libc::c_char,
    length: usize,
    out: *mut *mut tguard_report,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            Report::from_json(&shared(profile, "profile")?.0, json(data, length)?)
                .map(|report| tguard_report(report.into()))
        })
    }
}

/// Frees `report`, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_report_free(report: *mut tguard_report) {
    unsafe { free(report) }
}
