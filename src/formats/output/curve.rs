//! The chart of coverage against the number of guards.

use super::chart::{Canvas, FAINT, Frame, INK, LEFT, RIGHT, trace};
use super::panel::COLOURS;
use super::wording::short;
use crate::solve::{CurvePoint, Solution};

/// A longer curve is drawn without dots.
const MOST_DOTS: usize = 60;

/// A line across `frame` at `share`, with its `label` on the side that has room.
fn level(canvas: &mut Canvas, frame: &Frame, share: f64, label: &str) {
    let [_, y] = frame.at([0.0, 100.0 * share]);
    canvas.stroke(&trace(&[[LEFT, y], [RIGHT, y]]), INK, 0.8, 0.7);
    let offset = if share > 0.5 { 13.0 } else { -4.0 };
    canvas.text([LEFT + 6.0, y + offset], 11, "start", INK, label);
}

pub(super) fn draw(canvas: &mut Canvas, solution: &Solution) {
    let curve = &solution.curve;
    let Some(last) = curve.last().filter(|last| last.seen > 0.0 && last.count > 0) else { return };
    let caption = "Coverage against the number of guards. The thin line is the proved upper bound.";
    canvas.caption(12, FAINT, caption);
    let ranges = [[0.0, last.count as f64], [0.0, 100.0]];
    let frame = canvas.frame(ranges, 180.0, ["guards", "seen (%)"], 1.0, 1.0);
    if let Some(share) = solution.min_share {
        level(canvas, &frame, share, &format!("{}% asked for", short(100.0 * share)));
    }
    if let Some(count) = solution.count_for_95 {
        level(canvas, &frame, 0.95, &format!("95% with {count}"));
    }
    let percent = 100.0 * last.share / last.seen;
    let line = |amount: fn(&CurvePoint) -> f64| -> Vec<[f64; 2]> {
        curve.iter().map(|point| frame.at([point.count as f64, percent * amount(point)])).collect()
    };
    let seen = line(|point| point.seen);
    canvas.stroke(&trace(&line(|point| point.seen_bound)), FAINT, 1.0, 1.0);
    canvas.stroke(&trace(&seen), COLOURS[0], 2.5, 1.0);
    if curve.len() <= MOST_DOTS {
        for (at, point) in seen.into_iter().zip(curve) {
            let title = format!("{}: {:.2}%", point.count, 100.0 * point.share);
            canvas.dot(at, 3.0, COLOURS[0], "white", &title);
        }
    }
}
