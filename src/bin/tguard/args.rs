//! The command line.

use clap::{Args, Parser, Subcommand, ValueEnum};
use std::path::PathBuf;
use tguard::{Cover, DecimalMark, Format, Guards, Solver, Unit};

/// Places the fewest observers that see a whole road, river, region or elevation profile, and proves that fewer cannot.
#[derive(Parser)]
#[command(
    name = "tguard",
    version,
    after_help = "Lengths are in metres. Exit status: 0 done, 1 no complete cover, 2 bad input or usage."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Place the fewest guards. Ctrl-C returns the best cover so far.
    Solve {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        search: Search,
        #[command(flatten)]
        rasters: Rasters,
    },
    /// List the candidates and the witnesses.
    Discretize {
        #[command(flatten)]
        common: Common,
        /// Also write the integer program, as FILE.lp or FILE.mps
        #[arg(long, value_name = "FILE", help_heading = "Output")]
        export_model: Option<PathBuf>,
    },
    /// Find what given guards leave unseen.
    Verify {
        /// The guards: a result in any format, or a list of points
        #[arg(long, value_name = "FILE")]
        solution: PathBuf,
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        rasters: Rasters,
    },
    /// Find the fewest relays that join stations by radio or by sight.
    Link(Box<crate::link::Arguments>),
    /// Show the profile as it was understood.
    Profile {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        output: Output,
    },
}

#[derive(Args)]
pub struct Common {
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub problem: Problem,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Sight {
    Profile,
    #[value(name = "3d")]
    True,
}

impl Problem {
    pub fn is_route(&self) -> Result<bool, &'static str> {
        match (self.sight, self.corridor) {
            (Some(Sight::Profile), Some(_)) => {
                Err("--corridor needs true sight, and --sight is profile: give --sight 3d")
            }
            (sight, corridor) => Ok(sight == Some(Sight::True) || corridor.is_some()),
        }
    }
}

fn pair(text: &str) -> Result<[f64; 2], String> {
    let numbers = text
        .split_once(',')
        .and_then(|(x, y)| Some([x.trim().parse().ok()?, y.trim().parse().ok()?]));
    numbers.ok_or("expected X,Y".into())
}

pub fn share(text: &str) -> Result<f64, String> {
    let number = match text.trim().strip_suffix('%') {
        // Read as one decimal, 99.9% is exactly 0.999.
        Some(percent) => format!("{}e-2", percent.trim()),
        None => text.trim().into(),
    };
    number.parse().map_err(|_| "expected a fraction such as 0.95, or a percentage: 95%".into())
}

fn assignment(text: &str) -> Result<(String, String), String> {
    text.split_once('=')
        .map(|(role, column)| (role.into(), column.into()))
        .ok_or("expected ROLE=COLUMN".into())
}

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub struct Input {
    /// A profile, lines or polygons (table, GeoJSON, GPX, KML, KMZ, shapefile, GeoPackage), or - for standard
    /// input
    #[arg(required_unless_present_any = ["from", "dem"], conflicts_with_all = ["from", "to"], help_heading = None)]
    pub input: Option<PathBuf>,
    /// An elevation model (GeoTIFF, .hgt, DTED, ESRI ASCII, VRT), or a folder or archive of tiles;
    /// repeatable
    #[arg(long, value_name = "FILE")]
    pub dem: Vec<PathBuf>,
    /// Where the line starts, in the model's CRS unless --crs names another
    #[arg(long, value_name = "X,Y", value_parser = pair, allow_hyphen_values = true, requires_all = ["to", "dem"])]
    pub from: Option<[f64; 2]>,
    /// Where the line ends
    #[arg(long, value_name = "X,Y", value_parser = pair, allow_hyphen_values = true, requires = "from")]
    pub to: Option<[f64; 2]>,
    /// The layer to read where a file has several; repeatable, for several files
    #[arg(long, value_name = "NAME")]
    pub layer: Vec<String>,
    /// Read only the features whose attributes match, as in "highway IN ('trunk', 'primary')"
    #[arg(long, value_name = "EXPR", requires = "input")]
    pub r#where: Option<String>,
    /// Lay tunnels and bridges on the ground like any other line
    #[arg(long)]
    pub drape_all: bool,
    /// The CRS of the line: an EPSG code, WKT or a PROJ string
    #[arg(long)]
    pub crs: Option<String>,
    /// The CRS of the model
    #[arg(long, value_name = "CRS", requires = "dem")]
    pub dem_crs: Option<String>,
    /// Sample the model every M metres [default: at every row and column of cells]
    #[arg(long, value_name = "M", allow_hyphen_values = true, requires = "dem")]
    pub step: Option<f64>,
    /// Join the points of a line by the shortest way on the Earth, and not straight in its CRS
    #[arg(long, requires = "dem")]
    pub geodesic: bool,
    /// A raster of tree or building heights, which block sight; a table can have a clutter column
    #[arg(long, value_name = "FILE")]
    pub clutter: Vec<PathBuf>,
    /// A surface model, such as a lidar DSM: the clutter is its height above the ground
    #[arg(long, value_name = "FILE", conflicts_with = "clutter", requires = "dem")]
    pub surface: Vec<PathBuf>,
    /// The unit of distances, or of coordinates on a plane: m, km, ft, us-ft, mi, ...
    #[arg(long, value_name = "UNIT")]
    pub distance_unit: Option<Unit>,
    /// The unit of elevations
    #[arg(long, value_name = "UNIT")]
    pub elevation_unit: Option<Unit>,
    /// A table's column by name or number. Roles: distance, elevation, x, y, clutter; for points,
    /// id, cost, height, range, sector_from, sector_to, target_height, weight
    #[arg(long, value_name = "ROLE=COLUMN", value_parser = assignment)]
    pub column: Vec<(String, String)>,
    /// The decimal mark in tables
    #[arg(long, value_name = "point|comma")]
    pub decimal_mark: Option<DecimalMark>,
    /// The encoding of text files, such as windows-1251
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
    /// The elevation that means "unknown"; nan for none
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    pub nodata: Option<f64>,
    /// The line's two coordinates are distance and elevation
    #[arg(long)]
    pub as_profile: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Problem")]
pub struct Problem {
    /// profile: each line alone, with sight along it. 3d: all lines together, with true sight over
    /// the model [default: profile]
    #[arg(long, value_name = "profile|3d", hide_possible_values = true)]
    pub sight: Option<Sight>,
    /// Guards may also stand on every cell within M metres of the lines or polygons; implies --sight 3d
    #[arg(long, value_name = "M", allow_hyphen_values = true)]
    pub corridor: Option<f64>,
    /// Where guards may stand [default: anywhere]
    #[arg(long, value_name = "anywhere|vertices")]
    pub guards: Option<Guards>,
    /// The only places for guards, with optional id, cost and height
    #[arg(long, value_name = "FILE")]
    pub sites: Option<PathBuf>,
    /// What must be seen. region: the cells in the file's polygons, or without a file the whole model
    /// [default: terrain; region for a file of polygons]
    #[arg(long, value_name = "terrain|vertices|region")]
    pub cover: Option<Cover>,
    /// The only points that must be seen, with optional id and height
    #[arg(long, value_name = "FILE")]
    pub targets: Option<PathBuf>,
    /// The height of an eye above the ground
    #[arg(long, value_name = "M", allow_hyphen_values = true, default_value_t = 0.0)]
    pub observer_height: f64,
    /// The height above the ground of what must be seen
    #[arg(long, value_name = "M", allow_hyphen_values = true, default_value_t = 0.0)]
    pub target_height: f64,
    /// How far a guard sees
    #[arg(long, value_name = "M", allow_hyphen_values = true)]
    pub max_range: Option<f64>,
    /// Allow for the Earth's curvature
    #[arg(long)]
    pub curvature: bool,
    /// The refraction coefficient; implies --curvature. Radio's k = 4/3 is 0.25 [default: 1/7]
    #[arg(long, value_name = "K", allow_hyphen_values = true)]
    pub refraction: Option<f64>,
    /// Observers that already stand, with optional id and height
    #[arg(long, value_name = "FILE")]
    pub existing: Option<PathBuf>,
    /// No guard stands strictly inside this stretch, or this file's polygons; repeatable
    #[arg(long, value_name = "FROM:TO|FILE", allow_hyphen_values = true)]
    pub forbid: Vec<String>,
    /// This stretch, or this file's polygons, need not be seen; repeatable
    #[arg(long, value_name = "FROM:TO|FILE", allow_hyphen_values = true)]
    pub ignore: Vec<String>,
    /// New guards stand only inside this file's polygons; repeatable
    #[arg(long, value_name = "FILE")]
    pub within: Vec<PathBuf>,
    /// New guards stand only near this file's lines, such as tracks; repeatable
    #[arg(long, value_name = "FILE", requires = "near_distance")]
    pub near: Vec<PathBuf>,
    /// How near that is
    #[arg(long, value_name = "M", allow_hyphen_values = true, requires = "near")]
    pub near_distance: Option<f64>,
    /// New guards stand only on ground that is at most this steep
    #[arg(long, value_name = "DEG", allow_hyphen_values = true)]
    pub max_slope: Option<f64>,
    /// See every point from K different positions
    #[arg(long, value_name = "K", allow_hyphen_values = true)]
    pub redundancy: Option<u32>,
    /// See the most with at most N guards
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    pub budget: Option<usize>,
    /// See at least this share, as 0.95 or 95%, with the fewest guards or the least cost
    #[arg(long, value_name = "P", allow_hyphen_values = true, value_parser = share)]
    pub min_share: Option<f64>,
    /// On a region, a raster of how much each cell counts, such as fire risk; repeatable, for tiles
    #[arg(long, value_name = "FILE")]
    pub weights: Vec<PathBuf>,
    /// How far from the line a map point may be [default: 25]
    #[arg(long, value_name = "M", allow_hyphen_values = true)]
    pub max_offset: Option<f64>,
    /// The most threads; no answer depends on it [default: one for each core]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    pub threads: Option<usize>,
}

#[derive(Args)]
#[command(next_help_heading = "Solver")]
pub struct Search {
    /// The algorithm [default: exact]
    #[arg(long, value_name = "exact|ptas|greedy")]
    pub solver: Option<Solver>,
    /// How far above the minimum ptas may end [default: 0.05]
    #[arg(long, value_name = "E", allow_hyphen_values = true)]
    pub epsilon: Option<f64>,
    /// Return the best cover after S seconds, for each line
    #[arg(long, value_name = "S", allow_hyphen_values = true)]
    pub time_limit: Option<f64>,
    /// List the few points that already need as many guards as the bound says
    #[arg(long)]
    pub witnesses: bool,
    /// Also write the integer program over those points, as FILE.lp or FILE.mps
    #[arg(long, value_name = "FILE")]
    pub export_model: Option<PathBuf>,
    /// Give guards room, and list their leeway or alternatives [default: for up to 1,000 guards]
    #[arg(long, value_name = "true|false", num_args = 0..=1, require_equals = true, default_missing_value = "true", hide_possible_values = true)]
    pub leeway: Option<bool>,
    /// Print the seconds of each phase to stderr
    #[arg(long)]
    pub timings: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// summary, terminal, text, json, geojson, gpkg, csv, kml, gpx, curve or svg [default: from the name
    /// after -o, else summary]
    #[arg(long)]
    pub format: Option<Format>,
    /// Write the result to FILE
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Also write a picture
    #[arg(long, value_name = "FILE.svg")]
    pub plot: Option<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct Rasters {
    /// On a region, also write how many observers see each cell, as a GeoTIFF
    #[arg(long, value_name = "FILE.tif")]
    pub viewshed: Option<PathBuf>,
}
