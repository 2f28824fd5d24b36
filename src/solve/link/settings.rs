//! What options mean for links, and which have no meaning there.

use super::results::LinkSettings;
use crate::earth::Site;
use crate::error::{Result, bail};
use crate::link::{Between, Stations, TOLERANCE};
use crate::solve::options::{Guards, Options, Solver};

/// Radio's k = 4/3.
const REFRACTION: f64 = 0.25;
const CLEARANCE: f64 = 0.6;

/// The hertz of a frequency with its unit, such as `868MHz` or `2.4 GHz`. A bare number is refused.
pub fn parse_frequency(text: &str) -> Result<f64> {
    let lower = text.trim().to_lowercase();
    for (unit, exponent) in [("thz", 12), ("ghz", 9), ("mhz", 6), ("khz", 3), ("hz", 0)] {
        // Read as one decimal, 2.4 GHz is exactly 2,400 MHz.
        let number = lower.strip_suffix(unit).map(|number| format!("{}e{exponent}", number.trim()));
        if let Some(Ok(hertz)) = number.map(|number| number.parse()) {
            return Ok(hertz);
        }
    }
    let spelling = match lower.parse::<f64>() {
        Ok(number @ 0.1..30.0) => format!("{number}GHz or {number}MHz"),
        Ok(number @ 30.0..1e6) => format!("{number}MHz"),
        Ok(number @ 1e6..1e13) => format!("{}MHz", number / 1e6),
        _ => "868MHz or 2.4GHz".into(),
    };
    bail!(Argument, "the frequency {text:?} must be a number with its unit, as in {spelling}")
}

/// Refuses by name what links have no use for.
fn refuse_unused(options: &Options) -> Result<()> {
    let unused = [
        (
            options.sight.target_height > 0.0,
            "a target height",
            "both ends are masts, as tall as the observer height or their own",
        ),
        (options.targets.is_some(), "targets", "give them as the stations"),
        (options.cover.is_some(), "cover", "no ground must be seen"),
        (!options.ignore.is_empty(), "ignore", "no ground must be seen"),
        (options.weights.is_some(), "weights", "no ground must be seen"),
        (options.min_share.is_some(), "a min share", "all stations are joined"),
        (options.budget.is_some(), "a budget", "all stations are joined"),
        (options.need() > 1, "redundancy", "the links form a tree"),
        (
            options.guards == Some(Guards::Anywhere),
            "guards anywhere",
            "relays stand on vertices, on cells or on sites",
        ),
        (options.chosen_solver() != Solver::Exact, "another solver", "give a time limit"),
        (options.epsilon.is_some(), "epsilon", "give a time limit"),
        (options.witnesses, "witnesses", "no ground must be seen"),
        (options.leeway == Some(true), "leeway", "each link has its room to spare"),
    ];
    if let Some((_, name, why)) = unused.into_iter().find(|(is_set, ..)| *is_set) {
        bail!(Unsupported, "links do not take {name}: {why}");
    }
    Ok(())
}

/// Refuses rules for relays that contradict each other, or that these `stations` cannot have.
fn check_places(stations: &Stations, options: &Options) -> Result<()> {
    let is_profile = matches!(stations.between(), Between::Profile(_));
    if is_profile && options.width() > 0.0 {
        bail!(
            Unsupported,
            "a corridor needs a line over an elevation model, and this is a profile"
        );
    }
    if !is_profile && options.max_offset.is_some() {
        bail!(
            Unsupported,
            "the max offset does not apply over a model, where points stay where they are"
        );
    }
    if stations.line().is_none() && !options.forbid.stretches.is_empty() {
        bail!(
            Unsupported,
            "forbid FROM:TO needs a line, and the stations are points: give polygons"
        );
    }
    if stations.line().is_none() && options.guards.is_some() {
        bail!(Unsupported, "guards on vertices need a line, and the stations are points");
    }
    let rules = [
        (options.sites.is_some(), "sites"),
        (options.width() > 0.0, "corridor"),
        (options.guards.is_some(), "guards"),
    ];
    let mut given = rules.into_iter().filter(|(is_set, _)| *is_set);
    if let (Some((_, one)), Some((_, other))) = (given.next(), given.next()) {
        bail!(Argument, "{one} and {other} both say where relays may stand: give one of them");
    }
    Ok(())
}

impl LinkSettings {
    pub(super) fn new(stations: &Stations, options: &Options, is_check: bool) -> Result<Self> {
        refuse_unused(options)?;
        check_places(stations, options)?;
        let refraction = options.stated_refraction.unwrap_or(REFRACTION);
        if refraction > 1.0 {
            let meant = ((1.0 - 1.0 / refraction) * 100.0).round() / 100.0;
            bail!(
                Argument,
                "refraction {refraction} would bend the Earth upward; if that is radio's k factor, give 1 - 1/k: --refraction {meant}"
            );
        }
        if options.clearance.is_some() && options.frequency.is_none() {
            bail!(
                Argument,
                "the clearance is a share of the Fresnel zone, which needs a frequency: give --frequency"
            );
        }
        let places = if is_check {
            "given"
        } else if options.sites.is_some() {
            "sites"
        } else if stations.line().is_none() {
            "hull"
        } else if options.width() > 0.0 {
            "corridor"
        } else {
            "vertices"
        };
        Ok(Self {
            places: places.into(),
            corridor: options.width(),
            observer_height: options.sight.observer_height,
            max_range: options.sight.max_range,
            refraction,
            frequency: options.frequency,
            clearance: options.frequency.map(|_| options.clearance.unwrap_or(CLEARANCE)),
            tolerance: TOLERANCE,
        })
    }
}

/// Warns of settings that may not mean what the user thinks.
pub(super) fn add_warnings(
    stations: &Stations,
    relays: &[Site],
    options: &Options,
    warnings: &mut Vec<String>,
) {
    let planned = relays.iter().find_map(|relay| relay.frequency);
    if let Some(hertz) = planned.filter(|&hertz| options.frequency != Some(hertz)) {
        let megahertz = hertz / 1e6;
        warnings.push(format!("the relays were placed for {megahertz} MHz; give --frequency {megahertz}MHz to check them for that"));
    }
    if options.stated_refraction == Some(1.0) {
        warnings.push("refraction 1 makes the Earth flat; radio's k = 1 is --refraction 0".into());
    }
    let height = options.sight.observer_height;
    let plain = stations.sites().iter().filter(|site| site.height.is_none());
    let mut stored = plain.filter_map(|site| Some(site.sight.as_ref()?.observer_height));
    if let Some(stored) = stored.find(|&stored| stored != height) {
        warnings.push(format!(
            "the stations were planned with masts of {stored} m, and here they have {height} m; give --observer-height {stored} to keep them"
        ));
    }
    let mut all = options.given(stations.sites()).into_iter().flatten();
    if all.any(|site| site.range.is_some() || site.sector.is_some()) {
        warnings
            .push("the ranges and sectors of points limit their sight, and not their links".into());
    }
}
