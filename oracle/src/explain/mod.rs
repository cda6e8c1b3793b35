//! Pictures of a computation: an HTML page, and graphs for Graphviz.

pub(crate) mod dot;
pub(crate) mod page;
mod steps;
