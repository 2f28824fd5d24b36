//! One feature of a map file, as every reader delivers it.

use crate::earth::Line;
use crate::error::Result;
use serde_json::{Map, Value};

pub(super) type Attributes = Map<String, Value>;

/// A kind of geometry.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shape {
    Lines,
    Polygons,
    Points,
}

/// What KML says of a point's third coordinate.
#[derive(Clone, Copy)]
pub(super) enum Altitude {
    None,
    AboveGround(f64),
    Absolute,
}

#[derive(Default)]
pub(super) struct Geometry {
    pub points: Vec<([f64; 2], Altitude)>,
    pub lines: Vec<Line>,
    /// Each polygon as its outer ring and then its holes.
    pub polygons: Vec<Vec<Vec<[f64; 2]>>>,
}

pub(super) struct Feature {
    /// Its number in messages.
    pub number: usize,
    /// Its number in GDAL.
    pub fid: i64,
    pub id: Option<String>,
    /// Whether `id` names a point even if an attribute does.
    pub id_wins: bool,
    /// The index of its layer, in a file whose layers are read together.
    pub layer: Option<usize>,
    pub attributes: Attributes,
    pub geometry: Result<Geometry>,
}

pub(super) fn text_of(value: &Value) -> Option<String> {
    value.as_str().map(Into::into).or_else(|| value.is_number().then(|| value.to_string()))
}

/// A line from points whose height may be missing.
pub(super) fn line(points: impl Iterator<Item = ([f64; 2], Option<f64>)>) -> Line {
    let (points, z): (Vec<_>, Vec<_>) = points.unzip();
    let z =
        z.iter().any(Option::is_some).then(|| z.iter().map(|z| z.unwrap_or(f64::NAN)).collect());
    Line { points, z, ..Line::default() }
}

impl Shape {
    /// In the order in which they are taken for what a file is about.
    pub(super) const ALL: [Self; 3] = [Self::Lines, Self::Polygons, Self::Points];

    /// That of a type such as `MultiLineStringZ`, unless it may hold any.
    pub(super) fn named(name: &str) -> Option<Self> {
        let words = [
            ("POINT", Self::Points),
            ("POLYGON", Self::Polygons),
            ("SURFACE", Self::Polygons),
            ("STRING", Self::Lines),
            ("CURVE", Self::Lines),
        ];
        let name = name.to_uppercase();
        words.into_iter().find(|(word, _)| name.contains(word)).map(|(_, shape)| shape)
    }

    pub(super) fn noun(self) -> &'static str {
        match self {
            Self::Lines => "lines",
            Self::Polygons => "polygons",
            Self::Points => "points",
        }
    }
}

impl Geometry {
    pub fn add_point(&mut self, xy: [f64; 2]) {
        self.points.push((xy, Altitude::None));
    }

    pub fn add_line(&mut self, line: Line) {
        if !line.points.is_empty() {
            self.lines.push(line);
        }
    }

    pub fn add_polygon(&mut self, rings: Vec<Vec<[f64; 2]>>) {
        if rings.first().is_some_and(|outer| !outer.is_empty()) {
            self.polygons.push(rings);
        }
    }

    pub fn vertices(&self) -> usize {
        let on_lines: usize = self.lines.iter().map(|line| line.points.len()).sum();
        let on_rings: usize = self.polygons.iter().flatten().map(Vec::len).sum();
        self.points.len() + on_lines + on_rings
    }

    pub fn count(&self, shape: Shape) -> usize {
        match shape {
            Shape::Lines => self.lines.len(),
            Shape::Polygons => self.polygons.len(),
            Shape::Points => self.points.len(),
        }
    }
}

impl Feature {
    /// The feature at `index` in its file, with the id that its attributes give.
    pub fn new(index: usize, attributes: Attributes, geometry: Result<Geometry>) -> Self {
        let mut feature = Self {
            number: index + 1,
            fid: index as i64,
            id: None,
            id_wins: false,
            layer: None,
            attributes,
            geometry,
        };
        let named = |key| text_of(feature.attribute(key)?).filter(|id| !id.is_empty());
        feature.id = ["id", "name", "fid"].into_iter().find_map(named);
        feature
    }

    /// A feature of KML or GPX, which has a name beside its attributes. In a result, that name only
    /// numbers the guard.
    pub fn named(
        index: usize,
        name: Option<&str>,
        mut attributes: Attributes,
        geometry: Result<Geometry>,
    ) -> Self {
        let name = name.filter(|name| !name.is_empty());
        let name = name.filter(|_| !attributes.contains_key("format_version"));
        if let Some(name) = name {
            attributes.entry("name").or_insert(name.into());
        }
        Self { id: name.map(Into::into), id_wins: true, ..Self::new(index, attributes, geometry) }
    }

    /// The attribute `name`, in any case.
    pub fn attribute(&self, name: &str) -> Option<&Value> {
        let mut attributes = self.attributes.iter();
        attributes.find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|(_, value)| value)
    }

    pub fn has(&self, shape: Shape) -> bool {
        self.geometry.as_ref().is_ok_and(|geometry| geometry.count(shape) > 0)
    }
}
