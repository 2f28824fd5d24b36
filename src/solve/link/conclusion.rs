//! From masts to a network: its links, their last check from the definition, and what is proved.

use super::problem::Land;
use super::results::{Link, Network};
use super::search::{self, Branch, Graph, Plan, span, steps_in};
use crate::error::{Result, bail};
use crate::link::TOLERANCE;
use crate::solve::costs::{self, Costs};
use crate::solve::monitor::{Monitor, Phase};
use crate::solve::options::Options;
use crate::solve::results::{Status, Stop};

pub(super) struct Conclusion<'a> {
    pub options: &'a Options,
    pub land: &'a dyn Land,
    pub graph: Graph<'a>,
    pub costs: Costs,
    /// The result so far.
    pub network: Network,
}

fn micrometres(metres: f64) -> f64 {
    (metres * 1e6).round() / 1e6 + 0.0
}

/// The numbers of the first `stations` of so many `masts`, by the part that `links` join them in.
fn parts(stations: usize, masts: usize, links: &[Link]) -> Vec<Vec<usize>> {
    let mut roots: Vec<usize> = (0..=masts).collect();
    for link in links.iter().filter(|link| link.holds) {
        roots[link.to] = roots[link.from];
    }
    let mut parts: Vec<Vec<usize>> = Vec::new();
    for station in 1..=stations {
        match parts.iter_mut().find(|part| roots[part[0]] == roots[station]) {
            Some(part) => part.push(station),
            None => parts.push(vec![station]),
        }
    }
    parts
}

impl Conclusion<'_> {
    /// The number that results give to `mast`, where these are the `relays`.
    fn number(&self, mast: u32, relays: &[u32]) -> usize {
        let stations = self.graph.stations as usize;
        match relays.iter().position(|&relay| relay == mast) {
            Some(index) => stations + index + 1,
            None if mast < self.graph.stations => mast as usize + 1,
            None => mast as usize + relays.len() + 1,
        }
    }

    /// The link between two masts, measured from the definition.
    fn link(&self, [from, to]: [u32; 2], relays: &[u32]) -> Result<Link> {
        let path = self.graph.masts.path(from, to);
        let section = self.land.section(&path)?;
        let tightest = section.tightest(&path);
        let spare = micrometres(tightest.spare);
        Ok(Link {
            from: self.number(from, relays),
            to: self.number(to, relays),
            holds: path.is_in_range() && spare >= -TOLERANCE,
            length: micrometres(path.length),
            spare: spare.is_finite().then_some(spare),
            at: (tightest.share * path.length * 1e3).round() / 1e3,
            section,
        })
    }

    /// The tree over the stations and these `masts`, without existing masts that lead nowhere.
    fn tree(&self, masts: &[u32]) -> Vec<Branch> {
        let Graph { stations, standing, .. } = self.graph;
        let mut tree =
            span(self.graph.masts, &Vec::from_iter((0..stations).chain(masts.iter().copied())));
        for index in (0..tree.len()).rev() {
            let mast = tree[index].ends[1];
            if (stations..standing).contains(&mast)
                && tree.iter().all(|branch| branch.ends[0] != mast)
            {
                tree.remove(index);
            }
        }
        tree
    }

    /// Adds the links of `tree`, and all that follows from them and the relays.
    fn join(&mut self, tree: &[Branch], relays: &[u32]) -> Result<()> {
        let links =
            tree.iter().map(|branch| self.link(branch.ends, relays)).collect::<Result<_>>()?;
        let network = &mut self.network;
        network.links = links;
        let mut masts = 0;
        for point in
            network.stations.iter_mut().chain(&mut network.relays).chain(&mut network.existing)
        {
            masts += 1;
            point.number = Some(masts);
        }
        network.count = relays.len();
        network.parts = parts(network.stations.len(), masts, &network.links);
        network.complete = network.parts.len() == 1;
        let costs: Vec<f64> = network.relays.iter().filter_map(|relay| relay.cost).collect();
        if !costs.is_empty() || !self.graph.prices.is_empty() {
            network.cost = Some(costs::total(costs.into_iter()));
        }
        Ok(())
    }

    fn direct(&self) -> Result<Option<Link>> {
        (self.graph.stations == 2).then(|| self.link([0, 1], &[])).transpose()
    }

    /// What would help where no relays join all stations.
    fn reason(&self) -> String {
        let options = self.options;
        let has_model = self.network.source.globe().is_some();
        let remedies = [
            (options.sites.is_some(), "more sites"),
            (options.sites.is_none() && options.width() > 0.0, "a wider corridor"),
            (options.sites.is_none() && options.width() == 0.0 && has_model, "a corridor"),
            (options.sight.max_range.is_some(), "a longer range"),
            (!options.forbid.is_empty() || options.has_rules_of_place(), "more allowed ground"),
            (
                self.network.direct.as_ref().is_some_and(|link| link.spare.is_none()),
                "heights for the unknown ground",
            ),
        ];
        let mut remedies: Vec<&str> =
            remedies.iter().filter(|pair| pair.0).map(|pair| pair.1).collect();
        let Some((rise, count)) = search::rise_that_helps(self.graph) else {
            if remedies.is_empty() {
                remedies.push("much taller masts");
            }
            return format!("it may help to give {}", remedies.join(", or "));
        };
        let outcome = match count {
            0 => "no relay would be needed".into(),
            1 => "1 relay would do".into(),
            _ => format!("{count} relays would do"),
        };
        let mut reason = format!("with all masts {rise} m taller, {outcome}");
        if !remedies.is_empty() {
            reason += &format!("; it may also help to give {}", remedies.join(", or "));
        }
        reason
    }

    /// Says what is proved of `plan`, whose relays and links the network has.
    fn judge(&mut self, plan: &Plan) {
        let graph = self.graph;
        let reason = plan.is_impossible.then(|| self.reason());
        let network = &mut self.network;
        let is_counted =
            network.relays.iter().filter_map(|relay| relay.cost).all(|cost| self.costs.holds(cost));
        let is_proved = is_counted && steps_in(graph.total(&plan.masts)) <= plan.bound;
        network.status = match (network.complete, is_proved) {
            (true, true) => Status::Optimal,
            (true, false) => Status::Feasible,
            (false, _) if plan.is_impossible => Status::Infeasible,
            (false, _) => Status::Incomplete,
        };
        network.reason = reason;
        let dearest = graph.prices.iter().map(|&price| steps_in(price)).max().unwrap_or(1);
        network.lower_bound = plan.bound.div_ceil(dearest.max(1)) as usize;
        let bound = self.costs.value(plan.bound);
        network.cost_lower_bound =
            network.cost.map(|cost| if network.status == Status::Optimal { cost } else { bound });
        network.stopped = match network.status {
            Status::Optimal => None,
            _ if graph.control.cancelled() => Some(Stop::Cancelled),
            _ if graph.control.stopped() => Some(Stop::TimeLimit),
            _ => (!is_proved).then_some(Stop::SizeLimit),
        };
    }

    /// The network with the cheapest relays that are found among the candidates.
    pub fn solved(mut self, monitor: &Monitor) -> Result<Network> {
        let graph = self.graph;
        self.network.direct = self.direct()?;
        let is_direct = self.network.direct.as_ref().is_some_and(|link| link.holds);
        let plan = if is_direct { Plan::default() } else { search::plan(graph, monitor) };
        monitor.enter(Phase::Finish);
        let mut tree = self.tree(&plan.masts);
        tree.retain(|branch| branch.holds || is_direct);
        let mut relays: Vec<u32> = Vec::new();
        for mast in tree.iter().flat_map(|branch| branch.ends) {
            if mast >= graph.standing && !relays.contains(&mast) {
                relays.push(mast);
                let candidate = (mast - graph.standing) as usize;
                self.network.relays.push(self.land.point(candidate, graph.masts.get(mast))?);
            }
        }
        self.join(&tree, &relays)?;
        let is_excused = plan.is_impossible || graph.control.stopped();
        if self.network.links.iter().any(|link| !link.holds)
            || !(self.network.complete || is_excused)
        {
            bail!(Internal, "the relays that were found fail their last check");
        }
        self.judge(&plan);
        Ok(self.network)
    }

    /// The network in which every candidate is a relay.
    pub fn checked(mut self) -> Result<Network> {
        let graph = self.graph;
        self.network.direct = self.direct()?;
        let relays = Vec::from_iter(graph.candidates());
        let tree = self.tree(&Vec::from_iter(graph.stations..graph.candidates().end));
        self.join(&tree, &relays)?;
        if self.network.complete {
            self.network.status = Status::Feasible;
        }
        Ok(self.network)
    }
}
