//! The engine for the Haskell subset. It compiles a first-order program with constructors to the
//! code of a register machine, and runs that.
//!
//! A record that outlives its call is only a constructor's or a suspension's, so those are in the
//! heap and every other is on a stack. The collector keeps only what the rest of the run can read.

mod code;
mod collect;
mod compile;
mod execute;
mod hasten;
mod heap;
mod liveness;
mod lower;
mod machine;
pub(super) mod word;

use super::Tier;
use crate::translate::generalised::core::Program;
use educt_semantics::budget::Meter;
use educt_semantics::outcome::Outcome;

educt_semantics::rules! {
    /// What the engine compiled, or met as it ran.
    pub enum Event in "engine on Haskell" {
        Strict = "argument computed at the call",
        Suspend = "suspended argument",
        Speculate = "speculated argument",
        Knot = "recursive let",
        Join = "let as a jump",
        TailCall = "tail call",
        SlowOperator = "operator past its fast path",
        Collect = "collection",
        Select = "field selected by the collector",
        DropGlobal = "global freed",
        Cycle = "value needs itself",
    }
}

/// What a first-order program prints. A step is an instruction, and the trace is the code.
pub fn run(program: &Program, tier: Tier, meter: &Meter) -> Outcome {
    let code = compile::compile(program, meter);
    if meter.is_traced() {
        code.listing().for_each(|line| meter.trace(|| line));
    }
    machine::run(&code, program, tier, meter)
}
