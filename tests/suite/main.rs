//! The library and the command, through their public interfaces. One binary keeps linking short.

mod cases;
mod classic;
mod constraints;
mod header;
mod naive;
mod stopping;
