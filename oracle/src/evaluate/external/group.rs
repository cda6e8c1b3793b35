//! The process groups of the commands that are running, so that none outlives educt.

use super::scratch::Scratch;
use std::collections::BTreeMap;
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

/// The folders of each group, by the number of its leader.
fn running() -> MutexGuard<'static, BTreeMap<u32, Vec<PathBuf>>> {
    static RUNNING: Mutex<BTreeMap<u32, Vec<PathBuf>>> = Mutex::new(BTreeMap::new());
    RUNNING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Ends every group, removes its folders, and lets no other start. It is for a process that is about
/// to exit without dropping them.
pub(crate) fn end_all() {
    let running = running();
    for (&leader, folders) in &*running {
        kill(leader);
        folders.iter().for_each(|folder| _ = std::fs::remove_dir_all(folder));
    }
    std::mem::forget(running);
}

/// A child and all that it has started, which end when this is dropped.
pub(super) struct Group(pub(super) Child);

impl Group {
    pub(super) fn spawn(command: &mut Command, scratch: &Scratch) -> io::Result<Self> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        // Held across the spawn, or `end_all` could miss this child.
        let mut running = running();
        let child = command.spawn()?;
        running.insert(child.id(), scratch.folders().map(PathBuf::from).collect());
        Ok(Self(child))
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        kill(self.0.id());
        running().remove(&self.0.id());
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
