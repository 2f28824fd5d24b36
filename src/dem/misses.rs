//! The heights under a line, and the likely cause where a model has none.

use super::Model;
use crate::earth::Crs;
use crate::error::{Result, bail};
use std::collections::BTreeSet;

fn extent(points: impl Iterator<Item = [f64; 2]> + Clone) -> String {
    let range = |axis: usize| {
        let values = || points.clone().map(|point| (point[axis] * 1e6).round() / 1e6);
        format!(
            "{} to {}",
            values().fold(f64::INFINITY, f64::min),
            values().fold(f64::NEG_INFINITY, f64::max)
        )
    };
    format!("x {}, y {}", range(0), range(1))
}

impl Model {
    /// The SRTM tiles that the way through `cells` lacks, if the model is made of such.
    fn missing_tiles(&self, cells: &[[f64; 2]]) -> String {
        let name = |cell: [f64; 2]| {
            let [x, y] = self.point(cell).map(f64::floor);
            let x = (x + 180.0).rem_euclid(360.0) - 180.0;
            format!(
                "{}{:02}{}{:03}.hgt",
                if y < 0.0 { 'S' } else { 'N' },
                y.abs(),
                if x < 0.0 { 'W' } else { 'E' },
                x.abs()
            )
        };
        if !self.base.name.to_lowercase().contains(".hgt") {
            return String::new();
        }
        let open = cells.windows(2).filter(|ends| !self.holds(ends[0]) || !self.holds(ends[1]));
        let between = |ends: &[[f64; 2]]| {
            let (a, b) = (ends[0], ends[1]);
            (0..=64).map(move |i| {
                [0, 1].map(|axis| a[axis] + (b[axis] - a[axis]) * f64::from(i) / 64.0)
            })
        };
        let names: BTreeSet<String> =
            open.take(2000).flat_map(between).filter(|&cell| !self.holds(cell)).map(name).collect();
        format!("; add {} with --dem", names.into_iter().take(8).collect::<Vec<_>>().join(", "))
    }

    /// Why the line through `points` may miss the model.
    fn likely_cause(&self, cells: &[[f64; 2]], points: &[[f64; 2]]) -> String {
        let lands = |point: [f64; 2]| self.cell(point, None).is_ok_and(|cell| self.holds(cell));
        let projected = self.crs.is_some() && self.geographic == [false; 2];
        if points.iter().any(|&[x, y]| lands([y, x])) {
            "; it fits with x and y swapped, and the longitude or easting must come first".into()
        } else if projected && points.iter().all(|[x, y]| x.abs() <= 180.0 && y.abs() <= 180.0) {
            "; if the line is in degrees, give --crs EPSG:4326".into()
        } else {
            self.missing_tiles(cells)
        }
    }

    /// The corners of the tiles in the model's CRS.
    fn corners(&self) -> Vec<[f64; 2]> {
        let name = self.crs.as_ref().map(Crs::name);
        let mut mosaics = self.mosaics();
        mosaics.retain(|mosaic| mosaic.crs.as_ref().map(Crs::name) == name);
        let placed = mosaics.iter().flat_map(|mosaic| &mosaic.placed);
        placed.flat_map(|placed| placed.tile.corners()).collect()
    }

    /// The `heights` at `cells` with NaN where there is none, unless all are outside the model.
    fn met(
        &self,
        heights: &[Option<f64>],
        cells: &[[f64; 2]],
        points: &[[f64; 2]],
    ) -> Result<Vec<f64>> {
        if heights.iter().all(Option::is_none) {
            let line = points.iter().filter_map(|&point| self.to_model.apply(point).ok());
            bail!(
                Input,
                "the line misses the elevation model: in the model's CRS the line spans {}, and the model {}{}",
                extent(line),
                extent(self.corners().into_iter()),
                self.likely_cause(cells, points)
            );
        }
        Ok(heights.iter().map(|height| height.unwrap_or(f64::NAN)).collect())
    }

    /// The heights at `cells`, which lie on the line through `points`; NaN where there is none.
    pub fn heights(
        &self,
        cells: &[[f64; 2]],
        points: &[[f64; 2]],
        warnings: &mut Vec<String>,
    ) -> Result<Vec<f64>> {
        self.met(&self.sample(cells, warnings)?, cells, points)
    }

    /// As [`Self::heights`], for the ground, of which some must be known.
    pub fn ground(
        &self,
        cells: &[[f64; 2]],
        points: &[[f64; 2]],
        warnings: &mut Vec<String>,
    ) -> Result<Vec<f64>> {
        let heights = self.sample(cells, warnings)?;
        self.check_collar(cells, &heights, warnings)?;
        self.known_ground(&heights, cells, points, warnings)
    }

    /// As [`Self::ground`], for `heights` that have been read.
    pub(super) fn known_ground(
        &self,
        heights: &[Option<f64>],
        cells: &[[f64; 2]],
        points: &[[f64; 2]],
        warnings: &mut Vec<String>,
    ) -> Result<Vec<f64>> {
        let ground = self.met(heights, cells, points)?;
        if ground.iter().all(|height| height.is_nan()) {
            bail!(
                Input,
                "the line lies wholly on the model's voids (nodata), so no height along it is known"
            );
        }
        if heights.contains(&None) {
            warnings.push(format!(
                "the line leaves the elevation model, and the ground outside it is unknown{}",
                self.missing_tiles(cells)
            ));
        }
        Ok(ground)
    }
}
