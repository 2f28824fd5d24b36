//! Loops that are cut short after a set number of rounds.

use super::*;
use crate::{Status, Stop};

fn walk(seed: u64) -> Profile {
    long_walk(seed, 150)
}

fn long_walk(seed: u64, count: u32) -> Profile {
    let (mut rng, mut y) = (fastrand::Rng::with_seed(seed), 0.0);
    let step = |_| {
        y += f64::from(rng.i32(-9..=9));
        y
    };
    Profile::new((0..count).map(f64::from).collect(), (0..count).map(step).collect()).unwrap()
}

fn after(rounds: usize, profile: &Profile, options: &Options) -> Solution {
    run(profile, options, rounds, &Control::new(1, None), &Monitor::new()).unwrap()
}

#[test]
fn a_stalled_loop_on_the_ground_falls_back_on_the_candidates() {
    let options = Options::new();
    let mut stalled = 0;
    for profile in (0..20).map(walk) {
        let (free, cut) = (crate::solve(&profile, &options).unwrap(), after(1, &profile, &options));
        assert_eq!((cut.status, cut.count), (Status::Optimal, free.count));
        stalled += usize::from(free.rounds > 1);
    }
    assert!(stalled > 5);
}

#[test]
fn a_stalled_loop_with_masts_gives_a_complete_cover_and_a_true_bound() {
    let mut options = Options::new();
    options.observer_height(8.0).unwrap();
    let mut stalled = 0;
    for profile in (0..20).map(walk) {
        let (best, cut) = (crate::solve(&profile, &options).unwrap(), after(1, &profile, &options));
        assert!(cut.lower_bound <= best.count && best.count <= cut.count);
        let guards: Vec<_> = cut.guards.iter().map(|guard| guard.try_into().unwrap()).collect();
        assert!(crate::verify(&profile, &guards, &options).unwrap().complete);
        stalled += usize::from(cut.stopped == Some(Stop::RoundLimit));
    }
    assert!(stalled > 5);
}

#[test]
fn a_loop_that_lags_does_no_worse_than_a_plain_sweep() {
    let mut stalled = 0;
    for profile in (0..8).map(|seed| long_walk(seed, 4000)) {
        let mut options = Options::new();
        options.observer_height(9.0).unwrap().max_range(3.0).unwrap();
        let sweep = crate::solve(&profile, options.clone().time_limit(0.0).unwrap()).unwrap();
        let (cut, best) = (after(4, &profile, &options), after(ROUNDS, &profile, &options));
        assert_eq!(best.status, Status::Optimal);
        assert!(cut.lower_bound <= best.count && cut.count <= sweep.count);
        stalled += usize::from(cut.stopped == Some(Stop::RoundLimit));
        for solver in [Solver::Greedy, Solver::Ptas] {
            let quick = after(ROUNDS, &profile, options.solver(solver));
            assert!(quick.rounds <= 4 && quick.stopped.is_none());
            let guards: Vec<_> = quick.guards.iter().map(|at| at.try_into().unwrap()).collect();
            assert!(crate::verify(&profile, &guards, &options).unwrap().complete);
        }
    }
    assert!(stalled > 3);
}
