//! Where a model's cells lie on the map: at one scale both ways, and with north up in the middle.

use crate::formats::output::chart::{Canvas, FAINT, INK, LEFT, RIGHT, ticks};
use crate::formats::output::wording;
use crate::ground::Globe;

/// The least and the greatest height of a map, and the room around its content, in pixels.
const HEIGHT: [f64; 2] = [260.0, 720.0];
const MARGIN: f64 = 36.0;

pub(in crate::formats::output) struct Sheet<'a> {
    pub globe: &'a Globe,
    /// The cell in the middle.
    centre: [f64; 2],
    /// The pixels right and down of one column, and of one row.
    axes: [[f64; 2]; 2],
    /// Pixels in a metre.
    pub scale: f64,
    pub top: f64,
    pub bottom: f64,
}

fn apply([column, row]: [[f64; 2]; 2], [x, y]: [f64; 2]) -> [f64; 2] {
    [x * column[0] + y * row[0], x * column[1] + y * row[1]]
}

fn invert([[a, b], [c, d]]: [[f64; 2]; 2]) -> [[f64; 2]; 2] {
    [[d, -b], [-c, a]].map(|axis| axis.map(|value| value / (a * d - b * c)))
}

/// The middle and the size of the box around `points`.
pub(super) fn bounds(points: impl Iterator<Item = [f64; 2]> + Clone) -> [[f64; 2]; 2] {
    let [low, high] = [f64::min, f64::max]
        .map(|pick| [0, 1].map(|axis| points.clone().map(|p| p[axis]).fold(f64::NAN, pick)));
    [[0, 1].map(|axis| low[axis].midpoint(high[axis])), [0, 1].map(|axis| high[axis] - low[axis])]
}

impl<'a> Sheet<'a> {
    /// A map from `top` down, which holds `cells`. They are not all in one place.
    pub fn new(globe: &'a Globe, cells: &[[f64; 2]], top: f64) -> Self {
        let metres =
            globe.axes(bounds(cells.iter().copied())[0]).map(|[east, north]| [east, -north]);
        let [middle, [width, height]] = bounds(cells.iter().map(|&cell| apply(metres, cell)));
        let scale =
            ((RIGHT - LEFT - 2.0 * MARGIN) / width).min((HEIGHT[1] - 2.0 * MARGIN) / height);
        let bottom = top + (height * scale + 2.0 * MARGIN).round().max(HEIGHT[0]);
        let axes = metres.map(|axis| axis.map(|value| value * scale));
        Self { globe, centre: apply(invert(metres), middle), axes, scale, top, bottom }
    }

    pub fn at(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let [right, down] = apply(self.axes, [x - self.centre[0], y - self.centre[1]]);
        [LEFT.midpoint(RIGHT) + right, self.top.midpoint(self.bottom) + down]
    }

    /// The column and row at a pixel.
    pub fn cell(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let away = apply(
            invert(self.axes),
            [x - LEFT.midpoint(RIGHT), y - self.top.midpoint(self.bottom)],
        );
        [self.centre[0] + away[0], self.centre[1] + away[1]]
    }

    pub fn holds(&self, [x, y]: [f64; 2]) -> bool {
        (LEFT..=RIGHT).contains(&x) && (self.top..=self.bottom).contains(&y)
    }

    fn draw_scale(&self, canvas: &mut Canvas) {
        let Some(&metres) = ticks([0.0, 400.0 / self.scale], 5.0, 0.0).get(1) else { return };
        let left = LEFT + 14.0;
        let right = left + metres * self.scale;
        let y = self.bottom - 13.0;
        let label = if metres >= 1000.0 {
            format!("{} km", metres / 1000.0)
        } else {
            format!("{} m", wording::short(metres))
        };
        let card = format!("M{} {}H{:.1}V{}H{0}", left - 7.0, y - 20.0, right + 7.0, y + 7.0);
        canvas.fill(&card, "white", 0.85);
        canvas.stroke(&format!("M{left} {0}V{y}H{right:.1}V{0}", y - 5.0), INK, 1.4, 1.0);
        canvas.text([left.midpoint(right), y - 6.0], 11, "middle", INK, &label);
    }

    /// Draws the scale and the border, and moves the end of `canvas` below the map.
    pub fn finish(&self, canvas: &mut Canvas) {
        self.draw_scale(canvas);
        let border = format!("M{LEFT} {}H{RIGHT}V{}H{LEFT}Z", self.top, self.bottom);
        canvas.stroke(&border, FAINT, 0.8, 1.0);
        canvas.height = self.bottom + 6.0;
    }
}
