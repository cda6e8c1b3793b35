//! Cid: a first-order functional language with logic variables (Jagadeesan, Pingali and
//! Panangaden 1991).
//!
//! [`check`] takes Id Nouveau's surface forms to the core of Figure 1. The two semantics,
//! [`operational`] and [`closure`], see only that core and share no code. [`direct`] gives the
//! surface forms a meaning of their own, as a check on the desugaring.

mod check;
pub mod closure;
mod desugar;
pub mod direct;
pub mod operational;
mod print;
#[cfg(test)]
mod tests;
mod tree;

pub use check::check;
pub use tree::{Body, Definition, Expr, Func, Function, Kind, Program};
