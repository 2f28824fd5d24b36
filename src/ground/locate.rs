//! Finds given points on the model. Unlike on a profile, they are not moved onto a line.
//!
//! A point's ground depends on its place alone: on a draped line it is the line's, and elsewhere it
//! is bilinear. So a stored plan stands where it was solved, however its sites were given.

use super::{Footprint, centre, snap};
use crate::earth::{Conversion, Crs, Site};
use crate::error::{Error, ErrorKind, Result};
use crate::surface::GridPoint;

/// A given point.
#[derive(Clone)]
pub(crate) struct Located {
    /// The ground under it.
    pub foot: GridPoint,
    /// In the CRS of the footprint.
    pub xy: [f64; 2],
    pub site: Site,
}

/// Brings points onto a footprint's model.
struct Locator<'a> {
    footprint: &'a dyn Footprint,
    /// The CRS last seen, and its conversion to the footprint's.
    conversion: Option<(String, Conversion)>,
}

impl Locator<'_> {
    fn conversion(&mut self, crs: &Crs, near: [f64; 2]) -> Result<&Conversion> {
        self.conversion.take_if(|(name, _)| name != crs.name());
        let known = match self.conversion.take() {
            Some(known) => known,
            None => {
                let own = self.footprint.globe().crs();
                (crs.name().into(), Conversion::between(Some(crs), own, near)?)
            }
        };
        Ok(&self.conversion.insert(known).1)
    }

    /// The column and row of `site`, and its coordinates. The inner error is of a point that lies
    /// where the model's CRS has no place.
    fn cell(&mut self, site: &Site) -> Result<Result<([f64; 2], [f64; 2])>> {
        let Some(point) = site.xy.or(site.beside) else {
            return self.footprint.along_line(site).map(Ok);
        };
        let xy = match &site.crs {
            Some(crs) => self.conversion(crs, point)?.apply(point),
            None => Ok(point),
        };
        let globe = self.footprint.globe();
        Ok(xy.and_then(|xy| Ok((globe.model().cell(xy, Some(globe.home))?, xy))))
    }

    /// The height is NaN unless the site is on a line.
    fn place(&mut self, site: &Site) -> Result<Result<Located>> {
        let footprint = self.footprint;
        Ok(self.cell(site)?.map(|(cell, xy)| {
            let off_lines =
                || footprint.globe().point(centre(cell).unwrap_or(snap(cell)), f64::NAN);
            Located {
                foot: footprint.foot_at(cell).unwrap_or_else(off_lines),
                xy,
                site: site.clone(),
            }
        }))
    }
}

/// Where each of `sites` is, without its ground, or why it is nowhere on the model's map.
pub(crate) fn place(
    footprint: &dyn Footprint,
    role: &str,
    sites: &[Site],
) -> Result<Vec<Result<Located>>> {
    let mut locator = Locator { footprint, conversion: None };
    let mut placed = Vec::with_capacity(sites.len());
    for (index, site) in sites.iter().enumerate() {
        let named = |error: Error| error.at(site.describe(role, index));
        placed.push(locator.place(site).map_err(named)?.map_err(named));
    }
    Ok(placed)
}

/// Stands `located` on the `height` of the model there, or says why it cannot stand.
fn stand(mut located: Located, height: Option<f64>) -> Result<Located> {
    let [x, y] = located.xy;
    let message = match height {
        _ if !located.foot.z.is_nan() => return Ok(located),
        None => format!("{x}, {y} is outside the elevation model; check its CRS"),
        Some(z) if z.is_nan() => {
            format!("the ground at {x}, {y} is unknown: the model has a void (nodata) there")
        }
        Some(z) => {
            located.foot.z = z;
            return Ok(located);
        }
    };
    Err(Error::new(ErrorKind::Input, message))
}

/// Each of `sites` on its ground, or why it has none.
fn with_ground(
    footprint: &dyn Footprint,
    role: &str,
    sites: &[Site],
) -> Result<Vec<Result<Located>>> {
    let placed = place(footprint, role, sites)?;
    let cells: Vec<_> = placed.iter().flatten().map(|located| located.foot.cell).collect();
    let mut heights = footprint.globe().model().sample(&cells, &mut Vec::new())?.into_iter();
    let mut all = Vec::with_capacity(placed.len());
    for (index, located) in placed.into_iter().enumerate() {
        let named = |error: Error| error.at(sites[index].describe(role, index));
        all.push(located.and_then(|own| stand(own, heights.next().flatten()).map_err(named)));
    }
    Ok(all)
}

/// Where `sites` are. Each must stand on known ground.
pub(crate) fn locate(
    footprint: &dyn Footprint,
    role: &str,
    sites: &[Site],
) -> Result<Vec<Located>> {
    with_ground(footprint, role, sites)?.into_iter().collect()
}

/// Where those of `sites` are that stand on known ground. One warning tells of the others.
pub(crate) fn locate_known(
    footprint: &dyn Footprint,
    role: &str,
    sites: &[Site],
    warnings: &mut Vec<String>,
) -> Result<Vec<Located>> {
    let all = with_ground(footprint, role, sites)?;
    if let Some(Err(first)) = all.iter().find(|located| located.is_err()) {
        let count = all.iter().filter(|located| located.is_err()).count();
        warnings.push(format!(
            "{count} of the {} {role}s are outside the model's known ground, and were left out; first {first}",
            all.len()
        ));
    }
    Ok(all.into_iter().flatten().collect())
}
