//! Readable text. `results::listed_guards` reads its guards back.

use super::Report;
use super::parts::Part;
use super::region;
use crate::earth::BENDS;
use crate::formats::FORMAT_VERSION;
use crate::formats::results::LISTING;
use crate::geometry::grid::{self, Grid};
use crate::profile::Profile;
use crate::solve::{CheckedGuard, Context, CurvePoint, Point, Solution, Status, Stop};
use num_bigint::BigInt;

/// How many rows of each list a summary shows.
pub(super) const SUMMARY_ROWS: usize = 10;

/// A number with at most three decimals, unless it is too small for that.
pub(super) fn short(value: f64) -> String {
    if value != 0.0 && value.abs() < 0.01 {
        format!("{value:.2e}")
    } else {
        ((value * 1e3).round() / 1e3 + 0.0).to_string()
    }
}

/// The whole hundredths of a percent in `share`. Rounding in its last digits does not cost it one.
fn hundredths(share: f64) -> f64 {
    (share * 1e4 + 1e-6).floor()
}

/// A share that is never rounded up to all.
fn percent(share: f64, complete: bool) -> String {
    format!("{}%", (hundredths(share) / 100.0).min(if complete { 100.0 } else { 99.99 }))
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A name in quotes, with anything that a terminal would act on escaped.
pub(super) fn quoted(name: &str) -> String {
    let escape = |c: char| if c.is_control() { format!("\\u{:04x}", c as u32) } else { c.into() };
    serde_json::Value::from(name).to_string().chars().map(escape).collect()
}

/// The share that a solution sees.
fn share_seen(s: &Solution) -> String {
    percent(s.share, s.unseen.is_empty() && s.share >= 1.0)
}

/// What is proved of a solution that is not known to be the cheapest.
fn least(s: &Solution) -> String {
    match s.cost_lower_bound {
        Some(bound) => format!("the cost is at least {bound}"),
        None => format!("at least {} are needed", s.lower_bound),
    }
}

fn cover_verdict(s: &Solution) -> String {
    match s.status {
        Status::Optimal => format!("optimal{}", caveat(&s.context)),
        Status::Feasible => format!("not proved optimal: {}", least(s)),
        status => format!("{status}: {} is seen", share_seen(s)),
    }
}

fn budget_verdict(s: &Solution, last: &CurvePoint) -> String {
    let share = share_seen(s);
    if s.status == Status::Optimal {
        return format!("optimal for the budget{}: {share} is seen", caveat(&s.context));
    }
    let [seen, bound] = [last.seen, last.seen_bound].map(short);
    format!("not proved optimal: {share} is seen, which is {seen} of at most {bound}")
}

fn share_verdict(s: &Solution, min_share: f64) -> String {
    let share = share_seen(s);
    let wanted = format!("a share of {}%", (min_share * 1e11).round() / 1e9);
    match s.status {
        Status::Optimal => format!("optimal for {wanted}{}: {share} is seen", caveat(&s.context)),
        Status::Feasible => {
            format!("not proved optimal for {wanted}: {share} is seen, and {}", least(s))
        }
        status => format!("{status} for {wanted}: {share} is seen"),
    }
}

fn solution_headline(s: &Solution) -> String {
    let guards = counted(s.count, if s.existing.is_empty() { "guard" } else { "new guard" });
    let cost = s.cost.map_or(String::new(), |cost| format!(", cost {cost}"));
    // A complete cover that has a curve also has this count, unless it leaves much unseen.
    let is_cover =
        s.count_for_95.is_some() || matches!(s.status, Status::Infeasible | Status::Incomplete);
    let verdict = match (s.min_share, s.curve.last()) {
        (Some(min_share), _) => share_verdict(s, min_share),
        (None, Some(last)) if !is_cover => budget_verdict(s, last),
        (None, _) => cover_verdict(s),
    };
    format!("{guards}{cost}, {verdict}{}", truth(&s.context))
}

/// What the guards for a share leave unseen.
fn given_up(s: &Solution) -> String {
    let seen = hundredths(s.share).min(9999.0);
    let mut row = format!("given up: {}%", (1e4 - seen) / 100.0);
    let longest = s.unseen.iter().map(|[from, to]| to - from).fold(0.0, f64::max);
    // On a region those are numbers of cells.
    if longest > 0.0 && s.context.region.is_none() {
        row += &format!(" in {}, the longest {} m", counted(s.unseen.len(), "gap"), short(longest));
    }
    row
}

/// What a proof is worth where the line bends.
fn caveat(context: &Context) -> &'static str {
    if context.warnings.iter().any(|warning| warning.starts_with(BENDS)) {
        " along the profile only"
    } else {
        ""
    }
}

fn truth(context: &Context) -> String {
    context
        .true_percent()
        .map_or(String::new(), |percent| format!(" ({percent}% of the line is truly seen)"))
}

/// The headline, after the id of its line.
pub(super) fn title(report: &Report) -> String {
    report.id().map_or(String::new(), |id| format!("{id}: ")) + &headline(report)
}

/// The report in one line.
pub(super) fn headline(report: &Report) -> String {
    match report {
        Report::Solution(solution) => solution_headline(solution),
        Report::Verification(v) if v.complete => {
            format!(
                "complete: with {}, everything is seen{}{}",
                counted(v.guards.len(), "guard"),
                caveat(&v.context),
                truth(&v.context)
            )
        }
        Report::Verification(v) => {
            format!(
                "incomplete: with {}, {} is seen, leaving {}",
                counted(v.guards.len(), "guard"),
                percent(v.share, false),
                region::text::gaps(report).unwrap_or_else(|| counted(v.unseen.len(), "gap"))
            )
        }
        Report::Discretization(d) => {
            format!("candidates: {}, witnesses: {}", d.candidates.len(), d.witnesses.len())
        }
        Report::Profile(profile) => {
            format!("{} vertices over {} m", profile.distances().len(), short(profile.length()))
        }
        Report::Route(route) => {
            format!("{} over {} m", counted(route.lines().len(), "line"), short(route.length()))
        }
        Report::Failure(error) => format!("failed: {error}"),
    }
}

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
