//! `tguard_dem`: elevation models.

use super::boundary::*;
use super::codes::*;
use crate::Dem;

/// An elevation model. It is immutable, so threads can share it.
pub struct tguard_dem(pub(super) Dem);

const MOST_TILES: usize = 1 << 20;

/// Opens the tiles of one model: GeoTIFF, SRTM .hgt, DTED, ESRI ASCII grids or VRT mosaics, also in
/// folders and in .zip or .gz archives.
/// The caller frees `*out` with tguard_dem_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_dem_open(
    paths: *const *const libc::c_char,
    count: usize,
    out: *mut *mut tguard_dem,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            let paths =
                array(paths, count, MOST_TILES, "paths")?.iter().map(|&path| file_path(path));
            Dem::open(&paths.collect::<crate::Result<Vec<_>>>()?).map(tguard_dem)
        })
    }
}

/// A model from `height` rows of `width` values. `geotransform` is GDAL's six numbers. NaN is a
/// void, as is `*nodata`. `crs` and `nodata` may be NULL.
/// The caller frees `*out` with tguard_dem_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_dem_from_grid(
    values: *const f64,
    width: usize,
    height: usize,
    geotransform: *const f64,
    crs: *const libc::c_char,
    nodata: *const f64,
    out: *mut *mut tguard_dem,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            let values =
                array(values, width.saturating_mul(height), crate::limits::GRID_CELLS, "values")?;
            let transform = *shared(geotransform.cast::<[f64; 6]>(), "geotransform")?;
            let crs = optional_string(crs, "crs")?;
            let nodata = nodata.as_ref().copied();
            Dem::from_grid(values.to_vec(), width, height, transform, crs, nodata).map(tguard_dem)
        })
    }
}

/// One model from the tiles of several, so that a host can hand over only the blocks near a line.
/// The caller frees `*out` with tguard_dem_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_dem_merge(
    parts: *const *const tguard_dem,
    count: usize,
    out: *mut *mut tguard_dem,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            let parts = array(parts, count, MOST_TILES, "parts")?
                .iter()
                .map(|&part| Ok(shared(part, "a part")?.0.clone()));
            Dem::merge(&parts.collect::<crate::Result<Vec<_>>>()?).map(tguard_dem)
        })
    }
}

/// A copy whose numbers stand for the heights `number * scale + offset`, in `unit`. That is a name
/// as rasters spell it, such as "ft" or "US survey foot"; with NULL it stays as it is.
/// The caller frees `*out` with tguard_dem_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_dem_with_heights(
    dem: *const tguard_dem,
    scale: f64,
    offset: f64,
    unit: *const libc::c_char,
    out: *mut *mut tguard_dem,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            shared(dem, "dem")?
                .0
                .with_heights(scale, offset, optional_string(unit, "unit")?)
                .map(tguard_dem)
        })
    }
}

/// Frees `dem`, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_dem_free(dem: *mut tguard_dem) {
    unsafe { free(dem) }
}
