//! Map formats that are recognised but not read. Each is refused by its name, with the command that
//! converts it.

use crate::error::{Error, Result, bail, fault};
use crate::formats::source::Source;
use serde_json::Value;
use std::path::Path;

const GEODATABASE: &str = "an Esri file geodatabase";

/// What binary files have at which offset.
const MARKS: [(usize, &[u8], &str); 6] = [
    (4, b"\x0a\x09OSMHeader", "OpenStreetMap PBF"),
    (0, b"fgb\x03", "FlatGeobuf"),
    (0, b"PAR1\x15", "Parquet"),
    (0, b"AutoCAD Binary DXF", "DXF"),
    (0, b"!table", "a MapInfo table"),
    (4, b"Standard Jet DB", "an Esri personal geodatabase"),
];

fn refusal(format: &str) -> Error {
    fault!(
        Unsupported,
        "this is {format}, which is not read: convert it with `ogr2ogr map.gpkg FILE`"
    )
}

/// Puts the name of `file` into the command that `error` advises.
pub(in crate::formats) fn advise(error: Error, file: &Source) -> Error {
    error.replace(" FILE`", &format!(" {}`", file.gdal_name()))
}

/// Refuses a geodatabase, which is a folder, and the files that only go with a shapefile.
pub(in crate::formats) fn check_path(path: &Path) -> Result<()> {
    let extension = Source::disk(path).extension();
    if path.is_dir() && extension == "gdb" {
        return Err(refusal(GEODATABASE));
    }
    if path.is_dir() {
        bail!(Unsupported, "this is a folder: give one file in it, such as its .shp");
    }
    let is_sidecar = ["dbf", "shx", "prj", "cpg"].contains(&extension.as_str());
    if let Some(shapes) = Source::disk(path).with_extension("shp").filter(|_| is_sidecar) {
        bail!(Unsupported, "this is only a part of a shapefile: give {}", shapes.name());
    }
    Ok(())
}

/// Refuses an `archive` whose `files` are a geodatabase.
pub(super) fn check_archive(archive: &Source, files: &[Source]) -> Result<()> {
    let Some(table) = files.iter().find(|file| file.extension() == "gdbtable") else {
        return Ok(());
    };
    if files.iter().any(|file| ["shp", "gpkg"].contains(&file.extension().as_str())) {
        return Ok(());
    }
    let folder = archive.gdal_name_of(table.path().parent().unwrap_or(Path::new("")));
    Err(refusal(GEODATABASE).replace("FILE", &folder))
}

pub(in crate::formats) fn check_bytes(bytes: &[u8]) -> Result<()> {
    for (offset, mark, format) in MARKS {
        if bytes.get(offset..).is_some_and(|rest| rest.starts_with(mark)) {
            return Err(refusal(format));
        }
    }
    let head = &bytes[..bytes.len().min(64)];
    let words = head.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    if words.take(3).eq([&b"0"[..], b"SECTION", b"2"]) {
        return Err(refusal("DXF"));
    }
    if matches!(bytes, [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', ..]) {
        bail!(Unsupported, "this is packed with bzip2, which is not read: unpack it");
    }
    Ok(())
}

pub(super) fn check_json(value: &Value) -> Result<()> {
    if value["type"] == "Topology" {
        return Err(refusal("TopoJSON"));
    }
    let is_esris = value["geometryType"].as_str().is_some_and(|name| name.starts_with("esri"))
        || (value["type"].is_null() && value["features"][0]["attributes"].is_object());
    if is_esris {
        return Err(refusal("Esri JSON"));
    }
    Ok(())
}

/// The refusal of XML that has this `root`.
pub(in crate::formats) fn xml(root: &str) -> Error {
    match root {
        "osm" => refusal("OpenStreetMap XML"),
        "FeatureCollection" => refusal("GML"),
        _ => refusal(&format!("XML with the root {root:?}, and neither GPX nor KML")),
    }
}
