//! The cross section under a line. It needs no one lattice: where mosaics differ, each stretch is
//! sampled at the cell centres of the finest that knows the ground there.

use super::model::Tiles;
use super::overlaps::{self, Overlaps};
use super::section::Samples;
use super::{Cutter, Model};
use crate::earth::between::along;
use crate::error::Result;
use crate::limits;
use crate::surface::OUTSIDE;

/// Why a place on a line may be a sample. It always is one if the ground there is unknown.
#[derive(Clone, Copy, PartialEq)]
enum Reason {
    /// It is a point of the line, or a step along it.
    Given,
    /// The mosaic with this number has a sample there.
    Mosaic(usize),
    /// It lies between samples of two mosaics, where there may be a gap.
    Seam,
}

/// The places where any of `models` would sample the line through `points`, in order.
fn places(models: &[&Model], points: &[[f64; 2]]) -> Result<Vec<([f64; 2], Reason)>> {
    let mut places = vec![(points[0], Reason::Given)];
    for segment in points.windows(2) {
        let mut shares = Vec::new();
        for (index, model) in models.iter().enumerate() {
            let room = limits::VERTICES.saturating_sub(places.len() + shares.len());
            let own = model.samples(segment, room)?;
            shares.extend(own[1..own.len() - 1].iter().map(|&(t, _)| (t, Reason::Mosaic(index))));
        }
        shares.sort_by(|a, b| a.0.total_cmp(&b.0));
        shares.push((1.0, Reason::Given));
        let at = |t: f64| along(segment[0], segment[1], t, models[0].geographic[0]);
        let mut last = (0.0, Reason::Given);
        for (t, reason) in shares {
            if reason != last.1 {
                places.push((at(t.midpoint(last.0)), Reason::Seam));
            }
            places.push((at(t), reason));
            last = (t, reason);
        }
    }
    Ok(places)
}

/// The height at each of `points`, and the number of the model that gives it if it is known.
fn heights(
    models: &[&Model],
    points: &[[f64; 2]],
    warnings: &mut Vec<String>,
) -> Result<Vec<(f64, Option<usize>)>> {
    let mut found = vec![(OUTSIDE, None); points.len()];
    let mut overlaps = Overlaps::new();
    for (index, model) in models.iter().enumerate() {
        let cells = model.cells(points)?;
        let own = model.sample(&cells, warnings)?;
        model.check_collar(&cells, &own, warnings)?;
        for (((height, giver), own), &point) in found.iter_mut().zip(own).zip(points) {
            *height = overlaps.settle(*height, own.unwrap_or(OUTSIDE), point);
            if height.is_finite() {
                giver.get_or_insert(index);
            }
        }
    }
    if let Some(point) = overlaps.worst {
        let mut known = Vec::new();
        for model in models {
            known.extend(model.known_at(model.cell(point, None)?)?);
        }
        overlaps::report(&known, warnings);
    }
    Ok(found)
}

impl Cutter {
    /// The samples of the line through `points`, every `step` metres or else at cell centres, and
    /// the heights there. They are NaN where the ground is unknown.
    pub fn section(
        &self,
        points: &[[f64; 2]],
        step: Option<f64>,
        warnings: &mut Vec<String>,
    ) -> Result<(Samples, Vec<f64>)> {
        let course = self.course(points, warnings)?;
        let Tiles::Mixed(mixture) = &self.model.tiles else {
            let samples = self.model.cut(&course, &self.ruler, step)?;
            let heights = self.model.ground(&samples.cells, points, warnings)?;
            return Ok((samples, heights));
        };
        // The CRS of a far tile may have no place for the line.
        self.model.cells(&course)?;
        let models: Vec<&Model> =
            mixture.models().filter(|own| own.cells(&course).is_ok()).collect();
        let stepped = step.map(|_| self.model.cut(&course, &self.ruler, step)).transpose()?;
        let places = match &stepped {
            Some(samples) => samples.xy.iter().map(|&point| (point, Reason::Given)).collect(),
            None => places(&models, &course)?,
        };
        let all: Vec<[f64; 2]> = places.iter().map(|(point, _)| *point).collect();
        let mut xy = Vec::new();
        let mut kept = Vec::new();
        let found = heights(&models, &all, warnings)?;
        for ((point, reason), (height, giver)) in places.into_iter().zip(found) {
            if reason == Reason::Given || giver.is_none_or(|own| reason == Reason::Mosaic(own)) {
                xy.push(point);
                kept.push((height != OUTSIDE).then_some(height));
            }
        }
        let samples = match stepped {
            Some(samples) => samples,
            None => Samples::new(self.model.cells(&xy)?, xy, &self.ruler)?,
        };
        let heights = self.model.known_ground(&kept, &samples.cells, points, warnings)?;
        Ok((samples, heights))
    }
}
