//! The picture of a route: its map, and a strip of who sees which kilometres.

use super::marks::{Marks, NUMBERED};
use super::sheet::Sheet;
use super::{relief, strip};
use crate::error::Result;
use crate::formats::output::chart::{Canvas, FAINT, trace};
use crate::formats::output::parts::{Part, Towers, UNSEEN, WITNESS_NOTE};
use crate::formats::output::{Report, text};
use crate::geometry::Span;
use crate::route::Route;

/// A route on its sheet.
struct Map<'a> {
    report: &'a Report,
    route: &'a Route,
    towers: &'a Towers<'a>,
    sheet: &'a Sheet<'a>,
}

impl Map<'_> {
    fn follow(&self, [from, to]: &Span) -> String {
        let track = self.route.track();
        let inner = (from.floor() + 1..to.ceil()).map(|vertex| track.vertices[vertex]);
        let spots = [track.point(from)].into_iter().chain(inner).chain([track.point(to)]);
        let points: Vec<_> = spots.map(|point| self.sheet.at(point.cell)).collect();
        let runs = points.split(|&point| !self.sheet.holds(point)).filter(|run| !run.is_empty());
        // A point is drawn as a line of no length, which shows as a dot.
        runs.map(|run| trace(run) + "h0.01").collect()
    }

    fn path(&self, parts: &[Part]) -> String {
        let span = |part: &Part| part.ends.map(|end| self.route.position(part.index, end));
        parts.iter().map(|part| self.follow(&span(part))).collect()
    }

    fn middle(&self, part: &Part) -> [f64; 2] {
        let at = self.route.position(part.index, part.ends[0].midpoint(part.ends[1]));
        self.sheet.at(self.route.track().point(&at).cell)
    }

    /// Thin lines from each tower to the longest parts that it serves.
    fn draw_rays(&self, canvas: &mut Canvas, feet: &[[f64; 2]]) {
        for (index, mut share) in self.towers.shares().into_iter().enumerate() {
            share.sort_by(|a, b| b.length().total_cmp(&a.length()));
            let at = self.sheet.at(feet[index]);
            let rays: String =
                share.iter().take(6).map(|part| trace(&[at, self.middle(part)])).collect();
            canvas.stroke(&rays, self.towers.colours[index], 0.8, 0.7);
        }
    }

    fn draw_lines(&self, canvas: &mut Canvas) {
        let width = if self.towers.points.len() > NUMBERED { 2.2 } else { 3.2 };
        let known: String = self.route.known().iter().map(|span| self.follow(span)).collect();
        canvas.stroke(&self.path(&self.report.unknown_parts()), FAINT, 1.0, 0.6);
        canvas.stroke(&known, "white", width + 2.2, 0.9);
        canvas.stroke(&known, FAINT, width / 2.0, 1.0);
        for (share, colour) in self.towers.shares().iter().zip(&self.towers.colours) {
            canvas.stroke(&self.path(share), colour, width, 1.0);
        }
        if self.report.unseen().1.is_empty() {
            canvas.stroke(&self.path(&self.report.unseen_parts()), UNSEEN, width + 1.2, 1.0);
        }
    }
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

pub(in crate::formats::output) fn draw(
    canvas: &mut Canvas,
    report: &Report,
    route: &Route,
) -> Result<()> {
    let towers = Towers::new(report)?;
    let marks = Marks::new(route.globe(), report, &towers)?;
    if let Some(setting) = text::setting(report) {
        canvas.caption(12, FAINT, &setting);
    }
    canvas.caption(12, FAINT, &legend(report, &towers));

    let sheet = marks.sheet(route.globe(), &Vec::from_iter(route.known_cells()), canvas);
    canvas.body.push(relief::image(&sheet)?);
    let map = Map { report, route, towers: &towers, sheet: &sheet };
    if towers.points.len() <= NUMBERED {
        map.draw_rays(canvas, &marks.feet);
    }
    map.draw_lines(canvas);
    marks.draw(canvas, &sheet, &towers);
    sheet.finish(canvas);
    if report.context().is_some() {
        strip::draw(canvas, report, route, &towers);
    }
    Ok(())
}
