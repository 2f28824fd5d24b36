//! The answer about a network, in sentences.

use crate::formats::output::wording::{counted, quoted, short};
use crate::link::TOLERANCE;
use crate::solve::link::{Link, Network};
use crate::solve::{Status, Stop};

/// How many stations or parts are named in one sentence.
const NAMED: usize = 8;

pub(super) fn distance(metres: f64) -> String {
    if metres >= 999.5 { format!("{:.1} km", metres / 1000.0) } else { format!("{metres:.0} m") }
}

/// The size of some room to `spare`, rounded so that there is never less room than is said.
fn room(spare: f64) -> String {
    let steps = match spare.abs() {
        20.0.. => 1.0,
        1.0.. => 10.0,
        _ => 100.0,
    };
    format!("{} m", (spare * steps + 1e-6).floor().abs() / steps)
}

fn is_too_long(network: &Network, link: &Link) -> bool {
    !link.holds && network.settings.max_range.is_some_and(|range| link.length > range)
}

/// How a link fares, in a few words.
pub(super) fn label(network: &Network, link: &Link) -> String {
    match link.spare {
        _ if is_too_long(network, link) => "too long".into(),
        None => "unknown ground".into(),
        Some(spare) if spare < -TOLERANCE => format!("blocked by {}", room(spare)),
        Some(spare) => format!("{} to spare", room(spare.max(0.0))),
    }
}

/// The same as the rest of a sentence about it.
fn verdict(network: &Network, link: &Link) -> String {
    let at = distance(link.at);
    match link.spare {
        _ if is_too_long(network, link) => {
            let range = network.settings.max_range.unwrap_or_default();
            format!("is too long: {:.0} m, with a range of {range} m", link.length.ceil())
        }
        None => format!("crosses unknown ground at {at}"),
        Some(spare) if !link.holds => format!("is blocked at {at}, by {}", room(spare)),
        Some(_) => format!("holds, with {} at {at}", label(network, link)),
    }
}

fn listed(mut names: Vec<String>, separator: &str) -> String {
    if names.len() > NAMED {
        let more = names.split_off(NAMED).len();
        names.push(format!("and {more} more"));
    }
    names.join(separator)
}

fn stations(network: &Network, numbers: &[usize]) -> String {
    let name = |&number: &usize| match &network.stations[number - 1].id {
        Some(id) => format!("{number} ({})", quoted(id)),
        None => number.to_string(),
    };
    let noun = if numbers.len() == 1 { "station" } else { "stations" };
    format!("{noun} {}", listed(numbers.iter().map(name).collect(), ", "))
}

/// Which stations are not joined to the largest part.
fn cut_off(network: &Network) -> String {
    let mut parts: Vec<&Vec<usize>> = network.parts.iter().collect();
    parts.sort_by_key(|part| std::cmp::Reverse(part.len()));
    let others = parts[1..].iter().map(|part| stations(network, part)).collect();
    format!("{} to {}", listed(others, ", or "), stations(network, parts[0]))
}

fn relays(network: &Network) -> String {
    let cost = network.cost.map_or(String::new(), |cost| format!(" at a cost of {cost}"));
    counted(network.count, "relay") + &cost
}

/// What the relays come to, as a clause.
fn outcome(network: &Network) -> String {
    let all = counted(network.stations.len(), "station");
    match (network.complete, network.settings.is_check()) {
        (true, _) if network.count == 0 && network.links.len() >= network.stations.len() => {
            format!("the existing masts join the {all}, with no relay")
        }
        (true, _) if network.count == 0 => "no relay is needed".into(),
        (true, true) => format!("with the {} given, the {all} are joined", relays(network)),
        (true, false) if network.direct.is_some() => format!("{} will do", relays(network)),
        (true, false) => format!("{} will join the {all}", relays(network)),
        (false, true) => {
            format!("with the {} given, nothing joins {}", relays(network), cut_off(network))
        }
        (false, false) if network.status == Status::Infeasible => {
            format!("no relays can join {}", cut_off(network))
        }
        (false, false) => format!("the search stopped before it joined {}", cut_off(network)),
    }
}

fn sentence(clause: &str) -> String {
    format!("{}{}.", clause[..1].to_uppercase(), &clause[1..])
}

/// The answer, sentence by sentence.
pub(super) fn answer(network: &Network) -> Vec<String> {
    let mut sentences = Vec::new();
    let mut outcome = outcome(network);
    if let Some(direct) = &network.direct {
        sentences.push(format!("The direct link {}.", verdict(network, direct)));
        if let Some(spare) = direct.spare.filter(|_| !direct.holds && !is_too_long(network, direct))
        {
            let joint = if network.complete && !network.settings.is_check() { ", or" } else { ";" };
            outcome = format!("both masts would need {} more{joint} {outcome}", room(spare));
        }
    }
    sentences.push(sentence(&outcome));
    sentences
}

/// What is proved, what went wrong, and what would help.
pub(super) fn findings(network: &Network) -> Vec<String> {
    let mut rows = Vec::new();
    let bound = match network.cost_lower_bound {
        Some(cost) => format!("the cost is at least {cost}"),
        None => format!("it takes at least {}", counted(network.lower_bound, "relay")),
    };
    if network.settings.is_check() {
        for link in network.links.iter().filter(|link| !link.holds).take(NAMED) {
            rows.push(format!(
                "The link from {} to {} {}.",
                link.from,
                link.to,
                verdict(network, link)
            ));
        }
    } else if network.status == Status::Optimal && network.count > 0 {
        let better = if network.cost.is_some() { "cheaper" } else { "fewer" };
        rows.push(format!("That is optimal: no {better} relays on these places will do."));
    } else if network.status == Status::Feasible
        || network.status == Status::Incomplete && network.lower_bound > 0
    {
        rows.push(format!("That is not proved optimal: {bound}."));
    }
    match network.stopped {
        Some(Stop::SizeLimit) => rows.push("A full proof is too large to attempt.".into()),
        Some(Stop::Cancelled) => rows.push("The search was cancelled.".into()),
        Some(_) => rows.push("The search reached its time limit.".into()),
        None => {}
    }
    rows.extend(network.reason.as_deref().map(sentence));
    rows.extend(network.violations.iter().map(|violation| format!("Violation: {violation}.")));
    rows
}

fn frequency(hertz: f64) -> String {
    if hertz >= 1e9 { format!("{} GHz", hertz / 1e9) } else { format!("{} MHz", hertz / 1e6) }
}

/// The settings in one line.
pub(super) fn setting(network: &Network) -> String {
    let settings = &network.settings;
    let mut facts = vec![format!("masts {} m", settings.observer_height)];
    facts.push(match settings.frequency.zip(settings.clearance) {
        Some((hertz, share)) => {
            format!("{} with {}% of the Fresnel zone free", frequency(hertz), short(100.0 * share))
        }
        None => "line of sight, without a Fresnel zone".into(),
    });
    facts.push(format!("refraction {}", short(settings.refraction)));
    if let Some(range) = settings.max_range {
        facts.push(format!("max range {range} m"));
    }
    match settings.places.as_str() {
        "vertices" => facts.push("relays on the line's vertices".into()),
        "corridor" => facts.push(format!("relays within {} m of the line", settings.corridor)),
        "hull" if settings.corridor == 0.0 => facts.push("relays in the stations' hull".into()),
        "hull" => {
            facts.push(format!("relays within {} m of the stations' hull", settings.corridor))
        }
        "sites" => facts.push("relays on the sites".into()),
        _ => {}
    }
    facts.join(", ")
}
