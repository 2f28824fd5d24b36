//! The cells within some distance of a route.

use super::Route;
use crate::error::{Result, bail};
use crate::limits;
use crate::surface::{Outline, Square};

impl Route {
    /// Squares that hold exactly the model's cell centres within `metres` of the known route. Only
    /// the corridor's rim is tested cell by cell, so one that is too large is refused quickly.
    pub(crate) fn corridor(&self, metres: f64) -> Result<Vec<Square>> {
        let (globe, outline) = (self.globe(), Outline::new(self.known_cells()));
        let margin = (2.0 * metres / globe.spacing[0]).min(1e9) + 1.0;
        let mut stack =
            Square::around(outline.low.map(|c| c - margin), outline.high.map(|c| c + margin), 1);
        let (mut found, mut count) = (Vec::new(), 0.0);
        let extents: Vec<_> = globe.model().extents().collect();
        while let Some(square) = stack.pop() {
            let [first, last] = [square.first, square.first.map(|c| c + square.side - 1)];
            let within = |[low, high]: &[[i64; 2]; 2], from: [i64; 2], to: [i64; 2]| {
                (0..2).all(|axis| low[axis] <= from[axis] && to[axis] <= high[axis])
            };
            if !extents.iter().any(|extent| within(extent, last, first)) {
                continue;
            }
            let (middle, radius) = globe.circle(square);
            let away = self.track().nearest(&middle).map_or(f64::NAN, |(_, metres)| metres);
            if away + radius <= metres + 1e-6
                && extents.iter().any(|extent| within(extent, first, last))
            {
                count += (square.side as f64).powi(2);
                found.push(square);
            } else if square.side > 1 && (away - radius <= metres || (away + radius).is_nan()) {
                stack.extend(square.quarters().into_iter().rev());
            }
            if count > limits::PLACES as f64 {
                bail!(
                    Limit,
                    "a corridor of {metres} m holds more than {} cells of this model, which is the limit on places: give a narrower corridor, a shorter route or --sites, or make the cells larger with `gdalwarp -r bilinear -tr`",
                    limits::PLACES
                );
            }
        }
        Ok(found)
    }
}
