//! One site from the values of its row or its feature.

use super::header::Name;
use crate::earth::Site;
use crate::error::Result;
use crate::formats::results::check_version;

/// The roles whose values are numbers.
pub(super) const NUMBERS: [&str; 10] = [
    "distance",
    "x",
    "y",
    "cost",
    "height",
    "range",
    "sector_from",
    "sector_to",
    "target_height",
    "weight",
];
pub(super) const TEXTS: [&str; 6] = ["exact", "id", "line", "kind", "version", "sector"];

/// Fields of ArcGIS and of Visibility Analysis that limit sight in ways that tguard has not, each
/// with the value that limits nothing.
const UNHONOURED: [(&str, f64); 7] = [
    ("vert1", 90.0),
    ("vert2", -90.0),
    ("radius1", 0.0),
    ("spot", f64::NAN),
    ("radius in", 0.0),
    ("angle up", 90.0),
    ("angle down", -90.0),
];

type Setter = fn(Site, f64) -> Result<Site>;

pub(super) fn is_length(role: &str) -> bool {
    ["distance", "elevation", "clutter", "height", "range", "target_height"].contains(&role)
}

pub(super) fn overlooked_height(name: &str) -> String {
    format!("{name:?} was not read as a height; if it is one, give --column height={name:?}")
}

/// A warning if the field `title` is one that is not honoured, and one of its `values` would matter.
pub(super) fn unhonoured(
    title: &str,
    name: &Name,
    mut values: impl Iterator<Item = f64>,
) -> Option<String> {
    let (_, neutral) = UNHONOURED.iter().find(|(words, _)| *words == name.words)?;
    values.any(|value| value != *neutral).then(|| {
        format!("{title:?} is not honoured: an observer stands on the model's ground, and sees at every angle of elevation and from no distance on")
    })
}

/// The two numbers of a sector, as in `[300, 60]`, `300 to 60` or GDAL's `(2:300,60)`.
pub(in crate::formats) fn bearings(text: &str) -> Option<[f64; 2]> {
    let list = text.strip_prefix("(2:").unwrap_or(text);
    let words = list.split(['[', ']', '(', ')', ',', ';', ' ', '°']);
    let numbers = words.filter(|word| !["", "to"].contains(word)).map(|word| word.parse().ok());
    numbers.collect::<Option<Vec<f64>>>()?.try_into().ok()
}

/// Undoes the apostrophe that keeps a spreadsheet from running a name as a formula.
fn text(cell: &str) -> Option<String> {
    let guarded = cell
        .strip_prefix('\'')
        .filter(|rest| rest.starts_with(['=', '+', '-', '@', '\t', '\r', '\'']));
    Some(guarded.unwrap_or(cell).to_string()).filter(|text| !text.is_empty())
}

/// ArcGIS gives a range on the map, as all are here, a minus sign. 0 fills an empty field.
fn with_range(mut site: Site, range: Option<f64>) -> Result<Site> {
    match range {
        Some(0.0) => site.warnings.push("a range of 0 was taken for none".into()),
        Some(range) => return site.with_range(range.abs()),
        None => {}
    }
    Ok(site)
}

/// The sector is in two fields, or as `both` in one.
fn with_sector(mut site: Site, ends: [Option<f64>; 2], both: &str) -> Result<Site> {
    let sector = match ends {
        [None, None] => bearings(both),
        [from, to] => Some([from.unwrap_or(0.0), to.unwrap_or(360.0)]),
    };
    match sector {
        Some([0.0, 0.0]) => site.warnings.push("a sector from 0 to 0 was taken for none".into()),
        Some([from, to]) => return site.with_sector(from, to),
        None if both.is_empty() => {}
        None => site
            .warnings
            .push("the field \"sector\" was not used, as it does not hold two bearings".into()),
    }
    Ok(site)
}

/// A site from the values of `NUMBERS`, NaN where missing, and of `TEXTS`.
pub(super) fn site(numbers: [f64; NUMBERS.len()], texts: [&str; TEXTS.len()]) -> Result<Site> {
    let [distance, x, y, cost, height, range, from, to, target_height, weight] =
        numbers.map(|number| Some(number).filter(|number| !number.is_nan()));
    let [exact, id, line, kind, version, sector] = texts;
    if !version.is_empty() {
        check_version(version)?;
    }
    let mut site = if exact.is_empty() { Site::default() } else { Site::at_exact(exact)? };
    if let Some(distance) = distance {
        site.distance = Site::at(distance)?.distance;
    }
    if let Some((x, y)) = x.zip(y) {
        // A distance says where the site is on a profile, and coordinates beside an exact one are a
        // check. But a result without exact distances is that of a route.
        let xy = Site::at_point(x, y, None)?.xy;
        if distance.is_none() || site.exact.is_some() || !version.is_empty() {
            site.xy = xy;
        } else {
            site.beside = xy;
        }
    }
    // The weight of a site is its cost, and that of a target is how much it counts.
    let setters: [(_, Setter); 4] = [
        (weight, Site::with_weight),
        (cost.or(weight), Site::with_cost),
        (height, Site::with_height),
        (target_height, Site::with_target_height),
    ];
    for (value, set) in setters {
        if let Some(value) = value {
            site = set(site, value)?;
        }
    }
    let site = with_sector(with_range(site, range)?, [from, to], sector)?;
    Ok(Site {
        id: text(id),
        line: text(line),
        existing: kind == "existing",
        relay: kind == "relay",
        ..site
    })
}
