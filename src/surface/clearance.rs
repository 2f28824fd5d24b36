//! The room that a link has above the ground.
