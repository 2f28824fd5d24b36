//! The demand as a line of whole weights, and views as runs of it.

use super::layout::Layout;
use crate::cover::budget::{Line, ROUNDING, Run, UNITS};
use crate::geometry::{Pos, Span};
use crate::solve::problem::Problem;
use crate::solve::views::Demand;
use num_integer::Integer;
use std::collections::BTreeMap;

/// All of the demand that has one need. It is one part of the line.
struct Part {
    spans: Vec<Span>,
    /// Where each starts on the line, and where the last one ends.
    starts: Vec<i64>,
}

pub(super) struct Measure<'a> {
    problem: &'a dyn Problem,
    parts: Vec<Part>,
    /// How much one unit of weight measures. It is a power of two, so whole amounts stay exact.
    unit: f64,
    /// How much is wanted, and how much of it the existing observers see.
    total: f64,
    given: f64,
    pub line: Line,
}

impl<'a> Measure<'a> {
    pub fn new(problem: &'a dyn Problem, layout: &dyn Layout, demand: &Demand) -> Self {
        let total = problem.measure(&problem.wanted().spans);
        let extent = if problem.is_points() { total } else { problem.extent() };
        let unit = extent.max(f64::MIN_POSITIVE * UNITS as f64).log2().ceil().exp2() / UNITS as f64;
        let given = (total - problem.measure(&demand.spans)).max(0.0);
        let line = Line { parts: Vec::new(), grain: 1 };
        let mut measure = Self { problem, parts: Vec::new(), unit, total, given, line };
        let mut by_need: BTreeMap<u32, Vec<Span>> = BTreeMap::new();
        for (span, &need) in demand.spans.iter().zip(&demand.needs) {
            by_need.entry(need).or_default().push(span.clone());
        }
        for (need, spans) in by_need {
            measure.add_part(spans, need);
        }
        if problem.is_points() {
            let starts = measure.parts.iter().flat_map(|part| &part.starts);
            measure.line.grain = starts.fold(0, |grain, start| start.gcd(&grain)).max(1);
        } else if layout.counts_cells() {
            measure.line.grain = measure.units(1.0);
        }
        measure
    }

    fn add_part(&mut self, spans: Vec<Span>, need: u32) {
        let from = self.line.length();
        let mut to = from;
        let mut starts = vec![from];
        for span @ [first, last] in &spans {
            to += match self.problem.is_points() {
                true => self.units(self.problem.measure(std::slice::from_ref(span))),
                false => self.between(first, last),
            };
            starts.push(to);
        }
        if from < to {
            self.line.parts.push(([from, to], need));
            self.parts.push(Part { spans, starts });
        }
    }

    fn units(&self, amount: f64) -> i64 {
        (amount / self.unit).round() as i64
    }

    fn between(&self, from: &Pos, to: &Pos) -> i64 {
        (self.units(self.problem.along(to)) - self.units(self.problem.along(from))).max(0)
    }

    /// Where the ground of `part` up to `at` ends on the line.
    fn position(&self, part: &Part, at: &Pos) -> i64 {
        let begun = part.spans.partition_point(|span| span[0] < *at);
        let Some(last) = begun.checked_sub(1) else { return part.starts[0] };
        (part.starts[last] + self.between(&part.spans[last][0], at)).min(part.starts[begun])
    }

    fn run(&self, part: &Part, [from, to]: &Span) -> Run {
        if !self.problem.is_points() {
            return [self.position(part, from), self.position(part, to)];
        }
        let first = part.spans.partition_point(|point| point[0] < *from);
        let end = part.spans.partition_point(|point| point[0] <= *to);
        [part.starts[first], part.starts[end]]
    }

    /// What the sorted `view` holds of the demand.
    pub fn runs(&self, view: &[Span]) -> Box<[Run]> {
        let mut runs: Vec<Run> = Vec::with_capacity(view.len());
        for part in &self.parts {
            for [from, to] in view.iter().map(|span| self.run(part, span)) {
                match runs.last_mut() {
                    Some(last) if last[1] >= from => last[1] = last[1].max(to),
                    _ if from >= to => continue,
                    _ => runs.push([from, to]),
                }
            }
        }
        runs.into()
    }

    /// A weight that no `amount` exceeds.
    pub fn weight_of(&self, amount: f64) -> i64 {
        (amount / self.unit).ceil() as i64
    }

    /// What is seen in all, if the guards see `weight`.
    pub fn seen(&self, weight: i64) -> f64 {
        if weight >= self.line.length() {
            return self.total;
        }
        (self.given + weight as f64 * self.unit).min(self.total)
    }

    /// The weight that the guards must see for `share`. Rounding does not make a plan miss it.
    pub fn goal(&self, share: f64) -> i64 {
        let wanted = share * self.total / self.unit;
        let goal = wanted - self.given / self.unit - (ROUNDING as f64).min(1e-10 * wanted);
        let grains = (goal / self.line.grain as f64).ceil() as i64;
        (grains * self.line.grain).clamp(0, self.line.length())
    }
}
