//! The geometries of OGC's Simple Features and the curves of SQL/MM, in binary and as text. The
//! `wkb` and `wkt` crates read no curves.

mod arc;
mod wkb;
mod wkt;

use crate::error::{Result, bail};
use crate::formats::feature::{Geometry, line};
use crate::limits;

pub(super) use wkt::{is_wkt, split_srid};

/// x, y and z, which is NaN if there is none.
type Position = [f64; 3];

enum Tree {
    Point(Position),
    Straight(Vec<Position>),
    /// Arcs of circles through three positions each, the last of which starts the next.
    Arcs(Vec<Position>),
    /// Curves that are joined end to end.
    Compound(Vec<Tree>),
    /// Curves that are the outer ring and the holes.
    Polygon(Vec<Tree>),
    Many(Vec<Tree>),
}

fn check_depth(depth: usize) -> Result<()> {
    if depth > limits::NESTING {
        bail!(Limit, "a geometry may be nested at most {} deep", limits::NESTING);
    }
    Ok(())
}

/// Reads the geometries of one layer.
#[derive(Default)]
pub(super) struct Reader {
    /// The vertices that arcs have become so far.
    made: usize,
}

impl Reader {
    pub fn binary(&mut self, bytes: &[u8]) -> Result<Geometry> {
        self.geometry(wkb::parse(bytes)?)
    }

    pub fn text(&mut self, text: &str) -> Result<Geometry> {
        self.geometry(wkt::parse(text)?)
    }

    fn geometry(&mut self, tree: Tree) -> Result<Geometry> {
        let mut geometry = Geometry::default();
        self.add(&mut geometry, tree)?;
        Ok(geometry)
    }

    fn arcs(&mut self, controls: &[Position]) -> Result<Vec<Position>> {
        if controls.len().is_multiple_of(2) && !controls.is_empty() {
            bail!(Input, "a circular string has an even number of points");
        }
        let mut path = Vec::from_iter(controls.first().copied());
        for three in controls.windows(3).step_by(2) {
            let room = limits::VERTICES - self.made;
            let Some(mut more) = arc::vertices([three[0], three[1], three[2]], room) else {
                bail!(Limit, "the arcs of a layer may make at most {} vertices", limits::VERTICES);
            };
            self.made += more.len();
            path.append(&mut more);
        }
        Ok(path)
    }

    fn path(&mut self, curve: Tree) -> Result<Vec<Position>> {
        match curve {
            Tree::Straight(path) => Ok(path),
            Tree::Arcs(controls) => self.arcs(&controls),
            Tree::Compound(parts) => {
                let mut path: Vec<Position> = Vec::new();
                for part in parts {
                    let more = self.path(part)?;
                    let joined =
                        path.last().zip(more.first()).is_some_and(|(a, b)| a[..2] == b[..2]);
                    path.extend(&more[usize::from(joined)..]);
                }
                Ok(path)
            }
            _ => bail!(Input, "a part of a curve or a polygon is no curve"),
        }
    }

    fn add(&mut self, geometry: &mut Geometry, tree: Tree) -> Result<()> {
        match tree {
            // That is how WKB writes an empty point.
            Tree::Point([x, y, _]) if x.is_nan() && y.is_nan() => {}
            Tree::Point([x, y, _]) => geometry.add_point([x, y]),
            Tree::Polygon(curves) => {
                let mut rings = Vec::new();
                for curve in curves {
                    rings.push(self.path(curve)?.into_iter().map(|[x, y, _]| [x, y]).collect());
                }
                geometry.add_polygon(rings);
            }
            Tree::Many(parts) => parts.into_iter().try_for_each(|part| self.add(geometry, part))?,
            curve => {
                let point = |[x, y, z]: Position| ([x, y], Some(z).filter(|z| !z.is_nan()));
                geometry.add_line(line(self.path(curve)?.into_iter().map(point)));
            }
        }
        Ok(())
    }
}
