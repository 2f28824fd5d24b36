//! The options of a plan, and those that are refused.

use tguard::{
    Cover, Dem, ErrorKind, Format, Network, Options, Profile, ReadOptions, Site, Solver, Stations,
    Status, Unit,
};

/// Two ridges, at 2 km and 6 km, between stations that are 8 km apart.
fn ridges() -> Stations {
    let distances = (0..9).map(|vertex| 1000.0 * f64::from(vertex)).collect();
    let elevations = vec![0.0, 20.0, 100.0, 40.0, 60.0, 40.0, 100.0, 20.0, 0.0];
    Stations::from_profile(&Profile::new(distances, elevations).unwrap()).unwrap()
}

fn masts() -> Options {
    let mut options = Options::new();
    options.observer_height(10.0).unwrap();
    options
}

fn distances(network: &Network) -> Vec<f64> {
    network.relays.iter().map(|relay| relay.distance).collect()
}

fn at(distance: f64) -> Site {
    Site::at(distance).unwrap()
}

fn answer(network: &Network) -> String {
    network.render(Format::Summary).unwrap().lines().next().unwrap().into()
}

#[test]
fn the_answer_comes_first() {
    let network = ridges().link(&masts()).unwrap();
    assert_eq!(distances(&network), [2000.0, 6000.0]);
    let words =
        "is blocked at 2.0 km, by 91 m. Both masts would need 91 m more, or 2 relays will do.";
    assert_eq!(answer(&network), format!("The direct link {words}"));
    let tall = ridges().link(masts().observer_height(101.0).unwrap()).unwrap();
    assert_eq!(
        answer(&tall),
        "The direct link holds, with 0.29 m to spare at 2.0 km. No relay is needed."
    );
}

#[test]
fn existing_masts_pass_signals_on_for_nothing() {
    let network = ridges().link(masts().existing(vec![at(7000.0), at(2000.0)])).unwrap();
    assert_eq!(distances(&network), [6000.0]);
    let ends: Vec<_> = network.links.iter().map(|link| (link.from, link.to)).collect();
    assert_eq!(ends, [(1, 5), (5, 3), (3, 2)]);
}

#[test]
fn the_cheapest_sites_may_be_more() {
    let tower = at(4000.0).with_height(200.0).unwrap().with_id("tower");
    let sites = |cost: f64| {
        let small = [2000.0, 6000.0].map(|distance| at(distance).with_cost(0.1).unwrap());
        [&small[..], &[tower.clone().with_cost(cost).unwrap()]].concat()
    };
    let network = ridges().link(masts().sites(sites(0.3))).unwrap();
    assert_eq!((network.status, network.count, network.cost), (Status::Optimal, 2, Some(0.2)));
    let tie = ridges().link(masts().sites(sites(0.2))).unwrap();
    assert_eq!(tie.relays[0].id.as_deref(), Some("tower"));
}

#[test]
fn where_no_chain_exists_the_advice_is_true() {
    let mut options = masts();
    options.forbid(1500.0, 2500.0).unwrap();
    let network = ridges().link(&options).unwrap();
    assert_eq!((network.status, &network.parts), (Status::Infeasible, &vec![vec![1], vec![2]]));
    assert!(answer(&network).ends_with("no relays can join station 2 to station 1."));
    assert!(network.reason.unwrap().starts_with("with all masts 100 m taller"));
    assert!(ridges().link(options.observer_height(110.0).unwrap()).unwrap().complete);
}

#[test]
fn given_relays_are_checked() {
    let relays = [at(2000.0), at(6000.0)];
    let good = ridges().verify(&relays, masts().forbid(5000.0, 7000.0).unwrap()).unwrap();
    assert_eq!((good.status, good.complete), (Status::Feasible, true));
    assert_eq!(good.violations, ["relay 4 stands on forbidden ground"]);
    let bad = ridges().verify(&relays[..1], &masts()).unwrap();
    assert_eq!((bad.status, bad.complete), (Status::Incomplete, false));
    assert!(
        bad.render(Format::Text).unwrap().contains("The link from 3 to 2 is blocked at 4.0 km")
    );
}

#[test]
fn messages_about_a_model_speak_of_relays() {
    // A ridge runs down the middle of the model, and a void lies beside the line.
    let ridge = |cell: i32| 500.0 - 100.0 * f64::from((cell % 21 - 10).abs().min(5));
    let mut heights: Vec<f64> = (0..21 * 7).map(ridge).collect();
    heights[21 * 2 + 3] = f64::NAN;
    let transform = [-50.0, 100.0, 0.0, 350.0, 0.0, -100.0];
    let mut reading = ReadOptions::new();
    reading.dem(Dem::from_grid(heights, 21, 7, transform, None, None).unwrap());
    reading.distance_unit(Unit::Metre);
    let point = |x: f64| Site::at_point(x, 0.0, None).unwrap();
    let stations = Stations::from_sites(&[point(0.0), point(2000.0)], &reading).unwrap();

    let warnings = stations.link(masts().corridor(200.0).unwrap()).unwrap().warnings().join("\n");
    assert!(warnings.contains("more relays may be needed"), "{warnings}");
    let on_the_flank = [point(900.0).with_height(500.0).unwrap()];
    let warnings = stations.link(masts().sites(on_the_flank.into())).unwrap().warnings().join("\n");
    assert!(warnings.contains("1 of the 1 relays stand on slopes"), "{warnings}");
    let outside = stations.verify(&[point(9000.0)], &masts()).unwrap_err().to_string();
    assert!(outside.contains("relay") && !outside.contains("guard"), "{outside}");
}

#[test]
fn what_has_no_meaning_is_refused_by_name() {
    let refused = |options: &Options, name: &str| {
        let message = ridges().link(options).unwrap_err().to_string();
        assert!(message.contains(name), "{message}");
    };
    refused(masts().target_height(2.0).unwrap(), "target height");
    refused(masts().targets(vec![at(1.0)]), "targets");
    refused(masts().cover(Cover::Vertices), "cover");
    refused(masts().ignore(0.0, 1.0).unwrap(), "ignore");
    refused(masts().budget(2).unwrap(), "budget");
    refused(masts().min_share(0.5).unwrap(), "min share");
    refused(masts().redundancy(2).unwrap(), "redundancy");
    refused(masts().solver(Solver::Greedy), "solver");
    refused(masts().witnesses(true), "witnesses");
    refused(masts().corridor(100.0).unwrap(), "corridor");
    refused(masts().max_slope(10.0).unwrap(), "max slope");
    refused(masts().clearance(0.8).unwrap(), "--frequency");
    refused(masts().refraction(1.333).unwrap(), "--refraction 0.25");
    assert_eq!(masts().frequency(868.0).unwrap_err().kind(), ErrorKind::Argument);
    let level = Profile::new(vec![0.0, 1.0], vec![0.0; 2]).unwrap();
    let error = tguard::solve(&level, masts().frequency(868e6).unwrap()).unwrap_err();
    assert!(error.to_string().contains("frequency"));
}

#[test]
fn a_frequency_has_its_unit() {
    for (text, hertz) in [("868MHz", 868e6), (" 2.4 ghz", 2.4e9), ("98200kHz", 98.2e6)] {
        assert_eq!(tguard::parse_frequency(text), Ok(hertz));
    }
    for (text, spelling) in
        [("868", "868MHz"), ("2.4", "2.4GHz"), ("915e6", "915MHz"), ("MHz", "868MHz")]
    {
        assert!(tguard::parse_frequency(text).unwrap_err().to_string().contains(spelling));
    }
}
