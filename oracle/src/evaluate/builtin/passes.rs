//! Each pass of the optimiser alone, so that a finding names the first that changed the meaning.

use super::{translated, unsupported};
use crate::evaluate::Policy;
use crate::{Answer, Evaluator, Failure, Program};
use educt_semantics::budget::{Limit, Meter};
use educt_semantics::de;
use educt_semantics::diagnostic::abridge;
use educt_semantics::language::Language;
use educt_semantics::outcome::Outcome;
use educt_transform::educe::eduction::educe;
use educt_transform::engine::{Engine, Tagged, educe_by_dimensions};
use educt_transform::optimise::{Optimiser, Pass};
use std::any::Any;
use std::fmt::{self, Display};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// A pass may make eduction take at most this many times the steps.
pub(super) const SLOWDOWN: u64 = 10;

/// The engine counts its steps differently.
pub(super) const ENGINE_SLOWDOWN: u64 = 1000;

pub(crate) struct Passes;

/// What is checked of an optimiser.
#[derive(Clone, Copy)]
pub(crate) enum Part {
    Dimensionality,
    Alone(Pass),
    /// All passes in a row, and the engine on what they print.
    Pipeline,
}

impl Part {
    fn all() -> impl Iterator<Item = Self> {
        [Self::Dimensionality]
            .into_iter()
            .chain(Pass::all().map(Self::Alone))
            .chain([Self::Pipeline])
    }
}

impl Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Dimensionality => f.write_str("the dimensionality analysis"),
            Self::Alone(pass) => write!(f, "the pass `{}`", pass.name()),
            Self::Pipeline => f.write_str("the optimiser"),
        }
    }
}

pub(super) fn panicked(part: impl Display, payload: &dyn Any) -> Failure {
    let owned = payload.downcast_ref::<String>().map(String::as_str);
    Failure::Panic(format!(
        "in {part}: {}",
        owned.or(payload.downcast_ref().copied()).unwrap_or("")
    ))
}

impl Passes {
    /// The outcome of the translation of `program`, unless one of these parts of `optimiser` changes it.
    pub(crate) fn check(
        optimiser: &Optimiser,
        parts: &mut dyn Iterator<Item = Part>,
        program: &Program,
        meter: &Meter,
    ) -> Answer {
        let outcome = match program.de() {
            Some(equations) => HangFilter::hold(optimiser, parts, equations, meter),
            None => HangFilter::hold(
                optimiser,
                parts,
                program.nvil().ok_or_else(|| unsupported(program))?,
                meter,
            ),
        };
        translated(program, outcome?)
    }
}

impl Evaluator for Passes {
    fn name(&self) -> &str {
        "passes"
    }

    fn languages(&self) -> &[Language] {
        &[
            Language::Fl,
            Language::Il,
            Language::Nvil,
            Language::Iswum,
            Language::De,
            Language::Haskell,
        ]
    }

    /// It runs plain eduction a dozen times, so it leaves long computations to the others.
    fn policy(&self, program: &Program) -> Option<Policy> {
        let policy =
            Policy { fuel: 2_000_000, slowdown: None, pace: 10, capacity: 4000, ..Policy::SUBJECT };
        Some(match program.language() {
            // It translates the whole program again after each pass.
            Language::Haskell if program.size() > 300 => Policy { one_in: 2, ..policy },
            _ => super::sparing(program, policy),
        })
    }

    fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
        if program.language() == Language::Haskell {
            return super::lazy_passes::check(program, meter);
        }
        Self::check(&Optimiser::SOUND, &mut Part::all(), program, meter)
    }
}

/// A program, and an outcome that must not change.
struct HangFilter<'a, O> {
    optimiser: &'a Optimiser,
    program: &'a de::Program<O>,
    before: Outcome,
    meter: &'a Meter,
    /// The other programs that were found to have that outcome.
    cleared: Vec<de::Program<O>>,
}

impl<O: Tagged> HangFilter<'_, O> {
    fn hold(
        optimiser: &Optimiser,
        parts: &mut dyn Iterator<Item = Part>,
        program: &de::Program<O>,
        meter: &Meter,
    ) -> Answer {
        let before = educe::<O::Store>(program, meter);
        let mut hangs = HangFilter { optimiser, program, before, meter, cleared: Vec::new() };
        if hangs.before.is_definite() {
            for part in parts {
                let checked = catch_unwind(AssertUnwindSafe(|| hangs.part(part)));
                checked.unwrap_or_else(|payload| Err(panicked(part, &*payload)))?;
            }
        }
        Ok(hangs.before)
    }

    fn part(&mut self, part: Part) -> Result<(), Failure> {
        let Self { optimiser, program, meter, .. } = *self;
        match part {
            Part::Dimensionality => {
                let known = optimiser.dimensionality(program);
                self.run(&part, SLOWDOWN, |meter| educe_by_dimensions(program, &known, meter))
            }
            Part::Alone(pass) => self.after(pass, "", optimiser.run_alone(pass, program, meter)),
            Part::Pipeline => {
                let optimised = optimiser.optimise(program, meter);
                if let Err(failure) =
                    self.run(&part, SLOWDOWN, |meter| educe::<O::Store>(&optimised, meter))
                {
                    // A pass may go wrong only on what an earlier one makes.
                    for (pass, after) in optimiser.stages(program, meter) {
                        self.after(pass, ", after those before it,", after)?;
                    }
                    return Err(failure);
                }
                let engine = Engine { optimiser: *optimiser, ..Engine::SOUND };
                self.run(&"running the optimised text on the engine", ENGINE_SLOWDOWN, |meter| {
                    engine.run(&optimised, meter)
                })
            }
        }
    }

    fn after(&mut self, pass: Pass, how: &str, after: de::Program<O>) -> Result<(), Failure> {
        // Many passes leave a program as it was, or as another did.
        if after != *self.program && !self.cleared.contains(&after) {
            let who = format_args!("{}{how}", Part::Alone(pass));
            self.run(&who, SLOWDOWN, |meter| educe::<O::Store>(&after, meter))?;
            self.cleared.push(after);
        }
        Ok(())
    }

    fn run(
        &self,
        who: &dyn Display,
        slowdown: u64,
        evaluate: impl FnOnce(&Meter) -> Outcome,
    ) -> Result<(), Failure> {
        const LONGEST_SHOWN: usize = 100;
        let has_value = matches!(self.before, Outcome::Value(_));
        // To run out of fuel is one way to mean ⊥, so then there is little to wait for.
        let fuel = (self.meter.steps() + 200) * if has_value { slowdown } else { 2 };
        let after = evaluate(&self.meter.aside(fuel));
        if has_value && matches!(after, Outcome::Unknown(Limit::Fuel, _)) {
            return Err(Failure::Hang(format!(
                "{who} made it take over {slowdown} times the steps"
            )));
        }
        if self.before.contradicts(&after) {
            let [before, after] = [&self.before, &after]
                .map(|outcome| abridge(&outcome.to_string(), LONGEST_SHOWN).to_string());
            return Err(Failure::Broken(format!(
                "{who} changed the outcome from {before} to {after}"
            )));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use educt_semantics::budget::Budget;

    fn blame(source: &str, plant: fn(&mut Optimiser)) -> String {
        let program = Program::parse(source, Language::Fl).unwrap();
        let check = |optimiser| {
            Passes::check(&optimiser, &mut Part::all(), &program, &Meter::new(Budget::default()))
        };
        assert!(check(Optimiser::SOUND).is_ok());
        let mut faulty = Optimiser::SOUND;
        plant(&mut faulty);
        check(faulty).unwrap_err().to_string()
    }

    #[test]
    fn a_finding_names_the_first_pass_that_changed_the_meaning() {
        let source = "result = f(0, g(2 + 3))\nf(c, x) = if c > 0 then 1 else x * x\ng(z) = z * z";
        let finding = blame(source, |optimiser| {
            optimiser.prune.opens = |_| None;
            optimiser.usage.branches = |yes, _| yes;
        });
        assert!(
            finding.contains("the pass `prune` changed the outcome from 625 to undefined"),
            "{finding}"
        );
        let finding = blame(source, |optimiser| optimiser.usage.branches = |yes, _| yes);
        assert!(finding.contains("the pass `usage`"), "{finding}");
    }

    #[test]
    fn a_pass_that_goes_wrong_only_after_another_is_named_too() {
        let source =
            "result = f(40)\nf(n) = if n < 1 then 1 else twice(f(n - 1))\ntwice(x) = x + x";
        let finding = blame(source, |optimiser| optimiser.sink.exclusive = |_, _| true);
        assert!(
            finding.contains("the pass `sink`, after those before it, made it take"),
            "{finding}"
        );
    }
}
