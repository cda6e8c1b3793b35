//! The papers' own methods of running intensional programs.

mod codes;
mod pointwise;

pub mod eduction;
pub mod generalised;
pub mod rewrite;
