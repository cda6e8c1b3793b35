//! What [educt](https://docs.rs/educt) puts under test: the papers' translations, eduction, the
//! optimiser and the fast engines.
//!
//! Depend on the `educt` crate, not on this one: only what `educt` exports is stable.

mod codes;
mod pointwise;
#[cfg(test)]
mod samples;

pub mod eduction;
pub mod embed;
pub mod engine;
pub mod haskell;
pub mod intensionalise;
pub mod machine;
pub mod optimise;
pub mod prolog;
pub mod rewrite;
pub mod yaghi;
