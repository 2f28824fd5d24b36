//! Given points: sites, targets, existing observers, and guards to check.

use super::{Crs, SightSettings};
use crate::error::{Result, bail};
use crate::limits;
use num_bigint::BigInt;
use num_rational::BigRational;
use std::sync::Arc;

/// A place on a profile, by distance or on the map, with an optional id, cost and height.
#[derive(Clone, Debug, Default)]
pub struct Site {
    pub(crate) distance: Option<f64>,
    pub(crate) exact: Option<BigRational>,
    pub(crate) xy: Option<[f64; 2]>,
    /// Coordinates beside a distance. On a profile the distance wins, and on a route they do.
    pub(crate) beside: Option<[f64; 2]>,
    /// The CRS of `xy`; `None` is the profile's.
    pub(crate) crs: Option<Crs>,
    pub(crate) id: Option<String>,
    pub(crate) cost: Option<f64>,
    pub(crate) height: Option<f64>,
    /// How far it sees, in metres.
    pub(crate) range: Option<f64>,
    /// The bearings between which it looks, clockwise from the first to the second. Both are at
    /// least 0 and under 360, so the second is the smaller where the sector holds north.
    pub(crate) sector: Option<[f64; 2]>,
    /// The height above the ground of what it looks for.
    pub(crate) target_height: Option<f64>,
    /// How much it counts as a target.
    pub(crate) weight: Option<f64>,
    /// The id of the only profile that it applies to.
    pub(crate) line: Option<String>,
    /// Whether a result lists it as an existing observer.
    pub(crate) existing: bool,
    /// Whether a result lists it as a relay.
    pub(crate) relay: bool,
    /// The frequency of the network that it was read from.
    pub(crate) frequency: Option<f64>,
    /// The settings of the result that it was read from.
    pub(crate) sight: Option<Arc<SightSettings>>,
    /// What was assumed in reading its file; only the file's first site carries this.
    pub(crate) warnings: Vec<String>,
    /// Where in a file it came from.
    pub(crate) origin: Option<String>,
}

fn finite(name: &str, value: f64) -> Result<f64> {
    if !limits::in_range(value) {
        bail!(Input, "a site's {name} must be a finite number within ±1e30, not {value:?}");
    }
    Ok(value)
}

impl Site {
    /// The point so many metres along the profile.
    pub fn at(distance: f64) -> Result<Self> {
        Ok(Self { distance: Some(finite("distance", distance)?), ..Self::default() })
    }

    /// The point at an exact distance, written `"p/q"` or `"p"` as results give it.
    pub fn at_exact(distance: &str) -> Result<Self> {
        let (p, q) = distance.split_once('/').unwrap_or((distance, "1"));
        let whole = |text: &str| text.trim().parse::<BigInt>().ok();
        let parts =
            (distance.len() <= limits::EXACT_DIGITS).then(|| whole(p).zip(whole(q))).flatten();
        let Some((p, q)) = parts.filter(|(_, q)| *q != BigInt::ZERO) else {
            bail!(
                Input,
                "the exact distance {:?} is not of the form p/q or p",
                distance.chars().take(40).collect::<String>()
            );
        };
        Ok(Self { exact: Some(BigRational::new(p, q)), ..Self::default() })
    }

    /// The point of the line that is nearest to `x`, `y`, in `crs` or else in the line's own.
    pub fn at_point(x: f64, y: f64, crs: Option<&str>) -> Result<Self> {
        Ok(Self {
            xy: Some([finite("x", x)?, finite("y", y)?]),
            crs: crs.map(Crs::new).transpose()?,
            ..Self::default()
        })
    }

    /// With a name, which comes back in results.
    pub fn with_id(self, id: impl Into<String>) -> Self {
        Self { id: Some(id.into()), ..self }
    }

    /// With the cost of a guard here.
    pub fn with_cost(self, cost: f64) -> Result<Self> {
        Ok(Self { cost: Some(limits::non_negative("the cost", cost)?), ..self })
    }

    /// With a height above the ground, in place of the observer or target height.
    pub fn with_height(self, height: f64) -> Result<Self> {
        Ok(Self { height: Some(limits::non_negative("the height", height)?), ..self })
    }

    /// With a range of its own, in metres.
    pub fn with_range(self, metres: f64) -> Result<Self> {
        if !(metres > 0.0 && limits::in_range(metres)) {
            bail!(Argument, "a point's range must be a positive number of metres, not {metres:?}");
        }
        Ok(Self { range: Some(metres), ..self })
    }

    /// Looking only clockwise from the bearing `from` to the bearing `to`, in degrees from north.
    /// 300 to 60, 300 to 420 and -60 to 60 are one sector, and 0 to 360 is the full circle.
    pub fn with_sector(self, from: f64, to: f64) -> Result<Self> {
        if !(-360.0..=720.0).contains(&from) || !(-360.0..=720.0).contains(&to) {
            bail!(
                Argument,
                "a sector needs bearings within -360° to 720°, not {from:?} and {to:?}"
            );
        }
        if from == to {
            bail!(
                Argument,
                "the sector from {from}° to {to}° is empty; the full circle is 0 to 360"
            );
        }
        let sector = [from, to].map(|bearing| bearing.rem_euclid(360.0) % 360.0 + 0.0);
        if to - from >= 360.0 || sector[0] == sector[1] {
            return Ok(Self { sector: None, ..self });
        }
        Ok(Self { sector: Some(sector), ..self })
    }

    /// Looking for targets at this height above the ground, in place of the target height.
    pub fn with_target_height(self, height: f64) -> Result<Self> {
        Ok(Self { target_height: Some(limits::non_negative("the target height", height)?), ..self })
    }

    /// With how much it counts as a target, under a budget or a share.
    pub fn with_weight(self, weight: f64) -> Result<Self> {
        Ok(Self { weight: Some(limits::non_negative("the weight", weight)?), ..self })
    }

    /// For the profile with this id only.
    pub fn with_line(self, id: impl Into<String>) -> Self {
        Self { line: Some(id.into()), ..self }
    }

    /// Whether it has a range, a sector or a target height of its own.
    pub(crate) fn has_own_sight(&self) -> bool {
        self.range.is_some() || self.sector.is_some() || self.target_height.is_some()
    }

    /// Names the site in a message.
    pub(crate) fn describe(&self, role: &str, index: usize) -> String {
        let id = self.id.as_ref().map_or(String::new(), |id| format!(" {id:?}"));
        format!("{role}{id} ({})", self.origin.clone().unwrap_or_else(|| format!("index {index}")))
    }
}
