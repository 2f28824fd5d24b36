//! From given observers and their views to a verification.

use super::problem::Problem;
use super::results::{CheckedGuard, Point, Verification};
use super::views::{ViewCount, Views};
use crate::control::Control;
use crate::earth::Site;
use crate::geometry::{Span, spans};
use crate::region;
use std::sync::OnceLock;

pub(super) struct Verifier<'a> {
    /// The guards as they were given.
    pub given: &'a [Site],
    /// The `new` guards, and then the existing observers.
    pub points: Vec<Point>,
    pub new: usize,
    /// The rules of place that they break.
    pub violations: Vec<String>,
}

impl Verifier<'_> {
    /// Also returns what is unseen. `views` has a view for each of the points.
    pub fn run(
        self,
        problem: &impl Problem,
        views: Views,
        control: &Control,
    ) -> (Verification, Vec<Span>) {
        let Self { given, points, new, mut violations } = self;
        let options = problem.options();
        let mut context = problem.context().clone();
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

        let lengths: Vec<_> = points.iter().map(|_| OnceLock::new()).collect();
        let record = problem.context().record.as_ref().filter(|_| !problem.is_points());
        let kept: Vec<_> = points.iter().map(|_| OnceLock::new()).collect();
        let views = views.inspect(|index, view| {
            _ = lengths[index].set(problem.length(view));
            if record.is_some() {
                _ = kept[index].set(region::runs(view));
            }
        });
        let view_count = ViewCount::new(problem.wanted(), &views, control);
        if let Some(record) = record {
            record.keep(kept.iter().map(|view| view.get().cloned().unwrap_or_default()).collect());
        }
        let check = |(index, (point, alone)): (usize, (Point, Vec<Span>))| {
            let length_seen = lengths[index].get().copied().unwrap_or(0.0);
            let length_alone = context.route.as_ref().map(|_| problem.length(&alone));
            let alone = problem.stretches(&alone);
            CheckedGuard {
                point: Point { number: Some(index + 1), ..point },
                existing: index >= new,
                length_seen,
                length_alone,
                alone: alone.ends,
                alone_lines: alone.lines,
            }
        };
        let guards = points.into_iter().zip(view_count.alone()).enumerate().map(check).collect();
        let unseen = spans::union(view_count.shortfall().spans);
        let stretches = problem.stretches(&unseen);
        let share = problem.share_without(&unseen);
        if let Some(wanted) = options.min_share.filter(|wanted| share < wanted - 1e-9) {
            violations.push(format!("the guards see a share of {share}, less than {wanted}"));
        }
        let verification = Verification {
            complete: unseen.is_empty(),
            share,
            unseen: stretches.ends,
            unseen_lines: stretches.lines,
            unseen_exact: Vec::new(),
            unseen_targets: problem.targets_in(&unseen),
            min_share: options.min_share,
            violations,
            guards,
            context,
        };
        (verification, unseen)
    }
}
