//! The visibility region of an eye, as closed intervals of the terrain.
//!
//! A scan walks away from the eye and keeps the horizon: the vertex of steepest sight line so far.
//! A target is seen if it is on or above the ray through the horizon. Runs that curve upwards are
//! taken in one step, and hidden ground is skipped by ray shooting, so a scan costs about O(log n)
//! for each interval that it reports, plus one step for each crest that raises the horizon.
//!
//! Sight is symmetric: to find who sees a target, scan from it with the two heights swapped.

use super::eye::{Long, Origin, Ray, Short};
use super::terrain::Chain;
use super::{Eye, Pos, Span, Terrain, spans};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Right,
    Left,
}

/// What an eye looks for: points `lift` above the ground, at most `range` away along the x axis.
#[derive(Clone, Copy)]
pub(crate) struct Sight {
    pub lift: i64,
    pub range: Option<i64>,
}

/// One scan, in the indices of its chain.
struct Scan<'a> {
    chain: &'a Chain,
    lift: i64,
    /// The first vertex after the eye.
    next: usize,
    /// Intervals are wanted from this vertex, or from the eye if that is later, up to `last`.
    first: usize,
    last: usize,
}

impl Scan<'_> {
    /// The vertex of steepest sight line among `next..=first`.
    fn horizon(&self, origin: &impl Origin) -> usize {
        let Chain { vertices, crest, bands, .. } = self.chain;
        let mut horizon = self.first;
        let mut from = self.next;
        while let Some(above) = bands.first_outside(
            vertices,
            &origin.through(vertices[horizon]),
            [from, self.first],
            0,
            None,
        ) {
            horizon = self.first.min(crest[above] as usize);
            from = horizon + 1;
        }
        horizon
    }

    /// Reports each interval as its near and far end, until `emit` returns false.
    fn run(&self, origin: &impl Origin, eye: &Pos, mut emit: impl FnMut(Pos, Pos) -> bool) -> bool {
        let Chain { vertices, crest, bands, .. } = self.chain;
        let raised = |i: usize| [vertices[i][0], vertices[i][1] + self.lift];
        let position = |i: usize| Pos::vertex(self.chain.index(i));
        let (mut at, mut ray, mut open);
        if self.first > self.next && vertices[self.first][0] > vertices[self.next][0] {
            at = self.first;
            ray = origin.through(vertices[self.horizon(origin)]);
            open = ray.reaches(raised(at)).then(|| position(at));
        } else {
            at = self.last.min(crest[self.next] as usize);
            ray = origin.through(vertices[at]);
            open = Some(eye.clone());
        }
        loop {
            let (ceiling, floor) =
                if open.is_some() { (0, Some(self.lift)) } else { (self.lift, None) };
            let Some(found) =
                bands.first_outside(vertices, &ray, [at + 1, self.last], ceiling, floor)
            else {
                return open.is_none_or(|near| emit(near, position(self.last)));
            };
            at = found;
            let crossing =
                || ray.crossing(self.chain.mirror, found - 1, raised(found - 1), raised(found));
            let new_horizon = ray.reaches(vertices[found]);
            if open.is_none() {
                open = Some(crossing());
            } else if !new_horizon && open.take().is_some_and(|near| !emit(near, crossing())) {
                return false;
            }
            if new_horizon {
                at = self.last.min(crest[found] as usize);
                ray = origin.through(vertices[at]);
            }
        }
    }
}

impl Terrain {
    /// Reports the intervals that `eye` sees on one side, nearest first and clipped to `window`.
    /// Without a window the first one starts at the eye. Returns false if `emit` did, to stop.
    pub fn scan(
        &self,
        eye: &Eye,
        sight: Sight,
        direction: Direction,
        window: Option<&Span>,
        mut emit: impl FnMut(Span) -> bool,
    ) -> bool {
        let Some(piece) = self.piece(&eye.at) else { return true };
        let left = direction == Direction::Left;
        let (near, far) = (usize::from(left), usize::from(!left));
        let mut bounds = match left {
            true => [Pos::vertex(piece[0]), eye.at.clone()],
            false => [eye.at.clone(), Pos::vertex(piece[1])],
        };
        let mut clipped = window.is_some();
        let shift = |range: i64| self.shifted(&eye.at, if left { -range } else { range });
        if let Some(end) = sight.range.and_then(shift)
            && (if left { end[0] > bounds[0] } else { end[1] < bounds[1] })
        {
            (bounds[far], clipped) = (end[far].clone(), true);
        }
        if let Some(window) = window {
            let Some(common) = spans::clip(&bounds, window) else { return true };
            bounds = common;
        }
        if bounds[far] == eye.at {
            return emit(bounds);
        }

        let chain = &self.chains[near];
        let behind = |at: &Pos| chain.index(if left { at.ceil() } else { at.floor() });
        let ahead = |at: &Pos| chain.index(if left { at.floor() } else { at.ceil() });
        let next = behind(&eye.at) + 1;
        let first = behind(&bounds[near]);
        let last = ahead(&bounds[far]);
        let scan = Scan { chain, lift: sight.lift, next, first, last };
        let report = |near: Pos, far: Pos| {
            let span = if left { [far, near] } else { [near, far] };
            if clipped { spans::clip(&span, &bounds).is_none_or(&mut emit) } else { emit(span) }
        };

        let a = chain.vertices[chain.index(eye.at.floor())];
        let b = chain.vertices[chain.index(eye.at.ceil())];
        let anchor = [a[0], a[1] + eye.lift[0]];
        let step = [b[0] - a[0], b[1] + eye.lift[1] - anchor[1]];
        let extent = self.extent + eye.lift[0].abs() + eye.lift[1].abs();
        match Short::new(anchor, step, &eye.at, extent) {
            Some(origin) => scan.run(&origin, &eye.at, report),
            None => scan.run(&Long::new(anchor, step, &eye.at), &eye.at, report),
        }
    }

    /// What `eye` sees of `window`, left to right: the `limit` nearest intervals on each side.
    pub fn view(&self, eye: &Eye, sight: Sight, window: Option<&Span>, limit: usize) -> Vec<Span> {
        let mut view: Vec<Span> = Vec::with_capacity(limit.saturating_mul(2).min(8));
        self.scan(eye, sight, Direction::Left, window, |span| {
            view.push(span);
            view.len() < limit
        });
        view.reverse();
        let mut room = limit;
        self.scan(eye, sight, Direction::Right, window, |[from, to]| {
            match view.last_mut() {
                Some(last) if last[1] == from => last[1] = to,
                _ => view.push([from, to]),
            }
            room -= 1;
            room > 0
        });
        view
    }

    /// The far end of the unbroken interval that `eye` sees on one side of itself.
    pub fn reach(&self, eye: &Eye, sight: Sight, direction: Direction) -> Pos {
        let mut end = eye.at.clone();
        self.scan(eye, sight, direction, None, |[from, to]| {
            end = if direction == Direction::Left { from } else { to };
            false
        });
        end
    }

    pub fn sees(&self, eye: &Eye, sight: Sight, target: &Pos) -> bool {
        let direction = if *target < eye.at { Direction::Left } else { Direction::Right };
        !self.scan(eye, sight, direction, Some(&[target.clone(), target.clone()]), |_| false)
    }
}
