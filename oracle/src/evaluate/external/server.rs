//! A command that stays alive between programs: it reads a line of JSON, and prints a line.

use super::group::{Group, is_interrupted};
use super::process::{self, End, Finished, OUTPUT_CAP};
use super::scratch::Scratch;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::Stdio;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// The processes of one command, started as they are needed.
pub(super) struct Servers {
    /// One for each that may be started and is not at work; `None` if it is not running.
    idle: Mutex<Vec<Option<Server>>>,
    returned: Condvar,
}

impl std::fmt::Debug for Servers {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Servers")
    }
}

impl Servers {
    pub(super) fn new(most: usize) -> Self {
        Self {
            idle: Mutex::new((0..most.max(1)).map(|_| None).collect()),
            returned: Condvar::new(),
        }
    }

    /// Gives `text` to a server. `is_sound` says whether its answer leaves it fit for another program.
    pub(super) fn ask(
        &self,
        script: &str,
        text: &str,
        timeout: Duration,
        is_sound: impl Fn(&[u8]) -> bool,
    ) -> io::Result<Finished> {
        let idle = self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let waited = self.returned.wait_while(idle, |idle| idle.is_empty());
        let mut server = waited.unwrap_or_else(PoisonError::into_inner).pop().flatten();
        let finished = exchange(&mut server, script, text, timeout);
        let keeps =
            finished.as_ref().is_ok_and(|f| matches!(f.end, End::Answered) && is_sound(&f.stdout));
        let server = server.filter(|_| keeps);
        self.idle.lock().unwrap_or_else(PoisonError::into_inner).push(server);
        self.returned.notify_one();
        finished
    }
}

fn exchange(
    slot: &mut Option<Server>,
    script: &str,
    text: &str,
    timeout: Duration,
) -> io::Result<Finished> {
    // One that has printed more than its one line is out of step. One that has ended is asked all the
    // same, so that a crash after its last answer is seen.
    if let Some(server) = slot
        && server.answers.try_recv().is_err()
    {
        let (may_end, finished) = (server.may_end, server.ask(text, timeout)?);
        // It may have been ending because of the program before, and then a new one gets this program.
        if !matches!(finished.end, End::Exited(status) if may_end || status.success()) {
            return Ok(finished);
        }
    }
    *slot = None;
    slot.insert(Server::start(script)?).ask(text, timeout)
}

struct Server {
    group: Group,
    requests: Sender<String>,
    answers: Receiver<Vec<u8>>,
    stderr: File,
    scratch: Scratch,
    /// Whether its last answer was one after which it is natural to exit with a failure.
    may_end: bool,
}

impl Server {
    fn start(script: &str) -> io::Result<Self> {
        let scratch = Scratch::new()?;
        let stderr = scratch.stream("stderr")?;
        let mut command = process::shell(script);
        command.env("TMPDIR", scratch.temporary());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(stderr.try_clone()?);
        let mut group = Group::spawn(&mut command)?;
        let (mut stdin, stdout) =
            group.0.stdin.take().zip(group.0.stdout.take()).ok_or(io::ErrorKind::BrokenPipe)?;
        // A thread for each pipe, so that a server that stops reading or writing cannot block us.
        let ((requests, pending), (answered, answers)) =
            (mpsc::channel::<String>(), mpsc::sync_channel(1));
        std::thread::Builder::new()
            .spawn(move || pending.iter().try_for_each(|line| stdin.write_all(line.as_bytes())))?;
        std::thread::Builder::new().spawn(move || {
            let (mut stdout, mut line) = (BufReader::new(stdout), Vec::new());
            while let Ok(1..) = stdout.by_ref().take(OUTPUT_CAP + 1).read_until(b'\n', &mut line) {
                let line = std::mem::take(&mut line);
                if !line.trim_ascii().is_empty() && answered.send(line).is_err() {
                    break;
                }
            }
        })?;
        Ok(Self { group, requests, answers, stderr, scratch, may_end: false })
    }

    fn ask(&mut self, text: &str, timeout: Duration) -> io::Result<Finished> {
        const NAP: Duration = Duration::from_millis(5);
        self.stderr.set_len(0)?;
        // If it has stopped reading, its status or the time-out says so.
        _ = self.requests.send(format!("{}\n", serde_json::json!({ "program": text })));
        let (started, mut stdout) = (Instant::now(), Vec::new());
        let end = loop {
            // Looked at first, so that a line printed just before the end is not missed.
            let status = self.group.0.try_wait()?;
            match self.answers.recv_timeout(NAP) {
                Ok(line) if line.len() as u64 > OUTPUT_CAP => break End::Flooded,
                Ok(line) => {
                    stdout = line;
                    break End::Answered;
                }
                Err(RecvTimeoutError::Disconnected) if status.is_none() => {
                    std::thread::sleep(NAP / 5)
                }
                Err(_) => {}
            }
            match status {
                Some(status) => break End::Exited(status),
                None if self.stderr.metadata()?.len() > OUTPUT_CAP => break End::Flooded,
                None if is_interrupted() => break End::Interrupted,
                None if started.elapsed() >= timeout => break End::TimedOut,
                None => {}
            }
        };
        self.may_end = matches!(stdout.trim_ascii(), b"undefined" | b"error" | b"unknown");
        if !matches!(end, End::Answered) {
            self.scratch.verify()?;
        }
        Ok(Finished { end, stdout, stderr: process::contents(&mut self.stderr)? })
    }
}
