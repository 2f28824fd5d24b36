//! Writers for networks of links.

mod features;
mod map;
mod overlay;
mod panel;
mod svg;
mod table;
mod text;
mod words;

use super::Format;
use super::chart::INK;
use super::json::{Envelope, add_distances, remove_distances};
use super::parts::{COLOURS, UNSEEN};
use super::{geojson, gpx, kml};
use crate::error::{Result, bail, fault};
use crate::formats::{FORMAT_VERSION, results, write_file};
use crate::link::Stations;
use crate::solve::Point;
use crate::solve::link::{Link, Network};
use serde_json::{Value, json};
use std::path::Path;

/// A station, a relay or an existing mast of a network.
#[derive(Clone, Copy)]
struct Member<'a> {
    kind: &'static str,
    number: usize,
    point: &'a Point,
    /// The height of its mast.
    height: f64,
    /// How far it is along the line, if there is one.
    distance: Option<f64>,
}

impl Member<'_> {
    /// Its id, or else its kind and number.
    fn name(&self) -> String {
        self.point.id.clone().unwrap_or_else(|| format!("{} {}", self.kind, self.number))
    }

    fn colour(&self) -> &'static str {
        if self.kind == "relay" { COLOURS[0] } else { INK }
    }

    fn xy(&self) -> Option<[f64; 2]> {
        Some([self.point.x?, self.point.y?])
    }

    fn top(&self) -> f64 {
        self.point.elevation + self.height
    }
}

fn colour_of(link: &Link) -> &'static str {
    if link.holds { COLOURS[0] } else { UNSEEN }
}

impl Network {
    /// The layers that it has in a GeoPackage.
    pub const LAYERS: [&str; 3] = ["stations", "relays", "links"];

    /// In the order of their numbers.
    fn members(&self) -> Vec<Member<'_>> {
        let lists =
            [("station", &self.stations), ("relay", &self.relays), ("existing", &self.existing)];
        let mut members = Vec::new();
        for (kind, points) in lists {
            for point in points {
                let height = point.height.unwrap_or(self.settings.observer_height);
                let distance = self.source.line().map(|_| point.distance);
                members.push(Member { kind, number: members.len() + 1, point, height, distance });
            }
        }
        members
    }

    /// The direct link, unless it is among the links anyway.
    fn other_direct(&self) -> Option<&Link> {
        let is_listed = self.links.iter().any(|link| link.from + link.to == 3);
        self.direct.as_ref().filter(|_| !is_listed)
    }

    fn json(&self) -> String {
        let envelope = Envelope {
            format_version: FORMAT_VERSION,
            kind: "network",
            id: None,
            body: self,
            crs: self.crs(),
        };
        let mut value = json!(envelope);
        if self.source.line().is_none() {
            remove_distances(&mut value);
        }
        value.to_string() + "\n"
    }

    /// Restores a network of `stations` from its JSON form.
    pub fn from_json(stations: &Stations, json: &str) -> Result<Self> {
        let malformed = |cause| fault!(Input, "malformed result: {cause}");
        let mut value: Value = serde_json::from_str(json).map_err(malformed)?;
        results::check_json_version(&value)?;
        if value["kind"] != "network" {
            bail!(Input, "this JSON is not a network");
        }
        if stations.line().is_none() {
            add_distances(&mut value);
        }
        let mut network: Self = serde_json::from_value(value).map_err(malformed)?;
        network.attach(stations)?;
        Ok(network)
    }

    /// This network in `format`.
    pub fn render(&self, format: Format) -> Result<String> {
        Ok(match format {
            Format::Summary | Format::Terminal => text::summary(self),
            Format::Text => text::listing(self),
            Format::Json => self.json(),
            Format::GeoJson => {
                let crs = self.source.parsed_crs();
                geojson::document(crs, &features::gist(self), &features::all(self))
            }
            Format::Csv => table::write(self),
            Format::Svg => svg::write(self)?,
            Format::Kml => kml::document(&[overlay::of(self, "KML")?]),
            Format::Gpx => gpx::document(&[overlay::of(self, "GPX")?]),
            Format::GeoPackage => bail!(Argument, "a GeoPackage is no text: write it to a file"),
            _ => bail!(Unsupported, "the format {format} does not apply to links"),
        })
    }

    /// As [`Report::write`](crate::Report::write).
    pub fn write(&self, path: impl AsRef<Path>, format: Format) -> Result<()> {
        let path = path.as_ref();
        if format == Format::GeoPackage {
            return features::package(self).write(path);
        }
        format.check_file(path, &[])?;
        write_file(path, &self.render(format)?)
    }
}
