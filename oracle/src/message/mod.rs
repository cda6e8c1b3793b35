//! What is said to people: errors with their places, and text made safe to show.

pub(crate) mod error;
pub(crate) mod escape;
pub(crate) mod panics;
