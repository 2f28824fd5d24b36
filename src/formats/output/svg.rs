//! The picture of a report: its title, a map or the panels of a profile, and the curve of a budget.

use super::chart::{Canvas, FAINT, INK, LEFT, RIGHT};
use super::panel::{Marks, Panel};
use super::parts::WITNESS_NOTE;
use super::{Report, curve, headline, map};
use crate::error::Result;
use crate::profile::Profile;

/// With more guards than this, an overview is followed by a close-up of `CLOSE_UP` of them.
const MOST_DETAILED: usize = 40;
const CLOSE_UP: usize = 14;

fn draw(canvas: &mut Canvas, report: &Report) -> Result<()> {
    canvas.caption(17, INK, &headline::title(report));
    if let Some(region) = report.region() {
        map::region::draw(canvas, report, region)?;
    } else if let Some(route) = report.route() {
        map::route::draw(canvas, report, route)?;
    } else if let Some(profile) = report.profile() {
        section(canvas, report, profile)?;
    }
    if let Report::Solution(solution) = report {
        curve::draw(canvas, solution);
    }
    Ok(())
}

/// Marks the middle guards in the `whole` panel, and draws them in one of their own.
fn close_up(canvas: &mut Canvas, whole: &Panel, marks: &Marks) -> Result<()> {
    let close = &marks[(marks.len() - CLOSE_UP) / 2..][..CLOSE_UP];
    let x = [close[0].1.distance, close[CLOSE_UP - 1].1.distance];
    let [left, right] = x.map(|distance| whole.frame.at([distance, 0.0])[0]);
    let (top, bottom) = (whole.frame.top, whole.frame.bottom);
    canvas.stroke(
        &format!(
            "M{:.1} {top}H{:.1}V{bottom}H{0:.1}Z",
            (left - 1.0).max(LEFT),
            (right + 1.0).min(RIGHT)
        ),
        INK,
        0.8,
        0.7,
    );
    canvas.caption(12, FAINT, "The marked part, close up. Ground has the colour of the nearest guard here that sees it, and is grey if none of these does.");
    let panel = Panel::new(canvas, whole.report, whole.profile, x, close, 220.0);
    panel.background(canvas);
    panel.guards(canvas, close)
}

fn section(canvas: &mut Canvas, report: &Report, profile: &Profile) -> Result<()> {
    let mut marks = report.points();
    let has_guards = matches!(report, Report::Solution(_) | Report::Verification(_));
    let detailed = has_guards && marks.len() <= MOST_DETAILED;
    let legend = match report.context() {
        Some(context) if has_guards => {
            marks.sort_by(|a, b| a.1.distance.total_cmp(&b.1.distance));
            let notes = [
                (
                    true,
                    if detailed {
                        " Ground has the colour of the nearest guard that sees it."
                    } else {
                        " Dots are guards."
                    },
                ),
                (!report.unseen().0.is_empty(), " Red is unseen."),
                (!report.witnesses().is_empty(), WITNESS_NOTE),
                (
                    detailed && marks.iter().any(|mark| mark.0 == "existing"),
                    " Hollow guards already stand.",
                ),
            ];
            canvas.caption(12, FAINT, &format!("With {}.", context.settings.sight));
            notes.iter().filter(|note| note.0).map(|note| note.1).collect()
        }
        Some(_) => "Blue dots are candidates, and orange dots are witnesses.".into(),
        None => String::new(),
    };
    canvas.caption(12, FAINT, legend.trim());

    let whole = Panel::new(
        canvas,
        report,
        profile,
        profile.ends(),
        &marks,
        if has_guards && !detailed { 200.0 } else { 300.0 },
    );
    whole.background(canvas);
    if detailed {
        whole.guards(canvas, &marks)?;
    } else {
        whole.unseen(canvas);
        whole.witnesses(canvas);
        let plain: Vec<_> = marks
            .iter()
            .map(|&(kind, point)| (if has_guards { "guard" } else { kind }, point))
            .collect();
        whole.eye_tree(canvas, &plain);
    }
    if has_guards && !detailed {
        close_up(canvas, &whole, &marks)?;
    }
    Ok(())
}

pub(super) fn write(reports: &[&Report]) -> Result<String> {
    let mut canvas = Canvas::default();
    reports.iter().try_for_each(|report| draw(&mut canvas, report))?;
    Ok(canvas.finish())
}
