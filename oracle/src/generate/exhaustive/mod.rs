//! Every well-formed program up to a size, in a fixed order, so that an index names one.

mod cid;
mod functional;
mod odometer;

use crate::{Feature, Profile, Program};
use educt_semantics::language::Language;
use educt_semantics::syntax::Term;

/// The programs of exactly this size.
fn of_size(language: Language, size: usize) -> Box<dyn Iterator<Item = Term>> {
    match language {
        Language::Cid => Box::new(cid::programs(size)),
        _ => Box::new(functional::programs(language, size)),
    }
}

/// A walk through the programs of some languages, the smallest first.
pub(crate) struct Enumeration {
    /// Each program, with the language that it is checked in and the one that it is written in.
    programs: Box<dyn Iterator<Item = (Language, Language, Term)>>,
    position: u64,
}

impl Enumeration {
    pub(crate) fn new(languages: Vec<Language>, profile: &Profile, largest: usize) -> Self {
        let regular = !profile.has(Feature::Irregular);
        let of_language = move |language, size| {
            let written = match language {
                Language::Il | Language::Nvil if regular => Language::Fl,
                Language::De if regular => Language::Iswum,
                _ => language,
            };
            of_size(written, size).map(move |term| (language, written, term))
        };
        let programs = (1..=largest).flat_map(move |size| {
            languages.clone().into_iter().flat_map(move |language| of_language(language, size))
        });
        Self { programs: Box::new(programs), position: 0 }
    }

    /// Program number `index`, which must be past all that were asked for before.
    pub(crate) fn program(&mut self, index: u64) -> Option<Program> {
        let skipped = usize::try_from(index - self.position).ok()?;
        let (language, written, term) = self.programs.nth(skipped)?;
        self.position = index + 1;
        let program = crate::generate::well_formed(term, written)?;
        let translated = match language {
            _ if language == written => return Some(program),
            Language::De => program.de()?.to_term(),
            Language::Nvil => program.nvil()?.to_term(),
            _ => program.il()?.to_term(),
        };
        crate::generate::well_formed(translated, language)
    }
}
