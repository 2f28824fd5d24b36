//! A network's lists as tables.

use super::codes::*;
use super::points::PointRows;
use super::tables::{Table, column, no_field};
use crate::{Link, Network, Point, Result};

pub(super) fn table(network: &Network, list: i32) -> Result<Table<'_>> {
    let has_line = network.source.line().is_some();
    let points = |rows| Table::Points(PointRows::<Point> { rows, point: |p| p, has_line });
    Ok(match list {
        TGUARD_LIST_STATIONS => points(&network.stations),
        TGUARD_LIST_RELAYS => points(&network.relays),
        TGUARD_LIST_EXISTING => points(&network.existing),
        TGUARD_LIST_LINKS => Table::Links(&network.links),
        TGUARD_LIST_DIRECT => Table::Links(network.direct.as_slice()),
        TGUARD_LIST_PARTS => Table::Parts(&network.parts),
        TGUARD_LIST_WARNINGS => Table::Messages(network.warnings()),
        TGUARD_LIST_VIOLATIONS => Table::Messages(&network.violations),
        TGUARD_LIST_SUMMARY => Table::Network(network),
        _ => Table::empty(list)?,
    })
}

pub(super) fn link_numbers(links: &[Link], field: i32) -> Result<Vec<f64>> {
    let value: fn(&Link) -> Option<f64> = match field {
        TGUARD_FIELD_FROM => |link| Some(link.from as f64),
        TGUARD_FIELD_TO => |link| Some(link.to as f64),
        TGUARD_FIELD_HOLDS => |link| Some(link.holds.into()),
        TGUARD_FIELD_LENGTH => |link| Some(link.length),
        TGUARD_FIELD_SPARE => |link| link.spare,
        TGUARD_FIELD_AT => |link| Some(link.at),
        _ => return Err(no_field(field)),
    };
    Ok(column(links, value))
}

pub(super) fn part_numbers(parts: &[Vec<usize>], field: i32) -> Result<Vec<f64>> {
    let mut values = Vec::new();
    for (index, stations) in parts.iter().enumerate() {
        for &number in stations {
            values.push(match field {
                TGUARD_FIELD_PART => index as f64,
                TGUARD_FIELD_NUMBER => number as f64,
                _ => return Err(no_field(field)),
            });
        }
    }
    Ok(values)
}

pub(super) fn summary_number(network: &Network, field: i32) -> Result<Option<f64>> {
    match field {
        TGUARD_FIELD_COUNT => Ok(Some(network.count as f64)),
        TGUARD_FIELD_LOWER_BOUND => Ok(Some(network.lower_bound as f64)),
        TGUARD_FIELD_COST => Ok(network.cost),
        TGUARD_FIELD_COST_LOWER_BOUND => Ok(network.cost_lower_bound),
        _ => Err(no_field(field)),
    }
}
