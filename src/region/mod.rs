//! Regions: the cells of an elevation model that lie in some polygons.

mod border;
mod footprint;
mod record;
mod survey;
mod trace;
mod viewshed;
mod weights;

pub(crate) use record::RegionRecord;
pub use viewshed::Viewshed;

use crate::dem::{Clutter, Dem, ReadOptions};
use crate::earth::{Area, Crs};
use crate::error::Result;
use crate::geometry::Span;
use crate::ground::{ClutterModel, Globe};
use crate::surface::Track;
use crate::surface::viewshed::CellSet;
use border::Border;
use std::ops::Range;
use std::sync::Arc;

/// Sorted runs of a region's cells, by their numbers.
pub(crate) type Runs = Vec<Range<u32>>;

/// The cells of `spans`.
pub(crate) fn runs(spans: &[Span]) -> Runs {
    spans.iter().map(|[from, to]| from.floor() as u32..to.ceil() as u32).collect()
}

/// A raster beside the ground is tried at about this many cells, for its warnings.
const SAMPLE: usize = 10_000;

/// Polygons over an elevation model. Their cell centres are what must be seen, with true sight, and
/// where guards may stand. It is immutable and cheap to clone.
#[derive(Clone)]
pub struct Region {
    shape: Arc<Shape>,
    clutter: Option<Arc<ClutterModel>>,
    warnings: Arc<[String]>,
}

struct Shape {
    globe: Globe,
    /// The model's cells inside the polygons or on their edge, voids included.
    cells: CellSet,
    border: Border,
    /// The same, for distances.
    track: Track,
    /// A ring around all of it that is on the model.
    hull: Vec<[f64; 2]>,
}

impl std::fmt::Debug for Region {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Region").field("cells", &self.cell_count()).finish_non_exhaustive()
    }
}

impl Region {
    /// The region of `polygons`, each its outer ring and then its holes, as x and y in the CRS that
    /// `options` name. The options must have an elevation model.
    pub fn from_polygons(polygons: &[Vec<Vec<[f64; 2]>>], options: &ReadOptions) -> Result<Self> {
        Self::of_area(&Area::new(polygons.to_vec(), options.crs.clone()), options, Vec::new())
    }

    /// The same region with trees or buildings from a raster of heights above the ground. They block
    /// sight and targets stand on top of them, while masts stand on the ground.
    pub fn with_clutter_model(&self, model: &Dem) -> Result<Self> {
        self.with(Clutter::Heights(model.clone()))
    }

    /// As [`Region::with_clutter_model`], from a surface model: the clutter is its height above the
    /// ground.
    pub fn with_surface_model(&self, model: &Dem) -> Result<Self> {
        self.with(Clutter::Surface(model.clone()))
    }

    fn with(&self, clutter: Clutter) -> Result<Self> {
        let cells = self.sample();
        let mut notes = Vec::new();
        let clutter = ClutterModel::new(clutter, self.globe(), &cells, &mut notes)
            .map_err(|error| error.replace("the line", "the region"))?;
        let mut warnings = self.warnings.to_vec();
        let tried = format!("of {} cells tried", cells.len());
        warnings.extend(notes.iter().map(|note| note.replace("vertices", &tried)));
        let clutter = Some(Arc::new(clutter));
        Ok(Self { shape: self.shape.clone(), clutter, warnings: warnings.into() })
    }

    pub(crate) fn with_warning(self, warning: String) -> Self {
        Self { warnings: self.warnings.iter().cloned().chain([warning]).collect(), ..self }
    }

    /// The number of the model's cells in it, voids included. Results number them from 0, row by row.
    pub fn cell_count(&self) -> usize {
        self.cell_set().count()
    }

    /// The CRS of the polygons, and so of the coordinates in results, if it is known.
    pub fn crs(&self) -> Option<&str> {
        self.globe().crs().map(Crs::name)
    }

    /// What was converted, dropped or assumed in making the region.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub(crate) fn globe(&self) -> &Globe {
        &self.shape.globe
    }

    pub(crate) fn cell_set(&self) -> &CellSet {
        &self.shape.cells
    }

    /// The rings of its polygons, in columns and rows.
    pub(crate) fn rings(&self) -> &[Vec<[f64; 2]>] {
        &self.shape.border.rings
    }

    /// The columns and rows of some cells from all over it.
    fn sample(&self) -> Vec<[f64; 2]> {
        let cells = self.cell_set();
        let numbers = (0..cells.count() as u32).step_by(cells.count() / SAMPLE + 1);
        numbers.map(|number| cells.cell(number).map(|c| c as f64)).collect()
    }

    /// No more of its cells lie within `metres` of any point.
    pub(crate) fn most_within(&self, metres: f64) -> usize {
        let globe = self.globe();
        let area = |cell: &[f64; 2]| {
            let [column, row] = globe.axes(*cell);
            (column[0] * row[1] - column[1] * row[0]).abs()
        };
        // The size of cells changes slowly, and is extreme at the rim or in the middle.
        let smallest =
            self.shape.hull.iter().chain([&globe.home]).map(area).fold(f64::MAX, f64::min);
        let disc = std::f64::consts::PI * (metres + 2.0 * globe.spacing[1]).powi(2);
        ((1.02 * disc / smallest) as usize).min(self.cell_count())
    }

    /// Its cells that lie strictly inside one of `areas`.
    pub(crate) fn cells_inside(&self, areas: &[Area]) -> Result<Runs> {
        let cells = self.cell_set();
        let mut inner = Vec::new();
        for area in areas {
            let window = [cells.low, cells.high];
            let globe = self.globe();
            let polygons = trace::polygons(area, globe.crs(), globe.model(), window)?;
            inner.extend(Border::new(polygons, window).inner_cells());
        }
        Ok(cells.numbers_of(CellSet::new(inner).runs()))
    }
}
