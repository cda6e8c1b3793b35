//! Which tier runs a program, and when a run moves up.

use super::native::{Executable, Program, Scope};
use educt_semantics::budget::Meter;

/// A way to run the engine's code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tier {
    /// The interpreter alone.
    Interpreter,
    /// Machine code from the start.
    Native,
    /// The interpreter, and once the run has proved long, machine code for the routines that it uses most.
    Adaptive,
}

/// A run moves up when it has taken about what the analyses of the whole program would: so many steps,
/// and so many more for each instruction.
const STEPS_TO_START: u64 = 1_000_000;
const STEPS_FOR_EACH: u64 = 2_000;

/// A run's progress from one tier to the other.
pub(super) struct Promotion {
    /// The count of steps at which to compile, until that has been tried.
    due: Option<u64>,
    scope: Scope,
    pub native: Option<Executable>,
}

impl Promotion {
    pub fn new(tier: Tier, instructions: usize, meter: &Meter) -> Self {
        let wait = match tier {
            Tier::Interpreter => None,
            Tier::Native => Some(0),
            Tier::Adaptive => Some(STEPS_TO_START + STEPS_FOR_EACH * instructions as u64),
        };
        let scope = if tier == Tier::Native { Scope::Whole } else { Scope::Hot };
        Self { due: wait.map(|wait| meter.steps() + wait), scope, native: None }
    }

    /// How many steps may pass before the interpreter must stop at a call and ask again.
    pub fn patience(&self, meter: &Meter) -> u64 {
        match (self.due, &self.native) {
            (_, Some(_)) => 0,
            (Some(due), _) => due.saturating_sub(meter.steps()),
            (None, None) => u64::MAX,
        }
    }

    /// Compiles the program if the time has come, and says whether there is new machine code.
    #[inline]
    pub fn consider(&mut self, meter: &Meter, lower: impl FnOnce() -> Program) -> bool {
        if self.due.take_if(|due| meter.steps() >= *due).is_none() {
            return false;
        }
        match Executable::compile(lower(), self.scope, meter) {
            Ok(native) => self.native = Some(native),
            Err(refusal) => meter.record(refusal.statistic(), 1),
        }
        self.native.is_some()
    }

    /// The words that machine code needs on the stack from the start of a record.
    pub fn headroom(&self) -> usize {
        self.native.as_ref().map_or(0, Executable::headroom)
    }

    pub fn record(&self, meter: &Meter) {
        self.native.iter().for_each(|native| native.record(meter));
    }
}
