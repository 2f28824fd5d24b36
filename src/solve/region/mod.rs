//! Solving and verifying on a region.
