//! Decides whether the input is a region, reads it, and writes its viewshed.

use crate::Outcome;
use crate::args::{Input, Problem, Rasters, Sight};
use crate::load::Ground;
use crate::outputs::extension;
use tguard::{Cover, ReadOptions, Region, Report};

/// Whether the input has polygons and no lines. `piped` holds standard input, if that is the input.
fn holds_region(args: &Input, piped: Option<&[u8]>, options: &ReadOptions) -> bool {
    let found = match (piped, &args.input) {
        (Some(bytes), _) => Region::is_in_bytes(bytes, options),
        (None, Some(path)) => Region::is_in_file(path, options),
        (None, None) => Ok(false),
    };
    found.unwrap_or(false)
}

fn read(args: &Input, piped: Option<&[u8]>, options: &ReadOptions) -> Outcome<Region> {
    Ok(match (piped, &args.input) {
        (Some(bytes), _) => Region::parse(bytes, options)?,
        (None, Some(path)) => Region::read(path, options)?,
        (None, None) if args.from.is_some() => {
            return Err("--from and --to give a line, and --cover region needs polygons".into());
        }
        (None, None) => Region::from_model(options)?,
    })
}

/// The region that is asked for, or that a file without lines holds; or else the `lines`.
pub fn or_lines(
    (args, problem): (&Input, &Problem),
    piped: Option<&[u8]>,
    options: &ReadOptions,
    lines: impl FnOnce() -> Outcome<Vec<tguard::Result<Ground>>>,
) -> Outcome<Vec<tguard::Result<Ground>>> {
    if problem.cover != Some(Cover::Region) {
        if args.input.is_none() && args.from.is_none() {
            return Err(
                "give a file, --from and --to, or --cover region for the whole model".into()
            );
        }
        // Lines come first, so that a large file of them is read only once.
        let lines = lines();
        if lines.is_ok() || !holds_region(args, piped, options) {
            return lines;
        }
    }
    if problem.sight == Some(Sight::Profile) {
        return Err("--sight profile does not apply to a region, which has true sight".into());
    }
    Ok(vec![Ok(Ground::Region(read(args, piped, options)?))])
}

impl Rasters {
    /// Refuses a viewshed that cannot be written for `grounds`.
    pub fn check(&self, grounds: &[tguard::Result<Ground>]) -> Outcome<()> {
        let Some(path) = &self.viewshed else { return Ok(()) };
        if !is_region(grounds) {
            return Err("--viewshed needs a region: give polygons, or --cover region".into());
        }
        if !["tif", "tiff", "geotiff"].contains(&extension(path).as_str()) {
            let name = path.display();
            return Err(
                format!("--viewshed writes a GeoTIFF, and {name} is no name for one").into()
            );
        }
        Ok(())
    }

    pub fn write(&self, reports: &[Report]) -> Outcome<()> {
        if let (Some(path), [report]) = (&self.viewshed, reports)
            && report.region().is_some()
        {
            report.viewshed()?.write(path)?;
        }
        Ok(())
    }
}

pub fn is_region(grounds: &[tguard::Result<Ground>]) -> bool {
    matches!(grounds, [Ok(Ground::Region(_))])
}
