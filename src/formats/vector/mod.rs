//! Readers of map formats, which hold points, lines and polygons.

pub(super) mod csv;
pub(super) mod foreign;
pub(super) mod geojson;
mod geopackage;
pub(super) mod gpx;
pub(super) mod kml;
pub(super) mod layer;
pub(super) mod layers;
pub(super) mod overpass;
mod shapefile;
mod simple;
