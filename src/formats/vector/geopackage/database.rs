//! A GeoPackage as a copy in memory, so that nothing is locked or written. A view can run any
//! query, so the work that queries may do is bounded by the size of the file.

use super::log;
use crate::error::{Error, Result, bail, fault};
use crate::formats::source::Source;
use rusqlite::limits::Limit;
use rusqlite::{Connection, ErrorCode};
use std::io::Read;
use std::sync::Arc;

/// The steps of SQLite's machine that any file may take, and those for each of its bytes.
const STEPS: usize = 2_000_000;
const STEPS_A_BYTE: usize = 50;
const STEPS_A_CHECK: usize = 1000;

/// What a journal starts with once the database is being changed.
const JOURNAL: &[u8] = b"\xd9\xd5\x05\xf9\x20\xa1\x63\xd7";

pub(super) const CONVERT: &str = "make it a table with `ogr2ogr tables.gpkg FILE`";

pub(super) struct Database {
    pub connection: Connection,
    pub size: usize,
}

pub(super) fn too_much() -> Error {
    fault!(Limit, "a view takes too much work for the size of the file; {CONVERT}")
}

pub(super) fn damaged(cause: rusqlite::Error) -> Error {
    match cause.sqlite_error_code() {
        Some(ErrorCode::OperationInterrupted | ErrorCode::TooBig) => too_much(),
        _ => fault!(Input, "the GeoPackage is damaged ({cause})"),
    }
}

/// The bytes of `source` with all that has been committed to it.
fn content(source: &Source) -> Result<Arc<[u8]>> {
    let bytes = source.bytes()?;
    // SQLite keeps its other files beside the target of a link.
    let target = source.on_disk().and_then(|path| path.canonicalize().ok());
    let target = target.map_or(source.clone(), |path| Source::disk(&path));
    if let Some(journal) = target.with_suffix("-journal")
        && journal.head(8)? == JOURNAL
    {
        bail!(
            Input,
            "its -journal file shows an unfinished change; wait for the program that writes it, or open it once in QGIS"
        );
    }
    let Some(file) = target.with_suffix("-wal") else { return Ok(bytes) };
    let mut changed = bytes.to_vec();
    log::apply(&mut changed, &file.bytes()?)?;
    Ok(changed.into())
}

fn connect(bytes: &[u8]) -> rusqlite::Result<Connection> {
    let mut connection = Connection::open_in_memory()?;
    // Bytes 18 and 19 ask for a write-ahead log, which a copy in memory cannot have.
    let copy = bytes.take(18).chain(&[1, 1][..]).chain(bytes.get(20..).unwrap_or_default());
    connection.deserialize_read_exact("main", copy, bytes.len(), true)?;
    connection.pragma_update(None, "trusted_schema", false)?;
    let longest = i32::try_from(bytes.len()).unwrap_or(i32::MAX);
    connection.set_limit(Limit::SQLITE_LIMIT_LENGTH, longest.max(1 << 16))?;
    let mut checks = (STEPS + STEPS_A_BYTE * bytes.len()) / STEPS_A_CHECK;
    let is_spent = move || {
        checks = checks.saturating_sub(1);
        checks == 0
    };
    connection.progress_handler(STEPS_A_CHECK as i32, Some(is_spent));
    Ok(connection)
}

impl Database {
    pub fn open(source: &Source) -> Result<Self> {
        let bytes = content(source)?;
        Ok(Self { connection: connect(&bytes).map_err(damaged)?, size: bytes.len() })
    }

    pub fn has_table(&self, name: &str) -> Result<bool> {
        let query = "SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = ? COLLATE NOCASE";
        self.connection.prepare(query).and_then(|mut query| query.exists([name])).map_err(damaged)
    }
}
