//! The cross sections of some links, laid end to end in one frame. The line of a link is straight, and
//! the ground under it is raised by the Earth's bulge.

use super::svg::badge;
use super::{colour_of, words};
use crate::formats::output::chart::{Canvas, FAINT, Frame, INK, LEFT, RIGHT, trace};
use crate::link::{Radio, Vertex};
use crate::solve::link::{Link, Network};

const HEIGHT: f64 = 170.0;
/// The pieces in which a curve is drawn.
const PIECES: u32 = 96;
const GROUND: &str = "#e9e4d8";
const CLUTTER: &str = "#b9d3ae";
const BULGE: &str = "#cdc4ae";

/// One link, in metres along the panel and above the sea.
struct Drawing<'a> {
    link: &'a Link,
    radio: Radio,
    start: f64,
    /// The vertices of its section, and enough between them to show the bulge.
    vertices: Vec<Vertex>,
}

/// Shares that lie closer towards the ends, where a zone bends most.
fn shares() -> impl DoubleEndedIterator<Item = f64> {
    let angle = |piece: u32| std::f64::consts::PI * f64::from(piece) / f64::from(PIECES);
    (0..=PIECES).map(move |piece| (1.0 - angle(piece).cos()) / 2.0)
}

fn refined(vertices: &[Vertex]) -> Vec<Vertex> {
    let mut all = vec![vertices[0]];
    for ends in vertices.windows(2) {
        let [a, b] = [ends[0], ends[1]];
        let pieces = ((b.share - a.share) * f64::from(PIECES)).ceil();
        for piece in 1..pieces as u32 {
            let mix = |a: f64, b: f64| a + (b - a) * f64::from(piece) / pieces;
            all.push(Vertex {
                share: mix(a.share, b.share),
                ground: mix(a.ground, b.ground),
                clutter: mix(a.clutter, b.clutter),
            });
        }
        all.push(b);
    }
    all
}

impl Drawing<'_> {
    fn along(&self, share: f64) -> f64 {
        self.start + share * self.link.length
    }

    /// The point so many metres `above` the line.
    fn on_line(&self, share: f64, above: f64) -> [f64; 2] {
        let [from, to] = self.link.section.tops;
        [self.along(share), from + (to - from) * share + above]
    }

    /// The point at `height`, raised by the bulge.
    fn on_earth(&self, share: f64, height: f64) -> [f64; 2] {
        [self.along(share), height + self.radio.bulge(self.link.length, share)]
    }

    /// Heights that its frame must hold. NaN is none.
    fn heights(&self) -> Vec<f64> {
        let mut heights = Vec::new();
        for &Vertex { share, ground, clutter } in &self.vertices {
            let zone = self.radio.zone(self.link.length, share);
            heights.extend([ground, self.on_earth(share, ground + clutter)[1]]);
            heights.extend([zone, -zone].map(|above| self.on_line(share, above)[1]));
        }
        heights
    }

    fn draw_ground(&self, canvas: &mut Canvas, frame: &Frame) {
        let base = frame.y[0];
        let outline =
            |points: Vec<[f64; 2]>| trace(&Vec::from_iter(points.iter().map(|&p| frame.at(p))));
        let closed = |data: &str, [first, last]: [f64; 2]| {
            let [left, right] = [first, last].map(|share| frame.at([self.along(share), base])[0]);
            format!("{data}L{right:.1} {0}L{left:.1} {0}", frame.bottom)
        };
        for run in self.vertices.split(|vertex| vertex.ground.is_nan()).filter(|run| run.len() > 1)
        {
            let ends = [run[0].share, run[run.len() - 1].share];
            if run.iter().any(|vertex| vertex.clutter > 0.0) {
                let tops = run.iter().map(|v| self.on_earth(v.share, v.ground + v.clutter));
                canvas.fill(&closed(&outline(tops.collect()), ends), CLUTTER, 1.0);
            }
            let ground = outline(run.iter().map(|v| self.on_earth(v.share, v.ground)).collect());
            canvas.fill(&closed(&ground, ends), GROUND, 1.0);
            canvas.stroke(&ground, FAINT, 0.9, 1.0);
        }
        canvas.fill(
            &outline(shares().map(|share| self.on_earth(share, base)).collect()),
            BULGE,
            1.0,
        );
    }

    /// Fills the Fresnel zone, at a `scale` of its radius.
    fn draw_zone(&self, canvas: &mut Canvas, frame: &Frame, scale: f64) {
        let edge = |share: f64, side: f64| {
            frame.at(self.on_line(share, side * scale * self.radio.zone(self.link.length, share)))
        };
        let upper = shares().map(|share| edge(share, 1.0));
        let lower = shares().rev().map(|share| edge(share, -1.0));
        canvas.fill(&trace(&Vec::from_iter(upper.chain(lower))), colour_of(self.link), 0.16);
    }

    fn draw_line(&self, canvas: &mut Canvas, frame: &Frame) {
        let ends = [self.vertices[0], self.vertices[self.vertices.len() - 1]];
        let tops = ends.map(|end| frame.at(self.on_line(end.share, 0.0)));
        canvas.stroke(&trace(&tops), colour_of(self.link), 1.5, 1.0);
        for (end, top) in ends.iter().zip(tops) {
            let foot = frame.at(self.on_earth(end.share, end.ground));
            canvas.stroke(&trace(&[foot, top]), INK, 2.0, 1.0);
            canvas.stroke(&trace(&[top, [top[0], frame.top + 10.0]]), FAINT, 0.5, 0.6);
        }
    }

    /// Marks the ground at the tightest point, and says above the link how much room it has.
    fn draw_tightest(&self, canvas: &mut Canvas, frame: &Frame, label: &str) {
        let link = self.link;
        let share = if link.length > 0.0 { link.at / link.length } else { 0.0 };
        let free = self.radio.need(link.length, share) - self.radio.bulge(link.length, share);
        let ground = frame.at(self.on_line(share, link.spare.map_or(0.0, |spare| -free - spare)));
        let title = format!("{label} at {}", words::distance(self.along(share)));
        canvas.stroke(
            &trace(&[ground, frame.at(self.on_line(share, 0.0))]),
            colour_of(link),
            1.0,
            1.0,
        );
        canvas.dot(ground, 3.2, "white", colour_of(link), &title);
        let [left, right] = [0.0, 1.0].map(|share| frame.at([self.along(share), 0.0])[0]);
        let middle = left.midpoint(right).clamp(LEFT + 45.0, RIGHT - 45.0);
        // A link that is too short for its words has them above the numbers.
        let is_short = right - left < 115.0;
        let y = frame.top + if is_short { -2.0 } else { 14.0 };
        let text = if right - left < 190.0 { label } else { &title };
        canvas.text([middle, y], 11, "middle", colour_of(link), text);
    }
}

/// Each of `links` starts where the last one ends.
pub(super) fn draw(canvas: &mut Canvas, network: &Network, links: &[&Link]) {
    let mut drawings = Vec::new();
    let mut length = 0.0;
    for &link in links {
        let vertices = refined(&link.section.vertices);
        drawings.push(Drawing { link, radio: network.settings.radio(), start: length, vertices });
        length += link.length;
    }
    let heights: Vec<f64> = drawings.iter().flat_map(Drawing::heights).collect();
    let [low, high] = [f64::min, f64::max].map(|pick| heights.iter().copied().fold(f64::NAN, pick));
    let span = (high - low).max(1.0);
    let (unit, title) = if length >= 3000.0 { (1000.0, "km") } else { (1.0, "m") };
    let title = format!("{title} from {} to {}", links[0].from, links[links.len() - 1].to);
    let ranges = [[0.0, length], [low - 0.08 * span, high + 0.2 * span]];
    let frame = canvas.frame(ranges, HEIGHT, [&title, "elevation (m)"], unit, 0.0);
    for drawing in &drawings {
        drawing.draw_ground(canvas, &frame);
    }
    for drawing in &drawings {
        if let Some(clearance) = network.settings.clearance {
            drawing.draw_zone(canvas, &frame, 1.0);
            drawing.draw_zone(canvas, &frame, clearance);
        }
        drawing.draw_line(canvas, &frame);
    }
    let members = network.members();
    badge(canvas, [LEFT, frame.top + 10.0], &members[links[0].from - 1]);
    for drawing in &drawings {
        drawing.draw_tightest(canvas, &frame, &words::label(network, drawing.link));
        let x = frame.at([drawing.along(1.0), 0.0])[0];
        badge(canvas, [x, frame.top + 10.0], &members[drawing.link.to - 1]);
    }
}
