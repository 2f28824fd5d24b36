//! The dual of a sweep: witnesses along a chain, of which no place sees two.

use super::CoverProblem;
use crate::geometry::{Pos, Span, spans};
use crate::solve::profile::places::Places;

/// How many intervals are looked at, and how many steps are tried, for one witness.
const TRIES: usize = 8;

impl<P: Places> CoverProblem<'_, P> {
    /// The first and the last place that sees `at`, as far as its nearest intervals show.
    fn hull(&self, at: &Pos) -> Span {
        let sight = self.scene.looking_for(self.places.lift());
        let region = self.scene.terrain.view(&self.scene.target(at.clone()), sight, None, TRIES);
        [region[0][0].clone(), region[region.len() - 1][1].clone()]
    }

    /// The first point from `at` on that no place up to `taken` sees, or the last one tried.
    fn out_of_sight(&self, mut at: Pos, taken: &Pos, limit: &Pos) -> Pos {
        for _ in 0..TRIES {
            let sight = self.scene.looking_for(self.places.lift());
            let target = self.scene.target(at.clone());
            let behind = [Pos::vertex(0), taken.clone()];
            let seers = self.scene.terrain.view(&target, sight, Some(&behind), 1);
            let ahead = [at.clone(), limit.clone()];
            let end = |place: &Pos| {
                let place =
                    self.places.last_in(self.scene, &[seers[0][0].clone(), place.clone()], true)?;
                let view = self.scene.view(&self.places.eye(&place), Some(&ahead), 1);
                view.into_iter().find(|[from, _]| *from <= at).map(|[_, end]| end)
            };
            match seers
                .first()
                .into_iter()
                .flatten()
                .filter_map(end)
                .max()
                .filter(|end| end < limit)
            {
                Some(end) if end.just_after() < *limit => at = end.just_after(),
                _ => break,
            }
        }
        at
    }

    /// Witnesses in the sorted `spans`, each out of sight of the places that see the last.
    /// Unless `careful`, only the ground in plain sight is considered, which is right where it is
    /// smooth.
    pub(super) fn witness_chain(&self, spans: &[Span], careful: bool) -> Vec<Pos> {
        let (mut witnesses, mut reach, mut taken): (_, Option<Pos>, Option<Pos>) =
            (Vec::new(), None, None);
        for [from, to] in spans {
            while reach.as_ref().is_none_or(|reach| reach < to) && !self.control.stopped() {
                let rest =
                    [reach.as_ref().map_or(from, |reach| reach.max(from)).clone(), to.clone()];
                let mut at = Some(rest[0].just_after())
                    .filter(|at| at < to)
                    .unwrap_or_else(|| spans::probe(&rest));
                if let Some(taken) = taken.as_ref().filter(|_| from < to) {
                    at = self.out_of_sight(at, taken, to);
                }
                let passed = to.min(&Pos::vertex(at.floor() + 1)).clone();
                let found = self.farthest(&at, true).filter(|(_, core, _)| core[1] > at);
                let (end, binding) =
                    found.map_or((passed, None), |(_, [_, end], binding)| (end, Some(binding)));
                let rivals = binding
                    .filter(|binding| *binding != at && self.demand.need(binding) > 0)
                    .into_iter()
                    .chain([at]);
                reach = Some(end);
                if !careful {
                    witnesses.extend(rivals);
                    continue;
                }
                let rivals: Vec<_> = rivals.map(|at| (self.hull(&at), at)).collect();
                let clear = |[first, _]: &Span| taken.as_ref().is_none_or(|taken| first > taken);
                taken = rivals
                    .iter()
                    .min_by_key(|(hull, _)| (!clear(hull), &hull[1]))
                    .map(|(hull, _)| hull[1].clone());
                witnesses.extend(rivals.into_iter().map(|(_, at)| at));
            }
        }
        witnesses
    }
}
