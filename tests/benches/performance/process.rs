//! The time and memory of whole processes.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;
use wait4::Wait4;

pub struct Run {
    /// What it printed.
    pub output: String,
    /// Processor time, the system's included. Unlike elapsed time, it leaves other work out.
    pub seconds: f64,
    /// Peak resident memory.
    pub megabytes: f64,
}

pub fn once(command: &mut Command) -> Run {
    let spawned = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
    let mut child = spawned.unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let mut output = String::new();
    child.stdout.take().expect("it is piped").read_to_string(&mut output).expect("it prints text");
    let usage = child.wait4().expect("it was started").rusage;
    let seconds = (usage.utime + usage.stime).as_secs_f64();
    Run { output: output.trim().to_owned(), seconds, megabytes: usage.maxrss as f64 / 1e6 }
}

/// The peak resident megabytes so far, for each second of a run that succeeds. It needs Linux.
pub fn peaks(command: &mut Command) -> Vec<f64> {
    let mut child = command.stdout(Stdio::null()).spawn().expect("it can be run");
    let status = format!("/proc/{}/status", child.id());
    let peak = || {
        std::thread::sleep(Duration::from_secs(1));
        // A process that has ended has no such line.
        let status = std::fs::read_to_string(&status).ok()?;
        let kilobytes = status.split_once("VmHWM:")?.1.split_whitespace().next()?;
        Some(kilobytes.parse::<f64>().ok()? * 1024.0 / 1e6)
    };
    let peaks = std::iter::from_fn(peak).collect();
    assert!(child.wait().expect("it was started").success(), "{command:?} failed");
    peaks
}

/// The fastest of three runs of each command. They take turns, so that all meet the same noise.
pub fn best<const N: usize>(mut commands: [Command; N]) -> [Run; N] {
    let mut best = commands.each_mut().map(once);
    for _ in 1..3 {
        for (best, command) in best.iter_mut().zip(&mut commands) {
            let run = once(command);
            if run.seconds < best.seconds {
                *best = run;
            }
        }
    }
    best
}

pub fn program(name: &str, extension: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("benches/performance/programs")
        .join(name)
        .with_extension(extension)
}

pub fn command() -> Command {
    Command::new(env!("CARGO_BIN_EXE_educt-under-test"))
}

/// `educt run` with its default budgets, and with `n` for the input `N`.
pub fn educt(file: &Path, n: u64, evaluator: &str) -> Command {
    let mut command = command();
    command.arg("run").arg(file).args(["--input", &format!("N={n}"), "--with", evaluator]);
    command
}
