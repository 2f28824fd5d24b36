//! The slope of the bare cell that a place lies in, by Horn's method, as `gdaldem slope` has it.

use super::{Globe, Ground};
use crate::error::Result;

/// A place this near to the border of two cells, in cells, lies in the later one.
const BORDER: f64 = 1e-4;

/// The heights of three rows of three cells: NaN in a void, and `None` outside the model.
type Window = [Option<f64>; 9];

/// The column and row of the cell that `place` lies in.
fn cell_of(place: [f64; 2]) -> [i64; 2] {
    place.map(|c| (c + 0.5 + BORDER).floor() as i64)
}

/// The sorted shares of the way from `from` to `to` at which it enters another cell.
pub(crate) fn borders(from: [f64; 2], to: [f64; 2]) -> Vec<f64> {
    let (first, last) = (cell_of(from), cell_of(to));
    let mut shares = Vec::new();
    for axis in 0..2 {
        for cell in first[axis].min(last[axis])..first[axis].max(last[axis]) {
            let border = cell as f64 + 0.5 - BORDER;
            shares.push((border - from[axis]) / (to[axis] - from[axis]));
        }
    }
    shares.sort_by(f64::total_cmp);
    shares
}

fn window_around([x, y]: [i64; 2]) -> [[i64; 2]; 9] {
    std::array::from_fn(|index| [x + index as i64 % 3 - 1, y + index as i64 / 3 - 1])
}

/// Fills a missing end of three cells in a line, by going on as the other two do.
fn extend(window: &mut Window, [first, middle, last]: [usize; 3]) {
    let Some(centre) = window[middle] else { return };
    let beyond = |other: Option<f64>| Some(2.0 * centre - other.unwrap_or(centre));
    window[first] = window[first].or(beyond(window[last]));
    window[last] = window[last].or(beyond(window[first]));
}

/// In degrees; `None` beside a void. `sides` are the width and the height of a cell in metres.
fn horn(mut window: Window, sides: [f64; 2]) -> Option<f64> {
    for line in [[0, 1, 2], [3, 4, 5], [6, 7, 8], [0, 3, 6], [1, 4, 7], [2, 5, 8]] {
        extend(&mut window, line);
    }
    let [a, b, c, d, middle, f, g, h, i] = window.map(|height| height.unwrap_or(f64::NAN));
    let across = ((c + 2.0 * f + i) - (a + 2.0 * d + g)) / (8.0 * sides[0]);
    let down = ((g + 2.0 * h + i) - (a + 2.0 * b + c)) / (8.0 * sides[1]);
    (across + down + middle).is_finite().then(|| across.hypot(down).atan().to_degrees())
}

/// The cell of `place`. On the model's outer border, that is the cell inside.
fn held_cell(globe: &Globe, place: [f64; 2]) -> [i64; 2] {
    let cell = cell_of(place);
    let is_on_border = (0..2).any(|axis| cell[axis] as f64 - place[axis] > 0.5 - BORDER);
    if !is_on_border {
        return cell;
    }
    let nudged = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]]
        .map(|back| cell_of([0, 1].map(|axis| place[axis] - 2.0 * BORDER * back[axis])));
    let is_held = |cell: &[i64; 2]| globe.model().holds(cell.map(|c| c as f64));
    nudged.into_iter().find(is_held).unwrap_or(cell)
}

/// The slope at `place`, from ground that has been read.
pub(crate) fn on_ground(globe: &Globe, ground: &Ground, place: [f64; 2]) -> Option<f64> {
    let cell = held_cell(globe, place);
    let window = window_around(cell).map(|cell| ground.height(cell));
    horn(window, globe.sides(cell.map(|c| c as f64)))
}

/// The slopes at `places`, from the model.
pub(crate) fn on_model(globe: &Globe, places: &[[f64; 2]]) -> Result<Vec<Option<f64>>> {
    let cells: Vec<[i64; 2]> = places.iter().map(|&place| held_cell(globe, place)).collect();
    let around = cells.iter().flat_map(|&cell| window_around(cell));
    let around: Vec<[f64; 2]> = around.map(|cell| cell.map(|c| c as f64)).collect();
    let heights = globe.model().sample(&around, &mut Vec::new())?;
    let windows = heights.as_chunks::<9>().0.iter().zip(cells);
    Ok(windows.map(|(&window, cell)| horn(window, globe.sides(cell.map(|c| c as f64)))).collect())
}
