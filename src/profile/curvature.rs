//! The Earth's curvature, with refraction.
//!
//! A point at distance d from an observer is lowered by (1 − k)·d²/(2R). Lowering every vertex once
//! by (1 − k)·x²/(2R) differs from that only by a shear, which changes no line of sight, so one
//! terrain serves all observers. x is measured from the middle, to keep the numbers small.

use super::between::mix;
use super::{Profile, SightSettings};
use crate::error::{Result, bail};
use std::borrow::Cow;

/// The mean radius of the Earth, in metres.
const RADIUS: f64 = 6_371_000.0;
/// Edges are split until the curve leaves them by less than this many metres.
const SAG: f64 = 0.01;
/// Lowered heights are rounded to a nanometre.
const PER_METRE: f64 = 1e9;

/// The drop at 1 m, for the refraction coefficient `k`.
pub(crate) fn coefficient(k: f64) -> f64 {
    (1.0 - k) / (2.0 * RADIUS)
}

/// The vertices that sight is tested on.
pub(crate) struct Ground<'a> {
    pub distance: Cow<'a, [f64]>,
    pub elevation: Cow<'a, [f64]>,
    pub clutter: Cow<'a, [f64]>,
    /// For each vertex, the profile's last vertex at or before it; empty if none was added.
    sources: Vec<u32>,
}

impl<'a> Ground<'a> {
    pub fn new(profile: &'a Profile, refraction: Option<f64>) -> Result<Self> {
        let (x, y, cover) =
            (profile.distances(), profile.elevations(), profile.clutter().unwrap_or_default());
        let Some(drop) = refraction.map(coefficient).filter(|&drop| drop != 0.0) else {
            return Ok(Self {
                distance: x.into(),
                elevation: y.into(),
                clutter: cover.into(),
                sources: Vec::new(),
            });
        };
        if profile.length() > 4.1e7 || profile.grid().exponent > 0 {
            bail!(
                Input,
                "curvature needs distances in metres on the Earth, but these run from {} to {}",
                x[0],
                x[x.len() - 1]
            );
        }
        let (middle, longest) =
            (x[0].midpoint(x[x.len() - 1]), 2.0 * (SAG / drop.abs()).sqrt() - 2.0);
        let (mut distance, mut elevation, mut clutter, mut sources) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for i in 0..x.len() {
            let next = (i + 1).min(x.len() - 1);
            let parts = if (y[i] + y[next]).is_nan() {
                1.0
            } else {
                ((x[next] - x[i]) / longest).ceil().max(1.0)
            };
            for part in 0..parts as usize {
                // Added vertices stand on whole metres, which every grid here holds.
                let at =
                    if part == 0 { x[i] } else { mix(x[i], x[next], part as f64 / parts).round() };
                let t = if part == 0 { 0.0 } else { (at - x[i]) / (x[next] - x[i]) };
                let lowered = mix(y[i], y[next], t) - drop * (at - middle).powi(2);
                distance.push(at);
                elevation.push((lowered * PER_METRE).round() / PER_METRE);
                clutter.extend(cover.get(i).map(|&height| mix(height, cover[next], t)));
                sources.push(i as u32);
            }
        }
        Ok(Self {
            distance: distance.into(),
            elevation: elevation.into(),
            clutter: clutter.into(),
            sources,
        })
    }

    pub fn source(&self, vertex: usize) -> u32 {
        self.sources.get(vertex).copied().unwrap_or(vertex as u32)
    }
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
