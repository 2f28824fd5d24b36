//! Elevation models in files, folders and archives.

mod arcinfo;
mod ascii;
mod band;
mod dted;
mod folders;
mod geokeys;
mod geotiff;
mod hgt;
mod sidecars;
mod vrt;
mod xyz;

use super::source::{self, Source};
use crate::dem::{Dem, Lazy, Tile};
use crate::error::{Error, Result, bail, fault};
use folders::Listing;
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
/// So many bytes show a file's format.
const HEAD: u64 = 512;
/// Of more paths than this, none keeps its file open until its cells are needed.
const OPEN_FILES: usize = 64;
const SEVERAL_BANDS: &str = "it has several bands, and the first was used";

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
        "{format} is not supported, only GeoTIFF, SRTM .hgt, DTED, ESRI ASCII grids, XYZ grids and VRT mosaics are; {CONVERT}"
    )
}

fn is_tiff(head: &[u8]) -> bool {
    [b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"].iter().any(|magic| head.starts_with(*magic))
}

/// Whether a file starts like one that [`plain`] reads.
fn is_raster(head: &[u8]) -> bool {
    is_tiff(head) || head.starts_with(b"UHL") || super::text::is_grid(head) || xyz::recognises(head)
}

/// A band of one raster file that is no VRT. Only the header is read, where the format has one.
fn plain(source: &Source, band: usize) -> Result<Tile> {
    let is_hgt = source.extension() == "hgt";
    let head = if is_hgt { Vec::new() } else { source.head(HEAD)? };
    if is_tiff(&head) {
        super::contained("TIFF", || geotiff::open(source, band))
    } else if band > 1 {
        bail!(Input, "it has no band {band}")
    } else if is_hgt {
        hgt::open(source)
    } else if head.starts_with(b"UHL") {
        dted::open(source)
    } else if super::text::is_grid(&head) {
        ascii::open(source)
    } else if vrt::recognises(&head) {
        bail!(Unsupported, "a VRT that is the source of another must have a name that ends in .vrt")
    } else if source.extension() == "xyz" || xyz::recognises(&head) {
        xyz::open(source)
    } else {
        Err(refusal(source, &head))
    }
}

/// Opens a `band`, from 1, applies the files beside `source`, and names it in an error.
fn tile(source: &Source, band: usize, open: fn(&Source, usize) -> Result<Tile>) -> Result<Tile> {
    let name = |error: Error| error.replace(INPUT, &format!(" {} ", source.gdal_name()));
    let mut tile = open(source, band)
        .and_then(|tile| sidecars::apply(source, band, tile))
        .map_err(|error| name(error).in_file(&source.name()))?;
    tile.crs = tile.crs.map_err(name);
    Ok(tile)
}

/// The first band of a file. Unless it stands `alone`, it holds no file open and no bytes until
/// one of its cells is read.
fn open(source: &Source, alone: bool) -> Result<Tile> {
    let is_vrt = source.extension() != "hgt" && vrt::recognises(&source.head(HEAD)?);
    let opened = tile(source, 1, if is_vrt { vrt::open } else { plain })?;
    if opened.transform == sidecars::NOWHERE {
        bail!(
            Unsupported,
            "{}: it has no geotransform, and no world file; if it has control points, convert it with `gdalwarp {} dem.tif`",
            source.name(),
            source.gdal_name()
        );
    }
    if alone || is_vrt {
        return Ok(opened);
    }
    let source = source.forgotten();
    let blocks = Lazy::new(opened.blocks.block(), move || Ok(tile(&source, 1, plain)?.blocks));
    Ok(Tile { blocks: Arc::new(blocks), ..opened })
}

/// The tiles of a listing. A file that cannot be read is a warning, unless none can.
fn tiles(listing: Listing, alone: bool) -> Result<Vec<Tile>> {
    let Listing { files, mut failures, mut warnings, .. } = listing;
    let alone = alone && files.len() == 1;
    let mut tiles = Vec::new();
    for file in files {
        match open(&file, alone) {
            Ok(tile) => tiles.push(tile),
            Err(error) => failures.push(error),
        }
    }
    if let Some(error) = failures.first() {
        if tiles.is_empty() {
            return Err(error.clone());
        }
        warnings.push(format!("{} files beside it were left out, first {error}", failures.len()));
    }
    if let Some(first) = tiles.first_mut() {
        first.warnings.extend(warnings);
    }
    Ok(tiles)
}

/// The files of the model at `path`, which may end in `|layername=NAME`.
fn list(path: &Path) -> Result<Listing> {
    let file = super::file_of(path);
    let root = file.display().to_string();
    let mut listing = Listing::default();
    if file.is_dir() {
        let added = source::files_in(file).and_then(|files| listing.add_all(files));
        added.map_err(|error| error.in_file(&root))?;
    } else {
        listing.add(Source::disk(file));
    }
    let name = path.display().to_string();
    let choice = &name[root.len()..];
    if choice.contains("|subset=") {
        bail!(Argument, "{root}: a raster has no features for `|subset=` to choose from");
    }
    let Some(layer) = choice.strip_prefix("|layername=") else {
        listing.keep_terrain(&root);
        return Ok(listing);
    };
    let whole = Source::disk(file);
    if whole.head(HEAD).is_ok_and(|head| head.starts_with(b"SQLite format")) {
        let table = Source::disk(Path::new(layer)).gdal_name();
        let input = format!(" -oo TABLE={table} {} ", whole.gdal_name());
        return Err(refusal(&whole, b"SQLite format").replace(INPUT, &input).at(root));
    }
    listing.keep_layer(layer).map_err(|error| error.at(root))?;
    Ok(listing)
}

impl Dem {
    /// Opens the tiles of one model: GeoTIFF, SRTM `.hgt`, DTED, ESRI ASCII grids, XYZ grids or VRT
    /// mosaics, also in folders and in `.zip` or `.gz` archives. `FOLDER|layername=NAME` takes one
    /// raster of several. Only the cells that are needed are ever decoded.
    pub fn open<P: AsRef<Path>>(paths: &[P]) -> Result<Self> {
        let mut all = Vec::new();
        let mut chosen_from = None;
        for path in paths {
            let listing = list(path.as_ref())?;
            if listing.chose_terrain {
                chosen_from = Some(path.as_ref().to_string_lossy().into());
            }
            all.extend(tiles(listing, paths.len() <= OPEN_FILES)?);
        }
        let mut dem = Self::new(all)?;
        dem.chosen_from = chosen_from;
        Ok(dem)
    }
}
