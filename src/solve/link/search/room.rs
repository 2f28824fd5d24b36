//! Among plans of one price, finding one whose worst link has much room.

use super::flood::{Chains, End, Flood};
use super::graph::{Graph, Price, Scope};
use super::tree::Branch;
use crate::link::Screen;

/// A gain of room that is smaller than this is not looked for, in metres.
const WORTHWHILE: f64 = 0.02;

fn least_spare(graph: Graph, chain: &[u32]) -> f64 {
    chain.windows(2).map(|ends| graph.masts.spare(ends[0], ends[1])).fold(f64::INFINITY, f64::min)
}

/// Floods back from `end` to `start`, over only those masts that lie on a cheapest chain of `known`,
/// and with `margin` to spare. Returns what it finds, if it arrives.
fn flood_back(graph: Graph, known: &Chains, [start, end]: [u32; 2], margin: f64) -> Option<Chains> {
    let whole = known.price(end);
    let is_on_the_way = |mast: u32, price: Price| {
        known.has(mast) && known.price(mast) - graph.price(mast) <= whole - price
    };
    let scope = graph.scope(graph.candidates().filter(|&mast| known.has(mast)).collect());
    let mut flood = Flood::from(graph, scope, end);
    flood.margin = margin;
    flood.limit = whole + 1;
    flood.admits = &is_on_the_way;
    (flood.run_to(&[start]) == End::Arrived).then_some(flood.chains)
}

/// Of the cheapest chains between `ends`, that with the most room in its worst link. `known` are the
/// chains from the first end. The room is found by halving, and each success leaves fewer masts.
pub(super) fn roomiest_chain(graph: Graph, mut known: Chains, mut ends: [u32; 2]) -> Vec<u32> {
    let mut best = known.back_from(ends[1]);
    let mut low = least_spare(graph, &best);
    let [first, second] = ends.map(|end| graph.masts.get(end).room());
    let mut high = first.min(second);
    // The first try is all but sure to succeed, and so makes the others quick.
    let mut margin = low + WORTHWHILE;
    while high - low > WORTHWHILE && !graph.control.stopped() {
        match flood_back(graph, &known, ends, margin) {
            Some(chains) => {
                known = chains;
                ends.reverse();
                best = known.back_from(ends[1]);
                low = least_spare(graph, &best).max(margin);
            }
            None => high = margin - 1e-9,
        }
        margin = low.midpoint(high);
    }
    best
}

/// The place, no dearer than `relay` and none of the `plan`, with the most room to its `neighbours`.
fn roomiest_place(
    graph: Graph,
    scope: &Scope,
    plan: &[u32],
    relay: u32,
    neighbours: &[u32],
) -> u32 {
    let masts = graph.masts;
    let room = |mast: u32| {
        neighbours.iter().map(|&other| masts.spare(other, mast)).fold(f64::INFINITY, f64::min)
    };
    // The lowest neighbour is likely to reach the fewest.
    let height = |mast: &&u32| masts.get(**mast).top.z;
    let Some(&lowest) = neighbours.iter().min_by(|a, b| height(a).total_cmp(&height(b))) else {
        return relay;
    };
    let mut best = relay;
    let mut margin = room(relay) + WORTHWHILE;
    let mut screens = vec![Screen::default(); neighbours.len()];
    for link in scope.candidates.clone().reach(masts, &[lowest], margin, graph.control) {
        let is_allowed = graph.price(link.mast) <= graph.price(relay) && !plan.contains(&link.mast);
        let mut others = neighbours.iter().zip(&mut screens);
        if is_allowed
            && others.all(|(&other, last)| masts.are_linked(other, link.mast, margin, last))
        {
            best = link.mast;
            margin = room(best) + WORTHWHILE;
        }
    }
    best
}

/// Moves each relay of `plan` in turn to where its links in `tree` have the most room.
pub(super) fn make_room(graph: Graph, scope: &Scope, plan: &mut [u32], mut tree: Vec<Branch>) {
    for index in 0..plan.len() {
        let relay = plan[index];
        if relay < graph.standing || graph.control.stopped() {
            continue;
        }
        let neighbours: Vec<u32> = tree.iter().filter_map(|branch| branch.other(relay)).collect();
        plan[index] = roomiest_place(graph, scope, plan, relay, &neighbours);
        for end in tree.iter_mut().flat_map(|branch| &mut branch.ends) {
            if *end == relay {
                *end = plan[index];
            }
        }
    }
}
