//! Places the fewest observers that see a whole elevation profile, and proves that fewer cannot.
//!
//! ```
//! let profile = tguard::Profile::new(vec![0.0, 40.0, 90.0, 150.0], vec![12.0, 30.0, 4.0, 21.0])?;
//! let solution = tguard::solve(&profile, tguard::Options::new().observer_height(10.0)?)?;
//! assert_eq!((solution.status, solution.count), (tguard::Status::Optimal, 1));
//! # Ok::<(), tguard::Error>(())
//! ```
//!
//! A [`Route`] and a [`Region`] are covered with true sight over an elevation model.
#![deny(unsafe_code)]
#![warn(missing_docs)]

mod control;
mod cover;
mod dem;
mod discretize;
mod earth;
mod error;
mod ffi;
mod formats;
mod geometry;
mod ground;
mod limits;
mod link;
mod names;
mod profile;
mod region;
mod route;
mod solve;
mod surface;

pub use dem::{DecimalMark, Dem, ReadOptions};
pub use earth::{Area, Lines, Site, Unit};
pub use error::{Error, ErrorKind, Result};
pub use formats::{Format, ModelFormat, Report, export_model, file_of, write_file};
pub use link::Stations;
pub use profile::Profile;
pub use region::{Region, Viewshed};
pub use route::Route;
pub use solve::link::{Link, Network, parse_frequency};
pub use solve::{
    CheckedGuard, Cover, CurvePoint, Discretization, Guards, Options, Point, Progress, Solution,
    Solver, Status, Stop, Stretch, Verification, discretize, solve, solve_with_progress, verify,
    visibility,
};

#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct Manual;
