//! Tells the slope under each observer of a result, and warns of steep ones.

use crate::error::Result;
use crate::ground::{Globe, slope};
use crate::solve::options::Options;
use crate::solve::results::{Point, Solution};

/// Few towers are built on ground of more degrees than this.
const STEEP: f64 = 30.0;

/// Gives those of `points` that have coordinates their slope.
pub(in crate::solve) fn add<'a>(
    globe: &Globe,
    points: impl IntoIterator<Item = &'a mut Point>,
) -> Result<()> {
    let mut mapped = Vec::new();
    let mut cells = Vec::new();
    for point in points {
        if let Some((x, y)) = point.x.zip(point.y) {
            cells.push(globe.model().cell([x, y], Some(globe.home))?);
            mapped.push(point);
        }
    }
    for (point, slope) in mapped.into_iter().zip(slope::on_model(globe, &cells)?) {
        point.slope = slope.map(|slope| (slope * 1e3).floor() / 1e3);
    }
    Ok(())
}

/// Gives the observers of `solution` their slopes, and warns of steep ones.
pub(in crate::solve) fn report(
    globe: &Globe,
    solution: &mut Solution,
    options: &Options,
) -> Result<()> {
    add(globe, solution.guards.iter_mut().chain(&mut solution.existing))?;
    solution.context.warnings.extend(warning(&solution.guards, "guard", options));
    Ok(())
}

/// A warning if new `guards` of this `role` stand on steep ground, and the options say nothing of slope.
pub(in crate::solve) fn warning(guards: &[Point], role: &str, options: &Options) -> Option<String> {
    let slopes = guards.iter().filter_map(|guard| guard.slope);
    let steep: Vec<f64> = slopes.filter(|&slope| slope > STEEP).collect();
    if steep.is_empty() || options.max_slope.is_some() {
        return None;
    }
    Some(format!(
        "{} of the {} {role}s stand on slopes over {STEEP}°, and up to {:.0}°; --max-slope keeps them to gentler ground",
        steep.len(),
        guards.len(),
        steep.iter().copied().fold(STEEP, f64::max)
    ))
}
