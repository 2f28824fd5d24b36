//! The library and the command, through their public interfaces. One binary keeps linking short.

mod cases;
mod classic;
mod command;
mod constraints;
mod fuzz;
mod fuzz_rasters;
mod header;
mod layers;
mod lines;
mod links;
mod naive;
mod naive_model;
mod networks;
mod observers;
mod places;
mod regions;
mod results;
mod routes;
mod shares;
mod siting;
mod stopping;
mod tables;
mod true_sight;
