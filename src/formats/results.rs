//! Reads back what tguard wrote: profiles, and the guards of results.

use super::{FORMAT_VERSION, table};
use crate::dem::ReadOptions;
use crate::earth::{Crs, SightSettings, Site};
use crate::error::{Result, bail, fault};
use crate::profile::{Draft, Profile};
use serde::Deserialize;
use serde_json::Value;
use std::sync::Arc;

pub(super) fn check_version(version: &str) -> Result<()> {
    match version.parse::<u64>() {
        Ok(1..=FORMAT_VERSION) => Ok(()),
        _ => bail!(
            Unsupported,
            "the file has format version {version}, and this release reads up to {FORMAT_VERSION}: upgrade tguard"
        ),
    }
}

pub(super) fn check_json_version(value: &Value) -> Result<()> {
    value.get("format_version").map_or(Ok(()), |version| check_version(&version.to_string()))
}

pub(super) fn are_profiles(values: &[Value]) -> bool {
    values.iter().any(|value| value["distance"].is_array() && value["elevation"].is_array())
}

fn are_results(values: &[Value]) -> bool {
    values.iter().any(|value| value["guards"].is_array() || value["relays"].is_array())
}

/// Whether `values` are in tguard's own JSON.
pub(super) fn are_stored(values: &[Value]) -> bool {
    are_profiles(values) || are_results(values)
}

#[derive(Deserialize)]
struct StoredProfile {
    id: Option<String>,
    distance: Vec<f64>,
    elevation: Vec<Option<f64>>,
    #[serde(default)]
    x: Vec<f64>,
    #[serde(default)]
    y: Vec<f64>,
    #[serde(default)]
    clutter: Vec<f64>,
    crs: Option<String>,
    warnings: Option<Vec<String>>,
}

fn profile(value: Value) -> Result<Profile> {
    check_json_version(&value)?;
    if let Some(message) = value["error"].as_str() {
        return Err(
            fault!(Input, "it was stored as a failure: {message}").on_line(value["id"].as_str())
        );
    }
    let stored: StoredProfile = serde_json::from_value(value)
        .map_err(|cause| fault!(Input, "malformed profile: {cause}"))?;
    let count = stored.distance.len();
    let optional = [stored.x.len(), stored.clutter.len()];
    if stored.elevation.len() != count
        || stored.x.len() != stored.y.len()
        || optional.iter().any(|&n| n != 0 && n != count)
    {
        bail!(
            Input,
            "the profile's lists differ in length: there are {count} distances and {} elevations",
            stored.elevation.len()
        );
    }
    let draft = Draft {
        id: stored.id,
        distance: stored.distance,
        elevation: stored
            .elevation
            .into_iter()
            .map(|elevation| elevation.unwrap_or(f64::NAN))
            .collect(),
        xy: stored.x.into_iter().zip(stored.y).map(Into::into).collect(),
        clutter: stored.clutter,
        crs: stored.crs.as_deref().map(Crs::new).transpose()?,
        ..Draft::default()
    };
    let profile = draft.finish(|i| format!("index {i}"))?;
    Ok(stored.warnings.into_iter().fold(profile, Profile::with_warnings))
}

pub(super) fn profiles(values: Vec<Value>, options: &ReadOptions) -> Result<Vec<Result<Profile>>> {
    if !are_profiles(&values) {
        bail!(Input, "this is a result, and there is no line in it");
    }
    if options.dem.is_some() || options.distance_unit.is_some() || options.elevation_unit.is_some()
    {
        bail!(
            Argument,
            "a profile in JSON is complete and in metres, so --dem and units do not apply to it"
        );
    }
    Ok(values.into_iter().map(profile).collect())
}

pub(super) fn sight(result: &Value) -> Option<Arc<SightSettings>> {
    SightSettings::deserialize(&result["settings"]).ok().map(Arc::new)
}

pub(super) fn frequency(result: &Value) -> Option<f64> {
    result["settings"]["frequency"].as_f64()
}

/// The guards and existing observers of one JSON result, or a plain list of guards.
fn result_guards(result: &Value, options: &ReadOptions) -> Result<Vec<Site>> {
    let mut sites = Vec::new();
    let sight = sight(result);
    let of_route = result["settings"]["sight"].is_string() || result["relays"].is_array();
    let crs = result["crs"].as_str().filter(|_| of_route).map(Crs::new).transpose()?;
    for key in ["guards", "relays", "existing"] {
        for (index, guard) in result[key].as_array().into_iter().flatten().enumerate() {
            let origin = format!("{key}[{index}]");
            let site = match guard {
                Value::Object(fields) => table::site_from_attributes(fields, options),
                Value::String(exact) => Site::at_exact(exact),
                other => other
                    .as_f64()
                    .map_or_else(|| Err(fault!(Input, "{other} is not a guard")), Site::at),
            };
            let site = site.map_err(|error| error.at(&origin))?;
            if site.distance.is_none() && site.exact.is_none() && site.xy.is_none() {
                bail!(Input, "{origin} has neither a distance nor x and y");
            }
            let existing = key == "existing" || guard["existing"] == true;
            let line = result["id"].as_str().map(Into::into);
            // The guard of a route stands at its coordinates, which may be far from its line.
            let site = match guard["offset"].is_number() {
                true => Site { xy: site.xy.or(site.beside), crs: crs.clone(), ..site },
                false => site,
            };
            sites.push(Site {
                existing,
                relay: key == "relays",
                frequency: frequency(result),
                line,
                sight: sight.clone(),
                origin: Some(origin),
                ..site
            });
        }
    }
    Ok(sites)
}

/// The guards and existing observers of JSON results.
pub(super) fn guards(values: &[Value], options: &ReadOptions) -> Result<Vec<Site>> {
    if !are_results(values) {
        bail!(Input, "this is a profile, and there are no points in it");
    }
    let mut sites = Vec::new();
    for value in values {
        check_json_version(value)?;
        sites.append(&mut result_guards(value, options)?);
    }
    Ok(sites)
}

/// The first words of a solution in the text format.
pub(super) const LISTING: &str = "tguard result, format ";

pub(super) fn is_listing(text: &str) -> bool {
    text.trim_start().starts_with(LISTING)
}

/// The parts of a row between the commas that are outside quotes.
fn facts(row: &str) -> Vec<&str> {
    let mut quoted = false;
    let mut escaped = false;
    let separates = |c: char| {
        quoted ^= c == '"' && !escaped;
        escaped = c == '\\' && !escaped;
        c == ',' && !quoted
    };
    row.split(separates).map(str::trim).collect()
}

fn unquote(text: &str) -> Result<String> {
    serde_json::from_str(text).map_err(|_| fault!(Input, "{text} is not a quoted name"))
}

/// The guard in a row, after the words `guard at`.
fn listed_guard(row: &str) -> Result<Site> {
    let facts = facts(row);
    let fact = |name: &str| facts.iter().find_map(|fact| fact.strip_prefix(name));
    let number =
        |name: &str| fact(name).map(|text| text.trim_end_matches(" m").parse().unwrap_or(f64::NAN));
    let mut site = match (fact("exactly "), number("x ").zip(number("y "))) {
        (None, Some((x, y))) if row.starts_with("x ") => Site::at_point(x, y, None)?,
        (Some(exact), _) => Site::at_exact(exact)?,
        (None, _) => match facts[0].trim_end_matches(" m").parse() {
            Ok(distance) => Site::at(distance)?,
            Err(_) => bail!(Input, "{:?} is not a distance", facts[0]),
        },
    };
    if let Some(height) = number("height ") {
        site = site.with_height(height)?;
    }
    if let Some(cost) = number("cost ") {
        site = site.with_cost(cost)?;
    }
    if let Some(range) = number("range ") {
        site = site.with_range(range)?;
    }
    if let Some(text) = fact("sector ") {
        let Some([from, to]) = table::bearings(text) else {
            bail!(Input, "the sector {text:?} is not two bearings");
        };
        site = site.with_sector(from, to)?;
    }
    if let Some(height) = number("target height ") {
        site = site.with_target_height(height)?;
    }
    Ok(Site { id: fact("id ").map(unquote).transpose()?, ..site })
}

/// The guards of a result in the text format.
pub(super) fn listed_guards(text: &str) -> Result<Vec<Site>> {
    let mut sites = Vec::new();
    let mut line = None::<String>;
    for (row, number) in text.lines().map(str::trim).zip(1..) {
        let mut read = || -> Result<()> {
            if let Some(version) = row.strip_prefix(LISTING) {
                line = None;
                return check_version(version);
            }
            if row.starts_with("... and ") && (row.contains("guards") || row.contains("relays")) {
                bail!(
                    Input,
                    "this summary does not list every guard: write the result with -o FILE or --format"
                );
            }
            if let Some(name) = row.strip_prefix("line: ") {
                line = Some(unquote(name)?);
            }
            if let Some((kind @ ("guard" | "relay" | "existing"), rest)) = row.split_once(" at ") {
                sites.push(Site {
                    existing: kind == "existing",
                    relay: kind == "relay",
                    line: line.clone(),
                    origin: Some(format!("line {number}")),
                    ..listed_guard(rest)?
                });
            }
            Ok(())
        };
        read().map_err(|error| error.at(format_args!("line {number}")))?;
    }
    Ok(sites)
}
