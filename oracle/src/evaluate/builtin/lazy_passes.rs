//! What `passes` does with the Haskell subset: the output of each pass is translated to ZOIL and
//! run by plain eduction, so the engine takes no part in judging it.

use super::haskell::translated;
use super::passes::{ENGINE_SLOWDOWN, SLOWDOWN, panicked};
use super::unsupported;
use crate::{Answer, Failure, Observation, Program};
use educt_semantics::budget::{Limit, Meter};
use educt_semantics::diagnostic::abridge;
use educt_semantics::outcome::Outcome;
use educt_transform::educe::generalised::educe;
use educt_transform::engine;
use educt_transform::optimise::lazy::{Pass, optimise};
use educt_transform::translate::generalised::{core, finish};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// The outcome of the translation of `program`, unless a pass changes it.
pub(super) fn check(program: &Program, meter: &Meter) -> Answer {
    let (target, source) =
        program.zoil().zip(program.first_order()).ok_or_else(|| unsupported(program))?;
    let baseline = Baseline { before: educe(target, meter), meter };
    if baseline.before.is_definite() {
        for pass in Pass::ALL {
            baseline.pass(pass, "", &mut source.clone())?;
        }
        let whole = baseline.keeps("the optimiser", SLOWDOWN, |own| {
            educe(&finish(optimise(source.clone(), meter)).0, own)
        });
        if whole.is_err() {
            // A pass may go wrong only on what an earlier one makes.
            let mut stage = source.clone();
            for pass in Pass::PIPELINE {
                baseline.pass(pass, ", after those before it,", &mut stage)?;
            }
        }
        whole?;
        baseline.keeps("the engine, with no pass,", ENGINE_SLOWDOWN, |own| {
            engine::lazy::run(&source, engine::Tier::Interpreter, own)
        })?;
    }
    translated(program, baseline.before)
}

/// An outcome that must not change, and what it cost.
struct Baseline<'a> {
    before: Outcome,
    meter: &'a Meter,
}

impl Baseline<'_> {
    fn pass(&self, pass: Pass, how: &str, program: &mut core::Program) -> Result<(), Failure> {
        self.keeps(&format!("the pass `{}`{how}", pass.name()), SLOWDOWN, |own| {
            pass.run(program, self.meter);
            educe(&finish(program.clone()).0, own)
        })
    }

    fn keeps(
        &self,
        who: &str,
        slowdown: u64,
        evaluate: impl FnOnce(&Meter) -> Outcome,
    ) -> Result<(), Failure> {
        const LONGEST_SHOWN: usize = 100;
        let Self { before, meter } = self;
        let own = meter.aside((meter.steps() + 200) * slowdown);
        let after = catch_unwind(AssertUnwindSafe(|| evaluate(&own)))
            .map_err(|payload| panicked(who, &*payload))?;
        // To run out of fuel is one way to mean ⊥, in a part of the value too.
        let is_defined =
            matches!(before, Outcome::Value(Observation::Shown(shown)) if shown.flaw.is_none());
        if is_defined && matches!(after, Outcome::Unknown(Limit::Fuel, _)) {
            return Err(Failure::Hang(format!(
                "{who} made it take over {slowdown} times the steps"
            )));
        }
        if before.contradicts(&after) {
            let [before, after] = [before, &after]
                .map(|outcome| abridge(&outcome.to_string(), LONGEST_SHOWN).to_string());
            return Err(Failure::Broken(format!(
                "{who} changed the outcome from {before} to {after}"
            )));
        }
        Ok(())
    }
}
