//! What the solvers ask of the options.

use super::{Cover, Options, Solver};
use crate::control::Control;
use crate::earth::{Crs, Site};
use crate::limits;
use std::collections::BTreeSet;
use std::time::{Duration, Instant};

impl Options {
    /// The sites, the targets, the existing observers, and then `guards`.
    pub(crate) fn given<'a>(&'a self, guards: &'a [Site]) -> [&'a [Site]; 4] {
        let [sites, targets] =
            [&self.sites, &self.targets].map(|list| list.as_deref().unwrap_or_default());
        [sites, targets, &self.existing, guards]
    }

    /// Adds what was assumed in reading the given points, and what is rough about bringing them and
    /// the polygons into `crs`, `near` a point of it.
    pub(crate) fn add_warnings(
        &self,
        guards: &[Site],
        crs: Option<&Crs>,
        near: Option<[f64; 2]>,
        warnings: &mut Vec<String>,
    ) {
        let sites = || self.given(guards).into_iter().flatten();
        let mut firsts: Vec<&Site> = sites().filter(|site| site.xy.is_some()).collect();
        firsts.dedup_by(|a, b| a.crs.as_ref().map(Crs::name) == b.crs.as_ref().map(Crs::name));
        let mut doubts: BTreeSet<String> =
            firsts.iter().filter_map(|site| site.doubt(crs)).collect();
        for area in self.forbid.areas.iter().chain(&self.ignore.areas).chain(&self.within) {
            warnings.extend(area.warnings.iter().cloned());
            doubts.extend(near.and_then(|near| area.doubt(crs, near)));
        }
        doubts.retain(|doubt| !warnings.contains(doubt));
        warnings.extend(sites().flat_map(|site| site.warnings.iter().cloned()));
        for (lines, _) in &self.near {
            warnings.extend(lines.warnings.iter().cloned());
        }
        warnings.extend(doubts);
    }

    /// Whether new guards are kept to gentle slopes, to polygons or near lines.
    pub(crate) fn has_rules_of_place(&self) -> bool {
        self.max_slope.is_some() || !self.within.is_empty() || !self.near.is_empty()
    }

    /// The threads and the deadline of a solve that starts now.
    pub(crate) fn control(&self) -> Control {
        let limit = self.time_limit.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        Control::new(self.threads, limit.and_then(|limit| Instant::now().checked_add(limit)))
    }

    /// Larger plans get no leeway or alternatives; `None` if no plan does.
    pub(crate) fn most_guards_with_leeway(&self) -> Option<usize> {
        match self.leeway {
            Some(wanted) => wanted.then_some(usize::MAX),
            None => Some(limits::LEEWAY_GUARDS),
        }
    }

    pub(crate) fn wants_leeway(&self, guards: usize) -> bool {
        self.most_guards_with_leeway().is_some_and(|most| guards <= most)
    }

    /// Whether what must be seen is a set of points.
    pub(crate) fn wants_points(&self) -> bool {
        self.targets.is_some() || self.cover == Some(Cover::Vertices)
    }

    pub(crate) fn width(&self) -> f64 {
        self.corridor.unwrap_or(0.0)
    }

    pub(crate) fn need(&self) -> u32 {
        self.redundancy.unwrap_or(1)
    }

    pub(crate) fn chosen_solver(&self) -> Solver {
        self.solver.unwrap_or(Solver::Exact)
    }

    pub(crate) fn chosen_epsilon(&self) -> Option<f64> {
        (self.chosen_solver() == Solver::Ptas).then(|| self.epsilon.unwrap_or(0.05))
    }

    pub(crate) fn has_costs(&self) -> bool {
        self.sites.iter().flat_map(|sites| sites.iter()).any(|site| site.cost.is_some())
    }
}
