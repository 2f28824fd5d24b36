//! The `link` command.

use crate::args::{Common, Sight};
use crate::bar::Bar;
use crate::load::{self, Loader};
use crate::outputs::Outputs;
use crate::{Outcome, batch, emit};
use clap::Arg;
use std::path::PathBuf;
use tguard::{Dem, Format, Network, Options, Profile, ReadOptions, Stations};

/// Flags of the other commands that links refuse by name, and so do not list.
const HIDDEN: [&str; 10] = [
    "guards",
    "cover",
    "targets",
    "target_height",
    "curvature",
    "ignore",
    "redundancy",
    "budget",
    "min_share",
    "weights",
];

/// What shared flags mean for links.
const HELP: [(&str, &str); 15] = [
    (
        "input",
        "A profile or a line, whose ends are the stations; or points, such as a stored plan; or - for standard input",
    ),
    ("from", "The first station, in the model's CRS unless --crs names another"),
    ("to", "The second station"),
    (
        "sight",
        "profile: links run along the line. 3d: they are straight over the model [default: 3d with --dem]",
    ),
    (
        "corridor",
        "Relays may also stand on every cell within M metres of the line, or of the stations' hull",
    ),
    ("sites", "The only places for relays, with optional id, cost and height"),
    ("observer_height", "The height of every mast that has none of its own"),
    ("max_range", "The longest link"),
    (
        "refraction",
        "The refraction coefficient, which is 1 - 1/k for radio's k factor [default: 0.25, for k = 4/3]",
    ),
    ("existing", "Masts that already stand and pass signals on, with optional id and height"),
    ("forbid", "No relay stands strictly inside this stretch, or this file's polygons; repeatable"),
    ("within", "Relays stand only inside this file's polygons; repeatable"),
    ("near", "Relays stand only near this file's lines, such as tracks; repeatable"),
    ("max_slope", "Relays stand only on ground that is at most this steep"),
    (
        "format",
        "summary, text, json, geojson, gpkg, csv, kml, gpx or svg [default: from the name after -o, else summary]",
    ),
];

/// A coefficient. A fraction is how the k factor is written, and is refused.
fn refraction(text: &str) -> Result<f64, String> {
    let number = |text: &str| text.trim().trim_start_matches("k=").parse::<f64>().ok();
    let factor = match text.split_once('/') {
        Some((above, below)) => {
            number(above).zip(number(below)).map(|(above, below)| above / below)
        }
        None => number(text),
    };
    text.trim().parse().map_err(|_| match factor.filter(|&k| k > 0.0) {
        Some(k) => {
            let meant = ((1.0 - 1.0 / k) * 1e4).round() / 1e4;
            format!("if that is radio's k factor, give 1 - 1/k: --refraction {meant}")
        }
        None => "expected a number such as 0.25".into(),
    })
}

fn adapt(mut flag: Arg) -> Arg {
    let id = flag.get_id().to_string();
    if let Some((_, help)) = HELP.iter().find(|(name, _)| *name == id) {
        flag = flag.help(help);
    }
    if id == "refraction" {
        flag = flag.value_parser(refraction);
    }
    flag.hide(HIDDEN.contains(&id.as_str()))
}

#[derive(clap::Args)]
#[command(
    mut_args(adapt),
    after_help = "This is clearance, and no link budget. Exit status: 0 joined, 1 not joined, 2 bad input or usage."
)]
pub struct Arguments {
    /// The frequency with its unit, as in 868MHz or 2.4GHz [default: sight, without a Fresnel zone]
    #[arg(long, value_name = "F", allow_hyphen_values = true, help_heading = "Link")]
    frequency: Option<String>,
    /// The share of the first Fresnel zone's radius that must be free [default: 0.6]
    #[arg(long, value_name = "C", allow_hyphen_values = true, help_heading = "Link", value_parser = crate::args::share)]
    clearance: Option<f64>,
    /// Check these relays, and place none: a result in any format, or a list of points
    #[arg(long, value_name = "FILE", help_heading = "Link", conflicts_with = "time_limit")]
    solution: Option<PathBuf>,
    /// Return the best relays after S seconds
    #[arg(long, value_name = "S", allow_hyphen_values = true, help_heading = "Link")]
    time_limit: Option<f64>,
    #[command(flatten)]
    common: Common,
}

fn ends_of_profile(mut profiles: Vec<tguard::Result<Profile>>) -> Outcome<Stations> {
    if profiles.len() != 1 {
        let advice = "the stations are the ends of one: choose it with --where";
        return Err(format!("there are {} lines, and {advice}", profiles.len()).into());
    }
    Ok(Stations::from_profile(&profiles.remove(0)?)?)
}

fn stations(Common { input, problem, .. }: &Common, mut reading: ReadOptions) -> Outcome<Stations> {
    let is_route = problem.is_route()?;
    let is_profile = problem.sight == Some(Sight::Profile) || (input.step.is_some() && !is_route);
    let piped = load::piped(input)?;
    let piped = piped.as_deref();
    let mut stations = match &input.input {
        _ if is_profile => ends_of_profile(load::profiles(input, piped, &reading)?)?,
        Some(path) if !(is_route && input.dem.is_empty()) => {
            for (role, column) in &input.column {
                reading.column(role, column)?;
            }
            match piped {
                Some(bytes) => Stations::parse(bytes, &reading)?,
                None => Stations::read(path, &reading)?,
            }
        }
        _ => Stations::from_route(&load::route(input, piped, &reading)?)?,
    };
    if !input.clutter.is_empty() {
        stations = stations.with_clutter_model(&Dem::open(&input.clutter)?)?;
    }
    if !input.surface.is_empty() {
        stations = stations.with_surface_model(&Dem::open(&input.surface)?)?;
    }
    Ok(stations)
}

fn options(args: &Arguments, loader: &mut Loader) -> Outcome<Options> {
    let mut options = loader.options(&args.common.problem, None)?;
    options.threads(args.common.problem.threads.unwrap_or(0));
    if let Some(text) = &args.frequency {
        options.frequency(tguard::parse_frequency(text)?)?;
    }
    if let Some(share) = args.clearance {
        options.clearance(share)?;
    }
    if let Some(seconds) = args.time_limit {
        options.time_limit(seconds)?;
    }
    Ok(options)
}

/// Searches with a progress bar. Ctrl-C returns the best relays so far.
fn search(stations: &Stations, options: &Options) -> tguard::Result<Network> {
    batch::catch_interrupts();
    let bar = Bar::new();
    let mut shown = 0.0;
    stations.link_with_progress(options, |progress| {
        bar.advance(progress.fraction - shown, &format!("at least {} relays", progress.count));
        shown = progress.fraction;
        !batch::interrupted()
    })
}

pub fn run(args: &Arguments) -> Outcome<u8> {
    let outputs = Outputs::new(&args.common.output, &[])?;
    let format = outputs.result.format;
    if matches!(format, Format::Curve | Format::Lp | Format::Mps) {
        return Err(format!("the format {format} does not apply to links").into());
    }
    let (mut loader, reading) = Loader::start(&args.common.input)?;
    let options = options(args, &mut loader)?;
    let stations = stations(&args.common, reading)?;
    let relays = args.solution.as_deref().map(|path| loader.sites(path)).transpose()?;
    outputs.check(&loader.files, &Network::LAYERS)?;
    let network = match relays {
        Some(relays) => stations.verify(&relays, &options)?,
        None => search(&stations, &options)?,
    };
    for warning in network.warnings() {
        emit::note("warning", warning);
    }
    for target in outputs.targets() {
        match &target.file {
            Some(path) => network.write(path, target.format)?,
            None => emit::print(&network.render(target.format)?)?,
        }
    }
    Ok(u8::from(!network.complete || !network.violations.is_empty()))
}
