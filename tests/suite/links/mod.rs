//! Links: their room against naive code, counts against brute force, the formats and the command.

mod clearance;
mod command;
mod counts;
mod land;
mod planning;
