//! A subset of Haskell, with closures and lazy data: the source language of Fourtounis, Papaspyrou
//! and Rondogiannis (2013).
//!
//! [`syntax::parse`] reads a text into a `Term`, and [`check`] resolves its names and infers its
//! types, which gives a [`Program`]. [`denotational`] says what that means. [`zoil`] is the
//! intensional language that it translates to.

mod check;
pub mod denotational;
mod infer;
mod layered;
pub mod observe;
mod prelude;
pub mod primitive;
mod tree;
pub mod types;
pub mod zoil;

pub use crate::syntax::haskell as syntax;
pub use check::check;
pub use tree::{
    Binding, Bindings, Body, Builtin, Clause, Expr, Generality, Implementation, Kind, Pattern,
    PatternKind, Program, Role, Site, Variable,
};
