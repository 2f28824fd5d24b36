//! An elevation model as the lines of one file meet it: from their CRS to its cells, and from its
//! numbers to metres.

use super::heights::Heights;
use super::mosaic::Mosaic;
use super::tile::Tile;
use super::{Dem, ReadOptions, lattices, voids};
use crate::control::Control;
use crate::earth::between::unwrap;
use crate::earth::{Conversion, Crs, Unit};
use crate::error::{Result, bail};
use crate::surface::Lattice;
use std::sync::OnceLock;

pub(crate) struct Model {
    pub(super) mosaic: Mosaic,
    pub crs: Option<Crs>,
    pub to_model: Conversion,
    /// Whether the lines, and whether the model, are in degrees.
    pub(super) geographic: [bool; 2],
    heights: Heights,
    /// The unit of height that the user gave.
    given_unit: Option<Unit>,
}

fn stated_crs(dem: &Dem) -> Result<Option<Crs>> {
    let parse = |tile: &Tile| {
        let crs = tile.crs.clone().and_then(|text| text.as_deref().map(Crs::new).transpose());
        crs.map_err(|error| error.at(&tile.name))
    };
    let first = parse(&dem.tiles[0])?;
    for tile in &dem.tiles[1..] {
        if tile.crs != dem.tiles[0].crs
            && parse(tile)?.as_ref().map(Crs::name) != first.as_ref().map(Crs::name)
        {
            bail!(
                Unsupported,
                "{} and {} differ in CRS; merge them with `gdalwarp -t_srs CRS TILES merged.tif`",
                dem.tiles[0].name,
                tile.name
            );
        }
    }
    Ok(first)
}

/// The model's CRS. It has none only if it and the lines, whose CRS is `lines`, are one plane.
fn model_crs(
    dem: &Dem,
    lines: Option<&Crs>,
    options: &ReadOptions,
    warnings: &mut Vec<String>,
) -> Result<Option<Crs>> {
    let name = &dem.tiles[0].name;
    let on_one_plane = options.distance_unit.is_some() && lines.is_none();
    let known = match &options.dem_crs {
        Some(crs) => Some(crs.clone()),
        None => stated_crs(dem).or_else(|error| {
            if on_one_plane && dem.tiles.len() == 1 { Ok(None) } else { Err(error) }
        })?,
    };
    match (known, &options.crs) {
        (None, Some(named)) => {
            warnings.push(format!(
                "{name} has no CRS, and was taken to be in the line's, {}",
                named.name()
            ));
            Ok(Some(named.clone()))
        }
        (None, None) if !on_one_plane => bail!(
            Input,
            "{name} has no CRS: name it with --dem-crs (EPSG:4326 for degrees), or give --distance-unit m if it and the line are metres on one plane"
        ),
        (known, _) => Ok(known),
    }
}

impl Model {
    /// Lines whose `crs` is unknown take the model's. `points` are theirs.
    pub fn new(
        dem: &Dem,
        crs: &mut Option<Crs>,
        points: &[[f64; 2]],
        options: &ReadOptions,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let own = model_crs(dem, crs.as_ref(), options, warnings)?;
        *crs = crs.take().or(own.clone());
        let to_model = Conversion::between(
            crs.as_ref(),
            own.as_ref(),
            points.first().copied().unwrap_or_default(),
        )?;
        warnings.extend(to_model.doubt.clone());
        let geographic = [&*crs, &own].map(|crs| crs.as_ref().is_some_and(Crs::is_geographic));
        let stated = own.as_ref().and_then(Crs::vertical_unit).and_then(Unit::measuring);
        let on_earth = own.as_ref().is_some_and(Crs::is_on_earth);
        let heights =
            Heights { units: [options.elevation_unit, stated], nodata: options.nodata, on_earth };
        let mut units: Vec<_> = dem.tiles.iter().map(|tile| heights.unit(tile)).collect();
        units.sort_by_key(|unit| unit.map(Unit::name));
        units.dedup();
        for unit in units {
            warnings.extend(
                own.iter()
                    .flat_map(|crs| crs.advice(unit.is_some(), options.distance_unit.is_some())),
            );
            unit.unwrap_or(Unit::Metre).convert(&mut [], "elevations", warnings);
        }
        warnings.extend(dem.warnings());
        let places = points.iter().filter_map(|&point| to_model.apply(point).ok());
        let (mosaic, heights) =
            lattices::unite(&dem.tiles, geographic[1], heights, places, warnings)?;
        Ok(Self {
            mosaic,
            crs: own,
            to_model,
            geographic,
            heights,
            given_unit: options.elevation_unit,
        })
    }

    /// A raster of clutter for `points` in `crs`. A surface model has the unit that the user gave for
    /// its `bare` ground.
    pub(super) fn of_clutter(
        dem: &Dem,
        crs: Option<&Crs>,
        bare: Option<&Self>,
        points: &[[f64; 2]],
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        // Without any CRS, the two are taken to share one plane, as the line and its ground did.
        let options = ReadOptions {
            distance_unit: Some(Unit::Metre),
            elevation_unit: bare.and_then(|bare| bare.given_unit),
            ..ReadOptions::new()
        };
        Self::new(dem, &mut crs.cloned(), points, &options, warnings)
    }

    /// The place of a column and row in the model's CRS.
    pub fn point(&self, cell: [f64; 2]) -> [f64; 2] {
        self.mosaic.placed[0].0.point(cell.map(|c| c + 0.5))
    }

    /// The column and row of a place in the model's CRS. A longitude is taken on the turn nearest to
    /// the cell `near`, or to the first tile.
    pub fn own_cell(&self, [x, y]: [f64; 2], near: Option<[f64; 2]>) -> [f64; 2] {
        let base = &self.mosaic.placed[0].0;
        let near = base.point(near.unwrap_or([base.size[0] as f64 / 2.0, 0.0]))[0];
        base.cell([if self.geographic[1] { unwrap(x, near) } else { x }, y])
    }

    /// As [`Self::own_cell`], for a point of the lines.
    pub fn cell(&self, point: [f64; 2], near: Option<[f64; 2]>) -> Result<[f64; 2]> {
        Ok(self.own_cell(self.to_model.apply(point)?, near))
    }

    pub fn cells(&self, points: &[[f64; 2]]) -> Result<Vec<[f64; 2]>> {
        points.iter().map(|&point| self.cell(point, None)).collect()
    }

    pub fn holds(&self, cell: [f64; 2]) -> bool {
        self.mosaic.holds(cell)
    }

    /// The first and the last cell of each tile.
    pub fn extents(&self) -> impl Iterator<Item = [[i64; 2]; 2]> {
        self.mosaic.placed.iter().map(|(tile, origin)| {
            [*origin, [0, 1].map(|axis| origin[axis] + tile.size[axis] as i64 - 1)]
        })
    }

    /// Warns of the undeclared void `marker`, and of `heights` that cannot be ground.
    fn report(
        &self,
        marker: OnceLock<f64>,
        heights: impl Iterator<Item = f64>,
        warnings: &mut Vec<String>,
    ) {
        warnings.extend(marker.get().map(|marker| {
            format!(
                "the model's height {marker} was read as a void; if it is real, give --nodata nan"
            )
        }));
        if self.heights.on_earth {
            warnings.extend(voids::doubt(heights));
        }
    }

    /// The heights at `cells`: `None` outside the model, and NaN in a void.
    pub fn sample(
        &self,
        cells: &[[f64; 2]],
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Option<f64>>> {
        let marker = OnceLock::new();
        let heights =
            self.mosaic.sample(cells, |tile, stored| self.heights.metres(tile, stored, &marker))?;
        self.report(marker, heights.iter().flatten().copied(), warnings);
        // Blending leaves noise far below what any model resolves; rounding keeps the integers small.
        Ok(heights.into_iter().map(|height| height.map(|h| (h * 1e6).round() / 1e6)).collect())
    }

    /// Reads every block of `lattice`.
    pub fn fill(
        &self,
        lattice: &mut Lattice<f64>,
        control: &Control,
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        let marker = OnceLock::new();
        self.mosaic.fill(
            lattice,
            |tile, stored| self.heights.metres(tile, stored, &marker),
            control,
        )?;
        self.report(marker, lattice.values().iter().copied(), warnings);
        Ok(())
    }
}
