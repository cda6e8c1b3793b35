//! How the Haskell subset and ZOIL are run. The evaluators of the same names hand over to this.

use super::unsupported;
use crate::evaluate::Policy;
use crate::{Answer, Failure, Program};
use educt_semantics::budget::Meter;
use educt_semantics::haskell::zoil;
use educt_semantics::language::Language;
use educt_semantics::limits::Limits;
use educt_semantics::outcome::{Cause, Outcome};
use educt_semantics::syntax;
use educt_transform::{engine, optimise};

/// A step on ZOIL does far less than a step of the source's semantics.
pub(super) fn policy(base: Policy) -> Policy {
    Policy { fuel: 10 * base.fuel, campaign_fuel: 10 * base.campaign_fuel, ..base }
}

pub(super) fn eduction(program: &Program, meter: &Meter) -> Answer {
    let (target, rules) = program.zoil_and_rules().ok_or_else(|| unsupported(program))?;
    meter.fire_all(rules);
    translated(program, educt_transform::educe::generalised::educe(target, meter))
}

pub(super) fn engine(program: &Program, tier: engine::Tier, meter: &Meter) -> Answer {
    let first_order = program.first_order().ok_or_else(|| unsupported(program))?;
    Ok(engine::lazy::run(&optimise::lazy::optimise(first_order, meter), tier, meter))
}

/// The standard semantics of ZOIL. A translation is read back from its text first.
pub(super) fn synchronic(program: &Program, meter: &Meter) -> Answer {
    let target = program.zoil().ok_or_else(|| unsupported(program))?;
    if program.language() == Language::Zoil {
        return Ok(zoil::synchronic::meaning(target, meter));
    }
    let mut limits = Limits::default();
    (limits.file_size, limits.nesting, limits.number_bits) = (u64::MAX, usize::MAX, u64::MAX);
    limits.type_size = usize::MAX;
    let text = syntax::print(&target.to_term(), Language::Zoil);
    let target = zoil::parse(&text, &limits)
        .and_then(|term| zoil::check(&term, &limits))
        .map_err(|why| Failure::Broken(format!("the translation cannot be read back: {why}")))?;
    translated(program, zoil::synchronic::meaning(&target, meter))
}

/// No intensional operator may fail in a translation.
pub(super) fn translated(source: &Program, outcome: Outcome) -> Answer {
    match outcome {
        Outcome::Undefined(reason)
            if source.language() == Language::Haskell && reason.cause == Cause::World =>
        {
            Err(Failure::Broken(format!("in the translated program, {}", reason.message)))
        }
        outcome => Ok(outcome),
    }
}
