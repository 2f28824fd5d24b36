//! What a host needs to tell which parts of its raster to hand over.

use super::boundary::*;
use super::codes::*;
use super::dem::tguard_dem;
use super::sites::tguard_sites;
use super::text::tguard_text;
use crate::dem::{Blocks, Tile, Window};
use crate::earth::between::mix;
use crate::earth::{Conversion, Crs};
use crate::error::bail;
use crate::ground::Globe;
use crate::{Dem, Result, Site};

/// A straight edge bends in another CRS, so it is moved there in this many pieces.
const PIECES: usize = 16;

struct Level;

impl Blocks for Level {
    fn block(&self) -> [usize; 2] {
        [256; 2]
    }

    fn read(&self, windows: &[Window]) -> Result<Vec<f64>> {
        Ok(vec![0.0; windows.iter().map(|window| window.count()).sum()])
    }
}

/// Level ground on a grid of any size, which takes no memory. A host lays its lines, polygons or
/// stations on that to get their outline before it reads any of its raster. `crs` may be NULL.
/// The caller frees `*out` with tguard_dem_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tguard_dem_level(
    width: usize,
    height: usize,
    geotransform: *const f64,
    crs: *const libc::c_char,
    out: *mut *mut tguard_dem,
) -> tguard_status {
    unsafe {
        give_handle(out, || {
            let transform = *shared(geotransform.cast::<[f64; 6]>(), "geotransform")?;
            if width.max(height) > u32::MAX as usize {
                bail!(Limit, "a grid may have at most {} columns and rows", u32::MAX);
            }
            let mut tile = Tile::new("the grid", [width, height], transform, Level);
            tile.crs = Ok(optional_string(crs, "crs")?.map(Into::into));
            Dem::new(vec![tile]).map(tguard_dem)
        })
    }
}

/// The points behind a handle; none for NULL.
pub(super) unsafe fn or_none<'a>(sites: *const tguard_sites) -> &'a [Site] {
    unsafe { sites.as_ref() }.map_or(&[], |sites| &sites.0)
}

fn moved(ring: Vec<[f64; 2]>, from: &Crs, to: &Crs) -> Result<Vec<[f64; 2]>> {
    let Some(&first) = ring.first() else { return Ok(ring) };
    let conversion = Conversion::between(Some(from), Some(to), first)?;
    if conversion.is_identity() {
        return Ok(ring);
    }
    let mut points = vec![conversion.apply(first)?];
    for edge in ring.windows(2) {
        for piece in 1..=PIECES {
            let share = piece as f64 / PIECES as f64;
            points.push(conversion.apply([0, 1].map(|i| mix(edge[0][i], edge[1][i], share)))?);
        }
    }
    Ok(points)
}

/// A ring in the CRS of the model under `globe` as GeoJSON, in `crs` unless that is NULL.
pub(super) unsafe fn polygon(
    mut ring: Vec<[f64; 2]>,
    globe: Option<&Globe>,
    crs: *const libc::c_char,
) -> Result<tguard_text> {
    let own = globe.and_then(|globe| globe.model().crs.as_ref());
    if let Some((own, name)) = own.zip(unsafe { optional_string(crs, "crs") }?) {
        ring = moved(ring, own, &Crs::new(name)?)?;
    }
    Ok(serde_json::json!({ "type": "Polygon", "coordinates": [ring] }).to_string().into())
}
