//! The last check of a plan, which trusts nothing of the search.
//!
//! At a sample of the targets, plain rays over heights that are read again must find clear the sight
//! lines that the plan relies on. They must also find blocked a sample of those that the search
//! took to be blocked, since a false wall would raise the bound.

use super::problem::GroundProblem;
use crate::control::Control;
use crate::earth::curvature;
use crate::error::{Result, bail};
use crate::geometry::{Pos, Span, spans};
use crate::ground::{PlainRays, SightLine};
use crate::solve::problem::Problem;
use crate::surface::{Dip, Eye, GridPoint, TOLERANCE, squared_distance};
use std::time::{Duration, Instant};

/// The sample starts with this many targets, and doubles up to the most.
const FIRST: usize = 8;
const MOST: usize = 1024;
/// It doubles only while the check has taken less than this share of the time before it. The last
/// round then takes about as long again, so the whole stays under a tenth.
const SHARE: f64 = 0.025;
/// Steps of this share of the targets, taken round and round, spread evenly over them.
const GOLDEN: f64 = 0.618_033_988_749_894_9;

/// What the search says of one sight line.
struct Claim {
    line: SightLine,
    is_clear: bool,
}

pub(super) struct LastCheck<'a> {
    pub problem: &'a GroundProblem<'a>,
    /// The eyes of the plan, existing observers included.
    pub observers: &'a [Eye],
    /// Gives the eye on some place that a guard could have had, from a share of them all.
    pub other_eye: &'a dyn Fn(f64) -> Option<Eye>,
    /// What the plan says is not seen often enough.
    pub unseen: &'a [Span],
    pub control: &'a Control,
}

/// The position that lies `share` of the way through `spans`, which start at `starts` edges.
fn position(spans: &[Span], starts: &[usize], share: f64) -> Pos {
    let edges = share * starts[spans.len()] as f64;
    let index = starts[..spans.len()].partition_point(|&start| start as f64 <= edges) - 1;
    let [from, to] = &spans[index];
    let along = (edges - starts[index] as f64) / (starts[index + 1] - starts[index]) as f64;
    if from == to { from.clone() } else { Pos::between(from, to, along.clamp(0.01, 0.99)) }
}

impl LastCheck<'_> {
    fn claim(&self, eye: &Eye, at: &Pos, is_clear: bool) -> Claim {
        let dip = if is_clear { TOLERANCE } else { TOLERANCE / 10.0 };
        let line = SightLine { eye: eye.point, target: self.problem.top_for(eye, at), dip };
        Claim { line, is_clear }
    }

    /// Whether only the ground can keep `eye` from seeing `top`.
    fn looks_at(&self, eye: &Eye, top: &GridPoint) -> bool {
        let range = eye.own.range.or(self.problem.options.sight.max_range);
        range.is_none_or(|range| squared_distance(eye.point.space, top.space) <= range * range)
            && self.problem.sight(Dip::Survey).of(eye).faces(&eye.point, top)
    }

    /// What the search says of `at`: who sees it, and that some others do not.
    fn claims(&self, at: &Pos, other: Option<Eye>) -> Result<Vec<Claim>> {
        let problem = self.problem;
        let top = problem.targets.top(at);
        let away = |eye: &&Eye| squared_distance(eye.point.space, top.space).to_bits();
        let mut nearest: Vec<&Eye> = self.observers.iter().collect();
        nearest.sort_by_cached_key(away);

        let mut claims = Vec::new();
        if !spans::holds(self.unseen, at) {
            let need = problem.options.need() as usize;
            let seers = nearest.iter().filter(|eye| problem.sees(eye, Dip::Check, at));
            claims.extend(seers.take(need).map(|eye| self.claim(eye, at, true)));
            if claims.len() < need {
                let place = problem.witness(at).label();
                bail!(Internal, "the last check found that the plan does not see {place}");
            }
        }
        for eye in nearest.into_iter().take(2).chain(&other) {
            if self.looks_at(eye, &top) && !problem.sees(eye, Dip::Row, at) {
                claims.push(self.claim(eye, at, false));
            }
        }
        Ok(claims)
    }

    fn judge(&self, claims: Vec<Claim>) -> Result<()> {
        let footprint = self.problem.siting.footprint;
        let drop = self.problem.options.sight.refraction.map_or(0.0, curvature::coefficient);
        let (lines, said): (Vec<_>, Vec<_>) =
            claims.into_iter().map(|c| (c.line, c.is_clear)).unzip();
        let found = PlainRays { footprint, drop, control: self.control }.clear(&lines)?;
        let Some(wrong) = (0..lines.len()).find(|&index| found[index] != said[index]) else {
            return Ok(());
        };
        let [x, y] = footprint.globe().xy(lines[wrong].eye.cell)?;
        let [to_x, to_y] = footprint.globe().xy(lines[wrong].target.cell)?;
        let state = if found[wrong] { "clear" } else { "blocked" };
        bail!(
            Internal,
            "the last check found the sight line from {x}, {y} to {to_x}, {to_y} {state}, and the search did not"
        )
    }

    /// Checks a plan that took `spent` to make. The time decides only how large the sample is.
    pub fn run(&self, spent: Duration) -> Result<()> {
        let started = Instant::now();
        let surface = &self.problem.siting.ground.surface;
        surface.check_read()?;
        let wanted = &self.problem.wanted().spans;
        if wanted.is_empty() {
            return Ok(());
        }
        let mut starts = vec![0];
        for (index, span) in wanted.iter().enumerate() {
            starts.push(starts[index] + spans::edge_count(span));
        }
        let mut sample = 0..FIRST;
        loop {
            let mut claims = Vec::new();
            for index in sample.clone() {
                let share = ((index as f64 + 0.5) * GOLDEN).fract();
                let other = (self.other_eye)((index as f64 * std::f64::consts::SQRT_2).fract());
                claims.extend(self.claims(&position(wanted, &starts, share), other)?);
            }
            self.judge(claims)?;
            if sample.end >= MOST || started.elapsed() > spent.mul_f64(SHARE) {
                return surface.check_read();
            }
            sample = sample.end..2 * sample.end;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::ground::siting::Purpose;
    use crate::{Dem, Options, ReadOptions, Route, Site};

    /// A road along the middle row of a model whose middle column is `ridge` metres high.
    fn road(ridge: f64) -> Route {
        let heights = (0..81 * 9).map(|cell| if cell % 81 == 40 { ridge } else { 0.0 }).collect();
        let transform = [500_000.0, 10.0, 0.0, 5_000_000.0, 0.0, -10.0];
        let dem = Dem::from_grid(heights, 81, 9, transform, Some("EPSG:32632"), None).unwrap();
        let line = vec![[500_005.0, 4_999_955.0], [500_805.0, 4_999_955.0]];
        Route::from_lines(&[line], ReadOptions::new().dem(dem)).unwrap()
    }

    /// Checks what a search on the ground of `believed` says of one guard, on the ground of `real`.
    fn check(believed: &Route, real: &Route, claims_all: bool) -> Result<()> {
        let control = Control::new(1, None);
        let mut options = Options::new();
        options.observer_height(5.0)?;
        let guards = [Site::at(0.0)?];
        let purpose = Purpose::Check(&guards);
        let mut problem = GroundProblem::new(believed, &options, purpose, usize::MAX, &control)?;
        problem.siting.footprint = real;
        let eye = problem.siting.guards[0].eye.expect("no clutter");
        let gaps = problem.wanted().without(&problem.view(Some(&eye))).spans;
        let unseen = if claims_all { &[][..] } else { &gaps };
        LastCheck {
            problem: &problem,
            observers: &[eye],
            other_eye: &|_| None,
            unseen,
            control: &control,
        }
        .run(Duration::ZERO)
    }

    #[test]
    fn false_sky_false_walls_and_false_covers_are_caught() {
        let (plain, ridge) = (road(0.0), road(50.0));
        assert_eq!(check(&plain, &plain, true), Ok(()));
        assert_eq!(check(&ridge, &ridge, false), Ok(()));
        for (result, words) in [
            (check(&plain, &ridge, true), "blocked"),
            (check(&ridge, &plain, false), "clear"),
            (check(&ridge, &ridge, true), "does not see"),
        ] {
            assert!(result.unwrap_err().to_string().contains(words), "{words}");
        }
    }
}
