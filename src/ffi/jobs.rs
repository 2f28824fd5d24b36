//! The work that can be done on a profile.

use super::boundary::*;
use super::codes::*;
use super::options::{self, tguard_options};
use super::profile::tguard_profile;
use super::report::tguard_report;
use super::sites::tguard_sites;
use super::text::tguard_text;
use super::views::tguard_views;
use crate::{ModelFormat, Progress};

/// Told how far a solve has come: an estimate from 0 to 1, the rounds finished, and the guards so
/// far. It is called on the caller's thread, at the start and then about 20 times a second.
/// Returning anything but 0 ends the solve with the best cover so far. It must not throw or
/// longjmp.
pub type tguard_progress = Option<
    unsafe extern "C" fn(
        user_data: *mut libc::c_void,
        fraction: f64,
        round: usize,
        count: usize,
    ) -> i32,
>;

const MODEL_FORMATS: [(i32, ModelFormat); 2] =
    [(TGUARD_MODEL_FORMAT_LP, ModelFormat::Lp), (TGUARD_MODEL_FORMAT_MPS, ModelFormat::Mps)];

/// `progress` as the library takes it.
pub(super) unsafe fn listener(
    progress: tguard_progress,
    user_data: *mut libc::c_void,
) -> Option<impl FnMut(&Progress) -> bool> {
    progress.map(|hear| {
        move |p: &Progress| unsafe { hear(user_data, p.fraction, p.round, p.count) } == 0
    })
}

/// Places the fewest guards. `options` and `progress` may be NULL. Stopping early, and a problem
/// without a complete cover, are results and not errors: see tguard_report_status.
/// The caller frees `*out` with tguard_report_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_profile_solve(
    profile: *const tguard_profile,
    options: *const tguard_options,
    progress: tguard_progress,
    user_data: *mut libc::c_void,
    out: *mut *mut tguard_report,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            let profile = &shared(profile, "profile")?.0;
            let options = &options::or_default(options);
            let solution = match listener(progress, user_data) {
                None => crate::solve(profile, options),
                Some(listener) => crate::solve_with_progress(profile, options, listener),
            };
            Ok(tguard_report(solution?.into()))
        })
    }
}

/// Finds exactly what `guards` leave unseen, and what each alone sees. `options` may be NULL.
/// The caller frees `*out` with tguard_report_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_profile_verify(
    profile: *const tguard_profile,
    guards: *const tguard_sites,
    options: *const tguard_options,
    out: *mut *mut tguard_report,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            Ok(tguard_report(
                crate::verify(
                    &shared(profile, "profile")?.0,
                    &shared(guards, "guards")?.0,
                    &options::or_default(options),
                )?
                .into(),
            ))
        })
    }
}

/// Lists the candidates and the witnesses. `options` may be NULL.
/// The caller frees `*out` with tguard_report_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_profile_discretize(
    profile: *const tguard_profile,
    options: *const tguard_options,
    out: *mut *mut tguard_report,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            Ok(tguard_report(
                crate::discretize(&shared(profile, "profile")?.0, &options::or_default(options))?
                    .into(),
            ))
        })
    }
}

/// The profile as it was understood: its vertices, unknown stretches and warnings.
/// The caller frees `*out` with tguard_report_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_profile_describe(
    profile: *const tguard_profile,
    out: *mut *mut tguard_report,
) -> tguard_status {
    unsafe { give_handle(out, || Ok(tguard_report(shared(profile, "profile")?.0.clone().into()))) }
}

/// The integer program over the candidates and witnesses, in a TGUARD_MODEL_FORMAT_*.
/// `options` may be NULL.
/// The caller frees `*out` with tguard_text_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_profile_export_model(
    profile: *const tguard_profile,
    options: *const tguard_options,
    format: i32,
    out: *mut *mut tguard_text,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            let format = decode(&MODEL_FORMATS, format, "TGUARD_MODEL_FORMAT_*")?;
            Ok(crate::export_model(
                &shared(profile, "profile")?.0,
                &options::or_default(options),
                format,
            )?
            .into())
        })
    }
}

/// The visibility region of each of `guards`. `options` may be NULL.
/// The caller frees `*out` with tguard_views_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_profile_visibility(
    profile: *const tguard_profile,
    guards: *const tguard_sites,
    options: *const tguard_options,
    out: *mut *mut tguard_views,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            crate::visibility(
                &shared(profile, "profile")?.0,
                &shared(guards, "guards")?.0,
                &options::or_default(options),
            )
            .map(|views| {
                views.into_iter().map(|view| view.into_iter().map(|ends| (ends, 0)).collect())
            })
            .map(|views| tguard_views(views.collect()))
        })
    }
}
