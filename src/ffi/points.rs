//! The columns of a list of points.

use super::codes::*;
use super::tables::{column, no_field};
use crate::{Point, Result};

pub(super) struct PointRows<'a, T> {
    pub rows: &'a [T],
    pub point: fn(&T) -> &Point,
    /// Whether there is a line for their distances to be along.
    pub has_line: bool,
}

fn point_number(field: i32) -> Result<fn(&Point) -> Option<f64>> {
    Ok(match field {
        TGUARD_FIELD_DISTANCE => |p| Some(p.distance),
        TGUARD_FIELD_ELEVATION => |p| Some(p.elevation),
        TGUARD_FIELD_X => |p| p.x,
        TGUARD_FIELD_Y => |p| p.y,
        TGUARD_FIELD_HEIGHT => |p| p.height,
        TGUARD_FIELD_COST => |p| p.cost,
        TGUARD_FIELD_OFFSET => |p| p.offset,
        TGUARD_FIELD_LEEWAY_FROM => |p| Some(p.leeway?[0]),
        TGUARD_FIELD_LEEWAY_TO => |p| Some(p.leeway?[1]),
        TGUARD_FIELD_ALTERNATIVES => |p| Some(p.alternatives? as f64),
        TGUARD_FIELD_MORE_ALTERNATIVES => |p| Some(p.more_alternatives.into()),
        TGUARD_FIELD_NUMBER => |p| Some(p.number? as f64),
        TGUARD_FIELD_SLOPE => |p| p.slope,
        TGUARD_FIELD_RANGE => |p| p.range,
        TGUARD_FIELD_SECTOR_FROM => |p| Some(p.sector?[0]),
        TGUARD_FIELD_SECTOR_TO => |p| Some(p.sector?[1]),
        TGUARD_FIELD_TARGET_HEIGHT => |p| p.target_height,
        TGUARD_FIELD_LENGTH_SEEN => |_| None,
        _ => return Err(no_field(field)),
    })
}

fn point_text(point: &Point, field: i32) -> Result<Option<&str>> {
    match field {
        TGUARD_FIELD_DISTANCE_EXACT => Ok(Some(&point.distance_exact)),
        TGUARD_FIELD_ID => Ok(point.id.as_deref()),
        TGUARD_FIELD_LINE => Ok(point.line.as_deref()),
        _ => Err(no_field(field)),
    }
}

impl<'a, T> PointRows<'a, T> {
    pub fn numbers(&self, field: i32) -> Result<Vec<f64>> {
        if field == TGUARD_FIELD_DISTANCE && !self.has_line {
            return Ok(vec![f64::NAN; self.rows.len()]);
        }
        Ok(column(self.rows.iter().map(self.point), point_number(field)?))
    }

    pub fn text(&self, field: i32, index: usize) -> Result<Option<&'a str>> {
        point_text((self.point)(&self.rows[index]), field)
    }
}
