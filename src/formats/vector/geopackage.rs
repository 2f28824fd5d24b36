//! The feature tables of a GeoPackage. It is read from a copy in memory, so nothing is locked or
//! written.

use super::layer::{Layer, Payload, Shape};
use crate::error::{Error, Result, bail, fault};
use crate::formats::contained;
use crate::formats::source::Source;
use geo_traits::{
    CoordTrait, Dimensions, GeometryCollectionTrait, GeometryTrait, GeometryType, LineStringTrait,
    MultiLineStringTrait, MultiPointTrait, MultiPolygonTrait, PointTrait, PolygonTrait,
};
use rusqlite::types::ValueRef;
use rusqlite::{Connection, Row};
use serde_json::{Map, Value, json};
use std::io::Read;
use std::rc::Rc;

/// A view can run any query, so only tables are layers.
const TABLES: &str = "SELECT c.table_name, c.column_name, c.geometry_type_name, s.srs_id, s.organization, s.organization_coordsys_id, s.definition
    FROM gpkg_geometry_columns c JOIN gpkg_spatial_ref_sys s USING (srs_id)
    JOIN sqlite_master m ON m.name = c.table_name COLLATE NOCASE AND m.type = 'table' ORDER BY c.table_name";
const OWN_TABLES: &str = "SELECT count(*) FROM sqlite_master WHERE type = 'table' AND name IN ('gpkg_geometry_columns', 'gpkg_spatial_ref_sys')";

fn damaged(cause: impl std::fmt::Display) -> Error {
    fault!(Input, "the GeoPackage is damaged ({cause})")
}

fn position(at: &impl CoordTrait<T = f64>) -> Value {
    match at.dim() {
        Dimensions::Xyz | Dimensions::Xyzm => json!([at.x(), at.y(), at.nth(2)]),
        _ => json!([at.x(), at.y()]),
    }
}

fn path(line: &impl LineStringTrait<T = f64>) -> Value {
    line.coords().map(|at| position(&at)).collect()
}

fn rings(polygon: &impl PolygonTrait<T = f64>) -> Value {
    polygon.exterior().into_iter().chain(polygon.interiors()).map(|ring| path(&ring)).collect()
}

fn geometry(shape: &impl GeometryTrait<T = f64>) -> Value {
    let (kind, coordinates): (_, Value) = match shape.as_type() {
        GeometryType::Point(point) => ("MultiPoint", point.coord().iter().map(position).collect()),
        GeometryType::MultiPoint(many) => (
            "MultiPoint",
            many.points().filter_map(|point| point.coord().as_ref().map(position)).collect(),
        ),
        GeometryType::LineString(line) => ("LineString", path(line)),
        GeometryType::MultiLineString(many) => {
            ("MultiLineString", many.line_strings().map(|line| path(&line)).collect())
        }
        GeometryType::Polygon(polygon) => ("Polygon", rings(polygon)),
        GeometryType::MultiPolygon(many) => {
            ("MultiPolygon", many.polygons().map(|polygon| rings(&polygon)).collect())
        }
        GeometryType::GeometryCollection(many) => {
            return json!({ "type": "GeometryCollection", "geometries": many.geometries().map(|part| geometry(&part)).collect::<Value>() });
        }
        _ => return Value::Null,
    };
    Value::from_iter([("type", kind.into()), ("coordinates", coordinates)])
}

/// A geometry is a header, an envelope whose size the header's flags give, and then WKB.
fn blob(bytes: &[u8]) -> Result<Value> {
    let [b'G', b'P', _, flags, _, _, _, _, rest @ ..] = bytes else {
        return Err(damaged("a geometry has no header"));
    };
    let envelope = [0, 32, 48, 48, 64].get(usize::from(flags >> 1 & 7));
    let wkb = envelope
        .and_then(|&size| rest.get(size..))
        .ok_or_else(|| damaged("a geometry is cut short"))?;
    let shape = wkb::reader::read_wkb(wkb).map_err(|cause| {
        fault!(Unsupported, "a geometry is damaged or curved ({cause}); make curves into lines with `ogr2ogr -nlt CONVERT_TO_LINEAR straight.gpkg FILE`")
    })?;
    Ok(geometry(&shape))
}

struct Table {
    name: String,
    column: String,
    kind: String,
    crs: Option<String>,
}

impl Table {
    fn new(row: &Row) -> rusqlite::Result<Self> {
        let (id, authority, code, definition): (i64, String, i64, String) =
            (row.get(3)?, row.get(4)?, row.get(5)?, row.get(6)?);
        let crs = match authority.eq_ignore_ascii_case("EPSG") {
            true => Some(format!("EPSG:{code}")),
            false => Some(definition)
                .filter(|text| id > 0 && text != "undefined" && !text.starts_with("LOCAL_CS")),
        };
        Ok(Self {
            name: row.get(0)?,
            column: row.get(1)?,
            kind: row.get::<_, String>(2)?.to_uppercase(),
            crs,
        })
    }

    fn shape(&self) -> Option<Shape> {
        let words = [
            ("POINT", Shape::Points),
            ("POLYGON", Shape::Polygons),
            ("SURFACE", Shape::Polygons),
            ("STRING", Shape::Lines),
            ("CURVE", Shape::Lines),
        ];
        words.into_iter().find(|(word, _)| self.kind.contains(word)).map(|(_, shape)| shape)
    }

    fn read(self, database: &Connection) -> Result<Payload> {
        let mut query = database
            .prepare(&format!("SELECT * FROM \"{}\"", self.name.replace('"', "\"\"")))
            .map_err(damaged)?;
        let names: Vec<String> = query.column_names().into_iter().map(Into::into).collect();
        let (mut rows, mut features) = (query.query([]).map_err(damaged)?, Vec::new());
        while let Some(row) = rows.next().map_err(damaged)? {
            let (mut shape, mut properties) = (Value::Null, Map::new());
            for (index, name) in names.iter().enumerate() {
                match row.get_ref(index).map_err(damaged)? {
                    ValueRef::Blob(bytes) if name.eq_ignore_ascii_case(&self.column) => {
                        shape = blob(bytes)?
                    }
                    ValueRef::Integer(value) => _ = properties.insert(name.clone(), value.into()),
                    ValueRef::Real(value) => _ = properties.insert(name.clone(), value.into()),
                    ValueRef::Text(text) => {
                        _ = properties.insert(name.clone(), String::from_utf8_lossy(text).into())
                    }
                    ValueRef::Null | ValueRef::Blob(_) => {}
                }
            }
            features.push((shape, properties));
        }
        Ok(Payload::collection(features, self.crs))
    }
}

fn open(bytes: &[u8]) -> rusqlite::Result<Connection> {
    let (mut database, (head, rest)) =
        (Connection::open_in_memory()?, bytes.split_at(bytes.len().min(20)));
    // These two bytes ask for a write-ahead log, which a copy in memory cannot have.
    let head = [&head[..head.len().min(18)], &[1, 1]].concat();
    database.deserialize_read_exact("main", head.chain(rest), bytes.len(), true)?;
    database.pragma_update(None, "trusted_schema", false)?;
    Ok(database)
}

pub(super) fn layers(source: &Source) -> Result<Vec<Layer>> {
    let database = Rc::new(open(&source.bytes()?).map_err(damaged)?);
    if database.query_row(OWN_TABLES, [], |row| row.get::<_, i64>(0)).map_err(damaged)? < 2 {
        bail!(
            Unsupported,
            "this SQLite file is no GeoPackage with features; if it holds any, convert it with `ogr2ogr lines.gpkg FILE`"
        );
    }
    let mut query = database.prepare(TABLES).map_err(damaged)?;
    let tables: Vec<Table> =
        query.query_map([], Table::new).and_then(Iterator::collect).map_err(damaged)?;
    let pending =
        source.with_suffix("-wal").is_some_and(|log| log.size().is_ok_and(|size| size > 0));
    let layer = |table: Table| {
        let (name, shape, database) = (table.name.clone(), table.shape(), database.clone());
        let read = move |_: &_, warnings: &mut Vec<String>| {
            warnings.extend(pending.then(|| "the latest changes are still in its -wal file, and were not read; close it in the program that has it open".into()));
            contained("GeoPackage", || table.read(&database))
        };
        Layer { name, shape, read: Box::new(read) }
    };
    Ok(tables.into_iter().map(layer).collect())
}
