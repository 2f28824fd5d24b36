//! Sorts the rings of a shape into polygons. They come in any order: an outer ring runs clockwise,
//! and a hole the other way.

use geo::coordinate_position::{CoordPos, coord_pos_relative_to_ring};
use geo::{Area, BoundingRect, Contains, LineString, Polygon, Rect};

type Ring = Vec<[f64; 2]>;

struct Outline {
    ring: LineString,
    bounds: Option<Rect>,
    /// Below 0 if it runs clockwise.
    area: f64,
}

impl Outline {
    fn new(ring: Ring) -> Self {
        let polygon = Polygon::new(ring.into(), Vec::new());
        let bounds = polygon.bounding_rect();
        let area = polygon.signed_area();
        Self { ring: polygon.into_inner().0, bounds, area }
    }

    /// A hole may touch its outer ring, so the first of its points that does not decides.
    fn holds(&self, hole: &Self) -> bool {
        if !self.bounds.zip(hole.bounds).is_some_and(|(own, inner)| own.contains(&inner)) {
            return false;
        }
        let middles = hole.ring.lines().map(|side| (side.start + side.end) / 2.0);
        let points = hole.ring.coords().copied().chain(middles);
        let mut sides = points.map(|point| coord_pos_relative_to_ring(point, &self.ring));
        sides.find(|&side| side != CoordPos::OnBoundary) != Some(CoordPos::Outside)
    }

    fn points(&self) -> Ring {
        self.ring.coords().map(|at| [at.x, at.y]).collect()
    }
}

/// A hole belongs to the smallest outer ring around it. One in none is a polygon itself, and may
/// have holes, as where a program has written all rings the same way round.
pub(super) fn polygons(rings: Vec<Ring>) -> Vec<Vec<Ring>> {
    let mut outlines: Vec<Outline> = rings.into_iter().map(Outline::new).collect();
    outlines.sort_by(|a, b| b.area.abs().total_cmp(&a.area.abs()));
    let mut outers: Vec<&Outline> = Vec::new();
    let mut polygons: Vec<Vec<Ring>> = Vec::new();
    for outline in &outlines {
        let is_hole = outline.area > 0.0;
        match outers.iter().rposition(|outer| is_hole && outer.holds(outline)) {
            Some(index) => polygons[index].push(outline.points()),
            None => {
                outers.push(outline);
                polygons.push(vec![outline.points()]);
            }
        }
    }
    polygons
}
