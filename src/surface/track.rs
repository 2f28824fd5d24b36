//! What must be seen, as numbered vertices: edges between some of them, and single points.

use super::ray::Screen;
use super::tree::{Bounds, Tree};
use super::{EyeTree, GridPoint, Sight, dot, minus, squared_distance};
use crate::geometry::{Pos, Span, spans};

/// A position on an edge is a multiple of the inverse of this.
const STEPS: f64 = (1u64 << 32) as f64;

pub(crate) struct Track {
    pub vertices: Vec<GridPoint>,
    pub whole: Pieces,
    /// The sorted vertices whose height is their own, whatever target height an eye has.
    pub own_heights: Vec<u32>,
}

/// Some edges and points of a track.
pub(crate) struct Pieces {
    /// The first and last vertex of each edge; for a point they are the same.
    list: Vec<[u32; 2]>,
    tree: Tree,
}

/// The `parts` of an edge, rounded inwards.
fn on_edge(edge: usize, parts: Vec<[f64; 2]>) -> impl Iterator<Item = Span> {
    let steps = parts.into_iter().map(|[from, to]| [(from * STEPS).ceil(), (to * STEPS).floor()]);
    let at = move |steps: f64| Pos::new(edge, steps as u128, STEPS as u128);
    steps.filter(|[from, to]| from < to).map(move |part| part.map(at))
}

impl Pieces {
    /// The edges that the sorted `spans` run along, and the vertices that they hold alone.
    fn new(vertices: &[GridPoint], spans: &[Span]) -> Self {
        let pieces = spans.iter().flat_map(|[from, to]| {
            let first = from.floor() as u32;
            let last = to.ceil() as u32;
            (first..last.max(first + 1)).map(move |start| [start, last.min(start + 1)])
        });
        let mut pieces: Vec<[u32; 2]> = pieces.collect();
        pieces.dedup();
        let around = |vertex: u32| Bounds::around(&vertices[vertex as usize]);
        let tree = Tree::new(pieces.len(), |i| around(pieces[i][0]).join(around(pieces[i][1])));
        Self { list: pieces, tree }
    }
}

impl Track {
    /// The sorted `spans` are what must be seen.
    pub fn new(vertices: Vec<GridPoint>, spans: &[Span]) -> Self {
        Self { whole: Pieces::new(&vertices, spans), vertices, own_heights: Vec::new() }
    }

    pub fn part(&self, spans: &[Span]) -> Pieces {
        Pieces::new(&self.vertices, spans)
    }

    pub fn point(&self, at: &Pos) -> GridPoint {
        self.vertices[at.floor()].toward(&self.vertices[at.ceil()], at.near())
    }

    fn ends(&self, piece: [u32; 2]) -> [GridPoint; 2] {
        piece.map(|vertex| self.vertices[vertex as usize])
    }

    fn look(
        &self,
        sight: Sight,
        eye: &GridPoint,
        piece: [u32; 2],
        screen: &mut Option<Screen>,
        seen: &mut Vec<Span>,
    ) {
        let first = piece[0] as usize;
        let lift = if self.has_own_height(first) { 0.0 } else { sight.lift };
        let ends = self.ends(piece).map(|end| end.raised(lift));
        if piece[0] == piece[1] {
            if sight.faces(eye, &ends[0]) && sight.sees_past(eye, &ends[0], screen) {
                seen.push([first; 2].map(Pos::vertex));
            }
            return;
        }
        let bounds = Bounds::around(&ends[0]).join(Bounds::around(&ends[1]));
        if screen.is_some_and(|screen| sight.hides(screen, &[*eye], &bounds)) {
            return;
        }
        let parts = sight.parts_seen(eye, &ends);
        if parts.is_empty() {
            *screen = sight.screen(eye, &ends[1]).or(*screen);
        }
        seen.extend(on_edge(first, sight.parts_faced(eye, &ends, parts)));
    }

    pub fn has_own_height(&self, vertex: usize) -> bool {
        self.own_heights.binary_search(&(vertex as u32)).is_ok()
    }

    /// What `eye` sees, in order.
    pub fn view(&self, sight: Sight, eye: &GridPoint) -> Vec<Span> {
        self.view_of(&self.whole, sight, eye)
    }

    pub fn view_of(&self, pieces: &Pieces, sight: Sight, eye: &GridPoint) -> Vec<Span> {
        let mut seen = Vec::new();
        pieces.tree.in_sight(sight, eye, |item, sight, screen| {
            self.look(sight, eye, pieces.list[item as usize], screen, &mut seen);
        });
        let mut view = spans::union(seen);
        view.shrink_to_fit();
        view
    }

    /// Tells `hear` what the eyes of `eye_tree` see of one edge. It returns the part that it still wants to
    /// hear of, and eyes that see none of that may be passed over.
    pub fn glimpses(
        &self,
        sight: Sight,
        eye_tree: &EyeTree,
        edge: usize,
        mut hear: impl FnMut(u32, Vec<Span>) -> Option<Span>,
    ) {
        let share = |at: Pos| (at.floor() - edge) as f64 + at.near();
        eye_tree.glimpses(sight, &[self.vertices[edge], self.vertices[edge + 1]], |eye, parts| {
            hear(eye, on_edge(edge, parts).collect()).map(|wanted| wanted.map(share))
        });
    }

    /// The share of a piece that is nearest to `point`, and the square of the metres to there.
    fn project(&self, item: u32, point: &GridPoint) -> (f64, f64) {
        let [a, b] = self.ends(self.whole.list[item as usize]);
        let run = minus(b.space, a.space);
        let share = dot(minus(point.space, a.space), run) / dot(run, run).max(f64::MIN_POSITIVE);
        let share = share.clamp(0.0, 1.0);
        (share, squared_distance(a.toward(&b, share).space, point.space))
    }

    fn position(&self, item: u32, share: f64) -> Pos {
        let edge = self.whole.list[item as usize][0];
        Pos::new(edge as usize, (share * STEPS).round() as u128, STEPS as u128)
    }

    /// The nearest position to `point`, and the metres to it. Heights do not count.
    pub fn nearest(&self, point: &GridPoint) -> Option<(Pos, f64)> {
        let (squared, item) = self.whole.tree.nearest(point, |item| self.project(item, point).1)?;
        Some((self.position(item, self.project(item, point).0), squared.sqrt()))
    }

    /// The nearest position to `point` of each piece that comes within `metres` of it.
    pub fn near(&self, point: &GridPoint, metres: f64) -> Vec<Pos> {
        let mut found = Vec::new();
        for item in self.whole.tree.near(point, metres) {
            let (share, squared) = self.project(item, point);
            if squared <= metres * metres {
                found.push(self.position(item, share));
            }
        }
        found
    }
}
