//! Moves points from one CRS to another, on any number of threads.

use super::proj::{Fallible, Mover};
use crate::error::{Result, bail, fault};
use std::sync::{Arc, Mutex};

/// Up to so many threads can convert at once.
const LANES: usize = 13;

/// On a cache line of its own, so that two threads do not fight over one.
#[derive(Default)]
#[repr(align(64))]
struct Lane(Mutex<Option<Mover>>);

struct Pipeline {
    text: String,
    lanes: [Lane; LANES],
}

#[derive(Clone)]
pub(crate) struct Conversion {
    pipeline: Option<Arc<Pipeline>>,
    /// A warning if its datum shift is rough.
    pub doubt: Option<String>,
}

impl Conversion {
    pub const NONE: Self = Self { pipeline: None, doubt: None };

    pub(super) fn new(text: String, doubt: Option<String>) -> Fallible<Self> {
        if text == "+proj=noop" {
            return Ok(Self { pipeline: None, doubt });
        }
        Mover::new(&text)?;
        Ok(Self { pipeline: Some(Arc::new(Pipeline { text, lanes: Default::default() })), doubt })
    }

    pub fn is_identity(&self) -> bool {
        self.pipeline.is_none()
    }

    fn run(&self, point @ [x, y]: [f64; 2], forwards: bool) -> Result<[f64; 2]> {
        let Some(pipeline) = &self.pipeline else { return Ok(point) };
        // Each thread starts at a lane of its own, which its stack tells.
        let own = (std::ptr::from_ref(&point).addr() >> 21) % LANES;
        let mut lane =
            pipeline.lanes[own].0.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        let mover = match &mut *lane {
            Some(mover) => mover,
            empty => empty
                .insert(Mover::new(&pipeline.text).map_err(|cause| fault!(Internal, "{cause}"))?),
        };
        let moved = mover.apply(point, forwards);
        if !(moved[0] + moved[1]).is_finite() {
            bail!(
                Input,
                "the point {x}, {y} is not valid in its CRS, or has no place in the other; if x and y are swapped, put the longitude or easting first"
            );
        }
        Ok(moved)
    }

    pub fn apply(&self, point: [f64; 2]) -> Result<[f64; 2]> {
        self.run(point, true)
    }

    pub fn undo(&self, point: [f64; 2]) -> Result<[f64; 2]> {
        self.run(point, false)
    }
}
