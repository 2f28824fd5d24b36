//! A report as features, in its own coordinates or else as distance and elevation.

use super::Report;
use super::parts::{self, Part, Towers, position, vertex};
use super::region::{self, CellPlan};
use super::shapes::{Feature, Geometry, Polygon, Position};
use crate::error::Result;
use crate::profile::Profile;
use crate::region::Runs;
use crate::solve::Point;
use serde_json::{Value, json};

/// Whether each tower's whole view of a region is wanted. Tracing those takes longer than all else.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Detail {
    WithViews,
    WithoutViews,
}

struct Collector<'a> {
    report: &'a Report,
    detail: Detail,
    features: Vec<Feature>,
}

/// The properties that tie a feature to a tower. `guard` counts from 0, and `number` from 1.
fn of_tower(towers: &Towers, index: usize) -> Value {
    json!({ "guard": index, "number": index + 1, "colour": towers.colours[index] })
}

impl Collector<'_> {
    fn add(&mut self, kind: &str, mut properties: Value, geometry: Geometry) {
        properties["kind"] = kind.into();
        if let Some(line) = self.report.id()
            && properties.get("line").is_none()
        {
            properties["line"] = line.into();
        }
        self.features.push(Feature { properties, geometry });
    }

    fn point(&mut self, kind: &str, point: &Point, mut properties: Value) {
        if let Value::Object(own) = json!(point) {
            for (key, value) in own {
                properties[key] = value;
            }
        }
        // Few formats hold a list, and a plan that loses a sector sees too much.
        if let Some((members, [from, to])) = properties.as_object_mut().zip(point.sector) {
            members.remove("sector");
            members.insert("sector_from".into(), from.into());
            members.insert("sector_to".into(), to.into());
        }
        if let Some(members) = properties.as_object_mut().filter(|_| self.report.region().is_some())
        {
            members.remove("distance");
        }
        let place = position(point.distance, point.elevation, point.x.zip(point.y).map(Into::into));
        self.add(kind, properties, Geometry::Point(place));
    }

    fn stretch(&mut self, kind: &str, part: &Part, mut properties: Value) {
        properties["from"] = part.ends[0].into();
        properties["to"] = part.ends[1].into();
        properties["length"] = part.length().into();
        if let Some(id) = part.line.id() {
            properties["line"] = id.into();
        }
        let path = part.path();
        if path.len() > 1 {
            self.add(kind, properties, Geometry::LineString(path));
        }
    }

    fn line(&mut self, profile: &Profile) {
        let vertices: Vec<Position> =
            (0..profile.distances().len()).map(|i| vertex(profile, i)).collect();
        let known = vertices.split(|position| position.len() < 2).filter(|part| part.len() > 1);
        let geometry = Geometry::MultiLineString(known.map(<[_]>::to_vec).collect());
        self.add("profile", json!({ "id": profile.id() }), geometry);
    }

    /// What each tower sees of the lines, and what it serves.
    fn views(&mut self, towers: &Towers) {
        for (index, view) in towers.views.iter().enumerate() {
            let stretches = view.iter().filter(|part| part.length() > 0.0);
            let mut properties = of_tower(towers, index);
            properties["length"] = parts::length(view).into();
            let paths = stretches.map(Part::path).collect();
            self.add("seen", properties, Geometry::MultiLineString(paths));
        }
        for (part, index) in &towers.served {
            self.stretch("served", part, of_tower(towers, *index));
        }
    }

    fn area(&mut self, kind: &str, mut properties: Value, cells: &Runs, polygons: Vec<Polygon>) {
        if !polygons.is_empty() {
            properties["cells"] = region::count(cells).into();
            self.add(kind, properties, Geometry::MultiPolygon(polygons));
        }
    }

    /// What each tower sees of a region and what it serves, and what is left.
    fn cells(&mut self, towers: &Towers, plan: &CellPlan) -> Result<()> {
        let views = if self.detail == Detail::WithViews { plan.views } else { &[] };
        for (kind, sets) in [("seen", views), ("served", &plan.served())] {
            for (index, polygons) in plan.polygons(sets)?.into_iter().enumerate() {
                self.area(kind, of_tower(towers, index), &sets[index], polygons);
            }
        }
        for (kind, cells) in [("unseen", &plan.unseen), ("unknown", &plan.unknown)] {
            self.area(kind, json!({}), cells, plan.area(cells)?);
        }
        Ok(())
    }

    fn alternatives(&mut self, towers: &Towers) -> Result<()> {
        for (index, places) in self.report.alternative_places().iter().enumerate() {
            for place in places {
                self.add("alternative", of_tower(towers, index), Geometry::Point(place.into()));
            }
        }
        for (index, area) in self.report.alternative_areas()?.into_iter().enumerate() {
            if !area.is_empty() {
                let mut properties = of_tower(towers, index);
                properties["alternatives"] = towers.points[index].alternatives.into();
                self.add("alternative_area", properties, Geometry::MultiPolygon(area));
            }
        }
        Ok(())
    }

    fn result(&mut self) -> Result<()> {
        let report = self.report;
        let towers = Towers::new(report)?;
        for (index, (kind, point)) in report.points().into_iter().enumerate() {
            let properties = if report.has_guards() { of_tower(&towers, index) } else { json!({}) };
            self.point(kind, point, properties);
        }
        self.views(&towers);
        if let Some(plan) = &towers.cells {
            self.cells(&towers, plan)?;
        }
        for part in report.unseen_parts() {
            self.stretch("unseen", &part, json!({}));
        }
        for part in report.unknown_parts() {
            self.stretch("unknown", &part, json!({}));
        }
        for target in report.unseen().1 {
            self.point("unseen_target", target, json!({}));
        }
        for witness in report.witnesses() {
            self.point("witness", witness, json!({}));
        }
        self.alternatives(&towers)
    }
}

/// All features of `report`. Each has a `kind`.
pub(super) fn of(report: &Report, detail: Detail) -> Result<Vec<Feature>> {
    let mut collector = Collector { report, detail, features: Vec::new() };
    if report.context().is_some() {
        collector.result()?;
    } else {
        for line in report.lines() {
            collector.line(line);
        }
    }
    Ok(collector.features)
}
