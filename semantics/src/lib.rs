//! What programs mean: the reference semantics of [educt](https://docs.rs/educt).
//!
//! Each language has a module with its syntax, its static checks and the semantics its paper gives
//! it. Depend on the `educt` crate, not on this one: only what `educt` exports is stable.

#![forbid(unsafe_code)]

pub mod budget;
pub mod chain;
pub mod cid;
pub mod coverage;
pub mod de;
pub mod denotation;
pub mod diagnostic;
pub mod direct;
pub mod fl;
pub mod flo;
pub mod il;
pub mod iswum;
pub mod language;
pub mod limits;
pub mod names;
pub mod nvil;
pub mod observation;
pub mod op;
pub mod outcome;
pub mod syntax;
pub mod table;
pub mod tree;
pub mod value;
