//! Part of a cover: the columns that cover the most within a budget, or enough at the least cost.
//!
//! What may be covered is laid out on one [`Line`], so that a column is a list of runs and a weight
//! is a length. [`plans`] finds good columns, [`prices`] bounds every plan and rules out columns
//! that no better plan can use, and [`proof`] gives the rest to HiGHS if it is small enough.

mod cells;
mod coverage;
mod knapsack;
mod line;
mod plan;
pub(crate) mod plans;
pub(crate) mod prices;
pub(crate) mod proof;
mod swaps;

pub(crate) use knapsack::{Knapsack, Limit};
pub(crate) use line::{Line, ROUNDING, Run, TOLERANCE, UNITS};
