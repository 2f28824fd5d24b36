//! Stopping early gives a complete cover and a true bound.

use crate::cases::{sites, walk};
use tguard::{Guards, Options, Site, Status, Stop, solve, solve_with_progress, verify};

fn settings() -> Vec<Options> {
    let mut all = vec![Options::new(); 6];
    all[1].observer_height(5.0).unwrap().max_range(333.0).unwrap();
    all[2].guards(Guards::Vertices).observer_height(2.0).unwrap();
    all[3].redundancy(2).unwrap();
    all[4].sites(
        (0..3000)
            .map(|i| Site::at(f64::from(i) * 10.0).unwrap().with_cost(f64::from(i % 7)).unwrap())
            .collect(),
    );
    all[5].observer_height(60.0).unwrap().forbid(1000.0, 1040.0).unwrap();
    all
}

#[test]
fn a_stop_at_any_moment_leaves_a_complete_cover() {
    let profile = walk(7, 3000, 4);
    for mut options in settings() {
        let best = solve(&profile, &options).unwrap();
        assert_eq!(best.status, Status::Optimal);
        let cancelled = solve_with_progress(&profile, &options, |_| false).unwrap();
        assert_eq!(
            (cancelled.status, cancelled.stopped),
            (Status::Feasible, Some(Stop::Cancelled))
        );
        // Wherever these limits happen to fall, the same must hold.
        for seconds in [0.0, 0.0005, 0.001, 0.002, 0.004, 0.008] {
            let early = solve(&profile, options.time_limit(seconds).unwrap()).unwrap();
            assert!(verify(&profile, &sites(&early.guards), &options).unwrap().complete);
            assert!(early.lower_bound <= best.count && early.cost_lower_bound <= best.cost);
            assert_eq!(early.status == Status::Optimal, early.stopped.is_none());
            assert!(seconds > 0.0 || early.stopped == Some(Stop::TimeLimit));
        }
    }
}

#[test]
fn a_stopped_budget_keeps_to_it_and_claims_nothing() {
    let mut options = Options::new();
    let solution =
        solve_with_progress(&walk(3, 500, 4), options.budget(5).unwrap(), |_| false).unwrap();
    assert!(solution.count <= 5 && solution.status == Status::Feasible);
    assert!(solution.curve.last().unwrap().seen_bound > 4000.0);
}

#[test]
fn progress_comes_on_the_callers_thread() {
    let (caller, mut calls) = (std::thread::current().id(), Vec::new());
    let record = |progress: &tguard::Progress| {
        calls.push((std::thread::current().id(), progress.fraction));
        true
    };
    assert_eq!(
        solve_with_progress(&walk(1, 50_000, 9), &Options::new(), record).unwrap().status,
        Status::Optimal
    );
    assert!(!calls.is_empty() && calls.iter().all(|(thread, _)| *thread == caller));
    assert!(calls.is_sorted_by(|a, b| a.1 <= b.1));
}
