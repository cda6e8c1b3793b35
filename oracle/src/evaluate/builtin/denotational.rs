//! The standard least-fixpoint semantics.

use super::unsupported;
use crate::evaluate::Policy;
use crate::{Answer, Evaluator, Program};
use educt_semantics::budget::Meter;
use educt_semantics::language::Language;

pub(crate) struct Denotational;

impl Evaluator for Denotational {
    fn name(&self) -> &str {
        "denotational"
    }

    fn languages(&self) -> &[Language] {
        &[Language::Fl, Language::Nvil, Language::Iswum, Language::De, Language::Haskell]
    }

    fn policy(&self, _: &Program) -> Option<Policy> {
        Some(Policy::REFERENCE)
    }

    fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
        match self.languages().contains(&program.language()) {
            true => Ok(program.meaning(meter)),
            false => Err(unsupported(program)),
        }
    }
}
