//! The Earth's curvature, with refraction: a point at distance d is lowered by (1 − k)·d²/(2R).

use super::SightSettings;

/// The mean radius of the Earth, in metres.
const RADIUS: f64 = 6_371_000.0;

/// The drop at 1 m, for the refraction coefficient `k`.
pub(crate) fn coefficient(k: f64) -> f64 {
    (1.0 - k) / (2.0 * RADIUS)
}

/// A warning if the choice of curvature matters on ground that is `across` so many metres. `masts` is
/// whether some points have heights of their own.
pub(crate) fn advice(across: f64, sight: &SightSettings, masts: bool) -> Option<String> {
    let reach = sight.max_range.map_or(across, |range| range.min(across));
    let on_ground = sight.observer_height == 0.0 && sight.target_height == 0.0 && !masts;
    let drop = coefficient(1.0 / 7.0) * reach * reach;
    match sight.refraction {
        Some(k) if k > 1.0 => Some(format!("refraction {k} bends the Earth upward; if that is radio's k-factor, give 1 - 1/k, which is {:.2} here, and 0.25 for k = 4/3", 1.0 - 1.0 / k)),
        None if drop > 1.0 => Some(format!("curvature is off, but over {:.1} km the Earth drops by {drop:.0} m; consider --curvature", reach / 1000.0)),
        Some(_) if on_ground => Some("on a curved Earth an eye on level ground sees almost nothing, so the count depends on the spacing of the vertices; consider --observer-height".into()),
        _ => None,
    }
}
