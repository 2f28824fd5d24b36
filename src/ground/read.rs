//! Reads the ground that sight lines can cross, with its clutter.

use super::{ClutterModel, Footprint};
use crate::control::Control;
use crate::earth::{SightSettings, curvature};
use crate::error::{Result, bail};
use crate::limits;
use crate::surface::{GridPoint, Lattice, OUTSIDE, Outline, SIDE, Square, Surface, Track};

const SMALLER: &str =
    "give a max range or less ground, or make the cells larger with `gdalwarp -r bilinear -tr`";

/// Where sight lines can run.
pub(crate) struct Reach<'a> {
    /// They stay inside this,
    pub outline: &'a Outline,
    /// end on the footprint or on one of these targets,
    pub targets: &'a Track,
    /// and are no longer than this.
    pub range: Option<f64>,
    /// The most cells that may be read.
    pub limit: usize,
}

impl Reach<'_> {
    /// Whether a sight line may need a cell of `square`.
    fn meets(&self, footprint: &dyn Footprint, square: Square) -> bool {
        if !self.outline.meets(square) {
            return false;
        }
        let Some(range) = self.range else { return true };
        let (middle, radius) = footprint.globe().circle(square);
        let farthest = range + radius + 4.0 * footprint.globe().spacing[1];
        let is_far = footprint.metres_from(&middle) > farthest
            && self.targets.nearest(&middle).is_none_or(|(_, metres)| metres > farthest);
        !is_far
    }

    /// The blocks to read, row by row.
    fn blocks(&self, footprint: &dyn Footprint) -> Result<Vec<[i64; 2]>> {
        let Outline { low, high, .. } = self.outline;
        if (0..2).any(|axis| high[axis] - low[axis] > limits::SURFACE_SPAN) {
            bail!(
                Limit,
                "a job with all its places may span at most {} columns or rows: split it, or use a coarser model",
                limits::SURFACE_SPAN
            );
        }
        let side = SIDE as i64;
        let margin = Outline::MARGIN;
        let mut stack = Square::around(low.map(|c| c - margin), high.map(|c| c + margin), side);
        let mut blocks = Vec::new();
        while let Some(square) = stack.pop() {
            if !self.meets(footprint, square) {
                continue;
            }
            if square.side > side {
                stack.extend(square.quarters());
                continue;
            }
            if blocks.len() >= self.limit / (SIDE * SIDE) {
                bail!(
                    Limit,
                    "sight lines can cross more than {} cells of the model, which is the limit: {SMALLER}",
                    self.limit
                );
            }
            blocks.push(square.first.map(|c| c / side));
        }
        blocks.sort_unstable_by_key(|&[x, y]| (y, x));
        Ok(blocks)
    }
}

pub(crate) struct Ground {
    pub surface: Surface,
    clutter: Option<Lattice<f64>>,
}

impl Ground {
    /// The ground under every sight line of `reach`.
    pub fn read(
        footprint: &dyn Footprint,
        reach: &Reach,
        sight: &SightSettings,
        control: &Control,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let globe = footprint.globe();
        let mut heights = Lattice::new(reach.blocks(footprint)?, OUTSIDE);
        let mut notes = Vec::new();
        globe.model().fill(&mut heights, control, &mut notes)?;
        notes.retain(|note| !warnings.contains(note));
        warnings.extend(notes);

        let read =
            |model: &ClutterModel| model.read(globe, &heights, reach.outline, control, warnings);
        let clutter = footprint.clutter().map(read).transpose()?;
        if let Some(clutter) = &clutter {
            for (height, above) in heights.values_mut().iter_mut().zip(clutter.values()) {
                *height += above;
            }
        }
        let drop = sight.refraction.map_or(0.0, curvature::coefficient);
        let surface = Surface::new(heights, globe.spacing[1], drop, sight.max_range);
        Ok(Self { surface, clutter })
    }

    pub fn has_clutter(&self) -> bool {
        self.clutter.is_some()
    }

    /// The clutter at `cell`. It is bilinear between cell centres, and in the outer half of an edge
    /// cell it keeps that cell's value, as the ground does.
    pub fn clutter(&self, cell: [f64; 2]) -> f64 {
        let Some(clutter) = &self.clutter else { return 0.0 };
        let [x, y] = cell.map(|c| c.floor() as i64);
        let [across, down] = cell.map(|c| c - c.floor());
        let at = |x: i64, y: i64| {
            let is_held = self.surface.heights().get(x, y) != OUTSIDE;
            is_held.then(|| clutter.get(x, y))
        };
        let blend = |a: Option<f64>, b: Option<f64>, share: f64| match (a, b) {
            (Some(a), Some(b)) => Some(a * (1.0 - share) + b * share),
            _ => a.or(b),
        };
        let row = |y: i64| blend(at(x, y), at(x + 1, y), across);
        blend(row(y), row(y + 1), down).unwrap_or(0.0)
    }

    /// The bare height of a cell: NaN in a void, and `None` outside the model.
    pub fn height(&self, [x, y]: [i64; 2]) -> Option<f64> {
        let top = self.surface.heights().get(x, y);
        let clutter = self.clutter.as_ref().map_or(0.0, |clutter| clutter.get(x, y));
        (top != OUTSIDE).then_some(top - clutter)
    }

    /// The bare ground at a cell centre, unless it is unknown.
    pub fn bare(&self, cell: [f64; 2]) -> Option<f64> {
        self.height(cell.map(|c| c as i64)).filter(|height| height.is_finite())
    }

    /// The eye on a mast at `foot`, unless the clutter is above it.
    pub fn eye(&self, foot: &GridPoint, mast: f64) -> Option<GridPoint> {
        (mast + 1e-9 >= self.clutter(foot.cell)).then(|| foot.raised(mast))
    }
}
