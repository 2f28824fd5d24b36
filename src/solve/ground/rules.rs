//! The rules of place for new guards on a model: forbidden ground, polygons, lines and slope.

use crate::control::Control;
use crate::earth::{Area, Side};
use crate::error::Result;
use crate::ground::{Footprint, Ground, Located, NearLines, slope};
use crate::solve::options::Options;
use crate::surface::GridPoint;

/// A stored guard may stand this many metres past a border, as its coordinates are rounded.
pub(in crate::solve) const SLACK: f64 = 0.01;
/// Slopes that differ by this many degrees differ by rounding.
const SAME_SLOPE: f64 = 1e-4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::solve) enum Rule {
    Forbid,
    Within,
    Near,
    MaxSlope,
}

impl Rule {
    /// What a guard that breaks it does.
    pub fn breach(self) -> &'static str {
        match self {
            Self::Forbid => "stands on forbidden ground",
            Self::Within => "does not stand within the allowed polygons",
            Self::Near => "does not stand near the given lines",
            Self::MaxSlope => "stands on ground that is too steep, or beside a void",
        }
    }
}

/// Gives the coordinates of the place with some index.
pub(in crate::solve) type Coordinates<'a> = &'a (dyn Fn(usize) -> Result<[f64; 2]> + Sync);

/// For each of `points`, the side of `areas` that it lies on.
pub(in crate::solve) fn sides(
    footprint: &dyn Footprint,
    areas: &[Area],
    points: &[[f64; 2]],
) -> Result<Vec<Side>> {
    let mut sides = vec![Side::Outside; points.len()];
    for area in areas {
        for (side, own) in sides.iter_mut().zip(area.sides(points, footprint.globe().crs())?) {
            *side = own.max(*side);
        }
    }
    Ok(sides)
}

/// Whether `distance` is strictly inside one of `stretches`.
pub(in crate::solve) fn is_inside(stretches: &[[f64; 2]], distance: f64) -> bool {
    stretches.iter().any(|&[from, to]| from < distance && distance < to)
}

pub(in crate::solve) struct PlaceRules<'a> {
    footprint: &'a dyn Footprint,
    options: &'a Options,
    near: Vec<NearLines>,
}

impl<'a> PlaceRules<'a> {
    pub fn new(footprint: &'a dyn Footprint, options: &'a Options) -> Result<Self> {
        Ok(Self { footprint, options, near: NearLines::all(&options.near, footprint.globe())? })
    }

    /// The rule that `place` breaks by lying beside a forbidden stretch, or far from the lines.
    /// Where a line passes it twice, one forbidden pass forbids it.
    fn broken_by_distance(&self, place: &GridPoint) -> Option<Rule> {
        let stretches = &self.options.forbid.stretches;
        if !stretches.is_empty()
            && self.footprint.passes(place).into_iter().any(|pass| is_inside(stretches, pass))
        {
            return Some(Rule::Forbid);
        }
        let is_far = |lines: &NearLines| lines.excess(place) > 0.0;
        (!self.near.is_empty() && self.near.iter().all(is_far)).then_some(Rule::Near)
    }

    /// For each of `places`, a rule that it breaks, but for that of slope.
    fn broken_on_map(
        &self,
        places: &[GridPoint],
        xy: Coordinates,
        control: &Control,
    ) -> Result<Vec<Option<Rule>>> {
        let Options { forbid, within, .. } = self.options;
        let mut broken = control.map(places, 4096, |place| self.broken_by_distance(place));
        if forbid.areas.is_empty() && within.is_empty() {
            return Ok(broken);
        }
        let mut points = Vec::with_capacity(places.len());
        for part in
            control.pieces(places.len(), 4096, |part| part.map(xy).collect::<Result<Vec<_>>>())
        {
            points.extend(part?);
        }
        let forbidden = sides(self.footprint, &forbid.areas, &points)?;
        let allowed = sides(self.footprint, within, &points)?;
        for (index, rule) in broken.iter_mut().enumerate() {
            if forbidden[index] == Side::Inside {
                *rule = Some(Rule::Forbid);
            } else if !within.is_empty() && allowed[index] == Side::Outside {
                rule.get_or_insert(Rule::Within);
            }
        }
        Ok(broken)
    }

    /// For each of `places`, which lie on `ground`, a rule that it breaks.
    pub fn broken(
        &self,
        places: &[GridPoint],
        xy: Coordinates,
        ground: &Ground,
        control: &Control,
    ) -> Result<Vec<Option<Rule>>> {
        let mut broken = self.broken_on_map(places, xy, control)?;
        let Some(most) = self.options.max_slope else { return Ok(broken) };
        let globe = self.footprint.globe();
        let slopes = control.map(places, 4096, |place| slope::on_ground(globe, ground, place.cell));
        for (rule, slope) in broken.iter_mut().zip(slopes) {
            if slope.is_none_or(|slope| slope > most) {
                rule.get_or_insert(Rule::MaxSlope);
            }
        }
        Ok(broken)
    }

    /// `guard`, and then eight points that are the slack away from it.
    fn around(&self, guard: &Located) -> Result<Vec<(GridPoint, [f64; 2])>> {
        let globe = self.footprint.globe();
        let [x, y] = guard.foot.cell;
        let [across, down] = globe.sides(guard.foot.cell).map(|side| SLACK / side);
        let mut points = vec![(guard.foot, guard.xy)];
        for eighth in 0..8 {
            let (sin, cos) = (f64::from(eighth) * std::f64::consts::FRAC_PI_4).sin_cos();
            let cell = [x + across * cos, y + down * sin];
            points.push((globe.point(cell, guard.foot.z), globe.xy(cell)?));
        }
        Ok(points)
    }

    /// For each of `guards`, a rule that it breaks by more than the slack.
    pub fn broken_by(&self, guards: &[Located], control: &Control) -> Result<Vec<Option<Rule>>> {
        let mut points = Vec::new();
        for guard in guards {
            points.extend(self.around(guard)?);
        }
        let (places, xy): (Vec<GridPoint>, Vec<[f64; 2]>) = points.into_iter().unzip();
        let mut broken = self.broken_on_map(&places, &|index| Ok(xy[index]), control)?;
        if let Some(most) = self.options.max_slope {
            let cells: Vec<_> = places.iter().map(|place| place.cell).collect();
            for (rule, slope) in
                broken.iter_mut().zip(slope::on_model(self.footprint.globe(), &cells)?)
            {
                if slope.is_none_or(|slope| slope > most + SAME_SLOPE) {
                    rule.get_or_insert(Rule::MaxSlope);
                }
            }
        }
        let of_guard = |around: &[Option<Rule>]| around[0].filter(|_| !around.contains(&None));
        Ok(broken.chunks(9).map(of_guard).collect())
    }
}
