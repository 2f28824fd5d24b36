//! Counts, costs, bounds and room against brute force.

use super::land::{CELL, Land, Mast};
use crate::cases::seeds;
use fastrand::Rng;
use tguard::{Format, Network, Options, Status};

/// Holds the links of `network` to the naive test, and returns the least room in them.
fn room(land: &Land, network: &Network) -> f64 {
    let mut least = f64::INFINITY;
    for link in &network.links {
        let [a, b] = [link.from, link.to].map(|end| land.mast_of(network.mast(end).unwrap()));
        assert!(land.range.is_none_or(|range| Land::length(a, b) <= range + 1e-3));
        least = least.min(land.spare(a, b, f64::MIN));
    }
    assert!(least >= -0.01);
    least
}

/// The fewest of `places` that join two `ends`, and the most room that so few can leave.
fn best_chain(land: &Land, ends: &[Mast], mut places: Vec<Mast>) -> Option<(usize, f64)> {
    let mut layer = vec![(ends[0], f64::INFINITY)];
    for count in 0.. {
        let reach = |to: Mast| {
            let rooms =
                layer.iter().filter_map(|&(from, room)| Some(land.link(from, to)?.min(room)));
            rooms.reduce(f64::max)
        };
        if let Some(room) = reach(ends[1]) {
            return Some((count, room));
        }
        let mut next = Vec::new();
        places.retain(|&place| reach(place).map(|room| next.push((place, room))).is_none());
        layer = next;
        if layer.is_empty() {
            break;
        }
    }
    None
}

/// Returns the count, if there is a chain.
fn check_chain(seed: u64, size: [usize; 2]) -> Option<usize> {
    let rng = &mut Rng::with_seed(seed);
    let land = Land::random(rng, size);
    let (stations, ends) = land.stations(rng, 2);
    let mut options = land.options();
    if size[1] > 1 {
        options.sites(land.sites(&land.centres()));
    }
    let network = stations.link(&options).unwrap();
    let Some((count, most)) = best_chain(&land, &ends, land.centres()) else {
        assert_eq!((network.status, network.count), (Status::Infeasible, 0), "seed {seed}");
        return None;
    };
    let found = (network.status, network.count, network.lower_bound);
    assert_eq!(found, (Status::Optimal, count, count), "seed {seed}");
    assert!(room(&land, &network) > most - 0.025, "seed {seed}: {most} m could be spared");
    Some(count)
}

#[test]
fn chains_are_the_shortest_and_the_roomiest() {
    let counts =
        seeds(120).filter_map(|seed| check_chain(seed, [[90, 1], [22, 13]][seed as usize % 2]));
    assert!(counts.filter(|&count| count >= 2).count() > 20);
}

#[test]
fn so_are_chains_among_thousands_of_places() {
    let counts =
        seeds(10).filter_map(|seed| check_chain(seed, [[2100, 1], [70, 30]][seed as usize % 2]));
    assert!(counts.filter(|&count| count >= 2).count() > 1);
}

/// The least cost of `sites` that join the first `stations` of the `standing` masts.
fn cheapest(
    land: &Land,
    standing: &[Mast],
    stations: usize,
    sites: &[Mast],
    costs: &[u32],
) -> Option<u32> {
    let masts = [sites, standing].concat();
    let linked = |a: &Mast| {
        (0..masts.len()).filter(|&b| land.link(*a, masts[b]).is_some()).map(|b| 1u64 << b).sum()
    };
    let links: Vec<u64> = masts.iter().map(linked).collect();
    let wanted = ((1 << stations) - 1) << sites.len();
    let joins = |chosen: &u64| {
        let built = chosen | u64::MAX << sites.len();
        let mut reached = 1u64 << sites.len();
        loop {
            let from = (0..masts.len()).filter(|mast| reached >> mast & 1 == 1);
            let more = from.fold(reached, |more, mast| more | links[mast] & built);
            if std::mem::replace(&mut reached, more) == more {
                return reached & wanted == wanted;
            }
        }
    };
    let cost = |chosen: u64| {
        (0..sites.len()).filter(|site| chosen >> site & 1 == 1).map(|site| costs[site]).sum()
    };
    (0..1 << sites.len()).filter(joins).map(cost).min()
}

#[test]
fn networks_on_sites_match_brute_force() {
    let mut hard = 0;
    for seed in seeds(500) {
        let rng = &mut Rng::with_seed(seed);
        let mut land = Land::random(rng, [16, 16]);
        land.range = land.range.map(|range| 1.5 * range);
        let count = [2, 3, 3, 4, 4, 5, 14][rng.usize(..7)];
        let (stations, ends) = land.stations(rng, count);
        let existing = land.masts(rng, seed as usize % 3);
        let sites = land.masts(rng, 12);
        let has_costs = rng.bool();
        let costs: Vec<u32> =
            sites.iter().map(|_| if has_costs { rng.u32(..6) } else { 1 }).collect();
        let mut offers = land.sites(&sites);
        for (offer, &cost) in offers.iter_mut().zip(&costs).filter(|_| has_costs) {
            *offer = offer.clone().with_cost(cost.into()).unwrap();
        }
        let network =
            stations.link(land.options().sites(offers).existing(land.sites(&existing))).unwrap();
        room(&land, &network);
        let Some(best) = cheapest(&land, &[ends, existing].concat(), count, &sites, &costs) else {
            assert!(network.status == Status::Infeasible && network.parts.len() > 1, "seed {seed}");
            continue;
        };
        let cost = network.cost.unwrap_or(network.count as f64);
        let bound = network.cost_lower_bound.unwrap_or(network.lower_bound as f64);
        assert!(network.complete && bound <= best.into(), "seed {seed}");
        assert_eq!(cost, f64::from(best), "seed {seed}");
        assert_eq!(network.status == Status::Optimal, bound == cost, "seed {seed}");
        assert!(count > 7 || network.status == Status::Optimal, "seed {seed}");
        hard += usize::from(count > 2 && network.count > 1);
    }
    assert!(hard > 30, "{hard}");
}

/// For each of `places`, the fewest relays on a chain from `end` to it, itself included.
fn steps(land: &Land, end: Mast, places: &[Mast], stations: usize) -> Vec<usize> {
    let mut steps = vec![usize::MAX / 8; places.len()];
    let mut queue = std::collections::VecDeque::from([(end, 0)]);
    while let Some((from, count)) = queue.pop_front() {
        for (index, &place) in places.iter().enumerate() {
            let next = count + usize::from(index >= stations);
            if next < steps[index] && land.link(from, place).is_some() {
                steps[index] = next;
                queue.insert(if next == count { 0 } else { queue.len() }, (place, next));
            }
        }
    }
    steps
}

#[test]
fn three_stations_meet_at_the_best_cell_of_a_large_model() {
    for seed in seeds(4) {
        let rng = &mut Rng::with_seed(seed);
        let mut land = Land::random(rng, [48, 48]);
        land.range = Some(9.0 * CELL);
        let (stations, ends) = land.stations(rng, 3);
        let network = stations.link(land.options().corridor(100.0 * CELL).unwrap()).unwrap();
        room(&land, &network);
        let places = [ends.clone(), land.centres()].concat();
        let all: Vec<_> = ends.iter().map(|&end| steps(&land, end, &places, 3)).collect();
        let star = |at: usize| all[0][at] + all[1][at] + all[2][at] - 2 * usize::from(at >= 3);
        let best = (0..places.len()).map(star).min().unwrap();
        if best < places.len() {
            assert_eq!((network.status, network.count), (Status::Optimal, best), "seed {seed}");
        } else {
            assert_eq!(network.status, Status::Infeasible, "seed {seed}");
        }
    }
}

/// Each station has a near neighbour, so only the layers around whole villages tell of the far ones.
#[test]
fn the_bound_counts_the_gaps_between_villages() {
    let size = [120, 3];
    let mut land = Land::random(&mut Rng::with_seed(0), size);
    land.ground = vec![100.0; size[0] * size[1]];
    land.clutter = None;
    land.height = 50.0;
    land.range = Some(4.1 * CELL);
    let columns = [0, 8, 16, 48, 56, 64, 96, 104, 112];
    let masts = columns.map(|column| [f64::from(column), 1.0, 50.0]);
    let network = land.stations_at(&masts).link(land.options().corridor(CELL).unwrap()).unwrap();
    assert_eq!(network.count, 6 + 2 * 7);
    assert!(network.lower_bound > 2 * 7, "{}", network.lower_bound);
}

#[test]
fn threads_change_nothing_and_a_stop_leaves_a_true_result() {
    for count in [2, 12] {
        let rng = &mut Rng::with_seed(7);
        let mut land = Land::random(rng, [90, 60]);
        land.clutter = None;
        land.range = Some(12.0 * CELL);
        let (stations, _) = land.stations(rng, count);
        let mut options = land.options();
        options.corridor(30.0 * CELL).unwrap();
        let json =
            |options: &Options| stations.link(options).unwrap().render(Format::Json).unwrap();
        assert_eq!(json(options.threads(1)), json(options.threads(3)));

        let best = stations.link(&options).unwrap();
        let cancelled = stations.link_with_progress(&options, |_| false).unwrap();
        let late = stations.link(options.time_limit(0.0).unwrap()).unwrap();
        for (network, stop) in [(cancelled, "cancelled"), (late, "time_limit")] {
            room(&land, &network);
            assert_eq!(network.stopped.map(|stop| stop.name()), Some(stop));
            assert!(network.status == Status::Feasible && network.complete);
            assert!(network.lower_bound <= best.count && best.lower_bound <= network.count);
        }
    }
}
