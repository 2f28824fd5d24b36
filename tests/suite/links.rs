//! Links and relays, against a naive test and brute force.
