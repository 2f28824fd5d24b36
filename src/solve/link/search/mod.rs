//! The cheapest relays that join stations, over numbered masts and without any geography.
//!
//! Two clusters of stations take one flood. For more, the problem is a Steiner tree with prices on its
//! nodes: layers bound it, local search finds a network, and a few clusters are solved exactly.

mod bits;
mod flood;
mod graph;
mod layers;
mod room;
mod shortlist;
mod subsets;
mod tree;

pub(super) use graph::{Graph, Price, price_of, steps_in};
pub(super) use tree::{Branch, span};

use crate::solve::monitor::{Monitor, Phase};
use flood::{Chains, End, Flood};
use graph::{MARGIN, Scope};
use layers::Layers;
use shortlist::Shortlist;

/// How many candidates a shortlist takes for their height, and how many for their links to stations.
const SUMMITS: usize = 1000;
const HUBS: usize = 600;
/// The metres by which taller masts are tried, where no relays will do.
const RISES: [f64; 8] = [2.0, 5.0, 10.0, 20.0, 30.0, 50.0, 100.0, 200.0];

/// Relays that join all stations that can be, unless the search was stopped.
#[derive(Default)]
pub(super) struct Plan {
    /// The relays, and the existing masts that are needed.
    pub masts: Vec<u32>,
    /// The steps of cost that any plan needs to join the same stations.
    pub bound: u128,
    /// Whether it is proved that no relays join all stations.
    pub is_impossible: bool,
}

/// What becomes of some clusters, each of which is named by its first station.
enum Outcome {
    Joined {
        masts: Vec<u32>,
        bound: u128,
    },
    /// No relays join these to the others.
    Apart(Vec<u32>),
    Stopped {
        bound: u128,
    },
}

/// What the floods around the clusters of a network have found.
struct Survey<'a> {
    layers: Layers<'a>,
    /// The masts on chains that together join all clusters.
    chains: Vec<u32>,
    /// The steps of cost of the dearest of those chains.
    bound: u128,
}

/// The masts of some network that joins `ends` over the candidates of `scope`, if there is one.
fn any_network(graph: Graph, scope: Scope, ends: &[u32], margin: f64) -> Option<Vec<u32>> {
    let mut flood = Flood::from(graph, scope, ends[0]);
    flood.margin = margin;
    (flood.run_to(ends) == End::Arrived).then(|| flood.chains.tree_to(ends))
}

struct Search<'a> {
    graph: Graph<'a>,
    /// The same, for brief work that must be finished.
    patient: Graph<'a>,
    monitor: &'a Monitor,
    clusters: Vec<Vec<u32>>,
    scope: Scope,
}

impl Search<'_> {
    /// Tells of a bound, and how many clusters are still to be looked at.
    fn report(&self, bound: u128, left: usize) {
        let count = bound / steps_in(self.graph.cheapest()).max(1);
        self.monitor.round(self.clusters.len() - left, count as usize, left);
    }

    fn chain(&self, ends @ [start, end]: [u32; 2]) -> Outcome {
        let mut flood = Flood::from(self.graph, self.scope.clone(), start);
        if let Some(cluster) = self.clusters.iter().find(|cluster| cluster[0] == end) {
            flood.aim_at(cluster);
        }
        let ending = flood.run_to(&[end]);
        let bound = steps_in(flood.bound);
        self.report(bound, 1);
        match ending {
            End::Arrived => Outcome::Joined {
                masts: room::roomiest_chain(self.graph, flood.chains, ends),
                bound,
            },
            End::Dry => Outcome::Apart(vec![start]),
            End::Stopped => Outcome::Stopped { bound },
        }
    }

    /// The relays of a good network among `candidates`, from those in `start`.
    fn shortlisted(
        &self,
        ends: &[u32],
        candidates: &[u32],
        start: &[u32],
        bound: u128,
    ) -> Option<Vec<u32>> {
        let mut candidates = [candidates, start].concat();
        candidates.retain(|&mast| mast >= self.graph.standing);
        candidates.sort_unstable();
        candidates.dedup();
        Shortlist::new(self.graph, &self.clusters, ends, &candidates)?.search(start, bound)
    }

    /// Floods from a `set` of `ends` to the nearest other, which it returns, and notes the way there.
    fn reach_out(&self, set: &[u32], ends: &[u32], survey: &mut Survey) -> Result<u32, Outcome> {
        let other = |chains: &Chains| {
            ends.iter().copied().find(|&end| chains.has(end) && !set.contains(&end))
        };
        let mut flood = Flood::new(self.graph, self.scope.clone());
        for &end in set {
            flood.seed(end, 0);
        }
        let ending = flood.run(|chains| other(chains).is_some());
        survey.bound = survey.bound.max(steps_in(flood.bound));
        match other(&flood.chains) {
            Some(nearest) => {
                survey.layers.add(&flood.chains, flood.bound, set.len() == 1);
                survey.chains.extend(flood.chains.back_from(nearest));
                Ok(nearest)
            }
            None if ending == End::Dry => Err(Outcome::Apart(set.to_vec())),
            None => Err(Outcome::Stopped { bound: survey.bound }),
        }
    }

    /// Joins each set of `ends` to its nearest, round by round until one is left (Borůvka).
    fn survey(&self, ends: &[u32]) -> Result<Survey<'_>, Outcome> {
        let mut survey = Survey { layers: Layers::new(self.graph), chains: Vec::new(), bound: 0 };
        let mut sets: Vec<Vec<u32>> = ends.iter().map(|&end| vec![end]).collect();
        while sets.len() > 1 {
            let mut pairs = Vec::new();
            for set in &sets {
                pairs.push([set[0], self.reach_out(set, ends, &mut survey)?]);
                self.report(survey.bound, sets.len() - pairs.len() / 2);
            }
            for pair in pairs {
                let holds_one = |set: &mut Vec<u32>| pair.iter().any(|end| set.contains(end));
                let joined = sets.extract_if(.., holds_one).flatten().collect();
                sets.push(joined);
            }
        }
        survey.chains.sort_unstable();
        survey.chains.dedup();
        Ok(survey)
    }

    /// A good network, with the bound of the layers.
    fn network(&self, ends: &[u32]) -> Outcome {
        let Survey { layers, chains, bound } = match self.survey(ends) {
            Ok(survey) => survey,
            Err(outcome) => return outcome,
        };
        let (covered, cover) = layers.bound();
        let bound = bound.max(covered);
        self.report(bound, 1);
        let mut masts = self.shortlisted(ends, &chains, &cover, bound).unwrap_or(chains.clone());
        if steps_in(self.graph.total(&masts)) > bound {
            let candidates =
                [chains, cover, layers.hubs(HUBS), self.graph.summits(SUMMITS)].concat();
            masts = self.shortlisted(ends, &candidates, &masts, bound).unwrap_or(masts);
        }
        self.perfect(ends, masts, bound)
    }

    /// Makes a network the cheapest if it is small enough for that, and gives its links room.
    fn perfect(&self, ends: &[u32], mut masts: Vec<u32>, mut bound: u128) -> Outcome {
        let graph = self.graph;
        if steps_in(graph.total(&masts)) > bound
            && subsets::is_small(graph, ends.len())
            && let Some(cheapest) = subsets::cheapest(graph, &self.scope, ends, &masts)
        {
            masts = cheapest;
            bound = steps_in(graph.total(&masts));
        }
        let mut masts = self.with_standing(ends[0], &masts);
        let tree = span(graph.masts, &masts);
        room::make_room(graph, &self.scope, &mut masts, tree);
        Outcome::Joined { masts, bound }
    }

    /// `masts`, with the stations that they join to `first` and the existing masts that this takes.
    fn with_standing(&self, first: u32, masts: &[u32]) -> Vec<u32> {
        let graph = self.patient;
        let relays = masts.iter().copied().filter(|&mast| mast >= graph.standing);
        let mut flood = Flood::from(graph, graph.scope(relays.collect()), first);
        flood.run(|_| false);
        let stations = (0..graph.stations).filter(|&station| flood.chains.has(station));
        flood.chains.tree_to(&Vec::from_iter(stations.chain(masts.iter().copied())))
    }

    /// Joins as many of `ends` as can be, and adds that to `plan`.
    fn join(&self, ends: Vec<u32>, plan: &mut Plan) {
        let mut sets = vec![ends];
        while let Some(ends) = sets.pop() {
            let outcome = match ends[..] {
                [_] => Outcome::Joined { masts: Vec::new(), bound: 0 },
                [start, end] => self.chain([start, end]),
                _ => self.network(&ends),
            };
            let (masts, bound) = match outcome {
                Outcome::Joined { masts, bound } => (masts, bound),
                Outcome::Stopped { bound } => {
                    let scope = self.patient.scope(self.graph.summits(SUMMITS));
                    (any_network(self.patient, scope, &ends, MARGIN).unwrap_or_default(), bound)
                }
                Outcome::Apart(some) => {
                    plan.is_impossible = true;
                    sets.push(ends.into_iter().filter(|end| !some.contains(end)).collect());
                    sets.push(some);
                    continue;
                }
            };
            plan.masts.extend(self.with_standing(ends[0], &masts));
            plan.bound += bound;
        }
    }
}

pub(super) fn plan(graph: Graph, monitor: &Monitor) -> Plan {
    let patient = Graph { control: &graph.control.patient(), ..graph };
    let clusters = graph.clusters();
    let firsts = clusters.iter().map(|cluster| cluster[0]);
    let ends: Vec<u32> = firsts.filter(|&first| first < graph.stations).collect();
    let scope = graph.scope(if ends.len() > 1 { graph.candidates().collect() } else { Vec::new() });
    monitor.enter(Phase::Cover);
    let mut plan = Plan::default();
    Search { graph, patient, monitor, clusters, scope }.join(ends, &mut plan);
    plan.masts.retain(|&mast| mast >= graph.stations);
    plan
}

/// Metres by which taller masts would let some relays join all stations, and how many of those do.
/// Less of either may be enough.
pub(super) fn rise_that_helps(graph: Graph) -> Option<(f64, usize)> {
    let scope = graph.scope(graph.summits(4 * SUMMITS));
    let stations = Vec::from_iter(0..graph.stations);
    RISES.into_iter().find_map(|rise| {
        let masts = any_network(graph, scope.clone(), &stations, -rise)?;
        Some((rise, masts.iter().filter(|&&mast| mast >= graph.standing).count()))
    })
}
