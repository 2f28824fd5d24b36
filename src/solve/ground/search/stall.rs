//! When a search has stopped making progress. That is measured in work, so it repeats exactly.

/// Progress is this much work, in about nanoseconds, that closes this share of the gap.
const WINDOW: u64 = 20_000_000_000;
const LEAST_SHARE: f64 = 0.05;
/// A window also has so many rounds, in which a cover is completed at least once.
const ROUNDS: usize = super::COMPLETION + 1;

#[derive(Default)]
pub(super) struct Stall {
    /// The gap at the last progress, and the work until then.
    mark: Option<(u128, u64)>,
    rounds: usize,
}

impl Stall {
    /// Hears of a round that leaves `gap` between the best cover and the bound, after `work` in all.
    pub fn has_come(&mut self, gap: u128, work: u64) -> bool {
        match self.mark {
            Some((then, done)) if gap as f64 > (1.0 - LEAST_SHARE) * then as f64 => {
                self.rounds += 1;
                self.rounds >= ROUNDS && work.saturating_sub(done) >= WINDOW
            }
            _ => {
                *self = Self { mark: Some((gap, work)), rounds: 0 };
                false
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_whole_window_without_progress_is_a_stall() {
        let first_stall = |gap: fn(u64) -> u128, pace: u64| {
            let mut stall = Stall::default();
            (0..200).find(|&round| stall.has_come(gap(round), round * pace))
        };
        assert_eq!(first_stall(|_| 7, WINDOW / 50), Some(50));
        assert_eq!(first_stall(|_| 7, WINDOW), Some(ROUNDS as u64));
        assert_eq!(first_stall(|round| 100_000 - u128::from(round), WINDOW / 50), Some(50));
        assert_eq!(first_stall(|round| 12 - u128::from(round / 20), WINDOW / 50), None);
    }
}
