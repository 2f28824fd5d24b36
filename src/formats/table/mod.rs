//! Tables as people save them. `cells` splits the text, `layout` finds the header and the data,
//! `header` says what a column is, and `columns`, `numbers` and `units` read one; `profile` and `sites`
//! put them to use.

mod cells;
mod columns;
mod finder;
mod header;
mod layout;
mod numbers;
mod profile;
mod sites;
mod units;

pub(super) use profile::lines;
pub(super) use sites::{site_from_fields, sites};
