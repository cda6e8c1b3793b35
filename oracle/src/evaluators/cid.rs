//! Cid's two semantics, which also take FL and Iswum through the embedding.

use super::unsupported;
use crate::evaluator::Standing;
use crate::{Answer, Evaluator, Program};
use educt_semantics::budget::Meter;
use educt_semantics::cid::operational::Schedule;
use educt_semantics::cid::{closure, operational};
use educt_semantics::language::Language;
use educt_transform::embed::refuse_lists;

const LANGUAGES: &[Language] = &[Language::Cid, Language::Fl, Language::Iswum];

/// A campaign embeds one in this many of its FL and Iswum programs, if it has no lists.
const EMBEDDED_ONE_IN: u64 = 8;

/// Figure 2, under one scheduler.
pub(crate) struct Operational(pub(crate) Schedule);

/// Figure 4.
pub(crate) struct Closure;

/// On an embedded program it is the embedding that is under test.
fn standing(program: &Program) -> Option<Standing> {
    if program.language() == Language::Cid {
        return Some(Standing { campaign_fuel: 50_000, ..Standing::REFERENCE });
    }
    refuse_lists(program.fl()?).ok()?;
    Some(Standing {
        campaign_fuel: 1_000_000,
        one_in: EMBEDDED_ONE_IN,
        slowdown: None,
        ..Standing::SUBJECT
    })
}

impl Evaluator for Operational {
    fn name(&self) -> &str {
        match self.0 {
            Schedule::Random(_) => "operational-random",
            Schedule::All => "operational-all",
            _ => "operational",
        }
    }

    fn languages(&self) -> &[Language] {
        LANGUAGES
    }

    fn standing(&self, program: &Program) -> Option<Standing> {
        standing(program)
    }

    fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
        Ok(operational::evaluate(
            program.cid_on(meter).ok_or_else(|| unsupported(program))?,
            self.0,
            meter,
        ))
    }
}

impl Evaluator for Closure {
    fn name(&self) -> &str {
        "closure"
    }

    fn languages(&self) -> &[Language] {
        LANGUAGES
    }

    fn standing(&self, program: &Program) -> Option<Standing> {
        standing(program)
    }

    fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
        Ok(closure::evaluate(program.cid_on(meter).ok_or_else(|| unsupported(program))?, meter))
    }
}
