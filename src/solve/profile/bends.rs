//! What a plan for a profile truly sees, where its line bends over a model.

use crate::control::Control;
use crate::dem::Origin;
use crate::earth::{BENDS, Site};
use crate::error::{Result, bail};
use crate::route::Route;
use crate::solve::ground::verify::verify;
use crate::solve::options::Options;
use crate::solve::results::{Context, Point};

/// The most cells that are read for the sake of a warning.
const CELLS: usize = 1 << 25;

fn true_share(
    origin: &Origin,
    context: &Context,
    observers: &[&Point],
    options: &Options,
    control: &Control,
) -> Result<f64> {
    let route = Route::from_origin(origin, context.profile.id())?;
    if route.has_gaps_between_tiles() {
        bail!(Input, "the model does not hold the ground between the bends");
    }
    // With a step, distances along the profile are not quite those of the route.
    let site = |point: &&Point| Site {
        xy: point.x.zip(point.y).map(Into::into),
        height: point.height,
        range: point.range,
        sector: point.sector,
        target_height: point.target_height,
        ..Site::default()
    };
    let options =
        Options { sight: options.sight, ignore: options.ignore.clone(), ..Options::new() };
    let guards: Vec<Site> = observers.iter().map(site).collect();
    Ok(verify(&route, &guards, &options, CELLS, control)?.0.share)
}

/// Adds the share that `observers` truly see to the warning that the line bends. If that cannot be
/// worked out, or the job is stopped, the warning stays as it is.
pub(super) fn check(
    context: &mut Context,
    observers: &[&Point],
    options: &Options,
    control: &Control,
) {
    let origin = context.profile.origin().filter(|_| !control.stopped());
    context.true_share =
        origin.and_then(|origin| true_share(origin, context, observers, options, control).ok());
    let percent = context.true_percent();
    let warning = context.warnings.iter_mut().find(|warning| warning.starts_with(BENDS));
    if let Some((warning, percent)) = warning.zip(percent) {
        let facts = warning.split(';').next().unwrap_or_default();
        *warning = format!(
            "{facts}; sight is tested along the profile, and over the model this plan truly sees {percent}% of the line; for true sight, give --sight 3d"
        );
    }
}
