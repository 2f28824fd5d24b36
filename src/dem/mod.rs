//! Elevation models: their tiles on one lattice, their heights in metres, and cross sections.

mod bilinear;
mod blocks;
mod clutter;
mod collar;
mod cutter;
mod encoding;
mod fill;
mod geodesic;
mod heights;
mod lattices;
mod misses;
mod mixture;
mod model;
mod mosaic;
mod options;
mod overlaps;
mod resample;
mod section;
mod splice;
mod systems;
#[cfg(test)]
mod tests;
mod tile;
mod tiles;
mod voids;

pub(crate) use bilinear::SNAP;
pub(crate) use blocks::{Blocks, Lazy, Window};
pub(crate) use clutter::Clutter;
pub(crate) use cutter::{Cutter, Origin, common_crs, ruler};
pub(crate) use encoding::Encoding;
pub(crate) use model::Model;
pub use options::{DecimalMark, ReadOptions};
pub(crate) use tile::Tile;
pub use tiles::Dem;

/// Adds a warning, unless it is there already.
fn warn(warnings: &mut Vec<String>, text: String) {
    if !warnings.contains(&text) {
        warnings.push(text);
    }
}
