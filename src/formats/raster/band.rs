//! One band of one image in a TIFF file, read one block at a time.

use super::CONVERT;
use crate::dem::{Blocks, Tile, Window};
use crate::error::{Error, Result, bail, fault};
use crate::formats::contained;
use crate::formats::source::Source;
use crate::limits::BLOCK_BYTES;
use std::sync::Arc;
use tiff_reader::{Ifd, OpenOptions, TiffFile};

/// Adds the numbers that some samples stand for, whose bytes are in this machine's order.
type Decode = fn(&[u8], &mut Vec<f64>);

pub(super) struct Band {
    file: Arc<TiffFile>,
    image: usize,
    band: usize,
    pub size: [usize; 2],
    block: [usize; 2],
    /// For each block, whether the file leaves it out.
    absent: Vec<bool>,
    /// GDAL leaves out blocks that hold only nodata or, where there is none, only zeros.
    pub blank: f64,
    decode: Decode,
    bytes: usize,
    /// Whether its samples are single-precision.
    pub single: bool,
}

pub(super) fn damaged(cause: impl std::fmt::Display) -> Error {
    fault!(
        Input,
        "the TIFF is damaged, cut short or of a kind that is not supported ({cause}); if GDAL opens it, {CONVERT}"
    )
}

pub(super) fn open(source: &Source) -> Result<Arc<TiffFile>> {
    let options = OpenOptions {
        block_cache_bytes: 0,
        block_cache_slots: 1,
        decode_output_bytes: BLOCK_BYTES,
        ..OpenOptions::default()
    };
    let file = match source.on_disk() {
        Some(path) => TiffFile::open_with_options(path, options),
        None => TiffFile::from_bytes_with_options(source.forgotten().bytes()?.to_vec(), options),
    };
    file.map(Arc::new).map_err(damaged)
}

fn decoder(format: u16, bits: u16) -> Result<Decode> {
    macro_rules! as_type {
        ($type:ty) => {
            |bytes, values| {
                let samples = bytes.as_chunks().0.iter();
                values.extend(samples.map(|&sample| <$type>::from_ne_bytes(sample) as f64));
            }
        };
    }
    Ok(match (format, bits) {
        (1, 1 | 8) => as_type!(u8),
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
            "samples of {bits} bits in format {format} are not supported; convert it with `gdal_translate -ot Float32 INPUT dem.tif`"
        ),
    })
}

fn check_compression(image: &Ifd) -> Result<()> {
    let name = match image.compression() {
        1 | 5 | 8 | 32946 | 32773 | 50000 => return Ok(()),
        6 | 7 => "JPEG".into(),
        34887 => "LERC".into(),
        34925 => "LZMA".into(),
        50001 => "WebP".into(),
        50002 | 52546 => "JPEG XL".into(),
        other => other.to_string(),
    };
    bail!(Unsupported, "the TIFF compression {name} is not supported; {CONVERT}")
}

/// The columns and rows of a block, whose samples have so many `bytes`.
fn block(image: &Ifd, bytes: usize) -> Result<[usize; 2]> {
    let strip = (image.width(), image.rows_per_strip().min(image.height()));
    let block @ [columns, rows] =
        <[u32; 2]>::from(image.tile_width().zip(image.tile_height()).unwrap_or(strip))
            .map(|cells| cells as usize);
    if block.contains(&0) {
        return Err(damaged("its blocks have no cells"));
    }
    if columns as f64 * rows as f64 * (bytes * usize::from(image.samples_per_pixel())) as f64
        > BLOCK_BYTES as f64
    {
        bail!(
            Limit,
            "a block of {columns} × {rows} cells is larger than the limit of {} MiB; {CONVERT}",
            BLOCK_BYTES >> 20
        );
    }
    Ok(block)
}

impl Band {
    /// For a mask: whether it is a band of the heights' own image.
    pub fn is_alpha(&self) -> bool {
        self.image == 0
    }

    pub fn new(file: &Arc<TiffFile>, index: usize, band: usize) -> Result<Self> {
        let image = file.ifd(index).map_err(damaged)?;
        let first = |values: std::result::Result<Vec<u16>, _>| {
            values.map(|values| values.first().copied().unwrap_or(1)).map_err(damaged)
        };
        let format = first(image.sample_format())?;
        let bits = first(image.bits_per_sample())?;
        check_compression(image)?;
        if image.samples_per_pixel() >= 3 && bits == 8 {
            bail!(Input, "this is a colour picture, not an elevation model");
        }
        if band >= usize::from(image.samples_per_pixel()) {
            bail!(Input, "it has no band {}", band + 1);
        }
        let decode = decoder(format, bits)?;
        let bytes = usize::from(bits.div_ceil(8));
        let size @ [columns, rows] = [image.width(), image.height()].map(|cells| cells as usize);
        let block = block(image, bytes)?;
        let lengths = image.tile_byte_counts().or(image.strip_byte_counts()).unwrap_or_default();
        let count = columns.div_ceil(block[0]).saturating_mul(rows.div_ceil(block[1]));
        // Bands that are stored apart list their blocks one after another.
        let before = if image.planar_configuration() == 2 { band.saturating_mul(count) } else { 0 };
        let Some(lengths) = lengths.get(before..before.saturating_add(count)) else {
            return Err(damaged(format_args!(
                "it claims {columns} × {rows} cells but lists only {} blocks",
                lengths.len()
            )));
        };
        Ok(Self {
            file: file.clone(),
            image: index,
            band,
            size,
            block,
            absent: lengths.iter().map(|&length| length == 0).collect(),
            blank: 0.0,
            decode,
            bytes,
            single: (format, bits) == (3, 32),
        })
    }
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
            self.file
                .read_band_window_bytes(self.image, self.band, top, left, rows, columns)
                .map_err(damaged)
        })?;
        if bytes.len() != rows * columns * self.bytes {
            return Err(damaged("a block has the wrong size"));
        }
        let mut values = Vec::with_capacity(windows.iter().map(|window| window.count()).sum());
        for run in whole.runs(windows) {
            (self.decode)(&bytes[run.start * self.bytes..run.end * self.bytes], &mut values);
        }
        Ok(values)
    }
}

/// Makes voids of the cells of `tile` where `mask` is 0.
pub(super) fn apply_mask(tile: &mut Tile, mask: Band) -> Result<()> {
    if mask.size != tile.size {
        bail!(Input, "its mask has {:?} cells, and it has {:?}", mask.size, tile.size);
    }
    tile.blocks = Arc::new(Masked::new(tile.blocks.clone(), mask));
    Ok(())
}

/// Heights that are void where a mask is 0.
pub(super) struct Masked {
    heights: Arc<dyn Blocks>,
    mask: Box<dyn Blocks>,
}

impl Masked {
    /// `mask` must have as many columns and rows as `heights`.
    pub fn new(heights: Arc<dyn Blocks>, mask: impl Blocks + 'static) -> Self {
        Self { heights, mask: Box::new(mask) }
    }
}

impl Blocks for Masked {
    fn block(&self) -> [usize; 2] {
        self.heights.block()
    }

    fn read(&self, windows: &[Window]) -> Result<Vec<f64>> {
        let mut heights = self.heights.read(windows)?;
        for (height, mask) in heights.iter_mut().zip(self.mask.read_across(windows)?) {
            if mask == 0.0 || mask.is_nan() {
                *height = f64::NAN;
            }
        }
        Ok(heights)
    }
}
