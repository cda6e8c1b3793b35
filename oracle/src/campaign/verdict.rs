//! From the evaluators' answers to one of three verdicts.

use super::signature::Signature;
use crate::evaluate::Role;
use crate::{Answer, Failure};
use educt_semantics::diagnostic::abridge;
use educt_semantics::outcome::Outcome;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::mem::{Discriminant, discriminant};

/// The way in which an evaluator is at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kind {
    /// Its outcome contradicts the reference's.
    WrongValue,
    /// It failed or panicked.
    Crash,
    /// It did not finish, even with far more than the reference took.
    Hang,
    /// Its output is not an outcome, or not a program.
    Unreadable,
    /// It broke an invariant, such as that `actuals` never fails in a translated program.
    Invariant,
}

impl Kind {
    pub(crate) const ALL: [Self; 5] =
        [Self::WrongValue, Self::Crash, Self::Hang, Self::Unreadable, Self::Invariant];
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::WrongValue => "wrong value",
            Self::Crash => "crash",
            Self::Hang => "hang",
            Self::Unreadable => "unreadable output",
            Self::Invariant => "broken invariant",
        })
    }
}

/// How a check or a command ends. Of several, the greatest stands for all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Success,
    Inconclusive,
    /// Bad input, or trouble of educt's own.
    Refused,
    Disagreed,
}

impl Status {
    /// Its name as the verdict of a comparison.
    pub(crate) fn verdict(self) -> &'static str {
        match self {
            Self::Success => "agreed",
            Self::Inconclusive => "inconclusive",
            Self::Refused => "refused",
            Self::Disagreed => "disagreed",
        }
    }
}

/// What one evaluator said.
#[derive(Clone, Debug)]
pub(crate) struct Run {
    /// Its place on the harness.
    pub(crate) member: usize,
    pub(crate) role: Role,
    /// Whether its agreement is what the check is after.
    pub(crate) decisive: bool,
    pub(crate) answer: Answer,
    pub(crate) steps: u64,
}

impl Run {
    pub(crate) fn definite(&self) -> Option<&Outcome> {
        self.answer.as_ref().ok().filter(|outcome| outcome.is_definite())
    }

    /// Whether it passed a limit in seconds, which a busy machine can cause.
    pub(crate) fn timed_out(&self) -> bool {
        matches!(self.answer, Err(Failure::Hang(_))) && self.steps == 0
    }

    /// The answer in a few words.
    pub(crate) fn said(&self) -> String {
        const LONGEST: usize = 300;
        let said = match &self.answer {
            Ok(Outcome::Unknown(_, bound)) if *bound != crate::Observation::Unbound => {
                format!("gave at least {bound}")
            }
            Ok(outcome) => format!("gave {outcome}"),
            Err(failure) => failure.to_string(),
        };
        crate::message::escape::line(&abridge(&said, LONGEST))
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Verdict {
    Agreed,
    Inconclusive,
    Disagreed(Disagreement),
}

/// Who is at fault and how: what shrinking must keep.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Disagreement {
    /// The place on the harness of the evaluator at fault.
    pub(crate) member: usize,
    pub(crate) kind: Kind,
    /// For a wrong value: which kind of outcome was expected, and which was given.
    outcomes: Option<[Discriminant<Outcome>; 2]>,
    /// For a failure: the digest of its signature.
    signature: u64,
}

/// The outcome to hold the others to: the file's own, or else that of the first definite reference.
pub(crate) fn expected<'a>(runs: &'a [Run], stated: Option<&'a Outcome>) -> Option<&'a Outcome> {
    let references = runs.iter().filter(|t| t.role == Role::Reference);
    stated.filter(|outcome| outcome.is_definite()).or(references.filter_map(Run::definite).next())
}

/// `stated` is the outcome that the program's file expects.
pub(crate) fn judge(runs: &[Run], stated: Option<&Outcome>) -> Verdict {
    let expected = expected(runs, stated);
    if let Some(disagreement) = (0..runs.len()).find_map(|i| disagreement(runs, i, expected)) {
        return Verdict::Disagreed(disagreement);
    }
    // The reference that sets the expectation cannot also be the one that confirms it.
    let confirms = |t: &Run| {
        let pair =
            t.definite().zip(expected).filter(|(found, wanted)| !std::ptr::eq(*found, *wanted));
        t.decisive
            && pair.is_some_and(|(found, wanted)| {
                found.agrees_with(wanted) && !hides_more(found, wanted)
            })
    };
    if runs.iter().any(confirms) { Verdict::Agreed } else { Verdict::Inconclusive }
}

fn disagreement(runs: &[Run], i: usize, expected: Option<&Outcome>) -> Option<Disagreement> {
    let member = runs[i].member;
    let kind = match &runs[i].answer {
        Ok(found) => {
            // ⊤ lies above every pair of lower bounds, so under it they cannot conflict.
            let earlier = runs[..i].iter().filter_map(|t| t.answer.as_ref().ok());
            let wanted = match expected {
                Some(wanted) => Some(wanted).filter(|wanted| wanted.contradicts(found)),
                None if runs.iter().any(|t| matches!(t.answer, Ok(Outcome::Error(_)))) => {
                    earlier.filter(|o| o.is_definite()).find(|o| o.contradicts(found))
                }
                None => earlier.into_iter().find(|other| other.contradicts(found)),
            };
            let outcomes = Some([discriminant(wanted?), discriminant(found)]);
            return Some(Disagreement { member, kind: Kind::WrongValue, outcomes, signature: 0 });
        }
        Err(Failure::Panic(_)) => Kind::Crash,
        Err(Failure::Broken(_)) => Kind::Invariant,
        // Failing is one way to mean ⊥.
        Err(_) if matches!(expected, None | Some(Outcome::Undefined(_))) => return None,
        // It is also what GHC does on reaching an undefined part of a value.
        Err(_) if matches!(expected, Some(Outcome::Value(crate::Observation::Shown(shown))) if shown.flaw.is_some()) =>
        {
            return None;
        }
        Err(Failure::Crash(_)) => Kind::Crash,
        Err(Failure::Unreadable(_)) => Kind::Unreadable,
        Err(Failure::Hang(_)) => Kind::Hang,
        Err(Failure::Exhausted(_) | Failure::Trouble(_)) => return None,
    };
    Some(Disagreement {
        member,
        kind,
        outcomes: None,
        signature: Signature::of(&runs[i], expected).digest(),
    })
}

/// Whether `found` has `...` in a value that was seen whole, and so confirms only a part of it.
fn hides_more(found: &Outcome, wanted: &Outcome) -> bool {
    matches!((found, wanted), (Outcome::Value(found), Outcome::Value(wanted))
        if found.elided_at().is_some() && wanted.elided_at().is_none())
}
