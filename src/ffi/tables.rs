//! A report's lists as tables, whose columns C reads by their codes.

use super::boundary::out_of_range;
use super::codes::*;
use super::content::Content;
use super::link_tables;
use super::points::PointRows;
use crate::error::{Error, Result, bail, fault};
use crate::formats::Part;
use crate::{CheckedGuard, CurvePoint, Link, Network, Point, Profile, Report};

pub(super) enum Table<'a> {
    Points(PointRows<'a, Point>),
    Checked(PointRows<'a, CheckedGuard>),
    Vertices(&'a Profile),
    Stretches(Vec<StretchRow<'a>>),
    Curve(&'a [CurvePoint]),
    Messages(&'a [String]),
    Summary(&'a Report),
    Links(&'a [Link]),
    Parts(&'a [Vec<usize>]),
    /// Its summary.
    Network(&'a Network),
    /// A list that this kind of report lacks.
    Empty,
}

pub(super) struct StretchRow<'a> {
    ends: [f64; 2],
    line: Option<&'a str>,
    guard: Option<usize>,
}

pub(super) fn no_field(field: i32) -> Error {
    fault!(Argument, "{field} is not a TGUARD_FIELD_* of this list and type")
}

fn summary_number(report: &Report, field: i32) -> Result<Option<f64>> {
    let solution = if let Report::Solution(solution) = report { Some(solution) } else { None };
    let whole = |value: Option<usize>| value.map(|value| value as f64);
    Ok(match (field, report) {
        (TGUARD_FIELD_SHARE, Report::Verification(verification)) => Some(verification.share),
        (TGUARD_FIELD_SHARE, _) => solution.map(|s| s.share),
        (TGUARD_FIELD_COUNT, _) => whole(solution.map(|s| s.count)),
        (TGUARD_FIELD_LOWER_BOUND, _) => whole(solution.map(|s| s.lower_bound)),
        (TGUARD_FIELD_COST, _) => solution.and_then(|s| s.cost),
        (TGUARD_FIELD_COST_LOWER_BOUND, _) => solution.and_then(|s| s.cost_lower_bound),
        (TGUARD_FIELD_SWAP_SIZE, _) => whole(solution.and_then(|s| s.swap_size)),
        (TGUARD_FIELD_ROUNDS, _) => whole(solution.map(|s| s.rounds)),
        (TGUARD_FIELD_MIN_SHARE, _) => solution.and_then(|s| s.min_share),
        (TGUARD_FIELD_COUNT_FOR_95, _) => whole(solution.and_then(|s| s.count_for_95)),
        _ => return Err(no_field(field)),
    })
}

pub(super) fn column<T>(
    rows: impl IntoIterator<Item = T>,
    value: impl Fn(T) -> Option<f64>,
) -> Vec<f64> {
    rows.into_iter().map(|row| value(row).unwrap_or(f64::NAN)).collect()
}

/// Stretches of `report`, which `guard` alone sees if there is one. On a route, `lines` names the
/// line of each.
fn stretches<'a>(
    report: &'a Report,
    ends: &[[f64; 2]],
    lines: &[String],
    guard: Option<usize>,
) -> Vec<StretchRow<'a>> {
    if report.region().is_some() {
        return ends.iter().map(|&ends| StretchRow { ends, line: None, guard }).collect();
    }
    on_lines(report.parts(ends, lines), guard)
}

fn on_lines(parts: Vec<Part<'_>>, guard: Option<usize>) -> Vec<StretchRow<'_>> {
    parts.iter().map(|part| StretchRow { ends: part.ends, line: part.line.id(), guard }).collect()
}

fn unseen(report: &Report) -> Vec<StretchRow<'_>> {
    match report.region() {
        Some(_) => stretches(report, report.unseen().0, &[], None),
        None => on_lines(report.unseen_parts(), None),
    }
}

fn unknown(report: &Report) -> Vec<StretchRow<'_>> {
    match report {
        _ if report.region().is_none() => on_lines(report.unknown_parts(), None),
        Report::Solution(s) => stretches(report, &s.context.unknown, &[], None),
        Report::Verification(v) => stretches(report, &v.context.unknown, &[], None),
        _ => Vec::new(),
    }
}

fn alone(report: &Report) -> Vec<StretchRow<'_>> {
    let mut rows = Vec::new();
    if let Report::Verification(verification) = report {
        for (index, guard) in verification.guards.iter().enumerate() {
            rows.extend(stretches(report, &guard.alone, &guard.alone_lines, Some(index)));
        }
    }
    rows
}

fn crs(report: &Report) -> Option<&str> {
    match report.region() {
        Some(region) => region.crs(),
        None => report.profile()?.crs(),
    }
}

impl<'a> Table<'a> {
    pub fn new(content: &'a Content, list: i32) -> Result<Self> {
        match content {
            Content::Report(report) => Self::of_report(report, list),
            Content::Network(network) => link_tables::table(network, list),
        }
    }

    fn of_report(report: &'a Report, list: i32) -> Result<Self> {
        let has_line = report.region().is_none();
        let points = |rows: &'a [Point]| Self::Points(PointRows { rows, point: |p| p, has_line });
        Ok(match (list, report) {
            (TGUARD_LIST_GUARDS, Report::Solution(s)) => points(&s.guards),
            (TGUARD_LIST_GUARDS, Report::Verification(v)) => {
                Self::Checked(PointRows { rows: &v.guards, point: |guard| &guard.point, has_line })
            }
            (TGUARD_LIST_EXISTING, Report::Solution(s)) => points(&s.existing),
            (TGUARD_LIST_WITNESSES, Report::Solution(s)) => points(&s.witnesses),
            (TGUARD_LIST_CANDIDATES, Report::Discretization(d)) => points(&d.candidates),
            (TGUARD_LIST_WITNESSES, Report::Discretization(d)) => points(&d.witnesses),
            (TGUARD_LIST_UNSEEN_TARGETS, _) => points(report.unseen().1),
            (TGUARD_LIST_VERTICES, _) => report.profile().map_or(Self::Empty, Self::Vertices),
            (TGUARD_LIST_UNSEEN, _) => Self::Stretches(unseen(report)),
            (TGUARD_LIST_UNKNOWN, _) => Self::Stretches(unknown(report)),
            (TGUARD_LIST_ALONE, _) => Self::Stretches(alone(report)),
            (TGUARD_LIST_CURVE, Report::Solution(s)) => Self::Curve(&s.curve),
            (TGUARD_LIST_WARNINGS, _) => Self::Messages(report.warnings()),
            (TGUARD_LIST_VIOLATIONS, Report::Verification(v)) => Self::Messages(&v.violations),
            (TGUARD_LIST_SUMMARY, _) => Self::Summary(report),
            _ => Self::empty(list)?,
        })
    }

    pub fn empty(list: i32) -> Result<Self> {
        if !(TGUARD_LIST_GUARDS..=TGUARD_LIST_PARTS).contains(&list) {
            bail!(Argument, "{list} is not a value of TGUARD_LIST_*");
        }
        Ok(Self::Empty)
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Points(points) => points.rows.len(),
            Self::Checked(guards) => guards.rows.len(),
            Self::Vertices(profile) => profile.distances().len(),
            Self::Stretches(rows) => rows.len(),
            Self::Curve(rows) => rows.len(),
            Self::Messages(rows) => rows.len(),
            Self::Links(rows) => rows.len(),
            Self::Parts(parts) => parts.iter().map(Vec::len).sum(),
            Self::Summary(_) | Self::Network(_) => 1,
            Self::Empty => 0,
        }
    }

    pub fn numbers(&self, field: i32) -> Result<Vec<f64>> {
        Ok(match (self, field) {
            (Self::Checked(guards), TGUARD_FIELD_LENGTH_SEEN) => {
                column(guards.rows, |guard| Some(guard.length_seen))
            }
            (Self::Checked(guards), _) => guards.numbers(field)?,
            (Self::Points(points), _) => points.numbers(field)?,
            (Self::Vertices(profile), TGUARD_FIELD_DISTANCE) => profile.distances().to_vec(),
            (Self::Vertices(profile), TGUARD_FIELD_ELEVATION) => profile.elevations().to_vec(),
            (Self::Vertices(profile), TGUARD_FIELD_X) => {
                column(0..self.len(), |i| Some(profile.coordinates()?[i][0]))
            }
            (Self::Vertices(profile), TGUARD_FIELD_Y) => {
                column(0..self.len(), |i| Some(profile.coordinates()?[i][1]))
            }
            (Self::Vertices(profile), TGUARD_FIELD_CLUTTER) => {
                column(0..self.len(), |i| Some(profile.clutter()?[i]))
            }
            (Self::Stretches(rows), TGUARD_FIELD_FROM) => column(rows, |row| Some(row.ends[0])),
            (Self::Stretches(rows), TGUARD_FIELD_TO) => column(rows, |row| Some(row.ends[1])),
            (Self::Stretches(rows), TGUARD_FIELD_GUARD) => {
                column(rows, |row| Some(row.guard? as f64))
            }
            (Self::Curve(rows), TGUARD_FIELD_COUNT) => column(*rows, |row| Some(row.count as f64)),
            (Self::Curve(rows), TGUARD_FIELD_SEEN) => column(*rows, |row| Some(row.seen)),
            (Self::Curve(rows), TGUARD_FIELD_SEEN_BOUND) => {
                column(*rows, |row| Some(row.seen_bound))
            }
            (Self::Curve(rows), TGUARD_FIELD_SHARE) => column(*rows, |row| Some(row.share)),
            (Self::Summary(report), _) => vec![summary_number(report, field)?.unwrap_or(f64::NAN)],
            (Self::Links(links), _) => link_tables::link_numbers(links, field)?,
            (Self::Parts(parts), _) => link_tables::part_numbers(parts, field)?,
            (Self::Network(network), _) => {
                vec![link_tables::summary_number(network, field)?.unwrap_or(f64::NAN)]
            }
            (Self::Empty, _) => Vec::new(),
            _ => return Err(no_field(field)),
        })
    }

    pub fn text(&self, field: i32, index: usize) -> Result<&'a str> {
        if index >= self.len() {
            return Err(out_of_range(index, self.len()));
        }
        let text = match (self, field) {
            (Self::Points(points), _) => points.text(field, index)?,
            (Self::Checked(guards), _) => guards.text(field, index)?,
            (Self::Messages(rows), TGUARD_FIELD_MESSAGE) => Some(rows[index].as_str()),
            (Self::Summary(report), TGUARD_FIELD_ID) => report.id(),
            (Self::Stretches(rows), TGUARD_FIELD_LINE) => rows[index].line,
            (Self::Summary(report), TGUARD_FIELD_CRS) => crs(report),
            (Self::Summary(Report::Solution(solution)), TGUARD_FIELD_MESSAGE) => {
                solution.reason.as_deref()
            }
            (Self::Summary(_), TGUARD_FIELD_MESSAGE) => None,
            (Self::Network(network), TGUARD_FIELD_CRS) => network.crs(),
            (Self::Network(network), TGUARD_FIELD_MESSAGE) => network.reason.as_deref(),
            _ => return Err(no_field(field)),
        };
        Ok(text.unwrap_or_default())
    }
}
