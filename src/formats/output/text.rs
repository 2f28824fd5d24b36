//! Readable text. `results::listed_guards` reads its guards back.

use super::Report;
use super::headline::{given_up, headline};
use super::parts::Part;
use super::region;
use super::wording::{counted, percent, quoted, short};
use crate::formats::FORMAT_VERSION;
use crate::formats::results::LISTING;
use crate::geometry::grid::{self, Grid};
use crate::profile::Profile;
use crate::solve::{CheckedGuard, Context, Point, Solution, Stop};
use num_bigint::BigInt;

/// How many rows of each list a summary shows.
pub(super) const SUMMARY_ROWS: usize = 10;

/// Where a point is, in a few words.
fn place(p: &Point) -> String {
    match (p.offset, &p.line) {
        (Some(offset), Some(line)) => {
            format!("{offset:.0} m from {:.0} m on line {}", p.distance, quoted(line))
        }
        (Some(0.0), None) => "in the region".into(),
        (Some(offset), None) => format!("{offset:.0} m from the region"),
        (None, _) => format!("at {} m", short(p.distance)),
    }
}

/// The distance of `p` in full, and its exact value where that is no short decimal.
pub(super) fn distance(p: &Point) -> (String, Option<&str>) {
    let (digits, last) = grid::decimal(p.distance);
    let decimal = || Grid { exponent: last }.step() * BigInt::from(digits);
    if digits.abs() < grid::LIMIT.into() && decimal().to_string() == p.distance_exact {
        (p.distance.to_string(), None)
    } else {
        (short(p.distance), Some(&p.distance_exact))
    }
}

fn point(kind: &str, p: &Point) -> String {
    let elevation = short(p.elevation);
    let xy = p.x.zip(p.y);
    let mut row = if let Some((x, y)) = xy.filter(|_| p.offset.is_some()) {
        // The coordinates are the place, so they keep all their digits.
        format!("{kind} at x {x}, y {y}, elevation {elevation} m, {}", place(p))
    } else {
        let [x, y] = [p.x, p.y].map(|value| (value.unwrap_or(0.0) * 1e7).round() / 1e7);
        let xy = xy.map_or(String::new(), |_| format!(", x {x}, y {y}"));
        let (distance, exact) = distance(p);
        let exact = exact.map_or(String::new(), |exact| format!(", exactly {exact}"));
        format!("{kind} at {distance} m, elevation {elevation} m{xy}{exact}")
    };
    row.extend(p.leeway.map(|[from, to]| format!(", leeway {from} to {to} m")));
    let at_least = if p.more_alternatives { "at least " } else { "" };
    row.extend(
        p.alternatives.map(|count| format!(", {at_least}{}", counted(count, "alternative"))),
    );
    row.extend(p.height.map(|height| format!(", height {height} m")));
    row.extend(p.range.map(|range| format!(", range {range} m")));
    row.extend(p.sector.map(|[from, to]| format!(", sector {from} to {to}")));
    row.extend(p.target_height.map(|height| format!(", target height {height} m")));
    row.extend(p.slope.map(|slope| format!(", slope {slope:.1} degrees")));
    row.extend(p.number.map(|number| format!(", number {number}")));
    row.extend(p.cost.map(|cost| format!(", cost {cost}")));
    row.extend(p.id.as_ref().map(|id| format!(", id {}", quoted(id))));
    row
}

/// The ground of a result, and its settings.
pub(super) fn setting(report: &Report) -> Option<String> {
    let context @ Context { settings, profile, route, .. } = report.context()?;
    let corridor = settings.route.as_ref().map(|route| route.corridor).filter(|&width| width > 0.0);
    let corridor = corridor.map_or(String::new(), |width| format!(", corridor {width} m"));
    if let Some(ground) = region::text::ground(context) {
        return Some(format!("{ground}; true sight, {}{corridor}", settings.sight));
    }
    Some(match route {
        Some(route) => format!(
            "route: {}; true sight, {}{corridor}",
            headline(&route.clone().into()),
            settings.sight
        ),
        None => format!("profile: {}; {}", headline(&profile.clone().into()), settings.sight),
    })
}

pub(super) struct Page {
    pub rows: Vec<String>,
    pub limit: usize,
}

impl Page {
    pub fn list(&mut self, what: &str, rows: impl ExactSizeIterator<Item = String>) {
        let more = rows.len().saturating_sub(self.limit);
        self.rows.extend(rows.take(self.limit).map(|row| format!("  {row}")));
        self.rows.extend(
            (more > 0).then(|| format!("  ... and {more} more {what} (--format text lists all)")),
        );
    }

    fn stretches(&mut self, kind: &str, parts: &[Part], named: bool) {
        let row = |&Part { ends: [from, to], line, .. }: &Part| {
            let line = line
                .id()
                .filter(|_| named)
                .map_or(String::new(), |id| format!(" on line {}", quoted(id)));
            match from == to {
                true => format!("{kind} at {} m{line}", short(from)),
                false if short(from) == short(to) => {
                    format!("{kind} from {from} m to {to} m{line}")
                }
                false => format!("{kind} from {} m to {} m{line}", short(from), short(to)),
            }
        };
        self.list(&format!("{kind} stretches"), parts.iter().map(row));
    }

    fn solution(&mut self, s: &Solution) {
        self.rows.extend(s.reason.iter().map(|reason| format!("reason: {reason}")));
        self.rows.extend(s.stopped.map(|stop| match stop {
            Stop::SizeLimit => {
                "stopped: a full proof is too large to attempt, so only the bound is proved".into()
            }
            stop => format!("stopped: {}", stop.name().replace('_', " ")),
        }));
        self.rows.extend(
            s.epsilon.zip(s.swap_size).map(|(epsilon, size)| {
                format!("local search: epsilon {epsilon}, swap size {size}")
            }),
        );
        if s.min_share.is_some() && s.share < 1.0 {
            self.rows.push(given_up(s));
        }
        if let Some(count) = s.count_for_95 {
            self.rows.push(format!("95% is seen by {count} of these guards"));
        }
        // A summary shows evenly spaced points of the curve, ending with the last.
        let stride = s.curve.len().div_ceil(self.limit).max(1);
        for p in s.curve.iter().skip(1).rev().step_by(stride).rev() {
            let share = percent(p.share, p.share >= 1.0);
            let seen = short(p.seen);
            let bound = short(p.seen_bound);
            self.rows.push(format!(
                "  with {:>3}: {share:>7} seen ({seen} of at most {bound})",
                p.count
            ));
        }
    }

    fn profile(&mut self, profile: &Profile) {
        let [low, high] = [f64::min, f64::max]
            .map(|pick| short(profile.elevations().iter().copied().fold(f64::NAN, pick)));
        self.rows.push(format!("elevation from {low} m to {high} m"));
        self.rows.extend(profile.crs().map(|crs| format!("crs: {}", quoted(crs))));
        let vertices = profile.distances().iter().zip(profile.elevations());
        let height = |y: f64| if y.is_nan() { "unknown".into() } else { format!("{} m", short(y)) };
        self.list(
            "vertices",
            vertices.map(|(&x, &y)| format!("vertex at {} m, elevation {}", short(x), height(y))),
        );
    }

    /// All between the headline and the points.
    pub fn findings(&mut self, report: &Report) {
        self.rows.extend(setting(report));
        match report {
            Report::Solution(solution) => self.solution(solution),
            Report::Verification(v) => self
                .list("violations", v.violations.iter().map(|text| format!("violation: {text}"))),
            Report::Profile(profile) => self.profile(profile),
            _ => {}
        }
        let targets = report.unseen().1;
        let named = report.route().is_some();
        self.rows.extend(region::text::findings(report));
        self.stretches("unseen", &report.unseen_parts(), named);
        self.list("targets", targets.iter().map(|target| point("unseen target", target)));
        self.stretches("unknown", &report.unknown_parts(), named);
    }

    pub fn points(&mut self, report: &Report) {
        if let Report::Verification(v) = report {
            return self.list("guards", v.guards.iter().map(|guard| checked(&v.context, guard)));
        }
        for group in report.points().chunk_by(|a, b| a.0 == b.0) {
            let what = if matches!(report, Report::Solution(_)) { "guards" } else { "points" };
            self.list(what, group.iter().map(|(kind, p)| point(kind, p)));
        }
    }

    pub fn witnesses(&mut self, report: &Report) {
        self.list("witnesses", report.witnesses().iter().map(|p| point("witness", p)));
    }

    fn report(&mut self, report: &Report) {
        self.rows.push(format!("{LISTING}{FORMAT_VERSION}"));
        self.rows.extend(report.id().map(|id| format!("line: {}", quoted(id))));
        self.rows.push(headline(report));
        self.findings(report);
        self.points(report);
        self.witnesses(report);
    }
}

fn checked(context: &Context, guard: &CheckedGuard) -> String {
    let listed = guard.alone.iter().fold(0.0, |sum, [from, to]| sum + to - from);
    let alone = guard.length_alone.unwrap_or(listed);
    let kind = if guard.existing { "existing observer" } else { "guard" };
    let number = guard.point.number.map_or(String::new(), |number| format!(", number {number}"));
    if context.region.is_some() {
        return format!("the {kind} {}{number}", region::text::checked(context, guard));
    }
    format!(
        "the {kind} {} sees {} m, and alone {} m{number}",
        place(&guard.point),
        short(guard.length_seen),
        short(alone)
    )
}

pub(super) fn write(reports: &[&Report], limit: usize) -> String {
    let page = |report: &&Report| {
        let mut page = Page { rows: Vec::new(), limit };
        page.report(report);
        page.rows.join("\n") + "\n"
    };
    reports.iter().map(page).collect::<Vec<_>>().join("\n")
}
