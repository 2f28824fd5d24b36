//! Lays polygons on a model, or takes all of it, and finds the cells. No height is read.

use super::border::{Border, Window};
use super::{Region, Shape, trace};
use crate::dem::{Cutter, Dem, Model, ReadOptions};
use crate::earth::{Area, Crs, Line, LineCrs};
use crate::error::{Result, bail};
use crate::geometry::Pos;
use crate::ground::Globe;
use crate::limits;
use crate::surface::viewshed::{CellRun, CellSet};
use crate::surface::{Outline, Track};
use std::sync::Arc;

/// The cell size is measured at about this many cells.
const SAMPLES: usize = 32;

/// Whether `cell` is within `margin` cells of the centres of one of `tiles`.
fn is_near(cell: [f64; 2], tiles: &[Window], margin: f64) -> bool {
    let is_near = |[low, high]: &Window| {
        (0..2).all(|i| (low[i] as f64 - margin..=high[i] as f64 + margin).contains(&cell[i]))
    };
    tiles.iter().any(is_near)
}

/// The rectangle around `windows`, of which there is at least one.
fn around(windows: &[Window]) -> Window {
    let low = |axis: usize| windows.iter().map(|window| window[0][axis]).fold(i64::MAX, i64::min);
    let high = |axis: usize| windows.iter().map(|window| window[1][axis]).fold(i64::MIN, i64::max);
    [[low(0), low(1)], [high(0), high(1)]]
}

/// The tiles of `model`, each on the turn of the Earth that is nearest to the first.
fn own_tiles(model: &Model) -> Vec<Window> {
    let is_own = |[low, high]: &Window| {
        let middle = [0, 1].map(|axis| (low[axis] + high[axis]) as f64 / 2.0);
        (model.own_cell(model.point(middle), None)[0] - middle[0]).abs() < 1.0
    };
    model.extents().filter(is_own).collect()
}

/// The outer corners of a tile, as a closed ring in the model's CRS.
fn corners(model: &Model, [low, high]: &Window) -> Vec<[f64; 2]> {
    let ([left, top], [right, bottom]) =
        (low.map(|c| c as f64 - 0.5), high.map(|c| c as f64 + 0.5));
    let ring = [[left, top], [right, top], [right, bottom], [left, bottom], [left, top]];
    ring.map(|cell| model.point(cell)).into()
}

/// The parts of `runs` that lie on a tile of `model`.
fn on_tiles(runs: Vec<CellRun>, model: &Model) -> Result<CellSet> {
    let runs = CellRun::joined(runs);
    let mut kept = Vec::new();
    for [low, high] in model.extents() {
        let first = runs.partition_point(|run| run.row < low[1]);
        for CellRun { row, columns } in runs[first..].iter().take_while(|run| run.row <= high[1]) {
            let columns = columns.start.max(low[0])..columns.end.min(high[0] + 1);
            if !columns.is_empty() {
                kept.push(CellRun { row: *row, columns });
            }
        }
    }
    let kept = CellRun::joined(kept);
    let count: f64 = kept.iter().map(|run| (run.columns.end - run.columns.start) as f64).sum();
    if count > limits::REGION_CELLS as f64 {
        bail!(
            Limit,
            "the region holds {count} cells of this model, and the limit is {}: split it, or make the cells larger with `gdalwarp -r bilinear -tr`",
            limits::REGION_CELLS
        );
    }
    Ok(CellSet::new(kept))
}

/// Refuses polygons with these `corners` if they and `model` are so wide that tracing would take long.
fn check_span(corners: &[[f64; 2]], model: &Model) -> Result<()> {
    let [low, high] = around(&own_tiles(model));
    for axis in 0..2 {
        let cells = corners.iter().map(|cell| cell[axis]);
        let span = cells.clone().fold(f64::MIN, f64::max) - cells.fold(f64::MAX, f64::min);
        if span.min((high[axis] - low[axis]) as f64) > limits::SURFACE_SPAN {
            bail!(
                Limit,
                "a region may span at most {} columns or rows: split it, or use a coarser model",
                limits::SURFACE_SPAN
            );
        }
    }
    Ok(())
}

/// The rings of `border` as edges, for distances to them.
fn track(border: &Border, globe: &Globe) -> Track {
    let mut vertices = Vec::new();
    let mut spans = Vec::new();
    for ring in &border.rings {
        let first = vertices.len();
        let points = ring.iter().map(|&cell| globe.point(cell, 0.0));
        vertices.extend(points.filter(|point| !point.z.is_nan()));
        if vertices.len() > first {
            spans.push([first, vertices.len() - 1].map(Pos::vertex));
        }
    }
    Track::new(vertices, &spans)
}

/// A ring around `cells`, and around all of `border` that is on one of `tiles`.
fn hull(cells: &CellSet, border: &Border, tiles: &[Window]) -> Vec<[f64; 2]> {
    let ends = |run: &CellRun| [run.columns.start, run.columns.end - 1].map(|x| [x, run.row]);
    let centres = cells.runs().iter().flat_map(ends).map(|cell| cell.map(|c| c as f64));
    let corners = border.rings.iter().flatten().filter(|&&cell| is_near(cell, tiles, 0.0));
    Outline::new(centres.chain(corners.copied())).ring
}

impl Shape {
    /// `points` are the corners of the polygons of `area`.
    fn new(cutter: Cutter, area: &Area, points: &[[f64; 2]]) -> Result<Self> {
        let model = &cutter.model;
        let tiles: Vec<Window> = model.extents().collect();
        let window = around(&tiles);
        let corners = model.cells(points)?;
        check_span(&corners, model)?;
        let polygons = trace::polygons(area, cutter.crs.as_ref(), model, window)?;
        let border = Border::new(polygons, window);
        let cells = on_tiles(border.cells(), model)?;
        if cells.count() == 0 {
            let met = model.heights(&corners, points, &mut Vec::new());
            met.map_err(|error| error.replace("the line", "the region"))?;
            bail!(Input, "the polygons hold no cell centre of the model: use a finer model");
        }
        let cell = |number: usize| cells.cell(number as u32).map(|c| c as f64);
        let samples = (0..cells.count()).step_by(cells.count() / SAMPLES + 1).map(cell);
        let globe = Globe::new(Arc::new(cutter), cell(cells.count() / 2), samples)?;
        Ok(Self {
            track: track(&border, &globe),
            hull: hull(&cells, &border, &tiles),
            globe,
            cells,
            border,
        })
    }

    /// Whether a corner of its polygons is more than a cell away from the model.
    fn leaves_model(&self) -> bool {
        let tiles: Vec<Window> = self.globe.model().extents().collect();
        !self.border.rings.iter().flatten().all(|&cell| is_near(cell, &tiles, 1.5))
    }
}

/// The model of `options`, unless they hold something that only lines can have.
fn model_of(options: &ReadOptions) -> Result<&Dem> {
    let refused = [
        (options.step.is_some(), "--step"),
        (options.geodesic, "--geodesic"),
        (options.drape_all, "--drape-all"),
        (options.as_profile, "--as-profile"),
    ];
    if let Some((_, flag)) = refused.iter().find(|(is_given, _)| *is_given) {
        bail!(Unsupported, "{flag} is for lines, and does not apply to a region");
    }
    match &options.dem {
        Some(dem) => Ok(dem),
        None => bail!(Argument, "a region needs an elevation model: give --dem"),
    }
}

impl Region {
    /// The region of all cells of the elevation model in `options`. Results are in the model's CRS.
    pub fn from_model(options: &ReadOptions) -> Result<Self> {
        if options.crs.is_some() {
            bail!(
                Argument,
                "--crs names the CRS of polygons, and a whole model has none: its own is --dem-crs"
            );
        }
        let Cutter { model, crs, .. } =
            Cutter::new(model_of(options)?, &LineCrs::Unknown, &[], options)?;
        let polygons = own_tiles(&model).iter().map(|tile| vec![corners(&model, tile)]).collect();
        Self::of_area(&Area::new(polygons, crs), options, Vec::new())
    }

    pub(crate) fn of_area(
        area: &Area,
        options: &ReadOptions,
        mut warnings: Vec<String>,
    ) -> Result<Self> {
        let dem = model_of(options)?;
        let mut line = Line::default();
        for polygon in area.shapes(false) {
            let rings = [polygon.exterior()].into_iter().chain(polygon.interiors());
            line.points.extend(rings.flat_map(|ring| ring.coords()).map(|at| [at.x, at.y]));
        }
        line.check_points()?;
        if line.points.is_empty() {
            bail!(Input, "a region needs a polygon");
        }
        let named = |crs: &Crs| LineCrs::Named(crs.name().into());
        let declared = area.crs.as_ref().map_or(LineCrs::Unknown, named);
        let cutter = Cutter::new(dem, &declared, std::slice::from_ref(&line), options)
            .map_err(|error| error.replace("the line", "the region"))?;
        warnings.extend(cutter.warnings.iter().map(|note| note.replace("the line", "the region")));
        let shape = Shape::new(cutter, area, &line.points)?;
        if shape.leaves_model() {
            warnings.push(
                "the region leaves the elevation model, and its part outside is not counted".into(),
            );
        }
        Ok(Self { shape: Arc::new(shape), clutter: None, warnings: warnings.into() })
    }
}
