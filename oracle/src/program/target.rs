//! Translations as text.

use super::Program;
use crate::Error;
use educt_semantics::diagnostic::{Checked, Diagnostic};
use educt_semantics::language::Language;
use educt_semantics::syntax::print;
use educt_transform::export::haskell::{self, Main, Style};
use educt_transform::export::prolog;
use std::fmt;

/// What a program can be translated to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Target {
    /// NVIL, by Rondogiannis and Wadge's translation
    Nvil,
    /// DE, by Yaghi's translation
    De,
    /// Core Cid: Cid desugared, or FL or Iswum embedded
    Cid,
    /// FL, by lambda lifting from Iswum
    Fl,
    /// A Haskell module that prints the outcome
    Haskell,
    /// A SWI-Prolog file that prints the outcome
    Prolog,
    /// ZOIL, by the generalised translation from Haskell
    Zoil,
    /// The program's own tree, with its types, as JSON
    Json,
}

impl Target {
    /// The target of the paper's translation from `language`.
    pub fn default_for(language: Language) -> Self {
        match language {
            Language::Iswum | Language::De => Self::De,
            Language::Cid => Self::Cid,
            Language::Haskell | Language::Zoil => Self::Zoil,
            _ => Self::Nvil,
        }
    }

    /// The language, if educt can read it back.
    pub fn language(self) -> Option<Language> {
        match self {
            Self::Nvil => Some(Language::Nvil),
            Self::De => Some(Language::De),
            Self::Cid => Some(Language::Cid),
            Self::Fl => Some(Language::Fl),
            Self::Zoil => Some(Language::Zoil),
            Self::Haskell | Self::Prolog | Self::Json => None,
        }
    }

    /// The file extension.
    pub fn extension(self) -> &'static str {
        match self.language() {
            Some(language) => language.extension(),
            None if self == Self::Haskell => "hs",
            None if self == Self::Json => "json",
            None => "pl",
        }
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.language() {
            Some(language) => language.fmt(f),
            None if *self == Self::Json => f.write_str("JSON"),
            None => write!(f, "{self:?}"),
        }
    }
}

impl Program {
    /// The text of the program's translation, or why it has none.
    pub fn translate(&self, target: Target) -> Result<String, Error> {
        Ok(self.export(target, Style::default())?)
    }

    /// The same, with the choices that Haskell leaves open.
    pub(crate) fn export(&self, target: Target, style: Style) -> Checked<String> {
        let text = match target {
            Target::Nvil => self.nvil().map(|p| print(&p.to_term(), Language::Nvil)),
            Target::Fl => self.fl().map(|p| print(&p.to_il().to_term(), Language::Fl)),
            Target::Haskell if self.language() == Language::Iswum => {
                Some(haskell::export_iswum(self.syntax(), self.fl(), style))
            }
            Target::Zoil => self.zoil().map(|p| print(&p.to_term(), Language::Zoil)),
            Target::Haskell if self.language() == Language::Haskell => match style.main {
                Main::Prints => Some(self.to_string()),
                Main::Omitted => return Err(Diagnostic::new("a Haskell program keeps its `main`")),
            },
            Target::Haskell => self.fl().map(|p| haskell::export(p, style)),
            Target::De => self.de().map(|p| print(&p.to_term(), Language::De)),
            Target::Cid => self.cid().map(|p| print(&p.to_term(), Language::Cid)),
            Target::Prolog => self.cid().map(prolog::export),
            Target::Json => Some(super::json::tree(self)),
        };
        text.ok_or_else(|| self.refusal(target))
    }

    /// Why there is no translation to `target`, in one line, if there is none.
    pub(crate) fn obstacle(&self, target: Target) -> Option<String> {
        Some(self.export(target, Style::default()).err()?.message)
    }

    /// Why there is no translation to `target`.
    pub(crate) fn refusal(&self, target: Target) -> Diagnostic {
        let embeds = matches!(target, Target::Cid | Target::Prolog);
        let on_the_way = match self.fl() {
            Some(_) => embeds.then(|| self.embedded()?.err()).flatten(),
            None => self.lifted().and_then(|lifted| lifted.as_ref().err().cloned()),
        };
        on_the_way.unwrap_or_else(|| {
            let language = self.language();
            Diagnostic::new(format!("there is no translation from {language} to {target}")).hint(
                format!(
                    "{language} translates to {}; `educt translate --help` lists the rest",
                    Target::default_for(language)
                ),
            )
        })
    }
}
