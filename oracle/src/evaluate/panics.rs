//! Turns an evaluator's panic into a failure, and keeps its stack from overflowing.

use crate::message::panics;
use crate::{Answer, Evaluator, Failure, Program};
use educt_semantics::budget::Meter;
use std::panic;

/// Runs an evaluator. A panic becomes a failure.
pub(crate) fn evaluate(evaluator: &dyn Evaluator, program: &Program, meter: &Meter) -> Answer {
    match caught(|| evaluator.evaluate(program, meter))? {
        Err(Failure::Exhausted(limit)) => Ok(limit.into()),
        answer => answer,
    }
}

/// Runs `work` on a thread whose stack has over 10 KB for each call of the deepest generated
/// recursion, unless the system has none to give. Only what is used of it takes memory.
pub(crate) fn on_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Option<T> {
    const BYTES: usize = 1 << 30;
    std::thread::scope(|scope| {
        let thread =
            std::thread::Builder::new().stack_size(BYTES).spawn_scoped(scope, work).ok()?;
        Some(thread.join().unwrap_or_else(|panic| panic::resume_unwind(panic)))
    })
}

/// Runs code under test. A panic is not printed.
pub(crate) fn caught<T>(work: impl FnOnce() -> T) -> Result<T, Failure> {
    panics::caught(work).map_err(Failure::Panic)
}
