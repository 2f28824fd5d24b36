//! The coordinate reference systems of a GeoPackage.

use crate::earth::{Crs, WGS84};
use crate::error::{Result, fault};
use rusqlite::{Connection, OptionalExtension};

/// The id of a plane without a CRS.
const PLANE: i32 = -1;
/// Systems without a code get ids from here on, past all of EPSG's.
const FIRST_OWN: i32 = 100_000;

struct System {
    name: String,
    /// Its EPSG code.
    code: Option<i32>,
    definition: String,
}

impl System {
    fn new(crs: &Crs) -> Result<Self> {
        let definition = crs.wkt()?;
        let name = definition.split('"').nth(1).unwrap_or("unnamed").into();
        let code = crs.name().strip_prefix("EPSG:").and_then(|code| code.parse().ok());
        Ok(Self { name, code, definition })
    }

    fn undefined(name: &str) -> Self {
        Self { name: name.into(), code: None, definition: "undefined".into() }
    }

    /// Adds it as `id`, unless that is taken.
    fn insert(&self, database: &Connection, id: i32) -> rusqlite::Result<()> {
        let organization = if self.code.is_some() { "EPSG" } else { "NONE" };
        // With the extension for WKT 2, one more column needs a value.
        let extended = database.column_exists(None, "gpkg_spatial_ref_sys", "definition_12_063")?;
        let [column, value] =
            if extended { [", definition_12_063", ", 'undefined'"] } else { [""; 2] };
        database.execute(
            &format!(
                "INSERT OR IGNORE INTO gpkg_spatial_ref_sys
                    (srs_name, srs_id, organization, organization_coordsys_id, definition{column})
                    VALUES (?, ?, ?, ?, ?{value})"
            ),
            (&self.name, id, organization, self.code.unwrap_or(id), &self.definition),
        )?;
        Ok(())
    }

    /// Its id, after adding it if the file does not have it.
    fn id(&self, database: &Connection) -> rusqlite::Result<i32> {
        let same = "SELECT srs_id FROM gpkg_spatial_ref_sys WHERE CASE WHEN ?1 IS NULL
            THEN definition = ?2 ELSE upper(organization) = 'EPSG' AND organization_coordsys_id = ?1 END";
        let known = database.query_row(same, (self.code, &self.definition), |row| row.get(0));
        if let Some(id) = known.optional()? {
            return Ok(id);
        }
        let mut taken = database.prepare("SELECT 1 FROM gpkg_spatial_ref_sys WHERE srs_id = ?")?;
        let mut id = self.code.unwrap_or(FIRST_OWN);
        while taken.exists([id])? {
            id = FIRST_OWN.max(id + 1);
        }
        self.insert(database, id)?;
        Ok(id)
    }
}

/// Adds `crs` and the three systems that every file has, and returns the id of `crs`.
pub(super) fn register(database: &Connection, crs: Option<&Crs>) -> Result<i32> {
    let failed = |cause: rusqlite::Error| fault!(Io, "{cause}");
    System::undefined("Undefined Cartesian SRS").insert(database, PLANE).map_err(failed)?;
    System::undefined("Undefined geographic SRS").insert(database, 0).map_err(failed)?;
    System::new(&Crs::new(WGS84)?)?.insert(database, 4326).map_err(failed)?;
    match crs {
        Some(crs) => System::new(crs)?.id(database).map_err(failed),
        None => Ok(PLANE),
    }
}
