//! `tguard_options`: the problem to solve, and how.

use super::boundary::*;
use super::codes::*;
use super::dem::tguard_dem;
use super::sites::tguard_sites;
use crate::{Cover, Guards, Options, Result, Solver};

const GUARDS: [(i32, Guards); 2] =
    [(TGUARD_GUARDS_ANYWHERE, Guards::Anywhere), (TGUARD_GUARDS_VERTICES, Guards::Vertices)];
const COVERS: [(i32, Cover); 3] = [
    (TGUARD_COVER_TERRAIN, Cover::Terrain),
    (TGUARD_COVER_VERTICES, Cover::Vertices),
    (TGUARD_COVER_REGION, Cover::Region),
];
const SOLVERS: [(i32, Solver); 3] = [
    (TGUARD_SOLVER_EXACT, Solver::Exact),
    (TGUARD_SOLVER_PTAS, Solver::Ptas),
    (TGUARD_SOLVER_GREEDY, Solver::Greedy),
];

/// The problem to solve, and how. Do not change it while another thread uses it.
pub struct tguard_options(Options);

/// The options behind a handle; the defaults for NULL.
pub(super) unsafe fn or_default(options: *const tguard_options) -> Options {
    unsafe { options.as_ref() }.map_or_else(Options::new, |options| options.0.clone())
}

pub(super) unsafe fn change(
    options: *mut tguard_options,
    set: impl FnOnce(&mut Options) -> Result<&mut Options>,
) -> tguard_status {
    call(|| set(&mut unsafe { unique(options, "options") }?.0).map(drop))
}

/// Makes options with the defaults. The caller frees them with tguard_options_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_new(out: *mut *mut tguard_options) -> tguard_status {
    unsafe { give_handle(out, || Ok(tguard_options(Options::new()))) }
}

/// Frees `options`, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_free(options: *mut tguard_options) {
    unsafe { free(options) }
}

/// Where guards may stand: one of TGUARD_GUARDS_*.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_set_guards(
    options: *mut tguard_options,
    guards: i32,
) -> tguard_status {
    unsafe { change(options, |o| Ok(o.guards(decode(&GUARDS, guards, "TGUARD_GUARDS_*")?))) }
}

/// The only places for guards. With costs, the total cost is minimised.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_set_sites(
    options: *mut tguard_options,
    sites: *const tguard_sites,
) -> tguard_status {
    unsafe { change(options, |o| Ok(o.sites(shared(sites, "sites")?.0.clone()))) }
}

/// What must be seen: one of TGUARD_COVER_*.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_set_cover(
    options: *mut tguard_options,
    cover: i32,
) -> tguard_status {
    unsafe { change(options, |o| Ok(o.cover(decode(&COVERS, cover, "TGUARD_COVER_*")?))) }
}

/// The only points that must be seen.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_set_targets(
    options: *mut tguard_options,
    sites: *const tguard_sites,
) -> tguard_status {
    unsafe { change(options, |o| Ok(o.targets(shared(sites, "sites")?.0.clone()))) }
}

/// The algorithm: one of TGUARD_SOLVER_*.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_set_solver(
    options: *mut tguard_options,
    solver: i32,
) -> tguard_status {
    unsafe { change(options, |o| Ok(o.solver(decode(&SOLVERS, solver, "TGUARD_SOLVER_*")?))) }
}

/// How far above the minimum the PTAS may end, as a share. The default is 0.05.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_set_epsilon(
    options: *mut tguard_options,
    epsilon: f64,
) -> tguard_status {
    unsafe { change(options, |o| o.epsilon(epsilon)) }
}

/// Seconds after which the best cover so far is returned.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_set_time_limit(
    options: *mut tguard_options,
    seconds: f64,
) -> tguard_status {
    unsafe { change(options, |o| o.time_limit(seconds)) }
}

/// The most threads; 0, the default, is one for each core. No answer depends on it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_set_threads(
    options: *mut tguard_options,
    threads: usize,
) -> tguard_status {
    unsafe { change(options, |o| Ok(o.threads(threads))) }
}

/// The height of an eye above the ground, for guards that have none of their own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_set_observer_height(
    options: *mut tguard_options,
    height: f64,
) -> tguard_status {
    unsafe { change(options, |o| o.observer_height(height)) }
}

/// The height above the ground of what must be seen.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_set_target_height(
    options: *mut tguard_options,
    height: f64,
) -> tguard_status {
    unsafe { change(options, |o| o.target_height(height)) }
}

/// How far a guard sees, along the distance axis.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_set_max_range(
    options: *mut tguard_options,
    range: f64,
) -> tguard_status {
    unsafe { change(options, |o| o.max_range(range)) }
}

/// Whether the Earth is curved: 0 for no.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_set_curvature(
    options: *mut tguard_options,
    curved: i32,
) -> tguard_status {
    unsafe { change(options, |o| Ok(o.curvature(curved != 0))) }
}

/// Turns curvature on, with this refraction coefficient in place of 1/7, or of 0.25 for links.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_set_refraction(
    options: *mut tguard_options,
    coefficient: f64,
) -> tguard_status {
    unsafe { change(options, |o| o.refraction(coefficient)) }
}

/// Observers that already stand. They count for coverage, and not for cost.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_set_existing(
    options: *mut tguard_options,
    sites: *const tguard_sites,
) -> tguard_status {
    unsafe { change(options, |o| Ok(o.existing(shared(sites, "sites")?.0.clone()))) }
}

/// From how many different positions every point must be seen.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_set_redundancy(
    options: *mut tguard_options,
    positions: u32,
) -> tguard_status {
    unsafe { change(options, |o| o.redundancy(positions)) }
}

/// The most new guards; they are placed to see the greatest length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_set_budget(
    options: *mut tguard_options,
    guards: usize,
) -> tguard_status {
    unsafe { change(options, |o| o.budget(guards)) }
}

/// How far from the line a map point may be. The default is 25 m.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_set_max_offset(
    options: *mut tguard_options,
    metres: f64,
) -> tguard_status {
    unsafe { change(options, |o| o.max_offset(metres)) }
}

/// On a route, guards may also stand on every cell centre within so many metres of it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_set_corridor(
    options: *mut tguard_options,
    metres: f64,
) -> tguard_status {
    unsafe { change(options, |o| o.corridor(metres)) }
}

/// Whether a solution lists the witnesses that carry its bound, and can be rendered as the integer
/// program over them: 0 for no.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_set_witnesses(
    options: *mut tguard_options,
    yes: i32,
) -> tguard_status {
    unsafe { change(options, |o| Ok(o.witnesses(yes != 0))) }
}

/// Whether guards are given room, and their leeway or alternatives are worked out: 0 for no. By
/// default they are in plans of up to 1,000 guards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_set_leeway(
    options: *mut tguard_options,
    yes: i32,
) -> tguard_status {
    unsafe { change(options, |o| Ok(o.leeway(yes != 0))) }
}

/// The share of what is wanted, above 0 and at most 1, that the fewest or cheapest guards must see.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_set_min_share(
    options: *mut tguard_options,
    share: f64,
) -> tguard_status {
    unsafe { change(options, |o| o.min_share(share)) }
}

/// On a region, a raster of how much each cell counts under a budget or a share. The caller may
/// free `raster` afterwards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_set_weights(
    options: *mut tguard_options,
    raster: *const tguard_dem,
) -> tguard_status {
    unsafe { change(options, |o| Ok(o.weights(shared(raster, "raster")?.0.clone()))) }
}

/// The steepest ground, in degrees, that a new guard may stand on. It needs an elevation model.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_set_max_slope(
    options: *mut tguard_options,
    degrees: f64,
) -> tguard_status {
    unsafe { change(options, |o| o.max_slope(degrees)) }
}

/// For links, the frequency in hertz; see tguard_parse_frequency. Without one, a link needs sight
/// and no Fresnel zone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_set_frequency(
    options: *mut tguard_options,
    hertz: f64,
) -> tguard_status {
    unsafe { change(options, |o| o.frequency(hertz)) }
}

/// For links, the share of the first Fresnel zone's radius that must be free. The default is 0.6.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_options_set_clearance(
    options: *mut tguard_options,
    share: f64,
) -> tguard_status {
    unsafe { change(options, |o| o.clearance(share)) }
}
