//! The threads that share a campaign's work.

use std::thread;

/// Only reserved: recursion that outgrows it moves to the heap, which is slower at the border.
pub(crate) const STACK_BYTES: usize = 64 << 20;

pub(crate) fn thread() -> thread::Builder {
    thread::Builder::new().stack_size(STACK_BYTES)
}

/// Runs `work` on `jobs` threads at once, of which this is one.
pub(crate) fn share(jobs: usize, work: impl Fn() + Sync) {
    thread::scope(|scope| {
        for _ in 1..jobs {
            // If the system has no more threads to give, the others do this one's share.
            _ = thread().spawn_scoped(scope, &work);
        }
        work();
    });
}
