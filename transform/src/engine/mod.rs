//! The fast eduction engine for NVIL and DE: the second design of Rondogiannis and Wadge 1999, §10.
//!
//! A context is an activation record that holds its own values, so nothing is hashed. The engine
//! optimises a program, compiles its records to code for a register machine, and runs that, in
//! an interpreter or as machine code. A program that has no records runs on a warehouse instead.

mod arithmetic;
mod code;
mod compile;
mod execute;
mod general;
mod hasten;
mod heap;
pub mod lazy;
mod lower;
mod machine;
mod native;
#[cfg(test)]
mod tests;
mod threaded;
mod tier;
mod values;
mod word;

pub use arithmetic::{Arithmetic, Exact};
pub use compile::Compiler;
pub use general::{Tagged, educe_by_dimensions};
pub use native::Event as NativeEvent;
pub use tier::Tier;
pub use word::Word;

use crate::optimise::{Form, Optimiser, Records};
use educt_semantics::budget::Meter;
use educt_semantics::de::Program;
use educt_semantics::outcome::Outcome;

educt_semantics::rules! {
    /// What the engine compiled, or met as it ran.
    pub enum Event in "engine" {
        Strict = "argument computed at the call",
        Suspend = "suspended argument",
        Speculate = "speculated argument",
        TailCall = "tail call",
        SlowOperator = "operator past its fast path",
        Collect = "collection",
        Cycle = "value needs itself",
    }
}

/// The engine, by its parts.
#[derive(Clone, Copy)]
pub struct Engine<A = Exact> {
    /// What it does to a program first.
    pub optimiser: Optimiser,
    /// How it makes code.
    pub compiler: Compiler,
    /// The fast paths of its operators.
    pub arithmetic: A,
    /// What runs the code. Machine code has fast paths of its own.
    pub tier: Tier,
}

impl Engine {
    /// The engine as it is meant to be, in its interpreter.
    pub const SOUND: Self = Self {
        optimiser: Optimiser::SOUND,
        compiler: Compiler::SOUND,
        arithmetic: Exact,
        tier: Tier::Interpreter,
    };
}

impl<A: Arithmetic> Engine<A> {
    /// The value of `result` at the empty world. A step is an instruction, and the trace is the code.
    pub fn run<O: Tagged>(&self, program: &Program<O>, meter: &Meter) -> Outcome {
        match self.optimiser.prepare(program, meter) {
            Form::Records(records) => self.execute(&records, meter),
            Form::Equations(program) => match general::settle(&self.optimiser, &program, meter) {
                general::Settled::Records(records) => self.execute(&records, meter),
                general::Settled::Outcome(outcome) => outcome,
            },
        }
    }

    fn execute(&self, records: &Records, meter: &Meter) -> Outcome {
        let code = self.compiler.compile(records, meter);
        if meter.is_traced() {
            for (address, instruction) in code.instructions.iter().enumerate() {
                meter.trace(|| format!("{address:5}  {instruction:?}"));
            }
        }
        Outcome::of(machine::run(&code, &records.names, self.arithmetic, self.tier, meter), meter)
    }
}
