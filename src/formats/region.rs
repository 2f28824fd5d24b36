//! Regions from files or bytes.

use super::{Input, Shape};
use crate::dem::ReadOptions;
use crate::error::Result;
use crate::region::Region;
use std::path::Path;

fn region(input: Input, options: &ReadOptions) -> Result<Region> {
    let area = input.polygons(options)?;
    let region = Region::of_area(&area, options, area.warnings.clone())?;
    let Some(crs) = region.crs().filter(|_| area.crs.is_none() && options.crs.is_none()) else {
        return Ok(region);
    };
    let warning = format!("the polygons name no CRS, so they were read in the model's, {crs}");
    Ok(region.with_warning(warning))
}

impl Region {
    /// All polygons in `bytes`, over the options' elevation model.
    pub fn parse(bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        region(Input::Bytes(bytes), options)
    }

    /// As [`Region::parse`], for a file.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        region(Input::File(path.as_ref()), options)
    }

    /// Whether `bytes` hold polygons and no lines, and so can only be meant as a region.
    pub fn is_in_bytes(bytes: &[u8], options: &ReadOptions) -> Result<bool> {
        Ok(matches!(Input::Bytes(bytes).shape(options)?, Shape::Polygons))
    }

    /// As [`Region::is_in_bytes`], for a file.
    pub fn is_in_file(path: impl AsRef<Path>, options: &ReadOptions) -> Result<bool> {
        Ok(matches!(Input::File(path.as_ref()).shape(options)?, Shape::Polygons))
    }
}
