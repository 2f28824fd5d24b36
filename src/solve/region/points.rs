//! Given points as the targets on a region. Target `i` is vertex `i`.

use crate::earth::Side;
use crate::error::Result;
use crate::geometry::{Pos, Span};
use crate::ground::Located;
use crate::solve::ground::rules::sides;
use crate::solve::ground::siting::Siting;
use crate::solve::ground::targets::{Part, Targets};
use crate::solve::problem::Stretches;
use crate::surface::{GridPoint, Sight, Track};

pub(super) struct PointTargets {
    given: Vec<Located>,
    /// The same at the heights that guards look for.
    track: Track,
    wanted: Vec<Span>,
}

impl PointTargets {
    pub fn new(siting: &Siting) -> Result<Self> {
        let given = siting.targets.clone();
        let xy: Vec<_> = given.iter().map(|target| target.xy).collect();
        let sides = sides(siting.footprint, &siting.options.ignore.areas, &xy)?;
        let mut tops = Vec::new();
        let mut own_heights = Vec::new();
        let mut wanted = Vec::new();
        for (index, Located { foot, site, .. }) in given.iter().enumerate() {
            let height = site.height.unwrap_or(siting.options.sight.target_height);
            tops.push(foot.raised(siting.ground.clutter(foot.cell) + height));
            if site.height.is_some() {
                own_heights.push(index as u32);
            }
            if sides[index] != Side::Inside {
                wanted.push([index; 2].map(Pos::vertex));
            }
        }
        Ok(Self { track: Track { own_heights, ..Track::new(tops, &wanted) }, given, wanted })
    }
}

impl Targets for PointTargets {
    fn wanted(&self) -> &[Span] {
        &self.wanted
    }

    fn is_points(&self) -> bool {
        true
    }

    fn top(&self, at: &Pos) -> GridPoint {
        self.track.point(at)
    }

    fn has_own_height(&self, at: &Pos) -> bool {
        self.track.has_own_height(at.floor())
    }

    fn view(&self, sight: Sight, eye: &GridPoint, _part: &Part) -> Vec<Span> {
        self.track.view(sight, eye)
    }

    fn along(&self, _at: &Pos) -> f64 {
        0.0
    }

    fn extent(&self) -> f64 {
        0.0
    }

    fn weight(&self, at: &Pos) -> f64 {
        self.given[at.floor()].site.weight.unwrap_or(1.0)
    }

    fn stretches(&self, spans: &[Span]) -> Stretches {
        let ends = spans.iter().map(|[at, _]| [at.floor() as f64; 2]).collect();
        Stretches { ends, lines: Vec::new() }
    }

    fn located(&self, at: &Pos) -> Located {
        self.given[at.floor()].clone()
    }

    fn given(&self, at: &Pos) -> Option<&Located> {
        self.given.get(at.floor())
    }
}
