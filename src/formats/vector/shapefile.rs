//! Shapefiles, with their attributes from the `.dbf` and their CRS from the `.prj`.

use super::layer::{Layer, Payload, Shape};
use crate::dem::ReadOptions;
use crate::error::{Error, Result, bail, fault};
use crate::formats::source::Source;
use crate::formats::{contained, text};
use dbase::FieldValue;
use serde_json::{Map, Value, json};
use shapefile::{PolygonRing, ShapeReader};
use std::io::Cursor;

fn damaged(cause: impl std::fmt::Display) -> Error {
    fault!(Input, "the shapefile is damaged or cut short ({cause})")
}

/// An outer ring starts a polygon, and the holes after it are its own.
fn polygons<P>(rings: &[PolygonRing<P>], position: impl Fn(&P) -> Value) -> Value {
    let polygons = rings.chunk_by(|_, next| matches!(next, PolygonRing::Inner(_)));
    polygons
        .map(|rings| {
            rings
                .iter()
                .map(|ring| ring.points().iter().map(&position).collect::<Value>())
                .collect::<Value>()
        })
        .collect()
}

fn geometry(shape: &shapefile::Shape) -> Value {
    use shapefile::Shape::*;
    macro_rules! flat {
        () => {
            |point| json!([point.x, point.y])
        };
    }
    macro_rules! lines {
        ($line:expr, $position:expr) => {
            (
                "MultiLineString",
                $line
                    .parts()
                    .iter()
                    .map(|part| part.iter().map($position).collect::<Value>())
                    .collect(),
            )
        };
    }
    let (kind, coordinates): (_, Value) = match shape {
        NullShape | Multipatch(_) => return Value::Null,
        Point(point) => ("Point", json!([point.x, point.y])),
        PointM(point) => ("Point", json!([point.x, point.y])),
        PointZ(point) => ("Point", json!([point.x, point.y])),
        Multipoint(many) => ("MultiPoint", many.points().iter().map(flat!()).collect()),
        MultipointM(many) => ("MultiPoint", many.points().iter().map(flat!()).collect()),
        MultipointZ(many) => ("MultiPoint", many.points().iter().map(flat!()).collect()),
        Polyline(line) => lines!(line, flat!()),
        PolylineM(line) => lines!(line, flat!()),
        PolylineZ(line) => lines!(line, |point| json!([point.x, point.y, point.z])),
        Polygon(area) => ("MultiPolygon", polygons(area.rings(), flat!())),
        PolygonM(area) => ("MultiPolygon", polygons(area.rings(), flat!())),
        PolygonZ(area) => ("MultiPolygon", polygons(area.rings(), flat!())),
    };
    Value::from_iter([("type", kind.into()), ("coordinates", coordinates)])
}

fn attribute(value: FieldValue) -> Value {
    let number = |value: f64| {
        if value.fract() == 0.0 && value.abs() < 1e15 { json!(value as i64) } else { json!(value) }
    };
    match value {
        FieldValue::Character(text) => text.into(),
        FieldValue::Memo(text) => text.into(),
        FieldValue::Numeric(Some(value))
        | FieldValue::Currency(value)
        | FieldValue::Double(value) => number(value),
        FieldValue::Float(Some(value)) => value.to_string().parse().map_or(Value::Null, number),
        FieldValue::Integer(value) => value.into(),
        _ => Value::Null,
    }
}

fn words(file: Option<Source>) -> Result<Option<String>> {
    let read = |file: Source| {
        Ok(text::decode(&file.bytes()?, &ReadOptions::new(), &mut Vec::new())?.trim().to_string())
    };
    file.map(read).transpose()
}

/// The attributes of each shape, and whether the table marks it as deleted.
fn records(table: &Source, options: &ReadOptions) -> Result<Vec<Option<Map<String, Value>>>> {
    let bytes = table.bytes()?;
    let label = words(table.with_extension("cpg"))?.unwrap_or_default();
    let stated = [label.clone(), format!("windows-{}", label.trim_start_matches("ANSI "))]
        .into_iter()
        .find_map(|label| encoding_rs::Encoding::for_label(label.as_bytes()));
    let field = |at: usize| {
        bytes.get(at..at + 2).map_or(0, |pair| usize::from(u16::from_le_bytes([pair[0], pair[1]])))
    };
    let (body, width) = (bytes.get(field(8)..).unwrap_or_default(), field(10).max(1));
    let evident = if std::str::from_utf8(body).is_ok() {
        encoding_rs::UTF_8
    } else {
        encoding_rs::WINDOWS_1252
    };
    let encoding =
        dbase::encoding::EncodingRs::from(options.encoding.or(stated).unwrap_or(evident));
    let mut reader = dbase::ReaderBuilder::new()
        .with_encoding(encoding)
        .build(Cursor::new(&bytes[..]))
        .map_err(damaged)?;
    // The reader passes over deleted rows, whose shapes are still there.
    let mut kept = reader.iter_records();
    let record =
        |row: &[u8]| (row[0] != b'*').then(|| kept.next()).flatten().transpose().map_err(damaged);
    let fields = |record: dbase::Record| {
        record.into_iter().map(|(name, value)| (name, attribute(value))).collect()
    };
    body.chunks_exact(width).map(record).map(|record| Ok(record?.map(fields))).collect()
}

fn read(source: &Source, options: &ReadOptions, warnings: &mut Vec<String>) -> Result<Payload> {
    let shapes = ShapeReader::new(Cursor::new(source.bytes()?))
        .and_then(ShapeReader::read)
        .map_err(damaged)?;
    let records = match source.with_extension("dbf") {
        Some(table) => records(&table, options).map_err(|error| error.at("its .dbf"))?,
        None => {
            warnings.push(
                "the shapefile has no .dbf beside it, so its attributes were not read".into(),
            );
            vec![Some(Map::new()); shapes.len()]
        }
    };
    if records.len() < shapes.len() {
        bail!(
            Input,
            "the shapefile has {} shapes, but its .dbf only {} rows",
            shapes.len(),
            records.len()
        );
    }
    let features =
        shapes.iter().zip(records).filter_map(|(shape, record)| Some((geometry(shape), record?)));
    Ok(Payload::collection(features.collect(), words(source.with_extension("prj"))?))
}

pub(super) fn layer(source: Source) -> Result<Layer> {
    // The last digit of the shape type says what it is, whatever its dimensions.
    let shape = match source.head(36)?.get(32).map(|kind| kind % 10) {
        Some(1 | 8) => Some(Shape::Points),
        Some(3) => Some(Shape::Lines),
        Some(5) => Some(Shape::Polygons),
        _ => None,
    };
    let name = source.path().file_stem().unwrap_or_default().to_string_lossy().into();
    Ok(Layer {
        name,
        shape,
        read: Box::new(move |options, warnings| {
            contained("shape", || read(&source, options, warnings))
        }),
    })
}
