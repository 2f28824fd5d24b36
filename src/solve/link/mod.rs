//! Joining stations with the fewest relays, and checking given relays.

mod conclusion;
mod model;
mod problem;
mod profile;
mod results;
mod search;
mod settings;

pub use results::{Link, Network};
pub use settings::parse_frequency;

use super::ground::siting::{self, Purpose};
use super::monitor::{Monitor, Progress};
use super::options::Options;
use crate::control::Control;
use crate::earth::Site;
use crate::error::{Result, bail};
use crate::link::{Between, Stations};

fn run(
    stations: &Stations,
    options: &Options,
    control: &Control,
    monitor: &Monitor,
) -> Result<Network> {
    problem::conclude(stations, options, Purpose::Solve, control, |masts| masts.solved(monitor))
}

impl Stations {
    /// Finds the fewest relays, or the cheapest sites, that join the stations. For two stations that
    /// is proved, and of all such chains this has the most room in its worst link, to within 2 cm.
    ///
    /// ```
    /// let hill = tguard::Profile::new(vec![0.0, 4000.0, 9000.0], vec![100.0, 180.0, 120.0])?;
    /// let mut options = tguard::Options::new();
    /// options.observer_height(20.0)?.frequency(868e6)?;
    /// let network = tguard::Stations::from_profile(&hill)?.link(&options)?;
    /// assert_eq!((network.status, network.count), (tguard::Status::Optimal, 1));
    /// # Ok::<(), tguard::Error>(())
    /// ```
    pub fn link(&self, options: &Options) -> Result<Network> {
        run(self, options, &options.control(), &Monitor::new())
    }

    /// As [`solve_with_progress`](crate::solve_with_progress). The count is that of the bound so far.
    pub fn link_with_progress(
        &self,
        options: &Options,
        progress: impl FnMut(&Progress) -> bool,
    ) -> Result<Network> {
        let control = options.control();
        let monitor = Monitor::new();
        monitor.watch(&control, progress, || run(self, options, &control, &monitor))
    }

    /// Finds whether `relays`, which may stand anywhere on the ground, join the stations. The
    /// stations and the existing masts of a stored network may be among them.
    pub fn verify(&self, relays: &[Site], options: &Options) -> Result<Network> {
        let (stored, relays): (Vec<Site>, Vec<Site>) =
            relays.iter().cloned().partition(|site| site.existing);
        let mut options = options.clone();
        if options.existing.is_empty() {
            options.existing(stored);
        }
        let control = Control::new(options.threads, None);
        problem::conclude(self, &options, Purpose::Check(&relays), &control, |masts| {
            masts.checked()
        })
    }

    /// As [`Route::outline`](crate::Route::outline), for these `relays` and `options`.
    pub fn outline(&self, relays: &[Site], options: &Options) -> Result<Vec<[f64; 2]>> {
        match self.between() {
            Between::Model(footprint) => siting::outline(footprint, relays, options),
            Between::Profile(_) => bail!(Argument, "the ends of a profile need no more of a model"),
        }
    }
}
