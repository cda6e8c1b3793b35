//! A program's own tree, and its forms in the other languages, each made at most once.

use super::Program;
use educt_semantics::budget::Meter;
use educt_semantics::coverage::Coverage;
use educt_semantics::diagnostic::Checked;
use educt_semantics::haskell::{self, zoil};
use educt_semantics::language::Language;
use educt_semantics::limits::{Limits, Strictness};
use educt_semantics::syntax::Term;
use educt_semantics::{cid, fl, flo, il, iswum, nvil};
use educt_transform::translate::generalised;
use educt_transform::translate::intensionalise::{self, Numbering, Translation};
use educt_transform::translate::{embed, yaghi};
use std::sync::OnceLock;

/// The tree of the program's language is there from the start; the others are made on demand.
#[derive(Default)]
pub(super) struct Core {
    fl: OnceLock<Option<fl::Program>>,
    il: OnceLock<Option<il::Program>>,
    translation: OnceLock<Option<Translation>>,
    iswum: Option<iswum::Program>,
    compiled: OnceLock<Option<yaghi::Translation>>,
    lifted: OnceLock<Option<Checked<yaghi::Lifted>>>,
    de: Option<flo::Program>,
    /// With the rules that the embedding used.
    cid: OnceLock<Option<(cid::Program, Coverage)>>,
    haskell: Option<haskell::Program>,
    /// With the rules that the translation used.
    zoil: OnceLock<Option<(zoil::Program, Coverage)>>,
    /// Those that the program was checked under, which hold for its translations too.
    limits: Limits,
}

impl Core {
    pub(super) fn check(
        term: &Term,
        language: Language,
        strictness: Strictness,
        limits: &Limits,
    ) -> Checked<Self> {
        let core = match language {
            Language::Fl | Language::Il | Language::Nvil => {
                let il = il::check(term, language, strictness, limits)?;
                Self { il: Some(il).into(), ..Self::default() }
            }
            Language::Iswum => {
                Self { iswum: Some(iswum::check(term, strictness, limits)?), ..Self::default() }
            }
            Language::Haskell => {
                Self { haskell: Some(haskell::check(term, strictness, limits)?), ..Self::default() }
            }
            Language::Zoil => {
                let target = (zoil::check(term, limits)?, Coverage::default());
                Self { zoil: Some(target).into(), ..Self::default() }
            }
            Language::De => Self { de: Some(flo::check(term)?), ..Self::default() },
            _ => Self {
                cid: Some((cid::check(term, limits)?, Coverage::default())).into(),
                ..Self::default()
            },
        };
        Ok(Self { limits: *limits, ..core })
    }
}

impl Program {
    /// What is likely a mistake in `source`, which the program was read from. `--strict` refuses it.
    pub(crate) fn warnings(&self, source: &str) -> Vec<educt_semantics::diagnostic::Diagnostic> {
        match self.language() {
            Language::Fl | Language::Il => {
                self.il().map(|il| il::warnings(source, self.syntax(), il)).unwrap_or_default()
            }
            _ => Vec::new(),
        }
    }

    /// The program in FL: itself, or an Iswum program lambda-lifted.
    pub(crate) fn fl(&self) -> Option<&fl::Program> {
        match self.language() {
            Language::Fl => {
                self.0.core.fl.get_or_init(|| fl::Program::from_il(self.il()?)).as_ref()
            }
            _ => Some(&self.lifted()?.as_ref().ok()?.target),
        }
    }

    /// [`Program::iswum`] lambda-lifted, or why it cannot be.
    pub(crate) fn lifted(&self) -> Option<&Checked<yaghi::Lifted>> {
        let lift = |source| yaghi::lift(source, &self.0.core.limits);
        self.0.core.lifted.get_or_init(|| self.iswum().map(lift)).as_ref()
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

    pub(crate) fn iswum(&self) -> Option<&iswum::Program> {
        self.0.core.iswum.as_ref()
    }

    /// Yaghi's translation of [`Program::iswum`].
    pub(crate) fn compiled(&self) -> Option<&yaghi::Translation> {
        self.0.core.compiled.get_or_init(|| self.iswum().map(yaghi::to_flo)).as_ref()
    }

    pub(crate) fn haskell(&self) -> Option<&haskell::Program> {
        self.0.core.haskell.as_ref()
    }

    /// The program in ZOIL: itself, or [`Program::haskell`] translated.
    pub(crate) fn zoil(&self) -> Option<&zoil::Program> {
        self.zoil_and_rules().map(|(program, _)| program)
    }

    pub(crate) fn zoil_and_rules(&self) -> Option<&(zoil::Program, Coverage)> {
        self.0.core.zoil.get_or_init(|| self.first_order().map(generalised::finish)).as_ref()
    }

    /// [`Program::haskell`] as its optimiser takes it. The passes change it, so it is made anew.
    pub(crate) fn first_order(&self) -> Option<generalised::core::Program> {
        Some(generalised::until(self.haskell()?, generalised::Stage::FirstOrder))
    }

    /// The program in DE.
    pub(crate) fn de(&self) -> Option<&flo::Program> {
        self.0.core.de.as_ref().or_else(|| Some(&self.compiled()?.target))
    }

    /// The program in core Cid: desugared, or [`Program::fl`] embedded.
    pub(crate) fn cid(&self) -> Option<&cid::Program> {
        self.cid_and_rules().map(|(program, _)| program)
    }

    /// The same, for an evaluation that takes the credit for the embedding's rules.
    pub(crate) fn cid_on(&self, meter: &Meter) -> Option<&cid::Program> {
        let (program, rules) = self.cid_and_rules()?;
        meter.fire_all(rules);
        Some(program)
    }

    fn cid_and_rules(&self) -> Option<&(cid::Program, Coverage)> {
        self.0.core.cid.get_or_init(|| self.embedded()?.ok()).as_ref()
    }

    /// [`Program::fl`] in core Cid, with the rules that the embedding used, or why it cannot be.
    pub(super) fn embedded(&self) -> Option<Checked<(cid::Program, Coverage)>> {
        let mut rules = Coverage::default();
        let term = embed::embed(self.fl()?, &mut rules);
        Some(term.and_then(|term| Ok((cid::check(&term, &self.0.core.limits)?, rules))))
    }
}
