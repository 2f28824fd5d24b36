//! Vertices, and their numbers in a mirrored chain.

pub(crate) type Vertex = [i64; 2];

/// Positive where the chain `a, b, c` turns upwards.
#[inline]
pub(super) fn turn(a: Vertex, b: Vertex, c: Vertex) -> i128 {
    i128::from(b[0] - a[0]) * i128::from(c[1] - b[1])
        - i128::from(b[1] - a[1]) * i128::from(c[0] - b[0])
}

#[derive(Clone, Copy)]
pub(super) struct Mirror {
    /// The last vertex, if the chain is mirrored.
    pub last: Option<usize>,
}

impl Mirror {
    /// Translates a vertex index between the chain and the terrain, in either direction.
    #[inline]
    pub fn index(self, vertex: usize) -> usize {
        self.last.map_or(vertex, |last| last - vertex)
    }

    /// The terrain's name for `edge`, and which of its parts `a` and `b` comes first there.
    #[inline]
    pub fn undo<T>(self, edge: usize, a: T, b: T) -> (usize, T) {
        if self.last.is_some() { (self.index(edge + 1), b) } else { (edge, a) }
    }
}
