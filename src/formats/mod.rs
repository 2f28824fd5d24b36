//! Readers and writers, one for each format.

mod features;
mod file;
mod geojson;
mod gpx;
mod input;
mod kml;
mod output;
mod raster;
mod results;
mod table;
mod text;
mod xml;

pub use file::write_file;
pub(crate) use output::Part;
pub use output::{Format, ModelFormat, Report, export_model};

/// The version that result files carry. It rises when a reader of the old one would go wrong.
const FORMAT_VERSION: u64 = 1;
