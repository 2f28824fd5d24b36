//! An arc of a circle as straight segments.

use super::Position;
use std::f64::consts::TAU;

/// How far a segment may leave its arc, in the units of a plane.
const TOLERANCE: f64 = 0.01;
/// The same in degrees, which is about as much on the ground.
const TOLERANCE_IN_DEGREES: f64 = 1e-7;

struct Circle {
    centre: [f64; 2],
    radius: f64,
    /// 1 if the arc runs anticlockwise, and else -1.
    turn: f64,
}

impl Circle {
    /// `None` if the three lie in a line. If the ends are one point, the middle is opposite it.
    fn through([start, middle, end]: [Position; 3]) -> Option<Self> {
        let [bx, by] = [middle[0] - start[0], middle[1] - start[1]];
        let [cx, cy] = [end[0] - start[0], end[1] - start[1]];
        let cross = bx * cy - by * cx;
        let b = bx * bx + by * by;
        let c = cx * cx + cy * cy;
        let [x, y] = if c == 0.0 {
            [bx / 2.0, by / 2.0]
        } else if cross.abs() > 1e-9 * (b * c).sqrt() {
            [(cy * b - by * c) / (2.0 * cross), (bx * c - cx * b) / (2.0 * cross)]
        } else {
            return None;
        };
        let turn = if cross < 0.0 { -1.0 } else { 1.0 };
        let circle = Self { centre: [start[0] + x, start[1] + y], radius: x.hypot(y), turn };
        Some(circle).filter(|circle| circle.radius.is_normal())
    }

    fn angle(&self, at: Position) -> f64 {
        (at[1] - self.centre[1]).atan2(at[0] - self.centre[0])
    }
}

/// The vertices after the first of `controls`, unless there are more than `room`. The controls are
/// among them, and z runs evenly between those.
pub(super) fn vertices(controls: [Position; 3], room: usize) -> Option<Vec<Position>> {
    let Some(circle) = Circle::through(controls) else {
        return (room >= 2).then(|| controls[1..].to_vec());
    };
    let may_be_degrees = controls.iter().all(|[x, y, _]| x.abs() <= 360.0 && y.abs() <= 90.0);
    let tolerance = if may_be_degrees { TOLERANCE_IN_DEGREES } else { TOLERANCE };
    // A chord that spans the angle a leaves its arc by less than r a² / 8.
    let widest = (8.0 * tolerance / circle.radius).sqrt().min(TAU / 16.0);
    let mut path = Vec::new();
    for [from, to] in [[controls[0], controls[1]], [controls[1], controls[2]]] {
        let first = circle.angle(from);
        let sweep = (circle.turn * (circle.angle(to) - first)).rem_euclid(TAU);
        let steps = ((sweep / widest).ceil() as usize).max(1);
        if steps > room - path.len() {
            return None;
        }
        for step in 1..steps {
            let part = step as f64 / steps as f64;
            let (sin, cos) = (first + circle.turn * sweep * part).sin_cos();
            let [x, y] = circle.centre;
            let z = from[2] + (to[2] - from[2]) * part;
            path.push([x + circle.radius * cos, y + circle.radius * sin, z]);
        }
        path.push(to);
    }
    Some(path)
}
