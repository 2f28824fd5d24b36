//! The C ABI. cbindgen turns these files into `include/tguard.h`, whose preamble in `cbindgen.toml`
//! states the contract that every function's safety rests on.
#![allow(unsafe_code, non_camel_case_types, clippy::missing_safety_doc)]

mod boundary;
mod codes;
mod content;
mod dem;
mod jobs;
mod link;
mod link_tables;
mod options;
mod outline;
mod points;
mod profile;
mod read_options;
mod region;
mod report;
mod route;
mod sites;
mod tables;
mod text;
mod views;
mod viewshed;
mod writing;
mod zones;
