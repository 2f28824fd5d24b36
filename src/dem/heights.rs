//! From the numbers in a tile to heights in metres.

use super::tile::Tile;
use super::voids::is_marker;
use crate::earth::Unit;
use crate::limits;
use std::sync::OnceLock;

#[derive(Clone, Copy)]
pub(super) struct Heights {
    /// The unit that the user gave, and the one that the model's CRS states.
    pub units: [Option<Unit>; 2],
    /// The void that the user named, as it is stored.
    pub nodata: Option<f64>,
    pub on_earth: bool,
}

impl Heights {
    /// For numbers that are metres already.
    pub const PLAIN: Self =
        Self { units: [Some(Unit::Metre), None], nodata: Some(f64::NAN), on_earth: false };

    pub fn unit(&self, tile: &Tile) -> Option<Unit> {
        self.units[0].or(tile.unit).or(self.units[1])
    }

    /// The height in metres that a tile's number stands for. `marker` gets an undeclared void.
    #[inline]
    pub fn metres(&self, tile: &Tile, stored: f64, marker: &OnceLock<f64>) -> f64 {
        let metres = tile.encoding.height(stored) * self.unit(tile).unwrap_or(Unit::Metre).metres();
        let void = match self.nodata {
            Some(void) => tile.encoding.matches(stored, void),
            None => {
                limits::in_range(metres)
                    && is_marker(stored, metres, self.on_earth)
                    && marker.get_or_init(|| stored).is_finite()
            }
        };
        if void || !limits::in_range(metres) { f64::NAN } else { metres }
    }
}
