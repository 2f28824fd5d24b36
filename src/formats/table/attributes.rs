//! A site from the attributes of a feature, which are named as the columns of a table are.

use super::header::{Name, SITES};
use super::numbers;
use super::site::{NUMBERS, TEXTS, is_length, overlooked_height, site, unhonoured};
use super::units::names_unit_of;
use crate::dem::{DecimalMark, ReadOptions};
use crate::earth::{Site, Unit};
use crate::error::{Result, bail};
use crate::formats::feature::Attributes;
use serde_json::Value;
use std::borrow::Cow;

/// The keys of results that say nothing of a site.
const UNUSED: [&str; 7] =
    ["elevation", "colour", "guard", "number", "leeway", "alternatives", "slope"];

struct Field<'a> {
    key: &'a str,
    cell: Cow<'a, str>,
    /// The file's own numbers have a point, whatever the options say of texts.
    mark: DecimalMark,
    role: Option<&'static str>,
    /// How sure the role is: 0 is surest.
    rank: usize,
    /// The unit in its name.
    unit: Option<Unit>,
}

impl<'a> Field<'a> {
    fn new(key: &'a str, value: &'a Value, options: &ReadOptions) -> Self {
        // GDAL puts this before the extensions of a result in GPX.
        let key = key.strip_prefix("tguard_").unwrap_or(key);
        let cell = match value {
            Value::String(text) => text.trim().into(),
            Value::Null => "".into(),
            other => other.to_string().into(),
        };
        let mark = options.decimal_mark.filter(|_| value.is_string()).unwrap_or(DecimalMark::Point);
        let field = Self { key, cell, mark, role: None, rank: 1, unit: None };
        let chosen = options.columns.iter().find(|(_, wanted)| wanted.eq_ignore_ascii_case(key));
        if let Some((role, _)) = chosen {
            return Self { role: Some(role), rank: 0, unit: Name::new(key).unit, ..field };
        }
        // The keys of results are matched directly, since there may be a million of them.
        let role = match key {
            "distance_exact" => Some("exact"),
            "exact" | "version" => None,
            _ => NUMBERS.into_iter().chain(TEXTS).find(|&role| role == key),
        };
        if role.is_some() || UNUSED.contains(&key) || key.ends_with("unit") {
            return Self { role, ..field };
        }
        let name = Name::new(key);
        let Some((role, rank)) = name.role(SITES) else { return field };
        // A feature has its place, so a "station" that is a name is no fault.
        if role == "distance" && !numbers::is_number(&field.cell) {
            return field;
        }
        Self { role: Some(role), rank: rank + 1, unit: name.unit, ..field }
    }
}

/// The surest of `fields` for `role`.
fn find<'a>(fields: &'a [Field], role: &str) -> Option<&'a Field<'a>> {
    let filled = |field: &&Field| field.role == Some(role) && !field.cell.is_empty();
    fields.iter().filter(filled).min_by_key(|field| field.rank)
}

/// The value of `role`, in metres if it is a length, or NaN.
fn number(fields: &[Field], role: &str) -> Result<f64> {
    let Some(field) = find(fields, role).filter(|field| !numbers::is_missing(&field.cell)) else {
        return Ok(f64::NAN);
    };
    let mark = field.mark;
    if let Some(metres) = numbers::feet_and_inches(&field.cell, mark).filter(|_| is_length(role)) {
        return Ok(metres);
    }
    let (number, unit) = numbers::split_unit(&field.cell);
    let Some(value) = numbers::parse(number, mark) else {
        bail!(Input, "the {role} {:?} is not a number", field.cell);
    };
    if !is_length(role) {
        return Ok(value);
    }
    let names_unit = |other: &&Field| {
        other.cell.starts_with(char::is_alphabetic) && names_unit_of(other.key, role)
    };
    let beside = || Unit::spelled(&fields.iter().find(names_unit)?.cell);
    Ok(value * unit.or(field.unit).or_else(beside).map_or(1.0, Unit::metres))
}

/// The site may have no place yet.
pub(in crate::formats) fn site_from_attributes(
    attributes: &Attributes,
    options: &ReadOptions,
) -> Result<Site> {
    let fields: Vec<_> =
        attributes.iter().map(|(key, value)| Field::new(key, value, options)).collect();
    let mut values = [f64::NAN; NUMBERS.len()];
    for (value, role) in values.iter_mut().zip(NUMBERS) {
        *value = number(&fields, role)?;
    }
    let texts = TEXTS.map(|role| find(&fields, role).map_or("", |field| &field.cell));
    let mut site = site(values, texts)?;
    for field in &fields {
        if field.role.is_some() || UNUSED.contains(&field.key) || numbers::is_missing(&field.cell) {
            continue;
        }
        let name = Name::new(field.key);
        site.warnings.extend(unhonoured(field.key, &name, field.cell.parse().into_iter()));
        if site.height.is_none() && name.may_be_mast() {
            site.warnings.push(overlooked_height(field.key));
        }
    }
    Ok(site)
}
