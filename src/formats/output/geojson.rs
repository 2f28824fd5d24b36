//! GeoJSON: one feature collection for all reports, with the gist of each at its head.

use super::features::Detail;
use super::shapes::Feature;
use super::{Report, features, json};
use crate::earth::{Crs, WGS84};
use crate::error::Result;
use crate::formats::FORMAT_VERSION;
use serde_json::{Value, json};

/// The legacy member is the only way to name another CRS; `null` says that there is none.
fn crs_member(crs: Option<&Crs>) -> String {
    let name = match crs.map(Crs::name) {
        Some(WGS84) => return String::new(),
        None => return r#""crs":null,"#.into(),
        Some(name) => match name.strip_prefix("EPSG:") {
            Some(code) => format!("urn:ogc:def:crs:EPSG::{code}"),
            None => name.into(),
        },
    };
    format!(r#""crs":{},"#, json!({ "type": "name", "properties": { "name": name } }))
}

/// A collection of `features`, one a line, after the list of `results`.
pub(super) fn document(crs: Option<&Crs>, results: &Value, features: &[Feature]) -> String {
    let crs = crs_member(crs);
    let mut text = format!(
        "{{\"type\":\"FeatureCollection\",\"format_version\":{FORMAT_VERSION},{crs}\"results\":{results},\"features\":[\n"
    );
    for (index, feature) in features.iter().enumerate() {
        if index > 0 {
            text += ",\n";
        }
        text += &serde_json::to_string(feature).expect("plain data with text keys");
    }
    text + "\n]}\n"
}

pub(super) fn write(reports: &[&Report]) -> Result<String> {
    let crs = Report::shared_crs(reports, "GeoJSON file")?;
    let mut all = Vec::new();
    for report in reports {
        let mut features = features::of(report, Detail::WithViews)?;
        // On a profile, `seen` has always been the only line of a guard.
        features.retain(|feature| feature.kind() != "served" || report.globe().is_some());
        all.append(&mut features);
    }
    Ok(document(crs.as_ref(), &json::gists(reports), &all))
}
