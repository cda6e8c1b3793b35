//! Fixpoint induction. A hypothesis says that a call of one program equals a call of the other.
//!
//! Write fₖ for the k-th approximant of f. If fₖ ⊑ g for every hypothesis gives fₖ₊₁ ⊑ g for every
//! hypothesis, then f ⊑ g. The same with the programs exchanged gives g ⊑ f. One direction alone
//! would let a program that runs for ever equal any other.

mod arguments;
mod guess;
mod matching;
mod rules;
mod steps;

pub(super) use arguments::Arguments;
pub(super) use matching::{Matched, matched};
pub(super) use steps::{Strength, by_solver, clues};

use super::terms::Term;

/// A term of the source and one of the target.
pub(super) type Pair = [Term; 2];
