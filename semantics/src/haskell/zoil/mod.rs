//! ZOIL, the zero-order intensional language with constructors that the generalised translation
//! gives (Fourtounis, Papaspyrou and Rondogiannis 2013).
//!
//! A context is ⟨l, w, μ⟩: a label, the caller's whole context, and the contexts of the data under
//! examination. The text uses Haskell's tokens, layout and `data` declarations.

mod check;
pub mod synchronic;
mod write;

pub use super::syntax::parse_zoil as parse;
pub use check::check;
pub use write::{Spelling, is_reserved};

use super::observe::Output;
use super::primitive::{Primitive, Scalar};
use super::types::{Con, DataTypes};
use crate::names::{Names, Var};
use crate::tree::{Operand, Operands};
use rustc_hash::FxHashMap;

/// Nullary equations.
#[derive(Clone, Debug)]
pub struct Program {
    /// The variables.
    pub names: Names,
    /// The equation of each variable, by its index.
    pub equations: Vec<Equation>,
    /// The formals of each constructor's function, which are its fields.
    pub fields: FxHashMap<Con, Vec<Var>>,
    /// The data types. Only printing needs more of them than their constructors.
    pub data: DataTypes,
    /// The variable whose value at the empty context is printed.
    pub result: Var,
    /// How it is printed.
    pub output: Output,
}

/// `x = e`, or `global x = e`.
#[derive(Clone, Debug)]
pub struct Equation {
    /// `e`.
    pub body: Expr,
    /// Whether its value at every context is its value at the empty one.
    pub is_global: bool,
}

/// An expression, with its value at the context c = ⟨l, w, μ⟩.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr {
    /// Its body at ⟨l, w, []⟩.
    Var(Var),
    /// `3`, or `integer 3`.
    Literal(Scalar),
    /// The operation on its operands at c.
    Primitive(Primitive, Operands<Expr>),
    /// `error e` or `undefined`: ⊥.
    Error(Option<Operand<Expr>>),
    /// `call_i e`: `e` at ⟨i, c, []⟩.
    Call(u32, Operand<Expr>),
    /// `actuals e₀ e₁ …`: the l-th, at w.
    Actuals(Operands<Expr>),
    /// `K k₀ k₁ …`: the pair of K and c. The names after it say which variables are its fields.
    Constructor(Con),
    /// `case e of { K -> a; …; _ -> b }`: if `e` is the pair of K and d, the arm for K at ⟨l, w, d : μ⟩.
    /// Only the last arm, which has no constructor, takes a scalar, and d is then the empty context.
    Case(Operand<Expr>, Operands<(Option<Con>, Expr)>),
    /// `#m e`: `e` at the m-th context of μ.
    Examined(u32, Operand<Expr>),
}
