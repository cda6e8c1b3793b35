//! The native tier: the code of either register machine, compiled to machine code by Cranelift.
//!
//! Machine code has only the fast paths, and works on the interpreter's own stack and heap. Where it
//! cannot go on, it writes its registers into the record and returns, and the interpreter takes over
//! until the next call. So big numbers, collections, budgets and every ⊥ are handled in one place.
#![cfg_attr(not(feature = "native"), allow(dead_code))]

mod analysis;
mod bounds;
mod inline;
mod ir;
mod liveness;
mod sorts;

#[cfg(feature = "native")]
mod emit;
#[cfg(feature = "native")]
mod executable;
#[cfg(feature = "native")]
mod link;
#[cfg(feature = "native")]
#[allow(unsafe_code)]
mod run;

#[cfg(not(feature = "native"))]
#[path = "absent.rs"]
mod executable;

pub(super) use executable::Executable;
pub(super) use ir::{
    Arithmetic, Layout, Miss, Need, Op, Operand, Program, Relation, Routine, Test, Thunk,
};
pub(super) use sorts::Sorts;

educt_semantics::rules! {
    /// What the native tier compiled, or met as it ran.
    pub enum Event in "native tier" {
        IdleCheck = "check of sort removed",
        IdleOverflow = "check for overflow removed",
        Inline = "call expanded",
        Exit = "interpreter takes over",
        Decline = "argument of an unforeseen sort",
    }
}

/// Which routines are compiled.
#[derive(Clone, Copy)]
pub(super) enum Scope {
    /// All, at once.
    Whole,
    /// Each when the interpreter has entered it often.
    Hot,
}

/// Why there is no machine code.
#[derive(Clone, Copy, Debug)]
pub(super) enum Refusal {
    #[cfg(not(feature = "native"))]
    LeftOut,
    NoBackEnd,
    NoExecutableMemory,
    TooLarge,
}

impl Refusal {
    /// The line of `--stats`.
    pub fn statistic(self) -> &'static str {
        match self {
            #[cfg(not(feature = "native"))]
            Self::LeftOut => "runs left to the interpreter, as this build has no native tier",
            Self::NoBackEnd => "runs left to the interpreter, as this machine has no back end",
            Self::NoExecutableMemory => {
                "runs left to the interpreter, as executable memory was refused"
            }
            Self::TooLarge => "runs left to the interpreter, as the code is too large to compile",
        }
    }
}

/// The interpreter's state, as machine code needs it.
pub(super) struct Memory<'a, W> {
    pub stack: &'a mut [W],
    /// Where the current record starts.
    pub base: &'a mut usize,
    /// The address of the next instruction.
    pub next: &'a mut usize,
    pub statics: &'a [W],
    pub heap: &'a mut Vec<W>,
    /// The part of the heap's capacity that is free. Objects are taken from its start.
    pub room: &'a mut std::ops::Range<usize>,
}

/// How machine code left the interpreter's state.
pub(super) enum Left<W> {
    /// The next instruction is the interpreter's to do.
    Unfinished,
    /// The current record has this value to return.
    Returning(W),
}
