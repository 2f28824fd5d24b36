//! The ground of a model, as routes, regions and links share it.

mod globe;
mod places;

pub(crate) use globe::Globe;
pub(crate) use places::{PlaceIndex, centre, snap};
