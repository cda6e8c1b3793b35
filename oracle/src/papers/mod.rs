//! The papers' examples and theorems, and the planted faults that measure the suite.

pub(crate) mod examples;
pub(crate) mod laws;
pub(crate) mod mutants;
