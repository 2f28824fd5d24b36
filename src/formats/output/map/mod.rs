//! Maps over shaded relief, in the towers' colours.

mod marks;
pub(super) mod region;
pub(super) mod relief;
pub(super) mod route;
pub(super) mod sheet;
mod strip;
