//! The program as it is written, with no names resolved and nothing desugared. Where it alone
//! disagrees, suspect the front end that all the others share.

use crate::evaluate::Policy;
use crate::{Answer, Evaluator, Program};
use educt_semantics::budget::Meter;
use educt_semantics::language::Language;
use educt_semantics::outcome::Outcome;
use educt_semantics::{cid, direct};

pub(crate) struct Direct;

impl Evaluator for Direct {
    fn name(&self) -> &str {
        "direct"
    }

    fn languages(&self) -> &[Language] {
        &[Language::Fl, Language::Iswum, Language::Cid]
    }

    fn policy(&self, program: &Program) -> Option<Policy> {
        let policy = Policy { capacity: 1000, ..Policy::SUBJECT };
        Some(match program.language() {
            // Beside a recursion that branches for ever, two fair schedules may reach an error after
            // any number of steps.
            Language::Cid => Policy { slowdown: None, ..policy },
            _ => policy,
        })
    }

    fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
        let term = program.syntax();
        Ok(match program.language() {
            Language::Cid => super::explained(program, cid::direct::evaluate(term, meter)),
            _ => Outcome::of(direct::meaning(term, meter), meter),
        })
    }
}
