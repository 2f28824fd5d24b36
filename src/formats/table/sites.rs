//! Sites from a table, or from the attributes of a feature.

use super::header::{Name, SITES};
use super::layout::Table;
use super::numbers;
use super::units::names_unit_of;
use crate::dem::{DecimalMark, ReadOptions};
use crate::earth::{Crs, Site, Unit, WGS84};
use crate::error::{Result, bail};
use crate::formats::results::check_version;

const NUMBERS: [&str; 5] = ["distance", "x", "y", "cost", "height"];
const TEXTS: [&str; 5] = ["exact", "id", "line", "kind", "version"];

/// Undoes the apostrophe that keeps a spreadsheet from running a name as a formula.
fn text(cell: &str) -> Option<String> {
    let guarded = cell
        .strip_prefix('\'')
        .filter(|rest| rest.starts_with(['=', '+', '-', '@', '\t', '\r', '\'']));
    Some(guarded.unwrap_or(cell).to_string()).filter(|text| !text.is_empty())
}

/// A site from the values of `NUMBERS`, NaN where missing, and of `TEXTS`.
fn site(
    [distance, x, y, cost, height]: [f64; 5],
    [exact, id, line, kind, version]: [&str; 5],
) -> Result<Site> {
    if !version.is_empty() {
        check_version(version)?;
    }
    let mut site = if exact.is_empty() { Site::default() } else { Site::at_exact(exact)? };
    if !distance.is_nan() {
        site.distance = Site::at(distance)?.distance;
    }
    // A distance says where the site is on a profile, and coordinates beside an exact one are a
    // check. But a result without exact distances is that of a route.
    let xy = (!(x + y).is_nan())
        .then(|| Site::at_point(x, y, None))
        .transpose()?
        .and_then(|site| site.xy);
    let on_map = site.distance.is_none() || site.exact.is_some() || !version.is_empty();
    *(if on_map { &mut site.xy } else { &mut site.beside }) = xy;
    site = if cost.is_nan() { site } else { site.with_cost(cost)? };
    site = if height.is_nan() { site } else { site.with_height(height)? };
    Ok(Site { id: text(id), line: text(line), existing: kind == "existing", ..site })
}

fn overlooked_height(name: &str) -> String {
    format!("{name:?} was not read as a height; if it is one, give --column height={name:?}")
}

/// The role of an attribute, how sure that is, and the unit in its name.
fn role_of(key: &str, options: &ReadOptions) -> Option<(&'static str, usize, Option<Unit>)> {
    let chosen = options.columns.iter().find(|(_, wanted)| wanted.eq_ignore_ascii_case(key));
    // The keys of results are matched directly, since there may be a million of them.
    let own = NUMBERS.iter().chain(&TEXTS[1..]).copied().find(|role| *role == key);
    match (chosen, own.or((key == "distance_exact").then_some("exact"))) {
        (Some((role, _)), _) => Some((role, 0, Name::new(key).unit)),
        (None, Some(role)) => Some((role, 1, None)),
        (None, None) if key == "elevation" || key.ends_with("unit") => None,
        (None, None) => {
            let name = Name::new(key);
            name.role(SITES).map(|(role, rank)| (role, rank + 1, name.unit))
        }
    }
}

/// A site from named attributes. It may have no place yet.
pub(in crate::formats) fn site_from_fields(
    fields: Vec<(&str, String)>,
    options: &ReadOptions,
) -> Result<Site> {
    let (mut values, mut texts, mut ranks) = ([f64::NAN; 5], [""; 5], [usize::MAX; 10]);
    let mut others = Vec::new();
    for (key, cell) in &fields {
        let Some((role, rank, named)) = role_of(key, options) else {
            others.extend(
                (*key != "elevation" && !numbers::is_missing(cell)).then_some((*key, cell)),
            );
            continue;
        };
        let slot = NUMBERS.iter().chain(&TEXTS).position(|&known| known == role);
        let Some(slot) = slot.filter(|&slot| rank < ranks[slot]) else { continue };
        ranks[slot] = rank;
        if slot >= NUMBERS.len() {
            texts[slot - NUMBERS.len()] = cell;
        } else if !numbers::is_missing(cell) {
            let (number, unit) = numbers::split_unit(cell);
            let Some(value) =
                numbers::parse(number, options.decimal_mark.unwrap_or(DecimalMark::Point))
            else {
                bail!(Input, "the {role} {cell:?} is not a number");
            };
            let beside = || {
                fields.iter().find(|field| {
                    field.0.len() > 2
                        && field.1.starts_with(char::is_alphabetic)
                        && names_unit_of(field.0, role)
                })
            };
            let length = role == "distance" || role == "height";
            let unit =
                length.then(|| unit.or(named).or_else(|| Unit::spelled(&beside()?.1))).flatten();
            values[slot] = value * unit.map_or(1.0, Unit::metres);
        }
    }
    let mut site = site(values, texts)?;
    let mast = others
        .iter()
        .filter(|_| site.height.is_none())
        .find(|(key, _)| Name::new(key).may_be_mast());
    site.warnings.extend(mast.map(|(key, _)| overlooked_height(key)));
    Ok(site)
}

pub(in crate::formats) fn sites(
    text: &str,
    options: &ReadOptions,
    warnings: &mut Vec<String>,
) -> Result<Vec<Site>> {
    let mut table = Table::new(text, 1, SITES, options)?;
    let find = |roles: [&str; 5]| {
        roles.map(|role| table.column(role, SITES, options)).into_iter().collect::<Result<Vec<_>>>()
    };
    let (mut numeric, mut textual) = (find(NUMBERS)?, find(TEXTS)?);
    if numeric[0].is_none() && numeric[2].is_none() {
        // x without y is the axis of a chart.
        numeric[0] = numeric[1].take();
    }
    if numeric[0].or(numeric[1]).or(textual[0]).is_none() {
        let free = table
            .numeric_columns()
            .into_iter()
            .filter(|&column| !numeric.iter().chain(&textual).any(|&c| c == Some(column)));
        let [only] = free.collect::<Vec<_>>()[..] else {
            bail!(
                Input,
                "cannot tell where the points are: give the table a header with distance, or x and y (and id, cost, height)"
            );
        };
        numeric[0] = Some(only);
        textual[1] = textual[1].or((only == 1 && table.names.is_empty()).then_some(0));
    }
    let used: Vec<usize> = numeric.iter().flatten().copied().collect();
    if let Some(&key) = used.first() {
        table.settle(key, &used, options)?;
    }
    let mut columns = Vec::new();
    for (column, role) in numeric.iter().zip(NUMBERS) {
        let (mut values, unit) =
            column.map_or(Ok((Vec::new(), None)), |column| table.numbers(column, role, false))?;
        unit.filter(|_| role == "distance" || role == "height").unwrap_or(Unit::Metre).convert(
            &mut values,
            role,
            &mut Vec::new(),
        );
        columns.push(values);
    }
    // No option gives the unit of sites, so only the file can settle this.
    if let Some(doubt) = table.warnings.iter().find(|warning| warning.contains("not a known unit"))
    {
        bail!(Input, "{}: write (m), (km) or (ft)", doubt.split(';').next().unwrap_or_default());
    }
    warnings.append(&mut table.warnings);
    let mast = table.overlooked(&used, Name::may_be_mast).filter(|_| numeric[4].is_none());
    warnings.extend(mast.map(overlooked_height));
    let degrees = numeric[1].and_then(|x| table.names.get(x)).is_some_and(Name::is_longitude);
    let crs = if degrees { Some(Crs::new(WGS84)?) } else { options.crs.clone() };
    let read = |(index, &row): (usize, &usize)| {
        let values = std::array::from_fn(|i| columns[i].get(index).copied().unwrap_or(f64::NAN));
        let texts =
            std::array::from_fn(|i| textual[i].map_or("", |column| table.cells.get(row, column)));
        let origin = format!("line {}", table.cells.line(row));
        let site = site(values, texts).map_err(|error| error.at(&origin))?;
        if site.distance.is_none() && site.exact.is_none() && site.xy.is_none() {
            return Err(table.fault(row, "the point has neither a distance nor x and y"));
        }
        Ok(Site { crs: crs.clone(), origin: Some(origin), ..site })
    };
    table.rows.iter().enumerate().map(read).collect()
}
