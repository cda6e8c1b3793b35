//! The optimiser for the Haskell subset. Each pass takes a first-order [`Program`] to another with
//! the same value, the undefined parts included, and can be run alone.
//!
//! What it leaves is the input of a back end. Beyond the program's meaning, a back end should read
//! three things off its form:
//!
//! - a function that starts by `seq` on some formals wants them computed ([`strict_formals`]);
//! - `let x = e in case x of …` needs no suspension, unless `e` uses `x`;
//! - a `let` whose variable is used only as the result of its body is a jump ([`joins`]).

mod fuse;
mod groups;
mod joins;
mod prune;
mod rewrite;
mod sink;
mod strictness;

pub use joins::joins;
pub use strictness::strict_formals;

use super::Graph;
use crate::translate::generalised::core::Program;
use educt_semantics::budget::Meter;
use educt_semantics::names::Var;
use rustc_hash::FxHashMap;

educt_semantics::rules! {
    /// What a pass did, after the name of the pass.
    pub enum Optimisation in "optimiser on Haskell" {
        PruneDefinition = "prune: dead definition",
        PruneArm = "prune: closure that is never built",
        FoldOperator = "propagate: operator on constants",
        KnownConstructor = "propagate: known constructor",
        CaseOfCase = "propagate: case of a case",
        MergeCases = "propagate: variable examined again",
        IdleSeq = "propagate: value computed already",
        ConstantGlobal = "propagate: constant global",
        UnusedLocal = "propagate: unused local",
        OnlyUse = "propagate: only use",
        CopyFunction = "specialise: copy",
        NestedClosure = "specialise: closure in a closure",
        ConstantClosure = "specialise: constant closure",
        Unfold = "specialise: call that gives a function",
        AppliedCall = "specialise: call that is applied",
        AppliedCase = "specialise: case that is applied",
        InlineSmall = "inline: small function",
        InlineOnce = "inline: only call",
        FuseCalls = "fuse: consumer and producer",
        FuseAgain = "fuse: result that is no constructor",
        Sink = "sink: one arm",
        StrictFormal = "strictness: formal",
        StrictLocal = "strictness: local",
    }
}

/// A pass of the optimiser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pass {
    /// Drops dead definitions, and the arms for closures that are never built.
    Prune,
    /// Resolves constants and known constructors, and moves a local to its only use.
    Propagate,
    /// Propagates, and copies a function for the closures that are passed to it.
    Specialise,
    /// Propagates, and replaces calls by the bodies of their functions.
    Inline,
    /// Makes one function of a consumer and the producer of its argument.
    Fuse,
    /// Moves a local into the one arm that uses it.
    Sink,
    /// Computes first what is sure to be needed.
    Strictness,
}

impl Pass {
    /// Every pass.
    pub const ALL: [Self; 7] = [
        Self::Prune,
        Self::Propagate,
        Self::Specialise,
        Self::Inline,
        Self::Fuse,
        Self::Sink,
        Self::Strictness,
    ];

    /// The passes as [`optimise`] runs them. Inlining shows closures to specialise for, and a
    /// specialised `apply` is small enough to inline.
    pub const PIPELINE: [Self; 12] = [
        Self::Prune,
        Self::Specialise,
        Self::Inline,
        Self::Specialise,
        Self::Inline,
        Self::Specialise,
        Self::Inline,
        Self::Fuse,
        Self::Inline,
        Self::Propagate,
        Self::Sink,
        Self::Strictness,
    ];

    /// Its name on the command line and in findings.
    pub fn name(self) -> &'static str {
        match self {
            Self::Prune => "prune",
            Self::Propagate => "propagate",
            Self::Specialise => "specialise",
            Self::Inline => "inline",
            Self::Fuse => "fuse",
            Self::Sink => "sink",
            Self::Strictness => "strictness",
        }
    }

    /// Runs it. `meter` only hears which rewrites fired.
    pub fn run(self, program: &mut Program, meter: &Meter) {
        match self {
            Self::Prune => prune::run(program, meter),
            Self::Propagate | Self::Specialise | Self::Inline => {
                rewrite::run(self, program, meter);
                prune::run(program, meter)
            }
            Self::Fuse => {
                fuse::run(program, meter);
                prune::run(program, meter)
            }
            Self::Sink => sink::run(program, meter),
            Self::Strictness => strictness::run(program, meter),
        }
    }
}

/// The program after all the passes.
pub fn optimise(mut program: Program, meter: &Meter) -> Program {
    Pass::PIPELINE.into_iter().for_each(|pass| pass.run(&mut program, meter));
    program
}

/// The place of each definition.
fn places(program: &Program) -> FxHashMap<Var, usize> {
    program.definitions.iter().map(|definition| definition.name).zip(0..).collect()
}

/// Which definitions use which, by their places.
fn graph(program: &Program, places: &FxHashMap<Var, usize>) -> Graph {
    Graph::explore(places.len(), [places[&program.result]], |place, used| {
        used.extend(program.definitions[place].body.mentioned().filter_map(|x| places.get(&x)))
    })
}
