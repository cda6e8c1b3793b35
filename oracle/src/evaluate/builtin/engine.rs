//! The optimised translation on the fast engine, and Cid on the fast machine.

use super::{explained, haskell, translated, unsupported};
use crate::evaluate::Policy;
use crate::{Answer, Evaluator, Program};
use educt_semantics::budget::Meter;
use educt_semantics::language::Language;
use educt_transform::cid_machine;
use educt_transform::engine::{self, Arithmetic};

pub(crate) struct Engine;

impl Engine {
    /// A step is one instruction, so this much fuel lasts for about half a minute.
    pub(crate) const POLICY: Policy =
        Policy { fuel: 10_000_000_000, is_linear: true, ..Policy::SUBJECT };

    /// Runs the translation of `program` on an engine made of these parts.
    pub(crate) fn run(
        parts: &engine::Engine<impl Arithmetic>,
        program: &Program,
        meter: &Meter,
    ) -> Answer {
        let outcome = match program.de() {
            Some(equations) => parts.run(equations, meter),
            None => parts.run(program.nvil().ok_or_else(|| unsupported(program))?, meter),
        };
        translated(program, outcome)
    }
}

impl Evaluator for Engine {
    fn name(&self) -> &str {
        "engine"
    }

    fn languages(&self) -> &[Language] {
        &[
            Language::Fl,
            Language::Il,
            Language::Nvil,
            Language::Iswum,
            Language::De,
            Language::Cid,
            Language::Haskell,
        ]
    }

    fn policy(&self, program: &Program) -> Option<Policy> {
        Some(match program.language() {
            // The Cid machine's instructions unify, and take longer.
            Language::Cid => Policy { fuel: 500_000_000, ..Self::POLICY },
            _ => Self::POLICY,
        })
    }

    fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
        match program.language() {
            Language::Cid => {
                let core = program.cid().ok_or_else(|| unsupported(program))?;
                Ok(explained(program, cid_machine::run(core, meter)))
            }
            Language::Haskell => haskell::engine(program, meter),
            _ => Self::run(&engine::Engine::SOUND, program, meter),
        }
    }
}
