//! Options applied to a region.

use super::cells::{self, CellTargets};
use super::points::PointTargets;
use crate::error::{Result, bail};
use crate::geometry::{Span, spans};
use crate::profile::Profile;
use crate::region::{Region, RegionRecord, runs};
use crate::solve::ground::siting::Siting;
use crate::solve::ground::targets::{Coverable, Targets};
use crate::solve::options::{Cover, Options, Solver};
use crate::solve::results::{Context, RouteSettings, Settings};
use crate::surface::TOLERANCE;

/// The option that has no meaning on a region, if there is one, and what to do instead.
fn meaningless(options: &Options) -> Option<(&'static str, &'static str)> {
    let is_of_line = matches!(options.cover, Some(Cover::Terrain | Cover::Vertices));
    let all = [
        (
            options.guards.is_some(),
            "--guards",
            "guards stand on its cells, in a corridor or on sites",
        ),
        (is_of_line, "--cover terrain or vertices", "its cells or given targets must be seen"),
        (options.chosen_solver() == Solver::Ptas, "the ptas solver", "use exact or greedy"),
        (options.max_offset.is_some(), "--max-offset", "points stay where they are"),
        (!options.forbid.stretches.is_empty(), "--forbid FROM:TO", "give a file of polygons"),
        (!options.ignore.stretches.is_empty(), "--ignore FROM:TO", "give a file of polygons"),
    ];
    all.into_iter().find(|(is_given, ..)| *is_given).map(|(_, option, advice)| (option, advice))
}

fn settings(options: &Options, ignored: &[Span]) -> Settings {
    let places = if options.width() > 0.0 { "corridor" } else { "region" };
    let mut settings = Settings::new(options, places, Vec::new(), cells::listed(ignored));
    if options.targets.is_none() {
        settings.cover = Cover::Region.name().into();
    }
    settings.route = Some(RouteSettings {
        sight: "3d".into(),
        corridor: options.width(),
        tolerance: TOLERANCE,
        forbid_lines: Vec::new(),
        ignore_lines: Vec::new(),
    });
    settings
}

fn count(spans: &[Span]) -> usize {
    runs(spans).iter().map(ExactSizeIterator::len).sum()
}

impl Region {
    /// The cells whose ground is unknown, and those of the others that are ignored.
    fn left_out(&self, siting: &Siting, warnings: &mut Vec<String>) -> Result<[Vec<Span>; 2]> {
        let options = siting.options;
        let unknown = cells::unknown(self, &siting.ground);
        let voids = count(&unknown);
        if voids == self.cell_count() {
            bail!(Input, "the region lies wholly on the model's voids (nodata)");
        }
        if voids > 0 {
            warnings.push(format!(
                "{voids} of the region's {} cells are voids (nodata), and are not counted",
                self.cell_count()
            ));
        }
        let ignored =
            self.cells_inside(&options.ignore.areas).map_err(|error| error.at("ignore"))?;
        if ignored.is_empty() && !options.ignore.areas.is_empty() && options.targets.is_none() {
            warnings.push("the ignore polygons hold no cell of the region".into());
        }
        let ignored = spans::without(&cells::spans_of(&ignored), &unknown);
        Ok([unknown, ignored])
    }
}

impl Coverable for Region {
    fn check(&self, options: &Options) -> Result<()> {
        if let Some((option, advice)) = meaningless(options) {
            bail!(Unsupported, "{option} does not apply to a region: {advice}");
        }
        if options.sites.is_some() && options.width() > 0.0 {
            bail!(Argument, "corridor and sites both say where guards may stand: give one of them");
        }
        if options.targets.is_some() && options.weights.is_some() {
            bail!(Argument, "a raster of weights is for cells: give each target its own weight");
        }
        // With targets, `--cover region` only says that this is a region.
        Options { cover: None, ..options.clone() }.check()
    }

    fn warnings(&self) -> &[String] {
        Region::warnings(self)
    }

    fn targets<'a>(
        &'a self,
        siting: &Siting<'a>,
        mut warnings: Vec<String>,
    ) -> Result<(Box<dyn Targets + 'a>, Context)> {
        let options = siting.options;
        let [unknown, ignored] = self.left_out(siting, &mut warnings)?;
        let mut cells =
            CellTargets::new(self, siting, &spans::union([&unknown[..], &ignored].concat()));
        cells.weigh(&mut warnings)?;
        let weight = options.weights.as_ref().map(|_| cells.extent());
        let context = Context {
            settings: settings(options, &ignored),
            grid: None,
            unknown: cells::listed(&unknown),
            unknown_lines: Vec::new(),
            true_share: None,
            warnings,
            profile: Profile::placeholder(),
            route: None,
            region: Some(self.clone()),
            record: Some(RegionRecord::new(count(cells.wanted()), weight)),
        };
        if options.targets.is_some() {
            return Ok((Box::new(PointTargets::new(siting)?), context));
        }
        Ok((Box::new(cells), context))
    }
}
