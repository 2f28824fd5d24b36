//! A geometry as a GeoPackage stores it: a header, its envelope, and WKB in two dimensions.

use crate::formats::output::shapes::Geometry;

/// The magic, the version, and flags that say little-endian with an envelope of x and y.
const HEADER: [u8; 4] = [b'G', b'P', 0, 0b11];

/// The types of WKB.
const POINT: u32 = 1;
const LINE_STRING: u32 = 2;
const POLYGON: u32 = 3;
const MULTI_LINE_STRING: u32 = 5;
const MULTI_POLYGON: u32 = 6;

pub(super) struct Envelope {
    pub low: [f64; 2],
    pub high: [f64; 2],
}

impl Envelope {
    pub const EMPTY: Self = Self { low: [f64::INFINITY; 2], high: [f64::NEG_INFINITY; 2] };

    fn include(&mut self, point: [f64; 2]) {
        self.low = [0, 1].map(|axis| self.low[axis].min(point[axis]));
        self.high = [0, 1].map(|axis| self.high[axis].max(point[axis]));
    }
}

struct Wkb {
    bytes: Vec<u8>,
    envelope: Envelope,
}

impl Wkb {
    fn start(&mut self, kind: u32) {
        self.bytes.push(1);
        self.bytes.extend(kind.to_le_bytes());
    }

    fn count(&mut self, count: usize) {
        self.bytes.extend((count as u32).to_le_bytes());
    }

    fn position(&mut self, position: &[f64]) {
        self.envelope.include([position[0], position[1]]);
        self.bytes.extend(position[0].to_le_bytes());
        self.bytes.extend(position[1].to_le_bytes());
    }

    fn path(&mut self, path: &[impl AsRef<[f64]>]) {
        self.count(path.len());
        for position in path {
            self.position(position.as_ref());
        }
    }

    fn geometry(&mut self, geometry: &Geometry) {
        match geometry {
            Geometry::Point(position) => {
                self.start(POINT);
                self.position(position);
            }
            Geometry::LineString(path) => {
                self.start(LINE_STRING);
                self.path(path);
            }
            Geometry::MultiLineString(paths) => {
                self.start(MULTI_LINE_STRING);
                self.count(paths.len());
                for path in paths {
                    self.start(LINE_STRING);
                    self.path(path);
                }
            }
            Geometry::MultiPolygon(polygons) => {
                self.start(MULTI_POLYGON);
                self.count(polygons.len());
                for rings in polygons {
                    self.start(POLYGON);
                    self.count(rings.len());
                    for ring in rings {
                        self.path(ring);
                    }
                }
            }
        }
    }
}

/// The blob of `geometry` in the CRS with the id `system`, unless it is empty. `extent` grows to
/// hold it.
pub(super) fn encode(geometry: &Geometry, system: i32, extent: &mut Envelope) -> Option<Vec<u8>> {
    let mut wkb = Wkb { bytes: Vec::new(), envelope: Envelope::EMPTY };
    wkb.geometry(geometry);
    let Envelope { low, high } = wkb.envelope;
    if low[0] > high[0] {
        return None;
    }
    extent.include(low);
    extent.include(high);
    let mut blob = HEADER.to_vec();
    blob.extend(system.to_le_bytes());
    for bound in [low[0], high[0], low[1], high[1]] {
        blob.extend(bound.to_le_bytes());
    }
    blob.append(&mut wkb.bytes);
    Some(blob)
}
