//! The picture of a report: the profile, the guards, and who sees what.

use super::chart::{Canvas, FAINT, Frame, INK, LEFT, RIGHT, trace};
use super::parts::{UNSEEN, WITNESS_NOTE};
use super::{Report, map, text};
use crate::error::Result;
use crate::profile::{Profile, SightSettings, curvature};
use crate::solve::{CurvePoint, Point};

/// Neighbouring guards differ in colour, also to colour-blind eyes. Red is kept for what is unseen.
const COLOURS: [&str; 5] = ["#0072b2", "#e69f00", "#009e73", "#8e5ea2", "#56b4e9"];
const GROUND: &str = "#e9e4d8";
/// With more guards than this, an overview is followed by a close-up of `CLOSE_UP` of them.
const MOST_DETAILED: usize = 40;
const CLOSE_UP: usize = 14;

type Marks<'a> = [(&'static str, &'a Point)];

/// A stretch of a profile in a frame.
struct Panel<'a> {
    report: &'a Report,
    profile: &'a Profile,
    sight: SightSettings,
    frame: Frame,
}

impl<'a> Panel<'a> {
    fn new(
        canvas: &mut Canvas,
        report: &'a Report,
        profile: &'a Profile,
        x: [f64; 2],
        marks: &Marks,
        height: f64,
    ) -> Self {
        let sight = report.context().map(|context| context.settings.sight).unwrap_or_default();
        let mut panel =
            Self { report, profile, sight, frame: Frame { x, y: [0.0; 2], top: 0.0, bottom: 0.0 } };
        let ground = [false, true].map(|top| panel.outline(x, top)).concat();
        let heights = || {
            ground
                .iter()
                .map(|point| point[1])
                .chain(marks.iter().map(|(_, point)| panel.eye(point)[1]))
        };
        let [low, high] = [f64::min, f64::max].map(|pick| heights().fold(f64::NAN, pick));
        let margin = if high > low { 0.08 * (high - low) } else { 1.0 };
        let (unit, x_title) =
            if x[1] - x[0] >= 5000.0 { (1000.0, "distance (km)") } else { (1.0, "distance (m)") };
        let y_title = if sight.refraction.is_some() {
            "elevation and Earth's bulge (m)"
        } else {
            "elevation (m)"
        };
        panel.frame =
            canvas.frame([x, [low - margin, high + margin]], height, [x_title, y_title], unit, 0.0);
        panel
    }

    /// With curvature the ground is drawn bulging between the frame's ends, so sight lines are
    /// straight.
    fn raised(&self, distance: f64, height: f64) -> [f64; 2] {
        let bulge = self.sight.refraction.map_or(0.0, curvature::coefficient);
        [distance, height + bulge * (distance - self.frame.x[0]) * (self.frame.x[1] - distance)]
    }

    fn surface(&self, distance: f64, top: bool) -> [f64; 2] {
        let (ground, clutter) = self.profile.heights_at(distance);
        self.raised(distance, if top { ground + clutter } else { ground })
    }

    fn eye(&self, guard: &Point) -> [f64; 2] {
        self.raised(
            guard.distance,
            guard.elevation + guard.height.unwrap_or(self.sight.observer_height),
        )
    }

    /// The ground, or the `top` of its clutter, over the part of a stretch that is in the frame.
    fn outline(&self, [from, to]: [f64; 2], top: bool) -> Vec<[f64; 2]> {
        let (from, to) = (from.max(self.frame.x[0]), to.min(self.frame.x[1]));
        if from > to {
            return Vec::new();
        }
        let (x, y) = (self.profile.distances(), self.profile.elevations());
        let clutter =
            |i: usize| self.profile.clutter().filter(|_| top).map_or(0.0, |clutter| clutter[i]);
        let inside = x.partition_point(|&d| d < from)..x.partition_point(|&d| d <= to);
        let mut points: Vec<_> = inside.map(|i| self.raised(x[i], y[i] + clutter(i))).collect();
        let step = (self.frame.x[1] - self.frame.x[0]) / 100.0;
        let curve = (1..100)
            .map(|i| from + f64::from(i) * step)
            .take_while(|&d| d < to && self.sight.refraction.is_some());
        let between = [from, to]
            .into_iter()
            .chain(curve)
            .filter(|d| x.binary_search_by(|other| other.total_cmp(d)).is_err());
        points.extend(between.map(|distance| self.surface(distance, top)));
        points.sort_by(|a, b| a[0].total_cmp(&b[0]));
        points
    }

    /// Path data for each known part of a stretch.
    fn paths(&self, stretch: [f64; 2], top: bool) -> Vec<(String, [f64; 2])> {
        let points: Vec<_> =
            self.outline(stretch, top).into_iter().map(|point| self.frame.at(point)).collect();
        let parts = points.split(|point| point[1].is_nan()).filter(|part| !part.is_empty());
        // A single point is drawn as a line of no length, which shows as a dot.
        parts
            .map(|part| {
                (
                    trace(part) + if part.len() == 1 { "h0.1" } else { "" },
                    [part[0][0], part[part.len() - 1][0]],
                )
            })
            .collect()
    }

    fn line(&self, stretches: &[[f64; 2]]) -> String {
        stretches
            .iter()
            .flat_map(|&stretch| self.paths(stretch, true))
            .map(|(data, _)| data)
            .collect()
    }

    fn band(&self, canvas: &mut Canvas, stretches: &[[f64; 2]], colour: &str, label: &str) {
        let Frame { x, top, bottom, .. } = self.frame;
        for stretch in stretches.iter().filter(|[from, to]| *to > x[0] && *from < x[1]) {
            let [left, right] = stretch.map(|d| self.frame.at([d.clamp(x[0], x[1]), 0.0])[0]);
            canvas.fill(&format!("M{left:.1} {top}H{right:.1}V{bottom}H{left:.1}"), colour, 0.16);
            if right - left > 7.0 * label.len() as f64 {
                canvas.text([left.midpoint(right), top + 12.0], 11, "middle", FAINT, label);
            }
        }
    }

    fn background(&self, canvas: &mut Canvas) {
        for (top, colour) in [(true, "#b9d3ae"), (false, GROUND)]
            .into_iter()
            .skip(usize::from(self.profile.clutter().is_none()))
        {
            for (data, [left, right]) in self.paths(self.frame.x, top) {
                canvas.fill(
                    &format!("{data}L{right:.1} {0}L{left:.1} {0}", self.frame.bottom),
                    colour,
                    1.0,
                );
            }
        }
        self.band(canvas, &self.profile.unknown(), "#66707a", "unknown");
        if let Some(context) = self.report.context() {
            self.band(canvas, &context.settings.forbid, "#d55e00", "forbidden");
            self.band(canvas, &context.settings.ignore, "#56b4e9", "ignored");
        }
        canvas.stroke(&self.line(&[self.frame.x]), FAINT, 1.0, 1.0);
    }

    fn unseen(&self, canvas: &mut Canvas) {
        canvas.stroke(&self.line(self.report.unseen().0), UNSEEN, 4.0, 1.0);
    }

    fn witnesses(&self, canvas: &mut Canvas) {
        let [from, to] = self.frame.x;
        let shown =
            self.report.witnesses().iter().filter(|point| (from..=to).contains(&point.distance));
        canvas.diamonds(
            shown.map(|point| self.frame.at(self.raised(point.distance, point.elevation))),
        );
    }

    /// Marks too many to draw one by one: at most one for each pixel.
    fn crowd(&self, canvas: &mut Canvas, marks: &Marks) {
        for (group, colour) in marks.chunk_by(|a, b| a.0 == b.0).zip(COLOURS) {
            let mut pixels: Vec<_> = group
                .iter()
                .map(|(_, point)| self.frame.at(self.eye(point)).map(|v| v.round() as i32))
                .collect();
            pixels.dedup_by_key(|pixel| pixel[0] / 3);
            let data: String = pixels.iter().map(|[x, y]| format!("M{x} {y}h0.1")).collect();
            canvas.stroke(&data, colour, if group.len() > 1000 { 2.5 } else { 5.0 }, 1.0);
        }
    }

    /// Colours the ground by the nearest of the sorted `guards` that sees it, and draws those.
    fn guards(&self, canvas: &mut Canvas, guards: &Marks) -> Result<()> {
        let views =
            self.report.views(&guards.iter().map(|(_, point)| *point).collect::<Vec<_>>())?;
        let views: Vec<Vec<_>> =
            views.iter().map(|view| view.iter().map(|part| part.ends).collect()).collect();
        let [start, end] = self.frame.x;
        let middles = guards.windows(2).map(|pair| pair[0].1.distance.midpoint(pair[1].1.distance));
        let mut cuts: Vec<f64> = views
            .iter()
            .flatten()
            .flatten()
            .copied()
            .chain(middles)
            .map(|d| d.clamp(start, end))
            .collect();
        cuts.sort_by(f64::total_cmp);
        cuts.dedup();
        let mut shares: Vec<Vec<[f64; 2]>> = vec![Vec::new(); guards.len()];
        for (from, to) in cuts.iter().copied().zip(cuts.iter().copied().skip(1)) {
            let sees = |&g: &usize| {
                views[g]
                    .get(views[g].partition_point(|view| view[1] < to))
                    .is_some_and(|view| view[0] <= from)
            };
            let away = |g: usize| (guards[g].1.distance - from.midpoint(to)).abs();
            if let Some(nearest) =
                (0..guards.len()).filter(sees).min_by(|&a, &b| away(a).total_cmp(&away(b)))
            {
                match shares[nearest].last_mut().filter(|last| last[1] == from) {
                    Some(last) => last[1] = to,
                    None => shares[nearest].push([from, to]),
                }
            }
        }
        let shown = || guards.iter().zip(&shares).zip(COLOURS.iter().cycle());
        for (((_, guard), share), colour) in shown() {
            let target = |&distance: &f64| {
                let [x, y] = self.surface(distance, true);
                trace(
                    &[self.eye(guard), [x, y + self.sight.target_height]]
                        .map(|point| self.frame.at(point)),
                )
            };
            let rays: String = share
                .iter()
                .flatten()
                .step_by(share.len() / 12 + 1)
                .map(target)
                .filter(|ray| !ray.contains("NaN"))
                .collect();
            canvas.stroke(&rays, colour, 0.7, 0.5);
            canvas.stroke(&self.line(share), colour, 2.5, 1.0);
        }
        self.unseen(canvas);
        self.witnesses(canvas);
        for (((kind, guard), _), colour) in shown() {
            let [foot, eye] = [self.raised(guard.distance, guard.elevation), self.eye(guard)]
                .map(|point| self.frame.at(point));
            canvas.stroke(&trace(&[foot, eye]), INK, 1.5, 1.0);
            let title = format!(
                "{kind} {}at {} m",
                guard.id.as_ref().map_or(String::new(), |id| format!("{id} ")),
                text::short(guard.distance)
            );
            let (fill, edge) =
                if *kind == "existing" { ("white", *colour) } else { (*colour, INK) };
            canvas.dot(eye, 4.0, fill, edge, &title);
            if let Some(id) = &guard.id {
                canvas.text(
                    [eye[0], eye[1] - 8.0],
                    10,
                    "middle",
                    INK,
                    &id.chars().take(16).collect::<String>(),
                );
            }
        }
        Ok(())
    }
}

fn curve(canvas: &mut Canvas, curve: &[CurvePoint]) {
    let Some(last) = curve.last().filter(|last| last.seen > 0.0 && last.count > 0) else { return };
    canvas.caption(
        12,
        FAINT,
        "Coverage against the number of guards. The thin line is the proved upper bound.",
    );
    let frame = canvas.frame(
        [[0.0, last.count as f64], [0.0, 100.0]],
        180.0,
        ["guards", "seen (%)"],
        1.0,
        1.0,
    );
    let line = |amount: fn(&CurvePoint) -> f64| -> Vec<_> {
        curve
            .iter()
            .map(|p| frame.at([p.count as f64, 100.0 * amount(p) * last.share / last.seen]))
            .collect()
    };
    canvas.stroke(&trace(&line(|p| p.seen_bound)), FAINT, 1.0, 1.0);
    canvas.stroke(&trace(&line(|p| p.seen)), COLOURS[0], 2.5, 1.0);
    for (at, p) in line(|p| p.seen).into_iter().zip(curve).filter(|_| curve.len() <= 60) {
        canvas.dot(at, 3.0, COLOURS[0], "white", &format!("{}: {:.2}%", p.count, 100.0 * p.share));
    }
}

fn draw(canvas: &mut Canvas, report: &Report) -> Result<()> {
    canvas.caption(17, INK, &text::title(report));
    match (report.route(), report.profile()) {
        (Some(route), _) => map::draw(canvas, report, route)?,
        (None, Some(profile)) => section(canvas, report, profile)?,
        (None, None) => {}
    }
    if let Report::Solution(solution) = report {
        curve(canvas, &solution.curve);
    }
    Ok(())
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
        whole.crowd(canvas, &plain);
    }
    if has_guards && !detailed {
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
        let panel = Panel::new(canvas, report, profile, x, close, 220.0);
        panel.background(canvas);
        panel.guards(canvas, close)?;
    }
    Ok(())
}

pub(super) fn write(reports: &[&Report]) -> Result<String> {
    let mut canvas = Canvas::default();
    reports.iter().try_for_each(|report| draw(&mut canvas, report))?;
    Ok(canvas.finish())
}
