//! Observers on a profile that have a range, a sector or a target height of their own.
//!
//! The search relies on sight being mutual, which theirs is not. So where a site has its own sight,
//! the views of all sites are listed, and the cover is found from those.

use super::places::CandidateList;
use super::problem::ProfileProblem;
use crate::cover::{self, Instance, Lists, Method, Score};
use crate::discretize::{self, Witnesses};
use crate::earth::between::unwrap;
use crate::earth::{Crs, Site};
use crate::error::Result;
use crate::geometry::{Eye, Sight, Span, spans};
use crate::profile::Profile;
use crate::solve::job::{FoundCover, Job, LeewayHints, Plan};
use crate::solve::views::Demand;

/// The bearing of the line on the edge that holds `distance`, unless it has no coordinates.
fn bearing(profile: &Profile, distance: f64) -> Option<f64> {
    let xy = profile.coordinates()?;
    let edge = profile.edge_at(distance).min(xy.len() - 2);
    let (mut from, mut to) = (xy[edge], xy[edge + 1]);
    let mut east = to[0] - from[0];
    if let Some(crs) = profile.parsed_crs().filter(|crs| Crs::is_on_earth(crs)) {
        let to_degrees = crs.to_degrees().ok()?;
        from = to_degrees.apply(from).ok()?;
        to = to_degrees.apply(to).ok()?;
        east = (unwrap(to[0], from[0]) - from[0]) * from[1].to_radians().cos();
    }
    Some(east.atan2(to[1] - from[1]).to_degrees())
}

/// The open stretches that the range and the sector of a `site` at `distance` hide from it. It
/// looks along the line in a direction if its sector holds the bearing that the line has there.
fn out_of_reach(profile: &Profile, site: &Site, distance: f64) -> Vec<[f64; 2]> {
    let mut reach = [site.range.unwrap_or(f64::INFINITY); 2];
    let behind = bearing(profile, distance.next_down()).map(|bearing| bearing + 180.0);
    for (reach, bearing) in reach.iter_mut().zip([behind, bearing(profile, distance)]) {
        if let Some(([from, to], bearing)) = site.sector.zip(bearing)
            && (bearing - from + 1e-6).rem_euclid(360.0) > (to - from).rem_euclid(360.0) + 2e-6
        {
            *reach = 0.0;
        }
    }
    vec![[f64::NEG_INFINITY, distance - reach[0]], [distance + reach[1], f64::INFINITY]]
}

impl ProfileProblem<'_> {
    /// What `eye` sees with the sight of its `site`.
    pub fn own_view(&self, eye: &Eye, site: &Site) -> Vec<Span> {
        let scene = &self.scene;
        let range = scene.sight.range.filter(|_| site.range.is_none());
        let common = site.target_height.unwrap_or(self.options.sight.target_height);
        let sight = |height: f64| Sight { lift: scene.lift(height), range };
        let mut view = Vec::new();
        if self.options.targets.is_none() {
            view = scene.terrain.view(eye, sight(common), None, usize::MAX);
        }
        for targets in self.targets.chunk_by(|a, b| a.0 == b.0) {
            let at = &targets[0].0;
            let heights = targets.iter().map(|(_, target)| target.height.unwrap_or(common));
            if scene.terrain.sees(eye, sight(heights.fold(f64::MAX, f64::min)), at) {
                view.push([at.clone(), at.clone()]);
            }
        }
        scene.without(view, &out_of_reach(&scene.profile, site, scene.distance(&eye.at)))
    }
}

impl Job<'_, ProfileProblem<'_>> {
    /// Covers `demand` with `candidates` whose views are all listed.
    pub(super) fn plan_listed(
        &self,
        candidates: &CandidateList,
        demand: &Demand,
    ) -> Result<Plan<u32>> {
        let views: Vec<Vec<Span>> = candidates.added.values().cloned().collect();
        let Witnesses { points, rows, unseen } =
            discretize::witnesses(&views, &demand.spans, &demand.needs)?;
        let mut lists = Lists::new();
        for (row, _) in &rows {
            lists.push(row.iter().copied());
        }
        let costs = candidates.list.iter().map(|candidate| candidate.cost).collect();
        let instance = Instance::new(lists, costs, rows.iter().map(|&(_, need)| need).collect());
        let mut parts = cover::solve(&instance, self.method(), self.control);
        if parts.is_empty() {
            parts = cover::solve(&instance, Method::Greedy, &self.control.patient());
        }
        let mut guards: Vec<u32> = parts.iter().flat_map(|part| part.columns.clone()).collect();
        guards.sort_unstable();
        let left = guards.iter().fold(demand.clone(), |left, &guard| {
            left.relieved_by(&views[guard as usize], self.control)
        });
        let unseeable = spans::union(unseen);
        let outcome = FoundCover {
            guards,
            bound: parts.iter().map(|part| part.score).sum::<Score>().bound,
            witnesses: points,
            closed: true,
            unseen: left.without(&unseeable).spans,
            rounds: 0,
            swap_size: parts.iter().map(|part| part.swap_size).max().unwrap_or(0),
            hints: LeewayHints::default(),
        };
        Ok(Plan { outcome, unseeable: (!unseeable.is_empty()).then_some(unseeable) })
    }
}
