//! Checks a user's own files, on as many threads as are asked for.

mod entry;

pub(crate) use entry::Entry;

use crate::campaign::harness::Harness;
use crate::campaign::triage::Triage;
use crate::campaign::verdict::Status;
use crate::campaign::{Known, jobs};
use crate::evaluate::external;
use crate::program::files::Reading;
use crate::{Error, Profile};
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock, mpsc};
use std::time::Duration;

/// Some files, and how each is to be checked.
pub(crate) struct Suite {
    pub(crate) files: Vec<PathBuf>,
    pub(crate) reading: Reading,
    pub(crate) harness: Harness,
    pub(crate) profile: Profile,
    pub(crate) known: Known,
    /// Made when a file first fails.
    pub(crate) triage: OnceLock<Triage>,
}

/// What became of a suite.
pub(crate) struct Results {
    /// In the order of the files.
    pub(crate) entries: Vec<Entry>,
    /// Why some files have no entry, and the status that this alone gives.
    pub(crate) unfinished: Option<(Status, String)>,
}

impl Suite {
    /// Gives `watcher` each entry as soon as those before it are there.
    pub(crate) fn run(
        self,
        jobs: usize,
        mut watcher: impl FnMut(&Entry) -> Result<(), Error>,
    ) -> Result<Results, Error> {
        let suite = Arc::new(self);
        let finished = suite.start(jobs)?;
        let (mut entries, mut early) = (Vec::new(), BTreeMap::new());
        while entries.len() < suite.files.len() && !suite.is_cut_short() {
            match finished.recv_timeout(Duration::from_millis(50)) {
                Ok((place, entry)) => _ = early.insert(place, entry),
                Err(mpsc::RecvTimeoutError::Timeout) => {}
                Err(mpsc::RecvTimeoutError::Disconnected) => break,
            }
            while let Some(entry) = early.remove(&entries.len()) {
                watcher(&entry)?;
                entries.push(entry);
            }
        }
        for entry in early.into_values() {
            watcher(&entry)?;
            entries.push(entry);
        }
        let reached = format!("after {} of {} files", entries.len(), suite.files.len());
        let unfinished = match suite.harness.trouble() {
            _ if suite.files.is_empty() => {
                Some((Status::Inconclusive, "there are no programs".into()))
            }
            _ if entries.len() == suite.files.len() => None,
            _ if external::is_interrupted() => {
                Some((Status::Inconclusive, format!("interrupted {reached}")))
            }
            why => Some((
                Status::Refused,
                format!("stopped {reached}: {}", why.unwrap_or("a thread died")),
            )),
        };
        Ok(Results { entries, unfinished })
    }

    /// The threads are never joined: a signal must not wait for an evaluator's fuel to run out.
    fn start(self: &Arc<Self>, jobs: usize) -> Result<mpsc::Receiver<(usize, Entry)>, Error> {
        let ((sender, receiver), next) = (mpsc::channel(), Arc::new(AtomicUsize::new(0)));
        for job in 0..jobs.min(self.files.len()) {
            let (suite, sender, next) = (self.clone(), sender.clone(), next.clone());
            let work = move || {
                while let place = next.fetch_add(1, Relaxed)
                    && let Some(file) = suite.files.get(place)
                {
                    let entry = suite.compare(file);
                    if suite.is_cut_short() || sender.send((place, entry)).is_err() {
                        break;
                    }
                }
            };
            match jobs::thread().spawn(work) {
                Err(error) if job == 0 => {
                    return Err(Error::plain(format!("cannot start a thread: {error}")));
                }
                // The others do this one's share.
                _ => {}
            }
        }
        Ok(receiver)
    }

    fn is_cut_short(&self) -> bool {
        external::is_interrupted() || self.harness.trouble().is_some()
    }
}

impl Results {
    pub(crate) fn status(&self) -> Status {
        let some_agreed = self.entries.iter().any(|entry| entry.status == Status::Success);
        let counted = self.entries.iter().filter(|e| !(e.known || e.is_excused && some_agreed));
        let statuses = counted.map(|entry| entry.status);
        statuses.chain(self.unfinished.as_ref().map(|why| why.0)).max().unwrap_or(Status::Success)
    }

    pub(crate) fn count(&self, status: Status) -> usize {
        self.entries.iter().filter(|entry| entry.status == status).count()
    }

    /// A case for each file, and one for the run if those alone would make it look like a pass.
    pub(crate) fn junit(&self) -> String {
        use crate::campaign::junit::{TestCase, suite};
        let case = |entry: &Entry| TestCase {
            name: entry.file.clone(),
            status: if entry.known { Status::Inconclusive } else { entry.status },
            message: entry.summary.clone(),
            text: entry.table(),
        };
        let whole = match (&self.unfinished, self.status()) {
            (Some((status, why)), _) => Some(TestCase::whole("run", *status, why)),
            (None, status @ Status::Inconclusive) => {
                Some(TestCase::whole("run", status, "some files are inconclusive"))
            }
            (None, _) => None,
        };
        suite("educt check", self.entries.iter().map(case).chain(whole).collect())
    }
}
