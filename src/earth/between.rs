//! Values and map points between two others, also across 180°.

/// The value `t` of the way from `a` to `b`: exactly `a` or `b` at the ends, and where they agree.
pub(crate) fn mix(a: f64, b: f64, t: f64) -> f64 {
    match t {
        0.0 => a,
        1.0 => b,
        _ => a + (b - a) * t,
    }
}

/// The longitude `x`, moved by whole turns to within half a turn of `near`.
pub(crate) fn unwrap(x: f64, near: f64) -> f64 {
    if (x - near).abs() > 180.0 { x - 360.0 * ((x - near) / 360.0).round() } else { x }
}

/// The point `t` of the way from `a` to `b`. In degrees, the way is the short one round the Earth.
pub(crate) fn along(a: [f64; 2], b: [f64; 2], t: f64, geographic: bool) -> [f64; 2] {
    let y = mix(a[1], b[1], t);
    if geographic && (b[0] - a[0]).abs() > 180.0 && t < 1.0 {
        return [unwrap(mix(a[0], unwrap(b[0], a[0]), t), 0.0), y];
    }
    [mix(a[0], b[0], t), y]
}
