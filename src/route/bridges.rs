//! The heights of bridges. A deck runs straight between the places where it meets the ground, also
//! where a map has split it into several lines.

use crate::ground::PlaceIndex;
use std::ops::Range;

/// The heights of joints in the air are settled when a pass moves none by more metres than this.
const SETTLED: f64 = 1e-7;
const PASSES: usize = 100_000;

/// A draped line: its vertices in the route's numbering, and their distances.
pub(super) struct Draped<'a> {
    pub vertices: Range<usize>,
    pub distances: &'a [f64],
    pub is_bridge: bool,
}

impl Draped<'_> {
    fn ends(&self) -> [usize; 2] {
        [self.vertices.start, self.vertices.end - 1]
    }

    fn length(&self) -> f64 {
        self.distances[self.distances.len() - 1]
    }
}

/// A place where bridges end.
struct Joint {
    height: f64,
    /// The joint at the other end of each of those bridges, and the metres to it.
    spans: Vec<(usize, f64)>,
    meets_other_line: bool,
}

impl Joint {
    /// Whether a deck goes on through it, and nothing brings it to the ground.
    fn is_in_the_air(&self) -> bool {
        self.spans.len() > 1 && !self.meets_other_line
    }
}

/// The joints, and the two of each bridge.
fn joints(lines: &[Draped], cells: &[[f64; 2]], ground: &[f64]) -> (Vec<Joint>, Vec<[usize; 2]>) {
    let mut places = PlaceIndex::default();
    let mut joints: Vec<Joint> = Vec::new();
    let mut pairs = Vec::new();
    for bridge in lines.iter().filter(|line| line.is_bridge) {
        let [first, last] = bridge.ends().map(|end| {
            places.insert(cells[end], joints.len()).unwrap_or_else(|| {
                joints.push(Joint {
                    height: ground[end],
                    spans: Vec::new(),
                    meets_other_line: false,
                });
                joints.len() - 1
            })
        });
        joints[first].spans.push((last, bridge.length()));
        joints[last].spans.push((first, bridge.length()));
        pairs.push([first, last]);
    }
    for line in lines.iter().filter(|line| !line.is_bridge) {
        for joint in line.vertices.clone().filter_map(|vertex| places.find(cells[vertex])) {
            joints[joint].meets_other_line = true;
        }
    }
    (joints, pairs)
}

/// Gives each joint in the air the height that lies straight between those of its neighbours.
fn settle(joints: &mut [Joint]) {
    let mut moving: Vec<usize> = (0..joints.len()).filter(|&j| joints[j].is_in_the_air()).collect();
    moving.retain(|&joint| !joints[joint].height.is_nan());
    for _ in 0..PASSES {
        let mut moved = 0.0f64;
        for &joint in &moving {
            let mut sum = 0.0;
            let mut weight = 0.0;
            for &(other, metres) in &joints[joint].spans {
                if !joints[other].height.is_nan() {
                    sum += joints[other].height / metres;
                    weight += 1.0 / metres;
                }
            }
            if weight > 0.0 {
                moved = moved.max((sum / weight - joints[joint].height).abs());
                joints[joint].height = sum / weight;
            }
        }
        if moved <= SETTLED {
            return;
        }
    }
}

/// For each vertex, the metres by which a deck is above the `ground`; empty without bridges. A deck
/// never dips into the ground, and one with an unknown end lies on it.
pub(super) fn rises(lines: &[Draped], cells: &[[f64; 2]], ground: &[f64]) -> Vec<f64> {
    if !lines.iter().any(|line| line.is_bridge) {
        return Vec::new();
    }
    let (mut joints, pairs) = joints(lines, cells, ground);
    settle(&mut joints);
    let mut rises = vec![0.0; cells.len()];
    for (bridge, ends) in lines.iter().filter(|line| line.is_bridge).zip(pairs) {
        let [first, last] = ends.map(|joint| joints[joint].height);
        for (vertex, distance) in bridge.vertices.clone().zip(bridge.distances) {
            let deck = first + (last - first) * distance / bridge.length();
            rises[vertex] = (((deck - ground[vertex]) * 1e6).round() / 1e6).max(0.0);
        }
    }
    rises
}
