//! The picture of a route: a map in the towers' colours, and a strip of who sees which kilometres.

mod relief;
mod sheet;
mod strip;

use super::chart::{Canvas, FAINT, INK, LEFT, RIGHT, ticks, trace};
use super::parts::{self, Part, UNSEEN, WITNESS_NOTE};
use super::{Report, text};
use crate::error::Result;
use crate::route::Route;
use crate::solve::Point;
use sheet::Sheet;

/// With more towers than this, they are dots without numbers.
const NUMBERED: usize = 60;

/// The guards of a report, and who serves what.
struct Towers<'a> {
    kinds: Vec<&'static str>,
    points: Vec<&'a Point>,
    views: Vec<Vec<Part<'a>>>,
    served: Vec<(Part<'a>, usize)>,
    colours: Vec<&'static str>,
}

impl<'a> Towers<'a> {
    fn new(report: &'a Report) -> Result<Self> {
        let (kinds, points): (Vec<_>, Vec<_>) = report.points().into_iter().unzip();
        let views = report.views(&points)?;
        let served = parts::serve(&views);
        Ok(Self { colours: parts::colours(&points, &served), kinds, points, views, served })
    }

    /// What each tower serves.
    fn shares(&self) -> Vec<Vec<Part<'a>>> {
        parts::shares(&self.served, self.points.len())
    }
}

fn cell(route: &Route, point: &Point) -> Result<[f64; 2]> {
    let globe = route.globe();
    globe.model().cell([point.x, point.y].map(|value| value.unwrap_or(0.0)), Some(globe.home))
}

fn draw_route(canvas: &mut Canvas, sheet: &Sheet, report: &Report, towers: &Towers) {
    let path = |parts: &[Part]| parts.iter().map(|part| sheet.path(part)).collect::<String>();
    let width = if towers.points.len() > NUMBERED { 2.2 } else { 3.2 };
    let known = sheet.known();
    canvas.stroke(&path(&report.unknown_parts()), FAINT, 1.0, 0.6);
    canvas.stroke(&known, "white", width + 2.2, 0.9);
    canvas.stroke(&known, FAINT, width / 2.0, 1.0);
    for (share, colour) in towers.shares().iter().zip(&towers.colours) {
        canvas.stroke(&path(share), colour, width, 1.0);
    }
    if report.unseen().1.is_empty() {
        canvas.stroke(&path(&report.unseen_parts()), UNSEEN, width + 1.2, 1.0);
    }
}

fn draw_towers(canvas: &mut Canvas, towers: &Towers, places: &[[f64; 2]]) {
    let numbered = places.len() <= NUMBERED;
    for (index, &at) in places.iter().enumerate() {
        let (kind, point, colour) =
            (towers.kinds[index], towers.points[index], towers.colours[index]);
        let name = point.id.as_ref().map_or(String::new(), |id| format!(" ({id})"));
        let title =
            format!("{kind} {}{name}, elevation {} m", index + 1, text::short(point.elevation));
        let (fill, edge, ink) =
            if kind == "existing" { ("white", colour, INK) } else { (colour, INK, "white") };
        canvas.dot(at, if numbered { 8.0 } else { 3.6 }, fill, edge, &title);
        if numbered {
            canvas.text([at[0], at[1] + 3.6], 10, "middle", ink, &(index + 1).to_string());
        }
    }
}

/// Thin lines from each tower to the parts that it serves.
fn draw_rays(canvas: &mut Canvas, sheet: &Sheet, towers: &Towers, places: &[[f64; 2]]) {
    for ((share, &at), colour) in towers.shares().iter_mut().zip(places).zip(&towers.colours) {
        share.sort_by(|a, b| b.length().total_cmp(&a.length()));
        let rays: String =
            share.iter().take(6).map(|part| trace(&[at, sheet.middle(part)])).collect();
        canvas.stroke(&rays, colour, 0.8, 0.7);
    }
}

fn draw_scale(canvas: &mut Canvas, sheet: &Sheet) {
    let Some(&metres) = ticks([0.0, 400.0 / sheet.scale], 5.0, 0.0).get(1) else { return };
    let (left, right, y) = (LEFT + 14.0, LEFT + 14.0 + metres * sheet.scale, sheet.bottom - 13.0);
    let label = if metres >= 1000.0 {
        format!("{} km", metres / 1000.0)
    } else {
        format!("{} m", text::short(metres))
    };
    canvas.fill(
        &format!("M{} {}H{:.1}V{}H{0}", left - 7.0, y - 20.0, right + 7.0, y + 7.0),
        "white",
        0.85,
    );
    canvas.stroke(&format!("M{left} {0}V{y}H{right:.1}V{0}", y - 5.0), INK, 1.4, 1.0);
    canvas.text([left.midpoint(right), y - 6.0], 11, "middle", INK, &label);
}

fn legend(report: &Report, towers: &Towers) -> String {
    let notes = [
        (true, "North is up."),
        (!towers.points.is_empty(), " The route has the colour of a tower that sees it."),
        (!report.unseen().0.is_empty(), " Red is unseen."),
        (!report.unknown_parts().is_empty(), " Thin grey is unknown ground."),
        (!report.witnesses().is_empty(), WITNESS_NOTE),
        (towers.kinds.contains(&"existing"), " Hollow towers already stand."),
    ];
    notes.iter().filter(|note| note.0).map(|note| note.1).collect()
}

pub(super) fn draw(canvas: &mut Canvas, report: &Report, route: &Route) -> Result<()> {
    let towers = Towers::new(report)?;
    let cells = |points: &mut dyn Iterator<Item = &Point>| {
        points.map(|point| cell(route, point)).collect::<Result<Vec<_>>>()
    };
    let (feet, targets) =
        (cells(&mut towers.points.iter().copied())?, cells(&mut report.unseen().1.iter())?);
    text::setting(report).into_iter().for_each(|setting| canvas.caption(12, FAINT, &setting));
    canvas.caption(12, FAINT, &legend(report, &towers));

    let sheet = Sheet::new(route, &[&feet[..], &targets].concat(), canvas.height + 10.0);
    canvas.body.push(relief::image(&sheet)?);
    let places: Vec<[f64; 2]> = feet.iter().map(|&cell| sheet.at(cell)).collect();
    if places.len() <= NUMBERED {
        draw_rays(canvas, &sheet, &towers, &places);
    }
    draw_route(canvas, &sheet, report, &towers);
    targets
        .iter()
        .for_each(|&cell| canvas.dot(sheet.at(cell), 4.0, UNSEEN, "white", "unseen target"));
    draw_towers(canvas, &towers, &places);
    canvas.diamonds(cells(&mut report.witnesses().iter())?.into_iter().map(|cell| sheet.at(cell)));
    draw_scale(canvas, &sheet);
    canvas.stroke(
        &format!("M{LEFT} {}H{RIGHT}V{}H{LEFT}Z", sheet.top, sheet.bottom),
        FAINT,
        0.8,
        1.0,
    );
    canvas.height = sheet.bottom + 6.0;
    if report.context().is_some() {
        strip::draw(canvas, report, route, &towers);
    }
    Ok(())
}
