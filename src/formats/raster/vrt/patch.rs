//! The cells of one band of a VRT: windows of its sources, laid down in turn as GDAL lays them.

use crate::dem::{Blocks, Encoding, Tile, Window};
use crate::error::Result;
use std::sync::{Arc, LazyLock};

/// What a mask has where the ground is known.
const VALID: f64 = 255.0;

/// A band of a source file, which is opened when one of its cells is read.
pub(super) type Input = LazyLock<Result<Tile>, Box<dyn FnOnce() -> Result<Tile> + Send>>;

/// The columns or the rows of a patch.
#[derive(Clone, Copy)]
pub(super) struct Span {
    /// The first in the VRT, and the one after the last.
    laid: [i64; 2],
    /// The same in the source.
    taken: [i64; 2],
    /// From the VRT's to the source's.
    shift: i64,
}

impl Span {
    /// For `length` cells from `from` in the source, laid down at `to`. A cell that they cover in
    /// part counts as covered, and takes the source's nearest.
    pub fn new(from: f64, to: f64, length: f64) -> Self {
        let cells =
            |start: f64| [(start + 0.001).floor() as i64, (start + length - 0.001).ceil() as i64];
        Self { laid: cells(to), taken: cells(from), shift: (from - to + 0.5 + 1e-7).floor() as i64 }
    }

    /// The same for a source that has only `count` cells.
    fn within(self, count: usize) -> Self {
        let taken = self.taken.map(|cell| cell.clamp(0, count as i64));
        let laid = [0, 1].map(|end| match taken[end] == self.taken[end] {
            true => self.laid[end],
            false => taken[end] - self.shift,
        });
        Self { laid: if taken[0] < taken[1] { laid } else { [0; 2] }, taken, shift: self.shift }
    }

    fn source_of(self, cell: usize) -> usize {
        (cell as i64 + self.shift).clamp(self.taken[0], self.taken[1] - 1) as usize
    }
}

/// The part of `window` that `spans` cover.
fn covered(spans: [Span; 2], window: Window) -> Option<Window> {
    let mut part = window;
    for (axis, Span { laid, .. }) in spans.into_iter().enumerate() {
        let first = laid[0].max(window.first[axis] as i64);
        let end = laid[1].min((window.first[axis] + window.size[axis]) as i64);
        if first >= end {
            return None;
        }
        part.first[axis] = first as usize;
        part.size[axis] = (end - first) as usize;
    }
    Some(part)
}

/// The window of the source that a covered `part` takes its cells from.
fn taken(spans: [Span; 2], part: Window) -> Window {
    let first = [0, 1].map(|axis| spans[axis].source_of(part.first[axis]));
    let last = [0, 1].map(|axis| spans[axis].source_of(part.first[axis] + part.size[axis] - 1));
    Window { first, size: [0, 1].map(|axis| last[axis] - first[axis] + 1) }
}

/// What a source gives to each cell that it covers.
#[derive(Default)]
pub(super) struct Rule {
    /// Its mask, and not its numbers.
    pub takes_mask: bool,
    /// Nothing where its own mask or nodata value marks a void.
    pub skips_voids: bool,
    /// Nothing where it has this number.
    pub nodata: Option<f64>,
    /// This, in place of any number. An alpha band is made so.
    pub constant: Option<f64>,
}

impl Rule {
    #[inline]
    fn apply(&self, encoding: &Encoding, stored: f64) -> Option<f64> {
        let is_void = encoding.is_void(stored);
        let mut number = stored;
        if self.takes_mask {
            number = if is_void { 0.0 } else { VALID };
        }
        let is_nodata =
            |void: f64| Encoding::matches(number, void) || (void.is_nan() && number.is_nan());
        if (self.skips_voids && is_void) || self.nodata.is_some_and(is_nodata) {
            return None;
        }
        Some(self.constant.unwrap_or(number))
    }
}

pub(super) struct Patch {
    pub input: Arc<Input>,
    pub spans: [Span; 2],
    pub rule: Rule,
}

impl Patch {
    /// Lays its cells over `values`, which are those of `windows`.
    fn paste(&self, windows: &[Window], values: &mut [f64]) -> Result<()> {
        if windows.iter().all(|&window| covered(self.spans, window).is_none()) {
            return Ok(());
        }
        let tile = Input::force(&self.input).as_ref().map_err(Clone::clone)?;
        let spans = [0, 1].map(|axis| self.spans[axis].within(tile.size[axis]));
        let parts = windows.iter().filter_map(|&window| covered(spans, window));
        let wanted: Vec<Window> = parts.map(|part| taken(spans, part)).collect();
        let stored = tile.blocks.read_across(&wanted).map_err(|error| error.in_file(&tile.name))?;
        let mut stored = &stored[..];
        let mut start = 0;
        for &window in windows {
            let cells = &mut values[start..start + window.count()];
            start += window.count();
            let Some(part) = covered(spans, window) else { continue };
            let own = taken(spans, part);
            for (run, y) in window.runs(&[part]).zip(part.first[1]..) {
                let row = &stored[(spans[1].source_of(y) - own.first[1]) * own.size[0]..];
                for (cell, x) in cells[run].iter_mut().zip(part.first[0]..) {
                    let number = row[spans[0].source_of(x) - own.first[0]];
                    *cell = self.rule.apply(&tile.encoding, number).unwrap_or(*cell);
                }
            }
            stored = &stored[own.count()..];
        }
        Ok(())
    }
}

/// The numbers that a band can hold.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Numbers {
    /// From the least to the greatest.
    Whole([f64; 2]),
    Single,
    Double,
}

pub(super) struct Patchwork {
    pub patches: Vec<Patch>,
    pub numbers: Numbers,
}

impl Blocks for Patchwork {
    /// Wide, as a source in strips is decoded again for each block along it.
    fn block(&self) -> [usize; 2] {
        [2048, 256]
    }

    fn read(&self, windows: &[Window]) -> Result<Vec<f64>> {
        let around = Window::around(windows);
        let mut values = vec![f64::NAN; windows.iter().map(|window| window.count()).sum()];
        for patch in self.patches.iter().filter(|patch| covered(patch.spans, around).is_some()) {
            patch.paste(windows, &mut values)?;
        }
        for value in &mut values {
            *value = match self.numbers {
                Numbers::Whole([least, greatest]) => value.round().clamp(least, greatest),
                Numbers::Single => f64::from(*value as f32),
                Numbers::Double => *value,
            };
        }
        Ok(values)
    }
}
