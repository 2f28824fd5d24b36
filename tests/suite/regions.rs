//! Regions, against plain rays and brute force.
