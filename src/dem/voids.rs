//! Numbers that stand for "unknown" although their file does not say so.

use super::ReadOptions;

const LOW: [f64; 8] =
    [-999.0, -9999.0, -99999.0, -999_999.0, -9_999_999.0, -32767.0, -32768.0, -2_147_483_648.0];
const HIGH: [f64; 7] =
    [32767.0, 65535.0, 99999.0, 999_999.0, 9_999_999.0, 2_147_483_647.0, 4_294_967_295.0];
/// No ground on any planet is this far from its datum, in metres or in feet.
const UNEARTHLY: f64 = 99_000.0;
/// All ground on the Earth lies within these metres.
pub(super) const EARTHLY: std::ops::RangeInclusive<f64> = -11_100.0..=9000.0;
/// A height this many times all others would round them to nothing.
const CRUSHING: f64 = 1e12;

#[inline]
fn is_listed(value: f64) -> bool {
    // Without branches, the comparisons run side by side.
    LOW.iter().chain(&HIGH).fold(false, |listed, &marker| listed | (marker == value))
}

/// Whether a raster's number is a usual void. A high one is only where it is above all ground, and
/// other planets have ground at 9,999 m.
#[inline]
pub(super) fn is_marker(stored: f64, metres: f64, on_earth: bool) -> bool {
    let high = || HIGH.contains(&stored) || (on_earth && stored == 9999.0);
    stored.abs() >= 9999.0
        && (LOW.contains(&stored) || stored.abs() >= 1e15 || (metres > *EARTHLY.end() && high()))
}

/// Whether a raster's number is surely neither a marker nor a height that no ground has.
#[inline(always)]
pub(super) fn is_plain(stored: f64, metres: f64) -> bool {
    stored.abs() < 9999.0 && metres.abs() <= *EARTHLY.end()
}

/// The greatest height that is kept: the one below a leap that would round all others to nothing.
fn uncrushed(elevations: &[f64]) -> f64 {
    if !elevations.iter().any(|value| value.abs() >= 1e15) {
        return f64::INFINITY;
    }
    let mut sizes: Vec<f64> =
        elevations.iter().map(|value| value.abs()).filter(|size| size.is_normal()).collect();
    sizes.sort_by(f64::total_cmp);
    let leap = sizes.windows(2).find(|pair| pair[1] >= 1e15 && pair[1] / pair[0] >= CRUSHING);
    leap.map_or(f64::INFINITY, |pair| pair[0])
}

impl ReadOptions {
    /// Makes NaN of the elevations that mean "unknown". Unless one was named, a usual marker counts
    /// where it lies farther from all other heights than any of those are from their neighbour. For a
    /// line `on_earth`, so does any height that no ground has.
    pub(crate) fn mark_unknown(
        &self,
        elevations: &mut [f64],
        on_earth: bool,
        warnings: &mut Vec<String>,
    ) {
        if let Some(void) = self.nodata {
            elevations
                .iter_mut()
                .filter(|value| **value == void)
                .for_each(|value| *value = f64::NAN);
            return;
        }
        let most = uncrushed(elevations);
        let extreme = |value: f64| {
            (-3.41e38..-3.4e38).contains(&value) || (value.is_finite() && value.abs() > most)
        };
        let usual = |value: f64| {
            value.abs() >= 999.0
                && (is_listed(value)
                    || extreme(value)
                    || (on_earth && value.is_finite() && value.abs() > UNEARTHLY))
        };
        if !elevations.iter().any(|&value| usual(value)) {
            return;
        }
        let real = || elevations.iter().copied().filter(|&value| !usual(value) && !value.is_nan());
        let step = real().zip(real().skip(1)).fold(0.0, |most, (a, b)| (a - b).abs().max(most));
        let [floor, ceiling] =
            [real().fold(f64::NAN, f64::min) - step, real().fold(f64::NAN, f64::max) + step];
        let void = |value: f64| {
            usual(value)
                && (value < floor
                    || value > ceiling
                    || extreme(value)
                    || (floor.is_nan() && LOW.contains(&value)))
        };
        let mut found = None;
        for value in elevations.iter_mut().filter(|value| void(**value)) {
            found = Some(std::mem::replace(value, f64::NAN));
        }
        warnings.extend(found.map(|marker| format!("the elevation {marker:?} was read as a missing value; if it is real, give --nodata nan")));
    }
}
