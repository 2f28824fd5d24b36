//! Reads the tracks, routes and waypoints of GPX.

use crate::earth::{LineCrs, WGS84};
use crate::error::{Result, fault};
use crate::formats::collection::Collection;
use crate::formats::feature::{Attributes, Feature, Geometry, line};
use crate::formats::xml::Node;
use quick_xml::events::{BytesEnd, BytesStart, BytesText, Event};
use serde_json::Value;

const KEPT: [&str; 8] = ["trk", "trkseg", "trkpt", "rte", "rtept", "wpt", "ele", "name"];

/// The elements that are features, and GDAL's names for their layers.
const LAYERS: [(&str, &str); 3] = [("trk", "tracks"), ("rte", "routes"), ("wpt", "waypoints")];
/// The elements of a feature that are attributes, beside its name and its extensions.
const FIELDS: [&str; 5] = ["cmt", "desc", "src", "sym", "type"];

/// The file with only the elements that matter here. The `gpx` crate refuses a whole file for an
/// odd time stamp, an unknown element or a padded number, and devices write all of those.
fn essentials(text: &str) -> std::result::Result<Vec<u8>, Box<dyn std::error::Error>> {
    let mut reader = quick_xml::Reader::from_str(text);
    let mut writer = quick_xml::Writer::new(Vec::new());
    reader.config_mut().expand_empty_elements = true;
    let mut open: Vec<&str> = Vec::new();
    loop {
        match reader.read_event()? {
            Event::Start(_) if open.is_empty() => {
                open.push("gpx");
                writer.write_event(Event::Start(
                    BytesStart::new("gpx").with_attributes([("version", "1.1")]),
                ))?;
            }
            Event::Start(element) => {
                let parent = open[open.len() - 1];
                let name =
                    KEPT.into_iter().find(|name| name.as_bytes() == element.local_name().as_ref());
                let Some(name) =
                    name.filter(|&name| name != "name" || ["trk", "rte", "wpt"].contains(&parent))
                else {
                    reader.read_to_end(element.name())?;
                    continue;
                };
                let mut clean = BytesStart::new(name);
                for attribute in element
                    .attributes()
                    .flatten()
                    .filter(|a| matches!(a.key.as_ref(), b"lat" | b"lon"))
                {
                    // The crate takes longitudes up to, but not including, 180.
                    let east_end = attribute.key.as_ref() == b"lon"
                        && String::from_utf8_lossy(&attribute.value).trim().parse() == Ok(180.0);
                    clean.push_attribute((
                        attribute.key.as_ref(),
                        if east_end { b"-180" } else { attribute.value.trim_ascii() },
                    ));
                }
                open.push(name);
                writer.write_event(Event::Start(clean))?;
            }
            Event::End(_) => {
                writer.write_event(Event::End(BytesEnd::new(open.pop().unwrap_or("gpx"))))?
            }
            Event::Text(text) if open.last() == Some(&"ele") => {
                writer.write_event(Event::Text(BytesText::new(text.decode()?.trim())))?
            }
            Event::CData(text) if open.last() == Some(&"ele") => {
                writer.write_event(Event::Text(BytesText::new(text.decode()?.trim())))?
            }
            event @ (Event::Text(_) | Event::CData(_) | Event::GeneralRef(_))
                if open.last() == Some(&"name") =>
            {
                writer.write_event(event)?
            }
            Event::Eof => return Ok(writer.into_inner()),
            _ => {}
        }
    }
}

/// The line of the first coordinate or height that is no number, which the crate does not say.
fn bad_line(text: &str) -> Option<usize> {
    let bad = |marker: &str, ends: &[char]| {
        text.match_indices(marker).map(|(at, _)| at + marker.len()).find(|&at| {
            let value = text[at..]
                .trim_start_matches(['"', '\''])
                .split(ends)
                .next()
                .unwrap_or_default()
                .trim();
            !value.is_empty() && value.parse::<f64>().is_err()
        })
    };
    let at = [bad("<ele>", &['<']), bad("lat=", &['"', '\'']), bad("lon=", &['"', '\''])]
        .into_iter()
        .flatten()
        .min()?;
    Some(text[..at].matches('\n').count() + 1)
}

fn attributes(node: &Node) -> Attributes {
    let own = node.children.iter().filter(|child| FIELDS.contains(&child.name.as_str()));
    let more = node.all("extensions").flat_map(|more| &more.children);
    let leaves = own.chain(more).filter(|leaf| leaf.children.is_empty());
    leaves.map(|leaf| (leaf.name.clone(), leaf.text().into())).collect()
}

/// The geometries of each of `LAYERS`.
fn geometries(file: &gpx::Gpx) -> [Vec<Geometry>; 3] {
    let xy = |point: &gpx::Waypoint| [point.point().x(), point.point().y()];
    let path =
        |points: &[gpx::Waypoint]| line(points.iter().map(|point| (xy(point), point.elevation)));
    let [mut tracks, mut routes, mut waypoints] =
        [file.tracks.len(), file.routes.len(), file.waypoints.len()]
            .map(|count| (0..count).map(|_| Geometry::default()).collect::<Vec<_>>());
    for (geometry, track) in tracks.iter_mut().zip(&file.tracks) {
        for segment in &track.segments {
            geometry.add_line(path(&segment.points));
        }
    }
    for (geometry, route) in routes.iter_mut().zip(&file.routes) {
        geometry.add_line(path(&route.points));
    }
    for (geometry, waypoint) in waypoints.iter_mut().zip(&file.waypoints) {
        geometry.add_point(xy(waypoint));
    }
    [tracks, routes, waypoints]
}

pub(in crate::formats) fn read(text: &str) -> Result<Collection> {
    let clean = essentials(text).map_err(|cause| fault!(Input, "malformed GPX: {cause}"))?;
    let file = gpx::read(&clean[..]).map_err(|cause| match bad_line(text) {
        Some(line) => fault!(Input, "line {line}: a coordinate or elevation is not a number"),
        None => fault!(Input, "malformed GPX: {cause}"),
    })?;
    let root = Node::parse_without(text, &[b"trkseg", b"rtept"])?;
    let mut collection = Collection::new(LineCrs::Named(WGS84.into()));
    collection.noun = "waypoint";
    collection.fields = FIELDS.into_iter().chain(["name"]).map(Into::into).collect();
    collection.results = (root.attribute("creator") == Some("tguard")).then_some(Value::Null);
    for (layer, geometries) in geometries(&file).into_iter().enumerate() {
        let (element, name) = LAYERS[layer];
        collection.layers.push(name.into());
        for (index, (node, geometry)) in root.all(element).zip(geometries).enumerate() {
            let feature = Feature::named(index, node.value("name"), attributes(node), Ok(geometry));
            collection.features.push(Feature { layer: Some(layer), ..feature });
        }
    }
    Ok(collection)
}
