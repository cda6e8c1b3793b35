//! The standard least-fixpoint semantics.

use super::unsupported;
use crate::evaluator::Standing;
use crate::{Answer, Evaluator, Program};
use educt_semantics::budget::Meter;
use educt_semantics::chain::Approximant::Limit;
use educt_semantics::language::Language;
use educt_semantics::outcome::Outcome;
use educt_semantics::{de, fl, flo, iswum, nvil};

pub(crate) struct Denotational;

impl Evaluator for Denotational {
    fn name(&self) -> &str {
        "denotational"
    }

    fn languages(&self) -> &[Language] {
        &[Language::Fl, Language::Nvil, Language::Iswum, Language::De]
    }

    fn standing(&self, _: &Program) -> Option<Standing> {
        Some(Standing::REFERENCE)
    }

    fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
        let element = match program.language() {
            Language::Fl => program.fl().map(|p| fl::denotational::meaning(p, Limit, meter)),
            Language::Nvil => program.nvil().map(|p| {
                de::denotational::meaning::<nvil::Standard>(p, &Default::default(), Limit, meter)
            }),
            Language::Iswum => {
                program.iswum().map(|p| iswum::denotational::meaning(p, Limit, meter))
            }
            Language::De => program.de().map(|p| {
                de::denotational::meaning::<flo::Flo>(p, &Default::default(), Limit, meter)
            }),
            _ => None,
        };
        Ok(Outcome::of(element.ok_or_else(|| unsupported(program))?, meter))
    }
}
