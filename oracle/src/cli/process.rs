//! Running a user's command on a file, with a time limit, and leaving nothing of it behind.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// Set by Ctrl-C or a request to terminate.
static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Makes a signal set the flag, so that children are ended and findings saved. A second signal ends
/// the process at once.
pub(super) fn interrupt_flag() -> &'static AtomicBool {
    const KILLED_BY_SIGINT: i32 = 130;
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| {
        // Without a handler a signal still ends the process, only less tidily.
        _ = ctrlc::set_handler(|| {
            if INTERRUPTED.swap(true, Relaxed) {
                std::process::exit(KILLED_BY_SIGINT);
            }
        });
    });
    &INTERRUPTED
}

pub(super) fn is_interrupted() -> bool {
    INTERRUPTED.load(Relaxed)
}

/// The most that a command may print on each stream.
pub(super) const OUTPUT_CAP: u64 = 16 << 20;

pub(super) enum End {
    Exited(ExitStatus),
    TimedOut,
    /// It printed more than [`OUTPUT_CAP`].
    Flooded,
}

pub(super) struct Finished {
    pub(super) end: End,
    pub(super) stdout: Vec<u8>,
    pub(super) stderr: Vec<u8>,
}

/// The variable that carries the file's name, which so never becomes shell text.
const FILE_VARIABLE: &str = "EDUCT_FILE";

/// `template` with each `{}` turned into a use of the variable, quoted to suit its place.
fn script(template: &str) -> String {
    let (mut script, mut quote, mut chars) = (String::new(), None, template.chars().peekable());
    while let Some(c) = chars.next() {
        match (c, quote) {
            ('{', _) if chars.next_if_eq(&'}').is_some() => {
                script += &match quote {
                    _ if cfg!(windows) => format!("\"%{FILE_VARIABLE}%\""),
                    None => format!("\"${{{FILE_VARIABLE}}}\""),
                    Some('"') => format!("${{{FILE_VARIABLE}}}"),
                    Some(_) => format!("'\"${{{FILE_VARIABLE}}}\"'"),
                };
                continue;
            }
            ('\\', None | Some('"')) => {
                script.extend([Some(c), chars.next()].into_iter().flatten());
                continue;
            }
            ('"' | '\'', None) => quote = Some(c),
            (_, Some(open)) if c == open => quote = None,
            _ => {}
        }
        script.push(c);
    }
    script
}

pub(super) fn run(template: &str, file: &Path, timeout: Duration) -> io::Result<Finished> {
    const LONGEST_NAP: Duration = Duration::from_millis(4);
    let interrupted = interrupt_flag();
    // Files, unlike pipes, never block a writer, nor keep us waiting for a stray grandchild.
    let [out, err] = ["stdout", "stderr"].map(|name| file.with_file_name(format!(".{name}")));
    let open = |path| File::options().create(true).read(true).append(true).open(path);
    let (mut stdout, mut stderr) = (open(out)?, open(err)?);
    let stdin = if template.contains("{}") { Stdio::null() } else { File::open(file)?.into() };
    let mut command = shell(&script(template));
    command
        .env(FILE_VARIABLE, file)
        .stdin(stdin)
        .stdout(stdout.try_clone()?)
        .stderr(stderr.try_clone()?);
    let (mut group, started) = (Group(command.spawn()?), Instant::now());
    let end = loop {
        let status = group.0.try_wait()?;
        if stdout.metadata()?.len().max(stderr.metadata()?.len()) > OUTPUT_CAP {
            break End::Flooded;
        }
        match status {
            Some(status) => break End::Exited(status),
            None if started.elapsed() >= timeout || interrupted.load(Relaxed) => {
                break End::TimedOut;
            }
            None => {
                std::thread::sleep((started.elapsed() / 8).clamp(LONGEST_NAP / 32, LONGEST_NAP))
            }
        }
    };
    drop(group);
    Ok(Finished { end, stdout: contents(&mut stdout)?, stderr: contents(&mut stderr)? })
}

fn contents(file: &mut File) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.take(OUTPUT_CAP).read_to_end(&mut bytes)?;
    Ok(bytes)
}

#[cfg(unix)]
fn shell(script: &str) -> Command {
    let mut command = Command::new("sh");
    std::os::unix::process::CommandExt::process_group(command.args(["-c", script]), 0);
    command
}

#[cfg(windows)]
fn shell(script: &str) -> Command {
    let mut command = Command::new("cmd");
    std::os::windows::process::CommandExt::raw_arg(&mut command, format!("/S /C \"{script}\""));
    command
}

/// A child and all that it has started, which end when this is dropped.
struct Group(Child);

impl Drop for Group {
    fn drop(&mut self) {
        #[cfg(unix)]
        {
            use rustix::process::{Pid, Signal, kill_process_group};
            _ = kill_process_group(Pid::from_child(&self.0), Signal::KILL);
        }
        _ = self.0.kill();
        _ = self.0.wait();
    }
}
