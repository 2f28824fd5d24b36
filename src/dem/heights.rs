//! From the numbers in a tile to heights in metres.

use super::voids::{self, is_marker};
use super::{Encoding, Tile};
use crate::earth::Unit;
use crate::limits;

#[derive(Clone, Copy)]
pub(super) struct Heights {
    /// The unit that the user gave, and the one that the model's CRS states.
    pub units: [Option<Unit>; 2],
    /// The void that the user named, as it is stored.
    pub nodata: Option<f64>,
    pub on_earth: bool,
}

/// What was odd about some numbers.
#[derive(Clone, Copy, Default)]
pub(super) struct Oddities {
    /// The first void that its file does not declare.
    marker: Option<f64>,
    /// Whether a height is no ground on the Earth. It may be a void too, or be in another unit.
    unearthly: bool,
}

impl Oddities {
    pub fn add(&mut self, later: Self) {
        self.marker = self.marker.or(later.marker);
        self.unearthly |= later.unearthly;
    }

    pub fn report(self, warnings: &mut Vec<String>) {
        if let Some(marker) = self.marker {
            let text = format!(
                "the model's height {marker} was read as a void; if it is real, give --nodata nan"
            );
            super::warn(warnings, text);
        }
        if self.unearthly {
            let text = "the model has heights that no ground on the Earth has; if they mark voids, give --nodata, and if they are not metres, --elevation-unit";
            super::warn(warnings, text.into());
        }
    }
}

impl Heights {
    pub fn unit(&self, tile: &Tile) -> Option<Unit> {
        self.units[0].or(tile.unit).or(self.units[1])
    }

    /// Turns numbers of `tile` into metres, and its voids into NaN.
    pub fn convert(&self, tile: &Tile, values: &mut [f64]) -> Oddities {
        let encoding = tile.encoding;
        let unit = self.unit(tile).unwrap_or(Unit::Metre).metres();
        let mut oddities = Oddities::default();
        for value in values {
            let stored = *value;
            *value = encoding.height(stored) * unit;
            if self.nodata.is_some_and(|void| Encoding::matches(stored, void)) {
                *value = f64::NAN;
            } else if !voids::is_plain(stored, *value) {
                *value = self.judge(stored, *value, &mut oddities);
            }
        }
        oddities
    }

    /// The height for a number that may be a void.
    fn judge(&self, stored: f64, metres: f64, oddities: &mut Oddities) -> f64 {
        if !limits::in_range(metres) {
            return f64::NAN;
        }
        if self.nodata.is_none() && is_marker(stored, metres, self.on_earth) {
            oddities.marker.get_or_insert(stored);
            return f64::NAN;
        }
        oddities.unearthly |= self.on_earth && !voids::EARTHLY.contains(&metres);
        metres
    }
}
