//! The problem, the solvers, and verification. The loose files serve every kind of ground.

mod costs;
mod ground;
mod job;
pub(crate) mod link;
mod monitor;
mod options;
mod partial;
mod problem;
mod profile;
mod proof;
pub(crate) mod region;
mod results;
mod rounds;
mod route;
mod verifier;
mod views;

pub use monitor::Progress;
pub use options::{Cover, Guards, Options, Solver};
pub(crate) use profile::model;
pub use profile::{discretize, solve, solve_with_progress, verify, visibility};
pub use results::{
    CheckedGuard, CurvePoint, Discretization, Point, Solution, Status, Stop, Stretch, Verification,
};
pub(crate) use results::{Context, Model};
