//! Tables whose rows are features, with a column of well-known text.

use super::simple::{self, is_wkt, split_srid};
use crate::earth::LineCrs;
use crate::error::{Result, bail, fault};
use crate::formats::collection::Collection;
use crate::formats::feature::{Attributes, Feature, Geometry, Shape};
use crate::formats::source::Source;
use crate::formats::{table, text};
use csv::{Reader, ReaderBuilder, StringRecord};

/// A geometry is looked for in this many first rows.
const SAMPLE: usize = 100;

fn reader(text: &str, separator: u8) -> Reader<&[u8]> {
    ReaderBuilder::new().delimiter(separator).flexible(true).from_reader(text.as_bytes())
}

/// The column of geometries, and the first of them. One called `WKT` wins, as in GDAL.
fn geometry_column(text: &str, separator: u8) -> Option<(usize, String)> {
    let mut reader = reader(text, separator);
    let header = reader.headers().ok()?.clone();
    let named = header.iter().position(|name| name.eq_ignore_ascii_case("wkt"));
    reader.records().take(SAMPLE).flatten().find_map(|row| {
        let columns = named.map_or(0..header.len(), |column| column..column + 1);
        let mut cells = columns.filter_map(|column| Some((column, row.get(column)?.trim())));
        cells.find(|(_, cell)| is_wkt(cell)).map(|(column, cell)| (column, cell.into()))
    })
}

/// The sign that splits the header most often. In a header of one name there is none.
fn separator(text: &str) -> u8 {
    let width = |&separator: &u8| reader(text, separator).headers().map_or(0, StringRecord::len);
    [b',', b'|', b';', b'\t'].into_iter().max_by_key(width).unwrap_or(b',')
}

fn note_srid(collection: &mut Collection, code: &str) -> Result<()> {
    let name = format!("EPSG:{code}");
    if matches!(&collection.crs, LineCrs::Named(known) if *known != name) {
        bail!(Unsupported, "the features are in several CRS; convert them to one");
    }
    collection.crs = LineCrs::Named(name);
    Ok(())
}

fn features(text: &str, separator: u8, column: usize, header: &StringRecord) -> Result<Collection> {
    let mut collection = Collection::new(LineCrs::Implied);
    let mut geometries = simple::Reader::default();
    collection.noun = "row";
    for (index, row) in reader(text, separator).records().enumerate() {
        let row = row.map_err(|cause| fault!(Input, "malformed table: {cause}"))?;
        let (srid, wkt) = split_srid(row.get(column).unwrap_or_default().trim());
        if let Some(code) = srid {
            note_srid(&mut collection, code)?;
        }
        let geometry = if wkt.is_empty() { Ok(Geometry::default()) } else { geometries.text(wkt) };
        let cells = header.iter().zip(&row).enumerate().filter(|(at, _)| *at != column);
        let attributes: Attributes =
            cells.map(|(_, (name, cell))| (name.trim().into(), cell.into())).collect();
        let feature = Feature::new(index, attributes, geometry);
        collection.features.push(Feature { fid: index as i64 + 1, ..feature });
    }
    Ok(collection)
}

/// The features of `text`, unless it is a plain table. `file` may have a `.prj` beside it.
pub(in crate::formats) fn read(text: &str, file: Option<&Source>) -> Result<Option<Collection>> {
    let separator = separator(text);
    let Some((column, first)) = geometry_column(text, separator) else { return Ok(None) };
    let header = reader(text, separator).headers().cloned().unwrap_or_default();
    if header.iter().any(is_wkt) {
        bail!(Input, "line 1: a table of geometries needs a header, such as WKT");
    }
    // Points that have columns for their places too may be a profile. A plan is none.
    let of_points =
        Shape::named(first.split('(').next().unwrap_or_default()) == Some(Shape::Points);
    if of_points && table::names_places(header.iter()) && !header.iter().any(|name| name == "kind")
    {
        return Ok(None);
    }
    let mut collection = features(text, separator, column, &header)?;
    if let LineCrs::Implied = collection.crs
        && let Some(crs) = text::sidecar(file.and_then(|file| file.with_extension("prj")))?
    {
        collection.crs = LineCrs::Named(crs);
    }
    Ok(Some(collection))
}
