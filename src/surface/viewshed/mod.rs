//! Whole views: which cell centres an eye sees.
