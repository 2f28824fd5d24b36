//! Visibility straight from its definition, in fractions. It shares no code with the library.
//!
//! A place is `edge + parameter`, so that the points of a wall differ.

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

pub type Q = BigRational;

pub fn q(value: i64) -> Q {
    Q::from_integer(value.into())
}

pub fn near(value: &Q) -> f64 {
    value.to_f64().unwrap()
}

pub struct Land {
    pub x: Vec<Q>,
    /// The ground with its clutter.
    pub top: Vec<Q>,
    pub ground: Vec<Q>,
    pub range: Option<Q>,
}

/// A place, and a point above it.
#[derive(Clone)]
pub struct Spot {
    pub place: Q,
    pub x: Q,
    pub y: Q,
}

fn along(values: &[Q], place: &Q) -> Q {
    let edge = place.floor().to_usize().unwrap();
    match place.fract() {
        t if t.is_zero() => values[edge].clone(),
        t => &values[edge] + (&values[edge + 1] - &values[edge]) * t,
    }
}

impl Land {
    pub fn vertices(&self) -> Vec<Q> {
        (0..self.x.len() as i64).map(q).collect()
    }

    pub fn distance(&self, place: &Q) -> Q {
        along(&self.x, place)
    }

    /// Every place at this distance.
    fn places(&self, distance: &Q) -> Vec<Q> {
        let inside =
            (1..self.x.len()).filter(|&i| self.x[i - 1] < *distance && *distance < self.x[i]);
        let inside =
            inside.map(|i| q(i as i64) - (&self.x[i] - distance) / (&self.x[i] - &self.x[i - 1]));
        inside
            .chain(self.vertices().into_iter().filter(|v| self.distance(v) == *distance))
            .collect()
    }

    /// The highest place at this distance.
    pub fn place(&self, distance: &Q) -> Q {
        self.places(distance).into_iter().max_by_key(|place| along(&self.top, place)).unwrap()
    }

    pub fn eye(&self, place: &Q, mast: &Q) -> Spot {
        Spot { place: place.clone(), x: self.distance(place), y: along(&self.ground, place) + mast }
    }

    pub fn target(&self, place: &Q, height: &Q) -> Spot {
        Spot { place: place.clone(), x: self.distance(place), y: along(&self.top, place) + height }
    }

    pub fn sees(&self, eye: &Spot, target: &Spot) -> bool {
        let (a, b) = if eye.place < target.place { (eye, target) } else { (target, eye) };
        let (dx, dy) = (&b.x - &a.x, &b.y - &a.y);
        let between = a.place.floor().to_usize().unwrap() + 1..b.place.ceil().to_usize().unwrap();
        eye.y >= along(&self.top, &eye.place)
            && self.range.as_ref().is_none_or(|range| dx <= *range)
            && between.into_iter().all(|i| &dx * (&self.top[i] - &a.y) <= &dy * (&self.x[i] - &a.x))
    }

    /// All places where the view of one of `eyes` could start or end, with `more` distances.
    pub fn cuts(&self, eyes: &[Spot], height: &Q, more: &[Q]) -> Vec<Q> {
        let mut cuts = self.vertices();
        cuts.extend(more.iter().flat_map(|distance| self.places(distance)));
        for eye in eyes {
            cuts.extend(
                self.range
                    .iter()
                    .flat_map(|r| [&eye.x - r, &eye.x + r])
                    .flat_map(|x| self.places(&x)),
            );
            for v in 0..self.x.len() {
                let (dx, dy) = (&self.x[v] - &eye.x, &self.top[v] - &eye.y);
                let beyond = if q(v as i64) > eye.place { v..self.x.len() } else { 0..v + 1 };
                let side =
                    |i: usize| &dx * (&self.top[i] + height - &eye.y) - &dy * (&self.x[i] - &eye.x);
                let sides: Vec<Q> = beyond.clone().map(side).collect();
                for (pair, edge) in sides
                    .windows(2)
                    .zip(beyond)
                    .filter(|(pair, _)| (&pair[0] * &pair[1]).is_negative())
                {
                    cuts.push(q(edge as i64) + &pair[0] / (&pair[0] - &pair[1]));
                }
            }
        }
        cuts.sort();
        cuts.dedup();
        cuts
    }

    /// The closed intervals of places that `eye` sees.
    pub fn view(&self, eye: &Spot, height: &Q) -> Vec<[Q; 2]> {
        let cuts = self.cuts(std::slice::from_ref(eye), height, &[]);
        let sees = |place: &Q| self.sees(eye, &self.target(place, height));
        let mut view: Vec<[Q; 2]> = Vec::new();
        for (i, cut) in cuts.iter().enumerate().filter(|(_, cut)| sees(cut)) {
            match view.last_mut().filter(|_| sees(&((&cuts[i - 1] + cut) / q(2)))) {
                Some(last) => last[1] = cut.clone(),
                None => view.push([cut.clone(), cut.clone()]),
            }
        }
        view
    }

    /// U: the vertices, and the ends of every vertex's visibility intervals.
    pub fn candidates(&self) -> Vec<Q> {
        let views =
            self.vertices().into_iter().flat_map(|v| self.view(&self.eye(&v, &q(0)), &q(0)));
        let mut all: Vec<Q> = views.flatten().chain(self.vertices()).collect();
        all.sort();
        all.dedup();
        all
    }

    /// Which of `eyes` see `target`, as bits.
    pub fn seers(&self, eyes: &[Spot], target: &Spot) -> u128 {
        eyes.iter().enumerate().filter(|(_, eye)| self.sees(eye, target)).map(|(i, _)| 1 << i).sum()
    }

    /// The distinct inclusion-minimal sets of `eyes` that see a point.
    pub fn minimal_sets(&self, eyes: &[Spot], height: &Q) -> Vec<u128> {
        let views: Vec<_> = eyes.iter().map(|eye| self.view(eye, height)).collect();
        let mut cuts: Vec<Q> =
            views.iter().flatten().flatten().cloned().chain(self.vertices()).collect();
        cuts.sort();
        cuts.dedup();
        let set =
            |pair: &[Q]| self.seers(eyes, &self.target(&((&pair[0] + &pair[1]) / q(2)), height));
        let mut sets: Vec<u128> = cuts.windows(2).map(set).collect();
        sets.sort_unstable();
        sets.dedup();
        sets.iter()
            .copied()
            .filter(|&set| !sets.iter().any(|&other| other != set && other & set == other))
            .collect()
    }
}

/// The fewest bits that meet every set, by trying every choice for the smallest set.
pub fn fewest(sets: &[u128]) -> Option<usize> {
    let Some(&smallest) = sets.iter().min_by_key(|set| set.count_ones()) else { return Some(0) };
    let without = |bit: u32| {
        fewest(&sets.iter().copied().filter(|set| set >> bit & 1 == 0).collect::<Vec<_>>())
    };
    Some((0..128).filter(|bit| smallest >> bit & 1 == 1).filter_map(without).min()? + 1)
}
