//! The one trait for evaluators, ours and users' alike.

use crate::{Error, Profile, Program};
use educt_semantics::budget::{Budget, Limit, Meter};
use educt_semantics::diagnostic::abridge;
use educt_semantics::language::Language;
use educt_semantics::outcome::Outcome;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Something that gives programs a meaning: a semantics, an interpreter, a compiler.
pub trait Evaluator: Send + Sync {
    /// The outcome of a closed program.
    ///
    /// Some programs diverge, so call [`Meter::spend`] as you go and stop when it fails, with `?`.
    /// A panic is caught and becomes a finding.
    fn evaluate(&self, program: &Program, meter: &Meter) -> Answer;

    /// Its name in reports.
    fn name(&self) -> &str {
        let path = std::any::type_name::<Self>();
        path.split('<').next().and_then(|path| path.rsplit("::").next()).unwrap_or(path)
    }

    /// The languages that it takes. By default they are the six of the three papers.
    fn languages(&self) -> &[Language] {
        Language::OF_THE_PAPERS
    }

    /// The features that it takes. A campaign gives it no other programs, even while shrinking.
    fn profile(&self) -> Profile {
        Profile::default()
    }

    /// How the cross-check treats it on `program`, which is in one of its languages; `None` if it
    /// does not apply after all.
    #[doc(hidden)]
    fn policy(&self, _program: &Program) -> Option<Policy> {
        Some(Policy::SUBJECT)
    }

    /// Why it does not apply to a program that has no policy.
    #[doc(hidden)]
    fn objection(&self, _program: &Program) -> Option<String> {
        None
    }

    /// Any texts that a finding on `program` cannot be understood without.
    #[doc(hidden)]
    fn exhibits(&self, _program: &Program) -> Vec<Exhibit> {
        Vec::new()
    }

    /// All that it prints on `program`, if it is a command.
    #[doc(hidden)]
    fn transcript(&self, _program: &Program) -> Option<String> {
        None
    }

    /// The same evaluator with a shorter time-out, if it has one.
    #[doc(hidden)]
    fn timed_early(&self, _haste: EarlyTimeout) -> Option<Arc<dyn Evaluator>> {
        None
    }
}

/// What an [`Evaluator`] says about a program.
pub type Answer = Result<Outcome, Failure>;

/// Reads an outcome as `educt run` prints it, for an evaluator whose result is text.
pub fn parse_outcome(text: &str) -> Answer {
    let outcome = educt_semantics::syntax::parse_outcome(text, &Default::default());
    outcome.map_err(|_| Failure::Unreadable(format!("`{}`", abridge(text, 120).escape_debug())))
}

/// How an evaluator failed to give an outcome. Where the program's meaning is ⊥, only
/// [`Failure::Panic`] and [`Failure::Broken`] count against it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// It stopped with an error.
    #[error("crashed: {0}")]
    Crash(String),
    /// It did not stop in time.
    #[error("hung: {0}")]
    Hang(String),
    /// What it printed is not an outcome, or not a program.
    #[error("gave unreadable output: {0}")]
    Unreadable(String),
    /// It panicked.
    #[error("panicked: {0}")]
    Panic(String),
    /// It broke an invariant that holds for every program.
    #[error("broke an invariant: {0}")]
    Broken(String),
    /// It could not be run, through no fault of its own: a disk is full, say. This is no finding.
    /// It ends a campaign, which then does not pass.
    #[error("was not run: {0}")]
    Trouble(String),
    /// Its meter ran out, which counts as the outcome `unknown`.
    #[error(transparent)]
    Exhausted(#[from] Limit),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Unreadable(error.message().to_owned())
    }
}

/// Which side of a comparison an evaluator is on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It defines the meaning.
    Reference,
    /// It is under test.
    Subject,
}

/// A program that a subject was given or gave back.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Exhibit {
    pub(crate) title: String,
    pub(crate) program: String,
}

/// Why an external command is not given its whole time-out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EarlyTimeout {
    /// Shrinking a hang waits out a time-out at each step.
    Shrinking,
    /// The references found no value, or the program is heavy, so a time-out would show nothing.
    NoValue,
    /// The campaign ends then.
    Deadline(std::time::Instant),
}

/// How the cross-check treats an evaluator on a program.
#[derive(Clone, Copy, Debug)]
pub struct Policy {
    pub(crate) role: Role,
    /// Its fuel in `run` and `check`.
    pub(crate) fuel: u64,
    /// Its fuel in a campaign, whose programs are short.
    pub(crate) campaign_fuel: u64,
    /// A campaign gives it one program in this many.
    pub(crate) one_in: u64,
    /// Taking this many times the reference's steps is a hang. `None` for a method that is known
    /// to be slower than the reference by no fixed factor: its `unknown` is only inconclusive.
    pub(crate) slowdown: Option<u64>,
    /// It is not said to hang in fewer steps than this, since it may have a cost of starting.
    pub(crate) least_retry_fuel: u64,
    /// On a heavy program of a campaign, its fuel for each of the reference's steps.
    pub(crate) pace: u64,
    /// It takes only a share of the heavy programs, which on average come to this many of those steps.
    pub(crate) capacity: u64,
    /// Whether `slowdown` holds however heavy a program is.
    pub(crate) is_linear: bool,
    /// Whether a fault in what it builds on could end the process. It is then left out once an
    /// earlier evaluator has disagreed, so that the finding is not lost.
    pub(crate) is_unguarded: bool,
}

impl Policy {
    pub(crate) const SUBJECT: Self = Self {
        role: Role::Subject,
        fuel: 100_000_000,
        campaign_fuel: 20_000,
        one_in: 1,
        slowdown: Some(1000),
        least_retry_fuel: 1_000_000,
        pace: 50,
        capacity: u64::MAX,
        is_linear: false,
        is_unguarded: false,
    };

    pub(crate) const REFERENCE: Self =
        Self { role: Role::Reference, slowdown: None, ..Self::SUBJECT };
}

/// The policy of `evaluator` on `program`, if it applies.
pub(crate) fn policy(evaluator: &dyn Evaluator, program: &Program) -> Option<Policy> {
    // It may translate the program. If that panics, so will its run, where the panic is a finding.
    let policy = || super::caught(|| evaluator.policy(program)).unwrap_or(Some(Policy::SUBJECT));
    evaluator.languages().contains(&program.language()).then(policy)?
}

/// The budgets of the evaluators in one command.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budgets {
    /// Everything but the fuel.
    pub(crate) budget: Budget,
    pub(crate) fuel: Fuel,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fuel {
    /// Each evaluator's own for a user's program.
    Ample,
    /// The same, but a tenth for a reference: the file states its outcome, so none is needed.
    Stated,
    /// Each evaluator's own for a generated program.
    Campaign,
    /// A small part of that, for an enumerated program: it is tiny, and many diverge.
    Brief,
    /// This much for all.
    Fixed(u64),
}

impl Budgets {
    pub(crate) fn campaign() -> Self {
        Self { budget: crate::program::generated_budget(), fuel: Fuel::Campaign }
    }

    pub(crate) fn budget_for(&self, policy: Policy) -> Budget {
        self.budget.with_fuel(match self.fuel {
            Fuel::Stated if policy.role == Role::Reference => policy.fuel / 10,
            Fuel::Ample | Fuel::Stated => policy.fuel,
            Fuel::Campaign => policy.campaign_fuel,
            Fuel::Brief => policy.campaign_fuel / 40,
            Fuel::Fixed(fuel) => fuel,
        })
    }
}

impl Default for Budgets {
    fn default() -> Self {
        Self { budget: Budget::default(), fuel: Fuel::Ample }
    }
}
