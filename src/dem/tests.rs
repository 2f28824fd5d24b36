//! Both ways of reading a model, on tiles that hold one sloping plane.

use super::{Dem, Model, ReadOptions};
use crate::control::Control;
use crate::earth::Crs;
use crate::surface::{Lattice, OUTSIDE, SIDE, Square};
use fastrand::Rng;

const ZONES: [&str; 2] = ["EPSG:32616", "EPSG:32617"];
/// On the border between them, in the first.
const MIDDLE: [f64; 2] = [770_400.0, 3_988_100.0];

fn plane([x, y]: [f64; 2]) -> f64 {
    500.0 + 0.02 * (x - MIDDLE[0]) - 0.01 * (y - MIDDLE[1])
}

/// A tile of 300 × 300 cells that holds `MIDDLE`, with a void unless it is `whole`.
fn tile(rng: &mut Rng, zone: &str, side: f64, whole: bool) -> Dem {
    let own = Crs::new(ZONES[0]).unwrap().to(&Crs::new(zone).unwrap(), MIDDLE).unwrap();
    let [x, y] = own.apply(MIDDLE).unwrap().map(|c| (c / 30.0).round() * 30.0);
    let west = x - side * f64::from(rng.u8(100..200)) + rng.choice([0.0, 0.0, 3.7]).unwrap();
    let north = y + side * f64::from(rng.u8(100..200));
    let mut values = Vec::new();
    for [column, row] in (Square { first: [0; 2], side: 300 }).cells() {
        let point = own.undo([west + (column + 0.5) * side, north - (row + 0.5) * side]).unwrap();
        let is_void = !whole && (column - 150.0).hypot(row - 150.0) < 20.0;
        values.push(if is_void { f64::NAN } else { plane(point) });
    }
    Dem::from_grid(values, 300, 300, [west, side, 0.0, north, 0.0, -side], Some(zone), None)
        .unwrap()
}

#[test]
fn filling_and_sampling_agree_on_any_mixture_of_tiles() {
    for seed in 0..8 {
        let rng = &mut Rng::with_seed(seed);
        let mut tiles = vec![tile(rng, ZONES[0], 30.0, true)];
        for _ in 0..2 {
            let zone = rng.choice(ZONES).unwrap();
            let side = rng.choice([2.0, 10.0, 20.0, 30.0]).unwrap();
            tiles.push(tile(rng, zone, side, false));
        }
        let reach = rng.choice([100.0, 2500.0]).unwrap();
        let points = [-reach, reach].map(|way| MIDDLE.map(|c| c + way));
        let (dem, notes) = (Dem::merge(&tiles).unwrap(), &mut Vec::new());
        let mut crs = Crs::new(ZONES[0]).ok();
        let model = Model::new(&dem, &mut crs, &points, &ReadOptions::new(), notes).unwrap();

        let [x, y] = model.cell(MIDDLE, None).unwrap().map(|c| c as i64 / SIDE as i64);
        let blocks: Vec<_> = (-7..7).flat_map(|i| [[x + i, y], [x + i, y + 1]]).collect();
        let square = |block: &[i64; 2]| Square { first: block.map(|c| c * 32), side: 32 };
        let cells: Vec<_> = blocks.iter().map(square).flat_map(Square::cells).collect();
        let mut lattice = Lattice::new(blocks, OUTSIDE);
        model.fill(&mut lattice, &Control::new(2, None), notes).unwrap();
        let sampled = model.sample(&cells, notes).unwrap();

        let between: Vec<_> = cells.iter().map(|cell| cell.map(|c| c * 0.7 + 0.2)).collect();
        let plain = model.sample(&between, notes).unwrap();
        for (plain, quick) in plain.into_iter().zip(model.sample_area(&between).unwrap()) {
            let plain = plain.unwrap_or(f64::NAN);
            assert!((plain.is_nan() && quick.is_nan()) || (plain - quick).abs() < 1e-6);
        }

        let mut exact = 0;
        for ((&cell, &filled), sampled) in cells.iter().zip(lattice.values()).zip(sampled) {
            let sampled = sampled.unwrap_or(OUTSIDE);
            let same = filled.total_cmp(&sampled).is_eq() || (filled - sampled).abs() < 1e-6;
            assert!(same, "seed {seed}, {cell:?}: {filled} and {sampled}");
            let point = model.to_model.undo(model.point(cell)).unwrap();
            let is_inside = (0..2).all(|axis| (point[axis] - MIDDLE[axis]).abs() < 2900.0);
            // In the outer half of a tile's last cell the ground is level.
            let error = (filled - plane(point)).abs();
            assert!(error < 0.5 || !is_inside, "seed {seed}, {cell:?}: {filled}");
            exact += usize::from(error < 0.002);
        }
        assert!(2 * exact > cells.len(), "seed {seed}");
    }
}
