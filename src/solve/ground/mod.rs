//! Solving and verifying with true sight over a model, whatever must be seen there.

mod alternatives;
pub(super) mod candidates;
mod duties;
mod last_check;
mod layout;
pub(super) mod problem;
pub(super) mod rules;
pub(super) mod run;
mod search;
pub(super) mod siting;
pub(super) mod slopes;
pub(super) mod targets;
pub(super) mod verify;
