//! Stations from a file: its points, or the ends of its profile or line.

use super::{Input, Shape};
use crate::dem::ReadOptions;
use crate::error::Result;
use crate::link::Stations;
use crate::profile::Profile;
use crate::route::Route;
use std::path::Path;

/// The roles of columns that lines have. The others are those of points.
const OF_LINES: [&str; 5] = ["distance", "elevation", "x", "y", "clutter"];
const AS_LINE: &str = "the table was read as one line, whose ends are the stations, and any heights in it were not used; for a list of stations, add a column of ids";

fn stations(input: Input, options: &ReadOptions) -> Result<Stations> {
    let mut of_line = options.clone();
    of_line.columns.retain(|(role, _)| OF_LINES.contains(role));
    let profile = || match input {
        Input::File(path) => Profile::read(path, &of_line),
        Input::Bytes(bytes) => Profile::parse(bytes, &of_line),
    };
    // Without a model, a table of named points with their heights is a profile.
    if options.dem.is_none()
        && let Ok(profile) = profile()
    {
        return Stations::from_profile(&profile);
    }
    if input.shape(options)? == Shape::Points {
        return Stations::from_sites(&input.points(options)?, options);
    }
    if options.dem.is_none() || options.step.is_some() {
        return Stations::from_profile(&profile()?);
    }
    let stations = Stations::from_route(&match input {
        Input::File(path) => Route::read(path, &of_line)?,
        Input::Bytes(bytes) => Route::parse(bytes, &of_line)?,
    })?;
    Ok(if input.is_table(options)? { stations.with_warning(AS_LINE) } else { stations })
}

impl Stations {
    /// The points in `bytes`, which may be a stored plan, or else the ends of its one profile or line.
    /// A line over an elevation model is a route, unless the options have a step.
    pub fn parse(bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        stations(Input::Bytes(bytes), options)
    }

    /// As [`Stations::parse`], for a file.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        stations(Input::File(path.as_ref()), options)
    }
}
