//! Puts tiles of different spacing on one lattice, as Copernicus tiles need across 50° N.
//!
//! The lattice is the coarsest that holds every cell centre of the tiles under the lines. So each
//! height stays where it is, and those between them are bilinear.

use super::heights::Heights;
use super::mosaic::{ALIGNED, Mosaic, turns};
use super::tile::{Blocks, Tile, Window};
use crate::error::{Result, bail};
use std::sync::{Arc, OnceLock};

/// The common lattice is at most this many times as fine as the finest tile.
const FINER: u32 = 6;

/// Part of the common lattice, with its heights in metres from tiles on another.
struct Resampled {
    source: Arc<Mosaic>,
    heights: Heights,
    transform: [f64; 6],
}

impl Blocks for Resampled {
    fn block(&self) -> [usize; 2] {
        [512; 2]
    }

    fn read(&self, windows: &[Window]) -> Result<Vec<f64>> {
        let (t, base) = (&self.transform, &self.source.placed[0].0);
        let cell = |[column, row]: [usize; 2]| {
            base.cell([t[0] + (column as f64 + 0.5) * t[1], t[3] + (row as f64 + 0.5) * t[5]])
        };
        let cells: Vec<_> = windows.iter().flat_map(|window| window.cells()).map(cell).collect();
        let heights = self
            .source
            .sample(&cells, |tile, stored| self.heights.metres(tile, stored, &OnceLock::new()))?;
        Ok(heights.into_iter().map(|height| height.unwrap_or(f64::NAN)).collect())
    }
}

/// The least and the greatest of `points` on each axis.
fn bounds(points: impl Iterator<Item = [f64; 2]>) -> [[f64; 2]; 2] {
    let grow = |[x, y]: [[f64; 2]; 2], p: [f64; 2]| {
        [[x[0].min(p[0]), x[1].max(p[0])], [y[0].min(p[1]), y[1].max(p[1])]]
    };
    points.fold([[f64::INFINITY, f64::NEG_INFINITY]; 2], grow)
}

/// The first cell centre and the step, along x and y, of a lattice that holds those of `tiles`.
fn common(tiles: &[&Tile]) -> Option<[[f64; 2]; 2]> {
    let along = |axis: usize| {
        let own = |tile: &Tile| (tile.point([0.5; 2])[axis], tile.transform[1 + 4 * axis]);
        let (start, finest) =
            (own(tiles[0]).0, tiles.iter().map(|tile| own(tile).1.abs()).fold(f64::MAX, f64::min));
        let holds = |step: &f64| {
            let whole = |length: f64| (length / step - (length / step).round()).abs() < ALIGNED;
            tiles.iter().all(|tile| {
                whole(own(tile).0 - start)
                    && whole(own(tile).1)
                    && whole(own(tile).1 * tile.size[axis] as f64)
            })
        };
        let step = (1..=FINER).map(|parts| finest / f64::from(parts)).find(holds)?;
        Some([start, step.copysign(own(tiles[0]).1)])
    };
    let upright = tiles.iter().all(|tile| tile.transform[2] == 0.0 && tile.transform[4] == 0.0);
    Some([along(0)?, along(1)?]).filter(|_| upright)
}

/// The cells of `lattice` whose centres lie on `tile`.
fn resample(
    tile: &Tile,
    source: &Arc<Mosaic>,
    heights: Heights,
    lattice: [[f64; 2]; 2],
) -> Arc<Tile> {
    let area = bounds(tile.corners().into_iter());
    let [(west, columns), (north, rows)] = [0, 1].map(|axis| {
        let ([start, step], ends) = (lattice[axis], area[axis]);
        let [a, b] = ends.map(|end| (end - start) / step);
        let (first, last) = ((a.min(b) - 1e-6).ceil(), (a.max(b) + 1e-6).floor());
        (start + (first - 0.5) * step, (last - first + 1.0).max(1.0) as usize)
    });
    let transform = [west, lattice[0][1], 0.0, north, 0.0, lattice[1][1]];
    Arc::new(Tile::new(
        &tile.name,
        [columns, rows],
        transform,
        Resampled { source: source.clone(), heights, transform },
    ))
}

/// One mosaic of all `tiles`, for lines through `places`, and what its numbers mean.
pub(super) fn unite(
    tiles: &[Arc<Tile>],
    geographic: bool,
    heights: Heights,
    places: impl Iterator<Item = [f64; 2]>,
    warnings: &mut Vec<String>,
) -> Result<(Mosaic, Heights)> {
    let (mut groups, mut group_of) = (Vec::<Mosaic>::new(), Vec::new());
    for tile in tiles {
        let own = groups.iter_mut().position(|group| group.add(tile, geographic));
        group_of.push(own.unwrap_or(groups.len()));
        groups.extend(own.is_none().then(|| Mosaic::new(tile, geographic)));
    }
    if groups.len() == 1 {
        return Ok((groups.remove(0), heights));
    }
    let [x, y] = bounds(places);
    let is_under = |tile: &&Tile| {
        let [own_x, own_y] = bounds(tile.corners().into_iter());
        own_y[0] <= y[1]
            && y[0] <= own_y[1]
            && turns(geographic)
                .iter()
                .any(|turn| own_x[0] + turn <= x[1] && x[0] <= own_x[1] + turn)
    };
    let mut under: Vec<&Tile> = tiles.iter().map(|tile| &**tile).filter(is_under).collect();
    under.extend(under.is_empty().then_some(&*tiles[0]));
    let Some(lattice) = common(&under) else {
        bail!(
            Unsupported,
            "{} and {} do not share one lattice of cells; merge them with `gdalwarp -r bilinear TILES merged.tif`",
            groups[0].placed[0].0.name,
            groups[1].placed[0].0.name
        );
    };
    let [[_, dx], [_, dy]] = lattice;
    if under.iter().any(|tile| (tile.transform[1] / dx * tile.transform[5] / dy).abs() > 1.5) {
        warnings.push("the tiles differ in spacing, so the line was sampled on a lattice that holds the cell centres of all".into());
    }
    let groups: Vec<Arc<Mosaic>> = groups.into_iter().map(Arc::new).collect();
    let mut parts = tiles
        .iter()
        .zip(group_of)
        .map(|(tile, group)| resample(tile, &groups[group], heights, lattice));
    let mut mosaic = Mosaic::new(&parts.next().expect("a model has a tile"), geographic);
    parts.for_each(|part| _ = mosaic.add(&part, geographic));
    Ok((mosaic, Heights { on_earth: heights.on_earth, ..Heights::PLAIN }))
}
