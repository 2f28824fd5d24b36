//! Closed intervals, and set operations on sorted lists of disjoint ones.

use super::Pos;

/// The closed interval from `[0]` to `[1]`, which may be a single point.
pub(crate) type Span<K = Pos> = [K; 2];

/// The common part of two intervals.
#[inline]
pub(crate) fn clip<K: Ord + Clone>(a: &Span<K>, b: &Span<K>) -> Option<Span<K>> {
    let (from, to) = ((&a[0]).max(&b[0]), (&a[1]).min(&b[1]));
    (from <= to).then(|| [from.clone(), to.clone()])
}

/// The least interval that holds the sorted `spans`.
pub(crate) fn hull(spans: &[Span]) -> Option<Span> {
    Some([spans.first()?[0].clone(), spans.last()?[1].clone()])
}

/// How many edges `span` lies on. A vertex counts as one.
pub(crate) fn edge_count([from, to]: &Span) -> usize {
    (to.ceil() - from.floor()).max(1)
}

/// Sorts `spans` and joins those that touch.
pub(crate) fn union<K: Ord + Clone>(mut spans: Vec<Span<K>>) -> Vec<Span<K>> {
    spans.sort_by(|a, b| a[0].cmp(&b[0]));
    spans.dedup_by(|next, kept| {
        let touches = next[0] <= kept[1];
        if touches && next[1] > kept[1] {
            kept[1] = next[1].clone();
        }
        touches
    });
    spans
}

/// The members of `sorted` that meet `span`.
pub(crate) fn meeting<'a, K: Ord>(sorted: &'a [Span<K>], span: &Span<K>) -> &'a [Span<K>] {
    let rest = &sorted[sorted.partition_point(|other| other[1] < span[0])..];
    &rest[..rest.iter().take_while(|other| other[0] <= span[1]).count()]
}

/// Whether some member of `sorted` meets `span`.
pub(crate) fn touches<K: Ord>(sorted: &[Span<K>], span: &Span<K>) -> bool {
    sorted.get(sorted.partition_point(|other| other[1] < span[0])).is_some_and(|s| s[0] <= span[1])
}

/// Whether some member of `sorted` holds `at`.
pub(crate) fn holds<K: Ord>(sorted: &[Span<K>], at: &K) -> bool {
    sorted.get(sorted.partition_point(|span| span[1] < *at)).is_some_and(|span| span[0] <= *at)
}

/// The closure of what remains of `span` without the sorted intervals `taken`.
pub(crate) fn subtract<K: Ord + Clone>(span: &Span<K>, taken: &[Span<K>]) -> Vec<Span<K>> {
    let taken = meeting(taken, span);
    if taken.is_empty() {
        return vec![span.clone()];
    }
    let mut rest = Vec::new();
    let mut from = &span[0];
    for [start, end] in taken.iter().filter(|[start, end]| start < end) {
        if from < start {
            rest.push([from.clone(), start.clone()]);
        }
        from = from.max(end);
    }
    if *from < span[1] {
        rest.push([from.clone(), span[1].clone()]);
    }
    rest
}

/// What remains of the sorted `spans` without the sorted intervals `taken`, as [`subtract`] has it.
pub(crate) fn without<K: Ord + Clone>(spans: &[Span<K>], taken: &[Span<K>]) -> Vec<Span<K>> {
    if within(spans, taken) {
        return Vec::new();
    }
    spans.iter().flat_map(|span| subtract(span, taken)).collect()
}

/// The parts of `span` in the sorted `view`. A stretch that only touches it has none.
pub(crate) fn shared<'a>(span: &'a Span, view: &'a [Span]) -> impl Iterator<Item = Span> + 'a {
    let parts = meeting(view, span).iter().filter_map(move |other| clip(span, other));
    parts.filter(move |[from, to]| from < to || span[0] == span[1])
}

/// The parts of the sorted `spans` that lie in the sorted `windows`.
pub(crate) fn intersect<K: Ord + Clone>(spans: &[Span<K>], windows: &[Span<K>]) -> Vec<Span<K>> {
    let mut common = Vec::new();
    for span in spans {
        common.extend(meeting(windows, span).iter().filter_map(|window| clip(span, window)));
    }
    common
}

/// Whether every interval of `inner` lies in one interval of `outer`; both are sorted.
pub(crate) fn within<K: Ord>(inner: &[Span<K>], outer: &[Span<K>]) -> bool {
    let mut next = 0;
    inner.iter().all(|[from, to]| {
        while outer.get(next).is_some_and(|span| span[1] < *to) {
            next += 1;
        }
        outer.get(next).is_some_and(|span| span[0] <= *from)
    })
}

/// A short position that stands for `span`: strictly inside it, unless it is a point.
pub(crate) fn probe(span: &Span) -> Pos {
    if span[0] == span[1] { span[0].clone() } else { Pos::between(&span[0], &span[1], 0.5) }
}

/// Short positions just inside the two ends of `span`; none if it is a point.
pub(crate) fn end_probes([from, to]: &Span) -> impl Iterator<Item = Pos> {
    const MARGIN: f64 = 1.0 / 1024.0;
    [MARGIN, 1.0 - MARGIN]
        .into_iter()
        .filter(move |_| from < to)
        .map(|share| Pos::between(from, to, share))
}
