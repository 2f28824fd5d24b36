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
mod stopping;
mod tables;
