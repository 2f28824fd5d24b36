//! The picture of a region: over the relief, each cell in the colour of a tower that sees it.

use super::marks::Marks;
use super::relief;
use super::sheet::Sheet;
use crate::error::Result;
use crate::formats::output::chart::{Canvas, FAINT, INK, LEFT, trace};
use crate::formats::output::parts::{COLOURS, Towers, UNSEEN, WITNESS_NOTE};
use crate::formats::output::region::{CellPlan, UNSEEN_CELL, count};
use crate::formats::output::{Report, text};
use crate::region::Region;

/// The opacity of a tower's colour, out of 255.
const SEEN_OPACITY: u8 = 112;

/// Small gaps must stand out, while wide ones must let the relief show.
fn unseen_opacity(plan: &CellPlan) -> u8 {
    let share = count(&plan.unseen) as f64 / plan.towers.len() as f64;
    (230.0 - 150.0 * share.sqrt()) as u8
}

fn channels(colour: &str) -> [u8; 3] {
    [1, 3, 5].map(|at| u8::from_str_radix(&colour[at..at + 2], 16).unwrap_or(0))
}

/// The colours of the cells, as an image over the relief.
fn tints(sheet: &Sheet, plan: &CellPlan, towers: &Towers) -> Result<String> {
    // The palette has the towers' colours, then red, then nothing.
    let [red, clear] = [COLOURS.len() as u8, COLOURS.len() as u8 + 1];
    let palette = COLOURS.into_iter().chain([UNSEEN, "#ffffff"]).flat_map(channels).collect();
    let opacities = [&[SEEN_OPACITY; COLOURS.len()][..], &[unseen_opacity(plan), 0]].concat();
    let place = |colour: &&str| COLOURS.iter().position(|own| own == colour).unwrap_or(0) as u8;
    let of_towers: Vec<u8> = towers.colours.iter().map(place).collect();

    let [width, height] = relief::size(sheet);
    let mut pixels = Vec::new();
    for index in 0..width * height {
        let at =
            [LEFT + f64::from(index % width) + 0.5, sheet.top + f64::from(index / width) + 0.5];
        let number = plan.region.cell_set().number(sheet.cell(at).map(|c| c.round() as i64));
        pixels.push(match number.map(|number| plan.towers[number as usize]) {
            Some(UNSEEN_CELL) => red,
            Some(tower) => of_towers.get(tower as usize).copied().unwrap_or(clear),
            None => clear,
        });
    }
    relief::element(sheet, &pixels, Some([palette, opacities]))
}

fn border(sheet: &Sheet, region: &Region) -> String {
    let mut data = String::new();
    for ring in region.rings() {
        let mut points: Vec<_> = ring.iter().map(|&cell| sheet.at(cell)).collect();
        points.dedup_by(|a, b| (a[0] - b[0]).abs().max((a[1] - b[1]).abs()) < 0.7);
        data.extend(points.split(|&point| !sheet.holds(point)).map(trace));
    }
    data
}

fn legend(report: &Report, towers: &Towers) -> String {
    let notes = [
        (true, "North is up."),
        (!towers.points.is_empty(), " Ground has the colour of the nearest tower that sees it."),
        (!report.unseen().0.is_empty(), " Red is unseen."),
        (!report.witnesses().is_empty(), WITNESS_NOTE),
        (towers.kinds.contains(&"existing"), " Hollow towers already stand."),
    ];
    notes.iter().filter(|note| note.0).map(|note| note.1).collect()
}

pub(in crate::formats::output) fn draw(
    canvas: &mut Canvas,
    report: &Report,
    region: &Region,
) -> Result<()> {
    let towers = Towers::new(report)?;
    let marks = Marks::new(region.globe(), report, &towers)?;
    if let Some(setting) = text::setting(report) {
        canvas.caption(12, FAINT, &setting);
    }
    canvas.caption(12, FAINT, &legend(report, &towers));

    let cells = region.cell_set();
    let ([left, top], [right, bottom]) =
        (cells.low.map(|c| c as f64 - 0.5), cells.high.map(|c| c as f64 + 0.5));
    let corners = [[left, top], [right, top], [left, bottom], [right, bottom]];
    let sheet = marks.sheet(region.globe(), &corners, canvas);
    canvas.body.push(relief::image(&sheet)?);
    if let Some(plan) = &towers.cells {
        canvas.body.push(tints(&sheet, plan, &towers)?);
    }
    canvas.stroke(&border(&sheet, region), INK, 1.2, 0.9);
    marks.draw(canvas, &sheet, &towers);
    sheet.finish(canvas);
    Ok(())
}
