//! A report in one line.

use super::Report;
use super::region;
use super::wording::{counted, hundredths, percent, short};
use crate::earth::BENDS;
use crate::solve::{Context, CurvePoint, Solution, Status};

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
pub(super) fn given_up(s: &Solution) -> String {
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
