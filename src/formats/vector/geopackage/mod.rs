//! The feature tables and views of a GeoPackage (OGC 12-128).

mod database;
mod log;

use super::layer::{Layer, Payload, no_crs};
use super::simple;
use crate::dem::ReadOptions;
use crate::earth::LineCrs;
use crate::error::{Result, bail, fault};
use crate::formats::collection::Collection;
use crate::formats::condition::Dialect;
use crate::formats::contained;
use crate::formats::feature::{Attributes, Feature, Geometry, Shape};
use crate::formats::results::check_json_version;
use crate::formats::source::Source;
use database::{CONVERT, Database, damaged, too_much};
use rusqlite::types::ValueRef;
use rusqlite::{OptionalExtension, Row};
use serde_json::Value;
use std::rc::Rc;

const TABLES: &str = "SELECT c.table_name, c.column_name, c.geometry_type_name, c.srs_id, m.type
    FROM gpkg_geometry_columns c
    JOIN sqlite_master m ON m.name = c.table_name COLLATE NOCASE AND m.type IN ('table', 'view')
    ORDER BY c.table_name";
const SYSTEM: &str = "SELECT * FROM gpkg_spatial_ref_sys WHERE srs_id = ?";
const RESULTS: &str = "SELECT metadata FROM gpkg_metadata JOIN gpkg_metadata_reference
    ON id = md_file_id WHERE table_name = ? AND md_standard_uri = 'urn:tguard:result'";

/// The bytes that a view may give beyond those of its file, as a multiple and at least.
const GROWTH: usize = 8;
const SPARE_BYTES: usize = 16 << 20;

struct Table {
    name: String,
    column: String,
    shape: Option<Shape>,
    system: i64,
    is_view: bool,
}

/// The WKB in a geometry, after a header and an envelope whose size the header's flags give.
fn wkb(blob: &[u8]) -> Result<&[u8]> {
    let [b'G', b'P', _, flags, _, _, _, _, rest @ ..] = blob else {
        bail!(Input, "its geometry has no header");
    };
    if flags & 0x20 != 0 {
        bail!(Unsupported, "its geometry is of a type that only an extension knows");
    }
    let envelope = [0, 32, 48, 48, 64].get(usize::from(flags >> 1 & 7));
    let wkb = envelope.and_then(|&size| rest.get(size..));
    wkb.ok_or_else(|| fault!(Input, "its geometry is cut short"))
}

/// The CRS in a row of `gpkg_spatial_ref_sys`. One that the old WKT cannot state, such as a 3D one,
/// is only in the column of an extension.
fn crs(row: &Row) -> rusqlite::Result<Option<String>> {
    let text = |column: &str| row.get::<_, String>(column).ok();
    let code: i64 = row.get("organization_coordsys_id")?;
    if code > 0 && text("organization").is_some_and(|name| name.eq_ignore_ascii_case("EPSG")) {
        return Ok(Some(format!("EPSG:{code}")));
    }
    let is_map = |wkt: &String| {
        wkt.contains('[') && !wkt.starts_with("LOCAL_CS") && !wkt.starts_with("ENGCRS")
    };
    let mut definitions = ["definition_12_063", "definition"].into_iter().filter_map(text);
    // The systems 0 and -1 stand for none.
    Ok(definitions.find(is_map).filter(|_| row.get("srs_id").is_ok_and(|id: i64| id > 0)))
}

impl Table {
    fn new(row: &Row) -> rusqlite::Result<Self> {
        Ok(Self {
            name: row.get(0)?,
            column: row.get(1)?,
            shape: Shape::named(&row.get::<_, String>(2)?),
            system: row.get(3)?,
            is_view: row.get::<_, String>(4)? == "view",
        })
    }

    /// The gists of the results that tguard wrote into this layer, if it did.
    fn results(&self, database: &Database) -> Result<Option<Value>> {
        if !database.has_table("gpkg_metadata")?
            || !database.has_table("gpkg_metadata_reference")?
        {
            return Ok(None);
        }
        let text = database.connection.query_row(RESULTS, [&self.name], |row| row.get(0));
        let Some(text): Option<String> = text.optional().map_err(damaged)? else { return Ok(None) };
        let metadata: Value = serde_json::from_str(&text).unwrap_or_default();
        check_json_version(&metadata)?;
        Ok(metadata.get("results").cloned())
    }

    fn add_features(&self, collection: &mut Collection, database: &Database) -> Result<()> {
        let all = format!("SELECT * FROM \"{}\"", self.name.replace('"', "\"\""));
        let mut query = database.connection.prepare(&all).map_err(|cause| match self.is_view {
            true => {
                fault!(Unsupported, "the view {:?} is not read ({cause}); {CONVERT}", self.name)
            }
            false => damaged(cause),
        })?;
        let names: Vec<String> = query.column_names().into_iter().map(Into::into).collect();
        let is_geometry = |name: &String| name.eq_ignore_ascii_case(&self.column);
        collection.fields = names.iter().filter(|name| !is_geometry(name)).cloned().collect();
        let mut geometries = simple::Reader::default();
        let mut bytes = 0;
        let mut rows = query.query([]).map_err(damaged)?;
        while let Some(row) = rows.next().map_err(damaged)? {
            let mut geometry = Ok(Geometry::default());
            let mut attributes = Attributes::new();
            for (index, name) in names.iter().enumerate() {
                let cell = row.get_ref(index).map_err(damaged)?;
                bytes += 16 + cell.as_bytes().map_or(0, <[u8]>::len);
                let value = match cell {
                    ValueRef::Blob(blob) if is_geometry(name) => {
                        geometry = wkb(blob).and_then(|wkb| geometries.binary(wkb));
                        continue;
                    }
                    ValueRef::Null | ValueRef::Blob(_) => continue,
                    ValueRef::Integer(value) => value.into(),
                    ValueRef::Real(value) => value.into(),
                    ValueRef::Text(text) => String::from_utf8_lossy(text).into(),
                };
                attributes.insert(name.clone(), value);
            }
            if self.is_view && bytes > SPARE_BYTES + GROWTH * database.size {
                return Err(too_much());
            }
            collection.features.push(Feature::new(collection.features.len(), attributes, geometry));
        }
        Ok(())
    }

    fn read(
        &self,
        database: &Database,
        options: &ReadOptions,
        warnings: &mut Vec<String>,
    ) -> Result<Collection> {
        let named = database.connection.query_row(SYSTEM, [self.system], crs);
        let named = named.optional().map_err(damaged)?.flatten();
        let results = self.results(database)?;
        if named.is_none() && options.crs.is_none() && results.is_none() {
            warnings.push(no_crs(&format!("the layer {:?} defines no system", self.name)));
        }
        let mut collection = Collection::new(named.map_or(LineCrs::Unknown, LineCrs::Named));
        collection.dialect = Dialect::Sqlite;
        collection.results = results;
        self.add_features(&mut collection, database)?;
        Ok(collection)
    }
}

pub(super) fn layers(source: &Source) -> Result<Vec<Layer>> {
    let database = Rc::new(Database::open(source)?);
    if !database.has_table("gpkg_geometry_columns")?
        || !database.has_table("gpkg_spatial_ref_sys")?
    {
        bail!(
            Unsupported,
            "this SQLite file is no GeoPackage with features; if it holds any, convert it with `ogr2ogr map.gpkg FILE`"
        );
    }
    let mut query = database.connection.prepare(TABLES).map_err(damaged)?;
    let tables: Vec<Table> =
        query.query_map([], Table::new).and_then(Iterator::collect).map_err(damaged)?;
    let layer = |table: Table| {
        let database = database.clone();
        Layer {
            name: table.name.clone(),
            shape: table.shape,
            is_text: false,
            read: Box::new(move |options, warnings| {
                let read = || table.read(&database, options, warnings);
                contained("GeoPackage", read).map(Payload::Features)
            }),
        }
    };
    Ok(tables.into_iter().map(layer).collect())
}
