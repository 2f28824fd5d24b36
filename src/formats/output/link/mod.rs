//! Writers for networks of links.
