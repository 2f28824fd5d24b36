//! The library and the command, through their public interfaces. One binary keeps linking short.

mod cases;
mod classic;
mod command;
mod constraints;
mod fuzz;
mod fuzz_rasters;
mod header;
mod lines;
mod links;
mod naive;
mod networks;
mod regions;
mod results;
mod routes;
mod shares;
mod siting;
mod stopping;
mod tables;
