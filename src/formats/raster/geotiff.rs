//! GeoTIFF and Cloud Optimized GeoTIFF: the first band of the first image, one block at a time.

use super::{CONVERT, geokeys};
use crate::error::{Error, Result, bail, fault};
use crate::formats::input::contained;
use crate::limits::BLOCK_BYTES;
use crate::profile::{Blocks, Encoding, Tile, Unit, Window};
use geotiff_core::geokeys::GeoKeyDirectory;
use std::path::Path;
use tiff_reader::{Ifd, OpenOptions, TiffFile};

const SUBFILE_TYPE: u16 = 254;
const PIXEL_SCALE: u16 = 33550;
const TIE_POINTS: u16 = 33922;
const MATRIX: u16 = 34264;
const GEO_KEYS: [u16; 3] = [34735, 34736, 34737];
const GDAL_METADATA: u16 = 42112;
const GDAL_NODATA: u16 = 42113;

/// Turns the bytes of one sample, in this machine's order, into a number.
type Decode = fn(&[u8]) -> f64;

struct Band {
    file: TiffFile,
    size: [usize; 2],
    block: [usize; 2],
    /// For each block, whether the file leaves it out.
    absent: Vec<bool>,
    decode: Decode,
    bytes: usize,
    /// GDAL leaves out blocks that hold only nodata or, where there is none, only zeros.
    blank: f64,
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    fault!(
        Input,
        "the TIFF is damaged, cut short or of a kind that is not supported ({cause}); if GDAL opens it, {CONVERT}"
    )
}

impl Blocks for Band {
    fn block(&self) -> [usize; 2] {
        self.block
    }

    fn read(&self, windows: &[Window]) -> Result<Vec<f64>> {
        let whole @ Window { first: [left, top], size: [columns, rows] } = Window::around(windows);
        if self.absent
            [top / self.block[1] * self.size[0].div_ceil(self.block[0]) + left / self.block[0]]
        {
            return Ok(whole.runs(windows).flatten().map(|_| self.blank).collect());
        }
        let bytes = contained("TIFF", || {
            self.file.read_band_window_bytes(0, 0, top, left, rows, columns).map_err(damaged)
        })?;
        if bytes.len() != rows * columns * self.bytes {
            return Err(damaged("a block has the wrong size"));
        }
        let mut values = Vec::with_capacity(windows.iter().map(|w| w.size[0] * w.size[1]).sum());
        for run in whole.runs(windows) {
            let samples = bytes[run.start * self.bytes..run.end * self.bytes].chunks(self.bytes);
            values.extend(samples.map(self.decode));
        }
        Ok(values)
    }
}

fn decoder(format: u16, bits: u16) -> Result<Decode> {
    macro_rules! as_type {
        ($type:ty) => {
            |bytes| bytes.try_into().map_or(f64::NAN, |bytes| <$type>::from_ne_bytes(bytes) as f64)
        };
    }
    Ok(match (format, bits) {
        (1, 8) => as_type!(u8),
        (1, 16) => as_type!(u16),
        (1, 32) => as_type!(u32),
        (1, 64) => as_type!(u64),
        (2, 8) => as_type!(i8),
        (2, 16) => as_type!(i16),
        (2, 32) => as_type!(i32),
        (2, 64) => as_type!(i64),
        (3, 32) => as_type!(f32),
        (3, 64) => as_type!(f64),
        _ => bail!(
            Unsupported,
            "samples of {bits} bits in format {format} are not supported; {CONVERT}, adding -ot Float32"
        ),
    })
}

fn transform(image: &Ifd, keys: &GeoKeyDirectory) -> Result<[f64; 6]> {
    let numbers = |tag| image.tag(tag).and_then(|tag| tag.value.as_f64_vec()).unwrap_or_default();
    let mut t = match (&numbers(TIE_POINTS)[..], &numbers(PIXEL_SCALE)[..], &numbers(MATRIX)[..]) {
        ([column, row, _, x, y, ..], [dx, dy, ..], _) => {
            [x - column * dx, *dx, 0.0, y + row * dy.abs(), 0.0, -dy.abs()]
        }
        (.., [a, b, _, x, c, d, _, y, ..]) => [*x, *a, *b, *y, *c, *d],
        _ => bail!(
            Unsupported,
            "the TIFF has no geotransform of its own; if it has a world file or control points, convert it with `gdalwarp INPUT dem.tif`"
        ),
    };
    if geokeys::pixel_is_point(keys) {
        (t[0], t[3]) = (t[0] - (t[1] + t[2]) / 2.0, t[3] - (t[4] + t[5]) / 2.0);
    }
    Ok(t)
}

/// The text of the first band's item with this `role` in GDAL's metadata.
fn item(metadata: &str, role: &str) -> Option<String> {
    use quick_xml::events::Event;
    let mut reader = quick_xml::Reader::from_str(metadata);
    loop {
        match reader.read_event().ok()? {
            Event::Start(element) => {
                let has = |key: &str, value: &str| {
                    element
                        .try_get_attribute(key)
                        .ok()
                        .flatten()
                        .is_some_and(|a| *a.value == *value.as_bytes())
                };
                if has("role", role) && has("sample", "0") {
                    return Some(
                        reader.read_text(element.name()).ok()?.decode().ok()?.trim().into(),
                    );
                }
            }
            Event::Eof => return None,
            _ => {}
        }
    }
}

fn check_kind(file: &TiffFile, image: &Ifd, bits: u16) -> Result<()> {
    let others = [
        (6, "JPEG"),
        (7, "JPEG"),
        (34887, "LERC"),
        (34925, "LZMA"),
        (50001, "WebP"),
        (50002, "JPEG XL"),
        (52546, "JPEG XL"),
    ];
    if ![1, 5, 8, 32946, 32773, 50000].contains(&image.compression()) {
        let name = others
            .iter()
            .find(|other| other.0 == image.compression())
            .map_or(image.compression().to_string(), |other| other.1.into());
        bail!(Unsupported, "the TIFF compression {name} is not supported; {CONVERT}");
    }
    if image.samples_per_pixel() >= 3 && bits == 8 {
        bail!(Input, "this is a colour picture, not an elevation model");
    }
    let masked = file.ifds().iter().any(|other| {
        other.tag(SUBFILE_TYPE).and_then(|tag| tag.value.as_u32()).is_some_and(|kind| kind & 4 != 0)
    });
    if masked
        || (image.samples_per_pixel() == 2
            && image.tag(338).and_then(|tag| tag.value.as_u16()).is_some_and(|extra| extra != 0))
    {
        bail!(
            Unsupported,
            "a mask or alpha band is not supported; turn it into nodata with `gdalwarp -ot Float32 -dstnodata nan INPUT dem.tif`"
        );
    }
    Ok(())
}

pub(super) fn open(path: &Path) -> Result<Tile> {
    let options = OpenOptions {
        block_cache_bytes: 0,
        block_cache_slots: 1,
        decode_output_bytes: BLOCK_BYTES,
        ..OpenOptions::default()
    };
    let file = TiffFile::open_with_options(path, options).map_err(damaged)?;
    let image = file.ifd(0).map_err(damaged)?;
    let first = |values: std::result::Result<Vec<u16>, _>| {
        values.map(|values| values.first().copied().unwrap_or(1)).map_err(damaged)
    };
    let (format, bits) = (first(image.sample_format())?, first(image.bits_per_sample())?);
    check_kind(&file, image, bits)?;
    let (decode, bytes) = (decoder(format, bits)?, usize::from(bits / 8));

    let size = [image.width(), image.height()].map(|cells| cells as usize);
    let strip = (image.width(), image.rows_per_strip().min(image.height()));
    let block = <[u32; 2]>::from(image.tile_width().zip(image.tile_height()).unwrap_or(strip))
        .map(|cells| cells as usize);
    if block.contains(&0) {
        return Err(damaged("its blocks have no cells"));
    }
    if block[0] as f64 * block[1] as f64 * (bytes * usize::from(image.samples_per_pixel())) as f64
        > BLOCK_BYTES as f64
    {
        bail!(
            Limit,
            "a block of {} × {} cells is larger than the limit of {} MiB; {CONVERT}",
            block[0],
            block[1],
            BLOCK_BYTES >> 20
        );
    }
    let lengths = image.tile_byte_counts().or(image.strip_byte_counts()).unwrap_or_default();
    if (lengths.len() as u128)
        < size[0].div_ceil(block[0]) as u128 * size[1].div_ceil(block[1]) as u128
    {
        return Err(damaged(format_args!(
            "it claims {} × {} cells but lists only {} blocks",
            size[0],
            size[1],
            lengths.len()
        )));
    }

    let [directory, doubles, texts] = GEO_KEYS.map(|tag| image.tag(tag).map(|tag| &tag.value));
    let keys = match directory.and_then(|value| value.as_u16_slice()) {
        Some(directory) => {
            let doubles = doubles.and_then(|value| value.as_f64_vec()).unwrap_or_default();
            let keys = GeoKeyDirectory::parse(
                directory,
                &doubles,
                texts.and_then(|value| value.as_str()).unwrap_or_default(),
            );
            keys.ok_or_else(|| damaged("its GeoTIFF keys cannot be read"))?
        }
        None => GeoKeyDirectory::new(),
    };
    let text = |tag| {
        image.tag(tag).and_then(|tag| tag.value.as_str()).map(|text| text.trim_matches(['\0', ' ']))
    };
    let number = |name: &str, text: Option<String>| {
        text.map(|text| {
            text.parse::<f64>().map_err(|_| damaged(format_args!("its {name} is {text:?}")))
        })
        .transpose()
    };
    let item = |role| item(text(GDAL_METADATA).unwrap_or_default(), role);
    let (scale, offset) = (
        number("scale", item("scale"))?.unwrap_or(1.0),
        number("offset", item("offset"))?.unwrap_or(0.0),
    );
    let nodata = number("nodata", text(GDAL_NODATA).map(Into::into))?;

    let mut warnings = Vec::new();
    let unit = item("unittype").filter(|name| !name.is_empty());
    warnings.extend(unit.iter().filter(|name| Unit::spelled(name).is_none()).map(|name| {
        format!("its unit {name:?} is not known; give --elevation-unit unless it is metres")
    }));
    warnings.extend(
        (image.samples_per_pixel() > 1)
            .then(|| "it has several bands, and the first was used".into()),
    );
    let sidecar =
        std::fs::read_to_string(format!("{}.aux.xml", path.display())).unwrap_or_default();
    if ["<Scale>", "<Offset>", "<NoDataValue", "<SRS", "<GeoTransform>", "<UnitType>"]
        .iter()
        .any(|tag| sidecar.contains(tag))
    {
        warnings.push(format!(
            "the settings in its .aux.xml file are not read; to apply them, {CONVERT}"
        ));
    }
    let unit = unit.and_then(|name| Unit::spelled(&name)).or_else(|| geokeys::vertical_unit(&keys));
    let (transform, absent) =
        (transform(image, &keys)?, lengths.iter().map(|&length| length == 0).collect());
    let blocks = std::sync::Arc::new(Band {
        file,
        size,
        block,
        absent,
        decode,
        bytes,
        blank: if nodata.is_some() { f64::NAN } else { 0.0 },
    });
    Ok(Tile {
        name: path.display().to_string(),
        size,
        transform,
        crs: geokeys::crs(&keys),
        unit,
        encoding: Encoding { nodata, scale, offset, single: (format, bits) == (3, 32) },
        warnings,
        blocks,
    })
}
