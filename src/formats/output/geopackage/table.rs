//! One layer as a table of features.

use super::blob::{self, Envelope};
use crate::formats::FORMAT_VERSION;
use crate::formats::output::shapes::{Field, Layer, Shape};
use rusqlite::types::Value as Cell;
use rusqlite::{Connection, params_from_iter};
use serde_json::Value;

fn shape_name(shape: Shape) -> &'static str {
    match shape {
        Shape::Point => "POINT",
        Shape::LineString => "LINESTRING",
        Shape::MultiLineString => "MULTILINESTRING",
        Shape::MultiPolygon => "MULTIPOLYGON",
    }
}

fn type_name(field: Field) -> &'static str {
    match field {
        Field::Integer(_) => "MEDIUMINT",
        Field::Real(_) => "REAL",
        Field::Text(_) => "TEXT",
        Field::Boolean(_) => "BOOLEAN",
    }
}

fn cell(field: Field, properties: &Value) -> Cell {
    let value = &properties[field.key()];
    match field {
        Field::Integer(_) => value.as_i64().into(),
        Field::Real(_) => value.as_f64().into(),
        Field::Text(_) => value.as_str().map(String::from).into(),
        Field::Boolean(_) => value.as_bool().into(),
    }
}

/// Adds the features to their table, and returns the box around them.
fn fill(database: &Connection, layer: &Layer, system: i32) -> rusqlite::Result<Envelope> {
    let marks = "?, ".repeat(layer.fields.len() + 1);
    let insert = format!(r#"INSERT INTO "{}" VALUES (NULL, {marks}{FORMAT_VERSION})"#, layer.name);
    let mut insert = database.prepare(&insert)?;
    let mut extent = Envelope::EMPTY;
    for feature in &layer.features {
        let mut cells = vec![Cell::from(blob::encode(&feature.geometry, system, &mut extent))];
        for &field in layer.fields {
            cells.push(cell(field, &feature.properties));
        }
        insert.execute(params_from_iter(cells))?;
    }
    Ok(extent)
}

/// Creates and registers `layer`, in the CRS with the id `system`. Only the program's own names go
/// into the text of a statement.
pub(super) fn create(database: &Connection, layer: &Layer, system: i32) -> rusqlite::Result<()> {
    let name = layer.name;
    let shape = shape_name(layer.shape);
    let mut columns = format!("fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom {shape}");
    for &field in layer.fields {
        columns += &format!(r#", "{}" {}"#, field.key(), type_name(field));
    }
    database.execute_batch(&format!(
        r#"CREATE TABLE "{name}" ({columns}, format_version MEDIUMINT)"#
    ))?;
    let extent = fill(database, layer, system)?;
    let [west, south] = extent.low.map(|value| value.is_finite().then_some(value));
    let [east, north] = extent.high.map(|value| value.is_finite().then_some(value));
    // An identifier must be unique, and a layer that was renamed keeps its own.
    database.execute(
        "INSERT INTO gpkg_contents
            (table_name, data_type, identifier, min_x, min_y, max_x, max_y, srs_id)
            VALUES (?1, 'features', nullif(?1, (SELECT identifier FROM gpkg_contents WHERE identifier = ?1)), ?, ?, ?, ?, ?)",
        (name, west, south, east, north, system),
    )?;
    database.execute(
        "INSERT INTO gpkg_geometry_columns
            (table_name, column_name, geometry_type_name, srs_id, z, m) VALUES (?, 'geom', ?, ?, 0, 0)",
        (name, shape, system),
    )?;
    Ok(())
}
