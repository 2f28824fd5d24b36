//! The `link` command.

use crate::Outcome;

#[derive(clap::Args)]
pub struct Arguments {}

pub fn run(_: &Arguments) -> Outcome<u8> {
    Err("links are not supported yet".into())
}
