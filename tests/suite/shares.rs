//! Shares and budgets, against brute force.
