//! Trees and buildings from a raster: of their heights, or of the surface that they make.

use super::{Dem, Model};
use crate::earth::{Conversion, Crs};
use crate::error::{Result, bail};

/// No wood or town is this many metres high over half of its ground.
const TALL: f64 = 100.0;
/// A surface model and its ground may disagree by this many metres on bare ground.
const NOISE: f64 = 3.0;

const FINER: &str = "its cells are finer than the ground's, and it is read only at the ground's samples, so narrow walls and trees are missed; warp the ground to its cells, or it to the ground's with `gdalwarp -r max -tr`";

#[derive(Clone)]
pub(crate) enum Clutter {
    /// Heights above the ground.
    Heights(Dem),
    /// Heights of the tops, on the datum of the ground.
    Surface(Dem),
}

/// The share of `pairs`, each a raster's value and the ground there, of which `test` holds.
fn share(pairs: &[[f64; 2]], test: impl Fn(f64, f64) -> bool) -> f64 {
    let count = pairs.iter().filter(|&&[value, ground]| test(value, ground)).count();
    count as f64 / pairs.len().max(1) as f64
}

/// Whether the values are too tall for clutter, or lie on the ground here and there and never below.
fn looks_like_surface(pairs: &[[f64; 2]]) -> bool {
    let on_ground = share(pairs, |value, ground| (value - ground).abs() < 1.0 && ground > NOISE);
    let not_below = share(pairs, |value, ground| value > ground - NOISE);
    share(pairs, |value, _| value > TALL) > 0.5 || (on_ground >= 0.1 && not_below >= 0.9)
}

/// Whether two cells of `model` fit across one of the `bare` ground, `near` a point in `crs`.
fn is_finer(model: &Model, bare: &Model, crs: Option<&Crs>, near: [f64; 2]) -> bool {
    let next = || {
        let to_bare = Conversion::between(crs, bare.crs.as_ref(), near)?;
        let [column, row] = bare.own_cell(to_bare.apply(near)?, None);
        to_bare.undo(bare.point([column + 1.0, row]))
    };
    let cells = next().and_then(|next| model.cells(&[near, next]));
    cells.is_ok_and(|cells| (cells[1][0] - cells[0][0]).hypot(cells[1][1] - cells[0][1]) > 1.9)
}

impl Clutter {
    /// What messages call it.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Heights(_) => "the clutter model",
            Self::Surface(_) => "the surface model",
        }
    }

    /// The height of the clutter, where the raster has `value` and the ground is at `ground`.
    /// Where either is unknown there is none.
    pub fn above(&self, value: f64, ground: f64) -> f64 {
        match self {
            Self::Heights(_) => value.max(0.0),
            Self::Surface(_) => (value - ground).max(0.0),
        }
    }

    /// A warning if the raster seems to be of the other kind.
    fn doubt(&self, values: &[f64], ground: &[f64]) -> Option<&'static str> {
        let pairs = values.iter().zip(ground).map(|(&value, &z)| [value, z]);
        let pairs: Vec<_> = pairs.filter(|[value, z]| (value + z).is_finite()).collect();
        match self {
            Self::Heights(_) if looks_like_surface(&pairs) => Some(
                "its heights look like those of a surface model, and not like heights above the ground; if so, give it as --surface",
            ),
            Self::Surface(_) if share(&pairs, |value, z| value < z - NOISE) > 0.5 => Some(
                "it lies mostly below the ground, where it adds nothing; check its datum, and give heights above the ground as --clutter",
            ),
            _ => None,
        }
    }

    /// Its model, and the heights of the clutter at `points` in `crs`. The bare heights there are
    /// `ground`, and came from the model `bare` if there is one.
    pub fn open(
        &self,
        crs: Option<&Crs>,
        bare: Option<&Model>,
        points: &[[f64; 2]],
        ground: &[f64],
        warnings: &mut Vec<String>,
    ) -> Result<(Model, Vec<f64>)> {
        let (Self::Heights(dem) | Self::Surface(dem)) = self;
        if let Some(folder) = &dem.chosen_from {
            bail!(
                Input,
                "{}: {folder} holds a terrain model and other rasters: name the right one as a file, or as `|layername=`",
                self.name()
            );
        }
        let mut notes = Vec::new();
        let model = match self {
            Self::Heights(dem) => Model::of_clutter(dem, crs, None, points, &mut notes),
            Self::Surface(dem) => Model::of_clutter(dem, crs, bare, points, &mut notes),
        };
        let model = model.map_err(|error| error.at(self.name()))?;
        let values =
            model.cells(points).and_then(|cells| model.heights(&cells, points, &mut notes));
        let values = values.map_err(|error| error.at(self.name()))?;
        let missing = values.iter().filter(|value| value.is_nan()).count();
        if missing > 0 {
            notes.push(format!(
                "it has no height at {missing} vertices, which were taken to be bare"
            ));
        }
        if bare.zip(points.first()).is_some_and(|(bare, &near)| is_finer(&model, bare, crs, near)) {
            notes.push(FINER.into());
        }
        notes.extend(self.doubt(&values, ground).map(String::from));
        warnings.extend(notes.iter().map(|note| format!("{}: {note}", self.name())));
        let heights = values.iter().zip(ground).map(|(&value, &z)| self.above(value, z)).collect();
        Ok((model, heights))
    }
}
