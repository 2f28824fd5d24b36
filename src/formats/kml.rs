//! Reads the lines, tracks, points and polygons of KML.

use super::features::{Features, line};
use crate::error::{Result, fault};
use crate::profile::{Line, LineCrs, Site, WGS84};
use kml::Kml;
use kml::types::{AltitudeMode, Element, Geometry, LinearRing, Placemark};
use quick_xml::events::{BytesText, Event};

/// Elements that say only how things look. They are dropped unread, so no fault in them matters.
const LOOKS: [&[u8]; 6] =
    [b"Style", b"StyleMap", b"description", b"Snippet", b"ExtendedData", b"Schema"];

/// The file without its looks, and without the spaces that people put after commas in coordinates.
fn essentials(text: &str) -> std::result::Result<String, Box<dyn std::error::Error>> {
    let (mut reader, mut writer) =
        (quick_xml::Reader::from_str(text), quick_xml::Writer::new(Vec::new()));
    let mut in_coordinates = false;
    loop {
        match reader.read_event()? {
            Event::Start(element) if LOOKS.contains(&element.local_name().as_ref()) => {
                _ = reader.read_to_end(element.name())?
            }
            Event::Text(text) if in_coordinates => {
                let tight = text.decode()?.split(',').map(str::trim).collect::<Vec<_>>().join(",");
                writer.write_event(Event::Text(BytesText::new(&format!(" {tight} "))))?;
            }
            Event::Comment(_) => {}
            Event::Eof => return Ok(String::from_utf8(writer.into_inner())?),
            event => {
                in_coordinates = matches!(&event, Event::Start(element) if element.local_name().as_ref() == b"coordinates");
                writer.write_event(event)?;
            }
        }
    }
}

/// Drops heights that are no elevations: those above the ground, and the zeros of a clamped line.
fn with_mode(mut line: Line, mode: AltitudeMode) -> Line {
    line.z = line.z.filter(|z| match mode {
        AltitudeMode::Absolute => true,
        AltitudeMode::ClampToGround => z.iter().any(|&z| z != 0.0),
        _ => false,
    });
    line
}

fn tracks(element: &Element, parts: &mut Vec<Line>) -> Result<()> {
    let named = |name: &'static str| {
        element.children.iter().filter(move |child| child.name.rsplit(':').next() == Some(name))
    };
    let point = |coord: &Element| {
        let text = coord.content.as_deref().unwrap_or_default();
        match text
            .split_whitespace()
            .map(str::parse)
            .collect::<std::result::Result<Vec<f64>, _>>()
            .as_deref()
        {
            Ok([x, y, rest @ ..]) => Ok(([*x, *y], rest.first().copied())),
            _ => Err(fault!(Input, "the track point {text:?} is not two or three numbers")),
        }
    };
    let points = named("coord").map(point).collect::<Result<Vec<_>>>()?;
    if !points.is_empty() {
        let mode =
            named("altitudeMode").find_map(|mode| mode.content.as_deref()?.trim().parse().ok());
        parts.push(with_mode(line(points.into_iter()), mode.unwrap_or_default()));
    }
    element.children.iter().try_for_each(|child| tracks(child, parts))
}

fn geometry(shape: Geometry, name: Option<&str>, parts: &mut Vec<Line>, features: &mut Features) {
    let ring = |ring: &LinearRing| ring.coords.iter().map(|c| [c.x, c.y]).collect();
    match shape {
        Geometry::LineString(path) => parts.push(with_mode(
            line(path.coords.iter().map(|c| ([c.x, c.y], c.z))),
            path.altitude_mode,
        )),
        Geometry::Point(point) => {
            let origin = Some(format!("point {}", features.points.len() + 1));
            features.points.push(Site {
                xy: Some([point.coord.x, point.coord.y]),
                id: name.map(Into::into),
                origin,
                ..Site::default()
            });
        }
        Geometry::Polygon(polygon) => features
            .polygons
            .push([&polygon.outer].into_iter().chain(&polygon.inner).map(ring).collect()),
        Geometry::MultiGeometry(many) => {
            many.geometries.into_iter().for_each(|part| geometry(part, name, parts, features))
        }
        _ => features.empty += 1,
    }
}

fn placemark(mark: Placemark, features: &mut Features) {
    let (name, mut parts) = (mark.name.as_deref().map(str::trim), Vec::new());
    if let Err(error) = mark.children.iter().try_for_each(|child| tracks(child, &mut parts)) {
        return features.add_failure(name, error);
    }
    let bare = mark.geometry.is_none();
    mark.geometry.into_iter().for_each(|own| geometry(own, name, &mut parts, features));
    if bare || !parts.is_empty() {
        features.add_parts(name, parts);
    }
}

fn walk(node: Kml, features: &mut Features) {
    let elements = match node {
        Kml::KmlDocument(document) => document.elements,
        Kml::Document { elements, .. } => elements,
        Kml::Folder(folder) => folder.elements,
        Kml::Placemark(mark) => return placemark(mark, features),
        _ => return,
    };
    elements.into_iter().for_each(|element| walk(element, features));
}

pub(super) fn read(text: &str) -> Result<Features> {
    let clean = essentials(super::text::xml_body(text))
        .map_err(|cause| fault!(Input, "malformed KML: {cause}"))?;
    let mut features = Features::new(LineCrs::Named(WGS84.into()));
    walk(clean.parse().map_err(|cause| fault!(Input, "malformed KML: {cause}"))?, &mut features);
    Ok(features)
}
