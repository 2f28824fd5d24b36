//! A report in longitude and latitude, as KML and GPX write it.

use super::parts::{self, Part, UNSEEN};
use super::{Report, text};
use crate::earth::between::unwrap;
use crate::earth::{Conversion, Crs, WGS84};
use crate::error::{Result, bail};
use crate::formats::FORMAT_VERSION;
use crate::solve::Point;

const GREY: &str = "#66707a";

pub(super) struct Mark {
    pub name: String,
    pub kind: &'static str,
    pub place: [f64; 2],
    pub elevation: f64,
    pub mast: f64,
    pub colour: &'static str,
    /// What a reader needs to restore the point.
    pub fields: Vec<(&'static str, String)>,
}

pub(super) struct Trail {
    pub name: String,
    pub colour: &'static str,
    /// Each point with its elevation, if that is known.
    pub paths: Vec<Vec<([f64; 2], Option<f64>)>>,
}

pub(super) struct Overlay {
    pub title: String,
    pub notes: String,
    pub marks: Vec<Mark>,
    pub trails: Vec<Trail>,
}

fn fields(report: &Report, kind: &str, p: &Point) -> Vec<(&'static str, String)> {
    let number = |value: Option<f64>| value.map(|value| value.to_string());
    let all = [
        ("kind", Some(kind.into())),
        ("id", p.id.clone()),
        ("line", p.line.as_deref().or(report.id()).map(Into::into)),
        ("distance", number(Some(p.distance))),
        ("distance_exact", Some(p.distance_exact.clone()).filter(|exact| !exact.is_empty())),
        ("offset", number(p.offset)),
        ("height", number(p.height)),
        ("cost", number(p.cost)),
        ("format_version", Some(FORMAT_VERSION.to_string())),
    ];
    all.into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
}

/// From the coordinates of a report to WGS 84.
struct Degrees(Conversion);

impl Degrees {
    fn new(report: &Report, format: &str) -> Result<Self> {
        let known = report.profile().and_then(|line| line.parsed_crs().zip(line.coordinates()));
        let Some((crs, xy)) = known else {
            bail!(
                Unsupported,
                "{format} needs longitudes and latitudes, and this line has no coordinates with a known CRS: give --crs, or use another format"
            );
        };
        crs.to(&Crs::new(WGS84)?, xy[0]).map(Self)
    }

    fn place(&self, point: [f64; 2]) -> Result<[f64; 2]> {
        self.0
            .apply(point)
            .map(|[x, y]| [unwrap(x, 0.0), y].map(|angle| (angle * 1e11).round() / 1e11))
    }

    fn trail(&self, name: String, colour: &'static str, parts: &[Part]) -> Result<Trail> {
        let point = |p: Vec<f64>| Ok((self.place([p[0], p[1]])?, p.get(2).copied()));
        let paths = parts.iter().map(|part| part.path().into_iter().map(point).collect());
        Ok(Trail { name, colour, paths: paths.collect::<Result<_>>()? })
    }
}

impl Overlay {
    fn new(report: &Report, format: &str) -> Result<Self> {
        let (degrees, (kinds, points)): (_, (Vec<_>, Vec<_>)) =
            (Degrees::new(report, format)?, report.points().into_iter().unzip());
        let served = parts::serve(&report.views(&points)?);
        let colours = parts::colours(&points, &served);
        let (mut marks, mut trails) = (Vec::new(), Vec::new());
        let mast = report.context().map_or(0.0, |context| context.settings.sight.observer_height);
        for (index, (point, share)) in
            points.iter().zip(parts::shares(&served, points.len())).enumerate()
        {
            let (kind, colour) = (kinds[index], colours[index]);
            let name = point.id.clone().unwrap_or_else(|| format!("{kind} {}", index + 1));
            trails.push(degrees.trail(format!("seen from {name}"), colour, &share)?);
            let place = degrees.place([point.x, point.y].map(|value| value.unwrap_or(f64::NAN)))?;
            let (mast, fields) = (point.height.unwrap_or(mast), fields(report, kind, point));
            marks.push(Mark {
                name,
                kind,
                place,
                elevation: point.elevation,
                mast,
                colour,
                fields,
            });
        }
        for (index, line) in report.lines().iter().enumerate().filter(|_| points.is_empty()) {
            trails.push(degrees.trail(
                line.id().unwrap_or("line").into(),
                GREY,
                &[Part { line, index, ends: line.ends() }],
            )?);
        }
        if report.context().is_some() {
            trails.push(degrees.trail("unseen".into(), UNSEEN, &report.unseen_parts())?);
            trails.push(degrees.trail("unknown ground".into(), GREY, &report.unknown_parts())?);
        }
        trails.retain(|trail| !trail.paths.is_empty());
        let notes = text::setting(report)
            .into_iter()
            .chain(degrees.0.doubt)
            .chain(report.warnings().iter().cloned());
        Ok(Self {
            title: text::title(report),
            notes: notes.collect::<Vec<_>>().join(". "),
            marks,
            trails,
        })
    }

    pub fn all(reports: &[&Report], format: &str) -> Result<Vec<Self>> {
        reports
            .iter()
            .filter(|report| report.profile().is_some())
            .map(|report| Self::new(report, format))
            .collect()
    }
}
