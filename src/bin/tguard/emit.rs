//! Writes reports, warnings and errors, and picks the exit status.

use crate::Outcome;
use crate::outputs::{Outputs, Target};
use std::io::Write;
use std::time::Duration;
use tguard::{Report, Solution, Status};

/// Prints a line to stderr. If that is closed, there is nobody to tell.
pub fn note(kind: &str, message: impl std::fmt::Display) {
    _ = writeln!(
        std::io::stderr(),
        "{kind}: {}",
        message.to_string().replace(|c: char| c.is_control(), " ")
    );
}

pub fn print(text: &str) -> Outcome<()> {
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        // A reader that has had enough, such as `head`, is no error.
        Err(cause) if cause.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write to standard output: {cause}").into())
        }
        _ => Ok(()),
    }
}

fn write(reports: &[&Report], target: &Target) -> Outcome<()> {
    match &target.file {
        Some(path) => Ok(Report::write_all(reports, path, target.format)?),
        None => print(&Report::render_all(reports, target.format)?),
    }
}

fn status(report: &Report) -> u8 {
    match report {
        Report::Failure(_) => 2,
        Report::Solution(solution) => {
            matches!(solution.status, Status::Infeasible | Status::Incomplete).into()
        }
        Report::Verification(verification) => {
            let sees_too_little = !verification.complete && verification.min_share.is_none();
            (sees_too_little || !verification.violations.is_empty()).into()
        }
        Report::Discretization(discretization) => (!discretization.unseen.is_empty()).into(),
        _ => 0,
    }
}

fn explain_infeasible(solution: &Solution, place: &str) {
    let mut message = format!("{place}{}", solution.reason.as_deref().unwrap_or_default());
    if let Some([from, to]) = solution.unseen.first().filter(|_| solution.region().is_none()) {
        message += &format!(", which starts with {from} to {to}");
    }
    if let Some(id) = solution.unseen_lines.first() {
        message += &format!(" on line {id:?}");
    }
    note("infeasible", message);
}

/// Prints the warnings of `report`, and why it has no answer. `place` names its line.
fn notes(report: &Report, place: &str) {
    for warning in report.warnings() {
        note("warning", format_args!("{place}{warning}"));
    }
    match report {
        Report::Failure(error) => note("error", error),
        Report::Solution(solution) if solution.status == Status::Infeasible => {
            explain_infeasible(solution, place);
        }
        _ => {}
    }
}

/// Writes everything out, and returns the exit status.
pub fn reports(reports: &[Report], outputs: &Outputs) -> Outcome<u8> {
    for report in reports {
        let line = report.profile().and_then(|profile| profile.id()).filter(|_| reports.len() > 1);
        notes(report, &line.map_or(String::new(), |id| format!("line {id:?}: ")));
    }
    if reports.iter().any(|report| !matches!(report, Report::Failure(_))) {
        let all: Vec<&Report> = reports.iter().collect();
        for target in outputs.targets() {
            write(&all, target)?;
        }
    }
    Ok(reports.iter().map(status).max().unwrap_or(0))
}

/// Prints the seconds of each phase of each solution.
pub fn timings(reports: &[Report], reading: Duration, writing: Duration) {
    for report in reports {
        let Report::Solution(solution) = report else { continue };
        let phases = [
            &[("read", reading.as_secs_f64())],
            solution.timings(),
            &[("write", writing.as_secs_f64())],
        ]
        .concat();
        let phases: Vec<_> =
            phases.iter().map(|(name, seconds)| format!("{name}={seconds:.4}")).collect();
        note("timings", phases.join(" "));
    }
}
