//! The papers' claims as executable properties.

mod chains;
mod generalised;
mod jagadeesan;
mod rondogiannis_wadge;
mod symbolic;
mod yaghi;

use crate::generate::{Choices, Entropy};
use crate::shrink::{Effort, shrink};
use crate::{Profile, Program};
use educt_semantics::language::Language;
use serde::Serialize;

/// A checkable claim.
#[derive(Clone, Copy)]
pub(crate) struct Law {
    /// Such as `1999-theorem-6.3`.
    pub(crate) name: &'static str,
    pub(crate) citation: &'static str,
    /// The claim in one line.
    pub(crate) statement: &'static str,
    pub(crate) status: Status,
    /// The language of the programs that it is tried on.
    pub(crate) language: Language,
    /// Tries it on one program. Anything else that it ranges over, such as a world, is drawn from
    /// the choices, which are the same again while a counterexample shrinks.
    pub(crate) check: fn(&Program, &mut Choices<'_, '_>) -> HangFilter,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Status {
    Holds,
    /// An error of the paper: finding its counterexample is the pass.
    FailsAsPrinted,
    /// The printed claim fails only where the paper gives no answer and educt chose one. Finding
    /// such a case is the pass, so in JSON it has the same status, and [`Erratum`] tells them apart.
    #[serde(rename = "fails-as-printed")]
    LeftOpen,
}

/// Where the errata put a claim that does not hold as printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Erratum {
    Error,
    Gap,
}

impl Status {
    fn erratum(self) -> Option<Erratum> {
        match self {
            Self::Holds => None,
            Self::FailsAsPrinted => Some(Erratum::Error),
            Self::LeftOpen => Some(Erratum::Gap),
        }
    }
}

/// What one case says about a law.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum HangFilter {
    /// The premise did not hold, or a budget ran out.
    Vacuous,
    Held,
    /// With what went wrong.
    Broken(String),
}

impl HangFilter {
    pub(crate) fn of(holds: bool, fault: impl FnOnce() -> String) -> Self {
        if holds { Self::Held } else { Self::Broken(fault()) }
    }

    /// The first broken one, and otherwise held if any held.
    pub(crate) fn all(trials: impl IntoIterator<Item = Self>) -> Self {
        let mut summary = Self::Vacuous;
        for hangs in trials {
            match hangs {
                Self::Vacuous => {}
                Self::Held => summary = Self::Held,
                broken => return broken,
            }
        }
        summary
    }
}

pub(crate) fn all() -> Vec<Law> {
    let papers: Vec<Vec<Law>> = vec![
        rondogiannis_wadge::laws(),
        yaghi::laws(),
        jagadeesan::laws(),
        symbolic::laws(),
        generalised::laws(),
    ];
    papers.concat()
}

/// What a run made of a law.
#[derive(Debug, Serialize)]
pub(crate) struct Record {
    pub(crate) name: &'static str,
    pub(crate) citation: &'static str,
    pub(crate) statement: &'static str,
    pub(crate) status: Status,
    pub(crate) erratum: Option<Erratum>,
    pub(crate) cases: u64,
    /// The cases in which the premise really held, and so did the conclusion.
    pub(crate) held: u64,
    pub(crate) counterexample: Option<Counterexample>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Counterexample {
    pub(crate) program: String,
    pub(crate) fault: String,
}

impl Law {
    /// Tries the law on `count` generated programs, or up to the first counterexample.
    pub(crate) fn run(&self, seed: u64, count: u64) -> Record {
        let Self { name, citation, statement, status, language, check } = *self;
        let mut record = Record {
            name,
            citation,
            statement,
            status,
            erratum: status.erratum(),
            cases: 0,
            held: 0,
            counterexample: None,
        };
        // A law runs a program many times over, and at many worlds.
        let profile = Profile::default().without(crate::Feature::Large);
        for index in 0..count {
            let entropy = Entropy::new(&[seed, index]);
            let hangs =
                |program: &Program| check(program, &mut Choices::new(&mut entropy.unstructured()));
            let program = Program::generate(language, &profile, seed, index);
            record.cases += 1;
            match hangs(&program) {
                HangFilter::Vacuous => {}
                HangFilter::Held => record.held += 1,
                HangFilter::Broken(mut fault) => {
                    let broken = |p: &Program| matches!(hangs(p), HangFilter::Broken(_));
                    let small = shrink(&program, &profile, &Effort::UNHURRIED, broken);
                    if let HangFilter::Broken(latest) = hangs(&small) {
                        fault = latest;
                    }
                    let program = small.to_string();
                    record.counterexample = Some(Counterexample { program, fault });
                    break;
                }
            }
        }
        record
    }
}
