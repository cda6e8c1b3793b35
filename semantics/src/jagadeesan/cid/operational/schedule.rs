//! The interpreter of §4.5: it takes enabled transitions until there are none.

use super::{Configuration, Halt, Interleavings, Transition};
use crate::budget::Meter;
use crate::cid::Program;
use crate::coverage::Rule as _;
use crate::outcome::Outcome;

/// How transitions are chosen. None postpones one for ever, so an error beside an endless loop is
/// found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Schedule {
    /// In rounds, each of which takes every transition that was enabled when it began.
    #[default]
    Fair,
    /// In rounds, each of which takes a random part of those, in random order, from this seed.
    Random(u64),
    /// Every interleaving, which only a small program allows.
    All,
}

/// Runs a program.
pub fn evaluate(program: &Program, schedule: Schedule, meter: &Meter) -> Outcome {
    let mut configuration = match Configuration::initial(program, meter) {
        Ok(initial) => initial,
        Err(limit) => return limit.into(),
    };
    let end = match schedule {
        Schedule::Fair => configuration.run(|_| {}, meter),
        Schedule::Random(seed) => {
            let mut random = fastrand::Rng::with_seed(seed);
            let choose = |round: &mut Vec<Transition>| {
                random.shuffle(round);
                round.truncate(random.usize(1..=round.len()));
            };
            configuration.run(choose, meter)
        }
        Schedule::All => return Interleavings::of(configuration, meter).outcome(meter),
    };
    match end {
        Ok(()) => configuration.outcome(meter),
        Err(halt) => configuration.halted(halt, meter),
    }
}

impl Configuration<'_> {
    /// Rewrites to a terminal configuration, in rounds. `choose` is given the enabled transitions and
    /// leaves those to take, at least one.
    pub fn run(
        &mut self,
        mut choose: impl FnMut(&mut Vec<Transition>),
        meter: &Meter,
    ) -> Result<(), Halt> {
        meter.trace(|| self.to_string());
        let mut transitions = 0;
        let mut rounds = || loop {
            let mut round = self.enabled(meter)?;
            if round.is_empty() {
                return Ok(());
            }
            choose(&mut round);
            for transition in &round {
                let rule = transition.rule.name();
                let taken = self.take(transition, meter);
                if let Err(Halt::Error(_)) = taken {
                    meter.trace(|| format!("→ Error   [{rule}]"));
                }
                if taken? {
                    transitions += 1;
                    meter.trace(|| format!("→ {self}   [{rule}]"));
                }
            }
        };
        let end = rounds();
        meter.record("transitions", transitions);
        meter.record("identifiers", self.environment.identifiers().len() as u64);
        end
    }
}
