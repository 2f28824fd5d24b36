//! Damaged rasters end in an error, never in a panic.
