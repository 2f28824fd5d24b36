//! Chooses the one lattice on which true sight reads mosaics that differ in lattice or CRS.
//!
//! It is that of the finest mosaic that does not make the job much larger than the tiles under the
//! lines are. If a slightly finer lattice holds the cell centres of them all, as for Copernicus
//! tiles across 50° N, it is that one, and each height stays where it is.

use super::mixture::{Mixture, Part};
use super::model::Tiles;
use super::mosaic::{ALIGNED, Extent};
use super::resample::{Resampled, bounds};
use super::{Model, SNAP, Tile};
use crate::earth::between::{mix, unwrap};
use crate::earth::{Conversion, Crs};
use crate::error::Result;
use std::cmp::Reverse;
use std::sync::Arc;

/// A mosaic's lattice may have so many times the cells that the tiles under the lines have.
const GROWTH: f64 = 4.0;
/// Or the lines span at most so many of its cells.
const SHORT: f64 = 500.0;
/// A lattice for all has at most so many cells for each of the chosen mosaic.
const FINER: u32 = 3;
/// The lines, and the rectangle around them, are each tried at the square of so many points.
const PROBES: usize = 16;
/// A tile's edge is followed in so many steps.
const EDGE_STEPS: u32 = 32;
/// Tiles count up to so many metres, or degrees, from the lines. Farther off, one CRS may have no
/// place for the ground of another.
const REACH: [f64; 2] = [500_000.0, 5.0];

/// A mosaic, and how it lies under the lines.
struct Offer {
    model: Model,
    /// Its cells in a square unit of the lines' CRS.
    density: f64,
    /// The least and the greatest column and row of the lines.
    lines: [[f64; 2]; 2],
    /// At how many probes it is the finest.
    served: usize,
}

/// Points on the lines and between them.
fn probes(points: &[[f64; 2]], geographic: bool) -> Vec<[f64; 2]> {
    let unwrapped = |&[x, y]: &[f64; 2]| [if geographic { unwrap(x, points[0][0]) } else { x }, y];
    let [low, high] = bounds(points.iter().map(unwrapped));
    let at = |axis: usize, step: usize| mix(low[axis], high[axis], step as f64 / PROBES as f64);
    let stride = points.len() / (PROBES * PROBES) + 1;
    let mut probes: Vec<_> = points.iter().step_by(stride).map(unwrapped).collect();
    for row in 0..=PROBES {
        probes.extend((0..=PROBES).map(|column| [at(0, column), at(1, row)]));
    }
    probes
}

/// The cells of `model` in a square unit of the lines' CRS at a point.
fn density(model: &Model, [x, y]: [f64; 2]) -> Option<f64> {
    let step = if model.geographic[0] { -1e-5f64.copysign(y) } else { 1.0 };
    let a = model.cell([x, y], None).ok()?;
    let b = model.cell([x + step, y], Some(a)).ok()?;
    let c = model.cell([x, y + step], Some(a)).ok()?;
    let area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
    Some(area.abs() / (step * step)).filter(|density| density.is_normal())
}

impl Offer {
    fn new(model: Model, probes: &[[f64; 2]]) -> Self {
        let near = probes.iter().find_map(|&probe| model.cell(probe, None).ok());
        let lines = bounds(probes.iter().filter_map(|&probe| model.cell(probe, near).ok()));
        let density = probes.iter().find_map(|&probe| density(&model, probe));
        Self { model, density: density.unwrap_or(f64::MIN_POSITIVE), lines, served: 0 }
    }

    /// Less for finer cells. Those within a tenth of `density` count as alike.
    fn level(&self, density: f64) -> i32 {
        (4.0 * (density / self.density).log2()).round() as i32
    }

    /// The corners of each tile's part that is within so many columns and rows of the lines.
    fn near_lines(&self, reach: f64) -> impl Iterator<Item = [[f64; 2]; 2]> {
        let clip = move |[first, last]: Extent| {
            let low = [0, 1].map(|i| (first[i] as f64 - 0.5).max(self.lines[0][i] - reach));
            let high = [0, 1].map(|i| (last[i] as f64 + 0.5).min(self.lines[1][i] + reach));
            [low, high]
        };
        self.model.extents().map(clip).filter(|[low, high]| low[0] <= high[0] && low[1] <= high[1])
    }

    fn is_under_lines(&self) -> bool {
        self.near_lines(0.0).next().is_some()
    }

    fn is_short(&self) -> bool {
        (0..2).all(|axis| self.lines[1][axis] - self.lines[0][axis] <= SHORT)
    }

    /// The cells around each of its tiles, on a lattice where `cell` places a point of its CRS.
    fn extents(&self, cell: impl Fn([f64; 2]) -> Option<[f64; 2]>) -> Vec<Extent> {
        let [_, dx, _, _, dy, _] = self.model.base.transform;
        let reach = REACH[usize::from(self.model.geographic[1])] / dx.hypot(dy);
        let mut extents = Vec::new();
        for [low, high] in self.near_lines(reach) {
            let rim = (0..=EDGE_STEPS).flat_map(|step| {
                let share = f64::from(step) / f64::from(EDGE_STEPS);
                let [x, y] = [0, 1].map(|axis| mix(low[axis], high[axis], share));
                [[x, low[1]], [x, high[1]], [low[0], y], [high[0], y]]
            });
            let [low, high] = bounds(rim.filter_map(|own| cell(self.model.point(own))));
            let first = low.map(|c| (c - SNAP).ceil().clamp(-1e15, 1e15) as i64);
            let last = high.map(|c| (c + SNAP).floor().clamp(-1e15, 1e15) as i64);
            if first[0] <= last[0] && first[1] <= last[1] {
                extents.push([first, last]);
            }
        }
        extents
    }
}

/// The offer whose lattice is taken.
fn choose(offers: &[Offer]) -> usize {
    let served: usize = offers.iter().map(|offer| offer.served).sum();
    let cells: f64 = offers.iter().map(|offer| offer.density * offer.served as f64).sum();
    let fits = |offer: &Offer| {
        offer.is_under_lines()
            && (offer.density * served as f64 <= GROWTH * cells || offer.is_short())
    };
    let fitting = offers.iter().enumerate().filter(|(_, offer)| fits(offer));
    let best =
        fitting.min_by_key(|(_, offer)| (offer.level(offers[0].density), Reverse(offer.served)));
    best.map_or(0, |(index, _)| index)
}

/// Into how many parts each column and each row of `chosen` must be cut to hold the cell centres of
/// all the mosaics that serve, if few will do.
fn common_parts(chosen: &Model, offers: &[Offer]) -> Option<[u32; 2]> {
    let mut centres = Vec::new();
    for Offer { model, .. } in offers.iter().filter(|offer| offer.served > 0) {
        if model.crs.as_ref().map(Crs::name) != chosen.crs.as_ref().map(Crs::name) {
            return None;
        }
        let [columns, rows] = model.base.size.map(|cells| cells as f64);
        for own in [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [columns, rows]] {
            centres.push(chosen.base.cell(model.point(own)));
        }
    }
    let is_whole = |cell: f64| (cell - cell.round()).abs() < ALIGNED;
    let along = |axis: usize| {
        (1..=FINER).find(|&parts| centres.iter().all(|at| is_whole(at[axis] * f64::from(parts))))
    };
    Some([along(0)?, along(1)?]).filter(|parts| parts[0] * parts[1] <= FINER)
}

/// `tile` with each column and row cut into so many parts, and the same first cell centre.
fn refined(tile: &Tile, parts: [u32; 2]) -> Tile {
    let [across, down] = parts.map(f64::from);
    let [x, y] = tile.point([0.5 - 0.5 / across, 0.5 - 0.5 / down]);
    let t = tile.transform;
    let transform = [x, t[1] / across, t[2] / down, y, t[4] / across, t[5] / down];
    let size = [0, 1].map(|axis| tile.size[axis] * parts[axis] as usize);
    Tile { transform, size, ..tile.clone() }
}

/// What it means for `offer` to be read on the lattice of `chosen`, or on a `common` one.
fn warning(offer: &Offer, chosen: &Offer, common: bool) -> String {
    let (own, name) = (&offer.model.base.name, &chosen.model.base.name);
    if offer.level(chosen.density) < 0 {
        format!(
            "{own} has finer cells, but lies under little of the lines, so its heights were taken only at the cell centres of {name}; for all its detail, give it alone, or merge the tiles with `gdalwarp -r bilinear -tr`"
        )
    } else if common {
        "the tiles differ in spacing, so they were read on a lattice that holds the cell centres of all".into()
    } else {
        format!(
            "the tiles differ in their cells or their CRS, so all were read at the cell centres of {name}"
        )
    }
}

/// The corners of all tiles, in the lines' CRS.
fn corners(models: &[Model]) -> Result<Vec<[f64; 2]>> {
    let mut corners = Vec::new();
    for model in models {
        for placed in &model.mosaics()[0].placed {
            for corner in placed.tile.corners() {
                corners.push(model.to_model.undo(corner)?);
            }
        }
    }
    Ok(corners)
}

/// One model of the mosaics in `models`, for lines through `points`, or without any for all of it.
pub(super) fn unite(models: Vec<Model>, points: &[[f64; 2]]) -> Result<Model> {
    let points = if points.is_empty() { &corners(&models)? } else { points };
    let probes = probes(points, models[0].geographic[0]);
    let mut offers: Vec<Offer> = models.into_iter().map(|own| Offer::new(own, &probes)).collect();
    let first = offers[0].density;
    offers.sort_by_key(|offer| offer.level(first));
    for &probe in &probes {
        let holds = |model: &Model| model.cell(probe, None).is_ok_and(|cell| model.holds(cell));
        if let Some(offer) = offers.iter_mut().find(|offer| holds(&offer.model)) {
            offer.served += 1;
        }
    }
    let index = choose(&offers);
    let chosen = &offers[index].model;
    let common = common_parts(chosen, &offers);
    let parts = common.filter(|&parts| parts != [1; 2]);
    let native = parts.is_none().then_some(index);
    let mut model = Model {
        tiles: Tiles::Mixed(Mixture { parts: Vec::new(), native }),
        base: parts.map_or(chosen.base.clone(), |parts| Arc::new(refined(&chosen.base, parts))),
        extents: Vec::new(),
        crs: chosen.crs.clone(),
        to_model: chosen.to_model.clone(),
        geographic: chosen.geographic,
        doubts_zeros: chosen.doubts_zeros,
    };
    let warnings: Vec<String> =
        offers.iter().map(|offer| warning(offer, &offers[index], parts.is_some())).collect();
    let near = probes.iter().find_map(|&probe| model.cell(probe, None).ok());
    let mut parts = Vec::new();
    for (index, (offer, warning)) in offers.into_iter().zip(warnings).enumerate() {
        let place = model.point(near.unwrap_or_default());
        let conversion = Conversion::between(model.crs.as_ref(), offer.model.crs.as_ref(), place)?;
        let is_native = native == Some(index);
        let extents = match is_native {
            true => offer.model.extents.clone(),
            false => {
                offer.extents(|point| Some(model.own_cell(conversion.undo(point).ok()?, near)))
            }
        };
        model.extents.extend(&extents);
        let resampled =
            Resampled { model: offer.model, lattice: model.base.clone(), conversion, extents };
        parts.push(Part { resampled, warning: (!is_native).then_some(warning) });
    }
    model.tiles = Tiles::Mixed(Mixture { parts, native });
    Ok(model)
}
