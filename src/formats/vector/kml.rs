//! Reads the lines, tracks, points and polygons of KML.

use crate::dem::ReadOptions;
use crate::earth::{Line, LineCrs, Site, WGS84};
use crate::error::{Result, bail};
use crate::formats::features::{Features, line};
use crate::formats::table;
use crate::formats::xml::Node;

/// A longitude and a latitude, and an altitude if there is one.
type Position = ([f64; 2], Option<f64>);

fn position<'a>(numbers: impl Iterator<Item = &'a str>, written: &str) -> Result<Position> {
    match numbers.map(str::parse).collect::<std::result::Result<Vec<f64>, _>>().as_deref() {
        Ok([x, y, rest @ ..]) if rest.len() < 2 => Ok(([*x, *y], rest.first().copied())),
        _ => bail!(
            Input,
            "the position {:?} is not two or three numbers",
            written.chars().take(60).collect::<String>()
        ),
    }
}

/// The positions of a geometry. People put spaces after the commas.
fn coordinates(shape: &Node) -> Result<Vec<Position>> {
    let text = shape.value("coordinates").unwrap_or_default();
    let tight = text.split(',').map(str::trim).collect::<Vec<_>>().join(",");
    tight
        .split_whitespace()
        .map(|tuple| position(tuple.trim_end_matches(',').split(','), tuple))
        .collect()
}

/// A track's empty position is a time without a place.
fn track(shape: &Node) -> Result<Vec<Position>> {
    let texts = shape.all("coord").map(Node::text).filter(|text| !text.is_empty());
    texts.map(|text| position(text.split_whitespace(), text)).collect()
}

/// Drops heights that are no elevations: those above the ground or the sea floor, and the zeros of a
/// clamped line.
fn with_mode(mut line: Line, mode: &str) -> Line {
    line.z = line.z.filter(|z| match mode {
        "absolute" => true,
        _ if mode.starts_with("relative") => false,
        _ => z.iter().any(|&z| z != 0.0 && !z.is_nan()),
    });
    if line.z.is_some() && mode != "absolute" {
        line.warnings.push("the line is clamped to the ground, but its altitudes were read as elevations; if they are not, give --dem".into());
    }
    line
}

/// The attributes in a placemark's `ExtendedData`.
fn fields<'a>(node: &'a Node, found: &mut Vec<(&'a str, String)>) {
    for child in &node.children {
        match (child.name.as_str(), child.attribute("name")) {
            ("Data", Some(name)) => {
                found.push((name, child.value("value").unwrap_or_default().into()))
            }
            ("SimpleData", Some(name)) => found.push((name, child.text().into())),
            (name, _) if child.children.is_empty() => found.push((name, child.text().into())),
            _ => fields(child, found),
        }
    }
}

struct Reader<'a> {
    features: Features,
    /// Given when points are wanted as sites, whose attributes must then be valid.
    sites: Option<&'a ReadOptions>,
}

impl Reader<'_> {
    fn point(&mut self, mark: &Node, (xy, z): Position, mode: &str) -> Result<()> {
        let mut attributes = Vec::new();
        mark.all("ExtendedData").for_each(|data| fields(data, &mut attributes));
        // In a result, the altitude only shows the mast, and the name only numbers the guard.
        let foreign = attributes.iter().all(|(name, _)| *name != "format_version");
        let mut site = self
            .sites
            .map_or(Ok(Site::default()), |options| table::site_from_fields(attributes, options))?;
        match z.filter(|&z| z != 0.0 && foreign && site.height.is_none() && self.sites.is_some()) {
            Some(height) if mode.starts_with("relative") => site = site.with_height(height)?,
            Some(_) if mode == "absolute" => site.warnings.push("the points' absolute altitudes were not used, as masts stand on the ground; give each a height, or make its altitude relative to the ground".into()),
            _ => {}
        }
        let name = mark.value("name").filter(|name| foreign && !name.is_empty());
        let origin = Some(format!("point {}", self.features.points.len() + 1));
        self.features.points.push(Site {
            xy: Some(xy),
            id: name.map(Into::into).or(site.id),
            origin,
            ..site
        });
        Ok(())
    }

    fn geometry(
        &mut self,
        mark: &Node,
        shape: &Node,
        mode: &str,
        parts: &mut Vec<Line>,
    ) -> Result<()> {
        let mode = shape.value("altitudeMode").unwrap_or(mode);
        match shape.name.as_str() {
            "LineString" | "LinearRing" => {
                parts.push(with_mode(line(coordinates(shape)?.into_iter()), mode))
            }
            "Track" => parts.push(with_mode(line(track(shape)?.into_iter()), mode)),
            "Point" => {
                coordinates(shape)?.into_iter().try_for_each(|at| self.point(mark, at, mode))?
            }
            "Polygon" => {
                let sides = shape.all("outerBoundaryIs").chain(shape.all("innerBoundaryIs"));
                let ring =
                    |ring: &Node| Ok(coordinates(ring)?.into_iter().map(|(xy, _)| xy).collect());
                self.features.polygons.push(
                    sides
                        .flat_map(|side| side.all("LinearRing"))
                        .map(ring)
                        .collect::<Result<_>>()?,
                );
            }
            "Placemark" | "MultiGeometry" | "MultiTrack" => {
                shape
                    .children
                    .iter()
                    .try_for_each(|part| self.geometry(mark, part, mode, parts))?;
            }
            _ => {}
        }
        Ok(())
    }

    fn placemark(&mut self, mark: &Node) {
        let others = |features: &Features| features.points.len() + features.polygons.len();
        let (name, before, mut parts) = (mark.value("name"), others(&self.features), Vec::new());
        match self.geometry(mark, mark, "", &mut parts) {
            Err(error) => self.features.add_failure(name, error),
            Ok(()) if parts.is_empty() && others(&self.features) > before => {}
            Ok(()) => self.features.add_parts(name, parts),
        }
    }

    fn walk(&mut self, node: &Node) {
        match node.name.as_str() {
            "Placemark" => self.placemark(node),
            "kml" | "Document" | "Folder" => {
                node.children.iter().for_each(|child| self.walk(child))
            }
            "NetworkLink" => self.features.empty += 1,
            _ => {}
        }
    }
}

/// `sites` is given when the points are wanted as sites.
pub(crate) fn read(text: &str, sites: Option<&ReadOptions>) -> Result<Features> {
    let mut reader = Reader { features: Features::new(LineCrs::Named(WGS84.into())), sites };
    reader.walk(&Node::parse(text)?);
    Ok(reader.features)
}
