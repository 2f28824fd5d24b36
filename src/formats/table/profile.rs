//! A profile from a table: distance and elevation, or a line's coordinates.

use super::header::PROFILE;
use super::layout::Table;
use super::numbers;
use crate::error::{Result, bail};
use crate::formats::input::Content;
use crate::profile::{Crs, DecimalMark, Draft, Line, LineCrs, ReadOptions, Survey, Unit, WGS84};

#[derive(Default)]
struct Columns {
    distance: Option<usize>,
    elevation: Option<usize>,
    xy: Option<[usize; 2]>,
}

/// Whether the column `distance` measures the way along the columns `xy`, on a plane or in degrees.
fn measures(table: &Table, distance: usize, xy: [usize; 2]) -> bool {
    let value = |row: usize, column: usize| {
        let cell = table.cells.get(row, column);
        numbers::parse(cell, DecimalMark::Point)
            .or(numbers::parse(cell, DecimalMark::Comma))
            .unwrap_or(f64::NAN)
    };
    let rows = &table.rows[..table.rows.len().min(200)];
    let (mut stated, mut plane, mut sphere) = (0.0, 0.0, 0.0);
    for pair in rows.windows(2) {
        let [step, dx, dy] =
            [distance, xy[0], xy[1]].map(|column| value(pair[1], column) - value(pair[0], column));
        if (step + dx + dy).is_finite() {
            stated += step.abs();
            plane += dx.hypot(dy);
            sphere += 111_200.0 * (dx * value(pair[0], xy[1]).to_radians().cos()).hypot(dy);
        }
    }
    [plane, sphere].iter().any(|length| (length - stated).abs() < 0.02 * stated)
}

/// The columns of a table whose header does not name them.
fn by_position(table: &Table, options: &ReadOptions) -> Result<Columns> {
    let on_map = options.crs.is_some() || options.dem.is_some();
    let starts_at_zero =
        |column: usize| table.cells.get(table.rows[0], column).chars().all(|c| "0.,".contains(c));
    Ok(match table.numeric_columns()[..] {
        [x, y] if options.dem.is_some() => Columns { xy: Some([x, y]), ..Columns::default() },
        [d, z] => Columns { distance: Some(d), elevation: Some(z), xy: None },
        [x, y, z] if on_map => Columns { distance: None, elevation: Some(z), xy: Some([x, y]) },
        // QGIS Profile Tool writes distance, x, y, z. GRASS `r.profile -g` writes x, y, distance,
        // z.
        [a, b, c, z]
            if measures(table, a, [b, c]) && (starts_at_zero(a) || !measures(table, c, [a, b])) =>
        {
            Columns { distance: Some(a), elevation: Some(z), xy: Some([b, c]) }
        }
        [a, b, c, z] if measures(table, c, [a, b]) => {
            Columns { distance: Some(c), elevation: Some(z), xy: Some([a, b]) }
        }
        [] | [_] if table.cells.width(table.rows[0]) == 2 => {
            Columns { distance: Some(0), elevation: Some(1), xy: None }
        }
        ref others => {
            let advice = "name them in a header, or give --column distance=N --column elevation=N (or --crs for x, y, z)";
            return Err(table.fault(table.rows[0], format!("cannot tell the distance and the elevation among {} columns of numbers: {advice}", others.len())));
        }
    })
}

fn columns(table: &mut Table, options: &ReadOptions) -> Result<Columns> {
    let find = |role| table.column(role, PROFILE, options);
    let (distance, elevation, x, y) =
        (find("distance")?, find("elevation")?, find("x")?, find("y")?);
    let plain = |column: Option<usize>| {
        column.filter(|&c| table.names.get(c).is_none_or(|name| name.words.len() == 1))
    };
    Ok(match (distance, elevation, x.zip(y).map(<[usize; 2]>::from)) {
        (_, _, xy @ Some(_)) if options.dem.is_some() || elevation.is_some() => {
            Columns { distance, elevation, xy }
        }
        (Some(_), Some(_), None) => Columns { distance, elevation, xy: None },
        (None, None, Some(_)) if plain(x).is_none() => {
            Columns { distance, elevation, xy: x.zip(y).map(Into::into) }
        }
        // As axes of a chart, x is the distance and y the elevation.
        _ if distance.or(plain(x)).is_some()
            && elevation.or(plain(y)).is_some()
            && (distance.is_none() || x.is_none()) =>
        {
            Columns { distance: distance.or(x), elevation: elevation.or(y), xy: None }
        }
        (None, None, _) => {
            let found = by_position(table, options)?;
            if let Some((d, z)) =
                found.distance.zip(found.elevation).filter(|_| !table.names.is_empty())
            {
                table.warnings.push(format!("the header names no known columns, so column {} is the distance and {} the elevation", d + 1, z + 1));
            }
            found
        }
        _ => {
            let role = if distance.is_none() { "distance" } else { "elevation" };
            let others = table
                .numeric_columns()
                .into_iter()
                .filter(|&c| ![distance, elevation, x, y].contains(&Some(c)));
            let [other] = others.collect::<Vec<_>>()[..] else {
                bail!(
                    Input,
                    "no column is named as the {role}: choose one with --column {role}=NAME"
                );
            };
            table.warnings.push(format!("no column is named as the {role}, so it is column {}, the only other one of numbers", other + 1));
            Columns {
                distance: distance.or(Some(other)),
                elevation: elevation.or(Some(other)),
                xy: x.zip(y).map(Into::into),
            }
        }
    })
}

pub(in crate::formats) fn lines(
    text: &str,
    options: &ReadOptions,
    warnings: &mut Vec<String>,
) -> Result<Content> {
    let mut table = Table::new(text, 2, PROFILE, options)?;
    if table.rows.is_empty() {
        let line = table.cells.len().checked_sub(1).map_or(1, |row| table.cells.line(row));
        bail!(
            Input,
            "line {line}: no row holds a distance and an elevation, and a profile needs at least two points"
        );
    }
    let Columns { distance, elevation, xy } = columns(&mut table, options)?;
    let cover = table.column("clutter", PROFILE, options)?;
    let used: Vec<usize> = [distance, xy.map(|xy| xy[0]), xy.map(|xy| xy[1]), elevation, cover]
        .into_iter()
        .flatten()
        .collect();
    table.settle(used[0], &used, options)?;

    let mut read = |column: Option<usize>, role, required| {
        column.map(|c| table.numbers(c, role, required)).transpose()
    };
    let (x, y) = (read(xy.map(|xy| xy[0]), "x", true)?, read(xy.map(|xy| xy[1]), "y", true)?);
    let distance = read(distance.filter(|_| options.dem.is_none()), "distance", true)?;
    let (mut z, cover) = (read(elevation, "elevation", false)?, read(cover, "clutter", false)?);
    warnings.append(&mut table.warnings);
    let (mut clutter, clutter_unit) = cover.unwrap_or_default();
    let z_unit = options.elevation_unit.or(z.as_ref().and_then(|z| z.1));
    clutter.iter_mut().filter(|height| height.is_nan()).for_each(|height| *height = 0.0);
    if !clutter.is_empty() {
        clutter_unit.or(z_unit).unwrap_or(Unit::Metre).convert(
            &mut clutter,
            "clutter heights",
            warnings,
        );
    }
    let plane_unit = x.as_ref().and_then(|x| x.1);
    let points: Vec<[f64; 2]> =
        x.zip(y).map_or_else(Vec::new, |(x, y)| x.0.into_iter().zip(y.0).map(Into::into).collect());
    let degrees = xy.and_then(|[x, _]| table.names.get(x)).is_some_and(|name| name.is_longitude());

    if let Some((mut distance, unit)) = distance
        && let Some((mut elevation, _)) = z.take()
    {
        if options.step.is_some() || options.dem_crs.is_some() {
            bail!(Argument, "--step and --dem-crs need an elevation model: give --dem");
        }
        options.mark_unknown(&mut elevation, warnings);
        options.distance_unit.or(unit).unwrap_or(Unit::Metre).convert(
            &mut distance,
            "distances",
            warnings,
        );
        z_unit.unwrap_or(Unit::Metre).convert(&mut elevation, "elevations", warnings);
        let crs = options
            .crs
            .clone()
            .filter(|_| !points.is_empty())
            .or(degrees.then(|| Crs::new(WGS84)).transpose()?);
        let draft = Draft {
            distance,
            elevation,
            xy: points,
            clutter,
            crs,
            warnings: std::mem::take(warnings),
            ..Draft::default()
        };
        let profile = draft.finish(|i| format!("line {}", table.cells.line(table.rows[i])))?;
        return Ok(Content::Profiles(vec![Ok(profile)]));
    }
    if points.is_empty() {
        bail!(
            Input,
            "this table is a profile already; a line to cut from an elevation model needs columns x and y"
        );
    }
    let rows = table.rows.iter().map(|&row| table.cells.line(row)).collect();
    let line = Line { points, z: z.map(|z| z.0), clutter, rows, ..Line::default() };
    let crs = if degrees { LineCrs::Named(WGS84.into()) } else { LineCrs::Unknown };
    if options.dem.is_some() {
        return Ok(Content::Table(crs, line));
    }
    let distance_unit = options.distance_unit.or(plane_unit.filter(|_| options.crs.is_none()));
    let options = ReadOptions { elevation_unit: z_unit, distance_unit, ..options.clone() };
    let survey = Survey::new(&crs, std::slice::from_ref(&line), &options)?;
    Ok(Content::Profiles(vec![Ok(
        survey.profile(Line { warnings: std::mem::take(warnings), ..line })?
    )]))
}
