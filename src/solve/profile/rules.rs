//! The rules of place on a profile, as the open stretches that they forbid.

use crate::earth::Area;
use crate::earth::between::mix;
use crate::error::{Result, bail};
use crate::ground::{Globe, NearLines, slope};
use crate::profile::Profile;
use crate::solve::options::Options;

/// A forbidden cell reaches this many metres further, so that no guard stands on its very border.
const HAIR: f64 = 1e-3;
/// Nearness is tested at least this many metres apart, and its ends are then found by halving.
const STEP: f64 = 0.1;
const HALVINGS: usize = 17;
/// Slopes are read for this many parts of the line at a time.
const BATCH: usize = 100_000;

/// The open stretches around and between the sorted `allowed` ones.
fn complement(allowed: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let mut forbidden = Vec::new();
    let mut from = f64::NEG_INFINITY;
    for &[start, end] in allowed {
        if from < start {
            forbidden.push([from, start]);
        }
        from = from.max(end);
    }
    if from < f64::INFINITY {
        forbidden.push([from, f64::INFINITY]);
    }
    forbidden
}

fn outside(areas: &[Area], profile: &Profile) -> Result<Vec<[f64; 2]>> {
    let mut allowed = Vec::new();
    for area in areas {
        allowed.extend(area.stretches(profile).map_err(|error| error.at("within"))?);
    }
    allowed.sort_by(|a, b| a[0].total_cmp(&b[0]));
    Ok(complement(&allowed))
}

/// A profile on the model that it was cut from.
pub(super) struct OnModel<'a> {
    profile: &'a Profile,
    pub globe: Globe,
}

impl<'a> OnModel<'a> {
    /// `None` if `profile` was not cut from a model.
    pub fn new(profile: &'a Profile) -> Result<Option<Self>> {
        let Some((cutter, xy)) = profile.cutter().zip(profile.coordinates()) else {
            return Ok(None);
        };
        let home = cutter.model.cell(xy[0], None)?;
        Ok(Some(Self { profile, globe: Globe::new(cutter.clone(), home, [home].into_iter())? }))
    }

    fn cell_at(&self, distance: f64) -> Result<[f64; 2]> {
        let (_, xy) = self.profile.on_edge(self.profile.edge_at(distance), distance, 0.0);
        self.globe.model().cell(xy.unwrap_or_default(), Some(self.globe.home))
    }

    /// The distances at which the line has a vertex or enters another cell.
    fn borders(&self) -> Result<Vec<f64>> {
        let distances = self.profile.distances();
        let mut borders = vec![distances[0]];
        let mut from = self.cell_at(distances[0])?;
        for ends in distances.windows(2) {
            let to = self.cell_at(ends[1])?;
            borders.extend(slope::borders(from, to).into_iter().map(|t| mix(ends[0], ends[1], t)));
            borders.push(ends[1]);
            from = to;
        }
        Ok(borders)
    }

    fn too_steep(&self, most: f64) -> Result<Vec<[f64; 2]>> {
        let parts: Vec<[f64; 2]> =
            self.borders()?.windows(2).map(|ends| [ends[0], ends[1]]).collect();
        let mut steep: Vec<[f64; 2]> = Vec::new();
        for parts in parts.chunks(BATCH) {
            let middles = parts.iter().map(|&[from, to]| self.cell_at(from.midpoint(to)));
            let slopes = slope::on_model(&self.globe, &middles.collect::<Result<Vec<_>>>()?)?;
            for (&[from, to], slope) in parts.iter().zip(slopes) {
                if slope.is_some_and(|slope| slope <= most) {
                    continue;
                }
                match steep.last_mut() {
                    Some(last) if last[1] >= from - HAIR => last[1] = to + HAIR,
                    _ => steep.push([from - HAIR, to + HAIR]),
                }
            }
        }
        Ok(steep.into_iter().map(|ends| ends.map(|end| (end * 1e6).round() / 1e6)).collect())
    }

    /// By how many metres the place at `distance` is too far from all of `lines`.
    fn excess(&self, lines: &[NearLines], distance: f64) -> Result<f64> {
        let point = self.globe.point(self.cell_at(distance)?, 0.0);
        Ok(lines.iter().map(|lines| lines.excess(&point)).fold(f64::INFINITY, f64::min))
    }

    /// The last distance that is near `lines`, on the way from `near` to `far`.
    fn end_of_nearness(&self, lines: &[NearLines], mut near: f64, mut far: f64) -> Result<f64> {
        for _ in 0..HALVINGS {
            let middle = near.midpoint(far);
            if self.excess(lines, middle)? > 0.0 { far = middle } else { near = middle }
        }
        Ok(near)
    }

    /// The excess changes no faster than the distance, so a step of its size misses no change.
    fn too_far(&self, lines: &[NearLines]) -> Result<Vec<[f64; 2]>> {
        let [mut here, end] = self.profile.ends();
        let mut excess = self.excess(lines, here)?;
        let mut changes = if excess > 0.0 { vec![f64::NEG_INFINITY] } else { Vec::new() };
        while here < end {
            let next = (here + excess.abs().max(STEP)).min(end);
            let next_excess = self.excess(lines, next)?;
            if (excess > 0.0) != (next_excess > 0.0) {
                let (near, far) = if excess > 0.0 { (next, here) } else { (here, next) };
                changes.push(self.end_of_nearness(lines, near, far)?);
            }
            here = next;
            excess = next_excess;
        }
        changes.push(f64::INFINITY);
        Ok(changes.as_chunks().0.to_vec())
    }
}

/// Where the polygons, the lines and the slope of `options` allow no new guard.
pub(in crate::solve) fn forbidden(profile: &Profile, options: &Options) -> Result<Vec<[f64; 2]>> {
    let mut stretches = Vec::new();
    if !options.within.is_empty() {
        stretches.extend(outside(&options.within, profile)?);
    }
    if options.max_slope.is_none() && options.near.is_empty() {
        return Ok(stretches);
    }
    let Some(on_model) = OnModel::new(profile)? else {
        let name = if options.max_slope.is_some() { "the max slope" } else { "near" };
        bail!(Unsupported, "{name} needs a line over an elevation model: give --dem");
    };
    if let Some(most) = options.max_slope {
        stretches.extend(on_model.too_steep(most)?);
    }
    if !options.near.is_empty() {
        stretches.extend(on_model.too_far(&NearLines::all(&options.near, &on_model.globe)?)?);
    }
    Ok(stretches)
}
