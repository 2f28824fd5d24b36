//! Links between mast tops, by radio or by sight: their stations, and which links hold.

mod group;
mod hull;
mod masts;
mod obstacles;
mod path;
mod reach;
mod section;
mod skyline;
mod stations;
mod wires;

pub(crate) use group::cut;
pub(crate) use masts::Masts;
pub(crate) use obstacles::{Obstacles, Screen};
pub(crate) use path::{Mast, Path, Radio, TOLERANCE};
pub(crate) use reach::{Reached, Unreached};
pub(crate) use section::{Section, Vertex};
pub(crate) use skyline::Skyline;
pub(crate) use stations::Between;
pub use stations::Stations;
