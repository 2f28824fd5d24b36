//! The stretch around a guard within which it alone may move.
//!
//! A guard must keep what it is credited with, unless others see that too. What is seen from both
//! ends of a straight piece of ground is seen from all of it. So the guard walks from vertex to
//! vertex. Only where it loses a credit is the exact limit worked out, and are helpers looked for.

use crate::control::Control;
use crate::geometry::{Pos, Span, spans};
use crate::solve::profile::guard_index::GuardIndex;
use crate::solve::profile::problem::ProfileProblem;
use crate::solve::views::Demand;
use std::cmp::Ordering;

/// The most vertices that a guard walks on each side.
const STRIDES: usize = 2000;

pub(super) struct WalkResult {
    pub span: Span,
    /// The credits that it keeps everywhere in there.
    pub duty: Vec<Span>,
    /// The others, each with a guard that would take it over.
    pub handovers: Vec<(usize, Span)>,
}

/// One guard's search for its room.
pub(super) struct Walk<'a> {
    pub problem: &'a ProfileProblem<'a>,
    pub demand: &'a Demand,
    pub guard_index: &'a GuardIndex<'a>,
    pub control: &'a Control,
    pub guard: usize,
    /// Its sorted credits, less the handovers.
    pub duty: Vec<Span>,
    pub handovers: Vec<(usize, Span)>,
}

/// Takes from `pieces` a part that lies on one edge.
fn next_part(pieces: &mut Vec<Span>) -> Option<Span> {
    let [from, to] = pieces.pop()?;
    let cut = Pos::vertex(from.floor() + 1);
    if cut >= to {
        return Some([from, to]);
    }
    pieces.push([cut.clone(), to]);
    Some([from, cut])
}

impl Walk<'_> {
    fn mast(&self) -> i64 {
        self.problem.scene.mast_of(&self.guard_index.eyes()[self.guard])
    }

    fn missed_from(&self, at: &Pos) -> Vec<Span> {
        let scene = &self.problem.scene;
        let look = scene.eye(at.clone(), self.mast()).zip(spans::hull(&self.duty));
        let view = look.map(|(eye, window)| scene.view(&eye, Some(&window), usize::MAX));
        spans::without(&self.duty, &view.unwrap_or_default())
    }

    /// How far from `good` toward `far`, on one edge, `corner` is seen.
    fn keeps(&self, corner: &Pos, good: &Pos, far: &Pos) -> Pos {
        let scene = &self.problem.scene;
        // Over clutter, an eye is not at one height above what blocks sight.
        if scene.has_clutter() {
            return good.clone();
        }
        let target = scene.target(corner.clone());
        let window = [good.min(far).clone(), good.max(far).clone()];
        let region =
            scene.terrain.view(&target, scene.looking_for(self.mast()), Some(&window), usize::MAX);
        let own = region.iter().find(|[from, to]| from <= good && good <= to);
        own.map_or(good, |span| &span[usize::from(good < far)]).clone()
    }

    /// Finds enough others that see `part` from its end `corner` on, and gives them all of the duty
    /// that they see. Returns that.
    fn hand_over(&mut self, corner: &Pos, part: &Span) -> Option<Vec<Span>> {
        let (wanted, need) = self.demand.holding(&spans::probe(part))?;
        let window = spans::clip(&spans::hull(&self.duty)?, wanted)?;
        let mut helpers = Vec::new();
        let mut common = None::<Vec<Span>>;
        self.guard_index.seers(corner, need as usize, &mut helpers, |other| {
            let view = if other == self.guard {
                return false;
            } else {
                self.guard_index.view(other, &window)
            };
            let helps = spans::shared(part, &view).any(|seen| seen.contains(corner));
            if helps {
                common = Some(
                    common.as_ref().map(|common| spans::intersect(common, &view)).unwrap_or(view),
                );
            }
            helps
        });
        let seen = common.filter(|_| helpers.len() == need as usize)?;
        for handover in self.duty.iter().flat_map(|span| spans::shared(span, &seen)) {
            self.handovers.extend(helpers.iter().map(|&helper| (helper, handover.clone())));
        }
        self.duty = spans::without(&self.duty, &seen);
        Some(seen)
    }

    /// How far from `good` toward `far`, on one edge, the guard keeps all that nobody takes over.
    fn limit(&mut self, good: &Pos, mut far: Pos) -> Pos {
        let mut missed = self.missed_from(&far);
        let mut tried = None::<Pos>;
        while let Some(part) = next_part(&mut missed).filter(|_| !self.control.stopped()) {
            for corner in &part {
                if tried.replace(corner.clone()).as_ref() == Some(corner) {
                    continue;
                }
                let end = self.keeps(corner, good, &far);
                if let Some(taken) = (end != far).then(|| self.hand_over(corner, &part)).flatten() {
                    missed.push(part.clone());
                    missed = missed.iter().flat_map(|span| spans::subtract(span, &taken)).collect();
                    tried = None;
                    break;
                }
                far = end;
                if far == *good {
                    return far;
                }
            }
        }
        far
    }

    /// How far the guard gets toward `end`.
    fn reach(&mut self, end: &Pos) -> Pos {
        let mut good = self.guard_index.eyes()[self.guard].at.clone();
        for _ in 0..STRIDES {
            let next = match end.cmp(&good) {
                _ if self.control.stopped() => break,
                Ordering::Less => Pos::vertex(good.ceil() - 1).max(end.clone()),
                Ordering::Equal => break,
                Ordering::Greater => Pos::vertex(good.floor() + 1).min(end.clone()),
            };
            good = self.limit(&good, next.clone());
            if good != next {
                break;
            }
        }
        good
    }

    /// `None` if the job is stopped.
    pub fn room(mut self) -> Option<WalkResult> {
        let here = [0; 2].map(|_| self.guard_index.eyes()[self.guard].at.clone());
        let allowed = spans::meeting(&self.problem.allowed, &here).first().unwrap_or(&here).clone();
        let span = allowed.map(|end| self.reach(&end));
        (!self.control.stopped()).then_some(WalkResult {
            span,
            duty: self.duty,
            handovers: self.handovers,
        })
    }
}
