//! The discretization of Friedrichs, Hemmer and Schmidt, *A PTAS for the continuous 1.5D Terrain
//! Guarding Problem* (2014): the candidates U, and the witnesses W(G) of a finite set of guards.

mod overlay;
mod witnesses;

pub(crate) use overlay::Overlay;
pub(crate) use witnesses::{Witnesses, witnesses};

use crate::control::Control;
use crate::error::{Result, bail};
use crate::geometry::{Eye, Pos, Sight, Terrain};
use crate::limits;

/// U: the vertices, and the ends of every vertex's visibility intervals. It has O(n²) points.
pub(crate) fn candidates(terrain: &Terrain, control: &Control) -> Result<Vec<Pos>> {
    let count = terrain.vertices().len();
    let limit = limits::CANDIDATES;
    let mut all: Vec<Pos> = (0..count.min(limit + 1)).map(Pos::vertex).collect();
    let vertices = all.clone();
    let inner_ends = |at: &Pos| -> Vec<Pos> {
        let view = terrain.view(
            &Eye::new(at.clone(), 0),
            Sight { lift: 0, range: None },
            None,
            usize::MAX,
        );
        view.into_iter().flatten().filter(|end| !end.is_vertex()).collect()
    };
    // Duplicates are removed now and then, so that a refusal comes early and memory stays small.
    let mut batches = vertices.chunks(256).peekable();
    while let Some(batch) = batches.next() {
        all.extend(control.map(batch, 64, inner_ends).into_iter().flatten());
        if all.len() > 2 * limit || batches.peek().is_none() || count > limit {
            all.sort();
            all.dedup();
            if all.len() > limit || control.stopped() {
                bail!(
                    Limit,
                    "too large to discretize: U has more than {limit} candidates (solve has no such limit)"
                );
            }
        }
    }
    Ok(all.iter().map(Pos::reduced).collect())
}
