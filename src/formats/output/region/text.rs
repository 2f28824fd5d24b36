//! What readable text says of a region.

use super::count;
use crate::formats::output::Report;
use crate::formats::output::wording::{counted, short};
use crate::region::Region;
use crate::solve::region::numbers;
use crate::solve::{CheckedGuard, Context};

/// So many cells, with the area that they cover.
fn cells(region: &Region, count: usize) -> String {
    let [column, row] = region.globe().axes(region.globe().home);
    let area = count as f64 * (column[0] * row[1] - column[1] * row[0]).abs();
    let (amount, unit) = match area {
        ..1e4 => (area, "m²"),
        ..1e6 => (area / 1e4, "ha"),
        _ => (area / 1e6, "km²"),
    };
    let decimals = usize::from(amount < 100.0);
    format!("{} ({amount:.decimals$} {unit})", counted(count, "cell"))
}

/// The ground of a result, unless it is no region.
pub(in crate::formats::output) fn ground(context: &Context) -> Option<String> {
    let (region, record) = context.region.as_ref().zip(context.record.as_ref())?;
    let weight = record.weight.map(|weight| format!(" that weigh {}", short(weight)));
    Some(format!("region: {}{}", cells(region, record.cells), weight.unwrap_or_default()))
}

/// What a result leaves unseen, in a few words, unless it is about no region.
pub(in crate::formats::output) fn gaps(report: &Report) -> Option<String> {
    let (context, region) = report.context().zip(report.region())?;
    Some(match report.unseen().1 {
        [] => cells(region, count(&report.unseen_cells(context))),
        targets => counted(targets.len(), "target"),
    })
}

/// A row for each kind of cell that is not counted as seen.
pub(in crate::formats::output) fn findings(report: &Report) -> Vec<String> {
    let Some((context, region)) = report.context().zip(report.region()) else { return Vec::new() };
    let kinds = [
        ("unseen", report.unseen_cells(context)),
        ("ignored", numbers(&context.settings.ignore)),
        ("unknown", numbers(&context.unknown)),
    ];
    let present = kinds.iter().filter(|(_, runs)| !runs.is_empty());
    present.map(|(kind, runs)| format!("{kind}: {}", cells(region, count(runs)))).collect()
}

/// Where a checked `guard` stands, and what it sees.
pub(in crate::formats::output) fn checked(context: &Context, guard: &CheckedGuard) -> String {
    let [x, y] = [guard.point.x, guard.point.y].map(|c| (c.unwrap_or(0.0) * 1e7).round() / 1e7);
    if context.settings.cover == "targets" {
        return format!("at x {x}, y {y} alone sees {}", counted(guard.alone.len(), "target"));
    }
    let amount = match context.record.as_ref().and_then(|record| record.weight) {
        Some(_) => format!("a weight of {}", short(guard.length_seen)),
        None => counted(guard.length_seen as usize, "cell"),
    };
    format!(
        "at x {x}, y {y} sees {amount}, and alone {}",
        counted(count(&numbers(&guard.alone)), "cell")
    )
}
