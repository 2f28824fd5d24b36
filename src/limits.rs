//! The limits on input. `docs/inputs.md` lists them for users.

use crate::error::{Result, bail};

/// Bytes in a text file.
pub(crate) const FILE_BYTES: u64 = 1 << 30;
/// Bytes that the members of an archive unpack to, in all.
pub(crate) const UNPACKED_BYTES: u64 = 2 << 30;
/// Files in a folder or an archive.
pub(crate) const MEMBERS: usize = 100_000;
/// Vertices in a profile, and samples on a line.
pub(crate) const VERTICES: usize = 20_000_000;
/// Cells in one row of a table.
pub(crate) const COLUMNS: usize = 10_000;
/// Levels of nesting in JSON and XML.
pub(crate) const NESTING: usize = 128;
/// Bytes in one decoded block of a raster.
pub(crate) const BLOCK_BYTES: usize = 256 << 20;
/// Cells in a grid that a host hands over.
pub(crate) const GRID_CELLS: usize = 1 << 29;
/// The magnitude of a coordinate, height or cost.
pub(crate) const MAGNITUDE: f64 = 1e30;
/// Characters in an exact distance.
pub(crate) const EXACT_DIGITS: usize = 10_000;
/// Guards that a range may call for.
pub(crate) const GUARDS: f64 = 1e7;
/// Intervals in the views that are written out.
pub(crate) const INTERVALS: usize = 20_000_000;
/// Cells in the corridor of a route.
pub(crate) const PLACES: usize = 5_000_000;
/// Cells in a region.
pub(crate) const REGION_CELLS: usize = 100_000_000;
/// Cells in a region that is solved, with its corridor.
pub(crate) const REGION_PLACES: usize = 12_000_000;
/// Cells under the sight lines of a route.
pub(crate) const SURFACE_CELLS: usize = 200_000_000;
/// Columns or rows that a route with its places may span.
pub(crate) const SURFACE_SPAN: f64 = 500_000.0;
/// Points in U.
pub(crate) const CANDIDATES: usize = 250_000;
/// Intervals in the overlay of a discretization.
pub(crate) const OVERLAY: usize = 10_000_000;
/// Entries in the rows of a discretization.
pub(crate) const MODEL_ENTRIES: usize = 200_000_000;

pub(crate) fn non_negative(name: &str, value: f64) -> Result<f64> {
    if !(0.0..=MAGNITUDE).contains(&value) {
        bail!(Argument, "{name} must be a finite number that is not negative, not {value:?}");
    }
    Ok(value + 0.0)
}

pub(crate) fn in_range(value: f64) -> bool {
    value.abs() <= MAGNITUDE
}

/// Guards in a plan whose leeway is worked out unasked. That needs every guard's whole view, which
/// in a large plan takes longer than the solve.
pub(crate) const LEEWAY_GUARDS: usize = 1000;
