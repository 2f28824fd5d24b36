//! Elevation models in files.

mod ascii;
mod geokeys;
mod geotiff;
mod hgt;

pub(super) use ascii::recognises as is_grid;

use crate::error::{Error, Result, bail};
use crate::profile::{Dem, Tile};
use std::io::Read;
use std::path::Path;

/// Formats that are refused by name: where their signature is, and what it says.
const OTHERS: [(usize, &[u8], &str); 12] = [
    (0, b"UHL", "DTED"),
    (0, b"CDF", "netCDF"),
    (0, b"\x89HDF", "HDF5 or netCDF-4"),
    (0, b"EHFA", "ERDAS IMAGINE"),
    (0, b"<VRTDataset", "GDAL VRT"),
    (0, b"SQLite format", "GeoPackage"),
    (0, b"\x89PNG", "PNG"),
    (0, b"\xff\xd8\xff", "JPEG"),
    (4, b"jP  ", "JPEG 2000"),
    (0, b"PK\x03\x04", "a zip archive"),
    (0, b"\x1f\x8b", "a gzip archive"),
    (0, b"LASF", "a LAS point cloud"),
];

/// The command that turns any raster into one that is read here.
const CONVERT: &str =
    "convert it with `gdal_translate -of GTiff -co COMPRESS=DEFLATE -co TILED=YES INPUT dem.tif`";

fn open(path: &Path) -> Result<Tile> {
    let mut head = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(64).read_to_end(&mut head));
    read.map_err(|cause| Error::io("read", path, &cause))?;
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let named = |error: Error| error.at(path.display());
    if [b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"].iter().any(|magic| head.starts_with(*magic)) {
        return super::input::contained("TIFF", || geotiff::open(path)).map_err(named);
    }
    if extension == "hgt" {
        return hgt::open(path).map_err(named);
    }
    if ascii::recognises(&head) {
        return super::file::parse(path, |bytes| ascii::read(path, bytes));
    }
    let known = OTHERS
        .iter()
        .find(|(at, magic, _)| head.get(*at..).is_some_and(|rest| rest.starts_with(magic)));
    let format = known.map_or(format!("this format (.{extension})"), |(.., name)| (*name).into());
    bail!(
        Unsupported,
        "{}: {format} is not supported, only GeoTIFF, SRTM .hgt and ESRI ASCII grids are; {CONVERT}",
        path.display()
    )
}

impl Dem {
    /// Opens the tiles of one model: GeoTIFF, SRTM `.hgt` or ESRI ASCII grids. Of the first two,
    /// only the blocks that a line touches are ever read.
    pub fn open<P: AsRef<Path>>(paths: &[P]) -> Result<Self> {
        Self::new(paths.iter().map(|path| open(path.as_ref())).collect::<Result<_>>()?)
    }
}
