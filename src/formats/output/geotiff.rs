//! A viewshed as a GeoTIFF (TIFF 6.0, OGC GeoTIFF 1.1): one band of 16 bits, in deflated strips.

use crate::control::Control;
use crate::earth::Crs;
use crate::error::{Result, fault};
use crate::formats::file;
use crate::region::Viewshed;
use flate2::{Compression, write::ZlibEncoder};
use std::io::Write;
use std::path::Path;

/// A strip holds about this many cells.
const STRIP: usize = 1 << 17;
/// The code of a system that has none, and of a model type that is left to its citation.
const USER_DEFINED: u16 = 32767;
const ASCII_PARAMETERS: u16 = 34737;

/// An entry of the image's directory.
struct Field {
    tag: u16,
    kind: u16,
    count: usize,
    bytes: Vec<u8>,
}

fn text(tag: u16, text: &str) -> Field {
    Field { tag, kind: 2, count: text.len() + 1, bytes: [text.as_bytes(), b"\0"].concat() }
}

fn shorts(tag: u16, values: &[u16]) -> Field {
    let bytes = values.iter().flat_map(|value| value.to_le_bytes()).collect();
    Field { tag, kind: 3, count: values.len(), bytes }
}

/// The limit on the cells of a grid keeps every size and offset within 32 bits.
fn longs(tag: u16, values: &[usize]) -> Field {
    let bytes = values.iter().flat_map(|&value| (value as u32).to_le_bytes()).collect();
    Field { tag, kind: 4, count: values.len(), bytes }
}

fn doubles(tag: u16, values: &[f64]) -> Field {
    let bytes = values.iter().flat_map(|value| value.to_le_bytes()).collect();
    Field { tag, kind: 12, count: values.len(), bytes }
}

/// A scale and a tie point where north is up, and otherwise a matrix.
fn placement([x, a, b, y, c, d]: [f64; 6]) -> Vec<Field> {
    if b == 0.0 && c == 0.0 && a > 0.0 && d < 0.0 {
        return vec![doubles(33550, &[a, -d, 0.0]), doubles(33922, &[0.0, 0.0, 0.0, x, y, 0.0])];
    }
    let rows = [[a, b, 0.0, x], [c, d, 0.0, y], [0.0; 4], [0.0, 0.0, 0.0, 1.0]];
    vec![doubles(34264, rows.as_flattened())]
}

/// A CRS without a short EPSG code is given as WKT, in the citation where GDAL and ArcGIS look.
fn system(crs: &Crs) -> Result<Vec<Field>> {
    const MODEL_TYPE: u16 = 1024;
    const PIXEL_IS_AREA: [u16; 4] = [1025, 0, 1, 1];
    let directory = |model: u16, last: [u16; 4]| {
        shorts(34735, [[1, 1, 0, 3], [MODEL_TYPE, 0, 1, model], PIXEL_IS_AREA, last].as_flattened())
    };
    let code = crs.name().strip_prefix("EPSG:").and_then(|code| code.parse::<u16>().ok());
    if let Some(code) = code.filter(|&code| code < USER_DEFINED) {
        let [model, key] = if crs.is_geographic() { [2, 2048] } else { [1, 3072] };
        return Ok(vec![directory(model, [key, 0, 1, code])]);
    }
    let citation = format!("ESRI PE String = {}|", crs.wkt()?.replace('|', "_"));
    let length = u16::try_from(citation.len())
        .map_err(|_| fault!(Unsupported, "the model's CRS is too long for a GeoTIFF"))?;
    let key = [3073, ASCII_PARAMETERS, length, 0];
    Ok(vec![directory(USER_DEFINED, key), text(ASCII_PARAMETERS, &citation)])
}

fn deflated(counts: &[u16]) -> Vec<u8> {
    let bytes: Vec<u8> = counts.iter().flat_map(|count| count.to_le_bytes()).collect();
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(2));
    encoder.write_all(&bytes).and_then(|()| encoder.finish()).expect("a write to memory")
}

/// Ends a `file` with the directory of `fields`, and points its header there.
fn add_directory(file: &mut Vec<u8>, mut fields: Vec<Field>) {
    fields.sort_by_key(|field| field.tag);
    let mut directory = (fields.len() as u16).to_le_bytes().to_vec();
    for Field { tag, kind, count, mut bytes } in fields {
        if bytes.len() > 4 {
            file.resize(file.len().next_multiple_of(2), 0);
            let offset = file.len() as u32;
            file.append(&mut bytes);
            bytes.extend(offset.to_le_bytes());
        }
        bytes.resize(4, 0);
        directory.extend(tag.to_le_bytes());
        directory.extend(kind.to_le_bytes());
        directory.extend((count as u32).to_le_bytes());
        directory.extend(bytes);
    }
    file.resize(file.len().next_multiple_of(2), 0);
    let offset = file.len() as u32;
    file[4..8].copy_from_slice(&offset.to_le_bytes());
    file.extend(directory);
    file.extend([0; 4]);
}

impl Viewshed {
    fn to_geotiff(&self) -> Result<Vec<u8>> {
        let rows = (STRIP / self.width()).clamp(1, self.height());
        let strips: Vec<&[u16]> = self.counts().chunks(rows * self.width()).collect();
        let mut file = b"II*\0\0\0\0\0".to_vec();
        let mut offsets = Vec::new();
        let mut sizes = Vec::new();
        for strip in Control::new(0, None).map(&strips, 4, |strip| deflated(strip)) {
            offsets.push(file.len());
            sizes.push(strip.len());
            file.extend(strip);
        }
        let mut fields = vec![
            longs(256, &[self.width()]),
            longs(257, &[self.height()]),
            // The bits of a sample, deflate, and black for zero.
            shorts(258, &[16]),
            shorts(259, &[8]),
            shorts(262, &[1]),
            longs(273, &offsets),
            shorts(277, &[1]),
            longs(278, &[rows]),
            longs(279, &sizes),
            // GDAL's tag for nodata.
            text(42113, &Self::NODATA.to_string()),
        ];
        fields.extend(placement(self.geotransform()));
        if let Some(crs) = &self.crs {
            fields.extend(system(crs)?);
        }
        add_directory(&mut file, fields);
        Ok(file)
    }

    /// Writes it as a compressed GeoTIFF. The file is then either whole or as it was before.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        super::Format::Text
            .check_file(path, &[])
            .map_err(|error| error.replace("by text", "by a GeoTIFF"))?;
        file::write_bytes(path, &self.to_geotiff()?)
    }
}
