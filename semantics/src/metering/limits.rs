//! What is refused before a program runs.

use crate::diagnostic::{Diagnostic, Span};

/// Bounds on the text of a program. A running program is bounded by a
/// [`Budget`](crate::budget::Budget).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes of source text.
    pub file_size: u64,
    /// Depth of nested expressions and where-clauses.
    pub nesting: usize,
    /// Nodes in the type of one variable.
    pub type_size: usize,
    /// Nodes in all the stages of a translation, by an estimate from above.
    pub translation_size: usize,
    /// Dimensions of an intensional program, and so the order of a functional one.
    pub dimensions: u32,
    /// Bits in a numeric literal.
    pub number_bits: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            file_size: 8 << 20,
            nesting: 50_000,
            type_size: 10_000,
            translation_size: 16 << 20,
            dimensions: 64,
            number_bits: 1 << 20,
        }
    }
}

impl Limits {
    /// Refuses a text of this many bytes if it is too long.
    pub fn admit_file(&self, bytes: usize) -> Result<(), Diagnostic> {
        // Spans are 32 bits wide.
        let most = self.file_size.min(u32::MAX.into());
        if bytes as u64 <= most {
            return Ok(());
        }
        Err(exceeded_overall("the file's size", format!("{most} bytes"), "--max-file-size"))
    }
}

/// How closely a program must keep to its paper.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strictness {
    /// Accept what has an obvious meaning, such as a reused name.
    #[default]
    Lenient,
    /// Refuse what the paper excludes.
    Strict,
}

/// The refusal for passing a limit, which `flag` raises.
pub fn exceeded(span: Span, what: &str, limit: impl std::fmt::Display, flag: &str) -> Diagnostic {
    exceeded_overall(what, limit, flag).label(span, "")
}

/// The same, where no one place is at fault.
pub fn exceeded_overall(what: &str, limit: impl std::fmt::Display, flag: &str) -> Diagnostic {
    Diagnostic::new(format!("{what} is over the limit of {limit}"))
        .hint(format!("{RAISE} `{flag}`"))
}

const RAISE: &str = "raise the limit with";

/// Whether `refusal` is for passing a limit, and so says nothing against the program.
pub fn is_exceeded(refusal: &Diagnostic) -> bool {
    refusal.hint.as_ref().is_some_and(|hint| hint.starts_with(RAISE))
}
