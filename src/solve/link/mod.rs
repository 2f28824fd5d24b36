//! The fewest relays that join some stations.
