//! What programs mean: the reference semantics of [educt](https://docs.rs/educt).
//!
//! Each language has a module with its syntax, its static checks and the semantics its paper gives
//! it. Depend on the `educt` crate, not on this one: only what `educt` exports is stable.

#![forbid(unsafe_code)]

mod domain;
mod jagadeesan;
mod metering;
mod rondogiannis_wadge;
mod yaghi;

pub mod de;
pub mod diagnostic;
pub mod haskell;
pub mod syntax;
pub mod tree;

// The folders group the modules for a reader. Code names each module by itself, as the papers do.
pub use domain::{chain, denotation, observation, op, outcome, value};
pub use jagadeesan::cid;
pub use metering::{budget, coverage, limits, table};
pub use rondogiannis_wadge::{fl, il, nvil};
pub use syntax::{direct, language};
pub use tree::names;
pub use yaghi::{flo, iswum};
