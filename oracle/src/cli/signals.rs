//! Signals. The first asks a command to stop and report; a second, or SIGQUIT, ends it at once.

use crate::Error;
use crate::evaluate::external::INTERRUPTED;
use std::sync::atomic::Ordering::Relaxed;

fn receive(signal: i32, is_final: bool) {
    if INTERRUPTED.swap(true, Relaxed) || is_final {
        super::ending::killed_by(signal);
    }
}

fn refusal(error: impl std::fmt::Display) -> Error {
    Error::plain(format!("cannot watch for signals: {error}"))
}

#[cfg(unix)]
pub(super) fn watch() -> Result<(), Error> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    let wanted = [SIGHUP, SIGINT, SIGQUIT, SIGTERM].into_iter().filter(|&s| !is_ignored(s));
    let mut signals = signal_hook::iterator::Signals::new(wanted).map_err(refusal)?;
    let watch = move || signals.forever().for_each(|signal| receive(signal, signal == SIGQUIT));
    std::thread::Builder::new().spawn(watch).map(drop).map_err(refusal)
}

/// Whether our parent, such as `nohup`, chose to ignore `signal`. Asking `sigaction` needs `unsafe`.
#[cfg(unix)]
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    match mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok()) {
        Some(mask) => mask >> (signal - 1) & 1 == 1,
        // A child inherits the choice, so it survives the signal just if that is ignored.
        None => std::process::Command::new("sh")
            .args(["-c", &format!("ulimit -c 0; kill -{signal} $$")])
            .status()
            .is_ok_and(|status| status.success()),
    }
}

#[cfg(not(unix))]
pub(super) fn watch() -> Result<(), Error> {
    const SIGINT: i32 = 2;
    ctrlc::set_handler(|| receive(SIGINT, false)).map_err(refusal)
}
