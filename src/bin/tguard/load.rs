//! Turns arguments into profiles and options, and notes which files were read.

use crate::Outcome;
use crate::args::{Input, Problem, Search};
use std::io::Read;
use std::path::{Path, PathBuf};
use tguard::{
    Area, Dem, Format, Lines, Options, Profile, ReadOptions, Region, Report, Route, Site, file_of,
};

/// One byte more than the library accepts, so that it can name its limit.
const MOST_BYTES: u64 = (1 << 30) + 1;

const NO_LINE: &str = "give a profile or line file, or --from and --to";

pub struct Loader {
    pub grounds: Vec<tguard::Result<Ground>>,
    /// Every file that was read, none of which may be overwritten.
    pub files: Vec<PathBuf>,
    /// The reading options that also apply to points and polygons.
    shared: ReadOptions,
}

/// What one job runs on.
#[derive(Clone)]
pub enum Ground {
    Profile(Profile),
    Route(Route),
    Region(Region),
}

enum Zone {
    Stretch([f64; 2]),
    Area(Area),
}

fn stdin() -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    std::io::stdin()
        .take(MOST_BYTES)
        .read_to_end(&mut bytes)
        .map_err(|cause| format!("cannot read standard input: {cause}"))?;
    Ok(bytes)
}

fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// The bytes of standard input, if that is the input.
pub fn piped(args: &Input) -> Outcome<Option<Vec<u8>>> {
    args.input.as_deref().is_some_and(is_stdin).then(stdin).transpose()
}

/// Applies a checking setter if its flag was given.
macro_rules! set {
    ($options:expr, $($name:ident = $value:expr),+) => {
        $(if let Some(value) = $value { $options.$name(value)?; })+
    };
}

pub fn profiles(
    args: &Input,
    piped: Option<&[u8]>,
    options: &ReadOptions,
) -> Outcome<Vec<tguard::Result<Profile>>> {
    if let Some(bytes) = piped {
        return Ok(Profile::parse_all(bytes, options)?);
    }
    Ok(match (&args.input, args.from.zip(args.to)) {
        (Some(path), _) => Profile::read_all(path, options)?,
        (None, Some((from, to))) => {
            vec![Profile::from_line(&[from[0], to[0]], &[from[1], to[1]], None, options)]
        }
        (None, None) => return Err(NO_LINE.into()),
    })
}

pub fn route(args: &Input, piped: Option<&[u8]>, options: &ReadOptions) -> Outcome<Route> {
    if let Some(bytes) = piped {
        return Ok(Route::parse(bytes, options)?);
    }
    Ok(match (&args.input, args.from.zip(args.to)) {
        (Some(path), _) => Route::read(path, options)?,
        (None, Some((from, to))) => Route::from_lines(&[vec![from, to]], options)?,
        (None, None) => return Err(NO_LINE.into()),
    })
}

/// `piped` holds standard input, if that is the input.
fn lines(
    args: &Input,
    piped: Option<&[u8]>,
    options: &ReadOptions,
    as_route: bool,
) -> Outcome<Vec<tguard::Result<Ground>>> {
    if as_route {
        return Ok(vec![Ok(Ground::Route(route(args, piped, options)?))]);
    }
    let profiles = profiles(args, piped, options)?.into_iter();
    Ok(profiles.map(|profile| profile.map(Ground::Profile)).collect())
}

impl Ground {
    fn with_clutter_model(self, model: &Dem) -> tguard::Result<Self> {
        match self {
            Self::Profile(profile) => profile.with_clutter_model(model).map(Self::Profile),
            Self::Route(route) => route.with_clutter_model(model).map(Self::Route),
            Self::Region(region) => region.with_clutter_model(model).map(Self::Region),
        }
    }

    fn with_surface_model(self, model: &Dem) -> tguard::Result<Self> {
        match self {
            Self::Profile(profile) => profile.with_surface_model(model).map(Self::Profile),
            Self::Route(route) => route.with_surface_model(model).map(Self::Route),
            Self::Region(region) => region.with_surface_model(model).map(Self::Region),
        }
    }

    fn has_crs(&self) -> bool {
        match self {
            Self::Profile(profile) => profile.crs().is_some(),
            Self::Route(route) => route.crs().is_some(),
            Self::Region(region) => region.crs().is_some(),
        }
    }

    /// The ground as it was understood, unless it is a region.
    pub fn describe(self) -> Option<Report> {
        match self {
            Self::Profile(profile) => Some(profile.into()),
            Self::Route(route) => Some(route.into()),
            Self::Region(_) => None,
        }
    }

    pub fn profile(&self) -> Option<&Profile> {
        if let Self::Profile(profile) = self { Some(profile) } else { None }
    }
}

impl Loader {
    pub fn new(args: &Input, as_route: bool) -> Outcome<Self> {
        Self::reading(args, |piped, options| lines(args, piped, options, as_route))
    }

    /// Reads profiles, a route or a region, as `problem` and the input call for.
    pub fn for_problem(args: &Input, problem: &Problem) -> Outcome<Self> {
        let as_route = problem.is_route()?;
        Self::reading(args, |piped, options| {
            let lines = || lines(args, piped, options, as_route);
            crate::region::or_lines((args, problem), piped, options, lines)
        })
    }

    /// A loader without grounds, and the options to read the input with.
    pub fn start(args: &Input) -> Outcome<(Self, ReadOptions)> {
        let mut shared = ReadOptions::new();
        set!(shared, encoding = &args.encoding);
        args.decimal_mark.map(|mark| shared.decimal_mark(mark));
        args.layer.iter().for_each(|name| _ = shared.layer(name));
        let mut options = shared.clone();
        for (role, column) in &args.column {
            let of_points =
                !["distance", "elevation", "x", "y", "clutter"].contains(&role.as_str());
            if of_points { &mut shared } else { &mut options }.column(role, column)?;
        }
        set!(options, crs = &args.crs, dem_crs = &args.dem_crs, step = args.step);
        args.distance_unit.map(|unit| options.distance_unit(unit));
        args.elevation_unit.map(|unit| options.elevation_unit(unit));
        args.nodata.map(|value| options.nodata(value));
        if let Some(expression) = &args.r#where {
            options.r#where(expression)?;
        }
        options.as_profile(args.as_profile).geodesic(args.geodesic).drape_all(args.drape_all);
        if !args.dem.is_empty() {
            options.dem(Dem::open(&args.dem)?);
        }
        let rasters = args.dem.iter().chain(&args.clutter).chain(&args.surface);
        let files = args.input.iter().chain(rasters).cloned().collect();
        Ok((Self { grounds: Vec::new(), files, shared }, options))
    }

    fn reading(
        args: &Input,
        read: impl FnOnce(Option<&[u8]>, &ReadOptions) -> Outcome<Vec<tguard::Result<Ground>>>,
    ) -> Outcome<Self> {
        let (loader, options) = Self::start(args)?;
        let mut grounds = read(piped(args)?.as_deref(), &options)?;
        if !args.clutter.is_empty() {
            let model = Dem::open(&args.clutter)?;
            grounds =
                grounds.into_iter().map(|ground| ground?.with_clutter_model(&model)).collect();
        }
        if !args.surface.is_empty() {
            let model = Dem::open(&args.surface)?;
            grounds =
                grounds.into_iter().map(|ground| ground?.with_surface_model(&model)).collect();
        }
        Ok(Self { grounds, ..loader })
    }

    /// Refuses a `format` that needs a place on the Earth, if a line has none.
    pub fn check_format(&self, format: Format) -> Outcome<()> {
        if matches!(format, Format::Kml | Format::Gpx)
            && let Some(ground) = self.grounds.iter().flatten().find(|ground| !ground.has_crs())
        {
            let Some(report) = ground.clone().describe() else {
                return Err(format!("{format} needs longitudes and latitudes, and the model has no CRS: give --dem-crs, or use another format").into());
            };
            report.render(format)?;
        }
        Ok(())
    }

    pub fn sites(&mut self, path: &Path) -> Outcome<Vec<Site>> {
        self.files.push(path.into());
        let mut sites = if is_stdin(path) {
            Site::parse_all(&stdin()?, &self.shared)?
        } else {
            Site::read_all(path, &self.shared)?
        };
        let profiles: Vec<_> =
            self.grounds.iter().flatten().filter_map(Ground::profile).cloned().collect();
        Site::assign(&mut sites, &profiles)?;
        Ok(sites)
    }

    /// Reads `FROM:TO`, or else a file of polygons.
    fn zone(&mut self, flag: &str, text: &str) -> Outcome<Zone> {
        let stretch = text
            .split_once(':')
            .and_then(|(from, to)| Some([from.trim().parse().ok()?, to.trim().parse().ok()?]));
        if let Some(stretch) = stretch {
            return Ok(Zone::Stretch(stretch));
        }
        if !file_of(Path::new(text)).exists() {
            return Err(
                format!("--{flag} {text:?} is neither FROM:TO nor a file of polygons").into()
            );
        }
        self.files.push(text.into());
        Ok(Zone::Area(Area::read(text, &self.shared)?))
    }

    pub fn options(&mut self, args: &Problem, search: Option<&Search>) -> Outcome<Options> {
        let mut options = Options::new();
        options
            .observer_height(args.observer_height)?
            .target_height(args.target_height)?
            .curvature(args.curvature);
        set!(
            options,
            max_range = args.max_range,
            refraction = args.refraction,
            redundancy = args.redundancy
        );
        set!(options, budget = args.budget, max_offset = args.max_offset, corridor = args.corridor);
        set!(options, min_share = args.min_share, max_slope = args.max_slope);
        if !args.weights.is_empty() {
            self.files.extend_from_slice(&args.weights);
            options.weights(Dem::open(&args.weights)?);
        }
        for path in &args.within {
            self.files.push(path.clone());
            options.within(Area::read(path, &self.shared)?);
        }
        for path in &args.near {
            self.files.push(path.clone());
            options.near(Lines::read(path, &self.shared)?, args.near_distance.unwrap_or(0.0))?;
        }
        args.guards.map(|guards| options.guards(guards));
        args.cover.map(|cover| options.cover(cover));
        if let Some(search) = search {
            set!(options, epsilon = search.epsilon, time_limit = search.time_limit);
            search.solver.map(|solver| options.solver(solver));
        }
        let lists = [
            (&args.sites, Options::sites as fn(&mut _, _) -> &mut _),
            (&args.targets, Options::targets),
            (&args.existing, Options::existing),
        ];
        for (path, set) in lists {
            if let Some(path) = path {
                set(&mut options, self.sites(path)?);
            }
        }
        for text in &args.forbid {
            match self.zone("forbid", text)? {
                Zone::Stretch([from, to]) => options.forbid(from, to)?,
                Zone::Area(area) => options.forbid_area(area),
            };
        }
        for text in &args.ignore {
            match self.zone("ignore", text)? {
                Zone::Stretch([from, to]) => options.ignore(from, to)?,
                Zone::Area(area) => options.ignore_area(area),
            };
        }
        Ok(options)
    }
}
