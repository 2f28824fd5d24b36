//! Writes typed layers as a GeoPackage (OGC 12-128, version 1.2).
//!
//! A new file is made in memory and written whole. In an existing one, the layers that tguard wrote
//! are replaced in one transaction, and nothing else is touched.

mod blob;
mod owned;
mod systems;
mod table;

use super::shapes::Layer;
use crate::earth::Crs;
use crate::error::{Error, Result, bail, fault};
use crate::formats::{FORMAT_VERSION, file};
use rusqlite::{Connection, OpenFlags, TransactionBehavior};
use serde_json::{Value, json};
use std::io::Read;
use std::path::Path;

/// "GPKG", and the version.
const HEADER: &str = "PRAGMA application_id = 0x47504B47; PRAGMA user_version = 10200";

/// All that is written at once.
pub(super) struct Package {
    pub crs: Option<Crs>,
    /// The gist and the settings of each result. They are stored as the metadata of every layer.
    pub results: Value,
    pub layers: Vec<Layer>,
}

fn failed(cause: rusqlite::Error) -> Error {
    match cause.sqlite_error_code() {
        Some(rusqlite::ErrorCode::DatabaseBusy) => {
            fault!(Io, "another program has locked it: save its edits there, or close it")
        }
        _ => fault!(Io, "{cause}"),
    }
}

fn at_file(path: &Path) -> impl Fn(Error) -> Error {
    move |error| error.at(format_args!("cannot write {}", path.display()))
}

fn has_content(path: &Path) -> bool {
    std::fs::metadata(path).is_ok_and(|file| file.is_file() && file.len() > 0)
}

/// Whether there is an SQLite file at `path`.
pub(super) fn is_database(path: &Path) -> bool {
    let mut head = [0; 16];
    has_content(path)
        && std::fs::File::open(path).and_then(|mut file| file.read_exact(&mut head)).is_ok()
        && head == *b"SQLite format 3\0"
}

/// The GeoPackage at `path`, unless there is no file or an empty one.
fn open(path: &Path) -> Result<Option<Connection>> {
    const OTHER: &str = "it exists and is no GeoPackage: remove it, or choose another name";
    if !has_content(path) {
        return Ok(None);
    }
    if !is_database(path) {
        bail!(Io, "{OTHER}");
    }
    // SQLite would take a name that starts with `file:` for a URI.
    let path = std::path::absolute(path).map_err(|cause| fault!(Io, "{cause}"))?;
    let database =
        Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_WRITE).map_err(failed)?;
    // With foreign keys on, dropping a table could delete rows of the user's.
    let distrust = "PRAGMA trusted_schema = OFF; PRAGMA foreign_keys = OFF";
    database.execute_batch(distrust).map_err(failed)?;
    if !owned::has_table(&database, "gpkg_contents").map_err(failed)? {
        bail!(Io, "{OTHER}");
    }
    Ok(Some(database))
}

/// Refuses a file at `path` that could not take layers with these `names`.
pub(super) fn check(path: &Path, names: &[&str]) -> Result<()> {
    if let Some(database) = open(path).map_err(at_file(path))? {
        for name in names {
            owned::check_free(&database, name).map_err(at_file(path))?;
        }
    }
    Ok(())
}

impl Package {
    fn store(&self, database: &mut Connection) -> Result<()> {
        let change =
            database.transaction_with_behavior(TransactionBehavior::Immediate).map_err(failed)?;
        change.execute_batch(include_str!("tables.sql")).map_err(failed)?;
        let system = systems::register(&change, self.crs.as_ref())?;
        let mut written = Vec::new();
        for layer in &self.layers {
            owned::remove(&change, layer.name).map_err(failed)?;
            if !layer.optional || !layer.features.is_empty() {
                owned::check_free(&change, layer.name)?;
                table::create(&change, layer, system).map_err(failed)?;
                written.push(layer.name);
            }
        }
        let metadata = json!({ "format_version": FORMAT_VERSION, "results": self.results });
        owned::claim(&change, &written, &metadata.to_string()).map_err(failed)?;
        change.commit().map_err(failed)
    }

    fn to_bytes(&self) -> Result<Vec<u8>> {
        let mut database = Connection::open_in_memory().map_err(failed)?;
        database.execute_batch(HEADER).map_err(failed)?;
        self.store(&mut database)?;
        Ok(database.serialize("main").map_err(failed)?.to_vec())
    }

    pub fn write(&self, path: &Path) -> Result<()> {
        match open(path).map_err(at_file(path))? {
            Some(mut database) => self.store(&mut database).map_err(at_file(path)),
            None => file::write_bytes(path, &self.to_bytes().map_err(at_file(path))?),
        }
    }
}
