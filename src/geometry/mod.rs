//! The terrain, exact points on it, and visibility.
//!
//! Coordinates are integers of magnitude at most [`grid::LIMIT`]. No decision is made in floating
//! point alone. Grazing counts as seeing, so every visibility interval is closed.

mod bands;
mod eye;
pub(crate) mod grid;
mod position;
pub(crate) mod spans;
mod terrain;
mod vertex;
mod visibility;

pub(crate) use eye::Eye;
pub(crate) use position::Pos;
pub(crate) use spans::Span;
pub(crate) use terrain::Terrain;
pub(crate) use vertex::Vertex;
pub(crate) use visibility::{Direction, Sight};
