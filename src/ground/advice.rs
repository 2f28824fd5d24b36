//! Warnings about what the model does to sight lines: voids in their way, and a grid that bends them.

use super::{Globe, Ground};
use crate::surface::{GridPoint, OUTSIDE, Outline, SIDE, Square};

/// The corners of an outline between which sight lines are tried.
const CORNERS: usize = 24;

/// The first cell inside `outline` whose ground is unknown, and whether that is a void.
fn first_unknown(ground: &Ground, outline: &Outline) -> Option<([f64; 2], bool)> {
    let lattice = ground.surface.heights();
    let side = SIDE as i64;
    for (block, heights) in lattice.blocks().iter().zip(lattice.values().chunks(SIDE * SIDE)) {
        if heights.iter().fold(true, |known, height| known & height.is_finite()) {
            continue;
        }
        let square = Square { first: block.map(|c| c * side), side };
        for (cell, &height) in square.cells().zip(heights) {
            if !height.is_finite() && outline.holds(cell) {
                return Some((cell, height != OUTSIDE));
            }
        }
    }
    None
}

fn unknown_ground(globe: &Globe, ground: &Ground, outline: &Outline, role: &str) -> Option<String> {
    let (cell, is_void) = first_unknown(ground, outline)?;
    let [x, y] = globe.xy(cell).ok()?.map(|c| (c * 1e6).round() / 1e6);
    let (what, remedy) = match is_void {
        true => ("voids (nodata)", "fill them, as with `gdal_fillnodata.py`"),
        false => ("a gap between its tiles, which is a void,", "add the missing tiles"),
    };
    Some(format!(
        "the model has {what} under sight lines, first at {x}, {y}; nothing sees across unknown ground, so more {role}s may be needed than in truth: {remedy}"
    ))
}

/// The metres by which the line that is straight in the grid misses the true one, at its middle.
fn stray(globe: &Globe, a: &GridPoint, b: &GridPoint) -> f64 {
    let chord = a.toward(b, 0.5);
    let middle = globe.point(chord.cell, 0.0);
    // The true line lies in the plane through its ends and the centre of the Earth.
    let normal =
        [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a.space[i] * b.space[j] - a.space[j] * b.space[i]);
    let along_normal = |point: [f64; 3]| (0..3).map(|i| normal[i] * point[i]).sum::<f64>();
    (along_normal(middle.space) / along_normal(normal).sqrt()).abs()
}

/// The EPSG code of the UTM zone that holds `point`.
fn utm_zone(point: &GridPoint) -> i64 {
    let [x, y, z] = point.space;
    let zone = ((y.atan2(x).to_degrees() + 180.0) / 6.0).floor() as i64 % 60 + 1;
    zone + if z < 0.0 { 32700 } else { 32600 }
}

fn bent_sight(globe: &Globe, outline: &Outline, range: Option<f64>) -> Option<String> {
    if !globe.is_on_earth() {
        return None;
    }
    let ring = outline.ring.iter().step_by(outline.ring.len() / CORNERS + 1);
    let corners: Vec<GridPoint> = ring.map(|&cell| globe.point(cell, 0.0)).collect();
    let mut worst = 0.0f64;
    for a in &corners {
        for b in corners.iter().filter(|b| b.cell != a.cell) {
            let share = range.map_or(1.0, |range| (range / globe.metres(a.cell, b.cell)).min(1.0));
            let end = globe.point(a.toward(b, share).cell, 0.0);
            worst = worst.max(stray(globe, a, &end));
        }
    }
    if worst <= globe.spacing[0] / 2.0 {
        return None;
    }
    Some(format!(
        "sight lines are straight in the model's grid, and the longest lie up to {worst:.0} m beside the true ones, which is over half a cell; give a max range, or warp the model: `gdalwarp -t_srs EPSG:{} -r bilinear -dstnodata -9999 MODEL utm.tif`",
        utm_zone(&corners[0])
    ))
}

/// The warnings for sight lines inside `outline` that are no longer than `range`. They call a new
/// observer by its `role`.
pub(crate) fn advice(
    globe: &Globe,
    ground: &Ground,
    outline: &Outline,
    range: Option<f64>,
    role: &str,
) -> Vec<String> {
    let warnings =
        [unknown_ground(globe, ground, outline, role), bent_sight(globe, outline, range)];
    warnings.into_iter().flatten().collect()
}
