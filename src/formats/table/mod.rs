//! Tables as people save them. `cells` splits the text, `layout` finds the header and the data,
//! `header` says what a column is, and `columns`, `numbers` and `units` read one; `profile` and `sites`
//! put them to use. `attributes` reads a feature's fields by the same names.

mod attributes;
mod cells;
mod columns;
mod finder;
mod header;
mod layout;
mod numbers;
mod profile;
mod rows;
mod site;
mod sites;
mod units;

pub(super) use attributes::site_from_attributes;
pub(super) use profile::{Course, course};
pub(super) use site::bearings;
pub(super) use sites::{holds_points, names_places, sites};
