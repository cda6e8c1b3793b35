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

use educt_semantics::haskell::{self, zoil};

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

/// The rest of the translation, for a program that is at [`Stage::FirstOrder`].
pub fn finish(mut program: core::Program) -> zoil::Program {
    hoist::hoist(&mut program);
    intensionalise::intensionalise(program)
}

/// The whole translation.
pub fn translate(source: &haskell::Program) -> zoil::Program {
    intensionalise::intensionalise(until(source, Stage::Hoisted))
}
