//! The synchronic semantics. For FL it runs every stage of the translation, which makes it a
//! subject: the stages are what is under test.

use super::{on_translation, translated, unsupported};
use crate::evaluate::Policy;
use crate::{Answer, Evaluator, Failure, Program};
use educt_semantics::budget::Meter;
use educt_semantics::chain::Approximant;
use educt_semantics::il::{self, World};
use educt_semantics::language::Language;
use educt_semantics::outcome::Outcome;

pub(crate) struct Synchronic;

impl Evaluator for Synchronic {
    fn name(&self) -> &str {
        "synchronic"
    }

    fn languages(&self) -> &[Language] {
        &[Language::Fl, Language::Il, Language::Nvil, Language::Haskell, Language::Zoil]
    }

    fn policy(&self, program: &Program) -> Option<Policy> {
        Some(match program.language() {
            Language::Fl => super::sparing(program, on_translation(program)),
            // Eduction tests the same translation, and need not read it back first.
            Language::Haskell => {
                super::haskell::policy(Policy { one_in: 4, capacity: 2000, ..Policy::SUBJECT })
            }
            _ => Policy { capacity: 500, ..Policy::REFERENCE },
        })
    }

    fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
        if program.language().has_haskell_syntax() {
            return super::haskell::synchronic(program, meter);
        }
        let source = program.il().ok_or_else(|| unsupported(program))?;
        let translation =
            (program.language() == Language::Fl).then(|| program.translation()).flatten();
        let stages =
            translation.inspect(|t| meter.fire_all(&t.rules)).map_or(&[][..], |t| &t.stages);
        Self::through(program, source, stages, meter)
    }
}

impl Synchronic {
    /// The outcome that `source` and each of its `stages` have in common.
    pub(crate) fn through(
        program: &Program,
        source: &il::Program,
        stages: &[il::Program],
        meter: &Meter,
    ) -> Answer {
        let run = |stage, order: usize| {
            let held = meter.memory();
            let meaning =
                il::synchronic::meaning(stage, &World::default(), Approximant::Limit, meter);
            meter.release(meter.memory().saturating_sub(held));
            let outcome = Outcome::of(meaning, meter);
            meter.trace(|| format!("⟦P{order}⟧* = {outcome}"));
            translated(program, outcome)
        };
        let first = run(source, stages.len())?;
        for (stage, order) in stages.iter().zip((0..stages.len()).rev()) {
            if !first.is_definite() {
                break;
            }
            match run(stage, order)? {
                unknown if !unknown.is_definite() => return Ok(unknown),
                outcome if outcome.agrees_with(&first) => {}
                outcome => {
                    let m = order + 1;
                    return Err(Failure::Broken(format!("Step {m} changed {first} to {outcome}")));
                }
            }
        }
        Ok(first)
    }
}
