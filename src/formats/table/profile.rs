//! A profile from a table: distance and elevation, or a line's coordinates.

use super::header::{Name, PROFILE};
use super::layout::Table;
use super::numbers;
use crate::dem::{DecimalMark, ReadOptions};
use crate::earth::{Crs, Line, LineCrs, Ruler, Unit, WGS84};
use crate::error::{Result, bail};
use crate::formats::choice::Choice;
use crate::profile::{Draft, NEEDS_MODEL, Profile, Survey};

/// What the rows of a table make.
pub(in crate::formats) enum Course {
    Profile(Profile),
    /// A line that is to be cut from a model.
    Line(LineCrs, Line),
}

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
    let mut stated = 0.0;
    let mut plane = 0.0;
    let mut sphere = 0.0;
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

/// Coordinates without a named elevation: on the map, the only other column of numbers is that.
fn third_column(table: &mut Table, xy: [usize; 2], on_map: bool) -> Result<Option<usize>> {
    let counter = |&c: &usize| {
        table.names.get(c).is_some_and(|name| {
            name.words.is_empty()
                || name.has(&["id", "fid", "objectid", "index", "no", "nr", "time"])
        })
    };
    let others: Vec<usize> =
        table.numeric_columns().into_iter().filter(|c| !xy.contains(c) && !counter(c)).collect();
    let advice = match (&others[..], on_map) {
        ([], _) => return Ok(None),
        ([only], true) => format!("no column is named as the elevation, so it is column {}, the only other one of numbers", only + 1),
        (_, true) => bail!(Input, "no column is named as the elevation: choose one with --column elevation=NAME"),
        (_, false) => "x and y were read as distance and elevation; if they are map coordinates, give --crs and --column elevation=NAME".into(),
    };
    table.warnings.push(advice);
    Ok(others.first().copied().filter(|_| on_map))
}

fn columns(table: &mut Table, options: &ReadOptions) -> Result<Columns> {
    let find = |role| table.column(role, PROFILE, options);
    let (distance, mut elevation, x, y) =
        (find("distance")?, find("elevation")?, find("x")?, find("y")?);
    if let (None, None, Some(x), Some(y), None) = (distance, elevation, x, y, &options.dem) {
        let on_map =
            options.crs.is_some() || table.names.get(x).is_some_and(|name| name.words.len() > 1);
        if table.column("clutter", PROFILE, options)?.is_none() {
            elevation = third_column(table, [x, y], on_map)?;
        }
    }
    let plain = |column: Option<usize>| {
        column.filter(|&c| table.names.get(c).is_none_or(|name| name.words.len() == 1))
    };
    Ok(match (distance, elevation, x.zip(y).map(<[usize; 2]>::from)) {
        (_, _, xy @ Some(_)) if options.dem.is_some() || elevation.is_some() => {
            let measures = |&c: &usize| xy.is_some_and(|xy| !table.only_numbers(c, xy, options));
            Columns { distance: distance.filter(measures), elevation, xy }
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

/// The numbers of a table's columns, each with the unit that the table states.
struct Values {
    distance: Option<(Vec<f64>, Option<Unit>)>,
    elevation: Option<(Vec<f64>, Option<Unit>)>,
    points: Vec<[f64; 2]>,
    plane_unit: Option<Unit>,
    /// In metres.
    clutter: Vec<f64>,
    /// Whether the points are named as longitude and latitude.
    degrees: bool,
}

fn values(table: &mut Table, options: &ReadOptions) -> Result<Values> {
    let Columns { distance, elevation, xy } = columns(table, options)?;
    let cover = table.column("clutter", PROFILE, options)?;
    let used: Vec<usize> = [distance, xy.map(|xy| xy[0]), xy.map(|xy| xy[1]), elevation, cover]
        .into_iter()
        .flatten()
        .collect();
    table.settle(used[0], &used, options)?;
    let advice = table.overlooked(&used, Name::is_ground_cover).filter(|_| cover.is_none());
    table.warnings.extend(advice.map(|name| format!("the column {name:?} was not used; to let it block sight, give --column clutter={name:?}")));

    let mut read = |column: Option<usize>, role, required| {
        column.map(|c| table.numbers(c, role, required)).transpose()
    };
    let (x, y) = (read(xy.map(|xy| xy[0]), "x", true)?, read(xy.map(|xy| xy[1]), "y", true)?);
    let distance = read(distance.filter(|_| options.dem.is_none()), "distance", true)?;
    let (elevation, cover) = (read(elevation, "elevation", false)?, read(cover, "clutter", false)?);
    let (mut clutter, unit) = cover.unwrap_or_default();
    clutter.iter_mut().filter(|height| height.is_nan()).for_each(|height| *height = 0.0);
    let unit = unit.or(options.elevation_unit).or(elevation.as_ref().and_then(|z| z.1));
    if let Some(unit) = unit.filter(|_| !clutter.is_empty()) {
        unit.convert(&mut clutter, "clutter heights", &mut table.warnings);
    }
    let plane_unit = x.as_ref().and_then(|x| x.1);
    let points =
        x.zip(y).map_or_else(Vec::new, |(x, y)| x.0.into_iter().zip(y.0).map(Into::into).collect());
    let degrees = xy.and_then(|[x, _]| table.names.get(x)).is_some_and(Name::is_longitude);
    Ok(Values { distance, elevation, points, plane_unit, clutter, degrees })
}

/// Holds the distances of `draft` to its coordinates. A way can be longer than its points show, but
/// not shorter: then the coordinates win, unless the user has `chosen` the distances.
fn check_distances(draft: &mut Draft, unit: Unit, chosen: bool) {
    let (Some(first), Some(last), false) =
        (draft.distance.first(), draft.distance.last(), draft.xy.is_empty())
    else {
        return;
    };
    let measure = |crs: Option<&Crs>, plane: Unit, points: &[[f64; 2]]| {
        Ruler::new(crs, crs.is_none().then_some(plane))
            .and_then(|ruler| ruler.measure(points, |_| String::new()))
            .ok()
    };
    // Rounded coordinates zigzag, so few of them give the least length, and all of them the most.
    let few: Vec<_> =
        draft.xy.iter().step_by(draft.xy.len() / 16 + 1).chain(draft.xy.last()).copied().collect();
    let stated = (last - first).abs();
    let crs = draft.crs.clone();
    let degrees = Crs::new(WGS84).ok();
    let length = |crs: Option<&Crs>, plane, points: &[[f64; 2]]| {
        measure(crs, plane, points).and_then(|marks| marks.last().copied())
    };
    let fits = |crs: Option<&Crs>, plane| {
        length(crs, plane, &few).is_some_and(|least| stated >= 0.95 * least)
            && length(crs, plane, &draft.xy).is_some_and(|most| stated <= 1.05 * most)
    };
    let guesses = [(None, Unit::Metre), (None, unit), (None, Unit::Foot), (degrees.as_ref(), unit)];
    if fits(crs.as_ref(), unit)
        || (crs.is_none() && guesses.into_iter().any(|(crs, plane)| fits(crs, plane)))
    {
        return;
    }
    let Some(marks) = measure(crs.as_ref(), unit, &draft.xy) else { return };
    let facts = format!(
        "the distances span {stated:.1} m, but the coordinates {:.1} m",
        marks[marks.len() - 1]
    );
    if crs.is_some()
        && !chosen
        && length(crs.as_ref(), unit, &few).is_some_and(|least| stated < 0.8 * least)
    {
        draft.distance = marks;
        draft.jitter = true;
        draft
            .warnings
            .push(format!("{facts}, which were used; to keep the distances, give --distance-unit"));
    } else {
        draft.warnings.push(format!(
            "{facts}; the distances were used, so check their column and their unit"
        ));
    }
}

/// The profile of a table that has distances and elevations.
fn measured(
    table: &Table,
    values: Values,
    options: &ReadOptions,
    warnings: Vec<String>,
) -> Result<Profile> {
    if options.step.is_some() || options.dem_crs.is_some() || options.geodesic {
        bail!(Argument, "{NEEDS_MODEL}");
    }
    let ((distance, unit), (elevation, z_unit)) =
        (values.distance.unwrap_or_default(), values.elevation.unwrap_or_default());
    let named = options.crs.clone().filter(|_| !values.points.is_empty());
    let crs = named.or(values.degrees.then(|| Crs::new(WGS84)).transpose()?);
    let mut draft = Draft {
        distance,
        elevation,
        xy: values.points,
        clutter: values.clutter,
        crs,
        warnings,
        ..Draft::default()
    };
    options.mark_unknown(&mut draft.elevation, draft.crs.is_some(), &mut draft.warnings);
    let unit = options.distance_unit.or(unit).unwrap_or(Unit::Metre);
    unit.convert(&mut draft.distance, "distances", &mut draft.warnings);
    let z_unit = options.elevation_unit.or(z_unit).unwrap_or(Unit::Metre);
    z_unit.convert(&mut draft.elevation, "elevations", &mut draft.warnings);
    let chosen = options.distance_unit.is_some()
        || options.columns.iter().any(|(role, _)| *role == "distance");
    check_distances(&mut draft, unit, chosen);
    draft.finish(|i| format!("line {}", table.cells.line(table.rows[i])))
}

pub(in crate::formats) fn course(
    text: &str,
    choice: &Choice,
    options: &ReadOptions,
    warnings: &mut Vec<String>,
) -> Result<Course> {
    let mut table = Table::new(text, 2, PROFILE, options)?;
    table.select(choice)?;
    if table.rows.is_empty() {
        let line = table.cells.len().checked_sub(1).map_or(1, |row| table.cells.line(row));
        bail!(
            Input,
            "line {line}: no row holds a distance and an elevation, and a profile needs at least two points"
        );
    }
    let values = values(&mut table, options)?;
    warnings.append(&mut table.warnings);
    if values.distance.is_some() && values.elevation.is_some() {
        return measured(&table, values, options, std::mem::take(warnings)).map(Course::Profile);
    }
    if values.points.is_empty() {
        bail!(
            Input,
            "this table is a profile already; a line to cut from an elevation model needs columns x and y"
        );
    }
    let (z, z_unit) = values.elevation.unzip();
    let rows = table.rows.iter().map(|&row| table.cells.line(row)).collect();
    let line = Line { points: values.points, z, clutter: values.clutter, rows, ..Line::default() };
    let crs = if values.degrees { LineCrs::Named(WGS84.into()) } else { LineCrs::Unknown };
    if options.dem.is_some() {
        return Ok(Course::Line(crs, line));
    }
    let distance_unit =
        options.distance_unit.or(values.plane_unit.filter(|_| options.crs.is_none()));
    let options = ReadOptions {
        elevation_unit: options.elevation_unit.or(z_unit.flatten()),
        distance_unit,
        ..options.clone()
    };
    let survey = Survey::new(&crs, std::slice::from_ref(&line), &options)?;
    survey.profile(Line { warnings: std::mem::take(warnings), ..line }).map(Course::Profile)
}
