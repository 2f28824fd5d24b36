//! Elevation models: one or more tiles.

use super::Tile;
use crate::error::{Result, bail};
use std::sync::Arc;

/// An elevation model. It is immutable and cheap to clone.
#[derive(Clone)]
pub struct Dem {
    pub(super) tiles: Arc<[Arc<Tile>]>,
    /// A folder or an archive from whose rasters those of the terrain were chosen by their names.
    pub(crate) chosen_from: Option<Arc<str>>,
}

impl std::fmt::Debug for Dem {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.tiles.iter().map(|tile| &tile.name)).finish()
    }
}

impl Dem {
    /// A model from `height` rows of `width` values. `geotransform` is GDAL's. NaN is a void, as is
    /// `nodata`. Without a `crs`, the reading options must name one or a unit.
    pub fn from_grid(
        values: Vec<f64>,
        width: usize,
        height: usize,
        geotransform: [f64; 6],
        crs: Option<&str>,
        nodata: Option<f64>,
    ) -> Result<Self> {
        let tile = Tile::from_grid("the grid", values, [width, height], geotransform, nodata)?;
        Self::new(vec![Tile { crs: Ok(crs.map(Into::into)), ..tile }])
    }

    /// The same model, whose numbers stand for the heights `number * scale + offset` in `unit`. That
    /// is a name as rasters spell it, such as `ft` or `US survey foot`.
    pub fn with_heights(&self, scale: f64, offset: f64, unit: Option<&str>) -> Result<Self> {
        if !(scale.is_normal() && offset.is_finite()) {
            bail!(
                Argument,
                "the scale {scale} and the offset {offset} must be finite, and the scale not 0"
            );
        }
        let change = |tile: &Arc<Tile>| {
            let mut tile = Tile::clone(tile);
            tile.encoding.scale = scale;
            tile.encoding.offset = offset;
            unit.into_iter().for_each(|name| tile.name_unit(name));
            tile
        };
        Self::new(self.tiles.iter().map(change).collect())
    }

    /// One model from the tiles of several. A host can so hand over only the blocks near a line.
    pub fn merge(parts: &[Self]) -> Result<Self> {
        if parts.is_empty() {
            bail!(Argument, "an elevation model needs at least one part");
        }
        Ok(Self {
            tiles: parts.iter().flat_map(|part| part.tiles.iter().cloned()).collect(),
            chosen_from: parts.iter().find_map(|part| part.chosen_from.clone()),
        })
    }

    /// The warnings of its tiles, each once.
    pub(super) fn warnings(&self) -> Vec<String> {
        let mut seen = std::collections::HashSet::new();
        let all =
            self.tiles.iter().flat_map(|tile| tile.warnings.iter().map(move |text| (tile, text)));
        all.filter(|(_, text)| seen.insert(*text))
            .map(|(tile, text)| format!("{}: {text}", tile.name))
            .collect()
    }

    pub(crate) fn new(tiles: Vec<Tile>) -> Result<Self> {
        if tiles.is_empty() {
            bail!(Argument, "an elevation model needs at least one file");
        }
        for Tile { name, size, transform: t, .. } in &tiles {
            if size.contains(&0) {
                bail!(Input, "{name}: the raster has no cells");
            }
            if !(t.iter().copied().all(crate::limits::in_range)
                && (t[1] * t[5] - t[2] * t[4]).is_normal())
            {
                bail!(
                    Input,
                    "{name}: the geotransform {t:?} is not finite, or gives cells no area"
                );
            }
        }
        Ok(Self { tiles: tiles.into_iter().map(Arc::new).collect(), chosen_from: None })
    }
}
