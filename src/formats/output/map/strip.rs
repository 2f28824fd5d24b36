//! Who sees which kilometres of a route. Its lines are laid end to end.

use crate::formats::output::chart::{Canvas, FAINT, Frame, INK, LEFT, RIGHT, ticks};
use crate::formats::output::parts::{Part, Towers, UNSEEN};
use crate::formats::output::{Report, wording};
use crate::route::Route;

/// Up to this many towers, each has a row of its own. With more, the strip is wrapped so that one
/// length of it has about this many, but at most `WRAPS` times.
const ROWS: usize = 24;
const WRAPS: usize = 8;
const BAR: f64 = 16.0;
const ROW: f64 = 11.0;

struct Strip<'a> {
    route: &'a Route,
    frame: Frame,
}

impl Strip<'_> {
    /// Where a part starts and ends, if it is on this length of the strip.
    fn ends(&self, part: &Part) -> Option<[f64; 2]> {
        let ([from, to], [low, high]) =
            (part.ends.map(|d| d + self.route.before(part.index)), self.frame.x);
        (to >= low && from <= high)
            .then(|| [from, to].map(|d| self.frame.at([d.clamp(low, high), 0.0])[0]))
    }

    fn bars(
        &self,
        canvas: &mut Canvas,
        parts: &[Part],
        [top, height]: [f64; 2],
        colour: &str,
        opacity: f64,
    ) {
        // What is unseen must show, however short it is.
        let least = if colour == UNSEEN { 1.5 } else { 0.1 };
        let bar = |[left, right]: [f64; 2]| {
            format!("M{left:.1} {top:.1}H{:.1}v{height}H{left:.1}", right.max(left + least))
        };
        let data: String = parts.iter().filter_map(|part| self.ends(part)).map(bar).collect();
        if !data.is_empty() {
            canvas.fill(&data, colour, opacity);
        }
    }

    fn whole(&self, canvas: &mut Canvas, report: &Report, towers: &Towers, shares: &[Vec<Part>]) {
        let top = self.frame.top;
        canvas.fill(&format!("M{LEFT} {top}H{RIGHT}v{BAR}H{LEFT}"), "#e6e9ec", 1.0);
        for (share, colour) in shares.iter().zip(&towers.colours) {
            self.bars(canvas, share, [top, BAR], colour, 1.0);
        }
        self.bars(canvas, &report.unknown_parts(), [top, BAR], FAINT, 0.6);
        self.bars(canvas, &report.unseen_parts(), [top, BAR], UNSEEN, 1.0);
        for (part, tower) in towers
            .served
            .iter()
            .filter(|_| report.unseen().0.is_empty() || towers.points.len() <= ROWS)
        {
            let name = (tower + 1).to_string();
            if let Some([left, right]) =
                self.ends(part).filter(|[a, b]| b - a > 4.0 + 6.5 * name.len() as f64)
            {
                canvas.text([left.midpoint(right), top + 12.0], 10, "middle", "white", &name);
            }
        }
        let starts = (1..self.route.lines().len()).map(|line| self.route.before(line));
        let starts = starts.filter(|start| (self.frame.x[0]..self.frame.x[1]).contains(start));
        let marks: String = starts
            .map(|start| format!("M{:.1} {top}v-3", self.frame.at([start, 0.0])[0]))
            .collect();
        canvas.stroke(&marks, INK, 0.6, 1.0);
    }

    fn row(&self, canvas: &mut Canvas, towers: &Towers, tower: usize, share: &[Part]) {
        let top = self.frame.top + BAR + 5.0 + ROW * tower as f64;
        let colour = towers.colours[tower];
        canvas.stroke(&format!("M{LEFT} {}H{RIGHT}", top + 4.0), "#e6e9ec", 1.0, 1.0);
        self.bars(canvas, &towers.views[tower], [top, 8.0], colour, 0.35);
        self.bars(canvas, share, [top, 8.0], colour, 1.0);
        let id =
            towers.points[tower].id.as_ref().map(|id| id.chars().take(7).collect::<String>() + " ");
        canvas.text(
            [LEFT - 6.0, top + 8.0],
            10,
            "end",
            FAINT,
            &format!("{}{}", id.unwrap_or_default(), tower + 1),
        );
    }

    fn axis(&self, canvas: &mut Canvas) {
        let (unit, name) = if self.route.length() >= 3000.0 { (1000.0, "km") } else { (1.0, "m") };
        for tick in ticks(self.frame.x, 10.0, 0.0) {
            let [x, y] = [self.frame.at([tick, 0.0])[0], self.frame.bottom];
            canvas.stroke(&format!("M{x:.1} {y}v4"), FAINT, 1.0, 1.0);
            canvas.text(
                [x, y + 15.0],
                11,
                "middle",
                FAINT,
                &format!("{} {name}", wording::short(tick / unit)),
            );
        }
    }
}

pub(super) fn draw(canvas: &mut Canvas, report: &Report, route: &Route, towers: &Towers) {
    let count = towers.points.len();
    let shares = towers.shares();
    let (rows, wraps) =
        if count <= ROWS { (count, 1) } else { (0, count.div_ceil(ROWS).min(WRAPS)) };
    let notes = [
        (true, "Who sees which part."),
        (rows > 0, " Each tower's row shows all that it sees."),
        (route.lines().len() > 1, " The lines are laid end to end, with a tick between two."),
    ];
    canvas.caption(
        12,
        FAINT,
        &notes.iter().filter(|note| note.0).map(|note| note.1).collect::<String>(),
    );
    for wrap in 0..wraps {
        let x = [wrap, wrap + 1].map(|end| route.length() * end as f64 / wraps as f64);
        let top = canvas.height + 10.0;
        let bottom = top + BAR + if rows > 0 { 5.0 + ROW * rows as f64 } else { 0.0 };
        let strip = Strip { route, frame: Frame { x, y: [0.0; 2], top, bottom } };
        strip.whole(canvas, report, towers, &shares);
        shares
            .iter()
            .enumerate()
            .take(rows)
            .for_each(|(tower, share)| strip.row(canvas, towers, tower, share));
        strip.axis(canvas);
        canvas.height = bottom + 16.0;
    }
}
