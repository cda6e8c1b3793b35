//! Turns a panic in code under test into its message.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

thread_local! {
    /// Whether this thread's panics are caught, and the report of the last one.
    static CAUGHT: (Cell<bool>, Cell<Option<String>>) = const { (Cell::new(false), Cell::new(None)) };
}

/// Runs code under test. A panic is not printed.
pub(crate) fn caught<T>(work: impl FnOnce() -> T) -> Result<T, String> {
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
        report.trim_start_matches("panicked ").to_owned()
    })
}
