//! Shaded relief under a map, as a grey PNG inside the SVG. The light comes from the north-west.

use super::sheet::{Sheet, bounds};
use crate::error::{Result, fault};
use crate::formats::output::chart::{LEFT, RIGHT};
use base64::Engine;

/// The grey of level ground, and how far from it a slope may go.
const LEVEL: f64 = 222.0;
const CONTRAST: f64 = 46.0;
const UNKNOWN: u8 = 255;

/// Every `stride`th cell of the model under a map.
struct Heights {
    first: [f64; 2],
    stride: f64,
    width: usize,
    values: Vec<f64>,
}

impl Heights {
    fn new(sheet: &Sheet) -> Result<Self> {
        let corners =
            [[LEFT, sheet.top], [RIGHT, sheet.top], [LEFT, sheet.bottom], [RIGHT, sheet.bottom]];
        let [middle, size] = bounds(corners.into_iter().map(|corner| sheet.cell(corner)));
        let stride = (size[0].max(size[1]) / 700.0).ceil().max(1.0);
        let first = [0, 1].map(|axis| (middle[axis] - size[axis] / 2.0).floor() - 2.0 * stride);
        let [width, height] = size.map(|cells| (cells / stride) as usize + 6);
        let cell = |i: usize| {
            [first[0] + (i % width) as f64 * stride, first[1] + (i / width) as f64 * stride]
        };
        let cells: Vec<_> = (0..width * height).map(cell).collect();
        let values = sheet.globe.model().sample(&cells, &mut Vec::new())?;
        Ok(Self {
            first,
            stride,
            width,
            values: values.iter().map(|z| z.unwrap_or(f64::NAN)).collect(),
        })
    }

    fn at(&self, cell: [f64; 2]) -> f64 {
        let [x, y] = [0, 1].map(|axis| (cell[axis] - self.first[axis]) / self.stride);
        let get = |i: usize, j: usize| {
            self.values
                .get((y as usize + j) * self.width + x as usize + i)
                .copied()
                .unwrap_or(f64::NAN)
        };
        let row = |j: usize| get(0, j) * (1.0 - x.fract()) + get(1, j) * x.fract();
        row(0) * (1.0 - y.fract()) + row(1) * y.fract()
    }
}

/// The grey of each pixel, row by row.
fn shade(sheet: &Sheet, [width, height]: [u32; 2]) -> Result<Vec<u8>> {
    let heights = Heights::new(sheet)?;
    // Slopes are measured over about one cell, so that its facets do not show.
    let reach = (0.4 * heights.stride * sheet.globe.spacing[1] * sheet.scale).max(0.7);
    let rise = |i: u32| {
        let [x, y] = [LEFT + f64::from(i % width) + 0.5, sheet.top + f64::from(i / width) + 0.5];
        heights.at(sheet.cell([x + reach, y + reach]))
            - heights.at(sheet.cell([x - reach, y - reach]))
    };
    let rises: Vec<f64> = (0..width * height).map(rise).collect();
    // The contrast follows the terrain, so that a plain shows its forms as mountains do.
    let known = || rises.iter().filter(|rise| !rise.is_nan());
    let usual = known().map(|rise| rise.abs()).sum::<f64>() / known().count().max(1) as f64
        + 1e-3 * reach / sheet.scale;
    let grey = |rise: &f64| match (rise / (2.2 * usual)).tanh() {
        light if light.is_nan() => UNKNOWN,
        light => {
            (LEVEL + CONTRAST * if light > 0.0 { 0.62 * light } else { 1.25 * light }) as u8 & !1
        }
    };
    Ok(rises.iter().map(grey).collect())
}

/// The pixels across and down the map.
pub(super) fn size(sheet: &Sheet) -> [u32; 2] {
    [RIGHT - LEFT, sheet.bottom - sheet.top].map(|pixels| pixels as u32)
}

/// The SVG element of an image over the map. Its `pixels` are greys, or else places in a `palette`
/// of colours and opacities.
pub(super) fn element(
    sheet: &Sheet,
    pixels: &[u8],
    palette: Option<[Vec<u8>; 2]>,
) -> Result<String> {
    let [width, height] = size(sheet);
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    if let Some([colours, opacities]) = palette {
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(colours);
        encoder.set_trns(opacities);
    }
    let written = encoder.write_header().and_then(|mut writer| writer.write_image_data(pixels));
    written.map_err(|cause| fault!(Internal, "the relief cannot be drawn: {cause}"))?;
    let data = base64::engine::general_purpose::STANDARD.encode(bytes);
    Ok(format!(
        r#"<image x="{LEFT}" y="{}" width="{width}" height="{height}" xlink:href="data:image/png;base64,{data}"/>"#,
        sheet.top
    ))
}

/// The SVG element of the relief.
pub(in crate::formats::output) fn image(sheet: &Sheet) -> Result<String> {
    element(sheet, &shade(sheet, size(sheet))?, None)
}
