//! Exact coverage by fixed observers: what they leave unseen, and what each alone provides.
//!
//! Every observer's whole view is scanned, so the time is proportional to their total size. Views
//! are counted in batches, and ground seen more than often enough drops out, which bounds memory.

use crate::control::{Control, concat};
use crate::discretize::Overlay;
use crate::geometry::{Pos, Span, spans};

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

    /// The guards needed at `at`; 0 outside.
    pub fn need(&self, at: &Pos) -> u32 {
        self.holding(at).map_or(0, |(_, need)| need)
    }

    /// The interval that holds `at`, and its need. Where two touch, the smaller need holds.
    pub fn holding(&self, at: &Pos) -> Option<(&Span, u32)> {
        let first = self.spans.partition_point(|span| span[1] < *at);
        let holding = (first..self.spans.len()).take_while(|&i| self.spans[i][0] <= *at);
        holding.map(|i| (&self.spans[i], self.needs[i])).min_by_key(|(_, need)| *need)
    }

    /// The stretches of the demand that lie in `window`.
    pub fn within(&self, window: &Span) -> Self {
        let first = self.spans.partition_point(|span| span[1] <= window[0]);
        let parts = self.spans[first..].iter().zip(&self.needs[first..]);
        let parts = parts.map_while(|(span, &need)| Some((spans::clip(span, window)?, need)));
        let (spans, needs) = parts.filter(|([from, to], _)| from < to).unzip();
        Self { spans, needs }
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

    /// What is still needed once one more guard sees `view`.
    pub fn relieved_by(&self, view: &[Span], control: &Control) -> Self {
        ViewCount::new(self, &Views::new(1, 1, |_| view.to_vec()), control).shortfall()
    }

    /// What lies in fewer of the guards' `credits` than it needs.
    pub fn uncredited(&self, credits: &[Vec<Span>], control: &Control) -> Vec<Span> {
        if self.needs.iter().all(|&need| need == 1) {
            return self.without(&spans::union(credits.concat())).spans;
        }
        let views = Views::new(credits.len(), 4096, |guard| spans::union(credits[guard].clone()));
        ViewCount::new(self, &views, control).shortfall().spans
    }
}

/// Observers whose whole views are worked out when they are asked for.
pub(crate) struct Views<'a> {
    count: usize,
    /// How many views one thread takes at a time.
    piece: usize,
    view: Box<dyn Fn(usize) -> Vec<Span> + Sync + 'a>,
}

impl<'a> Views<'a> {
    pub fn new(count: usize, piece: usize, view: impl Fn(usize) -> Vec<Span> + Sync + 'a) -> Self {
        Self { count, piece, view: Box::new(view) }
    }

    /// What `convert` makes of each view, or `None` for those that a stop came before.
    pub fn map_unless_stopped<R: Send>(
        &self,
        control: &Control,
        convert: impl Fn(Vec<Span>) -> R + Sync,
    ) -> Vec<Option<R>> {
        let look = |index: usize| (!control.stopped()).then(|| convert((self.view)(index)));
        concat(control.pieces(self.count, self.piece, |range| range.map(look).collect()))
    }

    /// The same observers, telling `hear` of each view.
    pub fn inspect(self, hear: impl Fn(usize, &[Span]) + Sync + 'a) -> Self {
        Self::new(self.count, self.piece, move |index| {
            let view = (self.view)(index);
            hear(index, &view);
            view
        })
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

pub(crate) struct ViewCount {
    spans: Vec<Span>,
    counts: Vec<Count>,
    observers: usize,
}

/// About how many intervals one batch of views may hold.
const BATCH: usize = 2_000_000;

impl ViewCount {
    pub fn new(demand: &Demand, views: &Views, control: &Control) -> Self {
        Self::unless(demand, views, control, || false).expect("a count that is never given up")
    }

    /// As [`ViewCount::new`], but gives up when `stop` says so.
    pub fn unless(
        demand: &Demand,
        views: &Views,
        control: &Control,
        stop: impl Fn() -> bool + Sync,
    ) -> Option<Self> {
        let counts =
            demand.needs.iter().map(|&short| Count { short, seers: 0, seen_by: 0 }).collect();
        let mut view_count = Self { spans: demand.spans.clone(), counts, observers: views.count };
        let mut first = 0;
        let mut size = 256;
        while first < views.count {
            let look = |&index: &usize| {
                let mut view = if stop() { Vec::new() } else { (views.view)(index) };
                view.retain(|span| spans::touches(&view_count.spans, span));
                view.shrink_to_fit();
                view
            };
            let batch: Vec<usize> = (first..views.count.min(first + size)).collect();
            let views = control.map(&batch, views.piece, look);
            if stop() {
                return None;
            }
            size = match views.iter().map(Vec::len).sum::<usize>() {
                held if held < BATCH / 8 => size * 2,
                held if held > BATCH => size / 2 + 1,
                _ => size,
            };
            view_count.count(&views, first);
            first += views.len();
        }
        Some(view_count)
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
        let mut more = 0;
        let mut seers = 0;
        for ((cell, parent), change) in overlay.cells.into_iter().zip(overlay.parents).zip(changes)
        {
            more += change.0;
            seers += change.1;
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
        self.spans = spans;
        self.counts = counts;
    }

    /// What is not seen often enough, and by how many guards it falls short.
    pub fn shortfall(self) -> Demand {
        let short = self.spans.into_iter().zip(self.counts).filter(|(_, count)| count.short > 0);
        let (spans, needs) = short.map(|(span, count)| (span, count.short)).unzip();
        Demand { spans, needs }
    }

    /// What is seen as often as it must be, and no more.
    pub fn barely_seen(self) -> Vec<Span> {
        let met = self.spans.into_iter().zip(self.counts).filter(|(_, count)| count.short == 0);
        met.map(|(span, _)| span).collect()
    }

    /// For each observer, what no other sees.
    pub fn alone(&self) -> Vec<Vec<Span>> {
        let mut alone = vec![Vec::new(); self.observers];
        for (span, count) in
            self.spans.iter().zip(&self.counts).filter(|(_, count)| count.seen_by == 1)
        {
            alone[count.seers as usize].push(span.clone());
        }
        alone
    }
}

/// All the views, or `None` if they hold more than `limit` intervals or `stop` says so.
pub(crate) fn collect(
    views: &Views,
    limit: usize,
    control: &Control,
    stop: impl Fn() -> bool + Sync,
) -> Option<Vec<Vec<Span>>> {
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
    let total = AtomicUsize::new(0);
    let look = |index: usize| {
        let view = (total.load(Relaxed) <= limit && !stop()).then(|| (views.view)(index))?;
        (total.fetch_add(view.len(), Relaxed) + view.len() <= limit).then_some(view)
    };
    let batch = |range: std::ops::Range<usize>| range.map(look).collect::<Option<Vec<_>>>();
    control.pieces(views.count, views.piece, batch).into_iter().collect::<Option<_>>().map(concat)
}

/// Which observers to keep so that none is redundant, dropping the dearest first. `None` if their
/// views are too large, or the job is stopped.
pub(crate) fn irredundant(
    demand: &Demand,
    views: &Views,
    cost: impl Fn(usize) -> u128,
    control: &Control,
) -> Option<Vec<bool>> {
    let all = collect(views, crate::limits::INTERVALS, control, || control.stopped())?;
    let overlay = Overlay::new(&all, &demand.spans);
    let cells = |guard: usize| {
        overlay.runs[guard].iter().flat_map(|run| run.start as usize..run.end as usize)
    };
    let mut spare: Vec<i64> =
        overlay.parents.iter().map(|&p| -i64::from(demand.needs[p as usize])).collect();
    (0..views.count).flat_map(cells).for_each(|cell| spare[cell] += 1);
    let mut order: Vec<usize> = (0..views.count).collect();
    order.sort_by_key(|&guard| std::cmp::Reverse(cost(guard)));
    let mut keep = vec![true; views.count];
    for guard in order {
        if cells(guard).all(|cell| spare[cell] > 0) {
            keep[guard] = false;
            cells(guard).for_each(|cell| spare[cell] -= 1);
        }
    }
    Some(keep)
}
