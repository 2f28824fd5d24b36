//! A line on the map as a file gives it, and what the file says of its CRS.

use super::{Crs, WGS84};
use crate::error::{Result, bail};
use crate::limits;

/// What carries a line off the ground.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Structure {
    /// Also a culvert or a buried pipe.
    Tunnel,
    Bridge,
}

#[derive(Default)]
pub(crate) struct Line {
    pub id: Option<String>,
    pub structure: Option<Structure>,
    pub points: Vec<[f64; 2]>,
    /// NaN where unknown.
    pub z: Option<Vec<f64>>,
    /// Empty, or one for each point.
    pub clutter: Vec<f64>,
    /// For a line from a table: each point's line in the file.
    pub rows: Vec<u32>,
    pub warnings: Vec<String>,
}

/// What a file says of its coordinates.
#[derive(Clone)]
pub(crate) enum LineCrs {
    Named(String),
    /// GeoJSON that names none: WGS 84, if the numbers can be degrees.
    Implied,
    Unknown,
}

impl LineCrs {
    /// The CRS of `points`, unless it is unknown.
    pub fn resolve<'a>(
        &self,
        mut points: impl Iterator<Item = &'a [f64; 2]>,
    ) -> Result<Option<Crs>> {
        match self {
            Self::Named(name) => Crs::new(name).map(Some),
            Self::Implied if points.all(|[x, y]| x.abs() <= 360.0 && y.abs() <= 90.0) => {
                Crs::new(WGS84).map(Some)
            }
            _ => Ok(None),
        }
    }
}

impl Line {
    /// Names one of its points in a message.
    pub fn place(&self, index: usize) -> String {
        self.rows.get(index).map_or(format!("point at index {index}"), |row| format!("line {row}"))
    }

    pub fn check_points(&self) -> Result<()> {
        let wild = |point: &[f64; 2]| !point.iter().copied().all(limits::in_range);
        if let Some(index) = self.points.iter().position(wild) {
            bail!(
                Input,
                "{}: the coordinates {:?} are not finite numbers within ±1e30",
                self.place(index),
                self.points[index]
            );
        }
        Ok(())
    }

    pub fn check_no_clutter(&self) -> Result<()> {
        if !self.clutter.is_empty() {
            bail!(
                Unsupported,
                "clutter at the line's points cannot be carried to the model's samples: cut the profile first, then add a clutter column"
            );
        }
        Ok(())
    }
}
