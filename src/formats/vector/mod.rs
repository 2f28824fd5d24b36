//! Readers of map formats, which hold points, lines and polygons.

pub(super) mod geojson;
mod geopackage;
pub(super) mod gpx;
pub(super) mod kml;
pub(super) mod layer;
pub(super) mod layers;
mod shapefile;
