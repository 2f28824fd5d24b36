//! Reads the tracks, routes and waypoints of GPX.

use crate::dem::ReadOptions;
use crate::earth::{LineCrs, Site, WGS84};
use crate::error::{Result, fault};
use crate::formats::features::{Features, line};
use crate::formats::table;
use crate::formats::xml::Node;
use quick_xml::events::{BytesEnd, BytesStart, BytesText, Event};

const KEPT: [&str; 8] = ["trk", "trkseg", "trkpt", "rte", "rtept", "wpt", "ele", "name"];

/// The file with only the elements that matter here. The `gpx` crate refuses a whole file for an
/// odd time stamp, an unknown element or a padded number, and devices write all of those.
fn essentials(text: &str) -> std::result::Result<Vec<u8>, Box<dyn std::error::Error>> {
    let (mut reader, mut writer) =
        (quick_xml::Reader::from_str(text), quick_xml::Writer::new(Vec::new()));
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

/// A waypoint's site, from the attributes among its extensions.
fn site(waypoint: &Node, options: &ReadOptions) -> Result<Site> {
    let leaves = waypoint
        .all("extensions")
        .flat_map(|more| &more.children)
        .filter(|leaf| leaf.children.is_empty());
    let fields: Vec<_> = leaves.map(|leaf| (leaf.name.as_str(), leaf.text().to_string())).collect();
    // In a result, the name only numbers the guard.
    let name =
        waypoint.value("name").filter(|_| fields.iter().all(|(key, _)| *key != "format_version"));
    table::site_from_fields(fields, options)
        .map(|site| Site { id: name.map(Into::into).or(site.id), ..site })
}

/// `sites` is given when the points are wanted as sites.
pub(crate) fn read(text: &str, sites: Option<&ReadOptions>) -> Result<Features> {
    let clean = essentials(text).map_err(|cause| fault!(Input, "malformed GPX: {cause}"))?;
    let file = gpx::read(&clean[..]).map_err(|cause| match bad_line(text) {
        Some(line) => fault!(Input, "line {line}: a coordinate or elevation is not a number"),
        None => fault!(Input, "malformed GPX: {cause}"),
    })?;
    let xy = |point: &gpx::Waypoint| [point.point().x(), point.point().y()];
    let path =
        |points: &[gpx::Waypoint]| line(points.iter().map(|point| (xy(point), point.elevation)));
    let mut features = Features::new(LineCrs::Named(WGS84.into()));
    for track in &file.tracks {
        features.add_parts(
            track.name.as_deref().map(str::trim),
            track.segments.iter().map(|segment| path(&segment.points)).collect(),
        );
    }
    for route in &file.routes {
        features.add_parts(route.name.as_deref().map(str::trim), vec![path(&route.points)]);
    }
    let root = sites.map(|_| Node::parse(text)).transpose()?.unwrap_or_default();
    let mut nodes = root.all("wpt");
    for (point, number) in file.waypoints.iter().zip(1..) {
        let origin = format!("waypoint {number}");
        let site = nodes
            .next()
            .zip(sites)
            .map_or(Ok(Site::default()), |(node, options)| site(node, options));
        let site = site.map_err(|error| error.at(&origin))?;
        features.points.push(Site { xy: Some(xy(point)), origin: Some(origin), ..site });
    }
    Ok(features)
}
