//! Sites from a table.

use super::header::{Name, SITES};
use super::layout::Table;
use super::numbers;
use super::site::{NUMBERS, TEXTS, is_length, overlooked_height, site, unhonoured};
use crate::dem::ReadOptions;
use crate::earth::{Crs, Site, Unit, WGS84};
use crate::error::{Result, bail};
use crate::formats::choice::Choice;
use crate::formats::collection::retain;
use crate::formats::plan;
use std::collections::BTreeMap;

/// The column of each role that has one.
type Columns = BTreeMap<&'static str, usize>;

fn named_columns(table: &Table, options: &ReadOptions) -> Result<Columns> {
    let mut columns = Columns::new();
    for role in NUMBERS.into_iter().chain(TEXTS) {
        if let Some(column) = table.column(role, SITES, options)? {
            columns.insert(role, column);
        }
    }
    Ok(columns)
}

fn rename(columns: &mut Columns, old: &str, new: &'static str) {
    if let Some(column) = columns.remove(old) {
        columns.entry(new).or_insert(column);
    }
}

fn has_place(columns: &Columns) -> bool {
    ["distance", "x", "exact"].iter().any(|role| columns.contains_key(role))
}

/// The columns, of which some say where the points are.
fn columns(table: &mut Table, options: &ReadOptions) -> Result<Columns> {
    let mut columns = named_columns(table, options)?;
    match ["distance", "x", "y"].map(|role| columns.get(role).copied()) {
        // x without y is the axis of a chart.
        [None, _, None] => rename(&mut columns, "x", "distance"),
        [Some(distance), Some(x), Some(y)] if table.only_numbers(distance, [x, y], options) => {
            rename(&mut columns, "distance", "id")
        }
        _ => {}
    }
    if !has_place(&columns) {
        rename(&mut columns, "range", "distance");
    }
    if !has_place(&columns) {
        let mut free = table.numeric_columns();
        free.retain(|column| !columns.values().any(|used| used == column));
        let [only] = free[..] else {
            bail!(
                Input,
                "cannot tell where the points are: give the table a header with distance, or x and y (and id, cost, height)"
            );
        };
        columns.insert("distance", only);
        if only == 1 && table.names.is_empty() {
            columns.entry("id").or_insert(0);
        }
    }
    Ok(columns)
}

/// If the table is a plan, keeps only its observers.
fn keep_observers(table: &mut Table, choice: &Choice, options: &ReadOptions) -> Result<()> {
    let Some(column) = table.column("kind", SITES, options)? else { return Ok(()) };
    let kinds: Vec<_> = table.rows.iter().map(|&row| table.cells.get(row, column)).collect();
    let titles: Vec<_> = table.names.iter().map(|name| name.words.as_str()).collect();
    if plan::is_plan(&kinds, &titles) {
        let kept = plan::observers(&kinds, choice.is_narrow(), &mut table.warnings);
        retain(&mut table.rows, &kept);
    }
    Ok(())
}

/// The values of each of `NUMBERS`, with lengths in metres. A role without a column has none.
fn values(table: &mut Table, columns: &Columns) -> Result<Vec<Vec<f64>>> {
    let mut all = vec![Vec::new(); NUMBERS.len()];
    for (values, role) in all.iter_mut().zip(NUMBERS) {
        let Some(&column) = columns.get(role) else { continue };
        let unit;
        (*values, unit) = table.numbers(column, role, false)?;
        let unit = unit.filter(|_| is_length(role)).unwrap_or(Unit::Metre);
        unit.convert(values, role, &mut Vec::new());
    }
    // No option gives the unit of sites, so only the file can settle this.
    if let Some(doubt) = table.warnings.iter().find(|warning| warning.contains("not a known unit"))
    {
        bail!(Input, "{}: write (m), (km) or (ft)", doubt.split(';').next().unwrap_or_default());
    }
    Ok(all)
}

fn warn_of_unused(table: &Table, columns: &Columns, warnings: &mut Vec<String>) {
    let used: Vec<usize> = columns.values().copied().collect();
    if !columns.contains_key("height") {
        warnings.extend(table.overlooked(&used, Name::may_be_mast).map(overlooked_height));
    }
    for (column, name) in table.names.iter().enumerate().filter(|(at, _)| !used.contains(at)) {
        let value = |&row: &usize| numbers::parse(table.cells.get(row, column), table.mark);
        warnings.extend(unhonoured(table.title(column), name, table.rows.iter().filter_map(value)));
    }
}

pub(in crate::formats) fn sites(
    text: &str,
    choice: &Choice,
    options: &ReadOptions,
    warnings: &mut Vec<String>,
) -> Result<Vec<Site>> {
    let mut table = Table::new(text, 1, SITES, options)?;
    table.select(choice)?;
    keep_observers(&mut table, choice, options)?;
    let columns = columns(&mut table, options)?;
    let used: Vec<usize> = NUMBERS.iter().filter_map(|role| columns.get(role).copied()).collect();
    if let Some(&key) = used.first() {
        table.settle(key, &used, options)?;
    }
    let values = values(&mut table, &columns)?;
    warnings.append(&mut table.warnings);
    warn_of_unused(&table, &columns, warnings);
    let degrees =
        columns.get("x").and_then(|&x| table.names.get(x)).is_some_and(Name::is_longitude);
    let crs = if degrees { Some(Crs::new(WGS84)?) } else { options.crs.clone() };
    let textual = TEXTS.map(|role| columns.get(role));
    let read = |(index, &row): (usize, &usize)| {
        let numbers = std::array::from_fn(|i| values[i].get(index).copied().unwrap_or(f64::NAN));
        let texts = textual.map(|column| column.map_or("", |&at| table.cells.get(row, at)));
        let origin = format!("line {}", table.cells.line(row));
        let site = site(numbers, texts).map_err(|error| error.at(&origin))?;
        if site.distance.is_none() && site.exact.is_none() && site.xy.is_none() {
            return Err(table.fault(row, "the point has neither a distance nor x and y"));
        }
        Ok(Site { crs: crs.clone(), origin: Some(origin), ..site })
    };
    table.rows.iter().enumerate().map(read).collect()
}

/// Whether a header has the names of a distance, or of x and y.
pub(in crate::formats) fn names_places<'a>(header: impl Iterator<Item = &'a str>) -> bool {
    let roles: Vec<_> = header.filter_map(|title| Name::new(title).role(SITES)).collect();
    let has = |wanted: &str| roles.iter().any(|&(role, rank)| role == wanted && rank < 2);
    has("distance") || (has("x") && has("y"))
}

/// Whether a table is one of separate points, and not a line: a result, or coordinates with names
/// or masts but with no distances or elevations.
pub(in crate::formats) fn holds_points(text: &str, options: &ReadOptions) -> bool {
    let Ok(mut table) = Table::new(text, 1, SITES, options) else { return false };
    let Ok(columns) = columns(&mut table, options) else { return false };
    let has = |role| columns.contains_key(role);
    let words =
        |role| columns.get(role).and_then(|&at| table.names.get(at)).map(|name| &*name.words);
    // A plain height may be that of the ground, and `fid` numbers any rows.
    let named = words("id").is_some_and(|words| words != "fid");
    let masted = words("height").is_some_and(|words| !["height", "h", "höhe"].contains(&words));
    has("version") || (has("y") && !has("distance") && (named || masted))
}
