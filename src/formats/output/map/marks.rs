//! The points on a map: towers with their numbers, unseen targets and witnesses.

use super::sheet::Sheet;
use crate::error::Result;
use crate::formats::output::chart::{Canvas, INK};
use crate::formats::output::parts::{Towers, UNSEEN};
use crate::formats::output::{Report, wording};
use crate::ground::Globe;
use crate::solve::Point;

/// With more towers than this, they are dots without numbers.
pub(super) const NUMBERED: usize = 60;

/// The column and row of each point.
pub(super) struct Marks {
    pub feet: Vec<[f64; 2]>,
    targets: Vec<[f64; 2]>,
    witnesses: Vec<[f64; 2]>,
}

fn cells<'a>(globe: &Globe, points: impl IntoIterator<Item = &'a Point>) -> Result<Vec<[f64; 2]>> {
    let mut cells = Vec::new();
    for point in points {
        let xy = [point.x, point.y].map(|value| value.unwrap_or(0.0));
        cells.push(globe.model().cell(xy, Some(globe.home))?);
    }
    Ok(cells)
}

impl Marks {
    pub fn new(globe: &Globe, report: &Report, towers: &Towers) -> Result<Self> {
        Ok(Self {
            feet: cells(globe, towers.points.iter().copied())?,
            targets: cells(globe, report.unseen().1)?,
            witnesses: cells(globe, report.witnesses())?,
        })
    }

    /// A sheet below all else on `canvas`, which holds these and the cells of the `ground`.
    pub fn sheet<'a>(&self, globe: &'a Globe, ground: &[[f64; 2]], canvas: &Canvas) -> Sheet<'a> {
        Sheet::new(globe, &[ground, &self.feet, &self.targets].concat(), canvas.height + 10.0)
    }

    fn draw_tower(&self, canvas: &mut Canvas, sheet: &Sheet, towers: &Towers, index: usize) {
        let kind = towers.kinds[index];
        let point = towers.points[index];
        let colour = towers.colours[index];
        let number = (index + 1).to_string();
        let id = point.id.as_ref().map_or(String::new(), |id| format!(" ({id})"));
        let title = format!("{kind} {number}{id}, elevation {} m", wording::short(point.elevation));
        let [fill, edge, ink] =
            if kind == "existing" { ["white", colour, INK] } else { [colour, INK, "white"] };
        let at = sheet.at(self.feet[index]);
        if self.feet.len() <= NUMBERED {
            canvas.dot(at, 8.0, fill, edge, &title);
            canvas.text([at[0], at[1] + 3.6], 10, "middle", ink, &number);
        } else {
            canvas.dot(at, 3.6, fill, edge, &title);
        }
    }

    pub fn draw(&self, canvas: &mut Canvas, sheet: &Sheet, towers: &Towers) {
        for &cell in &self.targets {
            canvas.dot(sheet.at(cell), 4.0, UNSEEN, "white", "unseen target");
        }
        for index in 0..self.feet.len() {
            self.draw_tower(canvas, sheet, towers, index);
        }
        canvas.diamonds(self.witnesses.iter().map(|&cell| sheet.at(cell)));
    }
}
