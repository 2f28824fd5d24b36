//! The candidates of a profile, as the shared solvers see them.

use super::places::{Anywhere, Candidate, CandidateList, Places};
use super::problem::ProfileProblem;
use super::sight::ProfileSight;
use crate::control::Control;
use crate::geometry::Pos;
use crate::solve::costs::Costs;
use crate::solve::partial::Layout;
use crate::solve::problem::Candidates;
use crate::solve::results::Point;
use crate::solve::views::Views;

/// The ends of the stretches that see `witnesses`. Any other place sees no more of them than the
/// end before it does.
pub(super) fn ends(scene: &ProfileSight, places: &Anywhere, witnesses: &[Pos]) -> CandidateList {
    let ends = witnesses.iter().flat_map(|at| places.seeing(scene, at)).flatten();
    let mut ends: Vec<Pos> = ends.map(|at| scene.terrain.summit(&at)).collect();
    ends.sort();
    ends.dedup();
    CandidateList::new(
        scene,
        ends.iter().map(|at| Candidate::plain(places.eye(at))).collect(),
        Costs::COUNT,
    )
}

pub(super) struct ProfileCandidates<'a> {
    pub problem: &'a ProfileProblem<'a>,
    pub candidates: &'a CandidateList,
    pub control: &'a Control,
}

impl Layout for ProfileCandidates<'_> {
    fn cell(&self, place: u32) -> [u32; 2] {
        [place, 0]
    }

    fn height(&self, place: u32) -> f64 {
        let eye = &self.candidates.list[place as usize].eye;
        (self.problem.scene.terrain.vertices()[eye.at.floor()][1] + eye.lift[0]) as f64
    }

    fn view_seconds(&self) -> f64 {
        5e-6
    }
}

impl Candidates for ProfileCandidates<'_> {
    fn count(&self) -> usize {
        self.candidates.list.len()
    }

    fn costs(&self) -> Costs {
        self.candidates.costs
    }

    fn cost(&self, place: u32) -> u128 {
        self.candidates.cost(&place)
    }

    fn views<'a>(&'a self, places: &'a [u32]) -> Views<'a> {
        self.candidates.views(&self.problem.scene, places)
    }

    fn row(&self, at: &Pos) -> Vec<u32> {
        self.candidates
            .seeing(&self.problem.scene, at)
            .into_iter()
            .flat_map(|[from, to]| from..=to)
            .collect()
    }

    fn label(&self, place: u32) -> String {
        self.problem.scene.point(&self.candidates.list[place as usize].eye.at).label()
    }

    fn points(&self, places: &[u32]) -> Vec<Point> {
        let mut places = places.to_vec();
        places.sort_unstable();
        self.control.map(&places, 4096, |&place| {
            let candidate = &self.candidates.list[place as usize];
            self.problem.guard(&candidate.eye.at, candidate.site.as_deref())
        })
    }
}
