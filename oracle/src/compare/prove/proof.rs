//! What a [`Prover`](super::Prover) concluded.

use crate::campaign::verdict::Status;
use crate::{Case, Domain};
use educt_semantics::diagnostic::abridge;
use educt_semantics::names::Name;
use educt_semantics::outcome::Outcome;
use educt_semantics::value::Value;
use std::fmt;

/// Proved, refuted or neither.
#[derive(Clone, Debug)]
pub enum Conclusion {
    /// For every choice of inputs in the domain, the two have the same value or are both undefined.
    Proved(Method),
    /// The reference semantics gives them different outcomes on this choice.
    Refuted(Case),
    /// No proof and no counterexample was found.
    Neither(Doubt),
}

/// How two programs were proved equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// They unfold to the same normal form.
    Normalisation,
    /// By fixpoint induction, with steps that need no solver.
    Induction,
    /// A solver found that no input tells them apart.
    Solver,
    /// By fixpoint induction, with steps that a solver checked.
    InductionWithSolver,
    /// The reference semantics ran both on every choice of inputs.
    Exhaustion,
}

/// What is known of two programs that were neither proved equal nor refuted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Doubt {
    /// What stood in the way.
    pub reason: String,
    /// They agree on every input for which both end within this many nested calls that an input
    /// steers.
    pub depth: Option<u32>,
    /// A choice on which one has a value and the other ran out of budget. It may run for ever.
    pub suspect: Option<Case>,
}

/// A conclusion, and what it is about. It displays as a sentence.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Proof {
    /// The conclusion.
    pub conclusion: Conclusion,
    /// The inputs that it ranges over.
    pub inputs: Vec<Name>,
    /// The inputs that were given one value.
    pub fixed: Vec<(Name, Value)>,
    /// Whether both programs were found to be undefined whatever the inputs are.
    pub is_vacuous: bool,
    /// How many queries the solver was asked.
    pub queries: usize,
    /// SMT-LIB, if [`Prover::smt`](super::Prover::smt) asked for it: the queries that the proof rests
    /// on, or else one whose models are counterexamples.
    pub smt: Option<String>,
    pub(super) domain: Domain,
    pub(super) names: [String; 2],
}

impl Proof {
    /// Whether the two are equal for all inputs.
    pub fn proved(&self) -> bool {
        matches!(self.conclusion, Conclusion::Proved(_))
    }

    /// A choice of inputs on which the reference semantics tells them apart, if one was found.
    pub fn counterexample(&self) -> Option<&Case> {
        match &self.conclusion {
            Conclusion::Refuted(case) => Some(case),
            _ => None,
        }
    }

    /// `proved`, `refuted` or `neither`.
    pub fn verdict(&self) -> &'static str {
        match self.conclusion {
            Conclusion::Proved(_) => "proved",
            Conclusion::Refuted(_) => "refuted",
            Conclusion::Neither(_) => "neither",
        }
    }

    pub(crate) fn status(&self) -> Status {
        match self.conclusion {
            Conclusion::Proved(_) => Status::Success,
            Conclusion::Refuted(_) => Status::Disagreed,
            Conclusion::Neither(_) => Status::Inconclusive,
        }
    }

    fn describe(&self, case: &Case) -> String {
        let brief = |outcome: &Outcome| abridge(&outcome.to_string(), 400).into_owned();
        let (ours, theirs, [source, target]) =
            (brief(&case.source), brief(&case.target), &self.names);
        let choice = if case.inputs.is_empty() {
            String::new()
        } else {
            format!("with {}, ", case.choice())
        };
        format!("{choice}{source} gives {ours} and {target} gives {theirs}")
    }

    fn range(&self) -> String {
        let names = self.inputs.iter().map(Name::as_str).collect::<Vec<_>>().join(", ");
        match self.domain {
            _ if names.is_empty() => String::new(),
            Domain::Any => format!(" for all values of {names}"),
            Domain::Integers => format!(" for all integers {names}"),
            Domain::Naturals => format!(" for all integers {names} from 0 up"),
            Domain::Between(least, most) => {
                format!(" for all integers {names} from {least} to {most}")
            }
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Normalisation => "by normalisation",
            Self::Induction => "by fixpoint induction",
            Self::Solver => "by the solver",
            Self::InductionWithSolver => "by fixpoint induction and the solver",
            Self::Exhaustion => "by running every case",
        })
    }
}

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.conclusion {
            Conclusion::Proved(method) => {
                let how = if self.is_vacuous { "both undefined" } else { "the same" };
                write!(f, "{how}{}, {method}", self.range())?
            }
            Conclusion::Refuted(case) => f.write_str(&self.describe(case))?,
            Conclusion::Neither(Doubt { reason, depth, suspect }) => {
                if let Some(depth) = depth {
                    write!(f, "they agree where both end within a recursion depth of {depth}; ")?;
                }
                if let Some(case) = suspect {
                    write!(f, "{}, so one may run for ever there; ", self.describe(case))?;
                }
                f.write_str(reason)?
            }
        }
        let fixed: Vec<_> = self.fixed.iter().map(|(x, value)| format!("{x}={value}")).collect();
        if fixed.is_empty() { Ok(()) } else { write!(f, " (given {})", fixed.join(" and ")) }
    }
}
