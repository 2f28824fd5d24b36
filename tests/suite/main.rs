//! The library and the command, through their public interfaces. One binary keeps linking short.

mod cases;
mod classic;
mod command;
mod constraints;
mod fuzz;
mod header;
mod lines;
mod naive;
mod results;
mod routes;
mod siting;
mod stopping;
mod tables;
