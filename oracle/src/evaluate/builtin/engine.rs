//! The optimised translation on the fast engine, and Cid on the fast machine.

use super::{explained, haskell, translated, unsupported};
use crate::evaluate::Policy;
use crate::{Answer, Evaluator, Program};
use educt_semantics::budget::Meter;
use educt_semantics::language::Language;
use educt_transform::cid_machine;
use educt_transform::engine::{self, Arithmetic, Tier};

/// It starts in the interpreter, and moves up to machine code when a run is long.
pub(crate) struct Engine;

/// The engine's interpreter alone.
pub(crate) struct Interpreter;

/// The engine in machine code from its first instruction.
pub(crate) struct Native;

impl Engine {
    /// A step is one instruction, or a few in machine code, so this lasts for about half a minute.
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
        run_on(Tier::Adaptive, program, meter)
    }
}

impl Evaluator for Interpreter {
    fn name(&self) -> &str {
        "interpreter"
    }

    fn languages(&self) -> &[Language] {
        Engine.languages()
    }

    fn policy(&self, program: &Program) -> Option<Policy> {
        Engine.policy(program)
    }

    fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
        run_on(Tier::Interpreter, program, meter)
    }
}

impl Evaluator for Native {
    fn name(&self) -> &str {
        "native"
    }

    fn languages(&self) -> &[Language] {
        super::Passes.languages()
    }

    /// Compiling takes several times as long as all the other evaluators together.
    fn policy(&self, program: &Program) -> Option<Policy> {
        let one_in = match program.language() {
            Language::Haskell | Language::Fl | Language::Iswum if !super::is_tiny(program) => {
                // The time to compile grows with the text.
                (program.size() as u64 / 40).max(6)
            }
            Language::Haskell | Language::Fl | Language::Iswum => 3,
            _ => 30,
        };
        Some(Policy { one_in, is_unguarded: true, ..Engine::POLICY })
    }

    fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
        run_on(Tier::Native, program, meter)
    }
}

fn run_on(tier: Tier, program: &Program, meter: &Meter) -> Answer {
    match program.language() {
        Language::Cid => {
            let core = program.cid().ok_or_else(|| unsupported(program))?;
            Ok(explained(program, cid_machine::run(core, meter)))
        }
        Language::Haskell => haskell::engine(program, tier, meter),
        _ => Engine::run(&engine::Engine { tier, ..engine::Engine::SOUND }, program, meter),
    }
}
