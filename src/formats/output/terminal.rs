//! The summary for a terminal: the answer first, and the guards in aligned columns.

use super::Report;
use super::headline;
use super::text::{self, Page};
use super::wording::{quoted, short};
use crate::solve::Point;

/// How many rows of each list are shown.
const ROWS: usize = 25;

/// A title, and the cell of each point. A column in which no point has one is left out.
type Column = (&'static str, fn(&Point) -> Option<String>);

/// About a centimetre, in degrees or in metres.
fn coordinate(p: &Point, axis: usize) -> Option<String> {
    let xy = [p.x?, p.y?];
    let decimals = if xy.iter().all(|value| value.abs() <= 360.0) { 7 } else { 2 };
    Some(format!("{:.decimals$}", xy[axis]))
}

/// Rounded inwards to decimetres, unless it is too narrow for that.
fn leeway(p: &Point) -> Option<String> {
    let [from, to] = p.leeway?;
    let [low, high] = [(from * 10.0).ceil() / 10.0, (to * 10.0).floor() / 10.0];
    Some(match () {
        () if from == to => "none".into(),
        () if low < high && (low..=high).contains(&p.distance) => {
            format!("{} to {high}", low + 0.0)
        }
        () => format!("{from} to {to}"),
    })
}

fn distance(p: &Point) -> Option<String> {
    match p.offset {
        Some(_) => p.line.as_ref().map(|_| format!("{:.0}", p.distance)),
        None => Some(text::distance(p).0),
    }
}

fn exactly(p: &Point) -> Option<String> {
    text::distance(p).1.filter(|exact| !exact.is_empty()).map(Into::into)
}

const COLUMNS: [Column; 13] = [
    ("line", |p| p.line.as_deref().map(quoted)),
    ("distance m", distance),
    ("offset m", |p| p.offset.map(|offset| format!("{offset:.0}"))),
    ("leeway m", leeway),
    ("x", |p| coordinate(p, 0)),
    ("y", |p| coordinate(p, 1)),
    ("elevation m", |p| {
        Some(if p.elevation.abs() < 1.0 {
            short(p.elevation)
        } else {
            format!("{:.1}", p.elevation)
        })
    }),
    ("slope", |p| p.slope.map(|slope| format!("{slope:.0}"))),
    ("alternatives", |p| {
        p.alternatives.map(|count| format!("{count}{}", if p.more_alternatives { "+" } else { "" }))
    }),
    ("height m", |p| p.height.map(|height| height.to_string())),
    ("cost", |p| p.cost.map(|cost| cost.to_string())),
    ("id", |p| p.id.as_deref().map(quoted)),
    ("exactly", exactly),
];

/// A title row, and a row for each of `points`.
fn table(points: &[(&str, &Point)]) -> Vec<String> {
    let number = |(index, (kind, _)): (usize, &(&str, &Point))| match *kind {
        "guard" => (index + 1).to_string(),
        kind => format!("{kind} {}", index + 1),
    };
    let mut columns: Vec<Vec<String>> =
        vec![["guard".into()].into_iter().chain(points.iter().enumerate().map(number)).collect()];
    for (title, cell) in COLUMNS {
        let cells: Vec<_> = points.iter().map(|(_, point)| cell(point)).collect();
        if cells.iter().any(Option::is_some) {
            columns.push(
                [title.into()]
                    .into_iter()
                    .chain(cells.into_iter().map(Option::unwrap_or_default))
                    .collect(),
            );
        }
    }
    aligned(columns)
}

/// The rows of `columns`, each of which is set flush right.
pub(super) fn aligned(columns: Vec<Vec<String>>) -> Vec<String> {
    let mut rows = vec![String::new(); columns.first().map_or(0, Vec::len)];
    for column in columns {
        let width = column.iter().map(|cell| cell.chars().count()).max().unwrap_or(0);
        rows.iter_mut().zip(column).for_each(|(row, cell)| *row += &format!("  {cell:>width$}"));
    }
    rows.iter().map(|row| row.trim_end().into()).collect()
}

fn page(report: &Report) -> String {
    let name = report.id().map_or(String::new(), |id| format!(" (line {})", quoted(id)));
    let mut page =
        Page { rows: vec![headline::headline(report) + &name], limit: text::SUMMARY_ROWS };
    page.findings(report);
    let points = report.points();
    if matches!(report, Report::Solution(_)) && !points.is_empty() {
        let (shown, more) = points.split_at(points.len().min(ROWS));
        page.rows.push(String::new());
        page.rows.extend(table(shown));
        if !more.is_empty() {
            page.rows
                .push(format!("  ... and {} more guards (--format text lists all)", more.len()));
        }
    } else {
        page.points(report);
    }
    page.witnesses(report);
    page.rows.join("\n") + "\n"
}

pub(super) fn write(reports: &[&Report]) -> String {
    reports.iter().map(|report| page(report)).collect::<Vec<_>>().join("\n")
}
