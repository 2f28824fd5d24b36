//! The formats of reports, and which one the name of a file asks for.

use super::geopackage;
use super::model::ModelFormat;
use crate::error::{Result, bail};
use crate::names::named_enum;
use std::path::Path;

named_enum! {
    /// A way to write reports.
    Format ("the format") {
        /// Readable text that lists only the first few points.
        Summary = "summary",
        /// Readable text that lists every point.
        Text = "text",
        /// One JSON object for each report, one a line.
        Json = "json",
        /// One feature collection of points and stretches, in the line's own coordinates.
        GeoJson = "geojson",
        /// A table of points, or of unseen stretches.
        Csv = "csv",
        /// A CSV table of coverage against the number of guards, for a budget or a share.
        Curve = "curve",
        /// A picture.
        Svg = "svg",
        /// Guards on their masts and stretches in their colours, for Google Earth.
        Kml = "kml",
        /// Guards as waypoints, and stretches as tracks.
        Gpx = "gpx",
        /// The answer first, and the first guards in aligned columns. It is not read back.
        Terminal = "terminal",
        /// The integer program over the witnesses of a solution, as CPLEX LP.
        Lp = "lp",
        /// The same as MPS.
        Mps = "mps",
        /// Typed layers in a GeoPackage. It is no text, so it is written and not rendered.
        GeoPackage = "gpkg",
    }
}

impl From<ModelFormat> for Format {
    fn from(format: ModelFormat) -> Self {
        match format {
            ModelFormat::Lp => Self::Lp,
            ModelFormat::Mps => Self::Mps,
        }
    }
}

/// The extensions of formats that are not written, by what to do about them.
const FOREIGN: [(&str, &str); 5] = [
    (
        "shp shx dbf prj cpg shz dxf dwg dgn gml fgb gdb mif tab sqlite db kmz osm pbf parquet geoparquet topojson geojsonl geojsons mbtiles pmtiles wkt wkb",
        "write a .gpkg, and convert that with `ogr2ogr`",
    ),
    ("xlsx xlsm xls ods tsv", "write a .csv, which spreadsheets open"),
    (
        "png jpg jpeg gif bmp webp pdf eps ps svgz",
        "write an .svg, and convert that with `rsvg-convert`",
    ),
    ("tif tiff geotiff asc img vrt nc hgt", "--viewshed FILE.tif writes the GeoTIFF of a region"),
    (
        "html htm xml yaml yml doc docx odt rtf pptx qgs qgz zip gz bz2 xz zst 7z tar",
        "use .txt, .json, .geojson, .gpkg, .csv, .kml, .gpx or .svg",
    ),
];

impl Format {
    /// The format that the extension of `path` names, or else text. That of a known format which
    /// is not written, such as `.shp`, is an error.
    pub fn of_path(path: &Path) -> Result<Self> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if path.to_string_lossy().contains("|layername=") {
            bail!(Argument, "cannot write {}: results name their own layers", path.display());
        }
        for (extensions, advice) in FOREIGN {
            if extensions.split(' ').any(|known| known == extension) {
                let name = path.display();
                bail!(
                    Unsupported,
                    "cannot write {name}: results are not written as .{extension}; {advice}"
                );
            }
        }
        Ok(extension.parse().unwrap_or(Self::Text))
    }

    /// Refuses a file that writing would harm, as [`Report::write`](super::Report::write) does, but
    /// before there is a result. Text never replaces a GeoPackage, and a GeoPackage never replaces
    /// another kind of file, or one of these `layers` that tguard did not write.
    pub fn check_file(self, path: &Path, layers: &[&str]) -> Result<()> {
        if self == Self::GeoPackage {
            return geopackage::check(path, layers);
        }
        if geopackage::is_database(path) {
            bail!(
                Io,
                "cannot write {}: it is a GeoPackage or another database, and is not replaced by {self}",
                path.display()
            );
        }
        Ok(())
    }
}
