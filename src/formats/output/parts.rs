//! The stretches of a report on their lines, and which guard serves each.

use super::Report;
use super::region::CellPlan;
use crate::earth::Site;
use crate::error::Result;
use crate::profile::Profile;
use crate::solve::{Options, Point};

/// A stretch of one line.
#[derive(Clone, Copy)]
pub(crate) struct Part<'a> {
    pub line: &'a Profile,
    /// The index of the line in its route; 0 for a profile.
    pub index: usize,
    pub ends: [f64; 2],
}

pub(super) fn position(distance: f64, elevation: f64, xy: Option<[f64; 2]>) -> Vec<f64> {
    let numbers = xy.map_or(vec![distance, elevation], |[x, y]| vec![x, y, elevation]);
    // Unknown ground has no height on the map, and no place at all on a chart.
    numbers.into_iter().filter(|number| !number.is_nan()).collect()
}

pub(super) fn vertex(profile: &Profile, i: usize) -> Vec<f64> {
    position(profile.distances()[i], profile.elevations()[i], profile.coordinates().map(|xy| xy[i]))
}

pub(super) fn length(parts: &[Part]) -> f64 {
    parts.iter().fold(0.0, |sum, part| sum + part.length())
}

impl Part<'_> {
    pub fn length(&self) -> f64 {
        self.ends[1] - self.ends[0]
    }

    /// Its positions, as [`position`] gives them.
    pub(super) fn path(&self) -> Vec<Vec<f64>> {
        let (profile, [from, to]) = (self.line, self.ends);
        let distances = profile.distances();
        let inside =
            distances.partition_point(|&d| d <= from)..distances.partition_point(|&d| d < to);
        let end = |distance: f64, edge: usize, rise: f64| {
            let (elevation, xy) = profile.on_edge(edge, distance, rise);
            position(distance, elevation, xy)
        };
        let first = end(from, inside.start.saturating_sub(1), 0.0);
        let last =
            if from < to { end(to, inside.end.saturating_sub(1), 1.0) } else { first.clone() };
        [first]
            .into_iter()
            .chain(inside.map(|i| vertex(profile, i)))
            .chain([last])
            .filter(|p| p.len() > 1)
            .collect()
    }
}

impl Report {
    /// The lines of its route, or its one profile.
    pub(crate) fn lines(&self) -> &[Profile] {
        let own = || self.profile().map(std::slice::from_ref);
        self.route().map(|route| route.lines()).or_else(own).unwrap_or_default()
    }

    fn part(&self, ends: [f64; 2], id: Option<&String>) -> Option<Part<'_>> {
        let named = self.route().zip(id).map(|(route, id)| route.line_named(id).ok());
        let index = named.unwrap_or(Some(0))?;
        Some(Part { line: self.lines().get(index)?, index, ends })
    }

    /// Stretches as results hold them: on a route, `lines` names the line of each.
    pub(crate) fn parts(&self, ends: &[[f64; 2]], lines: &[String]) -> Vec<Part<'_>> {
        ends.iter().enumerate().filter_map(|(i, &ends)| self.part(ends, lines.get(i))).collect()
    }

    pub(crate) fn unseen_parts(&self) -> Vec<Part<'_>> {
        let lines = match self {
            Self::Solution(result) => &result.unseen_lines[..],
            Self::Verification(result) => &result.unseen_lines,
            _ => &[],
        };
        self.parts(self.unseen().0, lines)
    }

    pub(crate) fn unknown_parts(&self) -> Vec<Part<'_>> {
        let lines = self.lines().iter().enumerate();
        lines
            .flat_map(|(index, line)| {
                line.unknown().into_iter().map(move |ends| Part { line, index, ends })
            })
            .collect()
    }

    /// What each of `guards` sees; nothing unless this report has guards.
    pub(super) fn views(&self, guards: &[&Point]) -> Result<Vec<Vec<Part<'_>>>> {
        let Some(context) = self.context().filter(|_| !matches!(self, Self::Discretization(_)))
        else {
            return Ok(Vec::new());
        };
        let sites: Vec<Site> =
            guards.iter().map(|&point| point.try_into()).collect::<Result<_>>()?;
        let options = Options { sight: context.settings.sight, ..Options::new() };
        Ok(match &context.route {
            Some(route) => {
                let parts = |view: Vec<crate::Stretch>| {
                    view.iter().filter_map(|s| self.part([s.from, s.to], Some(&s.line))).collect()
                };
                route.visibility(&sites, &options)?.into_iter().map(parts).collect()
            }
            None => crate::visibility(&context.profile, &sites, &options)?
                .iter()
                .map(|view| self.parts(view, &[]))
                .collect(),
        })
    }
}

/// Shares out all that `views` hold, in order and each part with its guard. The guard that sees
/// farthest ahead serves, so the guard changes as rarely as it can.
fn serve<'a>(views: &[Vec<Part<'a>>]) -> Vec<(Part<'a>, usize)> {
    let offers = views
        .iter()
        .enumerate()
        .flat_map(|(guard, view)| view.iter().map(move |&part| (part, guard)));
    let mut offers: Vec<_> = offers.collect();
    offers.sort_by(|(a, _), (b, _)| a.index.cmp(&b.index).then(a.ends[0].total_cmp(&b.ends[0])));
    let mut served = Vec::new();
    for mut offers in offers.chunk_by(|a, b| a.0.index == b.0.index) {
        let mut reached = f64::NEG_INFINITY;
        while let Some((first, _)) = offers.first() {
            let from = reached.max(first.ends[0]);
            let begun;
            (begun, offers) =
                offers.split_at(offers.partition_point(|(part, _)| part.ends[0] <= from).max(1));
            let farthest = begun.iter().max_by(|a, b| a.0.ends[1].total_cmp(&b.0.ends[1]));
            if let Some(&(part, guard)) = farthest.filter(|(part, _)| part.ends[1] > from) {
                reached = part.ends[1];
                served.push((Part { ends: [from, reached], ..part }, guard));
            }
        }
    }
    served
}

/// The guards and existing observers of a report in the order of their numbers, and who serves what.
pub(super) struct Towers<'a> {
    pub kinds: Vec<&'static str>,
    pub points: Vec<&'a Point>,
    pub views: Vec<Vec<Part<'a>>>,
    pub served: Vec<(Part<'a>, usize)>,
    pub colours: Vec<&'static str>,
    /// On a region, this takes the place of the stretches.
    pub cells: Option<CellPlan<'a>>,
}

impl<'a> Towers<'a> {
    pub fn new(report: &'a Report) -> Result<Self> {
        let (kinds, points): (Vec<_>, Vec<_>) = report.points().into_iter().unzip();
        if let Some(cells) = CellPlan::new(report, &points)? {
            let colours = colours(&points, cells.neighbours());
            let views = Vec::new();
            let served = Vec::new();
            return Ok(Self { colours, kinds, points, views, served, cells: Some(cells) });
        }
        let views = report.views(&points)?;
        let served = serve(&views);
        let neighbours = served.windows(2).map(|pair| [pair[0].1, pair[1].1]);
        Ok(Self {
            colours: colours(&points, neighbours),
            kinds,
            points,
            views,
            served,
            cells: None,
        })
    }

    /// What each tower serves.
    pub fn shares(&self) -> Vec<Vec<Part<'a>>> {
        let mut shares = vec![Vec::new(); self.points.len()];
        for &(part, tower) in &self.served {
            shares[tower].push(part);
        }
        shares
    }
}

/// Apart also to colour-blind eyes, as far as eight can be. Red is kept for what is unseen.
pub(super) const COLOURS: [&str; 8] =
    ["#0072b2", "#e69f00", "#009e73", "#8e44ad", "#56b4e9", "#8c510a", "#e377c2", "#8fb500"];
pub(super) const UNSEEN: &str = "#d7191c";
pub(super) const WITNESS_NOTE: &str = " The black diamonds alone need as much as the bound says.";
/// A guard's colour is chosen against this many guards before it.
const NEARBY: usize = 256;

/// A colour for each of `guards`. Each pair of `neighbours` differs, and so do guards that stand
/// near each other.
pub(super) fn colours(
    guards: &[&Point],
    neighbours: impl Iterator<Item = [usize; 2]>,
) -> Vec<&'static str> {
    let mut earlier_neighbours = vec![Vec::new(); guards.len()];
    for [a, b] in neighbours.filter(|[a, b]| a != b) {
        earlier_neighbours[a.max(b)].push(a.min(b));
    }
    let place = |guard: usize| {
        [guards[guard].x.unwrap_or(guards[guard].distance), guards[guard].y.unwrap_or(0.0)]
    };
    let mut chosen: Vec<usize> = Vec::new();
    for (guard, neighbours) in earlier_neighbours.iter().enumerate() {
        let mut room = [(0i64, f64::INFINITY); COLOURS.len()];
        for (other, &colour) in chosen.iter().enumerate().rev().take(NEARBY) {
            let ([x, y], [a, b]) = (place(guard), place(other));
            room[colour].1 = room[colour].1.min((x - a).hypot(y - b));
        }
        neighbours.iter().for_each(|&other| room[chosen[other]].0 -= 1);
        chosen.push(
            (1..room.len())
                .fold(0, |best, colour| if room[colour] > room[best] { colour } else { best }),
        );
    }
    chosen.into_iter().map(|colour| COLOURS[colour]).collect()
}
