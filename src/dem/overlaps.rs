//! Where tiles overlap: which gives the height, and the warning if they disagree.

use crate::surface::OUTSIDE;

/// Heights that differ by no more than this many metres agree.
const AGREED: f64 = 0.01;

/// The place `P` where tiles were found to disagree most.
pub(super) struct Overlaps<P> {
    metres: f64,
    pub worst: Option<P>,
}

impl<P> Overlaps<P> {
    pub fn new() -> Self {
        Self { metres: AGREED, worst: None }
    }

    /// The height at `place`, where one tile has `first` and a later one `second`. The first that
    /// knows the ground gives it.
    #[inline(always)]
    pub fn settle(&mut self, first: f64, second: f64, place: P) -> f64 {
        if !first.is_finite() {
            return if second == OUTSIDE { first } else { second };
        }
        if second.is_finite() && (first - second).abs() > self.metres {
            self.metres = (first - second).abs();
            self.worst = Some(place);
        }
        first
    }
}

/// Warns of the tiles that disagree at one place. `heights` are the known ones there, in the order
/// in which tiles count, each with the name of its tile.
pub(super) fn report(heights: &[(&str, f64)], warnings: &mut Vec<String>) {
    let Some(((used, height), others)) = heights.split_first() else { return };
    let differences = others.iter().map(|(name, other)| (name, (other - height).abs()));
    let Some((other, metres)) = differences.max_by(|a, b| a.1.total_cmp(&b.1)) else { return };
    // With a round figure, the lines and the ground around them mostly give one warning.
    let figure = [100.0, 1.0].into_iter().find(|&figure| metres > figure);
    let text = format!(
        "{used} and {other} overlap, and disagree by more than {} m; where both have a height, {used} was used",
        figure.unwrap_or(AGREED)
    );
    super::warn(warnings, text);
}
