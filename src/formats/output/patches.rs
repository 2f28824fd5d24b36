//! The union of cells as valid polygons with holes, in time linear in the number of runs.
//!
//! A polygon is a set of cells that are joined by their sides. Each run of cells in a row has a
//! left side, which is walked downwards, and a right side, walked upwards. On the line between two
//! rows, the ends of the sides of both pair up from left to right. Where two cells meet at only a
//! corner, a ring goes round each if they are of different polygons, and otherwise passes from one
//! to the other. So no ring touches itself.

/// The cells of a row from one column up to, but not including, another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Run {
    pub row: i64,
    pub from: i64,
    pub to: i64,
}

/// The outer ring and then the holes, by their corners. A cell's own is its first column and row.
/// No ring repeats its start.
pub(super) type Patch = Vec<Vec<[i64; 2]>>;

/// The runs of `cells`, each given by its column and row.
pub(super) fn runs(mut cells: Vec<[i64; 2]>) -> Vec<Run> {
    cells.sort_unstable_by_key(|&[column, row]| (row, column));
    let mut runs: Vec<Run> = Vec::new();
    for [column, row] in cells {
        match runs.last_mut() {
            Some(last) if last.row == row && last.to >= column => last.to = column + 1,
            _ => runs.push(Run { row, from: column, to: column + 1 }),
        }
    }
    runs
}

/// For each line between rows, the indices of the runs above it and of those below it.
fn seams(runs: &[Run]) -> Vec<[std::ops::Range<usize>; 2]> {
    let mut seams = Vec::new();
    let mut above = 0..0;
    for row in runs.chunk_by(|a, b| a.row == b.row) {
        let below = above.end..above.end + row.len();
        if !above.is_empty() && runs[above.start].row + 1 < row[0].row {
            seams.push([above, 0..0]);
            above = 0..0;
        }
        seams.push([above, below.clone()]);
        above = below;
    }
    seams.push([above, 0..0]);
    seams
}

fn root(parents: &mut [usize], mut run: usize) -> usize {
    while parents[run] != run {
        parents[run] = parents[parents[run]];
        run = parents[run];
    }
    run
}

/// For each run, the first run of its polygon.
fn firsts(runs: &[Run]) -> Vec<usize> {
    let mut parents: Vec<usize> = (0..runs.len()).collect();
    for [mut above, mut below] in seams(runs) {
        while !above.is_empty() && !below.is_empty() {
            let upper = runs[above.start];
            let lower = runs[below.start];
            if upper.from < lower.to && lower.from < upper.to {
                let a = root(&mut parents, above.start);
                let b = root(&mut parents, below.start);
                parents[a.max(b)] = a.min(b);
            }
            if upper.to < lower.to {
                above.start += 1;
            } else {
                below.start += 1;
            }
        }
    }
    (0..runs.len()).map(|run| root(&mut parents, run)).collect()
}

/// The sides of run `r` are `2r` on the left and `2r + 1` on the right.
fn is_left(side: usize) -> bool {
    side.is_multiple_of(2)
}

fn column(runs: &[Run], side: usize) -> i64 {
    if is_left(side) { runs[side / 2].from } else { runs[side / 2].to }
}

/// For each side, the one that follows it on its ring.
fn successors(runs: &[Run], firsts: &[usize]) -> Vec<usize> {
    let mut next = vec![0; 2 * runs.len()];
    for seam in seams(runs) {
        let [mut above, mut below] = seam.map(|row| 2 * row.start..2 * row.end);
        let mut waiting = None;
        while !above.is_empty() || !below.is_empty() {
            let from_above = if above.is_empty() || below.is_empty() {
                below.is_empty()
            } else if column(runs, above.start) == column(runs, below.start) {
                is_left(above.start) == (firsts[above.start / 2] == firsts[below.start / 2])
            } else {
                column(runs, above.start) < column(runs, below.start)
            };
            let sides = if from_above { &mut above } else { &mut below };
            let side = sides.start;
            sides.start += 1;
            match waiting.take() {
                None => waiting = Some(side),
                Some(other) if from_above == is_left(side) => next[side] = other,
                Some(other) => next[other] = side,
            }
        }
    }
    next
}

/// The ring through the side `start`, whose sides are marked as `walked`.
fn ring(runs: &[Run], next: &[usize], start: usize, walked: &mut [bool]) -> Vec<[i64; 2]> {
    let mut corners = Vec::new();
    let mut side = start;
    while !walked[side] {
        walked[side] = true;
        let [here, there] = [side, next[side]].map(|side| column(runs, side));
        if here != there {
            let seam = runs[side / 2].row + i64::from(is_left(side));
            corners.extend([[here, seam], [there, seam]]);
        }
        side = next[side];
    }
    corners
}

/// The polygons of `runs`, which are in order and of which no two in a row touch. With rows
/// running downwards, outer rings are anticlockwise.
pub(super) fn patches(runs: &[Run]) -> Vec<Patch> {
    let firsts = firsts(runs);
    let next = successors(runs, &firsts);
    let mut walked = vec![false; next.len()];
    let mut patches: Vec<Patch> = Vec::new();
    let mut patch_of = vec![0; runs.len()];
    for side in 0..next.len() {
        if walked[side] {
            continue;
        }
        let first = firsts[side / 2];
        if side == 2 * first {
            patch_of[first] = patches.len();
            patches.push(Vec::new());
        }
        patches[patch_of[first]].push(ring(runs, &next, side, &mut walked));
    }
    patches
}

#[cfg(test)]
mod tests {
    use super::*;
    use geo::{Area, Contains, LineString, MultiPolygon, Point, Polygon, Validation};

    fn polygon(patch: &Patch) -> Polygon {
        let ring = |ring: &Vec<[i64; 2]>| -> LineString {
            ring.iter().map(|corner| corner.map(|c| c as f64)).collect()
        };
        Polygon::new(ring(&patch[0]), patch[1..].iter().map(ring).collect())
    }

    #[test]
    fn random_cells_give_valid_polygons_that_hold_just_them() {
        let mut random = fastrand::Rng::with_seed(1);
        let all: Vec<[i64; 2]> = (0..144).map(|i| [i % 12 - 3, i / 12 - 5]).collect();
        let mut holes = 0;
        for case in 0..100 {
            let cells: Vec<_> = all.iter().copied().filter(|_| random.u32(..100) < case).collect();
            let patches = patches(&runs(cells.clone()));
            holes += patches.iter().map(|patch| patch.len() - 1).sum::<usize>();
            let union = MultiPolygon(patches.iter().map(polygon).collect());
            assert!(union.is_valid(), "{cells:?}");
            assert_eq!(union.signed_area(), -(cells.len() as f64));
            for cell in &all {
                let centre = Point::from(cell.map(|c| c as f64 + 0.5));
                assert_eq!(union.contains(&centre), cells.contains(cell));
            }
        }
        assert!(holes > 100);
    }
}
