//! Set cover on whole networks, and stops.
