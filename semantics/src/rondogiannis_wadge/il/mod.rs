//! IL, the higher-order intensional language of Rondogiannis and Wadge 1999, §6.

mod check;
mod inference;
mod syntax;
mod types;
mod warnings;
mod world;

pub mod synchronic;

pub use crate::syntax::{Dimension, ISeq, Label, Switch, inverse};
pub use check::check;
pub use syntax::{Binding, Definition, Expr, Program, Signature};
pub use types::Type;
pub use warnings::warnings;
pub use world::World;
