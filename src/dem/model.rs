//! An elevation model as the lines of one file meet it: from their CRS to its cells, and from its
//! numbers to metres.

use super::bilinear::{Between, SNAP};
use super::mixture::Mixture;
use super::mosaic::{Extent, Mosaic, Placed};
use super::{Dem, ReadOptions, Tile, collar, lattices, systems, warn};
use crate::control::Control;
use crate::earth::between::unwrap;
use crate::earth::{Conversion, Crs, Unit};
use crate::error::Result;
use crate::surface::{Lattice, OUTSIDE};
use std::sync::Arc;

pub(super) enum Tiles {
    Aligned(Mosaic),
    /// They differ in CRS, in spacing, or in where their cells start.
    Mixed(Mixture),
}

pub(crate) struct Model {
    pub(super) tiles: Tiles,
    /// The tile whose columns and rows are the model's.
    pub(super) base: Arc<Tile>,
    pub(super) extents: Vec<Extent>,
    pub crs: Option<Crs>,
    pub to_model: Conversion,
    /// Whether the lines, and whether the model, are in degrees.
    pub(super) geographic: [bool; 2],
    /// Whether heights of 0 may be a collar.
    pub(super) doubts_zeros: bool,
}

impl Model {
    /// Lines whose `crs` is unknown take the model's. `points` are theirs.
    pub fn new(
        dem: &Dem,
        crs: &mut Option<Crs>,
        points: &[[f64; 2]],
        options: &ReadOptions,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let doubts_zeros = !options.nodata.is_some_and(f64::is_nan);
        Self::open(dem, crs, points, options, doubts_zeros, warnings)
    }

    /// A raster of clutter for `points` in `crs`. A surface model has the unit that the user gave for
    /// its `bare` ground, or the ground's own if it states none.
    pub(super) fn of_clutter(
        dem: &Dem,
        crs: Option<&Crs>,
        bare: Option<&Self>,
        points: &[[f64; 2]],
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        // Without any CRS, the two are taken to share one plane, as the line and its ground did.
        let options = ReadOptions {
            distance_unit: Some(Unit::Metre),
            elevation_unit: bare.and_then(|bare| bare.unit_for_surface(dem)),
            ..ReadOptions::new()
        };
        Self::open(dem, &mut crs.cloned(), points, &options, false, warnings)
    }

    fn unit_for_surface(&self, surface: &Dem) -> Option<Unit> {
        let mosaic = self.mosaics()[0];
        let states_unit = |tile: &Arc<Tile>| {
            let crs = tile.crs.clone().ok().flatten().and_then(|text| Crs::new(&text).ok());
            tile.unit.is_some() || crs.is_some_and(|crs| crs.vertical_unit().is_some())
        };
        if surface.tiles.first().is_some_and(states_unit) {
            return mosaic.heights.units[0];
        }
        mosaic.heights.unit(mosaic.base())
    }

    fn open(
        dem: &Dem,
        crs: &mut Option<Crs>,
        points: &[[f64; 2]],
        options: &ReadOptions,
        doubts_zeros: bool,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let mosaics = systems::mosaics(dem, crs.as_ref(), options, warnings)?;
        warnings.extend(dem.warnings());
        if let (None, Some(first)) = (&crs, &mosaics[0].crs) {
            if mosaics.iter().flat_map(|mosaic| &mosaic.crs).any(|own| own.name() != first.name()) {
                warnings.push(format!(
                    "the tiles differ in CRS, and the line was taken to be in that of the first, {}; if it is not, give --crs",
                    first.name()
                ));
            }
            *crs = Some(first.clone());
        }
        let near = points.first().copied().unwrap_or_default();
        let mut models = Vec::new();
        for mosaic in mosaics {
            let to_model = Conversion::between(crs.as_ref(), mosaic.crs.as_ref(), near)?;
            if let Some(doubt) = &to_model.doubt {
                warn(warnings, doubt.clone());
            }
            models.push(Self {
                base: mosaic.base().clone(),
                extents: mosaic.placed.iter().map(Placed::extent).collect(),
                crs: mosaic.crs.clone(),
                to_model,
                geographic: [&*crs, &mosaic.crs]
                    .map(|c| c.as_ref().is_some_and(Crs::is_geographic)),
                doubts_zeros,
                tiles: Tiles::Aligned(mosaic),
            });
        }
        if models.len() == 1 { Ok(models.remove(0)) } else { lattices::unite(models, points) }
    }

    /// The place of a column and row in the model's CRS.
    pub fn point(&self, cell: [f64; 2]) -> [f64; 2] {
        self.base.point(cell.map(|c| c + 0.5))
    }

    /// The column and row of a place in the model's CRS. A longitude is taken on the turn nearest to
    /// the cell `near`, or to the first tile.
    pub fn own_cell(&self, [x, y]: [f64; 2], near: Option<[f64; 2]>) -> [f64; 2] {
        let near = self.base.point(near.unwrap_or([self.base.size[0] as f64 / 2.0, 0.0]))[0];
        self.base.cell([if self.geographic[1] { unwrap(x, near) } else { x }, y])
    }

    /// As [`Self::own_cell`], for a point of the lines.
    pub fn cell(&self, point: [f64; 2], near: Option<[f64; 2]>) -> Result<[f64; 2]> {
        Ok(self.own_cell(self.to_model.apply(point)?, near))
    }

    pub fn cells(&self, points: &[[f64; 2]]) -> Result<Vec<[f64; 2]>> {
        points.iter().map(|&point| self.cell(point, None)).collect()
    }

    /// The first and the last cell of each tile.
    pub fn extents(&self) -> impl Iterator<Item = Extent> {
        self.extents.iter().copied()
    }

    /// That of a tile which holds the point at this column and row.
    pub(super) fn extent_at(&self, cell: [f64; 2]) -> Option<Extent> {
        const RIM: f64 = 0.5 + SNAP;
        self.extents().find(|[first, last]| {
            (0..2).all(|i| (first[i] as f64 - RIM..=last[i] as f64 + RIM).contains(&cell[i]))
        })
    }

    pub fn holds(&self, cell: [f64; 2]) -> bool {
        self.extent_at(cell).is_some()
    }

    pub(super) fn mosaics(&self) -> Vec<&Mosaic> {
        match &self.tiles {
            Tiles::Aligned(mosaic) => vec![mosaic],
            Tiles::Mixed(mixture) => mixture.models().flat_map(Self::mosaics).collect(),
        }
    }

    /// The bilinear heights at `cells`: `OUTSIDE` outside the model, and NaN in a void.
    pub(super) fn blend(&self, cells: &[[f64; 2]], warnings: &mut Vec<String>) -> Result<Vec<f64>> {
        let mut centres: Vec<_> = cells.iter().flat_map(|&at| Between::new(at).cells()).collect();
        centres.dedup();
        centres.sort_unstable();
        centres.dedup();
        let heights = match &self.tiles {
            Tiles::Aligned(mosaic) => mosaic.centres(&centres, warnings)?,
            Tiles::Mixed(mixture) => mixture.centres(&centres, warnings)?,
        };
        let height_of = |centre| heights[centres.partition_point(|&other| other < centre)];
        Ok(cells.iter().map(|&at| Between::new(at).height(height_of)).collect())
    }

    /// The heights at `cells`: `None` outside the model, and NaN in a void.
    pub fn sample(
        &self,
        cells: &[[f64; 2]],
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Option<f64>>> {
        // Blending leaves noise far below what any model resolves; rounding keeps the integers small.
        let rounded = |height: f64| (height != OUTSIDE).then(|| (height * 1e6).round() / 1e6);
        Ok(self.blend(cells, warnings)?.into_iter().map(rounded).collect())
    }

    /// Reads every block of `lattice`, whose cells must start as `OUTSIDE`.
    pub fn fill(
        &self,
        lattice: &mut Lattice<f64>,
        control: &Control,
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        match &self.tiles {
            Tiles::Aligned(mosaic) => mosaic.fill(lattice, control, warnings)?,
            // Each of its mosaics looks for its own collar, which resampling would blur.
            Tiles::Mixed(mixture) => return mixture.fill(lattice, control, warnings),
        }
        if self.doubts_zeros {
            collar::check(lattice, control, warnings);
        }
        Ok(())
    }
}
