//! Options applied to a route.

use super::targets::RouteTargets;
use super::zones::RouteZones;
use crate::error::Result;
use crate::route::Route;
use crate::solve::ground::siting::Siting;
use crate::solve::ground::targets::{Coverable, Targets};
use crate::solve::options::Options;
use crate::solve::problem::Stretches;
use crate::solve::results::{Context, RouteSettings, Settings};
use crate::surface::TOLERANCE;

fn context(
    route: &Route,
    options: &Options,
    [forbid, ignore]: [Stretches; 2],
    warnings: Vec<String>,
) -> Context {
    let mut unknown = Stretches::default();
    for (index, line) in route.lines().iter().enumerate() {
        for ends in line.unknown() {
            unknown.push(route.id(index), ends);
        }
    }
    let places = if options.width() > 0.0 { "corridor" } else { "vertices" };
    let route_settings = RouteSettings {
        sight: "3d".into(),
        corridor: options.width(),
        tolerance: TOLERANCE,
        forbid_lines: forbid.lines,
        ignore_lines: ignore.lines,
    };
    Context {
        settings: Settings {
            route: Some(route_settings),
            ..Settings::new(options, places, forbid.ends, ignore.ends)
        },
        grid: None,
        unknown: unknown.ends,
        unknown_lines: unknown.lines,
        true_share: None,
        warnings,
        profile: route.lines()[0].clone(),
        route: Some(route.clone()),
        region: None,
        record: None,
    }
}

impl Coverable for Route {
    fn check(&self, options: &Options) -> Result<()> {
        options.check_for_route()
    }

    fn warnings(&self) -> &[String] {
        Route::warnings(self)
    }

    fn targets<'a>(
        &'a self,
        siting: &Siting<'a>,
        mut warnings: Vec<String>,
    ) -> Result<(Box<dyn Targets + 'a>, Context)> {
        let options = siting.options;
        let forbid = RouteZones::new(self, &options.forbid, "forbid", &mut warnings)?;
        let ignore = RouteZones::new(self, &options.ignore, "ignore", &mut warnings)?;
        if !options.ignore.areas.is_empty() && ignore.is_empty() && options.targets.is_none() {
            warnings.push("the route does not enter the ignore polygons".into());
        }
        let targets = RouteTargets::new(self, siting, &ignore)?;
        let repeated = targets.repeated_length();
        if repeated >= 1.0 && options.targets.is_none() {
            warnings.push(format!("{repeated:.0} m of the lines run along others, and count once"));
        }
        let context = context(self, options, [forbid.listed(), ignore.listed()], warnings);
        Ok((Box::new(targets), context))
    }
}
