//! GeoJSON: points and stretches in the line's own coordinates, or else as distance and elevation.

use super::Report;
use crate::error::{Result, bail};
use crate::formats::FORMAT_VERSION;
use crate::profile::{Profile, WGS84};
use crate::solve::Point;
use serde_json::{Value, json};

fn position(distance: f64, elevation: f64, xy: Option<[f64; 2]>) -> Vec<f64> {
    let numbers = xy.map_or(vec![distance, elevation], |[x, y]| vec![x, y, elevation]);
    // Unknown ground has no height on the map, and no place at all on a chart.
    numbers.into_iter().filter(|number| !number.is_nan()).collect()
}

fn vertex(profile: &Profile, i: usize) -> Vec<f64> {
    position(profile.distances()[i], profile.elevations()[i], profile.coordinates().map(|xy| xy[i]))
}

fn path(profile: &Profile, [from, to]: [f64; 2]) -> Vec<Vec<f64>> {
    let distances = profile.distances();
    let inside = distances.partition_point(|&d| d <= from)..distances.partition_point(|&d| d < to);
    let end = |distance: f64, edge: usize, rise: f64| {
        let (elevation, xy) = profile.on_edge(edge, distance, rise);
        position(distance, elevation, xy)
    };
    let first = end(from, inside.start.saturating_sub(1), 0.0);
    let last = if from < to { end(to, inside.end.saturating_sub(1), 1.0) } else { first.clone() };
    [first]
        .into_iter()
        .chain(inside.map(|i| vertex(profile, i)))
        .chain([last])
        .filter(|p| p.len() > 1)
        .collect()
}

struct Writer<'a> {
    features: Vec<String>,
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
        self.line.into_iter().for_each(|line| properties["line"] = line.into());
        let coordinates = serde_json::to_string(&coordinates).expect("numbers");
        self.features.push(format!(r#"{{"type":"Feature","properties":{properties},"geometry":{{"type":"{shape}","coordinates":{coordinates}}}}}"#));
    }

    fn point(&mut self, kind: &str, point: &Point, index: Option<usize>) {
        let mut properties = json!(point);
        index.into_iter().for_each(|index| properties["guard"] = index.into());
        self.add(
            kind,
            properties,
            "Point",
            position(point.distance, point.elevation, point.x.zip(point.y).map(Into::into)),
        );
    }

    fn stretches(&mut self, kind: &str, profile: &Profile, stretches: &[[f64; 2]]) {
        for &[from, to] in stretches {
            let path = path(profile, [from, to]);
            if path.len() > 1 {
                self.add(kind, json!({ "from": from, "to": to }), "LineString", path);
            }
        }
    }

    fn report(&mut self, report: &Report, profile: &Profile) -> Result<()> {
        if let Report::Profile(_) = report {
            let vertices = (0..profile.distances().len()).map(|i| vertex(profile, i));
            let vertices: Vec<_> = vertices.map(|p| (p.len() > 1).then_some(p)).collect();
            let parts: Vec<_> =
                vertices.split(Option::is_none).filter(|part| part.len() > 1).collect();
            self.add("profile", json!({ "id": profile.id() }), "MultiLineString", parts);
            return Ok(());
        }
        let points = report.points();
        let views = report.views(&points.iter().map(|(_, point)| *point).collect::<Vec<_>>())?;
        for (index, (kind, point)) in points.iter().enumerate() {
            self.point(kind, point, (index < views.len()).then_some(index));
        }
        for (index, view) in views.iter().enumerate() {
            let stretches = || view.iter().filter(|[from, to]| from < to);
            let length = stretches().fold(0.0, |sum, [from, to]| sum + to - from);
            let paths: Vec<_> = stretches().map(|&stretch| path(profile, stretch)).collect();
            self.add("seen", json!({ "guard": index, "length": length }), "MultiLineString", paths);
        }
        let (unseen, targets) = report.unseen();
        self.stretches("unseen", profile, unseen);
        self.stretches("unknown", profile, &profile.unknown());
        targets.iter().for_each(|target| self.point("unseen_target", target, None));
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
    summary["warnings"] = report.warnings().into();
    summary
}

pub(super) fn write(reports: &[&Report]) -> Result<String> {
    let mut writer = Writer { features: Vec::new(), line: None };
    let mut systems = Vec::new();
    for (report, profile) in reports.iter().filter_map(|report| Some((report, report.profile()?))) {
        writer.line = profile.id();
        writer.report(report, profile)?;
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
