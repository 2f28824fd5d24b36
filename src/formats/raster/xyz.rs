//! XYZ grids: a line of text for each cell centre, in any order. Cells without a line are voids.

use super::sidecars;
use crate::dem::Tile;
use crate::earth::Unit;
use crate::error::{Result, bail, fault};
use crate::formats::source::Source;

/// A point may lie this share of a cell beside its centre, as coordinates are rounded.
const ROUNDING: f64 = 0.05;
/// A grid may have so many cells for each point, and this many in any case.
const CELLS_FOR_A_POINT: usize = 50;
const FEW_CELLS: usize = 1 << 22;
const ADVICE: &str = "if it is a cloud of points, make a raster of it with `gdal_grid`";

/// How the names of the columns for x, y and z start, and whole names for them.
const NAMES: [(&[&str], &[&str]); 3] = [
    (&["lon", "east", "rechts", "ost"], &["x", "e"]),
    (&["lat", "north", "hochw", "nord"], &["y", "n"]),
    (&["alt", "height", "elev", "höhe", "hoehe"], &["z", "h", "dem", "dtm", "dgm", "rastervalu"]),
];

/// How the lines of one file are written.
struct Layout {
    /// Otherwise a comma may be a decimal mark.
    commas_separate: bool,
    /// Those that hold x, y and z.
    columns: [usize; 3],
    has_header: bool,
}

/// The lines that are neither empty nor comments, each with its number.
fn lines(text: &str) -> impl Iterator<Item = (&str, usize)> {
    let numbered = text.lines().map(str::trim).zip(1..);
    numbered.filter(|(line, _)| !line.is_empty() && !line.starts_with(['#', '/']))
}

fn words(line: &str, commas_separate: bool) -> impl Iterator<Item = &str> {
    let separates = move |c| matches!(c, ' ' | '\t' | ';' | '"') || (commas_separate && c == ',');
    line.split(separates).filter(|word| !word.is_empty())
}

/// The name of each column in lower case, with the unit that follows it in brackets.
fn names(header: &str) -> Vec<String> {
    let header = header.to_lowercase();
    let names: Vec<String> = header.split([',', ';', '\t']).map(Into::into).collect();
    if names.len() >= 3 {
        return names;
    }
    let joined = header.replace(" (", "(").replace(" [", "[");
    joined.split_whitespace().map(Into::into).collect()
}

fn name_words(name: &str) -> impl Iterator<Item = &str> {
    name.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty())
}

/// The columns whose `names` say that they hold x, y and z.
fn recognised(names: &[String]) -> [Option<usize>; 3] {
    NAMES.map(|(starts, whole)| {
        let fits = |word: &str| whole.contains(&word) || starts.iter().any(|s| word.starts_with(s));
        names.iter().position(|name| name_words(name).next().is_some_and(fits))
    })
}

/// The columns that a header names. Otherwise the height follows x and y, which come first.
fn named_columns(header: &str) -> [usize; 3] {
    let names = names(header);
    match recognised(&names) {
        [Some(x), Some(y), Some(z)] => [x, y, z],
        [Some(x), Some(y), None] if x.max(y) + 1 < names.len() => [x, y, x.max(y) + 1],
        _ => [0, 1, 2],
    }
}

/// Takes the unit of the heights in `column` from the `header`, and warns if that column is a guess.
fn apply_header(tile: &mut Tile, header: &str, column: usize) {
    let names = names(header);
    let Some(name) = names.get(column) else { return };
    tile.unit = name_words(name).skip(1).find_map(Unit::spelled);
    if recognised(&names)[2].is_none() && column + 1 < names.len() {
        tile.warnings.push(format!(
            "no column is named as a height, so {:?} was taken; if it is another, name that one z",
            name.trim()
        ));
    }
}

impl Layout {
    /// `None` unless the text starts like a grid.
    fn of(text: &str) -> Option<Self> {
        let mut lines = lines(text).map(|(line, _)| line);
        let first = lines.next()?;
        let has_header = words(first, true).next()?.parse::<f64>().is_err();
        let row = if has_header { lines.next()? } else { first };
        let by_blanks: Vec<&str> = words(row, false).collect();
        let layout = Self {
            commas_separate: by_blanks.len() < 3
                || by_blanks.iter().any(|word| word.ends_with(',')),
            columns: if has_header { named_columns(first) } else { [0, 1, 2] },
            has_header,
        };
        layout.point(row).map(|_| layout)
    }

    fn point(&self, line: &str) -> Option<[f64; 3]> {
        let mut point = [None; 3];
        for (column, word) in words(line, self.commas_separate).enumerate() {
            if let Some(axis) = self.columns.iter().position(|&own| own == column) {
                point[axis] = word.parse().or_else(|_| word.replace(',', ".").parse()).ok();
            }
        }
        let point: [f64; 3] = [point[0]?, point[1]?, point[2]?];
        (point[0].is_finite() && point[1].is_finite()).then_some(point)
    }
}

pub(super) fn recognises(head: &[u8]) -> bool {
    let text = String::from_utf8_lossy(head).replace('\r', "\n");
    Layout::of(text.trim_start_matches('\u{feff}')).is_some()
}

/// The columns or the rows of a grid.
#[derive(Clone, Copy)]
struct Axis {
    least: f64,
    /// `None` if there is only one.
    step: Option<f64>,
    count: f64,
}

impl Axis {
    fn of(mut values: Vec<f64>) -> Self {
        values.dedup();
        values.sort_unstable_by(f64::total_cmp);
        values.dedup_by(|a, b| *a - *b <= 1e-12 * b.abs());
        let least = values[0];
        let gaps = || values.windows(2).map(|pair| pair[1] - pair[0]);
        let Some(narrowest) = gaps().min_by(f64::total_cmp) else {
            return Self { least, step: None, count: 1.0 };
        };
        // One gap is too rough a measure for a long run of missing cells.
        let single: Vec<f64> = gaps().filter(|&gap| gap < 1.5 * narrowest).collect();
        let usual = single.iter().sum::<f64>() / single.len() as f64;
        let steps: f64 = gaps().map(|gap| (gap / usual).round()).sum();
        Self { least, step: Some((values[values.len() - 1] - least) / steps), count: steps + 1.0 }
    }

    fn index(&self, value: f64) -> Option<usize> {
        let steps = self.step.map_or(0.0, |step| (value - self.least) / step);
        let index = (steps + 0.5) as usize;
        ((steps - index as f64).abs() <= ROUNDING).then_some(index)
    }
}

/// Whether most cells with a point have a neighbour with one, as those of a cloud of points do not.
fn is_connected(given: &[bool], columns: usize) -> bool {
    let has = |cell: usize| given.get(cell) == Some(&true);
    let cells = || (0..given.len()).filter(|&cell| given[cell]);
    2 * cells().filter(|&cell| has(cell + 1) || has(cell + columns)).count() >= cells().count()
}

pub(super) fn open(source: &Source) -> Result<Tile> {
    let text = sidecars::read(&source.forgotten())?;
    let layout =
        Layout::of(&text).ok_or_else(|| fault!(Input, "it has no line with x, y and z"))?;
    let rows = || lines(&text).skip(usize::from(layout.has_header));
    let mut points = Vec::new();
    for (line, number) in rows() {
        let point = layout.point(line);
        points.push(point.ok_or_else(|| fault!(Input, "line {number}: there is no x, y and z"))?);
    }
    let [x, y] = [0, 1].map(|axis| Axis::of(points.iter().map(|point| point[axis]).collect()));
    let (Some(dx), Some(dy)) = (x.step.or(y.step), y.step.or(x.step)) else {
        bail!(Input, "an XYZ grid needs more than one point");
    };
    let most = FEW_CELLS.max(CELLS_FOR_A_POINT * points.len()).min(crate::limits::GRID_CELLS);
    if !(1.0..=most as f64).contains(&(x.count * y.count)) {
        bail!(Input, "its {} points fill no regular grid; {ADVICE}", points.len());
    }
    let size = [x.count as usize, y.count as usize];
    let mut heights = vec![f64::NAN; size[0] * size[1]];
    let mut given = vec![false; heights.len()];
    for (index, &[east, north, height]) in points.iter().enumerate() {
        let line = || rows().nth(index).map_or(0, |(_, number)| number);
        let (Some(column), Some(row)) = (x.index(east), y.index(north)) else {
            bail!(Input, "line {}: the point lies between the cells of a grid; {ADVICE}", line());
        };
        let cell = (size[1] - 1 - row) * size[0] + column;
        if given[cell] && heights[cell].total_cmp(&height).is_ne() {
            bail!(Input, "line {}: the cell at {east}, {north} has another height already", line());
        }
        heights[cell] = height;
        given[cell] = true;
    }
    if !is_connected(&given, size[0]) {
        bail!(Input, "its {} points fill no regular grid; {ADVICE}", points.len());
    }
    let transform = [x.least - dx / 2.0, dx, 0.0, y.least + (y.count - 0.5) * dy, 0.0, -dy];
    let mut tile = Tile::from_grid(&source.name(), heights, size, transform, None)?;
    if let Some((header, _)) = lines(&text).next().filter(|_| layout.has_header) {
        apply_header(&mut tile, header, layout.columns[2]);
    }
    Ok(tile)
}
