//! Exact coverage by fixed observers: what they leave unseen, and what each alone provides.
//!
//! Every observer's whole view is scanned, so the time is proportional to their total size. Views
//! are counted in batches, and ground seen more than often enough drops out, which bounds memory.

use super::scene::Scene;
use crate::control::{Control, concat};
use crate::discretize::Overlay;
use crate::geometry::{Eye, Pos, Span, spans};

/// What must be seen: sorted intervals or points, each with the number of guards that it needs.
#[derive(Clone, Default)]
pub(crate) struct Demand {
    pub spans: Vec<Span>,
    pub needs: Vec<u32>,
}

impl Demand {
    pub fn new(spans: Vec<Span>, need: u32) -> Self {
        Self { needs: vec![need; spans.len()], spans }
    }

    /// The guards needed at `at`; 0 outside. Where two intervals touch, the smaller need holds.
    pub fn need(&self, at: &Pos) -> u32 {
        let first = self.spans.partition_point(|span| span[1] < *at);
        let holding = (first..self.spans.len()).take_while(|&i| self.spans[i][0] <= *at);
        holding.map(|i| self.needs[i]).min().unwrap_or(0)
    }

    /// The demand outside the sorted intervals `gone`.
    pub fn without(&self, gone: &[Span]) -> Self {
        let parts = self.spans.iter().zip(&self.needs);
        let rest = parts.flat_map(|(span, &need)| {
            spans::subtract(span, gone).into_iter().map(move |s| (s, need))
        });
        let (spans, needs) = rest.unzip();
        Self { spans, needs }
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Count {
    /// Guards still needed; never below 0, since such ground drops out.
    short: u32,
    /// The sum of the indices of the observers that see it: with one observer, its index.
    seers: u64,
    seen_by: u32,
}

pub(crate) struct Tally {
    spans: Vec<Span>,
    counts: Vec<Count>,
    /// For each observer, the length of its view.
    pub lengths: Vec<f64>,
}

/// About how many intervals one batch of views may hold.
const BATCH: usize = 2_000_000;

impl Tally {
    pub fn new(scene: &Scene, demand: &Demand, eyes: &[Option<Eye>], control: &Control) -> Self {
        Self::unless(scene, demand, eyes, control, || false)
            .expect("a tally that is never given up")
    }

    /// As [`Tally::new`], but gives up when `stop` says so.
    pub fn unless(
        scene: &Scene,
        demand: &Demand,
        eyes: &[Option<Eye>],
        control: &Control,
        stop: impl Fn() -> bool + Sync,
    ) -> Option<Self> {
        let counts =
            demand.needs.iter().map(|&short| Count { short, seers: 0, seen_by: 0 }).collect();
        let mut tally = Self { spans: demand.spans.clone(), counts, lengths: Vec::new() };
        let mut size = 256;
        while tally.lengths.len() < eyes.len() {
            let first = tally.lengths.len();
            let look = |eye: &Option<Eye>| {
                let eye = eye.as_ref().filter(|_| !stop());
                let mut view = eye.map_or_else(Vec::new, |eye| scene.view(eye, None, usize::MAX));
                let length = scene.length(&view);
                view.retain(|span| {
                    tally
                        .spans
                        .get(tally.spans.partition_point(|s| s[1] < span[0]))
                        .is_some_and(|s| s[0] <= span[1])
                });
                view.shrink_to_fit();
                (view, length)
            };
            let batch = &eyes[first..eyes.len().min(first + size)];
            let (views, lengths): (Vec<_>, Vec<_>) =
                control.map(batch, 64, look).into_iter().unzip();
            if stop() {
                return None;
            }
            let held: usize = views.iter().map(Vec::len).sum();
            size = if held < BATCH / 8 {
                size * 2
            } else if held > BATCH {
                size / 2 + 1
            } else {
                size
            };
            tally.count(&views, first);
            tally.lengths.extend(lengths);
        }
        Some(tally)
    }

    fn count(&mut self, views: &[Vec<Span>], first: usize) {
        let overlay = Overlay::new(views, &self.spans);
        let mut changes = vec![(0i64, 0i64); overlay.cells.len() + 1];
        for (index, runs) in overlay.runs.iter().enumerate() {
            for (cell, sign) in runs.iter().flat_map(|run| [(run.start, 1), (run.end, -1)]) {
                changes[cell as usize].0 += sign;
                changes[cell as usize].1 += sign * (first + index) as i64;
            }
        }
        let (mut spans, mut counts): (Vec<Span>, Vec<Count>) = (Vec::new(), Vec::new());
        let (mut more, mut seers) = (0, 0);
        for ((cell, parent), change) in overlay.cells.into_iter().zip(overlay.parents).zip(changes)
        {
            (more, seers) = (more + change.0, seers + change.1);
            let old = self.counts[parent as usize];
            let Some(short) = old.short.checked_sub(more as u32) else { continue };
            let count = Count {
                short,
                seers: old.seers + seers as u64,
                seen_by: old.seen_by + more as u32,
            };
            match spans
                .last_mut()
                .filter(|last| counts.last() == Some(&count) && last[1] == cell[0])
            {
                Some(last) => last[1] = cell[1].clone(),
                None => (spans.push(cell), counts.push(count)).0,
            }
        }
        (self.spans, self.counts) = (spans, counts);
    }

    /// What is not seen often enough, and by how many guards it falls short.
    pub fn shortfall(self) -> Demand {
        let short = self.spans.into_iter().zip(self.counts).filter(|(_, count)| count.short > 0);
        let (spans, needs) = short.map(|(span, count)| (span, count.short)).unzip();
        Demand { spans, needs }
    }

    /// For each observer, what no other sees.
    pub fn alone(&self) -> Vec<Vec<Span>> {
        let mut alone = vec![Vec::new(); self.lengths.len()];
        for (span, count) in
            self.spans.iter().zip(&self.counts).filter(|(_, count)| count.seen_by == 1)
        {
            alone[count.seers as usize].push(span.clone());
        }
        alone
    }
}

/// The whole views of `eyes`, or `None` if they hold more than `limit` intervals or `stop` says so.
pub(crate) fn views(
    scene: &Scene,
    eyes: &[Option<Eye>],
    limit: usize,
    control: &Control,
    stop: impl Fn() -> bool + Sync,
) -> Option<Vec<Vec<Span>>> {
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
    let total = AtomicUsize::new(0);
    let look = |eye: &Option<Eye>| {
        let view = eye.as_ref().map_or_else(Vec::new, |eye| scene.view(eye, None, usize::MAX));
        (total.fetch_add(view.len(), Relaxed) + view.len() <= limit && !stop()).then_some(view)
    };
    let batch = |range: std::ops::Range<usize>| match total.load(Relaxed) > limit {
        true => None,
        false => eyes[range].iter().map(look).collect::<Option<Vec<_>>>(),
    };
    control.pieces(eyes.len(), 64, batch).into_iter().collect::<Option<_>>().map(concat)
}

/// Which of `eyes` to keep so that none is redundant, dropping the dearest first. `None` if their
/// views are too large, or the job is stopped.
pub(crate) fn irredundant(
    scene: &Scene,
    demand: &Demand,
    eyes: &[Option<Eye>],
    cost: impl Fn(usize) -> u64,
    control: &Control,
) -> Option<Vec<bool>> {
    let views = views(scene, eyes, crate::limits::INTERVALS, control, || control.stopped())?;
    let overlay = Overlay::new(&views, &demand.spans);
    let cells = |guard: usize| {
        overlay.runs[guard].iter().flat_map(|run| run.start as usize..run.end as usize)
    };
    let mut spare: Vec<i64> =
        overlay.parents.iter().map(|&p| -i64::from(demand.needs[p as usize])).collect();
    (0..eyes.len()).flat_map(cells).for_each(|cell| spare[cell] += 1);
    let mut order: Vec<usize> = (0..eyes.len()).collect();
    order.sort_by_key(|&guard| std::cmp::Reverse(cost(guard)));
    let mut keep = vec![true; eyes.len()];
    for guard in order {
        if cells(guard).all(|cell| spare[cell] > 0) {
            keep[guard] = false;
            cells(guard).for_each(|cell| spare[cell] -= 1);
        }
    }
    Some(keep)
}
