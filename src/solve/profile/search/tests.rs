//! The invariants of the engine's parts, held after every step on seeded ground.

use super::*;
use crate::earth::SightSettings;
use crate::geometry::spans;
use crate::profile::Profile;
use crate::solve::profile::places::Anywhere;
use crate::solve::rounds::Steps;
use crate::solve::views::ViewCount;
use credits::CheckedCover;

/// Calls `inspect` after every round, on rough ground and on smooth ground with a range.
fn each_round(mut inspect: impl FnMut(&CoverProblem<Anywhere>, &mut Search<Anywhere>)) {
    let (control, monitor) = (&Control::new(1, None), &Monitor::new());
    for seed in 0..24 {
        let (mut rng, mut height, roughness) =
            (fastrand::Rng::with_seed(seed), 0, [1, 30][seed as usize % 2]);
        let step = |_| {
            height += rng.i32(-roughness..=roughness);
            f64::from(height)
        };
        let profile =
            Profile::new((0..600).map(f64::from).collect(), (0..600).map(step).collect()).unwrap();
        let sight = SightSettings {
            observer_height: 9.0,
            max_range: Some(7.3),
            ..SightSettings::default()
        };
        let scene = &ProfileSight::new(&profile, &sight, &[], control).unwrap();
        let engine = CoverProblem {
            scene,
            places: &Anywhere::new(scene, scene.terrain.ground()),
            demand: &Demand::new(scene.terrain.ground(), 1),
            need: 1,
            method: Method::Exact,
            round_limit: usize::MAX,
            ceiling: u128::MAX,
            lists_witnesses: false,
            hints_up_to: None,
            control,
            monitor,
        };
        let mut search = Search::new(&engine, engine.seeds());
        for round in 1.. {
            let ending = search.cover().unwrap().or_else(|| search.check());
            let ending = ending.or_else(|| search.add_witnesses(round).unwrap());
            inspect(&engine, &mut search);
            if ending.is_some() {
                break;
            }
        }
    }
}

#[test]
fn the_relaxation_covers_its_pool_with_disjoint_proofs() {
    each_round(|_, search| search.relaxation.assert_sound());
}

#[test]
fn chains_keep_the_number_of_guards_and_credit_only_what_is_seen() {
    let mut moves = 0;
    each_round(|engine, search| {
        moves += usize::from(search.relaxation.moved);
        assert_eq!(search.relaxation.count() as u128, search.relaxation.score.cost);
        for credited_guard in &search.credit_table.credited {
            let view = engine.places.view(engine.scene, &credited_guard.place);
            assert!(spans::within(&spans::union(credited_guard.credits.clone()), &view));
        }
    });
    assert!(moves > 0);
}

#[test]
fn the_reserve_holds_a_complete_cover_whose_cost_never_rises() {
    each_round(|engine, search| {
        let before = search.reserve.held.as_ref().map_or(u128::MAX, |held| held.1);
        search.reserve.offer(engine, CreditTable::new(engine.demand));
        search.reserve.offer(engine, search.credit_table.clone());
        let (CheckedCover { guards, .. }, cost) = search.reserve.held.as_ref().unwrap();
        assert!(*cost <= before && *cost == guards.len() as u128);
        let view_count = ViewCount::new(engine.demand, &engine.views(guards), engine.control);
        assert!(view_count.shortfall().spans.is_empty());
    });
}
