//! Turns an evaluator's panic into a failure, and keeps its stack from overflowing.

use crate::{Answer, Evaluator, Failure, Program};
use educt_semantics::budget::Meter;
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

thread_local! {
    /// Whether this thread's panics are caught, and the report of the last one.
    static CAUGHT: (Cell<bool>, Cell<Option<String>>) = const { (Cell::new(false), Cell::new(None)) };
}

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
    static QUIETEN: Once = Once::new();
    QUIETEN.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| match CAUGHT.with(|(caught, _)| caught.get()) {
            true => {
                CAUGHT.with(|(_, report)| report.set(Some(info.to_string().replace('\n', " "))))
            }
            false => usual(info),
        }));
    });
    let outer = CAUGHT.with(|(caught, _)| caught.replace(true));
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    CAUGHT.with(|(caught, _)| caught.set(outer));
    result.map_err(|_| {
        let report = CAUGHT.with(|(_, report)| report.take()).unwrap_or_default();
        Failure::Panic(report.trim_start_matches("panicked ").to_owned())
    })
}
