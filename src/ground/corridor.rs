//! The cells within some distance of a footprint.

use super::Footprint;
use crate::error::{Result, bail};
use crate::surface::{Outline, Square};

/// The first and the last cell of a tile.
type Extent = [[i64; 2]; 2];

fn meets([low, high]: &Extent, square: Square) -> bool {
    let first = square.first;
    (0..2).all(|axis| low[axis] < first[axis] + square.side && first[axis] <= high[axis])
}

fn holds([low, high]: &Extent, square: Square) -> bool {
    let first = square.first;
    (0..2).all(|axis| low[axis] <= first[axis] && first[axis] + square.side - 1 <= high[axis])
}

/// Squares that hold exactly the model's cell centres within `metres` of `footprint`. Only the
/// rim is tested cell by cell, so too many are refused quickly.
pub(crate) fn corridor(footprint: &dyn Footprint, metres: f64) -> Result<Vec<Square>> {
    let globe = footprint.globe();
    let outline = Outline::new(footprint.cells().into_iter());
    let margin = (2.0 * metres / globe.spacing[0]).min(1e9) + 1.0;
    let extents: Vec<Extent> = globe.model().extents().collect();
    let mut stack =
        Square::around(outline.low.map(|c| c - margin), outline.high.map(|c| c + margin), 1);
    let mut found = Vec::new();
    let mut count = 0.0;
    while let Some(square) = stack.pop() {
        if !extents.iter().any(|extent| meets(extent, square)) {
            continue;
        }
        let (middle, radius) = globe.circle(square);
        let away = footprint.metres_from(&middle);
        let is_inside = away + radius <= metres + 1e-6;
        let is_outside = away - radius > metres;
        if is_inside && extents.iter().any(|extent| holds(extent, square)) {
            count += (square.side as f64).powi(2);
            found.push(square);
        } else if square.side > 1 && !is_outside {
            stack.extend(square.quarters().into_iter().rev());
        }
        if count > footprint.most_places() as f64 {
            bail!(
                Limit,
                "a corridor of {metres} m holds more than {} cells of this model, which is the limit on places: give a narrower corridor, less ground or --sites, or make the cells larger with `gdalwarp -r bilinear -tr`",
                footprint.most_places()
            );
        }
    }
    Ok(found)
}
