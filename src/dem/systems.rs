//! The CRS of each tile, and the mosaics that the tiles make.

use super::heights::Heights;
use super::mosaic::Mosaic;
use super::{Dem, ReadOptions, Tile, warn};
use crate::earth::{Crs, Unit};
use crate::error::{Result, bail};

fn stated(tile: &Tile) -> Result<Option<Crs>> {
    let crs = tile.crs.clone().and_then(|text| text.as_deref().map(Crs::new).transpose());
    crs.map_err(|error| error.at(&tile.name))
}

/// The CRS that each tile states. All have one, or none has.
fn all_stated(dem: &Dem) -> Result<Vec<Option<Crs>>> {
    let mut systems: Vec<Option<Crs>> = Vec::new();
    for (index, tile) in dem.tiles.iter().enumerate() {
        let as_before = index > 0 && tile.crs == dem.tiles[index - 1].crs;
        systems.push(if as_before { systems[index - 1].clone() } else { stated(tile)? });
    }
    let with = systems.iter().position(Option::is_some);
    let without = systems.iter().position(Option::is_none);
    if let (Some(with), Some(without)) = (with, without) {
        bail!(
            Unsupported,
            "{} has a CRS, and {} has none; if they share it, name it with --dem-crs, and otherwise give the second its own with `gdal_translate -a_srs CRS`",
            dem.tiles[with].name,
            dem.tiles[without].name
        );
    }
    Ok(systems)
}

/// The CRS of each tile. They have none only if they and the lines, whose CRS is `lines`, are on
/// one plane.
fn systems(
    dem: &Dem,
    lines: Option<&Crs>,
    options: &ReadOptions,
    warnings: &mut Vec<String>,
) -> Result<Vec<Option<Crs>>> {
    let for_all = |crs: Option<&Crs>| Ok(vec![crs.cloned(); dem.tiles.len()]);
    if let Some(crs) = &options.dem_crs {
        return for_all(Some(crs));
    }
    let on_one_plane = options.distance_unit.is_some() && lines.is_none();
    let stated = match all_stated(dem) {
        Err(_) if on_one_plane && dem.tiles.len() == 1 => vec![None],
        stated => stated?,
    };
    if stated[0].is_some() {
        return Ok(stated);
    }
    let name = &dem.tiles[0].name;
    if let Some(crs) = &options.crs {
        warnings
            .push(format!("{name} has no CRS, and was taken to be in the line's, {}", crs.name()));
    } else if !on_one_plane {
        bail!(
            Input,
            "{name} has no CRS: name it with --dem-crs (EPSG:4326 for degrees), or give --distance-unit m if it and the line are metres on one plane"
        );
    }
    for_all(options.crs.as_ref())
}

/// The tiles of `dem` by CRS and lattice. The first mosaic starts with the first tile.
pub(super) fn mosaics(
    dem: &Dem,
    lines: Option<&Crs>,
    options: &ReadOptions,
    warnings: &mut Vec<String>,
) -> Result<Vec<Mosaic>> {
    let mut mosaics: Vec<Mosaic> = Vec::new();
    let mut notes = Vec::new();
    for (tile, crs) in dem.tiles.iter().zip(systems(dem, lines, options, warnings)?) {
        let stated = crs.as_ref().and_then(Crs::vertical_unit).and_then(Unit::measuring);
        let heights = Heights {
            units: [options.elevation_unit, stated],
            nodata: options.nodata,
            on_earth: crs.as_ref().is_some_and(Crs::is_on_earth),
        };
        let unit = heights.unit(tile);
        if let Some(crs) = &crs {
            notes.extend(crs.advice(unit.is_some(), options.distance_unit.is_some()));
        }
        unit.unwrap_or(Unit::Metre).convert(&mut [], "elevations", &mut notes);
        let is_alike = |mosaic: &Mosaic| {
            mosaic.crs.as_ref().map(Crs::name) == crs.as_ref().map(Crs::name)
                && mosaic.heights.units == heights.units
        };
        if !mosaics.iter_mut().any(|mosaic| is_alike(mosaic) && mosaic.add(tile)) {
            mosaics.push(Mosaic::new(tile, crs, heights));
        }
    }
    for note in notes {
        warn(warnings, note);
    }
    Ok(mosaics)
}
