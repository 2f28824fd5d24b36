//! Leeway, plans on whole metres, witnesses, and the terminal's summary.

use crate::cases::{Case, seeds, sites, walk};
use fastrand::Rng;
use tguard::{
    Cover, Format, Guards, Options, Profile, ReadOptions, Report, Site, Solution, Solver, Status,
    solve, verify,
};

/// Whether as much is seen with one guard moved to `at`. `None` if it may not stand there.
fn holds_with(
    profile: &Profile,
    options: &Options,
    solution: &Solution,
    guard: usize,
    at: f64,
) -> Option<bool> {
    let mut guards = sites(&solution.guards);
    let before = verify(profile, &guards, options).unwrap().unseen;
    assert_eq!(before.is_empty(), solution.unseen.is_empty());
    guards[guard] = Site::at(at).unwrap();
    let after = verify(profile, &guards, options).ok()?;
    let old = |[from, to]: &[f64; 2]| before.iter().any(|[low, high]| low <= from && to <= high);
    let forbidden = after.violations.iter().any(|text| text.contains("forbidden"));
    (!forbidden).then(|| after.unseen.iter().all(old))
}

/// Returns how many guards have no room. If the plan is `redundant`, two guards in one place count as
/// one.
fn assert_leeway_is_exact(
    profile: &Profile,
    options: &Options,
    redundant: bool,
    rng: &mut Rng,
    seed: u64,
) -> usize {
    let (solution, mut tight) = (solve(profile, options).unwrap(), 0);
    let step = 1e-5 * (profile.distances()[profile.distances().len() - 1] - profile.distances()[0]);
    for (index, guard) in solution.guards.iter().enumerate() {
        let [from, to] = guard.leeway.unwrap();
        let holds = |at| holds_with(profile, options, &solution, index, at);
        assert!(from <= guard.distance && guard.distance <= to, "{seed}");
        let within = [from, to, from + (to - from) * rng.f64()].into_iter();
        let others =
            || solution.guards.iter().chain(&solution.existing).filter(|other| *other != guard);
        let taken = |at: f64| redundant && others().any(|other| other.distance == at);
        for at in within.filter(|&at| from < to && !taken(at)) {
            assert_eq!(holds(at), Some(true), "{seed}: {at}");
        }
        assert!(holds(from - step) != Some(true) && holds(to + step) != Some(true), "{seed}");
        tight += usize::from(from == to);
    }
    tight
}

#[test]
fn a_guard_may_move_within_its_leeway_and_no_farther() {
    let mut tight = 0;
    for seed in seeds(400) {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::terrain(rng, 12, false).with_sight(rng);
        let (profile, options) = (case.profile(), case.options());
        assert!(solve(&profile, &options).unwrap().unseen.is_empty(), "{seed}");
        tight += assert_leeway_is_exact(&profile, &options, false, rng, seed);
    }
    assert!(tight > 0);
}

#[test]
fn leeway_is_exact_on_long_ground_and_with_every_constraint() {
    for seed in seeds(96) {
        let (profile, rng) = (walk(seed, 90, 9), &mut Rng::with_seed(seed));
        let mut options = Options::new();
        options.observer_height(rng.u8(..12).into()).unwrap();
        (seed % 5 == 0).then(|| options.max_range(rng.u8(30..200).into()).unwrap());
        match seed % 6 {
            0 => options.redundancy(2).unwrap(),
            1 => options.budget(3).unwrap(),
            2 => {
                options.existing(vec![Site::at(333.0).unwrap()]).redundancy(rng.u32(1..3)).unwrap()
            }
            3 => options.forbid(200.5, 260.0).unwrap().ignore(500.0, 640.5).unwrap(),
            4 => options.cover(Cover::Vertices),
            _ => options.solver(Solver::Greedy),
        };
        assert_leeway_is_exact(&profile, &options, matches!(seed % 6, 0 | 2), rng, seed);
    }
}

#[test]
fn guards_stand_on_whole_metres_where_as_few_can() {
    let mut fractional = 0;
    for seed in seeds(60) {
        let ground = walk(seed, 60, 9);
        let distances = ground.distances().iter().map(|x| x * 7.37).collect();
        let profile = Profile::new(distances, ground.elevations().to_vec()).unwrap();
        let mut options = Options::new();
        options.observer_height((seed % 4) as f64 * 2.0).unwrap().max_range(40.3).unwrap();
        let free = solve(&profile, &options).unwrap();
        let metres =
            (0..=profile.distances()[59] as u32).map(|metre| Site::at(metre.into()).unwrap());
        let whole = solve(&profile, options.sites(metres.collect())).unwrap();
        let on_metres = free.guards.iter().all(|guard| guard.distance.fract() == 0.0);
        assert_eq!(
            on_metres,
            whole.status == Status::Optimal && whole.count == free.count,
            "{seed}"
        );
        fractional += usize::from(!on_metres);
    }
    assert!(fractional > 0);
}

fn plain(length: f64, range: f64) -> Solution {
    let profile = Profile::new(vec![0.0, length], vec![0.0; 2]).unwrap();
    solve(&profile, Options::new().observer_height(10.0).unwrap().max_range(range).unwrap())
        .unwrap()
}

#[test]
fn only_a_guard_without_room_gets_a_warning() {
    let warns =
        |solution: &Solution| solution.warnings().iter().any(|text| text.contains("knife edge"));
    let (tight, roomy) = (plain(1000.0, 500.0), plain(1000.0, 600.0));
    assert!(warns(&tight) && tight.guards[0].leeway == Some([500.0; 2]));
    assert!(!warns(&roomy) && roomy.guards[0].leeway == Some([400.0, 600.0]));
    assert_eq!(roomy.guards[0].distance, 500.0);
}

#[test]
fn large_plans_get_their_leeway_on_request() {
    let profile = walk(1, 9000, 1000);
    let count = |options: &Options| {
        solve(&profile, options).unwrap().guards.iter().filter(|g| g.leeway.is_some()).count()
    };
    assert!(count(&Options::new()) == 0 && count(Options::new().leeway(true)) > 1000);
}

#[test]
fn the_witnesses_alone_need_the_bound() {
    for seed in seeds(200) {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::terrain(rng, 14, false).with_sight(rng);
        let (profile, mut options) = (case.profile(), case.options());
        if seed % 2 == 0 {
            options.guards(Guards::Vertices).redundancy(rng.u32(1..3)).unwrap();
        }
        let solution = solve(&profile, options.witnesses(true)).unwrap();
        if solution.status == Status::Optimal {
            let again = solve(&profile, options.targets(sites(&solution.witnesses))).unwrap();
            assert_eq!(again.count, solution.lower_bound, "{seed}");
        }
    }
}

#[test]
fn the_terminal_opens_with_the_answer_and_text_reads_back_without_fractions() {
    let report = Report::from(plain(2000.0, 600.0));
    let shown = report.render(Format::Terminal).unwrap();
    let widths: Vec<usize> = shown.lines().skip(3).map(str::len).collect();
    assert!(shown.starts_with("2 guards, optimal\n") && widths == [widths[0]; 3], "{shown}");
    let text = report.render(Format::Text).unwrap();
    assert!(!shown.contains("exactly") && !text.contains("exactly"), "{text}");
    let guards = Site::parse_all(text.as_bytes(), &ReadOptions::new()).unwrap();
    let checked =
        verify(report.profile().unwrap(), &guards, Options::new().max_range(600.0).unwrap());
    assert!(checked.unwrap().complete);
}

#[test]
fn a_table_of_guards_has_their_leeway() {
    let table = Report::from(plain(1000.0, 600.0)).render(Format::Csv).unwrap();
    let rows: Vec<&str> = table.lines().collect();
    assert!(
        rows[0].ends_with(",leeway_from,leeway_to,format_version,number")
            && rows[1].ends_with(",400,600,1,1"),
        "{table}"
    );
}
