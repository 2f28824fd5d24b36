//! Readers and writers, one for each format.

mod choice;
mod collection;
mod condition;
mod document;
mod feature;
mod features;
mod file;
mod input;
mod output;
mod plan;
mod raster;
mod region;
mod results;
mod source;
mod stations;
mod structure;
mod table;
mod tags;
mod text;
mod vector;
mod xml;

pub use choice::file_of;
pub(crate) use feature::Shape;
pub use file::write_file;
pub(crate) use input::Input;
pub(crate) use output::Part;
pub use output::{Format, ModelFormat, Report, export_model};

/// The version that result files carry. It rises when a reader of the old one would go wrong.
const FORMAT_VERSION: u64 = 1;

/// Runs a reader that rests on another crate's parser, which may panic on a damaged file.
fn contained<T>(format: &str, read: impl FnOnce() -> crate::Result<T>) -> crate::Result<T> {
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(read));
    outcome.unwrap_or_else(|_| crate::error::bail!(Input, "the {format} file is damaged"))
}
