//! Well-known binary, with ISO's codes for z and m or with the older flags.

use super::{Position, Tree, check_depth};
use crate::error::{Result, bail};

const Z_FLAG: u32 = 1 << 31;
const M_FLAG: u32 = 1 << 30;

/// Reads one geometry, in its own byte order and dimensions.
struct Cursor<'a, 'b> {
    rest: &'a mut &'b [u8],
    big_endian: bool,
    z: bool,
    m: bool,
}

impl Cursor<'_, '_> {
    /// The next bytes, the least significant first.
    fn take<const N: usize>(&mut self) -> Result<[u8; N]> {
        let Some((&(mut bytes), rest)) = self.rest.split_first_chunk() else {
            bail!(Input, "its geometry is cut short");
        };
        *self.rest = rest;
        if self.big_endian {
            bytes.reverse();
        }
        Ok(bytes)
    }

    fn number(&mut self) -> Result<f64> {
        self.take().map(f64::from_le_bytes)
    }

    fn position(&mut self) -> Result<Position> {
        let mut position = [self.number()?, self.number()?, f64::NAN];
        if self.z {
            position[2] = self.number()?;
        }
        if self.m {
            self.number()?;
        }
        Ok(position)
    }

    /// A count and so many items. The count is not trusted with an allocation.
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        for _ in 0..u32::from_le_bytes(self.take()?) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn straight(&mut self) -> Result<Tree> {
        self.list(Self::position).map(Tree::Straight)
    }
}

fn tree(rest: &mut &[u8], depth: usize) -> Result<Tree> {
    check_depth(depth)?;
    let mut cursor = Cursor { rest, big_endian: false, z: false, m: false };
    cursor.big_endian = cursor.take()? == [0];
    let code = u32::from_le_bytes(cursor.take()?);
    let iso = code & !(Z_FLAG | M_FLAG);
    cursor.z = code & Z_FLAG != 0 || matches!(iso / 1000, 1 | 3);
    cursor.m = code & M_FLAG != 0 || matches!(iso / 1000, 2 | 3);
    let part = |cursor: &mut Cursor| tree(cursor.rest, depth + 1);
    match if iso < 4000 { iso % 1000 } else { 0 } {
        1 => cursor.position().map(Tree::Point),
        2 => cursor.straight(),
        // A polygon, or a triangle.
        3 | 17 => cursor.list(Cursor::straight).map(Tree::Polygon),
        8 => cursor.list(Cursor::position).map(Tree::Arcs),
        9 => cursor.list(part).map(Tree::Compound),
        10 => cursor.list(part).map(Tree::Polygon),
        // The multiple types, a collection, a polyhedral surface and a TIN.
        4..=7 | 11 | 12 | 15 | 16 => cursor.list(part).map(Tree::Many),
        _ => bail!(Input, "its geometry has the unknown type {code}"),
    }
}

pub(super) fn parse(mut bytes: &[u8]) -> Result<Tree> {
    tree(&mut bytes, 0)
}
