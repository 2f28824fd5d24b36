//! Finds given points on the model. Unlike on a profile, they are not moved onto a line.

use super::Route;
use crate::earth::{Conversion, Crs, Site};
use crate::error::{Result, bail};
use crate::geometry::spans;
use crate::ground::{centre, snap};
use crate::surface::GridPoint;
use num_traits::ToPrimitive;

/// A given point.
#[derive(Clone)]
pub(crate) struct Located {
    /// The ground under it.
    pub foot: GridPoint,
    /// In the CRS of the lines.
    pub xy: [f64; 2],
    pub site: Site,
}

/// The CRS last seen, and its conversion to the lines'.
type Converter = Option<(String, Conversion)>;

impl Route {
    fn in_own_crs(
        &self,
        point: [f64; 2],
        crs: Option<&Crs>,
        last: &mut Converter,
    ) -> Result<[f64; 2]> {
        let Some(crs) = crs else { return Ok(point) };
        if last.as_ref().is_none_or(|(name, _)| name != crs.name()) {
            *last = Some((
                crs.name().into(),
                Conversion::between(Some(crs), self.globe().crs(), point)?,
            ));
        }
        last.as_ref().map_or(Ok(point), |(_, conversion)| conversion.apply(point))
    }

    /// A site that has only a distance along its line.
    fn on_line(&self, site: &Site) -> Result<(GridPoint, [f64; 2])> {
        let line = match (&site.line, self.lines().len()) {
            (_, 1) => 0,
            (Some(id), _) => self.line_named(id)?,
            (None, count) => bail!(
                Input,
                "it has only a distance, and the route has {count} lines: give its line, or x and y"
            ),
        };
        let exact = site.exact.as_ref().and_then(ToPrimitive::to_f64);
        let (distance, length) =
            (exact.or(site.distance).unwrap_or(f64::NAN), self.lines()[line].length());
        if !(0.0..=length + 1e-6).contains(&distance) {
            bail!(Input, "distance {distance} is off the line, which runs from 0 to {length}");
        }
        let at = self.position(line, distance);
        if !spans::holds(self.known(), &at) {
            bail!(Input, "distance {distance} is off the known ground of the line");
        }
        Ok((self.track().point(&at), self.xy(&at)))
    }

    /// The height is NaN unless the site is on the route.
    fn place(&self, site: &Site, converter: &mut Converter) -> Result<(GridPoint, [f64; 2])> {
        let Some(point) = site.xy.or(site.beside) else { return self.on_line(site) };
        let (globe, xy) = (self.globe(), self.in_own_crs(point, site.crs.as_ref(), converter)?);
        let cell = globe.model().cell(xy, Some(globe.home))?;
        let vertex = self.vertex_places().find(cell).map(|vertex| self.track().vertices[vertex]);
        Ok((
            vertex.unwrap_or_else(|| globe.point(centre(cell).unwrap_or(snap(cell)), f64::NAN)),
            xy,
        ))
    }

    /// Where `sites` are, without their ground.
    pub(crate) fn places(&self, role: &str, sites: &[Site]) -> Result<Vec<Located>> {
        let mut converter = None;
        let place = |(index, site): (usize, &Site)| {
            let found = self.place(site, &mut converter);
            let (foot, xy) = found.map_err(|error| error.at(site.describe(role, index)))?;
            Ok(Located { foot, xy, site: site.clone() })
        };
        sites.iter().enumerate().map(place).collect()
    }

    /// Where `sites` are. Each must stand on known ground.
    pub(crate) fn locate(&self, role: &str, sites: &[Site]) -> Result<Vec<Located>> {
        let mut all = self.places(role, sites)?;
        let cells: Vec<_> = all.iter().map(|located| located.foot.cell).collect();
        let heights = self.globe().model().sample(&cells, &mut Vec::new())?;
        for (index, (Located { foot, xy: [x, y], site }, height)) in
            all.iter_mut().zip(heights).enumerate()
        {
            let name = || site.describe(role, index);
            foot.z = match height {
                _ if !foot.z.is_nan() => foot.z,
                None => bail!(
                    Input,
                    "{}: {x}, {y} is outside the elevation model; check its CRS",
                    name()
                ),
                Some(z) if z.is_nan() => bail!(
                    Input,
                    "{}: the ground at {x}, {y} is unknown: the model has a void (nodata) there",
                    name()
                ),
                Some(z) => z,
            };
        }
        Ok(all)
    }
}
