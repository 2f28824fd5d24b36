//! Well-known text, as ISO, GDAL, PostGIS and QGIS spell it.

use super::{Position, Tree, check_depth};
use crate::error::{Error, Result, fault};

#[derive(Clone, Copy)]
enum Type {
    Point,
    Straight,
    Arcs,
    Compound,
    Polygon,
    /// Its parts have this type unless they name another.
    Many(&'static Type),
}

const TYPES: [(&str, Type); 15] = [
    ("POINT", Type::Point),
    ("LINESTRING", Type::Straight),
    ("CIRCULARSTRING", Type::Arcs),
    ("COMPOUNDCURVE", Type::Compound),
    ("POLYGON", Type::Polygon),
    ("CURVEPOLYGON", Type::Polygon),
    ("TRIANGLE", Type::Polygon),
    ("MULTIPOINT", Type::Many(&Type::Point)),
    ("MULTILINESTRING", Type::Many(&Type::Straight)),
    ("MULTICURVE", Type::Many(&Type::Straight)),
    ("MULTIPOLYGON", Type::Many(&Type::Polygon)),
    ("MULTISURFACE", Type::Many(&Type::Polygon)),
    ("POLYHEDRALSURFACE", Type::Many(&Type::Polygon)),
    ("TIN", Type::Many(&Type::Polygon)),
    ("GEOMETRYCOLLECTION", Type::Many(&Type::Point)),
];

struct Cursor<'a> {
    rest: &'a str,
    /// Whether a third number is a measure, and no height.
    measured: bool,
}

impl Cursor<'_> {
    /// Passes `word`, in any case, if it is next.
    fn eat(&mut self, word: &str) -> bool {
        self.rest = self.rest.trim_start();
        let found = self.rest.get(..word.len()).is_some_and(|next| next.eq_ignore_ascii_case(word));
        if found {
            self.rest = &self.rest[word.len()..];
        }
        found
    }

    fn malformed(&self) -> Error {
        match self.rest.chars().take(30).collect::<String>() {
            next if next.is_empty() => {
                fault!(Input, "its WKT is cut short; if it has commas, quote it")
            }
            next => fault!(Input, "its WKT is malformed at {next:?}"),
        }
    }

    fn expect(&mut self, word: &str) -> Result<()> {
        if self.eat(word) { Ok(()) } else { Err(self.malformed()) }
    }

    /// Passes a type and its dimensions, if they are next.
    fn name(&mut self) -> Option<Type> {
        let (_, kind) = TYPES.into_iter().find(|(name, _)| self.eat(name))?;
        let z = self.eat("Z");
        self.measured |= self.eat("M") && !z;
        Some(kind)
    }

    fn position(&mut self) -> Result<Position> {
        let (text, rest) =
            self.rest.split_at(self.rest.find([',', ')']).unwrap_or(self.rest.len()));
        let numbers: Option<Vec<f64>> = text.split_whitespace().map(|n| n.parse().ok()).collect();
        let position = match numbers.as_deref() {
            Some(&[x, y]) => [x, y, f64::NAN],
            Some(&[x, y, _]) if self.measured => [x, y, f64::NAN],
            Some(&[x, y, z] | &[x, y, z, _]) => [x, y, z],
            _ => return Err(self.malformed()),
        };
        self.rest = rest;
        Ok(position)
    }

    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        if self.eat("EMPTY") {
            return Ok(Vec::new());
        }
        self.expect("(")?;
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        self.expect(")")?;
        Ok(items)
    }

    /// The points of a multipoint may go without brackets.
    fn point(&mut self) -> Result<Tree> {
        if self.eat("EMPTY") {
            return Ok(Tree::Many(Vec::new()));
        }
        let bracketed = self.eat("(");
        let position = self.position()?;
        if bracketed {
            self.expect(")")?;
        }
        Ok(Tree::Point(position))
    }

    fn tree(&mut self, unnamed: Type, depth: usize) -> Result<Tree> {
        check_depth(depth)?;
        let kind = self.name().unwrap_or(unnamed);
        let curve = |cursor: &mut Self| cursor.tree(Type::Straight, depth + 1);
        match kind {
            Type::Point => self.point(),
            Type::Straight => self.list(Self::position).map(Tree::Straight),
            Type::Arcs => self.list(Self::position).map(Tree::Arcs),
            Type::Compound => self.list(curve).map(Tree::Compound),
            Type::Polygon => self.list(curve).map(Tree::Polygon),
            Type::Many(&part) => self.list(|cursor| cursor.tree(part, depth + 1)).map(Tree::Many),
        }
    }
}

/// The code in PostGIS's `SRID=4326;`, and the text after it.
pub(in crate::formats::vector) fn split_srid(text: &str) -> (Option<&str>, &str) {
    let parts = text.strip_prefix("SRID=").and_then(|rest| rest.split_once(';'));
    parts.map_or((None, text), |(code, rest)| (Some(code), rest))
}

/// Whether `text` starts like a geometry, and not like a place called "Point (north)".
pub(in crate::formats::vector) fn is_wkt(text: &str) -> bool {
    let mut cursor = Cursor { rest: split_srid(text).1, measured: false };
    if cursor.name().is_none() || !cursor.eat("(") {
        return false;
    }
    while ["(", "EMPTY", ","].iter().any(|word| cursor.eat(word)) || cursor.name().is_some() {}
    cursor.position().is_ok()
}

pub(super) fn parse(text: &str) -> Result<Tree> {
    let mut cursor = Cursor { rest: text, measured: false };
    let kind = cursor.name().ok_or_else(|| cursor.malformed())?;
    let tree = cursor.tree(kind, 0)?;
    if cursor.rest.trim().is_empty() { Ok(tree) } else { Err(cursor.malformed()) }
}
