//! Plain eduction, on the papers' translations.

use super::yaghi::equations;
use super::{on_translation, translated, unsupported};
use crate::evaluate::Policy;
use crate::{Answer, Evaluator, Program};
use educt_semantics::budget::Meter;
use educt_semantics::language::Language;
use educt_transform::educe::eduction::{BListStore, ListStore, educe};

pub(crate) struct Eduction;

impl Evaluator for Eduction {
    fn name(&self) -> &str {
        "eduction"
    }

    fn languages(&self) -> &[Language] {
        &[
            Language::Fl,
            Language::Il,
            Language::Nvil,
            Language::Iswum,
            Language::De,
            Language::Haskell,
            Language::Zoil,
        ]
    }

    fn policy(&self, program: &Program) -> Option<Policy> {
        Some(if program.language().has_haskell_syntax() {
            super::haskell::policy(Policy { capacity: 30_000, ..Policy::SUBJECT })
        } else {
            Policy { capacity: 300_000, ..on_translation(program) }
        })
    }

    fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
        if program.language().has_haskell_syntax() {
            return super::haskell::eduction(program, meter);
        }
        if let Language::Iswum | Language::De = program.language() {
            return translated(program, educe::<BListStore>(equations(program, meter)?, meter));
        }
        let translation = program.translation().ok_or_else(|| unsupported(program))?;
        meter.fire_all(&translation.rules);
        translated(program, educe::<ListStore>(&translation.target, meter))
    }
}
