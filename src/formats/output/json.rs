//! JSON: one object for each report, one a line.

use super::Report;
use crate::earth::Crs;
use crate::error::{Result, bail, fault};
use crate::formats::{FORMAT_VERSION, results};
use crate::profile::Profile;
use crate::region::Region;
use crate::route::Route;
use crate::solve::{Context, Discretization, Solution, Verification};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

#[derive(Serialize)]
pub(super) struct Envelope<'a, T> {
    pub format_version: u64,
    pub kind: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<&'a str>,
    #[serde(flatten)]
    pub body: T,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub crs: Option<&'a str>,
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
    let crs = report.crs().map(Crs::name);
    let envelope = Envelope { format_version: FORMAT_VERSION, kind, id: report.id(), body, crs };
    if report.globe().is_none() {
        return serde_json::to_string(&envelope).expect("plain data with text keys") + "\n";
    }
    let mut value = json!(envelope);
    name_lines(&mut value);
    if report.region().is_some() {
        remove_distances(&mut value);
    }
    value.to_string() + "\n"
}

/// The keys of lists of stretches. On a route, the key with `_lines` after it has the line of each.
const STRETCHES: [&str; 5] = ["unseen", "unknown", "alone", "forbid", "ignore"];

/// Calls `change` on every object in `value`.
fn each_object(value: &mut Value, change: &impl Fn(&mut Map<String, Value>)) {
    match value {
        Value::Object(members) => {
            change(members);
            members.values_mut().for_each(|member| each_object(member, change));
        }
        Value::Array(items) => items.iter_mut().for_each(|item| each_object(item, change)),
        _ => {}
    }
}

/// Writes each stretch of a route with its line.
fn name_lines(value: &mut Value) {
    each_object(value, &|members| {
        for key in STRETCHES {
            let Some(Value::Array(lines)) = members.remove(&format!("{key}_lines")) else {
                continue;
            };
            let stretches =
                members.get_mut(key).and_then(Value::as_array_mut).into_iter().flatten();
            stretches.zip(lines).for_each(|(ends, line)| {
                *ends = json!({ "line": line, "from": ends[0], "to": ends[1] })
            });
        }
    });
}

/// Undoes [`name_lines`].
fn part_lines(value: &mut Value) {
    each_object(value, &|members| {
        for key in STRETCHES {
            let stretches =
                members.get_mut(key).and_then(Value::as_array_mut).into_iter().flatten();
            let line = |stretch: &mut Value| {
                std::mem::replace(stretch, json!([stretch["from"], stretch["to"]]))["line"].take()
            };
            let lines: Vec<Value> =
                stretches.filter(|stretch| stretch.is_object()).map(line).collect();
            if !lines.is_empty() {
                members.insert(format!("{key}_lines"), lines.into());
            }
        }
    });
}

/// Points are stored without a distance where there is no line to measure along.
pub(super) fn remove_distances(value: &mut Value) {
    each_object(value, &|members| _ = members.remove("distance"));
}

/// Undoes [`remove_distances`].
pub(super) fn add_distances(value: &mut Value) {
    each_object(value, &|members| {
        if members.contains_key("elevation") {
            members.insert("distance".into(), 0.into());
        }
    });
}

impl<'a> From<&'a Profile> for ProfileBody<'a> {
    fn from(profile: &'a Profile) -> Self {
        let [x, y] = [0, 1].map(|axis| {
            profile.coordinates().map(|xy| xy.iter().map(|point| point[axis]).collect())
        });
        let distance = profile.distances();
        let elevation = profile.elevations();
        let clutter = profile.clutter();
        Self {
            distance,
            elevation,
            x,
            y,
            clutter,
            unknown: profile.unknown(),
            warnings: profile.warnings(),
        }
    }
}

fn route_body(report: &Report) -> Value {
    let line = |line: &Profile| {
        let mut body = json!(ProfileBody::from(line));
        body["id"] = line.id().into();
        body
    };
    let unknown = report.unknown_parts();
    json!({
        "lines": report.lines().iter().map(line).collect::<Value>(),
        "unknown": unknown.iter().map(|part| json!(part.ends)).collect::<Value>(),
        "unknown_lines": unknown.iter().map(|part| part.line.id()).collect::<Value>(),
        "warnings": report.warnings(),
    })
}

fn line(report: &Report) -> String {
    match report {
        Report::Solution(result) => wrap(report, "solution", result),
        Report::Verification(result) => wrap(report, "verification", result),
        Report::Discretization(result) => wrap(report, "discretization", result),
        Report::Failure(error) => {
            wrap(report, "failure", json!({ "status": "error", "error": error.to_string() }))
        }
        Report::Profile(profile) => wrap(report, "profile", ProfileBody::from(profile)),
        Report::Route(_) => wrap(report, "route", route_body(report)),
    }
}

fn gist(report: &Report) -> Value {
    let mut gist = match report {
        Report::Solution(s) => {
            json!({ "status": s.status, "count": s.count, "lower_bound": s.lower_bound, "cost": s.cost, "share": s.share })
        }
        Report::Verification(v) => {
            json!({ "complete": v.complete, "share": v.share, "violations": v.violations })
        }
        Report::Failure(error) => json!({ "status": "error", "error": error.to_string() }),
        _ => json!({}),
    };
    gist["id"] = report.id().into();
    gist["settings"] = json!(report.context().map(|context| &context.settings));
    name_lines(&mut gist);
    gist["warnings"] = report.warnings().into();
    gist
}

/// The answer, the settings and the warnings of each report, for formats that hold its features.
pub(super) fn gists(reports: &[&Report]) -> Value {
    reports.iter().map(|report| gist(report)).collect()
}

pub(super) fn write(reports: &[&Report]) -> String {
    reports.iter().map(|report| line(report)).collect()
}

/// The ground that a stored result is restored on.
#[derive(Clone, Copy)]
pub(super) enum Subject<'a> {
    Profile(&'a Profile),
    Route(&'a Route),
    Region(&'a Region),
}

impl Subject<'_> {
    /// Refuses a stored result that is about another kind of ground.
    fn check(self, stored: &Value) -> Result<()> {
        let kind = match () {
            () if stored["cells"].is_number() => "region",
            () if stored["settings"]["sight"].is_string() => "route",
            () => "profile",
        };
        match self {
            Self::Profile(_) if kind != "profile" => {
                bail!(Argument, "this is a result about a {kind}, not about a profile")
            }
            Self::Route(_) if kind != "route" => {
                bail!(Argument, "this is not a result about a route")
            }
            Self::Region(_) if kind != "region" => {
                bail!(Argument, "this is not a result about a region")
            }
            _ => Ok(()),
        }
    }

    fn attach(self, context: &mut Context) {
        match self {
            Self::Profile(profile) => context.profile = profile.clone(),
            Self::Route(route) => {
                context.profile = route.lines()[0].clone();
                context.route = Some(route.clone());
            }
            Self::Region(region) => context.region = Some(region.clone()),
        }
    }
}

pub(super) fn read(subject: Subject, text: &str) -> Result<Report> {
    let malformed = |cause| fault!(Input, "malformed result: {cause}");
    let mut value: Value = serde_json::from_str(text).map_err(malformed)?;
    results::check_json_version(&value)?;
    subject.check(&value)?;
    match subject {
        Subject::Route(_) => part_lines(&mut value),
        Subject::Region(_) => add_distances(&mut value),
        Subject::Profile(_) => {}
    }
    let mut report: Report = match value["kind"].as_str() {
        Some("solution") => Solution::deserialize(value).map_err(malformed)?.into(),
        Some("verification") => Verification::deserialize(value).map_err(malformed)?.into(),
        Some("discretization") => Discretization::deserialize(value).map_err(malformed)?.into(),
        _ => bail!(Input, "this JSON is not a solution, a verification or a discretization"),
    };
    if let Some(context) = report.context_mut() {
        subject.attach(context);
    }
    if let Some((context, region)) = report.context().zip(report.region())
        && !context.fits(region, report.unseen().0)
    {
        bail!(Argument, "this result is about another region, or another model: its cells differ");
    }
    Ok(report)
}
