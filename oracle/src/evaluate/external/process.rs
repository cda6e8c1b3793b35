//! Running a user's command on a file, with a time limit, and leaving nothing of it behind.

use super::group::{Group, is_interrupted};
use super::scratch::Scratch;
use std::fs::File;
use std::io::{self, Read, Seek};
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

/// The most that a command may print on each stream.
pub(super) const OUTPUT_CAP: u64 = 16 << 20;

pub(crate) enum End {
    Exited(ExitStatus),
    /// A server printed its line, and goes on.
    Answered,
    TimedOut,
    Interrupted,
    /// It printed more than [`OUTPUT_CAP`].
    Flooded,
}

pub(crate) struct Finished {
    pub(crate) end: End,
    pub(crate) stdout: Vec<u8>,
    pub(crate) stderr: Vec<u8>,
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

/// Runs `template` on a file that holds `text`. An error is educt's own trouble, not the command's.
pub(crate) fn run(
    template: &str,
    text: &str,
    extension: &str,
    timeout: Duration,
) -> io::Result<Finished> {
    const LONGEST_NAP: Duration = Duration::from_millis(4);
    let scratch = Scratch::new()?;
    let file = &scratch.write(text, extension)?;
    // Files, unlike pipes, never block a writer, nor keep us waiting for a stray grandchild.
    let (mut stdout, mut stderr) = (scratch.stream("stdout")?, scratch.stream("stderr")?);
    let stdin = if template.contains("{}") { Stdio::null() } else { File::open(file)?.into() };
    let mut command = shell(&script(template));
    command
        .env(FILE_VARIABLE, file)
        .env("TMPDIR", scratch.temporary())
        .stdin(stdin)
        .stdout(stdout.try_clone()?)
        .stderr(stderr.try_clone()?);
    let (mut group, started) = (Group::spawn(&mut command)?, Instant::now());
    let end = loop {
        let status = group.0.try_wait()?;
        if stdout.metadata()?.len().max(stderr.metadata()?.len()) > OUTPUT_CAP {
            break End::Flooded;
        }
        match status {
            Some(status) => break End::Exited(status),
            None if is_interrupted() => break End::Interrupted,
            None if started.elapsed() >= timeout => break End::TimedOut,
            None => {
                std::thread::sleep((started.elapsed() / 8).clamp(LONGEST_NAP / 32, LONGEST_NAP))
            }
        }
    };
    drop(group);
    scratch.verify()?;
    Ok(Finished { end, stdout: contents(&mut stdout)?, stderr: contents(&mut stderr)? })
}

pub(super) fn contents(file: &mut File) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.take(OUTPUT_CAP).read_to_end(&mut bytes)?;
    Ok(bytes)
}

#[cfg(unix)]
pub(super) fn shell(script: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", script]);
    command
}

#[cfg(windows)]
pub(super) fn shell(script: &str) -> Command {
    let mut command = Command::new("cmd");
    std::os::windows::process::CommandExt::raw_arg(&mut command, format!("/S /C \"{script}\""));
    command
}
