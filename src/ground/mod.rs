//! The ground of a model, as routes, regions and links share it.

mod advice;
mod clutter;
mod corridor;
mod footprint;
mod globe;
mod locate;
mod near;
mod places;
mod plain_ray;
mod read;
pub(crate) mod slope;

pub(crate) use advice::advice;
pub(crate) use clutter::ClutterModel;
pub(crate) use corridor::corridor;
pub(crate) use footprint::{Beside, Footprint};
pub(crate) use globe::Globe;
pub(crate) use locate::{Located, locate, locate_known, place};
pub(crate) use near::NearLines;
pub(crate) use places::{PlaceIndex, centre, snap};
pub(crate) use plain_ray::{PlainRays, SightLine};
pub(crate) use read::{Ground, Reach};
