//! A raster of trees and buildings, read at the cell centres of the ground.

use super::Globe;
use crate::control::Control;
use crate::dem::{Clutter, Model};
use crate::error::Result;
use crate::surface::{Lattice, Outline, SIDE, Square};

/// Blocks are read this many at a time, which bounds the memory beside the lattice.
const BATCH: usize = 2048;

pub(crate) struct ClutterModel {
    model: Model,
    clutter: Clutter,
}

impl ClutterModel {
    /// `cells` are those of a footprint, which the raster must meet.
    pub fn new(
        clutter: Clutter,
        globe: &Globe,
        cells: &[[f64; 2]],
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let points: Vec<_> = cells.iter().map(|&cell| globe.model().point(cell)).collect();
        let ground = globe.model().sample(cells, &mut Vec::new())?;
        let ground: Vec<f64> = ground.into_iter().map(|z| z.unwrap_or(f64::NAN)).collect();
        let crs = globe.model().crs.as_ref();
        let (model, _) = clutter.open(crs, Some(globe.model()), &points, &ground, warnings)?;
        Ok(Self { model, clutter })
    }

    /// Where `cells` of the ground lie in the raster.
    fn own_cells(
        &self,
        globe: &Globe,
        cells: impl Iterator<Item = [f64; 2]>,
    ) -> Result<Vec<[f64; 2]>> {
        let points: Vec<_> = cells.map(|cell| globe.model().point(cell)).collect();
        self.model.cells(&points)
    }

    /// The height of the clutter at `cells`, whose bare heights are `ground`.
    pub(super) fn at(&self, globe: &Globe, cells: &[[f64; 2]], ground: &[f64]) -> Result<Vec<f64>> {
        let cells = self.own_cells(globe, cells.iter().copied())?;
        let values = self.model.sample(&cells, &mut Vec::new())?.into_iter();
        let values = values.map(|value| value.unwrap_or(f64::NAN));
        Ok(values.zip(ground).map(|(value, &z)| self.clutter.above(value, z)).collect())
    }

    /// The height of the clutter on every cell of the bare `ground`. It warns if the raster has none
    /// for some known ground inside `outline`.
    pub(super) fn read(
        &self,
        globe: &Globe,
        ground: &Lattice<f64>,
        outline: &Outline,
        control: &Control,
        warnings: &mut Vec<String>,
    ) -> Result<Lattice<f64>> {
        let side = SIDE as i64;
        let cells_of = |block: &[i64; 2]| Square { first: block.map(|c| c * side), side }.cells();
        let mut lattice = Lattice::new(ground.blocks().to_vec(), 0.0);
        let mut cells = lattice.values_mut().iter_mut().zip(ground.values());
        let mut places = ground.blocks().iter().flat_map(cells_of);
        let mut first_missing = None;
        for blocks in ground.blocks().chunks(BATCH) {
            let parts = control.pieces(blocks.len(), 128, |part| {
                self.model
                    .sample_area(&self.own_cells(globe, blocks[part].iter().flat_map(cells_of))?)
            });
            for values in parts {
                let values = values.map_err(|error| error.at(self.clutter.name()))?;
                for (value, (cell, &z)) in values.into_iter().zip(cells.by_ref()) {
                    *cell = self.clutter.above(value, z);
                    let place = places.next();
                    if value.is_nan() && z.is_finite() && first_missing.is_none() {
                        first_missing = place.filter(|&place| outline.holds(place));
                    }
                }
            }
        }
        if let Some(place) = first_missing {
            let [x, y] = globe.xy(place)?.map(|c| (c * 1e6).round() / 1e6);
            warnings.push(format!(
                "{}: it has no height under some sight lines, first at {x}, {y}; that ground was taken to be bare",
                self.clutter.name()
            ));
        }
        Ok(lattice)
    }
}
