//! Mosaics that differ in lattice or CRS, read on one lattice. The finest that knows a cell gives
//! its height.

use super::overlaps::{self, Overlaps};
use super::resample::Resampled;
use super::{Model, warn};
use crate::control::Control;
use crate::error::Result;
use crate::surface::{Lattice, OUTSIDE, SIDE};

const AREA: usize = SIDE * SIDE;
/// Of the blocks that finer mosaics have filled, one in so many is read again to compare them.
const COMPARED: usize = 16;

pub(super) struct Part {
    pub resampled: Resampled,
    /// What the user should know if it gives any height.
    pub warning: Option<String>,
}

pub(super) struct Mixture {
    /// The finest first.
    pub parts: Vec<Part>,
    /// The part whose own lattice this is.
    pub native: Option<usize>,
}

impl Model {
    /// The height of a mosaic at `cell` if it is known, and the name of the nearest tile with one.
    pub(super) fn known_at(&self, cell: [f64; 2]) -> Result<Option<(&str, f64)>> {
        let height = self.blend(&[cell], &mut Vec::new())?[0];
        let tiles = self.mosaics()[0].known_at(cell.map(|c| c.round() as i64))?;
        let name = tiles.first().map_or(self.base.name.as_str(), |(name, _)| name);
        Ok(height.is_finite().then_some((name, height)))
    }
}

impl Part {
    fn report(&self, warnings: &mut Vec<String>) {
        if let Some(warning) = &self.warning {
            warn(warnings, warning.clone());
        }
    }

    /// Lays its heights over those of `lattice` if it is `finer`, and otherwise under them.
    fn lay(
        &self,
        finer: bool,
        lattice: &mut Lattice<f64>,
        overlaps: &mut Overlaps<usize>,
        control: &Control,
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        let is_open = |index: usize| {
            lattice.values()[index * AREA..][..AREA].iter().any(|height| !height.is_finite())
        };
        let mut blocks: Vec<_> = lattice.blocks().iter().copied().enumerate().collect();
        blocks.retain(|&(index, _)| finer || index % COMPARED == 0 || is_open(index));
        let values = lattice.values_mut();
        let mut used = false;
        self.resampled.read(&blocks, control, warnings, |block, heights| {
            for (index, &own) in (block * AREA..).zip(heights) {
                let other = values[index];
                used |= own.is_finite() && (finer || !other.is_finite());
                let [first, second] = if finer { [own, other] } else { [other, own] };
                values[index] = overlaps.settle(first, second, index);
            }
        })?;
        if used {
            self.report(warnings);
        }
        Ok(())
    }
}

impl Mixture {
    /// Each mosaic on its own lattice, the finest first.
    pub fn models(&self) -> impl Iterator<Item = &Model> {
        self.parts.iter().map(|part| &part.resampled.model)
    }

    fn report_overlap(&self, cell: [i64; 2], warnings: &mut Vec<String>) -> Result<()> {
        let mut known = Vec::new();
        for Part { resampled, .. } in &self.parts {
            for own in resampled.locate(&[cell]).1 {
                known.extend(resampled.model.known_at(own)?);
            }
        }
        overlaps::report(&known, warnings);
        Ok(())
    }

    /// The heights of `cells`: `OUTSIDE` where no tile holds one, and NaN in a void.
    pub fn centres(&self, cells: &[[i64; 2]], warnings: &mut Vec<String>) -> Result<Vec<f64>> {
        let mut heights = vec![OUTSIDE; cells.len()];
        let mut overlaps = Overlaps::new();
        for part in &self.parts {
            let (indices, places) = part.resampled.locate(cells);
            let own = part.resampled.model.blend(&places, warnings)?;
            let mut used = false;
            for (index, own) in indices.into_iter().zip(own) {
                used |= own.is_finite() && !heights[index].is_finite();
                heights[index] = overlaps.settle(heights[index], own, cells[index]);
            }
            if used {
                part.report(warnings);
            }
        }
        if let Some(cell) = overlaps.worst {
            self.report_overlap(cell, warnings)?;
        }
        Ok(heights)
    }

    /// Reads every block of `lattice`, whose cells must start as `OUTSIDE`.
    pub fn fill(
        &self,
        lattice: &mut Lattice<f64>,
        control: &Control,
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        let (finer, mut coarser) = self.parts.split_at(self.native.unwrap_or(0));
        if self.native.is_some() {
            coarser[0].resampled.model.fill(lattice, control, warnings)?;
            coarser = &coarser[1..];
        }
        let mut overlaps = Overlaps::new();
        for part in finer.iter().rev() {
            part.lay(true, lattice, &mut overlaps, control, warnings)?;
        }
        for part in coarser {
            part.lay(false, lattice, &mut overlaps, control, warnings)?;
        }
        let Some(index) = overlaps.worst else { return Ok(()) };
        let [x, y] = lattice.blocks()[index / AREA].map(|c| c * SIDE as i64);
        self.report_overlap([x + (index % SIDE) as i64, y + (index % AREA / SIDE) as i64], warnings)
    }
}
