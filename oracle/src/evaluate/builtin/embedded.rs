//! FL and Iswum, embedded in Cid, on the fast machine. Cid's two semantics take the embedding too,
//! but are too slow for a long run.

use crate::evaluate::Policy;
use crate::{Answer, Evaluator, Program, Target};
use educt_semantics::budget::Meter;
use educt_semantics::language::Language;
use educt_transform::cid_machine;
use educt_transform::translate::embed::refuse_lists;

pub(crate) struct Embedded;

impl Evaluator for Embedded {
    fn name(&self) -> &str {
        "embedded"
    }

    fn languages(&self) -> &[Language] {
        &[Language::Fl, Language::Iswum]
    }

    /// Cid runs operands side by side, so it may go on for ever where the source is stuck.
    fn policy(&self, program: &Program) -> Option<Policy> {
        refuse_lists(program.fl()?).ok()?;
        Some(Policy { slowdown: None, capacity: 20_000, ..Policy::SUBJECT })
    }

    fn objection(&self, program: &Program) -> Option<String> {
        program.obstacle(Target::Cid)
    }

    fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
        Ok(cid_machine::run(super::cid::core(program, meter)?, meter))
    }
}
