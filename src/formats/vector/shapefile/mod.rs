//! Shapefiles, with their records found through the `.shx`, their attributes from the `.dbf` and
//! their CRS from the `.prj`.

mod charset;
mod dbf;
mod rings;

use super::layer::{Layer, Payload, no_crs};
use crate::dem::ReadOptions;
use crate::earth::LineCrs;
use crate::error::{Error, Result, bail, fault};
use crate::formats::collection::Collection;
use crate::formats::feature::{Attributes, Feature, Geometry, Shape, line};
use crate::formats::source::Source;
use crate::formats::{contained, text};
use shapefile::record::traits::HasXY;
use shapefile::{PolygonRing, ShapeReader};
use std::io::Cursor;

fn damaged(cause: shapefile::Error) -> Error {
    fault!(Input, "the shapefile is damaged or cut short ({cause})")
}

fn xy(point: &impl HasXY) -> [f64; 2] {
    [point.x(), point.y()]
}

fn add_points(geometry: &mut Geometry, points: &[impl HasXY]) {
    for point in points {
        geometry.add_point(xy(point));
    }
}

fn add_lines<P: HasXY>(geometry: &mut Geometry, parts: &[Vec<P>], z: fn(&P) -> Option<f64>) {
    for part in parts {
        geometry.add_line(line(part.iter().map(|point| (xy(point), z(point)))));
    }
}

fn add_rings(geometry: &mut Geometry, rings: &[PolygonRing<impl HasXY>]) {
    let rings = rings.iter().map(|ring| ring.points().iter().map(xy).collect());
    for polygon in rings::polygons(rings.collect()) {
        geometry.add_polygon(polygon);
    }
}

fn geometry(shape: shapefile::Shape) -> Result<Geometry> {
    use shapefile::Shape::*;
    let mut geometry = Geometry::default();
    match shape {
        NullShape => {}
        Point(point) => geometry.add_point(xy(&point)),
        PointM(point) => geometry.add_point(xy(&point)),
        PointZ(point) => geometry.add_point(xy(&point)),
        Multipoint(many) => add_points(&mut geometry, many.points()),
        MultipointM(many) => add_points(&mut geometry, many.points()),
        MultipointZ(many) => add_points(&mut geometry, many.points()),
        Polyline(line) => add_lines(&mut geometry, line.parts(), |_| None),
        PolylineM(line) => add_lines(&mut geometry, line.parts(), |_| None),
        PolylineZ(line) => add_lines(&mut geometry, line.parts(), |point| Some(point.z)),
        Polygon(area) => add_rings(&mut geometry, area.rings()),
        PolygonM(area) => add_rings(&mut geometry, area.rings()),
        PolygonZ(area) => add_rings(&mut geometry, area.rings()),
        Multipatch(_) => bail!(
            Unsupported,
            "a multipatch is not read: convert it with `ogr2ogr -nlt MULTIPOLYGON map.gpkg FILE`"
        ),
    }
    Ok(geometry)
}

/// After an edit, only the `.shx` tells the current records from those that were left behind.
fn geometries(source: &Source, warnings: &mut Vec<String>) -> Result<Vec<Geometry>> {
    let bytes = source.bytes()?;
    let main = Cursor::new(&bytes[..]);
    let Some(index) = source.with_extension("shx") else {
        warnings.push("the shapefile has no .shx beside it, so its shapes were read in order, which is wrong if it has been edited".into());
        let shapes = ShapeReader::new(main).and_then(ShapeReader::read).map_err(damaged)?;
        return shapes.into_iter().map(geometry).collect();
    };
    let mut reader = ShapeReader::with_shx(main, Cursor::new(index.bytes()?)).map_err(damaged)?;
    let mut geometries = Vec::new();
    let mut vertices = 0;
    while let Some(shape) = reader.read_nth_shape(geometries.len()) {
        let geometry = geometry(shape.map_err(damaged)?)?;
        vertices += geometry.vertices();
        // A vertex takes 16 bytes, and closing a ring at most doubles them.
        if vertices > bytes.len() / 8 {
            bail!(Input, "the shapefile is damaged: its .shx names records more than once");
        }
        geometries.push(geometry);
    }
    Ok(geometries)
}

fn read(source: &Source, options: &ReadOptions, warnings: &mut Vec<String>) -> Result<Collection> {
    let shapes = geometries(source, warnings)?;
    let table = match source.with_extension("dbf") {
        Some(file) => dbf::read(&file, options, warnings).map_err(|error| error.at("its .dbf"))?,
        None => {
            warnings.push(
                "the shapefile has no .dbf beside it, so its attributes were not read".into(),
            );
            dbf::Table { fields: Vec::new(), rows: vec![Some(Attributes::new()); shapes.len()] }
        }
    };
    if table.rows.len() < shapes.len() {
        bail!(
            Input,
            "the shapefile has {} shapes, but its .dbf only {} rows",
            shapes.len(),
            table.rows.len()
        );
    }
    let named = text::sidecar(source.with_extension("prj"))?;
    if named.is_none() && options.crs.is_none() {
        warnings.push(no_crs("the shapefile has no .prj beside it"));
    }
    let mut collection = Collection::new(named.map_or(LineCrs::Unknown, LineCrs::Named));
    collection.fields = table.fields;
    for (index, (shape, row)) in shapes.into_iter().zip(table.rows).enumerate() {
        if let Some(attributes) = row {
            collection.features.push(Feature::new(index, attributes, Ok(shape)));
        }
    }
    Ok(collection)
}

pub(super) fn layer(source: Source) -> Result<Layer> {
    let shape = match source.head(36)?.get(32) {
        Some(1 | 8 | 11 | 18 | 21 | 28) => Some(Shape::Points),
        Some(3 | 13 | 23) => Some(Shape::Lines),
        Some(5 | 15 | 25 | 31) => Some(Shape::Polygons),
        _ => None,
    };
    Ok(Layer {
        name: source.path().file_stem().unwrap_or_default().to_string_lossy().into(),
        shape,
        is_text: false,
        read: Box::new(move |options, warnings| {
            contained("shape", || read(&source, options, warnings)).map(Payload::Features)
        }),
    })
}
