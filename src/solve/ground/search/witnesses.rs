//! Where to put the next witnesses: in the gaps of a cover, and where a fractional one is weakest.

use crate::discretize::Overlay;
use crate::geometry::{Pos, Span, spans};
use crate::solve::views::Demand;

/// A fractional cover is weak where it falls short of the need by more than this.
const WEAK: f64 = 0.02;

/// `items` in `count` runs of about one length, or each alone if there are fewer.
fn runs<T>(items: &[T], count: usize) -> impl Iterator<Item = &[T]> {
    let count = count.min(items.len());
    (0..count).map(move |i| &items[i * items.len() / count..(i + 1) * items.len() / count])
}

fn edges([from, to]: &Span) -> usize {
    to.floor() - from.floor()
}

/// At most `count` witnesses, in gaps all over the ground. With fewer gaps than that, the long ones
/// get several.
pub(super) fn in_gaps(gaps: &[Span], count: usize) -> Vec<Pos> {
    if gaps.len() >= count {
        let longest = runs(gaps, count).filter_map(|run| run.iter().max_by_key(|gap| edges(gap)));
        return longest.map(spans::probe).collect();
    }
    let spacing = (gaps.iter().map(edges).sum::<usize>() / (count - gaps.len())).max(8);
    let spread = |gap: &Span| match edges(gap) / spacing {
        0 => vec![spans::probe(gap)],
        more => (0..=more)
            .map(|i| Pos::between(&gap[0], &gap[1], (i as f64 + 0.5) / (more + 1) as f64))
            .collect(),
    };
    gaps.iter().flat_map(spread).collect()
}

/// At most `count` witnesses from all over, where the `fractions` of `views` fall most short.
pub(super) fn where_weak(
    demand: &Demand,
    views: &[Vec<Span>],
    fractions: &[f64],
    count: usize,
) -> Vec<Pos> {
    let overlay = Overlay::new(views, &demand.spans);
    let mut changes = vec![0.0; overlay.cells.len() + 1];
    for (runs, fraction) in overlay.runs.iter().zip(fractions) {
        for run in runs {
            changes[run.start as usize] += fraction;
            changes[run.end as usize] -= fraction;
        }
    }
    let mut weak = Vec::new();
    let mut seen = 0.0;
    for ((cell, &parent), change) in overlay.cells.iter().zip(&overlay.parents).zip(changes) {
        seen += change;
        let lack = f64::from(demand.needs[parent as usize]) - seen;
        if lack > WEAK {
            weak.push((lack, cell));
        }
    }
    let weakest =
        runs(&weak, 2 * count).filter_map(|run| run.iter().max_by(|a, b| a.0.total_cmp(&b.0)));
    let mut weakest: Vec<_> = weakest.collect();
    weakest.sort_by(|a, b| b.0.total_cmp(&a.0));
    // Neighbours that the same places see lack exactly as much, and would give about the same row.
    weakest.dedup_by(|a, b| (a.0 - b.0).abs() < 1e-9 && a.0.fract() > WEAK);
    weakest.into_iter().take(count).map(|(_, cell)| spans::probe(cell)).collect()
}
