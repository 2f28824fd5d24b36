//! Tells the layers that tguard wrote from the user's own, and removes them.
//!
//! A layer is tguard's if tguard's metadata refer to it. A program that drops a layer may leave that
//! reference behind, so the layer must also have the field that all of tguard's have.

use crate::error::{Result, bail, fault};
use rusqlite::{Connection, OptionalExtension};

/// The standard of tguard's metadata.
const STANDARD: &str = "urn:tguard:result";

/// The tables that may have rows about a layer, each before those that it refers to.
const REGISTERS: [&str; 6] = [
    "gpkg_metadata_reference",
    "gpkg_data_columns",
    "gpkg_extensions",
    "gpkg_ogr_contents",
    "gpkg_geometry_columns",
    "gpkg_contents",
];

pub(super) fn has_table(database: &Connection, name: &str) -> rusqlite::Result<bool> {
    let query = "SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = ? COLLATE NOCASE";
    database.prepare(query)?.exists([name])
}

fn is_own(database: &Connection, name: &str) -> rusqlite::Result<bool> {
    if !has_table(database, "gpkg_metadata_reference")? || !has_table(database, name)? {
        return Ok(false);
    }
    let query = "SELECT 1 FROM gpkg_metadata_reference JOIN gpkg_metadata ON id = md_file_id
        WHERE table_name = ?1 AND md_standard_uri = ?2
        AND EXISTS (SELECT 1 FROM pragma_table_info(?1) WHERE name = 'format_version')";
    database.prepare(query)?.exists([name, STANDARD])
}

/// The name as it is spelled, if something that is not tguard's has it.
fn rival(database: &Connection, name: &str) -> rusqlite::Result<Option<String>> {
    if is_own(database, name)? {
        return Ok(None);
    }
    let query = "SELECT name FROM sqlite_master WHERE name = ? COLLATE NOCASE";
    database.query_row(query, [name], |row| row.get(0)).optional()
}

/// Refuses `name` if a layer of the user's has it.
pub(super) fn check_free(database: &Connection, name: &str) -> Result<()> {
    if let Some(name) = rival(database, name).map_err(|cause| fault!(Io, "{cause}"))? {
        bail!(
            Io,
            "it has a layer {name:?} that tguard did not write, and that is not replaced: rename the layer, or choose another file"
        );
    }
    Ok(())
}

/// Removes the layer `name` if it is tguard's, with all that other programs have added to it.
pub(super) fn remove(database: &Connection, name: &str) -> rusqlite::Result<()> {
    if is_own(database, name)? {
        database.execute_batch(&format!(
            r#"DROP TABLE "{name}"; DROP TABLE IF EXISTS "rtree_{name}_geom""#
        ))?;
    }
    if rival(database, name)?.is_none() {
        for register in REGISTERS {
            if has_table(database, register)? {
                database
                    .execute(&format!("DELETE FROM {register} WHERE table_name = ?"), [name])?;
            }
        }
    }
    Ok(())
}

/// Marks the layers `names` as tguard's by their `metadata`, and drops those of earlier results.
pub(super) fn claim(database: &Connection, names: &[&str], metadata: &str) -> rusqlite::Result<()> {
    database.execute(
        "DELETE FROM gpkg_metadata WHERE md_standard_uri = ? AND NOT EXISTS
            (SELECT 1 FROM gpkg_metadata_reference WHERE id IN (md_file_id, md_parent_id))",
        [STANDARD],
    )?;
    database.execute(
        "INSERT INTO gpkg_metadata (md_scope, md_standard_uri, mime_type, metadata)
            VALUES ('dataset', ?, 'application/json', ?)",
        [STANDARD, metadata],
    )?;
    let id = database.last_insert_rowid();
    for name in names {
        database.execute(
            "INSERT INTO gpkg_metadata_reference (reference_scope, table_name, md_file_id)
                VALUES ('table', ?, ?)",
            (name, id),
        )?;
    }
    Ok(())
}
