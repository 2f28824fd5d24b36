//! Writes reports, warnings and errors, and picks the exit status.

use crate::Outcome;
use crate::args::Output;
use crate::load::{Ground, file_of};
use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;
use tguard::{Format, Report, Status};

/// Prints a line to stderr. If that is closed, there is nobody to tell.
pub fn note(kind: &str, message: impl std::fmt::Display) {
    _ = writeln!(
        std::io::stderr(),
        "{kind}: {}",
        message.to_string().replace(|c: char| c.is_control(), " ")
    );
}

pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Refuses, before any work is done, outputs that would overwrite an input or each other, or that
/// have no folder to go in.
pub fn check_paths(output: &Output, extra: Option<&PathBuf>, inputs: &[PathBuf]) -> Outcome<()> {
    let outputs: Vec<&PathBuf> = output
        .output
        .iter()
        .chain(&output.plot)
        .chain(extra)
        .filter(|path| *path != Path::new("-"))
        .collect();
    let same = |a: &Path, b: &Path| {
        a.is_file() && b.is_file() && same_file::is_same_file(a, b).unwrap_or(false)
    };
    let on_stdin = |path: &Path| {
        path.is_file()
            && same_file::Handle::stdin()
                .ok()
                .zip(same_file::Handle::from_path(path).ok())
                .is_some_and(|(a, b)| a == b)
    };
    for (index, path) in outputs.iter().enumerate() {
        if inputs.iter().any(|input| {
            if input == Path::new("-") { on_stdin(path) } else { same(path, file_of(input)) }
        }) {
            return Err(format!(
                "{} is an input, and is not overwritten: choose another name",
                path.display()
            )
            .into());
        }
        if outputs[..index].iter().any(|other| {
            same(path, other) || std::path::absolute(other).ok() == std::path::absolute(path).ok()
        }) {
            return Err(format!("{} is named for two outputs", path.display()).into());
        }
        if path.parent().is_some_and(|folder| !folder.as_os_str().is_empty() && !folder.is_dir()) {
            return Err(
                format!("cannot write {}: its folder does not exist", path.display()).into()
            );
        }
    }
    Ok(())
}

fn format(output: &Output) -> Format {
    let by_name =
        output.output.as_deref().map(|path| extension(path).parse().unwrap_or(Format::Text));
    match output.format.or(by_name).unwrap_or(Format::Summary) {
        Format::Summary if by_name.is_none() && std::io::stdout().is_terminal() => Format::Terminal,
        format => format,
    }
}

/// Refuses, before any work is done, a format that needs a place on the Earth for lines without one.
pub fn check_format(output: &Output, grounds: &[tguard::Result<Ground>]) -> Outcome<()> {
    let unplaced = grounds
        .iter()
        .flatten()
        .cloned()
        .map(Ground::describe)
        .find(|report| report.profile().is_some_and(|line| line.crs().is_none()));
    if let Some(report) = unplaced.filter(|_| matches!(format(output), Format::Kml | Format::Gpx)) {
        report.render(format(output))?;
    }
    Ok(())
}

fn write(path: Option<&Path>, text: &str) -> Outcome<()> {
    if let Some(path) = path.filter(|path| *path != Path::new("-")) {
        return Ok(tguard::write_file(path, text)?);
    }
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        // A reader that has had enough, such as `head`, is no error.
        Err(cause) if cause.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write to standard output: {cause}").into())
        }
        _ => Ok(()),
    }
}

fn status(report: &Report) -> u8 {
    match report {
        Report::Failure(_) => 2,
        Report::Solution(solution) => {
            matches!(solution.status, Status::Infeasible | Status::Incomplete).into()
        }
        Report::Verification(verification) => {
            (!verification.complete || !verification.violations.is_empty()).into()
        }
        Report::Discretization(discretization) => (!discretization.unseen.is_empty()).into(),
        _ => 0,
    }
}

/// Writes everything out, and returns the exit status.
pub fn reports(reports: &[Report], output: &Output) -> Outcome<u8> {
    for report in reports {
        let line = report.profile().and_then(|profile| profile.id()).filter(|_| reports.len() > 1);
        let place = line.map_or(String::new(), |id| format!("line {id:?}: "));
        report
            .warnings()
            .iter()
            .for_each(|warning| note("warning", format_args!("{place}{warning}")));
        match report {
            Report::Failure(error) => note("error", error),
            Report::Solution(solution) if solution.status == Status::Infeasible => {
                let first = solution.unseen.first().map_or(String::new(), |[from, to]| {
                    let line = solution.unseen_lines.first().map(|id| format!(" on line {id:?}"));
                    format!(", which starts with {from} to {to}{}", line.unwrap_or_default())
                });
                note(
                    "infeasible",
                    format_args!(
                        "{place}{}{first}",
                        solution.reason.as_deref().unwrap_or_default()
                    ),
                );
            }
            _ => {}
        }
    }
    if reports.iter().any(|report| report.profile().is_some()) {
        let all: Vec<&Report> = reports.iter().collect();
        let text = Report::render_all(&all, format(output))?;
        write(output.output.as_deref(), &text)?;
        if let Some(path) = &output.plot {
            write(Some(path), &Report::render_all(&all, Format::Svg)?)?;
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
