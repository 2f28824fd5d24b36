//! Where a model's cells lie on the map: at one scale both ways, and with north up in the middle.

use crate::formats::output::chart::{LEFT, RIGHT, trace};
use crate::formats::output::parts::Part;
use crate::geometry::Span;
use crate::route::Route;

/// The least and the greatest height of a map, and the room around its content, in pixels.
const HEIGHT: [f64; 2] = [260.0, 720.0];
const MARGIN: f64 = 36.0;

pub(super) struct Sheet<'a> {
    pub route: &'a Route,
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
    /// A map from `top` down, which holds the known route and the cells `also`.
    pub fn new(route: &'a Route, also: &[[f64; 2]], top: f64) -> Self {
        let cells: Vec<_> = route.known_cells().chain(also.iter().copied()).collect();
        let metres = route
            .globe()
            .axes(bounds(cells.iter().copied())[0])
            .map(|[east, north]| [east, -north]);
        let [middle, [width, height]] = bounds(cells.iter().map(|&cell| apply(metres, cell)));
        let scale =
            ((RIGHT - LEFT - 2.0 * MARGIN) / width).min((HEIGHT[1] - 2.0 * MARGIN) / height);
        let bottom = top + (height * scale + 2.0 * MARGIN).round().max(HEIGHT[0]);
        let axes = metres.map(|axis| axis.map(|value| value * scale));
        Self { route, centre: apply(invert(metres), middle), axes, scale, top, bottom }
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

    fn follow(&self, [from, to]: &Span) -> String {
        let track = self.route.track();
        let inner = (from.floor() + 1..to.ceil()).map(|vertex| track.vertices[vertex]);
        let spots = [track.point(from)].into_iter().chain(inner).chain([track.point(to)]);
        let points: Vec<_> = spots.map(|point| self.at(point.cell)).collect();
        let inside =
            |[x, y]: &[f64; 2]| (LEFT..=RIGHT).contains(x) && (self.top..=self.bottom).contains(y);
        // A point is drawn as a line of no length, which shows as a dot.
        points
            .split(|point| !inside(point))
            .filter(|run| !run.is_empty())
            .map(|run| trace(run) + "h0.01")
            .collect()
    }

    /// Path data for all known ground of the route.
    pub fn known(&self) -> String {
        self.route.known().iter().map(|span| self.follow(span)).collect()
    }

    pub fn path(&self, part: &Part) -> String {
        self.follow(&part.ends.map(|distance| self.route.position(part.index, distance)))
    }

    pub fn middle(&self, part: &Part) -> [f64; 2] {
        let at = self.route.position(part.index, part.ends[0].midpoint(part.ends[1]));
        self.at(self.route.track().point(&at).cell)
    }
}
