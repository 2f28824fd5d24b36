//! A profile lowered by the Earth's curvature.
//!
//! Lowering every vertex once by (1 − k)·x²/(2R) differs from the drop as one observer sees it only
//! by a shear, which changes no line of sight, so one terrain serves all observers. x is measured
//! from the middle, to keep the numbers small.

use super::Profile;
use crate::earth::between::mix;
use crate::earth::curvature::coefficient;
use crate::error::{Result, bail};
use std::borrow::Cow;

/// Edges are split until the curve leaves them by less than this many metres.
const SAG: f64 = 0.01;
/// Lowered heights are rounded to a nanometre.
const PER_METRE: f64 = 1e9;

/// The vertices that sight is tested on.
pub(crate) struct Lowered<'a> {
    pub distance: Cow<'a, [f64]>,
    pub elevation: Cow<'a, [f64]>,
    pub clutter: Cow<'a, [f64]>,
    /// For each vertex, the profile's last vertex at or before it; empty if none was added.
    sources: Vec<u32>,
}

impl<'a> Lowered<'a> {
    pub fn new(profile: &'a Profile, refraction: Option<f64>) -> Result<Self> {
        let x = profile.distances();
        let y = profile.elevations();
        let cover = profile.clutter().unwrap_or_default();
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
        let middle = x[0].midpoint(x[x.len() - 1]);
        let longest = 2.0 * (SAG / drop.abs()).sqrt() - 2.0;
        let mut distance = Vec::new();
        let mut elevation = Vec::new();
        let mut clutter = Vec::new();
        let mut sources = Vec::new();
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
