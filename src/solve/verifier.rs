//! From given observers and their views to a verification.

use super::problem::Task;
use super::results::{CheckedGuard, Point, Verification};
use super::views::{Looks, Tally};
use crate::control::Control;
use crate::earth::Site;
use crate::geometry::{Span, spans};
use std::sync::OnceLock;

pub(super) struct Audit<'a> {
    /// The guards as they were given.
    pub given: &'a [Site],
    /// The `new` guards, and then the existing observers.
    pub points: Vec<Point>,
    pub new: usize,
    /// The rules of place that they break.
    pub violations: Vec<String>,
}

impl Audit<'_> {
    /// Also returns what is unseen. `looks` has a view for each of the points.
    pub fn run(
        self,
        task: &impl Task,
        looks: Looks,
        control: &Control,
    ) -> (Verification, Vec<Span>) {
        let Self { given, points, new, mut violations } = self;
        let (options, mut context) = (task.options(), task.context().clone());
        if let Some(budget) = options.budget.filter(|&budget| new > budget) {
            violations.insert(0, format!("{new} guards exceed the budget of {budget}"));
        }
        let recorded = given.iter().find_map(|site| site.sight.as_deref());
        context.warnings.extend(recorded.filter(|&sight| *sight != options.sight).map(
            |recorded| {
                format!(
                    "the guards were placed for {recorded}, but are checked for {}",
                    options.sight
                )
            },
        ));

        let lengths = vec![OnceLock::new(); points.len()];
        let looks = looks.inspect(|index, view| _ = lengths[index].set(task.length(view)));
        let tally = Tally::new(task.wanted(), &looks, control);
        let check = |(index, (point, alone)): (usize, (Point, Vec<Span>))| {
            let (alone, length_seen) =
                (task.stretches(&alone), lengths[index].get().copied().unwrap_or(0.0));
            CheckedGuard {
                point,
                existing: index >= new,
                length_seen,
                alone: alone.ends,
                alone_lines: alone.lines,
            }
        };
        let guards = points.into_iter().zip(tally.alone()).enumerate().map(check).collect();
        let unseen = spans::union(tally.shortfall().spans);
        let stretches = task.stretches(&unseen);
        let verification = Verification {
            complete: unseen.is_empty(),
            share: task.share_without(&unseen),
            unseen: stretches.ends,
            unseen_lines: stretches.lines,
            unseen_exact: Vec::new(),
            unseen_targets: task.targets_in(&unseen),
            violations,
            guards,
            context,
        };
        (verification, unseen)
    }
}
