//! The room under one link.

use super::land::Land;
use crate::cases::seeds;
use fastrand::Rng;
use tguard::{Format, Link, Network, Options, Profile, Stations};

fn direct(distances: &[f64], elevations: &[f64], options: &Options) -> Link {
    let profile = Profile::new(distances.into(), elevations.into()).unwrap();
    Stations::from_profile(&profile).unwrap().verify(&[], options).unwrap().direct.unwrap()
}

/// Table 6.3 of the manual of Afar's pulsAR: 2.4 GHz over a smooth Earth.
#[test]
fn masts_over_a_smooth_earth_are_as_published() {
    let table = [(5, 34), (10, 56), (20, 112), (30, 189), (40, 287), (50, 412)];
    for (miles, feet) in table {
        let ends = [0.0, f64::from(miles) * 1609.344];
        let mut options = Options::new();
        let link = direct(&ends, &[0.0; 2], options.frequency(2.4e9).unwrap());
        let needed = -link.spare.unwrap();
        assert!((needed / 0.3048 - f64::from(feet)).abs() <= 1.5, "{miles} miles: {needed} m");
        assert!((link.at - ends[1] / 2.0).abs() < 1.0);
        assert!(direct(&ends, &[0.0; 2], options.observer_height(needed).unwrap()).holds);
        assert!(!direct(&ends, &[0.0; 2], options.observer_height(needed - 0.02).unwrap()).holds);
    }
}

#[test]
fn curvature_is_always_on_and_has_radios_refraction() {
    let bulge = |options: &Options| -direct(&[0.0, 20_000.0], &[0.0; 2], options).spare.unwrap();
    let expected = |k: f64| (1.0 - k) * 1e8 / (2.0 * 6_371_000.0);
    assert!((bulge(&Options::new()) - expected(0.25)).abs() < 1e-5);
    assert!((bulge(Options::new().curvature(true)) - expected(0.25)).abs() < 1e-5);
    assert!((bulge(Options::new().refraction(0.0).unwrap()) - expected(0.0)).abs() < 1e-5);
}

#[test]
fn walls_and_voids_block() {
    let mut options = Options::new();
    options.observer_height(10.0).unwrap();
    let distances = [0.0, 40.0, 40.0, 60.0, 60.0, 100.0];
    let wall = direct(&distances, &[0.0, 0.0, 25.0, 24.0, 0.0, 0.0], &options);
    assert!((wall.spare.unwrap() + 15.0).abs() < 1e-3 && wall.at == 40.0 && !wall.holds);
    let void = direct(&[0.0, 30.0, 50.0, 70.0, 100.0], &[0.0, 0.0, f64::NAN, 0.0, 0.0], &options);
    assert_eq!((void.spare, void.at, void.holds), (None, 30.0, false));
}

#[test]
fn links_match_the_naive_test() {
    let mut verdicts = [0; 3];
    for seed in seeds(150) {
        let rng = &mut Rng::with_seed(seed);
        let size = if seed % 3 == 0 { [300, 1] } else { [70, 45] };
        let land = Land::random(rng, size);
        let (stations, _) = land.stations(rng, 3);
        let network = stations.verify(&land.sites(&land.masts(rng, 6)), &land.options()).unwrap();
        if seed < 6 {
            let stored = Network::from_json(&stations, &network.render(Format::Json).unwrap());
            assert_eq!(stored.unwrap().render(Format::Svg), network.render(Format::Svg));
        }
        for link in network.links.iter().chain(&network.direct) {
            let [a, b] = [link.from, link.to].map(|end| land.mast_of(network.mast(end).unwrap()));
            let naive = land.spare(a, b, f64::MIN);
            let spare = link.spare.unwrap_or(f64::NEG_INFINITY);
            assert!(
                spare == naive || (spare - naive).abs() < 2e-3,
                "seed {seed}: {spare}, {naive}"
            );
            assert!((link.length - Land::length(a, b)).abs() < 0.05, "seed {seed}");
            if (naive + 0.009).abs() > 0.004 {
                assert_eq!(link.holds, land.link(a, b).is_some(), "seed {seed}");
            }
            verdicts[usize::from(link.holds) + usize::from(link.spare.is_some())] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 0), "{verdicts:?}");
}
