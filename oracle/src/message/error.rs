//! Diagnostics laid out beside the source that they point into.

use educt_semantics::diagnostic::{Diagnostic, LINE_BREAKS, Span, abridge};
use std::fmt::{self, Write};

/// Why a program was refused. It displays as the cause, the place, an excerpt and a hint.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Parts>);

#[derive(Clone, PartialEq, Eq)]
struct Parts {
    message: String,
    hint: Option<String>,
    file: Option<String>,
    excerpts: Vec<Excerpt>,
}

#[derive(Clone, PartialEq, Eq)]
struct Excerpt {
    line: usize,
    column: usize,
    before: String,
    marked: String,
    after: String,
    remark: String,
}

/// How many characters are shown on each side of a place, and of the place itself.
const CONTEXT: usize = 48;
const LONGEST_MESSAGE: usize = 400;

/// Control characters would garble a terminal, and tabs would misplace the marks.
fn visible(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect()
}

impl Excerpt {
    fn new(source: &str, span: Span, remark: &str) -> Option<Self> {
        let (above, rest) = source.split_at_checked(span.start as usize)?;
        let before = above.rsplit(LINE_BREAKS).next()?;
        let rest = rest.split(LINE_BREAKS).next()?;
        let (marked, after) = rest.split_at_checked(span.range().len().min(rest.len()))?;
        let column = before.chars().count() + 1;
        let shown: String = before.chars().skip(column.saturating_sub(CONTEXT + 1)).collect();
        Some(Self {
            line: 1 + above.matches(LINE_BREAKS).count() - above.matches("\r\n").count(),
            column,
            before: if shown.len() < before.len() { "…" } else { "" }.to_owned() + &visible(&shown),
            marked: visible(&abridge(marked, CONTEXT)),
            after: visible(&abridge(after, CONTEXT)),
            remark: abridge(remark, LONGEST_MESSAGE).into(),
        })
    }
}

impl Error {
    /// `diagnostic` with its places looked up in `source`.
    pub(crate) fn new(diagnostic: &Diagnostic, source: &str) -> Self {
        let excerpt = |(span, remark): &(Span, String)| Excerpt::new(source, *span, remark);
        let placed = diagnostic.labels.iter().filter(|_| !source.is_empty());
        Self(Box::new(Parts {
            message: abridge(&diagnostic.message, LONGEST_MESSAGE).into(),
            hint: diagnostic.hint.as_deref().map(|hint| abridge(hint, LONGEST_MESSAGE).into()),
            file: None,
            excerpts: placed.filter_map(excerpt).collect(),
        }))
    }

    /// An error with no place in a program.
    pub(crate) fn plain(message: impl Into<String>) -> Self {
        Self(Box::new(Parts { message: message.into(), hint: None, file: None, excerpts: vec![] }))
    }

    pub(crate) fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    /// The same error, saying which file it is in.
    pub fn in_file(mut self, name: impl fmt::Display) -> Self {
        self.0.file = Some(name.to_string());
        self
    }

    /// The cause, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do about it.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// The file, if [`Error::in_file`] named one.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line and the column, both from 1.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.0.excerpts.first().map(|excerpt| (excerpt.line, excerpt.column))
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::new(&diagnostic, "")
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Parts { message, hint, file, excerpts } = &*self.0;
        let width = excerpts.iter().map(|e| e.line.ilog10() as usize + 1).max().unwrap_or(1);
        f.write_str(message)?;
        match (file, self.position()) {
            (file, Some((line, column))) => {
                let file = file.as_deref().unwrap_or("program");
                write!(f, "\n{:width$}--> {file}:{line}:{column}", "")?;
            }
            (Some(file), None) => write!(f, "\n --> {file}")?,
            (None, None) => {}
        }
        let mut in_order: Vec<_> = excerpts.iter().collect();
        in_order.sort_by_key(|excerpt| (excerpt.line, excerpt.column));
        let mut shown = String::new();
        for Excerpt { line, before, marked, after, remark, .. } in in_order {
            let text = format!("\n{line:width$} | {before}{marked}{after}");
            if text != std::mem::replace(&mut shown, text.clone()) {
                f.write_str(&text)?;
            }
            write!(f, "\n{:width$} | {}", "", " ".repeat(before.chars().count()))?;
            (0..marked.chars().count().max(1)).try_for_each(|_| f.write_char('^'))?;
            if !remark.is_empty() {
                write!(f, " {remark}")?;
            }
        }
        hint.iter().try_for_each(|hint| write!(f, "\n{:width$} = hint: {hint}", ""))
    }
}

// `unwrap` in a test shows this, and the layout is the useful part.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
