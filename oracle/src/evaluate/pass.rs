//! Optimisers under test.

use crate::evaluate::builtin;
use crate::evaluate::caught;
use crate::evaluate::{EarlyTimeout, Exhibit, Policy};
use crate::{Answer, Evaluator, Failure, Profile, Program, Target};
use educt_semantics::budget::Meter;
use educt_semantics::language::Language;
use std::sync::Arc;

/// A transformation of intensional programs that must keep their meaning.
pub trait Pass: Send + Sync {
    /// The optimised form of an NVIL program or, in a campaign on Iswum or DE, of a DE program.
    fn optimise(&self, program: &Program) -> Result<Program, Failure>;

    /// Its name in reports.
    fn name(&self) -> &str {
        "optimiser"
    }

    /// The features that it takes.
    fn profile(&self) -> Profile {
        Profile::default()
    }

    /// All that it prints on `program`, if it is a command.
    #[doc(hidden)]
    fn transcript(&self, _program: &Program) -> Option<String> {
        None
    }

    /// The same pass with a shorter time-out, if it has one.
    #[doc(hidden)]
    fn timed_early(&self, _haste: EarlyTimeout) -> Option<Arc<dyn Pass>> {
        None
    }
}

/// A pass as an evaluator: the paper's translation, the pass, then the reference semantics.
pub(crate) struct Optimised(pub(crate) Arc<dyn Pass>);

impl Evaluator for Optimised {
    fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
        Ok(self.0.optimise(&program.intensional()?)?.meaning(meter))
    }

    fn name(&self) -> &str {
        self.0.name()
    }

    fn languages(&self) -> &[Language] {
        &[Language::Fl, Language::Il, Language::Nvil, Language::Iswum, Language::De]
    }

    fn profile(&self) -> Profile {
        self.0.profile()
    }

    fn policy(&self, program: &Program) -> Option<Policy> {
        let least_retry_fuel = Policy::SUBJECT.least_retry_fuel;
        Some(Policy { least_retry_fuel, ..builtin::on_translation(program) })
    }

    fn exhibits(&self, program: &Program) -> Vec<Exhibit> {
        let Ok(given) = program.intensional() else { return Vec::new() };
        // A pass that hangs has nothing to show, and is not waited for again.
        let pass = self.0.timed_early(EarlyTimeout::NoValue).unwrap_or_else(|| self.0.clone());
        let returned = caught(|| pass.optimise(&given)).flatten().ok();
        let given = (given.language() != program.language()).then_some(given);
        let exhibit = |title: &str, program: Option<Program>| {
            Some(Exhibit { title: title.into(), program: program?.to_string() })
        };
        exhibit("it was given", given).into_iter().chain(exhibit("it returned", returned)).collect()
    }

    fn transcript(&self, program: &Program) -> Option<String> {
        self.0.transcript(&program.intensional().ok()?)
    }

    fn timed_early(&self, cause: EarlyTimeout) -> Option<Arc<dyn Evaluator>> {
        Some(Arc::new(Self(self.0.timed_early(cause)?)))
    }
}

impl Program {
    /// The paper's translation, as a program of its own.
    pub(crate) fn intensional(&self) -> Result<Self, crate::Error> {
        let target = Target::default_for(self.language());
        match target.language() {
            Some(language) if language != self.language() => {
                Self::parse(&self.translate(target)?, language)
            }
            _ => Ok(self.clone()),
        }
    }
}
