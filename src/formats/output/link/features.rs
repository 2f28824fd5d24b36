//! A network as features, for GeoJSON and for the layers of a GeoPackage.

use super::{Member, colour_of};
use crate::formats::output::geopackage::Package;
use crate::formats::output::json::remove_distances;
use crate::formats::output::parts::position;
use crate::formats::output::shapes::Field::{self, Boolean, Integer, Real, Text};
use crate::formats::output::shapes::{Feature, Geometry, Layer, Shape};
use crate::solve::link::Network;
use serde_json::{Value, json};

const MAST: &[Field] = &[
    Integer("number"),
    Text("kind"),
    Text("id"),
    Real("distance"),
    Real("offset"),
    Real("elevation"),
    Real("slope"),
    Real("height"),
    Real("cost"),
    Text("colour"),
];
const LINK: &[Field] = &[
    Text("kind"),
    Integer("from"),
    Integer("to"),
    Boolean("holds"),
    Real("length"),
    Real("spare"),
    Real("at"),
    Text("colour"),
];

fn mast(member: &Member) -> Feature {
    let mut properties = json!(member.point);
    if member.distance.is_none() {
        remove_distances(&mut properties);
    }
    properties["kind"] = member.kind.into();
    properties["colour"] = member.colour().into();
    let place = position(member.point.distance, member.point.elevation, member.xy());
    Feature { properties, geometry: Geometry::Point(place) }
}

/// Each link as a line from mast top to mast top.
fn links(network: &Network) -> Vec<Feature> {
    let members = network.members();
    let mut features = Vec::new();
    for link in &network.links {
        let mut properties = json!(link);
        properties["kind"] = "link".into();
        properties["colour"] = colour_of(link).into();
        let ends = [link.from, link.to].map(|number| members[number - 1]);
        let tops = ends.map(|end| position(end.point.distance, end.top(), end.xy()));
        features.push(Feature { properties, geometry: Geometry::LineString(tops.into()) });
    }
    features
}

pub(super) fn all(network: &Network) -> Vec<Feature> {
    network.members().iter().map(mast).chain(links(network)).collect()
}

/// A list of one result: all of the network that is no feature.
pub(super) fn gist(network: &Network) -> Value {
    let mut gist = json!(network);
    if let Some(members) = gist.as_object_mut() {
        members
            .retain(|key, _| !["stations", "relays", "existing", "links"].contains(&key.as_str()));
    }
    json!([gist])
}

pub(super) fn package(network: &Network) -> Package {
    let masts = network.members().into_iter().map(|member| mast(&member));
    let (stations, relays) = masts.partition(|mast| mast.kind() == "station");
    let layer = |index: usize, shape, fields, features| Layer {
        name: Network::LAYERS[index],
        shape,
        fields,
        optional: false,
        features,
    };
    Package {
        crs: network.source.parsed_crs().cloned(),
        results: gist(network),
        layers: vec![
            layer(0, Shape::Point, MAST, stations),
            layer(1, Shape::Point, MAST, relays),
            layer(2, Shape::LineString, LINK, links(network)),
        ],
    }
}
