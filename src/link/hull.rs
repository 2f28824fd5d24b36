//! The convex hull of some stations, as the shared code for the ground meets it.

use crate::dem::{Clutter, Cutter};
use crate::earth::Site;
use crate::error::{Result, bail};
use crate::geometry::Pos;
use crate::ground::{ClutterModel, Footprint, Globe};
use crate::surface::{GridPoint, Outline, Track};
use std::sync::Arc;

/// Its edge is followed in chords of at most this many cells, which keep close to the Earth.
const CHORD: f64 = 4.0;

struct Shape {
    globe: Globe,
    outline: Outline,
    edge: Track,
}

#[derive(Clone)]
pub(crate) struct Hull {
    shape: Arc<Shape>,
    clutter: Option<Arc<ClutterModel>>,
}

fn edge(globe: &Globe, outline: &Outline) -> Track {
    let mut vertices = vec![globe.point(outline.ring[0], 0.0)];
    for side in outline.ring.windows(2) {
        let way = [0, 1].map(|axis| side[1][axis] - side[0][axis]);
        let chords = (way[0].hypot(way[1]) / CHORD).ceil();
        for chord in 1..=chords as u32 {
            let cell = [0, 1].map(|axis| side[0][axis] + way[axis] * f64::from(chord) / chords);
            vertices.push(globe.point(cell, 0.0));
        }
    }
    let whole = [0, vertices.len() - 1].map(Pos::vertex);
    Track::new(vertices, &[whole])
}

impl Hull {
    /// `points` are those of `stations`, in the CRS of `cutter`.
    pub fn new(cutter: Cutter, stations: &[Site], points: &[[f64; 2]]) -> Result<Self> {
        let mut cells: Vec<[f64; 2]> = Vec::new();
        for (index, &[x, y]) in points.iter().enumerate() {
            let cell = cutter.model.cell([x, y], cells.first().copied());
            let Some(cell) = cell.ok().filter(|&cell| cutter.model.holds(cell)) else {
                let name = stations[index].describe("station", index);
                bail!(Input, "{name}: {x}, {y} is outside the elevation model; check its CRS");
            };
            cells.push(cell);
        }
        let outline = Outline::new(cells.iter().copied());
        let globe = Globe::new(Arc::new(cutter), cells[0], outline.ring.iter().copied())?;
        let edge = edge(&globe, &outline);
        Ok(Self { shape: Arc::new(Shape { globe, outline, edge }), clutter: None })
    }

    pub fn with(&self, clutter: Clutter, warnings: &mut Vec<String>) -> Result<Self> {
        let cells: Vec<_> = self.shape.edge.vertices.iter().map(|vertex| vertex.cell).collect();
        let clutter = ClutterModel::new(clutter, self.globe(), &cells, warnings)?;
        Ok(Self { shape: self.shape.clone(), clutter: Some(Arc::new(clutter)) })
    }
}

impl Footprint for Hull {
    fn globe(&self) -> &Globe {
        &self.shape.globe
    }

    fn clutter(&self) -> Option<&ClutterModel> {
        self.clutter.as_deref()
    }

    fn cells(&self) -> Vec<[f64; 2]> {
        self.shape.outline.ring.clone()
    }

    fn metres_from(&self, point: &GridPoint) -> f64 {
        let metres = self.shape.edge.nearest(point).map_or(f64::NAN, |(_, metres)| metres);
        if self.shape.outline.holds(point.cell) { -metres } else { metres }
    }

    fn has_area(&self) -> bool {
        true
    }
}
