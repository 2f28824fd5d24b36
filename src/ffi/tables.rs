//! A report's lists as tables, whose columns C reads by their codes.

use super::boundary::out_of_range;
use super::codes::*;
use crate::error::{Error, Result, bail, fault};
use crate::formats::Part;
use crate::{CheckedGuard, CurvePoint, Point, Profile, Report};

pub(super) enum Table<'a> {
    Points(&'a [Point]),
    Checked(&'a [CheckedGuard]),
    Vertices(&'a Profile),
    /// Each with the index of its guard, or NaN.
    Stretches(Vec<(Part<'a>, f64)>),
    Curve(&'a [CurvePoint]),
    Messages(&'a [String]),
    Summary(&'a Report),
}

fn no_field(field: i32) -> Error {
    fault!(Argument, "{field} is not a TGUARD_FIELD_* of this list and type")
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

fn column<T>(rows: impl IntoIterator<Item = T>, value: impl Fn(T) -> Option<f64>) -> Vec<f64> {
    rows.into_iter().map(|row| value(row).unwrap_or(f64::NAN)).collect()
}

impl<'a> Table<'a> {
    pub fn new(report: &'a Report, list: i32) -> Result<Self> {
        let Some(profile) = report.profile() else { bail!(Argument, "the report has no profile") };
        let plain = |parts: Vec<Part<'a>>| {
            Self::Stretches(parts.into_iter().map(|part| (part, f64::NAN)).collect())
        };
        Ok(match (list, report) {
            (TGUARD_LIST_GUARDS, Report::Solution(s)) => Self::Points(&s.guards),
            (TGUARD_LIST_GUARDS, Report::Verification(v)) => Self::Checked(&v.guards),
            (TGUARD_LIST_EXISTING, Report::Solution(s)) => Self::Points(&s.existing),
            (TGUARD_LIST_WITNESSES, Report::Solution(s)) => Self::Points(&s.witnesses),
            (TGUARD_LIST_CANDIDATES, Report::Discretization(d)) => Self::Points(&d.candidates),
            (TGUARD_LIST_WITNESSES, Report::Discretization(d)) => Self::Points(&d.witnesses),
            (
                TGUARD_LIST_GUARDS
                | TGUARD_LIST_EXISTING
                | TGUARD_LIST_CANDIDATES
                | TGUARD_LIST_WITNESSES,
                _,
            ) => Self::Points(&[]),
            (TGUARD_LIST_UNSEEN_TARGETS, _) => Self::Points(report.unseen().1),
            (TGUARD_LIST_VERTICES, _) => Self::Vertices(profile),
            (TGUARD_LIST_UNSEEN, _) => plain(report.unseen_parts()),
            (TGUARD_LIST_UNKNOWN, _) => plain(report.unknown_parts()),
            (TGUARD_LIST_ALONE, Report::Verification(v)) => {
                let own = |(index, guard): (usize, &'a CheckedGuard)| {
                    report
                        .parts(&guard.alone, &guard.alone_lines)
                        .into_iter()
                        .map(move |part| (part, index as f64))
                };
                Self::Stretches(v.guards.iter().enumerate().flat_map(own).collect())
            }
            (TGUARD_LIST_ALONE, _) => plain(Vec::new()),
            (TGUARD_LIST_CURVE, Report::Solution(s)) => Self::Curve(&s.curve),
            (TGUARD_LIST_CURVE, _) => Self::Curve(&[]),
            (TGUARD_LIST_WARNINGS, _) => Self::Messages(report.warnings()),
            (TGUARD_LIST_VIOLATIONS, Report::Verification(v)) => Self::Messages(&v.violations),
            (TGUARD_LIST_VIOLATIONS, _) => Self::Messages(&[]),
            (TGUARD_LIST_SUMMARY, _) => Self::Summary(report),
            _ => bail!(Argument, "{list} is not a value of TGUARD_LIST_*"),
        })
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Points(rows) => rows.len(),
            Self::Checked(rows) => rows.len(),
            Self::Vertices(profile) => profile.distances().len(),
            Self::Stretches(rows) => rows.len(),
            Self::Curve(rows) => rows.len(),
            Self::Messages(rows) => rows.len(),
            Self::Summary(_) => 1,
        }
    }

    pub fn numbers(&self, field: i32) -> Result<Vec<f64>> {
        Ok(match (self, field) {
            (Self::Points(rows), _) => column(*rows, point_number(field)?),
            (Self::Checked(rows), TGUARD_FIELD_LENGTH_SEEN) => {
                column(*rows, |guard| Some(guard.length_seen))
            }
            (Self::Checked(rows), _) => {
                column(rows.iter().map(|guard| &guard.point), point_number(field)?)
            }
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
            (Self::Stretches(rows), TGUARD_FIELD_FROM) => column(rows, |row| Some(row.0.ends[0])),
            (Self::Stretches(rows), TGUARD_FIELD_TO) => column(rows, |row| Some(row.0.ends[1])),
            (Self::Stretches(rows), TGUARD_FIELD_GUARD) => column(rows, |row| Some(row.1)),
            (Self::Curve(rows), TGUARD_FIELD_COUNT) => column(*rows, |row| Some(row.count as f64)),
            (Self::Curve(rows), TGUARD_FIELD_SEEN) => column(*rows, |row| Some(row.seen)),
            (Self::Curve(rows), TGUARD_FIELD_SEEN_BOUND) => {
                column(*rows, |row| Some(row.seen_bound))
            }
            (Self::Curve(rows), TGUARD_FIELD_SHARE) => column(*rows, |row| Some(row.share)),
            (Self::Summary(report), _) => vec![summary_number(report, field)?.unwrap_or(f64::NAN)],
            _ => return Err(no_field(field)),
        })
    }

    pub fn text(&self, field: i32, index: usize) -> Result<&'a str> {
        if index >= self.len() {
            return Err(out_of_range(index, self.len()));
        }
        let text = match (self, field) {
            (Self::Points(rows), _) => point_text(&rows[index], field)?,
            (Self::Checked(rows), _) => point_text(&rows[index].point, field)?,
            (Self::Messages(rows), TGUARD_FIELD_MESSAGE) => Some(rows[index].as_str()),
            (Self::Summary(report), TGUARD_FIELD_ID) => report.id(),
            (Self::Stretches(rows), TGUARD_FIELD_LINE) => rows[index].0.line.id(),
            (Self::Summary(report), TGUARD_FIELD_CRS) => report.profile().and_then(Profile::crs),
            (Self::Summary(Report::Solution(solution)), TGUARD_FIELD_MESSAGE) => {
                solution.reason.as_deref()
            }
            (Self::Summary(_), TGUARD_FIELD_MESSAGE) => None,
            _ => return Err(no_field(field)),
        };
        Ok(text.unwrap_or_default())
    }
}
