//! What [educt](https://docs.rs/educt) puts under test: the papers' translations, eduction, the
//! optimiser and the fast engines.
//!
//! Depend on the `educt` crate, not on this one: only what `educt` exports is stable.

#![deny(unsafe_code)]

#[cfg(test)]
mod samples;

pub mod cid_machine;
pub mod educe;
pub mod engine;
pub mod export;
pub mod optimise;
pub mod translate;
