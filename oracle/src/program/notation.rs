//! How a program becomes the text that a subject is given.

use super::Program;
use crate::{Dialect, Feature, Profile, Spelling, Target};
use educt_semantics::diagnostic::Checked;
use educt_semantics::language::Language;
use educt_transform::export::haskell::{self, Main, Style};

#[derive(Clone, Debug, Default)]
pub(crate) enum Syntax {
    /// That of the program's language.
    #[default]
    Own,
    Target(Target),
    Dialect(Dialect),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Notation {
    pub(crate) syntax: Syntax,
    pub(crate) spelling: Spelling,
    pub(crate) main: Main,
}

impl Notation {
    pub(crate) fn dialect(&self) -> Option<&Dialect> {
        match &self.syntax {
            Syntax::Dialect(dialect) => Some(dialect),
            _ => None,
        }
    }

    /// The text of `program`, which is known to lie within `profile`.
    pub(crate) fn text(&self, program: &Program, profile: &Profile) -> Checked<String> {
        let Self { spelling, main, .. } = *self;
        match &self.syntax {
            Syntax::Own => Ok(program.to_string()),
            Syntax::Target(target) => program
                .export(*target, Style { integers: profile.haskell_integers(), spelling, main }),
            Syntax::Dialect(dialect) => dialect.text(program, spelling),
        }
    }

    /// Why `program` has no text, if it has none.
    pub(crate) fn obstacle(&self, program: &Program) -> Option<String> {
        match self.syntax {
            Syntax::Own | Syntax::Target(Target::Json) => None,
            _ => Some(self.text(program, &Profile::default()).err()?.message),
        }
    }

    /// As much of the text as a finding shows: run-time support of ours would bury it.
    pub(crate) fn exhibit(&self, program: &Program, profile: &Profile) -> Option<String> {
        let text = || self.text(program, profile).ok();
        match self.syntax {
            Syntax::Own | Syntax::Target(Target::Prolog) => None,
            Syntax::Target(Target::Haskell) => Some(haskell::abridged(&text()?)),
            _ => text(),
        }
    }

    pub(crate) fn extension(&self, language: Language) -> &str {
        match &self.syntax {
            Syntax::Own => language.extension(),
            Syntax::Target(target) => target.extension(),
            Syntax::Dialect(dialect) => dialect.extension(),
        }
    }

    /// The part of `profile` that it can write.
    pub(crate) fn narrow(&self, profile: Profile) -> Profile {
        match &self.syntax {
            Syntax::Target(Target::Cid | Target::Prolog) => profile.without(Feature::Lists),
            Syntax::Dialect(dialect) => profile.within(dialect.profile()),
            _ => profile,
        }
    }
}
