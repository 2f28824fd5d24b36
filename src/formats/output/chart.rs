//! The parts of an SVG chart: a frame with axes, paths and text. Only plain SVG 1.2 Tiny is used,
//! so that Qt draws it too.

use super::wording::short;
use crate::formats::xml::escape;

pub(super) const WIDTH: f64 = 1000.0;
pub(super) const LEFT: f64 = 70.0;
pub(super) const RIGHT: f64 = 980.0;
pub(super) const INK: &str = "#26303a";
pub(super) const FAINT: &str = "#66707a";

/// A document that grows downwards.
#[derive(Default)]
pub(super) struct Canvas {
    pub body: Vec<String>,
    pub height: f64,
}

/// A rectangle of the canvas, and the data that it shows.
pub(super) struct Frame {
    pub x: [f64; 2],
    pub y: [f64; 2],
    pub top: f64,
    pub bottom: f64,
}

impl Frame {
    pub fn at(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let share = |value: f64, [low, high]: [f64; 2]| {
            if high > low { (value - low) / (high - low) } else { 0.5 }
        };
        [
            LEFT + share(x, self.x) * (RIGHT - LEFT),
            self.bottom - share(y, self.y) * (self.bottom - self.top),
        ]
    }
}

/// Round values within `range`, about `count` of them, and no closer than `least`.
pub(super) fn ticks([low, high]: [f64; 2], count: f64, least: f64) -> Vec<f64> {
    let rough = ((high - low) / count).max(least);
    let power = 10f64.powf(rough.log10().floor());
    let step = [1.0, 2.0, 5.0, 10.0]
        .iter()
        .map(|m| m * power)
        .find(|&step| step >= rough)
        .unwrap_or(rough);
    (0..20)
        .map(|i| ((low / step).ceil() + f64::from(i)) * step)
        .take_while(|&tick| tick <= high)
        .collect()
}

/// Path data for a line through `points`. Of those in one half pixel, only the extremes are kept.
pub(super) fn trace(points: &[[f64; 2]]) -> String {
    let mut data = String::new();
    for column in points.chunk_by(|a, b| (a[0] * 2.0).floor() == (b[0] * 2.0).floor()) {
        let order = |&a: &usize, &b: &usize| column[a][1].total_cmp(&column[b][1]);
        let all = || 0..column.len();
        let mut kept: Vec<usize> =
            [Some(0), all().min_by(order), all().max_by(order), all().last()]
                .into_iter()
                .flatten()
                .collect();
        kept.sort_unstable();
        kept.dedup();
        for [x, y] in kept.into_iter().map(|i| column[i]) {
            data += &format!("{}{x:.1} {y:.1}", if data.is_empty() { 'M' } else { 'L' });
        }
    }
    data
}

impl Canvas {
    pub fn text(&mut self, [x, y]: [f64; 2], size: u32, anchor: &str, colour: &str, text: &str) {
        self.body.push(format!(r#"<text x="{x:.1}" y="{y:.1}" font-size="{size}" text-anchor="{anchor}" fill="{colour}">{}</text>"#, escape(text)));
    }

    /// Adds a line of text below all else.
    pub fn caption(&mut self, size: u32, colour: &str, text: &str) {
        self.height += f64::from(size) + 8.0;
        self.text([LEFT, self.height], size, "start", colour, text);
    }

    pub fn stroke(&mut self, data: &str, colour: &str, width: f64, opacity: f64) {
        if !data.is_empty() {
            self.body.push(format!(r#"<path d="{data}" fill="none" stroke="{colour}" stroke-width="{width}" stroke-opacity="{opacity}" stroke-linejoin="round" stroke-linecap="round"/>"#));
        }
    }

    pub fn fill(&mut self, data: &str, colour: &str, opacity: f64) {
        self.body.push(format!(r#"<path d="{data}Z" fill="{colour}" fill-opacity="{opacity}"/>"#));
    }

    /// Small black diamonds.
    pub fn diamonds(&mut self, places: impl Iterator<Item = [f64; 2]>) {
        let mut pixels: Vec<_> = places.map(|at| at.map(|value| value.round() as i32)).collect();
        pixels.dedup_by_key(|pixel| pixel.map(|value| value / 3));
        let data: String =
            pixels.iter().map(|[x, y]| format!("M{x} {}l4 5l-4 5l-4-5Z", y - 5)).collect();
        if !data.is_empty() {
            self.stroke(&data, "white", 2.0, 1.0);
            self.fill(&data, "black", 1.0);
        }
    }

    pub fn dot(&mut self, [x, y]: [f64; 2], radius: f64, fill: &str, edge: &str, title: &str) {
        self.body.push(format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}" fill="{fill}" stroke="{edge}" stroke-width="1.2"><title>{}</title></circle>"#, escape(title)));
    }

    /// Adds a frame below all else. The x axis is labelled in `unit`s, and no finer than `least`.
    pub fn frame(
        &mut self,
        [x, y]: [[f64; 2]; 2],
        height: f64,
        [x_title, y_title]: [&str; 2],
        unit: f64,
        least: f64,
    ) -> Frame {
        let frame = Frame { x, y, top: self.height + 12.0, bottom: self.height + 12.0 + height };
        for tick in ticks(y, height / 55.0, 0.0) {
            let [_, at] = frame.at([x[0], tick]);
            self.stroke(&trace(&[[LEFT, at], [RIGHT, at]]), "#e6e9ec", 1.0, 1.0);
            self.text([LEFT - 6.0, at + 4.0], 11, "end", FAINT, &short(tick));
        }
        for tick in ticks(x, 10.0, least) {
            let [at, _] = frame.at([tick, y[0]]);
            self.stroke(&trace(&[[at, frame.bottom], [at, frame.bottom + 4.0]]), FAINT, 1.0, 1.0);
            self.text([at, frame.bottom + 17.0], 11, "middle", FAINT, &short(tick / unit));
        }
        self.stroke(&trace(&[[LEFT, frame.bottom], [RIGHT, frame.bottom]]), FAINT, 1.0, 1.0);
        self.text([LEFT.midpoint(RIGHT), frame.bottom + 33.0], 12, "middle", FAINT, x_title);
        self.body.push(format!(
            r#"<g transform="translate(14 {:.1}) rotate(-90)">"#,
            frame.top.midpoint(frame.bottom)
        ));
        self.text([0.0, 0.0], 12, "middle", FAINT, y_title);
        self.body.push("</g>".into());
        self.height = frame.bottom + 40.0;
        frame
    }

    pub fn finish(self) -> String {
        let height = (self.height + 8.0).ceil();
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" width=\"{WIDTH}\" height=\"{height}\" viewBox=\"0 0 {WIDTH} {height}\" font-family=\"sans-serif\">\n<!-- tguard format {} -->\n<rect width=\"{WIDTH}\" height=\"{height}\" fill=\"white\"/>\n{}\n</svg>\n",
            crate::formats::FORMAT_VERSION,
            self.body.join("\n")
        )
    }
}
