//! Reads the ground that sight lines can cross, with its clutter.

use super::Route;
use crate::control::Control;
use crate::dem::{Dem, Model};
use crate::earth::{SightSettings, curvature};
use crate::error::{Result, bail};
use crate::ground::Globe;
use crate::limits;
use crate::surface::{GridPoint, Lattice, OUTSIDE, Outline, SIDE, Square, Surface, Track};

/// A raster of clutter, read at the cell centres of the ground.
pub(crate) struct Canopy(Model);

impl Canopy {
    /// `cells` are those of the route, which the raster must meet.
    pub(super) fn new(
        dem: &Dem,
        globe: &Globe,
        cells: impl Iterator<Item = [f64; 2]>,
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        let points: Vec<_> = cells.map(|cell| globe.model().point(cell)).collect();
        let model = Model::of_clutter(dem, globe.model().crs.as_ref(), &points, notes)?;
        let heights = model.heights(&model.cells(&points)?, &points, notes)?;
        let missing = heights.iter().filter(|height| height.is_nan()).count();
        notes.extend((missing > 0).then(|| {
            format!("it has no height at {missing} vertices, which were taken to be bare")
        }));
        Ok(Self(model))
    }

    fn read(&self, globe: &Globe, blocks: &[[i64; 2]], control: &Control) -> Result<Lattice<f64>> {
        let read = |range: std::ops::Range<usize>| {
            let squares = blocks[range]
                .iter()
                .map(|block| Square { first: block.map(|c| c * SIDE as i64), side: SIDE as i64 });
            let points: Vec<_> =
                squares.flat_map(Square::cells).map(|cell| globe.model().point(cell)).collect();
            self.0.sample(&self.0.cells(&points)?, &mut Vec::new())
        };
        let mut lattice = Lattice::new(blocks.to_vec(), 0.0);
        let mut cells = lattice.values_mut().iter_mut();
        for first in (0..blocks.len()).step_by(2048) {
            let count = (blocks.len() - first).min(2048);
            for heights in
                control.pieces(count, 128, |part| read(first + part.start..first + part.end))
            {
                heights?
                    .into_iter()
                    .zip(cells.by_ref())
                    .for_each(|(height, cell)| *cell = height.unwrap_or(0.0).max(0.0));
            }
        }
        Ok(lattice)
    }
}

pub(crate) struct Ground {
    pub surface: Surface,
    clutter: Option<Lattice<f64>>,
}

impl Ground {
    pub fn has_clutter(&self) -> bool {
        self.clutter.is_some()
    }

    /// The clutter at `cell`, which is bilinear between cell centres.
    pub fn clutter(&self, cell: [f64; 2]) -> f64 {
        let Some(lattice) = &self.clutter else { return 0.0 };
        let ([x, y], [s, t]) = (cell.map(|c| c.floor() as i64), cell.map(|c| c - c.floor()));
        let row = |y: i64| lattice.get(x, y) * (1.0 - s) + lattice.get(x + 1, y) * s;
        row(y) * (1.0 - t) + row(y + 1) * t
    }

    /// The bare ground at a cell centre, unless it is unknown.
    pub fn bare(&self, cell: [f64; 2]) -> Option<f64> {
        let top = self.surface.heights().get(cell[0] as i64, cell[1] as i64);
        top.is_finite().then(|| top - self.clutter(cell))
    }

    /// The eye on a mast at `foot`, unless the clutter is above it.
    pub fn eye(&self, foot: &GridPoint, mast: f64) -> Option<GridPoint> {
        (mast + 1e-9 >= self.clutter(foot.cell)).then(|| foot.raised(mast))
    }
}

const SMALLER: &str =
    "give a max range or a shorter route, or make the cells larger with `gdalwarp -r bilinear -tr`";

impl Route {
    /// Whether some sight lines along the route cross ground that no tile holds, as when a host has
    /// handed over only the blocks under the lines.
    pub(crate) fn has_gaps_between_tiles(&self) -> bool {
        let stride = self.known_vertices().count() / 32 + 1;
        let ends: Vec<&GridPoint> =
            self.known_vertices().step_by(stride).map(|v| &self.track().vertices[v]).collect();
        let open = |a: &GridPoint, b: &GridPoint| {
            [0.2, 0.35, 0.5].iter().any(|&t| !self.globe().model().holds(a.toward(b, t).cell))
        };
        ends.iter().any(|a| ends.iter().any(|b| open(a, b)))
    }

    /// The blocks of `outline` that are within `range` of the route or of `targets`.
    fn blocks(
        &self,
        outline: &Outline,
        targets: &Track,
        range: Option<f64>,
        limit: usize,
    ) -> Result<Vec<[i64; 2]>> {
        if (0..2).any(|axis| outline.high[axis] - outline.low[axis] > limits::SURFACE_SPAN) {
            bail!(
                Limit,
                "a route with its places may span at most {} columns or rows: split it, or use a coarser model",
                limits::SURFACE_SPAN
            );
        }
        let too_far = |square: Square, range: f64| {
            let (middle, radius) = self.globe().circle(square);
            let reach = range + radius + 4.0 * self.globe().spacing[1];
            [self.track(), targets]
                .iter()
                .filter_map(|track| track.nearest(&middle))
                .all(|near| near.1 > reach)
        };
        let (low, high) =
            (outline.low.map(|c| c - Outline::MARGIN), outline.high.map(|c| c + Outline::MARGIN));
        let (mut stack, mut blocks) = (Square::around(low, high, SIDE as i64), Vec::new());
        while let Some(square) = stack.pop() {
            if !outline.meets(square) || range.is_some_and(|range| too_far(square, range)) {
            } else if square.side > SIDE as i64 {
                stack.extend(square.quarters());
            } else if blocks.len() < limit / (SIDE * SIDE) {
                blocks.push(square.first.map(|c| c / SIDE as i64));
            } else {
                bail!(
                    Limit,
                    "sight lines can cross more than {limit} cells of the model, which is the limit: {SMALLER}"
                );
            }
        }
        blocks.sort_unstable_by_key(|&[x, y]| (y, x));
        Ok(blocks)
    }

    /// The ground under every sight line inside `outline` that ends on the route or on `targets`,
    /// if that is at most `limit` cells.
    pub(crate) fn ground(
        &self,
        outline: &Outline,
        targets: &Track,
        sight: &SightSettings,
        limit: usize,
        control: &Control,
        warnings: &mut Vec<String>,
    ) -> Result<Ground> {
        let (globe, blocks) =
            (self.globe(), self.blocks(outline, targets, sight.max_range, limit)?);
        let clutter = self.canopy.as_ref().map(|canopy| canopy.read(globe, &blocks, control));
        let clutter = clutter.transpose().map_err(|error| error.at("the clutter model"))?;
        let (mut heights, mut notes) = (Lattice::new(blocks, OUTSIDE), Vec::new());
        globe.model().fill(&mut heights, control, &mut notes)?;
        notes.retain(|note| !warnings.contains(note));
        warnings.extend(notes);
        for (height, clutter) in
            heights.values_mut().iter_mut().zip(clutter.iter().flat_map(Lattice::values))
        {
            *height += clutter;
        }
        let drop = sight.refraction.map_or(0.0, curvature::coefficient);
        Ok(Ground {
            surface: Surface::new(heights, globe.spacing[1], drop, sight.max_range),
            clutter,
        })
    }
}
