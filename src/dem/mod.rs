//! Elevation models: their tiles on one lattice, their heights in metres, and cross sections.

mod clutter;
mod cutter;
mod geodesic;
mod heights;
mod lattices;
mod misses;
mod model;
mod mosaic;
mod options;
mod section;
mod tile;
mod tiles;
mod voids;

pub(crate) use clutter::Clutter;
pub(crate) use cutter::{Cutter, Origin, common_crs, ruler};
pub(crate) use model::Model;
pub(crate) use mosaic::SNAP;
pub use options::{DecimalMark, ReadOptions};
pub(crate) use tile::{Blocks, Encoding, Lazy, Tile, Window};
pub use tiles::Dem;
