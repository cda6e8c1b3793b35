//! Errors that point into the source.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};

/// The characters that end a line, and so a comment.
pub const LINE_BREAKS: [char; 5] = ['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'];

/// A range of bytes in the source. Generated and translated code has the empty span.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}

impl Span {
    /// The span from the start of this one to the end of `last`.
    #[doc(hidden)]
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }

    /// The span as indices into the source.
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Where a node of a core tree came from. All origins are equal, so trees compare by structure.
#[derive(Clone, Copy, Debug, Default, Eq)]
pub struct Origin(pub Span);

impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Hash for Origin {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// Why a program was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Diagnostic {
    /// The cause.
    pub message: String,
    /// The places concerned, the main one first, each with a remark that may be empty.
    pub labels: Vec<(Span, String)>,
    /// What to do about it.
    pub hint: Option<String>,
}

/// The result of reading or checking a program.
pub type Checked<T> = Result<T, Diagnostic>;

impl Diagnostic {
    /// An error that concerns no particular place.
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), labels: Vec::new(), hint: None }
    }

    /// An error at `span`.
    pub fn at(span: Span, message: impl Into<String>) -> Self {
        Self::new(message).label(span, "")
    }

    /// Points at one more place.
    pub fn label(mut self, span: Span, remark: impl Into<String>) -> Self {
        self.labels.push((span, remark.into()));
        self
    }

    /// Says what to do.
    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }

    /// Hints at the candidate that `name` is most likely a misspelling of, if any is close.
    pub fn suggest<'a>(self, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        const LONGEST_COMPARED: usize = 64;
        let folded = name.to_lowercase();
        let distance = |other: &str| strsim::osa_distance(&folded, &other.to_lowercase());
        let closest = candidates
            .into_iter()
            .filter(|other| *other != name && other.len().max(name.len()) <= LONGEST_COMPARED)
            .map(|other| (distance(other), other))
            .min();
        match closest {
            Some((edits, other)) if edits <= name.len().div_ceil(3) && edits < name.len() => {
                self.hint(format!("did you mean `{other}`?"))
            }
            _ => self,
        }
    }
}

/// Cuts `text` so that a message that quotes it stays short.
pub fn abridge(text: &str, characters: usize) -> Cow<'_, str> {
    match text.char_indices().nth(characters) {
        Some((cut, _)) => format!("{}…", &text[..cut]).into(),
        None => text.into(),
    }
}

/// "1 argument", "2 arguments".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
