//! A stretch of a profile in a frame, with its guards and who sees what.

use super::chart::{Canvas, FAINT, Frame, INK, trace};
use super::parts::UNSEEN;
use super::{Report, wording};
use crate::earth::{SightSettings, curvature};
use crate::error::Result;
use crate::profile::Profile;
use crate::solve::Point;

/// Neighbouring guards differ in colour, also to colour-blind eyes. Red is kept for what is unseen.
pub(super) const COLOURS: [&str; 5] = ["#0072b2", "#e69f00", "#009e73", "#8e5ea2", "#56b4e9"];
const GROUND: &str = "#e9e4d8";

pub(super) type Marks<'a> = [(&'static str, &'a Point)];

/// A stretch of a profile in a frame.
pub(super) struct Panel<'a> {
    pub report: &'a Report,
    pub profile: &'a Profile,
    sight: SightSettings,
    pub frame: Frame,
}

/// For each of the sorted `guards`, the stretches between two ends of which it is the nearest to see.
fn nearest_shares(
    guards: &Marks,
    views: &[Vec<[f64; 2]>],
    [start, end]: [f64; 2],
) -> Vec<Vec<[f64; 2]>> {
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
    shares
}

impl<'a> Panel<'a> {
    pub fn new(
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
        let from = from.max(self.frame.x[0]);
        let to = to.min(self.frame.x[1]);
        if from > to {
            return Vec::new();
        }
        let x = self.profile.distances();
        let y = self.profile.elevations();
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

    pub fn background(&self, canvas: &mut Canvas) {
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

    pub fn unseen(&self, canvas: &mut Canvas) {
        canvas.stroke(&self.line(self.report.unseen().0), UNSEEN, 4.0, 1.0);
    }

    pub fn witnesses(&self, canvas: &mut Canvas) {
        let [from, to] = self.frame.x;
        let shown =
            self.report.witnesses().iter().filter(|point| (from..=to).contains(&point.distance));
        canvas.diamonds(
            shown.map(|point| self.frame.at(self.raised(point.distance, point.elevation))),
        );
    }

    /// Marks too many to draw one by one: at most one for each pixel.
    pub fn eye_tree(&self, canvas: &mut Canvas, marks: &Marks) {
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

    fn mast(&self, canvas: &mut Canvas, kind: &str, guard: &Point, colour: &str) {
        let [foot, eye] = [self.raised(guard.distance, guard.elevation), self.eye(guard)]
            .map(|point| self.frame.at(point));
        canvas.stroke(&trace(&[foot, eye]), INK, 1.5, 1.0);
        let names = [guard.number.map(|number| number.to_string()), guard.id.clone()];
        let name = names.into_iter().flatten().collect::<Vec<_>>().join(" ");
        let title = format!(
            "{} at {} m",
            [kind, &name].join(" ").trim_end(),
            wording::short(guard.distance)
        );
        let (fill, edge) = if kind == "existing" { ("white", colour) } else { (colour, INK) };
        canvas.dot(eye, 4.0, fill, edge, &title);
        if !name.is_empty() {
            let label: String = name.chars().take(20).collect();
            canvas.text([eye[0], eye[1] - 8.0], 10, "middle", INK, &label);
        }
    }

    /// Colours the ground by the nearest of the sorted `guards` that sees it, and draws those.
    pub fn guards(&self, canvas: &mut Canvas, guards: &Marks) -> Result<()> {
        let views =
            self.report.views(&guards.iter().map(|(_, point)| *point).collect::<Vec<_>>())?;
        let views: Vec<Vec<_>> =
            views.iter().map(|view| view.iter().map(|part| part.ends).collect()).collect();
        let shares = nearest_shares(guards, &views, self.frame.x);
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
            self.mast(canvas, kind, guard, colour);
        }
        Ok(())
    }
}
