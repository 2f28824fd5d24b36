//! Elevation models in files, folders and archives.

mod ascii;
mod band;
mod dted;
mod geokeys;
mod geotiff;
mod hgt;
mod sidecars;
mod vrt;

use super::source::{self, Source};
use crate::dem::{Dem, Lazy, Tile};
use crate::error::{Error, Result, fault};
use std::path::Path;
use std::sync::Arc;

/// Formats that are refused by name: where their signature is, and what it says.
const OTHERS: [(usize, &[u8], &str); 7] = [
    (0, b"CDF", "netCDF"),
    (0, b"\x89HDF", "HDF5 or netCDF-4"),
    (0, b"EHFA", "ERDAS IMAGINE"),
    (0, b"SQLite format", "a GeoPackage raster"),
    (0, b"\x89PNG", "PNG"),
    (0, b"\xff\xd8\xff", "JPEG"),
    (4, b"jP  ", "JPEG 2000"),
];
/// The same for what GDAL cannot convert as it is, with what to do.
const UNCONVERTED: [(usize, &[u8], &str); 7] = [
    (0, b"LASF", "a LAS point cloud is no grid: make a raster of its ground first"),
    (257, b"ustar", "a tar archive is not read: unpack it with `tar -xf`, and give its folder"),
    (0, b"7z\xbc\xaf", "a 7-Zip archive is not read: unpack it, and give its folder"),
    (0, b"Rar!", "a RAR archive is not read: unpack it, and give its folder"),
    (0, b"BZh", "a bzip2 archive is not read: unpack it"),
    (0, b"\xfd7zXZ", "an xz archive is not read: unpack it"),
    (0, b"PK\x03\x04", "archives in archives are read only two deep: unpack it"),
];
/// The extensions of tiles in a folder or an archive.
const TILES: [&str; 9] = ["tif", "tiff", "hgt", "asc", "dt0", "dt1", "dt2", "zip", "gz"];
/// Rasters that come beside a model in a delivery, by a word in their name.
const COMPANIONS: [&str; 10] =
    ["num", "msk", "stk", "wbm", "edm", "flm", "hem", "acm", "hillshade", "ql"];

/// Stands for the file in a command that a message suggests.
const INPUT: &str = " INPUT ";
/// The command that turns any raster into one that is read here.
const CONVERT: &str =
    "convert it with `gdal_translate -of GTiff -co COMPRESS=DEFLATE -co TILED=YES INPUT dem.tif`";

fn refusal(source: &Source, head: &[u8]) -> Error {
    let named = |list: &[(usize, &[u8], &'static str)]| {
        let signed = list
            .iter()
            .find(|(at, magic, _)| head.get(*at..).is_some_and(|rest| rest.starts_with(magic)));
        signed.map(|(.., words)| *words)
    };
    if let Some(advice) = named(&UNCONVERTED) {
        return fault!(Unsupported, "{advice}");
    }
    let format =
        named(&OTHERS).map_or(format!("this format (.{})", source.extension()), Into::into);
    fault!(
        Unsupported,
        "{format} is not supported, only GeoTIFF, SRTM .hgt, DTED, ESRI ASCII grids and VRT mosaics are; {CONVERT}"
    )
}

/// One raster file, of which only the header is read.
fn plain(source: &Source) -> Result<Tile> {
    if source.extension() == "hgt" {
        return hgt::open(source);
    }
    let head = source.head(512)?;
    if [b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"].iter().any(|magic| head.starts_with(*magic)) {
        super::contained("TIFF", || geotiff::open(source))
    } else if head.starts_with(b"UHL") {
        dted::open(source)
    } else if super::text::is_grid(&head) {
        ascii::open(source)
    } else {
        Err(refusal(source, &head))
    }
}

/// Runs `open`, applies the files beside `source`, and names it in an error.
fn tile(source: &Source, open: impl FnOnce(&Source) -> Result<Tile>) -> Result<Tile> {
    let name = |error: Error| error.replace(INPUT, &format!(" {} ", source.gdal_name()));
    let mut tile = open(source)
        .and_then(|tile| sidecars::apply(source, tile))
        .map_err(|error| name(error).in_file(&source.name()))?;
    tile.crs = tile.crs.map_err(name);
    Ok(tile)
}

/// The same tile, which holds no file open and no bytes until one of its cells is read.
fn put_away(source: &Source, opened: Tile) -> Tile {
    let source = source.forgotten();
    let blocks = Lazy::new(opened.blocks.block(), move || Ok(tile(&source, plain)?.blocks));
    Tile { blocks: Arc::new(blocks), ..opened }
}

fn is_tile(source: &Source) -> bool {
    let name = source.path().file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    TILES.contains(&source.extension().as_str())
        && !COMPANIONS.contains(&name.rsplit(['_', '-', '.']).next().unwrap_or_default())
}

/// The tiles among `files`. One that cannot be read is a warning, unless none can.
fn several(mut files: Vec<Source>) -> Result<Vec<Tile>> {
    if !files.iter().any(is_tile) {
        // The largest file is the model, or else the one to say what to do about.
        let largest = files
            .into_iter()
            .max_by_key(|file| (file.extension() == "vrt", file.size().unwrap_or(0)));
        return largest.map_or_else(
            || Err(fault!(Input, "there are no files in it")),
            |file| open(&file, true),
        );
    }
    files.retain(is_tile);
    let (mut tiles, mut failures, alone) = (Vec::new(), Vec::new(), files.len() == 1);
    for file in files {
        match open(&file, alone) {
            Ok(found) => tiles.extend(found),
            Err(error) => failures.push(error),
        }
    }
    match (tiles.first_mut(), failures.first()) {
        (None, Some(error)) => return Err(error.clone()),
        (Some(tile), Some(error)) => tile
            .warnings
            .push(format!("{} files beside it were left out, first {error}", failures.len())),
        (_, None) => {}
    }
    Ok(tiles)
}

/// The tiles of a file. Unless it stands `alone`, they are opened again when they are needed.
fn open(source: &Source, alone: bool) -> Result<Vec<Tile>> {
    let packed = if source.extension() == "hgt" {
        None
    } else {
        source.unpack().map_err(|error| error.in_file(&source.name()))?
    };
    Ok(match packed {
        Some(files) if files.len() == 1 => open(&files[0], alone)?,
        Some(files) => several(files).map_err(|error| error.in_file(&source.name()))?,
        None if source.extension() != "hgt" && vrt::recognises(&source.head(512)?) => {
            vec![tile(source, |source| vrt::open(source, |part| tile(part, plain)))?]
        }
        None if alone => vec![tile(source, plain)?],
        None => vec![put_away(source, tile(source, plain)?)],
    })
}

impl Dem {
    /// Opens the tiles of one model: GeoTIFF, SRTM `.hgt`, DTED, ESRI ASCII grids or VRT mosaics,
    /// also in folders and in `.zip` or `.gz` archives. Only the cells that are needed are ever read.
    pub fn open<P: AsRef<Path>>(paths: &[P]) -> Result<Self> {
        let mut tiles = Vec::new();
        for path in paths.iter().map(AsRef::as_ref) {
            tiles.extend(match path.is_dir() {
                true => source::files_in(path)
                    .and_then(several)
                    .map_err(|error| error.in_file(&path.display().to_string()))?,
                false => open(&Source::disk(path), paths.len() <= 64)?,
            });
        }
        Self::new(tiles)
    }
}
