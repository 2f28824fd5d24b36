//! JSON: one object for each report, one a line.

use super::Report;
use crate::error::{Result, bail, fault};
use crate::formats::{FORMAT_VERSION, results};
use crate::profile::Profile;
use crate::solve::{Discretization, Solution, Verification};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

#[derive(Serialize)]
struct Envelope<'a, T> {
    format_version: u64,
    kind: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<&'a str>,
    #[serde(flatten)]
    body: T,
    #[serde(skip_serializing_if = "Option::is_none")]
    crs: Option<&'a str>,
}

#[derive(Serialize)]
struct ProfileBody<'a> {
    distance: &'a [f64],
    /// NaN is written as `null`.
    elevation: &'a [f64],
    #[serde(skip_serializing_if = "Option::is_none")]
    x: Option<Vec<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    y: Option<Vec<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    clutter: Option<&'a [f64]>,
    unknown: Vec<[f64; 2]>,
    warnings: &'a [String],
}

fn wrap(report: &Report, kind: &str, body: impl Serialize) -> String {
    let crs = report.profile().and_then(Profile::crs);
    let envelope = Envelope { format_version: FORMAT_VERSION, kind, id: report.id(), body, crs };
    serde_json::to_string(&envelope).expect("plain data with text keys") + "\n"
}

fn line(report: &Report) -> String {
    match report {
        Report::Solution(result) => wrap(report, "solution", result),
        Report::Verification(result) => wrap(report, "verification", result),
        Report::Discretization(result) => wrap(report, "discretization", result),
        Report::Failure(error) => {
            wrap(report, "failure", json!({ "status": "error", "error": error.to_string() }))
        }
        Report::Profile(profile) => {
            let [x, y] = [0, 1].map(|axis| {
                profile.coordinates().map(|xy| xy.iter().map(|point| point[axis]).collect())
            });
            let (distance, elevation, clutter) =
                (profile.distances(), profile.elevations(), profile.clutter());
            wrap(
                report,
                "profile",
                ProfileBody {
                    distance,
                    elevation,
                    x,
                    y,
                    clutter,
                    unknown: profile.unknown(),
                    warnings: profile.warnings(),
                },
            )
        }
    }
}

pub(super) fn write(reports: &[&Report]) -> String {
    reports.iter().map(|report| line(report)).collect()
}

pub(super) fn read(profile: &Profile, text: &str) -> Result<Report> {
    let malformed = |cause| fault!(Input, "malformed result: {cause}");
    let value: Value = serde_json::from_str(text).map_err(malformed)?;
    results::check_json_version(&value)?;
    let mut report: Report = match value["kind"].as_str() {
        Some("solution") => Solution::deserialize(value).map_err(malformed)?.into(),
        Some("verification") => Verification::deserialize(value).map_err(malformed)?.into(),
        Some("discretization") => Discretization::deserialize(value).map_err(malformed)?.into(),
        _ => bail!(Input, "this JSON is not a solution, a verification or a discretization"),
    };
    report.context_mut().into_iter().for_each(|context| context.profile = profile.clone());
    Ok(report)
}
