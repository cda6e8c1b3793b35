//! A program's own tree, and its forms in the other languages, each made at most once.

use super::Program;
use educt_semantics::diagnostic::{Checked, Diagnostic};
use educt_semantics::language::Language;
use educt_semantics::limits::{Limits, Strictness};
use educt_semantics::syntax::Term;
use educt_semantics::{fl, il, nvil};
use educt_transform::intensionalise::{self, Numbering, Translation};
use std::sync::OnceLock;

/// The tree of the program's language is there from the start; the others are made on demand.
#[derive(Default)]
pub(super) struct Core {
    fl: OnceLock<Option<fl::Program>>,
    il: OnceLock<Option<il::Program>>,
    translation: OnceLock<Option<Translation>>,
}

impl Core {
    pub(super) fn check(term: &Term, language: Language, strictness: Strictness, limits: &Limits) -> Checked<Self> {
        Ok(match language {
            Language::Fl | Language::Il | Language::Nvil => {
                let il = il::check(term, language, strictness, limits)?;
                Self { il: Some(il).into(), ..Self::default() }
            }
            _ => return Err(Diagnostic::new(format!("{language} is not supported"))),
        })
    }
}

impl Program {
    /// The program in FL.
    pub(crate) fn fl(&self) -> Option<&fl::Program> {
        let make = || match self.language() {
            Language::Fl => fl::Program::from_il(self.il()?),
            _ => None,
        };
        self.0.core.fl.get_or_init(make).as_ref()
    }

    /// The program in IL, of which FL and NVIL are parts.
    pub(crate) fn il(&self) -> Option<&il::Program> {
        self.0.core.il.get_or_init(|| Some(self.fl()?.to_il())).as_ref()
    }

    /// Rondogiannis and Wadge's translation of [`Program::il`].
    pub(crate) fn translation(&self) -> Option<&Translation> {
        let make = || Some(intensionalise::translate(self.il()?, Numbering::DistinctCalls));
        self.0.core.translation.get_or_init(make).as_ref()
    }

    /// The program in NVIL.
    pub(crate) fn nvil(&self) -> Option<&nvil::Program> {
        Some(&self.translation()?.target)
    }
}
