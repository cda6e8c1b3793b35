//! Results to standard output and remarks to standard error, with no panic if either is closed.

use super::Status;
use crate::Error;
use crate::campaign::junit;
use crate::program::files;
use clap::builder::styling::{AnsiColor, Style};
use serde::Serialize;
use serde_json::json;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

pub(super) struct Output {
    json: bool,
    /// The JUnit report that was asked for, and the name of its suite.
    junit: OnceLock<(PathBuf, &'static str)>,
}

impl Output {
    pub(super) fn new(json: bool) -> Self {
        Self { json, junit: OnceLock::new() }
    }

    /// Replaces any earlier JUnit report at `path` with one that fails, until the run writes its own.
    pub(super) fn begin_junit(&self, path: &Path, suite: &'static str) -> Result<(), Error> {
        // A pipe or a device keeps nothing, and must get only one report.
        if !path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir()) {
            self.junit.get_or_init(|| (path.into(), suite));
        }
        self.void_junit("the run has not finished, or was killed")
    }

    /// Makes the JUnit report say only why the run failed.
    pub(super) fn void_junit(&self, why: &str) -> Result<(), Error> {
        let Some((path, suite)) = self.junit.get() else { return Ok(()) };
        let whole = junit::TestCase::whole("run", Status::Refused, why);
        files::replace(path, &junit::suite(suite, vec![whole]))
    }

    pub(super) fn is_json(&self) -> bool {
        self.json
    }

    /// Prints the result in the form that was asked for.
    pub(super) fn result<T: Display, J: Serialize>(
        &self,
        text: impl FnOnce() -> T,
        json: impl FnOnce() -> J,
    ) -> Result<(), Error> {
        if self.json { write_line(to_json(&json())?) } else { write_line(text()) }
    }

    /// Prints part of the result at once. JSON output has no parts.
    pub(super) fn text(&self, text: impl Display) -> Result<(), Error> {
        if self.json { Ok(()) } else { write_line(text) }
    }

    /// Reports the error that ended the command.
    pub(super) fn failure(&self, error: &Error) {
        complain(error);
        self.failure_as_json(error);
    }

    pub(super) fn failure_as_json(&self, error: &Error) {
        if self.json {
            _ = self.result(String::new, || json!({ "error": error_json(error) }));
        }
    }
}

pub(super) fn to_json(value: &impl Serialize) -> Result<String, Error> {
    serde_json::to_string_pretty(value)
        .map_err(|error| Error::plain(format!("cannot write JSON: {error}")))
}

pub(super) fn error_json(error: &Error) -> serde_json::Value {
    let (line, column) = error.position().unzip();
    json!({ "message": error.message(), "file": error.file(), "line": line, "column": column, "hint": error.hint() })
}

fn write_line(text: impl Display) -> Result<(), Error> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    written(writeln!(out, "{text}").and_then(|()| out.flush()))
}

/// A reader that has gone away is not an error: the exit status still tells the verdict.
pub(super) fn written(result: io::Result<()>) -> Result<(), Error> {
    match result {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::plain(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Why a remark was first lost.
static LOST_REMARK: OnceLock<String> = OnceLock::new();

/// Prints a reason, a count or a warning.
pub(super) fn remark(text: impl Display) {
    // Standard error has no buffer, so a long text is written in one piece.
    if let Err(error) = anstream::stderr().write_all(format!("{text}\n").as_bytes())
        && error.kind() != io::ErrorKind::BrokenPipe
    {
        LOST_REMARK.get_or_init(|| format!("cannot write to standard error: {error}"));
    }
}

pub(super) fn warn(warnings: &[String]) {
    warnings.iter().for_each(|warning| remark(format_args!("warning: {warning}")));
}

pub(super) fn remarks_written() -> Result<(), Error> {
    LOST_REMARK.get().map_or(Ok(()), |why| Err(Error::plain(why)))
}

pub(super) fn complain(error: &Error) {
    let style = AnsiColor::Red.on_default().bold();
    remark(format_args!("{style}error{style:#}: {error}"));
}

/// Prints a line of a trace. A trace can be endless, so the process ends once nobody reads it.
pub(super) fn trace(line: &str) {
    const SIGPIPE: i32 = 13;
    match io::stderr().write_all(format!("{line}\n").as_bytes()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
            super::ending::killed_by(SIGPIPE)
        }
        Err(error) => _ = LOST_REMARK.set(format!("cannot write the trace: {error}")),
        Ok(()) => {}
    }
}

/// `text` in the colour of `status`, if standard output takes colours.
pub(super) fn painted(status: Status, text: impl Display) -> String {
    let colour = match status {
        Status::Success => AnsiColor::Green,
        Status::Inconclusive => AnsiColor::Yellow,
        Status::Refused | Status::Disagreed => AnsiColor::Red,
    };
    let plain = anstream::AutoStream::choice(&io::stdout()) == anstream::ColorChoice::Never;
    let style = if plain { Style::new() } else { colour.on_default().bold() };
    format!("{style}{text}{style:#}")
}

/// A bar on standard error if that is a terminal; a spinner if the length is not known.
pub(super) fn progress_bar(length: Option<u64>, unit: &str) -> indicatif::ProgressBar {
    use indicatif::{ProgressBar, ProgressStyle};
    if !io::stderr().is_terminal() {
        return ProgressBar::hidden();
    }
    let (bar, template) = match length {
        Some(length) => (
            ProgressBar::new(length),
            format!("{{wide_bar}} {{pos}}/{{len}} {unit}, {{eta}} left {{msg}}"),
        ),
        None => (
            ProgressBar::new_spinner(),
            format!("{{spinner}} {{pos}} {unit} in {{elapsed}} {{msg}}"),
        ),
    };
    bar.with_style(ProgressStyle::with_template(&template).expect("the templates are well-formed"))
}

/// Two texts as columns, or one under the other if a line is too wide for that.
pub(super) fn side_by_side(
    [left_title, left]: [&str; 2],
    [right_title, right]: [&str; 2],
) -> String {
    const WIDEST: usize = 120;
    let (left, right): (Vec<_>, Vec<_>) = (left.lines().collect(), right.lines().collect());
    let width = |lines: &[&str]| {
        lines.iter().map(|line| line.chars().count()).fold(left_title.len(), usize::max)
    };
    let column = width(&left);
    if column + width(&right) > WIDEST {
        return format!(
            "    {left_title}:\n      {}\n    {right_title}:\n      {}",
            left.join("\n      "),
            right.join("\n      ")
        );
    }
    let cell = |lines: &[&'_ str], i: usize| lines.get(i).copied().unwrap_or_default().to_owned();
    let body = (0..left.len().max(right.len())).map(|i| (cell(&left, i), cell(&right, i)));
    let rows = [(left_title.to_owned(), right_title.to_owned())].into_iter().chain(body);
    rows.map(|(l, r)| format!("    {l:column$} │ {r}").trim_end().to_owned())
        .collect::<Vec<_>>()
        .join("\n")
}
