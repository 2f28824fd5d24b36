//! The Earth: units, coordinate systems, distance and curvature, and the points, lines and polygons
//! that users give on it.

mod area;
pub(crate) mod between;
mod crs;
pub(crate) mod curvature;
mod line;
mod lines;
mod ruler;
mod sight;
mod site;
mod unit;

pub use area::Area;
pub(crate) use area::Side;
pub(crate) use crs::{Conversion, Crs, WGS84, compose};
pub(crate) use line::{Line, LineCrs, Structure};
pub use lines::Lines;
pub(crate) use ruler::{BENDS, Ruler};
pub(crate) use sight::SightSettings;
pub use site::Site;
pub use unit::Unit;
