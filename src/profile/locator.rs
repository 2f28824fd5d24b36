//! Finds the distance along a profile of a given point.

use super::Profile;
use crate::earth::between::{mix, unwrap};
use crate::earth::{Conversion, Crs, Site};
use crate::error::{Result, bail};
use num_traits::ToPrimitive;

const DEFAULT_OFFSET: f64 = 25.0;
/// A map point this close to a vertex along the line, in metres, is that vertex.
const SAME: f64 = 1e-3;
/// Edges are searched in blocks of this many.
const BLOCK: usize = 64;

pub(crate) struct Locator<'a> {
    profile: &'a Profile,
    max_offset: f64,
    /// The CRS last seen, and its conversion to the profile's.
    conversion: Option<(String, Conversion)>,
    /// Metres in a unit of x and y where the coordinates are a plane; found when first needed.
    scale: Option<f64>,
}

impl<'a> Locator<'a> {
    pub fn new(profile: &'a Profile, max_offset: Option<f64>) -> Self {
        Self {
            profile,
            max_offset: max_offset.unwrap_or(DEFAULT_OFFSET),
            conversion: None,
            scale: None,
        }
    }

    fn convert(&mut self, point: [f64; 2], crs: Option<&Crs>) -> Result<[f64; 2]> {
        let Some((crs, own)) = crs.zip(self.profile.0.crs.as_ref()) else { return Ok(point) };
        if self.conversion.as_ref().is_none_or(|(name, _)| name != crs.name()) {
            self.conversion = Some((crs.name().into(), crs.to(own, point)?));
        }
        self.conversion.as_ref().map_or(Ok(point), |(_, conversion)| conversion.apply(point))
    }

    /// The distance along the line that is nearest to the site's map point, and the metres between.
    pub(super) fn nearest(&mut self, site: &Site) -> Result<(f64, f64)> {
        let distances = self.profile.distances();
        let Some((point, xy)) = site.xy.zip(self.profile.coordinates()) else {
            bail!(
                Input,
                "it is a map point, but the profile has no coordinates: give its distance"
            );
        };
        let point = self.convert(point, site.crs.as_ref())?;
        let geographic = self.profile.0.crs.as_ref().is_some_and(Crs::is_geographic);
        let scale = match geographic {
            true => [111_320.0 * point[1].to_radians().cos(), 111_130.0],
            false => {
                let planar = || {
                    xy.windows(2).map(|s| (s[1][0] - s[0][0]).hypot(s[1][1] - s[0][1])).sum::<f64>()
                };
                [*self.scale.get_or_insert_with(|| {
                    self.profile.length() / planar().max(f64::MIN_POSITIVE)
                }); 2]
            }
        };
        let local = |i: usize| {
            let x = if geographic { unwrap(xy[i][0], point[0]) } else { xy[i][0] };
            [(x - point[0]) * scale[0], (xy[i][1] - point[1]) * scale[1]]
        };
        // No point of a block is nearer than its first vertex is, less the block's length.
        let last = xy.len() - 1;
        let reach = |first: usize| local(first)[0].hypot(local(first)[1]);
        let mut limit = (0..last).step_by(BLOCK).map(reach).fold(f64::INFINITY, f64::min);
        let mut best = (distances[0], f64::INFINITY);
        for first in (0..last).step_by(BLOCK) {
            let end = (first + BLOCK).min(last);
            if reach(first) - 2.0 * (distances[end] - distances[first]) > limit {
                continue;
            }
            for edge in first..end {
                let (a, b) = (local(edge), local(edge + 1));
                let (dx, dy) = (b[0] - a[0], b[1] - a[1]);
                let t = (-(a[0] * dx + a[1] * dy) / (dx * dx + dy * dy).max(f64::MIN_POSITIVE))
                    .clamp(0.0, 1.0);
                let offset = (a[0] + t * dx).hypot(a[1] + t * dy);
                if offset < best.1 {
                    let at = mix(distances[edge], distances[edge + 1], t);
                    let vertex = distances[edge..=edge + 1]
                        .iter()
                        .find(|&&vertex| (vertex - at).abs() < SAME);
                    best = (vertex.copied().unwrap_or((at * 1e6).round() / 1e6), offset);
                    limit = limit.min(offset);
                }
            }
        }
        Ok(best)
    }

    /// Refuses an exact distance that the rest of the site contradicts, as after an edit by hand.
    fn check_exact(&mut self, site: &Site, distance: f64) -> Result<()> {
        let slack = 1e-3 * self.profile.length().min(1000.0);
        let mut moved = site.distance.is_some_and(|rounded| (rounded - distance).abs() > slack);
        if let Some((point, own)) =
            site.xy.zip(self.profile.on_edge(self.profile.edge_at(distance), distance, 0.0).1)
        {
            let geographic = self.profile.0.crs.as_ref().is_some_and(Crs::is_geographic);
            let point = self.convert(point, site.crs.as_ref())?;
            let x = if geographic { unwrap(point[0], own[0]) } else { point[0] };
            moved |= (x - own[0]).hypot(point[1] - own[1]) > if geographic { 1e-5 } else { 1.0 };
        }
        if moved {
            bail!(
                Input,
                "its distance_exact ({distance}) disagrees with its distance or its place on the map; if it was moved, remove distance_exact"
            );
        }
        Ok(())
    }

    /// A warning if one of `sites` is placed by a distance that its coordinates contradict.
    pub fn contradiction<'s>(&mut self, sites: impl Iterator<Item = &'s Site>) -> Option<String> {
        self.profile.coordinates()?;
        for (index, site) in sites.enumerate().filter(|(_, site)| site.belongs_to(self.profile)) {
            let Some((distance, xy)) = site.distance.zip(site.beside) else { continue };
            let Ok((along, offset)) = self.nearest(&Site { xy: Some(xy), ..site.clone() }) else {
                continue;
            };
            if (along - distance).abs().max(offset) > self.max_offset {
                return Some(format!(
                    "{} was placed by its distance of {distance} m, but its coordinates are {offset:.0} m beside the line at {along:.0} m; to place points by their coordinates, remove the column of distances",
                    site.describe("the point", index)
                ));
            }
        }
        None
    }

    /// The site's distance, which lies within the profile.
    pub fn distance(&mut self, site: &Site) -> Result<f64> {
        let exact = site.exact.as_ref().map(|exact| exact.to_f64().unwrap_or(f64::NAN));
        let on_map = site.xy.is_some() && self.profile.coordinates().is_some();
        let Some(distance) = exact.or(site.distance.filter(|_| !on_map)) else {
            let (distance, offset) = self.nearest(site)?;
            if offset > self.max_offset + SAME {
                bail!(
                    Input,
                    "it is off the profile, {offset:.1} m from the line; check its CRS, or raise --max-offset from {} m",
                    self.max_offset
                );
            }
            return Ok(distance);
        };
        let ([start, end], step) = (self.profile.ends(), self.profile.grid().value(0.5));
        if !(start - step..=end + step).contains(&distance) {
            bail!(
                Input,
                "distance {distance} is off the profile, which runs from {start} to {end}"
            );
        }
        if exact.is_some() {
            self.check_exact(site, distance)?;
        }
        Ok(distance.clamp(start, end))
    }
}

impl Site {
    /// Gives each map point that names no line to the nearest of `profiles`, by its id.
    pub fn assign(sites: &mut [Self], profiles: &[Profile]) -> Result<()> {
        let mut locators: Vec<_> =
            profiles.iter().map(|profile| (Locator::new(profile, None), profile.id())).collect();
        for (index, site) in sites.iter_mut().enumerate().filter(|_| profiles.len() > 1) {
            if site.line.is_none() && site.xy.is_some() {
                let offsets =
                    locators.iter_mut().map(|(locator, id)| Ok((locator.nearest(site)?.1, *id)));
                let offsets = offsets
                    .collect::<Result<Vec<_>>>()
                    .map_err(|error| error.at(site.describe("site", index)))?;
                site.line = offsets
                    .into_iter()
                    .min_by(|a, b| a.0.total_cmp(&b.0))
                    .and_then(|(_, id)| id.map(Into::into));
            }
        }
        Ok(())
    }

    pub(crate) fn belongs_to(&self, profile: &Profile) -> bool {
        self.line.as_deref().zip(profile.id()).is_none_or(|(line, id)| line == id)
    }

    /// What is rough about the datum shift that brings it into `crs`.
    pub(crate) fn doubt(&self, crs: Option<&Crs>) -> Option<String> {
        Conversion::between(self.crs.as_ref(), crs, self.xy?).ok()?.doubt
    }
}
