//! The layers of reports in a GeoPackage, and their fields.

use super::features::Detail;
use super::geopackage::Package;
use super::shapes::Field::{self, Boolean, Integer, Real, Text};
use super::shapes::{Feature, Geometry, Layer, Shape};
use super::{Report, features, json};
use crate::error::{Result, bail};
use crate::solve::Solution;

const POINT: &[Field] = &[
    Integer("number"),
    Text("kind"),
    Text("id"),
    Text("line"),
    Real("distance"),
    Text("distance_exact"),
    Real("offset"),
    Real("elevation"),
    Real("slope"),
    Real("height"),
    Real("cost"),
    Real("range"),
    Real("sector_from"),
    Real("sector_to"),
    Real("target_height"),
    Real("weight"),
    Real("leeway_from"),
    Real("leeway_to"),
    Integer("alternatives"),
    Boolean("more_alternatives"),
    Text("colour"),
];
const STRETCH: &[Field] = &[Text("kind"), Text("line"), Real("from"), Real("to"), Real("length")];
const SERVED_STRETCH: &[Field] = &[
    Integer("number"),
    Text("kind"),
    Text("line"),
    Real("from"),
    Real("to"),
    Real("length"),
    Text("colour"),
];
const AREA: &[Field] = &[Text("kind"), Integer("cells")];
const SERVED_AREA: &[Field] = &[Integer("number"), Text("kind"), Integer("cells"), Text("colour")];
const ALTERNATIVE: &[Field] = &[Integer("number"), Text("kind"), Text("colour")];
const ALTERNATIVE_AREA: &[Field] = &[
    Integer("number"),
    Text("kind"),
    Integer("alternatives"),
    Boolean("more_alternatives"),
    Text("colour"),
];
const PROFILE: &[Field] = &[Text("kind"), Text("id")];

impl Solution {
    /// The layers that a solution or a verification always has in a GeoPackage.
    pub const LAYERS: [&str; 4] = ["guards", "served", "unseen", "alternatives"];
}

/// The features that no layer has taken yet.
struct Stock(Vec<Feature>);

impl Stock {
    fn layer(
        &mut self,
        name: &'static str,
        kinds: &[&str],
        shape: Shape,
        fields: &'static [Field],
    ) -> Layer {
        let features = self.0.extract_if(.., |feature| kinds.contains(&feature.kind())).collect();
        Layer { name, shape, fields, optional: false, features }
    }

    /// Areas on a region, and otherwise lines.
    fn ground(&mut self, name: &'static str, report: &Report) -> Layer {
        let is_served = name == "served";
        let (shape, fields) = match report.region() {
            Some(_) => (Shape::MultiPolygon, if is_served { SERVED_AREA } else { AREA }),
            None => (Shape::LineString, if is_served { SERVED_STRETCH } else { STRETCH }),
        };
        self.layer(name, &[name], shape, fields)
    }

    /// Points where points must be seen, and otherwise ground.
    fn unseen(&mut self, name: &'static str, report: &Report) -> Layer {
        match report.context().map(|context| context.settings.cover.as_str()) {
            Some("targets") => self.layer(name, &["unseen_target"], Shape::Point, POINT),
            Some("vertices") => {
                let mut layer = self.layer(name, &["unseen"], Shape::Point, STRETCH);
                for feature in &mut layer.features {
                    if let Geometry::LineString(path) = &feature.geometry {
                        feature.geometry = Geometry::Point(path[0].clone());
                    }
                }
                layer
            }
            _ => self.ground(name, report),
        }
    }

    fn alternatives(&mut self, name: &'static str, report: &Report) -> Layer {
        if report.has_sites() {
            self.layer(name, &["alternative"], Shape::Point, ALTERNATIVE)
        } else {
            self.layer(name, &["alternative_area"], Shape::MultiPolygon, ALTERNATIVE_AREA)
        }
    }

    fn plan(&mut self, report: &Report) -> Vec<Layer> {
        let [guards, served, unseen, alternatives] = Solution::LAYERS;
        let optional = |layer| Layer { optional: true, ..layer };
        vec![
            self.layer(guards, &["guard", "existing"], Shape::Point, POINT),
            self.ground(served, report),
            self.unseen(unseen, report),
            self.alternatives(alternatives, report),
            optional(self.ground("unknown", report)),
            optional(self.layer("witnesses", &["witness"], Shape::Point, POINT)),
        ]
    }

    /// The layers of reports like `report`.
    fn layers(&mut self, report: &Report) -> Vec<Layer> {
        match report {
            _ if report.has_guards() => self.plan(report),
            Report::Discretization(_) => vec![
                self.layer("candidates", &["candidate"], Shape::Point, POINT),
                self.layer("witnesses", &["witness"], Shape::Point, POINT),
            ],
            _ => vec![self.layer("profile", &["profile"], Shape::MultiLineString, PROFILE)],
        }
    }
}

/// A field holds no list, so a pair of numbers gets two.
fn split_leeway(feature: &mut Feature) {
    if let Some(ends) = feature.properties.get("leeway").cloned() {
        feature.properties["leeway_from"] = ends[0].clone();
        feature.properties["leeway_to"] = ends[1].clone();
    }
}

pub(super) fn package(reports: &[&Report]) -> Result<Package> {
    let good = Report::of_one_kind(reports, "GeoPackage")?;
    let Some(first) = good.first() else { bail!(Argument, "there is no result to write") };
    let covers = good.iter().filter_map(|report| Some(&report.context()?.settings.cover));
    if covers.clone().min() != covers.max()
        || good.iter().any(|report| report.has_sites() != first.has_sites())
    {
        bail!(Unsupported, "results of different problems cannot share one GeoPackage");
    }
    let crs = Report::shared_crs(reports, "GeoPackage")?;
    let mut stock = Stock(Vec::new());
    for report in &good {
        stock.0.append(&mut features::of(report, Detail::WithoutViews)?);
    }
    stock.0.iter_mut().for_each(split_leeway);
    Ok(Package { crs, results: json::gists(reports), layers: stock.layers(first) })
}
