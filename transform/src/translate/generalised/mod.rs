//! The generalised intensional translation, from the Haskell subset to ZOIL (Fourtounis, Papaspyrou
//! and Rondogiannis 2013). Each stage but the last is a [`core::Program`] with fewer forms.

pub mod core;
mod defunctionalise;
mod desugar;
mod hoist;
mod intensionalise;
mod lift;
mod matching;
mod specialise;
mod write;

use educt_semantics::coverage::Coverage;
use educt_semantics::haskell::{self, zoil};

educt_semantics::rules! {
    /// What a stage did, after the name of the stage.
    pub enum Rule in "generalised translation" {
        Copy = "desugar: copy for a type",
        Generic = "desugar: types as data",
        StrictField = "desugar: strict field",
        Fallthrough = "desugar: shared fallthrough",
        LazyPattern = "desugar: lazy pattern",
        Lambda = "lift: lambda",
        LocalFunction = "lift: local function",
        Capture = "lift: captured variable",
        Closure = "defunctionalise: partial application",
        Over = "defunctionalise: over-application",
        Unknown = "defunctionalise: unknown function",
        Hoist = "hoist: let to the top",
        LetFunction = "hoist: let as a function",
        Constructor = "intensionalise: constructor's function",
        Field = "intensionalise: field of the nearest case",
        OuterField = "intensionalise: field of an outer case",
    }
}

/// The stages between the source and ZOIL, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// Only what `main` needs, with flat patterns and no overloading. It has no `Call`.
    Desugared,
    /// With no `Lambda`.
    Lifted,
    /// With no `Apply`, but with `Call`s, which have all their arguments.
    FirstOrder,
    /// With a `Let` only as the whole body of a definition.
    Hoisted,
}

impl Stage {
    /// Every stage.
    pub const ALL: [Self; 4] = [Self::Desugared, Self::Lifted, Self::FirstOrder, Self::Hoisted];

    /// What has been done by then.
    pub fn title(self) -> &'static str {
        match self {
            Self::Desugared => "Desugared, with flat patterns and no overloading",
            Self::Lifted => "Lambda-lifted",
            Self::FirstOrder => "Defunctionalised: first-order, with constructors",
            Self::Hoisted => "With each `let` at the top of a function",
        }
    }
}

/// The program as it is at `stage`.
pub fn until(source: &haskell::Program, stage: Stage) -> core::Program {
    let mut program = desugar::desugar(source);
    if stage >= Stage::Lifted {
        lift::lift(&mut program);
    }
    if stage >= Stage::FirstOrder {
        defunctionalise::defunctionalise(&mut program);
    }
    if stage >= Stage::Hoisted {
        hoist::hoist(&mut program);
    }
    program
}

/// The rest of the translation, for a program that is at [`Stage::FirstOrder`], with the rules that
/// all the stages used.
pub fn finish(mut program: core::Program) -> (zoil::Program, Coverage) {
    hoist::hoist(&mut program);
    intensionalise::intensionalise(program)
}

/// The whole translation.
pub fn translate(source: &haskell::Program) -> zoil::Program {
    finish(until(source, Stage::FirstOrder)).0
}
