//! Results to standard output and remarks to standard error, with no panic if either is closed.

use super::Status;
use crate::Error;
use clap::builder::styling::{AnsiColor, Style};
use serde::Serialize;
use serde_json::json;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

pub(super) struct Output {
    json: bool,
}

impl Output {
    pub(super) fn new(json: bool) -> Self {
        Self { json }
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

/// A reader that has gone away is not an error: the exit status still tells the verdict.
fn write_line(text: impl Display) -> Result<(), Error> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    match writeln!(out, "{text}").and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::plain(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Prints a reason, a count or a warning.
pub(super) fn remark(text: impl Display) {
    // Standard error has no buffer, so a long text is written in one piece.
    _ = anstream::stderr().write_all(format!("{text}\n").as_bytes());
}

pub(super) fn complain(error: &Error) {
    let style = AnsiColor::Red.on_default().bold();
    remark(format_args!("{style}error{style:#}: {error}"));
}

/// Prints a line of a trace. A trace can be endless, so the process ends once nobody reads it.
pub(super) fn trace(line: &str) {
    const KILLED_BY_SIGPIPE: i32 = 141;
    if let Err(error) = io::stderr().write_all(format!("{line}\n").as_bytes()) {
        std::process::exit(if error.kind() == io::ErrorKind::BrokenPipe {
            KILLED_BY_SIGPIPE
        } else {
            2
        });
    }
}

/// `text` in the colour of `status`, if standard output takes colours.
pub(super) fn painted(status: Status, text: impl Display) -> String {
    let colour = match status {
        Status::Success => AnsiColor::Green,
        Status::Inconclusive => AnsiColor::Yellow,
        Status::BadInput | Status::Disagreed => AnsiColor::Red,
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

/// Replaces the file at `path` in one step, so that a reader never sees part of it.
pub(super) fn write_file(path: &Path, text: &str) -> Result<(), Error> {
    let write = || -> io::Result<()> {
        // A device, a pipe or a link is written through, not replaced.
        if path.symlink_metadata().is_ok_and(|found| !found.is_file()) {
            return std::fs::write(path, text);
        }
        path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
        Ok(crate::campaign::staged(path, text)?.persist(path).map(drop)?)
    };
    write().map_err(|error| Error::plain(format!("cannot write {}: {error}", path.display())))
}

/// `text` as character data or an attribute value of XML or HTML.
pub(crate) fn escape_markup(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' | '<' | '>' | '"' | '\'' => escaped.push_str(&format!("&#{};", c as u32)),
            '\n' | '\t' => escaped.push(c),
            // XML cannot carry these at all.
            '\0'..='\x1f' | '\u{FFFE}' | '\u{FFFF}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(c),
        }
    }
    escaped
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
