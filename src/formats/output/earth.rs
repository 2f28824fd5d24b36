//! A report in longitude and latitude, as KML and GPX write it.

use super::parts::{Part, Towers, UNSEEN};
use super::shapes::Polygon;
use super::{Report, headline, text};
use crate::earth::between::unwrap;
use crate::earth::{Conversion, Crs, WGS84};
use crate::error::{Result, bail};
use crate::formats::FORMAT_VERSION;
use crate::solve::Point;

pub(super) const GREY: &str = "#66707a";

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
    /// Whether it runs through the air at those elevations, and not along the ground.
    pub aloft: bool,
}

/// Filled polygons. GPX has none.
pub(super) struct Zone {
    pub name: String,
    pub colour: &'static str,
    pub polygons: Vec<Polygon>,
}

#[derive(Default)]
pub(super) struct Overlay {
    pub title: String,
    pub notes: String,
    pub marks: Vec<Mark>,
    pub trails: Vec<Trail>,
    pub zones: Vec<Zone>,
}

fn fields(report: &Report, kind: &str, index: usize, p: &Point) -> Vec<(&'static str, String)> {
    let number = |value: Option<f64>| value.map(|value| value.to_string());
    let all = [
        ("kind", Some(kind.into())),
        ("number", report.has_guards().then(|| (index + 1).to_string())),
        ("id", p.id.clone()),
        ("line", p.line.as_deref().or(report.id()).map(Into::into)),
        ("distance", number(Some(p.distance).filter(|_| report.region().is_none()))),
        ("distance_exact", Some(p.distance_exact.clone()).filter(|exact| !exact.is_empty())),
        ("offset", number(p.offset)),
        ("height", number(p.height)),
        ("cost", number(p.cost)),
        ("slope", number(p.slope)),
        ("range", number(p.range)),
        ("sector_from", number(p.sector.map(|[from, _]| from))),
        ("sector_to", number(p.sector.map(|[_, to]| to))),
        ("target_height", number(p.target_height)),
        ("format_version", Some(FORMAT_VERSION.to_string())),
    ];
    all.into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
}

/// From the coordinates of a report to WGS 84.
pub(super) struct Degrees {
    there: Conversion,
    /// The way that a reader takes.
    back: Conversion,
}

impl Degrees {
    /// For points near `near`. Without that or a `crs`, it is an error that names the `format`.
    pub fn new(crs: Option<&Crs>, near: Option<[f64; 2]>, format: &str) -> Result<Self> {
        let Some((crs, near)) = crs.zip(near) else {
            bail!(
                Unsupported,
                "{format} needs longitudes and latitudes, and this line has no coordinates with a known CRS: give --crs, or use another format"
            );
        };
        let degrees = Crs::new(WGS84)?;
        let there = crs.to(&degrees, near)?;
        let back = degrees.to(crs, there.apply(near)?)?;
        Ok(Self { there, back })
    }

    /// The place of a mark, with all its digits, from which a reader gets `point` again.
    pub fn place(&self, point: [f64; 2]) -> Result<[f64; 2]> {
        let mut place = self.there.apply(point)?;
        if !self.there.is_identity() {
            // A datum shift and its inverse may differ a little.
            let again = self.there.apply(self.back.apply(place)?)?;
            place = [2.0 * place[0] - unwrap(again[0], place[0]), 2.0 * place[1] - again[1]];
        }
        Ok([unwrap(place[0], 0.0), place[1]])
    }

    /// A point that is only drawn, to a tenth of a millimetre.
    pub fn vertex(&self, point: [f64; 2]) -> Result<[f64; 2]> {
        let [x, y] = self.there.apply(point)?;
        Ok([unwrap(x, 0.0), y].map(|angle| (angle * 1e9).round() / 1e9))
    }

    /// A warning if the datum shift is rough.
    pub fn doubt(&self) -> Option<String> {
        self.there.doubt.clone()
    }

    fn trail(&self, name: String, colour: &'static str, parts: &[Part]) -> Result<Trail> {
        let point = |p: Vec<f64>| Ok((self.vertex([p[0], p[1]])?, p.get(2).copied()));
        let paths = parts.iter().map(|part| part.path().into_iter().map(point).collect());
        Ok(Trail { name, colour, paths: paths.collect::<Result<_>>()?, aloft: false })
    }

    fn zone(&self, name: String, colour: &'static str, mut polygons: Vec<Polygon>) -> Result<Zone> {
        for point in polygons.iter_mut().flatten().flatten() {
            *point = self.vertex(*point)?;
        }
        Ok(Zone { name, colour, polygons })
    }
}

/// The id of a tower, or else its number.
fn name(towers: &Towers, index: usize) -> String {
    let kind = towers.kinds[index];
    match &towers.points[index].id {
        Some(id) => id.clone(),
        None => format!("{kind} {}", index + 1),
    }
}

impl Overlay {
    fn add_marks(&mut self, report: &Report, towers: &Towers, degrees: &Degrees) -> Result<()> {
        let mast = report.context().map_or(0.0, |context| context.settings.sight.observer_height);
        for (index, point) in towers.points.iter().enumerate() {
            let kind = towers.kinds[index];
            self.marks.push(Mark {
                name: name(towers, index),
                kind,
                place: degrees.place([point.x, point.y].map(|value| value.unwrap_or(f64::NAN)))?,
                elevation: point.elevation,
                mast: point.height.unwrap_or(mast),
                colour: towers.colours[index],
                fields: fields(report, kind, index, point),
            });
        }
        Ok(())
    }

    fn add_trails(&mut self, report: &Report, towers: &Towers, degrees: &Degrees) -> Result<()> {
        for (index, share) in towers.shares().iter().enumerate() {
            let name = format!("seen from {}", name(towers, index));
            self.trails.push(degrees.trail(name, towers.colours[index], share)?);
        }
        if towers.points.is_empty() {
            for (index, line) in report.lines().iter().enumerate() {
                let name = line.id().unwrap_or("line").into();
                let whole = Part { line, index, ends: line.ends() };
                self.trails.push(degrees.trail(name, GREY, &[whole])?);
            }
        }
        if report.context().is_some() {
            self.trails.push(degrees.trail("unseen".into(), UNSEEN, &report.unseen_parts())?);
            let unknown = report.unknown_parts();
            self.trails.push(degrees.trail("unknown ground".into(), GREY, &unknown)?);
        }
        self.trails.retain(|trail| !trail.paths.is_empty());
        Ok(())
    }

    fn add_zones(&mut self, report: &Report, towers: &Towers, degrees: &Degrees) -> Result<()> {
        if let Some(plan) = &towers.cells {
            for (index, area) in plan.polygons(&plan.served())?.into_iter().enumerate() {
                let name = format!("seen from {}", name(towers, index));
                self.zones.push(degrees.zone(name, towers.colours[index], area)?);
            }
            self.zones.push(degrees.zone("unseen".into(), UNSEEN, plan.area(&plan.unseen)?)?);
            let unknown = plan.area(&plan.unknown)?;
            self.zones.push(degrees.zone("unknown ground".into(), GREY, unknown)?);
        }
        for (index, area) in report.alternative_areas()?.into_iter().enumerate() {
            let name = format!("alternatives to {}", name(towers, index));
            self.zones.push(degrees.zone(name, towers.colours[index], area)?);
        }
        self.zones.retain(|zone| !zone.polygons.is_empty());
        Ok(())
    }

    fn new(report: &Report, format: &str) -> Result<Self> {
        let near = match report.region() {
            Some(region) => region.globe().xy(region.globe().home).ok(),
            None => report.profile().and_then(|line| Some(line.coordinates()?[0])),
        };
        let degrees = Degrees::new(report.crs(), near, format)?;
        let towers = Towers::new(report)?;
        let mut notes = Vec::from_iter(text::setting(report));
        notes.extend(degrees.doubt());
        notes.extend_from_slice(report.warnings());
        let mut overlay =
            Self { title: headline::title(report), notes: notes.join(". "), ..Self::default() };
        overlay.add_marks(report, &towers, &degrees)?;
        overlay.add_trails(report, &towers, &degrees)?;
        overlay.add_zones(report, &towers, &degrees)?;
        Ok(overlay)
    }

    pub fn all(reports: &[&Report], format: &str) -> Result<Vec<Self>> {
        let good = reports.iter().filter(|report| !report.is_failure());
        good.map(|report| Self::new(report, format)).collect()
    }
}
