//! CSV: one table for all reports, with the line's id in a column.

use super::Report;
use super::parts::Part;
use crate::error::{Result, bail};
use crate::formats::FORMAT_VERSION;
use crate::profile::Profile;
use crate::solve::{CheckedGuard, Point};

pub(super) struct Sheet(csv::Writer<Vec<u8>>);

/// Text that a spreadsheet will not run as a formula. The readers take the apostrophe off again.
pub(super) fn text(value: Option<&str>) -> String {
    let value = value.unwrap_or_default();
    if value.starts_with(['=', '+', '-', '@', '\t', '\r', '\'']) {
        format!("'{value}")
    } else {
        value.into()
    }
}

pub(super) fn number(value: impl Into<Option<f64>>) -> String {
    value.into().filter(|value| !value.is_nan()).map_or(String::new(), |value| value.to_string())
}

impl Sheet {
    pub fn new(header: &[&str]) -> Self {
        let mut sheet = Self(csv::Writer::from_writer(Vec::new()));
        sheet.row(header);
        sheet
    }

    pub fn row<T: AsRef<[u8]>>(&mut self, cells: impl IntoIterator<Item = T>) {
        self.0.write_record(cells).expect("rows as wide as the header");
    }

    pub fn finish(self) -> String {
        String::from_utf8(self.0.into_inner().expect("a write to memory")).expect("text")
    }
}

/// Profiles are written as input is, so they carry no version and no empty columns.
fn profiles(profiles: &[&Profile]) -> String {
    let xy = profiles.iter().any(|profile| profile.coordinates().is_some());
    let wanted = [
        true,
        true,
        xy,
        xy,
        profiles.iter().any(|profile| profile.clutter().is_some()),
        profiles.len() > 1,
    ];
    fn select<T>(cells: [T; 6], wanted: [bool; 6]) -> impl Iterator<Item = T> {
        cells.into_iter().zip(wanted).filter_map(|(cell, wanted)| wanted.then_some(cell))
    }
    let degrees = profiles.iter().all(|profile| profile.crs() == Some(crate::earth::WGS84));
    let [x, y] = if degrees { ["longitude", "latitude"] } else { ["x", "y"] };
    let mut sheet = Sheet::new(
        &select(["distance", "elevation", x, y, "clutter", "line"], wanted).collect::<Vec<_>>(),
    );
    for profile in profiles {
        for (i, (&distance, &elevation)) in
            profile.distances().iter().zip(profile.elevations()).enumerate()
        {
            let [x, y] = [0, 1].map(|axis| number(profile.coordinates().map(|xy| xy[i][axis])));
            let clutter = number(profile.clutter().map(|clutter| clutter[i]));
            sheet.row(select(
                [number(distance), number(elevation), x, y, clutter, text(profile.id())],
                wanted,
            ));
        }
    }
    sheet.finish()
}

/// Gives one cell of a point's row.
type Cell = fn(&Point) -> Option<f64>;

/// The columns that a table of points has only if one of them has a value.
const OPTIONAL: [(&str, Cell); 6] = [
    ("number", |point| point.number.map(|number| number as f64)),
    ("slope", |point| point.slope),
    ("range", |point| point.range),
    ("sector_from", |point| point.sector.map(|[from, _]| from)),
    ("sector_to", |point| point.sector.map(|[_, to]| to)),
    ("target_height", |point| point.target_height),
];
const LEEWAY: [(&str, Cell); 2] = [
    ("leeway_from", |point| point.leeway.map(|[from, _]| from)),
    ("leeway_to", |point| point.leeway.map(|[_, to]| to)),
];
const ALTERNATIVES: [(&str, Cell); 1] =
    [("alternatives", |point| point.alternatives.map(|count| count as f64))];

fn points(reports: &[&Report]) -> String {
    let routes = reports.iter().any(|report| report.route().is_some());
    let solved = reports.iter().any(|report| matches!(report, Report::Solution(_)));
    let mut columns: Vec<(&str, Cell)> = match (solved, routes) {
        (false, _) => Vec::new(),
        (true, false) => LEEWAY.to_vec(),
        (true, true) => ALTERNATIVES.to_vec(),
    };
    // Columns keep their places from release to release, so newer ones follow the version.
    columns.push(("format_version", |_| Some(FORMAT_VERSION as f64)));
    let all: Vec<_> = reports.iter().map(|report| report.points()).collect();
    for (name, cell) in OPTIONAL {
        if all.iter().flatten().any(|(_, point)| cell(point).is_some()) {
            columns.push((name, cell));
        }
    }
    let second = if routes { "offset" } else { "distance_exact" };
    let mut header =
        vec!["distance", second, "elevation", "x", "y", "kind", "id", "height", "cost", "line"];
    header.extend(columns.iter().map(|(name, _)| name));
    let mut sheet = Sheet::new(&header);
    for (report, points) in reports.iter().zip(all) {
        for (kind, point) in points {
            let first = [
                number(point.distance),
                if routes { number(point.offset) } else { point.distance_exact.clone() },
                number(point.elevation),
                number(point.x),
                number(point.y),
                kind.into(),
                text(point.id.as_deref()),
                number(point.height),
                number(point.cost),
                text(point.line.as_deref().or(report.id())),
            ];
            sheet.row(first.into_iter().chain(columns.iter().map(|(_, cell)| number(cell(point)))));
        }
    }
    sheet.finish()
}

fn stretches(reports: &[&Report]) -> String {
    let mut sheet =
        Sheet::new(&["from", "to", "kind", "guard", "line", "format_version", "number"]);
    for report in reports {
        let Report::Verification(result) = report else { continue };
        let mut add = |kind: &str, guard: Option<usize>, parts: Vec<Part>| {
            // On a route a distance does not name a guard, so its index does.
            let name = guard.map(|index| match result.route() {
                Some(_) => index as f64,
                None => result.guards[index].point.distance,
            });
            for Part { line, ends: [from, to], .. } in parts {
                sheet.row([
                    number(from),
                    number(to),
                    kind.into(),
                    number(name),
                    text(line.id()),
                    FORMAT_VERSION.to_string(),
                    number(guard.map(|index| index as f64 + 1.0)),
                ]);
            }
        };
        add("unseen", None, report.unseen_parts());
        add("unknown", None, report.unknown_parts());
        for (index, guard) in result.guards.iter().enumerate() {
            add("alone", Some(index), report.parts(&guard.alone, &guard.alone_lines));
        }
    }
    sheet.finish()
}

/// What a checked guard sees of a region, and the cells or targets that it alone sees.
fn seen(guard: &CheckedGuard) -> [String; 2] {
    let alone = guard.alone.iter().fold(0.0, |sum, [from, to]| sum + (to - from).max(1.0));
    [guard.length_seen, alone].map(number)
}

/// The observers on a region. Those that were checked also have what they see.
fn towers(reports: &[&Report]) -> String {
    let mut header = vec!["x", "y", "elevation", "offset", "kind", "id", "height", "cost"];
    let mut columns = OPTIONAL.to_vec();
    if let Report::Verification(_) = reports[0] {
        header.extend(["seen", "alone"]);
    } else {
        columns.extend(ALTERNATIVES);
    }
    columns.push(("format_version", |_| Some(FORMAT_VERSION as f64)));
    header.extend(columns.iter().map(|(name, _)| name));
    let mut sheet = Sheet::new(&header);
    for report in reports {
        for (index, (kind, point)) in report.points().into_iter().enumerate() {
            let mut cells =
                [point.x, point.y, Some(point.elevation), point.offset].map(number).to_vec();
            cells.extend([kind.into(), text(point.id.as_deref())]);
            cells.extend([point.height, point.cost].map(number));
            if let Report::Verification(result) = report {
                cells.extend(seen(&result.guards[index]));
            }
            cells.extend(columns.iter().map(|(_, cell)| number(cell(point))));
            sheet.row(cells);
        }
    }
    sheet.finish()
}

pub(super) fn write(reports: &[&Report]) -> Result<String> {
    let good = Report::of_one_kind(reports, "CSV table")?;
    Ok(match good.first() {
        Some(first) if first.region().is_some() => towers(&good),
        Some(Report::Profile(_) | Report::Route(_)) => {
            profiles(&good.iter().flat_map(|report| report.lines()).collect::<Vec<_>>())
        }
        Some(Report::Verification(_)) => stretches(&good),
        _ => points(&good),
    })
}

pub(super) fn curve(reports: &[&Report]) -> Result<String> {
    let mut sheet = Sheet::new(&["count", "seen", "seen_bound", "share", "line", "format_version"]);
    for report in reports.iter().filter(|report| !report.is_failure()) {
        let curve = match report {
            Report::Solution(solution) if !solution.curve.is_empty() => &solution.curve,
            _ => bail!(
                Argument,
                "only a solution with a budget or a share has a curve: give --budget or --min-share"
            ),
        };
        for point in curve {
            sheet.row([
                point.count.to_string(),
                number(point.seen),
                number(point.seen_bound),
                number(point.share),
                text(report.id()),
                FORMAT_VERSION.to_string(),
            ]);
        }
    }
    Ok(sheet.finish())
}
