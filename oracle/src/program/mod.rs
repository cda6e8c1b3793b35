//! A checked program in any language, with the translations that several evaluators share.

mod checked;
mod dialect;
pub(crate) mod files;
pub(crate) mod haskell;
mod json;
mod meaning;
pub(crate) mod notation;
pub(crate) mod profile;
pub(crate) mod stages;
mod target;

pub use dialect::Dialect;
pub(crate) use meaning::generated_budget;
pub use target::Target;

use crate::Error;
use checked::Core;
use educt_semantics::diagnostic::Checked;
use educt_semantics::language::Language;
use educt_semantics::limits::{Limits, Strictness};
use educt_semantics::syntax::{self, Term};
use std::fmt;
use std::sync::Arc;

/// A well-formed program. It displays as source text, and cloning it is cheap.
#[derive(Clone)]
pub struct Program(Arc<Inner>);

struct Inner {
    language: Language,
    term: Term,
    core: Core,
}

impl Program {
    /// Reads a program. An input without a definition is an error.
    pub fn parse(text: &str, language: Language) -> Result<Self, Error> {
        let term = syntax::parse(text, language, &Limits::default());
        term.and_then(|term| Self::closed(term, language)).map_err(|error| Error::new(&error, text))
    }

    /// Checks a program that was built as a tree.
    pub fn from_syntax(term: Term, language: Language) -> Result<Self, Error> {
        Ok(Self::closed(term, language)?)
    }

    /// Reads a program of this one's language, which may use this one's inputs.
    pub fn with_text(&self, text: &str) -> Result<Self, Error> {
        let term = syntax::parse(text, self.language(), &Limits::default());
        term.and_then(|term| self.with_same_inputs(term)).map_err(|error| Error::new(&error, text))
    }

    /// Checks a tree of this program's language, which may use this program's inputs.
    pub fn with_syntax(&self, term: Term) -> Result<Self, Error> {
        Ok(self.with_same_inputs(term)?)
    }

    fn with_same_inputs(&self, term: Term) -> Checked<Self> {
        let (language, mut closed) = (self.language(), term.clone());
        let inputs = syntax::free_names(self.syntax(), language).into_iter();
        syntax::close(&mut closed, language, &Vec::from_iter(inputs.map(|x| (x.text, 0.into()))));
        syntax::refuse_free_names(&closed, language)?;
        Self::check(term, language, Strictness::Lenient, &Limits::default())
    }

    pub(crate) fn closed(term: Term, language: Language) -> Checked<Self> {
        syntax::refuse_free_names(&term, language)?;
        Self::check(term, language, Strictness::Lenient, &Limits::default())
    }

    /// Checks a program, which may have inputs.
    pub(crate) fn check(
        term: Term,
        language: Language,
        strictness: Strictness,
        limits: &Limits,
    ) -> Checked<Self> {
        let core = Core::check(&term, language, strictness, limits)?;
        Ok(Self(Arc::new(Inner { language, term, core })))
    }

    /// Its language.
    pub fn language(&self) -> Language {
        self.0.language
    }

    /// The program as written.
    pub fn syntax(&self) -> &Term {
        &self.0.term
    }

    /// Its nodes: definitions, statements and expressions.
    pub fn size(&self) -> usize {
        self.0.term.size()
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&syntax::print(self.syntax(), self.language()))
    }
}

// Property-testing libraries show a counterexample through this.
impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}
