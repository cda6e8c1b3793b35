//! The one way in which every command ends.
//!
//! A command returns a status or an error, and nothing else sets the exit status. Its JUnit report says
//! that the run is unfinished until the command replaces it, so no way of dying leaves a green one.

use super::output::{self, Output};
use crate::Error;
use crate::campaign::verdict::Status;
use crate::evaluate::external;
use std::process::ExitCode;

/// An error is bad input, or trouble of educt's own.
pub(super) type Ending = Result<Status, Error>;

pub(super) fn conclude(ending: Ending, output: &Output) -> ExitCode {
    external::end_all();
    let ending = ending.and_then(|status| match status {
        Status::Success => output::remarks_written().map(|()| status),
        _ => Ok(status),
    });
    let status = ending.unwrap_or_else(|error| {
        output.failure(&error);
        _ = output.void_junit(error.message());
        Status::Refused
    });
    ExitCode::from(match status {
        Status::Success => 0,
        Status::Disagreed => 1,
        Status::Refused => 2,
        Status::Inconclusive => 3,
    })
}

/// Ends the process from any thread, as the signal with this number would have.
pub(super) fn killed_by(signal: i32) -> ! {
    external::end_all();
    std::process::exit(128 + signal)
}
