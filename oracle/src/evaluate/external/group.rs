//! The process groups of the commands that are running, so that none outlives educt.

use std::collections::BTreeSet;
use std::io;
use std::path::PathBuf;
use std::process::{Child, Command};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Set to end the commands that are running, and whatever is waiting for them.
pub(crate) static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub(crate) fn is_interrupted() -> bool {
    INTERRUPTED.load(Relaxed)
}

/// What must not outlive the process.
pub(super) struct Live {
    leaders: BTreeSet<u32>,
    pub(super) folders: BTreeSet<PathBuf>,
}

pub(super) fn live() -> MutexGuard<'static, Live> {
    static LIVE: Mutex<Live> =
        Mutex::new(Live { leaders: BTreeSet::new(), folders: BTreeSet::new() });
    LIVE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Ends every group, removes every folder, and lets no other start. It is for a process that is about
/// to exit without dropping them.
pub(crate) fn end_all() {
    const TRIES: usize = 3;
    let live = live();
    live.leaders.iter().copied().for_each(kill);
    for folder in &live.folders {
        // Another thread may still be writing there.
        _ = (0..TRIES).any(|_| std::fs::remove_dir_all(folder).is_ok());
    }
    std::mem::forget(live);
}

/// A child and all that it has started, which end when this is dropped.
pub(super) struct Group(pub(super) Child);

impl Group {
    pub(super) fn spawn(command: &mut Command) -> io::Result<Self> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        // Held across the spawn, or `end_all` could miss this child.
        let mut live = live();
        let child = command.spawn()?;
        live.leaders.insert(child.id());
        Ok(Self(child))
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        kill(self.0.id());
        live().leaders.remove(&self.0.id());
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

#[cfg(unix)]
fn kill(leader: u32) {
    use rustix::process::{Pid, Signal, kill_process_group};
    if let Some(leader) = i32::try_from(leader).ok().and_then(Pid::from_raw) {
        _ = kill_process_group(leader, Signal::KILL);
    }
}

#[cfg(not(unix))]
fn kill(_leader: u32) {}
