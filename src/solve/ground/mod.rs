//! Solving and verifying with true sight over a model, whatever must be seen there.

pub(super) mod alternatives;
pub(super) mod candidates;
mod duties;
mod given;
pub(super) mod problem;
pub(super) mod search;
pub(super) mod verify;
mod zones;
