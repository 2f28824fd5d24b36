//! A network as readable text: the answer first, and then its masts and links.

use super::{Member, words};
use crate::formats::FORMAT_VERSION;
use crate::formats::output::terminal::aligned;
use crate::formats::output::wording::{quoted, short};
use crate::formats::results::LISTING;
use crate::solve::link::{Link, Network};

/// How many rows of each table a summary shows.
const ROWS: usize = 40;

fn head(network: &Network) -> Vec<String> {
    let mut rows = vec![words::answer(network).join(" ")];
    rows.extend(words::findings(network));
    rows.push(format!("With {}.", words::setting(network)));
    rows
}

/// A table of the first `items`. A column in which none of them has a cell is left out.
fn table<T, const N: usize>(
    titles: [&str; N],
    items: &[T],
    cells: impl Fn(&T) -> [Option<String>; N],
) -> Vec<String> {
    let mut columns = Vec::from(titles.map(|title| vec![title.to_string()]));
    for item in items.iter().take(ROWS) {
        for (column, cell) in columns.iter_mut().zip(cells(item)) {
            column.push(cell.unwrap_or_default());
        }
    }
    columns.retain(|column| column[1..].iter().any(|cell| !cell.is_empty()));
    let mut rows = vec![String::new()];
    rows.extend(aligned(columns));
    if items.len() > ROWS {
        rows.push(format!("  ... and {} more (--format text lists all)", items.len() - ROWS));
    }
    rows
}

fn masts(network: &Network) -> Vec<String> {
    let is_in_degrees = network.source.parsed_crs().is_some_and(|crs| crs.is_geographic());
    let decimals = if is_in_degrees { 7 } else { 2 };
    let titles = [
        "mast",
        "kind",
        "distance m",
        "offset m",
        "x",
        "y",
        "elevation m",
        "height m",
        "cost",
        "id",
    ];
    table(titles, &network.members(), |member| {
        let point = member.point;
        [
            Some(member.number.to_string()),
            Some(member.kind.into()),
            member.distance.map(|distance| format!("{distance:.0}")),
            member.distance.and(point.offset).map(|offset| format!("{offset:.0}")),
            point.x.map(|x| format!("{x:.decimals$}")),
            point.y.map(|y| format!("{y:.decimals$}")),
            Some(format!("{:.1}", point.elevation)),
            Some(member.height.to_string()),
            point.cost.map(|cost| cost.to_string()),
            point.id.as_deref().map(quoted),
        ]
    })
}

fn links(network: &Network) -> Vec<String> {
    table(["link", "length m", "spare m", "at m", "fault"], &network.links, |link| {
        [
            Some(format!("{} to {}", link.from, link.to)),
            Some(format!("{:.0}", link.length)),
            link.spare.map(|spare| format!("{spare:.2}")),
            Some(format!("{:.0}", link.at)),
            (!link.holds).then(|| words::label(network, link)),
        ]
    })
}

pub(super) fn summary(network: &Network) -> String {
    let mut rows = head(network);
    rows.extend(masts(network));
    if !network.links.is_empty() {
        rows.extend(links(network));
    }
    rows.join("\n") + "\n"
}

/// A row that `results::listed_guards` reads back, so the place keeps all its digits.
fn mast_row(Member { kind, number, point, .. }: &Member) -> String {
    let mut facts = match point.x.zip(point.y).filter(|_| point.offset.is_some()) {
        Some((x, y)) => vec![format!("{kind} at x {x}, y {y}")],
        None => vec![format!("{kind} at {} m", point.distance)],
    };
    facts.push(format!("number {number}, elevation {} m", short(point.elevation)));
    facts.extend(point.height.map(|height| format!("height {height} m")));
    facts.extend(point.cost.map(|cost| format!("cost {cost}")));
    facts.extend(point.id.as_ref().map(|id| format!("id {}", quoted(id))));
    format!("  {}", facts.join(", "))
}

fn link_row(network: &Network, link: &Link) -> String {
    let Link { from, to, length, at, .. } = link;
    format!(
        "  link from {from} to {to}, {length:.0} m long: {} at {at:.0} m",
        words::label(network, link)
    )
}

pub(super) fn listing(network: &Network) -> String {
    let mut rows = vec![format!("{LISTING}{FORMAT_VERSION}")];
    rows.extend(head(network));
    rows.extend(network.members().iter().map(mast_row));
    rows.extend(network.links.iter().map(|link| link_row(network, link)));
    rows.join("\n") + "\n"
}
