//! GeoJSON: points and stretches in the line's own coordinates, or else as distance and elevation.

use super::Report;
use super::parts::{self, Part, position, vertex};
use crate::earth::WGS84;
use crate::error::{Result, bail};
use crate::formats::FORMAT_VERSION;
use crate::profile::Profile;
use crate::solve::Point;
use serde_json::{Value, json};

struct Writer<'a> {
    features: Vec<String>,
    /// The line of the features that name none.
    line: Option<&'a str>,
}

impl Writer<'_> {
    fn add(
        &mut self,
        kind: &str,
        mut properties: Value,
        shape: &str,
        coordinates: impl serde::Serialize,
    ) {
        properties["kind"] = kind.into();
        if let Some(line) = self.line.filter(|_| properties.get("line").is_none()) {
            properties["line"] = line.into();
        }
        let coordinates = serde_json::to_string(&coordinates).expect("numbers");
        self.features.push(format!(r#"{{"type":"Feature","properties":{properties},"geometry":{{"type":"{shape}","coordinates":{coordinates}}}}}"#));
    }

    /// `more` are further properties.
    fn point(&mut self, kind: &str, point: &Point, more: Value) {
        let mut properties = json!(point);
        more.as_object()
            .into_iter()
            .flatten()
            .for_each(|(key, value)| properties[key] = value.clone());
        let place = position(point.distance, point.elevation, point.x.zip(point.y).map(Into::into));
        self.add(kind, properties, "Point", place);
    }

    fn stretch(&mut self, kind: &str, part: &Part, mut properties: Value) {
        let path = part.path();
        (properties["from"], properties["to"]) = part.ends.map(Into::into).into();
        part.line.id().into_iter().for_each(|id| properties["line"] = id.into());
        if path.len() > 1 {
            self.add(kind, properties, "LineString", path);
        }
    }

    fn line(&mut self, profile: &Profile) {
        let vertices = (0..profile.distances().len()).map(|i| vertex(profile, i));
        let vertices: Vec<_> = vertices.map(|p| (p.len() > 1).then_some(p)).collect();
        let parts: Vec<_> = vertices.split(Option::is_none).filter(|part| part.len() > 1).collect();
        self.add("profile", json!({ "id": profile.id() }), "MultiLineString", parts);
    }

    fn result(&mut self, report: &Report) -> Result<()> {
        let (kinds, points): (Vec<_>, Vec<_>) = report.points().into_iter().unzip();
        let views = report.views(&points)?;
        let served = report.route().map(|_| parts::serve(&views));
        let colours = served.as_ref().map(|served| parts::colours(&points, served));
        let of_guard = |guard: usize| match &colours {
            Some(colours) => json!({ "guard": guard, "colour": colours[guard] }),
            None if guard < views.len() => json!({ "guard": guard }),
            None => Value::Null,
        };
        for (index, (kind, point)) in kinds.iter().zip(&points).enumerate() {
            self.point(kind, point, of_guard(index));
        }
        for (index, view) in views.iter().enumerate() {
            let stretches = || view.iter().filter(|part| part.length() > 0.0);
            let length = stretches().fold(0.0, |sum, part| sum + part.length());
            let paths: Vec<_> = stretches().map(Part::path).collect();
            self.add("seen", json!({ "guard": index, "length": length }), "MultiLineString", paths);
        }
        served
            .iter()
            .flatten()
            .for_each(|(part, guard)| self.stretch("served", part, of_guard(*guard)));
        report.unseen_parts().iter().for_each(|part| self.stretch("unseen", part, json!({})));
        report.unknown_parts().iter().for_each(|part| self.stretch("unknown", part, json!({})));
        report
            .unseen()
            .1
            .iter()
            .for_each(|target| self.point("unseen_target", target, Value::Null));
        report.witnesses().iter().for_each(|witness| self.point("witness", witness, Value::Null));
        if let Report::Solution(solution) = report {
            for (guard, places) in solution.alternative_places.iter().enumerate() {
                places.iter().for_each(|xy| self.add("alternative", of_guard(guard), "Point", xy));
            }
        }
        Ok(())
    }
}

fn summary(report: &Report) -> Value {
    let mut summary = match report {
        Report::Solution(s) => {
            json!({ "status": s.status, "count": s.count, "lower_bound": s.lower_bound, "cost": s.cost, "share": s.share })
        }
        Report::Verification(v) => {
            json!({ "complete": v.complete, "share": v.share, "violations": v.violations })
        }
        Report::Failure(error) => json!({ "status": "error", "error": error.to_string() }),
        _ => json!({}),
    };
    summary["id"] = report.id().into();
    summary["settings"] = json!(report.context().map(|context| &context.settings));
    super::json::name_lines(&mut summary);
    summary["warnings"] = report.warnings().into();
    summary
}

pub(super) fn write(reports: &[&Report]) -> Result<String> {
    let mut writer = Writer { features: Vec::new(), line: None };
    let mut systems = Vec::new();
    for (report, profile) in reports.iter().filter_map(|report| Some((report, report.profile()?))) {
        writer.line = report.id();
        match report {
            Report::Profile(_) | Report::Route(_) => {
                report.lines().iter().for_each(|line| writer.line(line))
            }
            _ => writer.result(report)?,
        }
        systems.push(profile.crs());
    }
    systems.dedup();
    // The legacy member is the only way to name another CRS; `null` says that there is none.
    let crs = match systems[..] {
        [] | [Some(WGS84)] => String::new(),
        [None] => r#""crs":null,"#.into(),
        [Some(name)] => {
            let name = name
                .strip_prefix("EPSG:")
                .map_or(name.into(), |code| format!("urn:ogc:def:crs:EPSG::{code}"));
            format!(r#""crs":{},"#, json!({ "type": "name", "properties": { "name": name } }))
        }
        _ => bail!(Unsupported, "profiles in different CRS cannot share one GeoJSON file"),
    };
    let results: Value = reports.iter().map(|report| summary(report)).collect();
    let features = writer.features.join(",\n");
    Ok(format!(
        "{{\"type\":\"FeatureCollection\",\"format_version\":{FORMAT_VERSION},{crs}\"results\":{results},\"features\":[\n{features}\n]}}\n"
    ))
}
