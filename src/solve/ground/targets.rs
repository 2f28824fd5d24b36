//! What guards look for over a model. Each kind of ground has its own, and shares all else.

use super::siting::Siting;
use crate::error::Result;
use crate::geometry::{Pos, Span};
use crate::ground::{Footprint, Located};
use crate::solve::options::Options;
use crate::solve::problem::Stretches;
use crate::solve::results::Context;
use crate::surface::viewshed::CellSet;
use crate::surface::{EyeTree, GridPoint, Pieces, Sight};

/// A kind of ground that is covered with true sight.
pub(in crate::solve) trait Coverable: Footprint {
    /// Refuses the options that have no meaning here.
    fn check(&self, options: &Options) -> Result<()>;

    /// What was converted, dropped or assumed in making it.
    fn warnings(&self) -> &[String];

    /// What must be seen, and what results say of the problem. `warnings` are all so far.
    fn targets<'a>(
        &'a self,
        siting: &Siting<'a>,
        warnings: Vec<String>,
    ) -> Result<(Box<dyn Targets + 'a>, Context)>;
}

/// Some of the targets, arranged for many views of them.
#[derive(Default)]
pub(in crate::solve) enum Part {
    #[default]
    All,
    Pieces(Pieces),
    Cells(CellSet),
}

/// What bounds the views of targets that are cells.
pub(in crate::solve) struct CellLoad {
    /// No view sweeps more cells.
    pub in_range: usize,
    /// No cell weighs more. Without weights, each measures 1.
    pub greatest_weight: Option<f64>,
}

/// Targets, as positions on numbered edges and vertices.
pub(in crate::solve) trait Targets: Sync {
    /// What must be seen, in order.
    fn wanted(&self) -> &[Span];

    /// Whether that is a set of vertices, and not of stretches.
    fn is_points(&self) -> bool;

    /// Whether a search without a time limit ends when it makes no more progress.
    fn ends_when_stalled(&self) -> bool {
        false
    }

    /// `None` unless the targets are cells.
    fn cell_load(&self) -> Option<CellLoad> {
        None
    }

    /// What guards look for at `at`.
    fn top(&self, at: &Pos) -> GridPoint;

    /// Whether the target at `at` keeps its height for an eye that has its own target height.
    fn has_own_height(&self, _at: &Pos) -> bool {
        false
    }

    fn part(&self, _spans: &[Span]) -> Part {
        Part::default()
    }

    /// What `eye` sees, of `part` at least, in order. `sight` has that eye's range, sector and lift.
    fn view(&self, sight: Sight, eye: &GridPoint, part: &Part) -> Vec<Span>;

    /// Tells `hear` what the eyes of `eye_tree` see of one edge. It returns the part that it still
    /// wants to hear of. Unless this is replaced, an edge is seen whole or not at all.
    fn glimpses(
        &self,
        sight: Sight,
        eye_tree: &EyeTree,
        edge: usize,
        hear: &mut dyn FnMut(u32, Vec<Span>) -> Option<Span>,
    ) {
        let whole = [edge, edge + 1].map(Pos::vertex);
        for eye in eye_tree.seers(sight, &self.top(&whole[0])) {
            if hear(eye, vec![whole.clone()]).is_none() {
                return;
            }
        }
    }

    /// How much lies before `at`: metres, or the weight of cells.
    fn along(&self, at: &Pos) -> f64;

    /// How much there is in all.
    fn extent(&self) -> f64;

    /// How much the vertex `at` counts, where the targets are points.
    fn weight(&self, at: &Pos) -> f64;

    fn stretches(&self, spans: &[Span]) -> Stretches;

    /// The ground at `at`.
    fn located(&self, at: &Pos) -> Located;

    /// The given target that `at` names, if it names one.
    fn given(&self, at: &Pos) -> Option<&Located>;
}
