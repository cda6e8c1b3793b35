//! The order in which proofs and counterexamples are looked for: the cheapest first.

#![allow(clippy::result_large_err, reason = "a search ends with one conclusion")]

use super::induction::{Arguments, Matched, Pair, Strength, by_solver, matched};
use super::proof::{Conclusion, Doubt, Method};
use super::replay::Replay;
use super::smt::{Session, Silence};
use super::symbolic::Scheme;
use super::terms::{Limited, Sorts, Term, Unknowns};
use crate::Case;
use crate::evaluate::external::is_interrupted;
use educt_semantics::value::Value;

/// The steps for one attempt to match or unfold.
const STEPS: u64 = 400_000;

const SAMPLES: usize = 150;

/// A domain with at most this many choices can be run through.
const MOST_CHOICES: u64 = 4096;

/// `Err` ends the search.
pub(super) type Step = Result<(), Conclusion>;

pub(super) struct Search<'s> {
    pub(super) scheme: Scheme,
    pub(super) session: Session<'s>,
    pub(super) replay: Replay<'s>,
    /// What the two programs mean.
    pub(super) goal: Pair,
    /// Whether induction applies.
    pub(super) is_finite: bool,
    /// Whether the pairs that are left to prove were found by an induction.
    pub(super) is_inductive: bool,
    /// The deepest unfolding that was made.
    pub(super) unfolded: Pair,
    pub(super) depth: Option<u32>,
    pub(super) suspect: Option<Case>,
    /// The first reason for which a question went unanswered.
    pub(super) silence: Option<Silence>,
}

impl Search<'_> {
    pub(super) fn run(&mut self, samples: bool) -> Conclusion {
        self.steps(samples).err().unwrap_or_else(|| self.doubt())
    }

    fn steps(&mut self, samples: bool) -> Step {
        let remaining = self.without_solver()?;
        if samples {
            self.by_running()?;
        }
        // Small parts that differ are easier for a solver than the whole, but need not be equal.
        if remaining != [self.goal] && remaining != [self.unfolded] {
            self.by_solver(&remaining, Strength::Plain)?;
        }
        let has_calls = self.has_calls(self.unfolded);
        if has_calls {
            self.by_solver(&[self.goal], Strength::Plain)?;
        }
        self.by_unfolding()?;
        if has_calls {
            self.by_clues()?;
        }
        if has_calls && self.suspect.is_none() {
            self.by_solver(&[self.goal], Strength::Strong)?;
        }
        Ok(())
    }

    pub(super) fn doubt(&self) -> Conclusion {
        let reason = match &self.silence {
            _ if is_interrupted() => Silence::Interrupted.to_string(),
            Some(silence) => silence.to_string(),
            None if !self.has_calls(self.unfolded) => {
                "the reference did not confirm the solver's counterexample; `--fuel` gives it longer".into()
            }
            None => "no induction over their recursions was found".into(),
        };
        Conclusion::Neither(Doubt { reason, depth: self.depth, suspect: self.suspect.clone() })
    }

    pub(super) fn has_calls(&self, pair: Pair) -> bool {
        pair.iter().any(|&t| self.scheme.terms.has(t, Unknowns::CALLS))
    }

    pub(super) fn unfold(&mut self, [s, t]: Pair, depth: u32) -> Limited<Pair> {
        self.scheme.terms.allow(STEPS);
        Ok([self.scheme.unfold(s, depth)?, self.scheme.unfold(t, depth)?])
    }

    /// The pairs that are left to prove.
    fn without_solver(&mut self) -> Result<Vec<Pair>, Conclusion> {
        if self.goal[0] == self.goal[1] {
            return Err(Conclusion::Proved(Method::Normalisation));
        }
        let mut remaining = None;
        for arguments in [Arguments::None, Arguments::HandedOn, Arguments::All] {
            if !self.is_finite || is_interrupted() {
                break;
            }
            self.scheme.terms.allow(STEPS);
            if let Ok(Matched { premises, hypotheses }) =
                matched(&mut self.scheme, self.goal, arguments)
            {
                let method =
                    if hypotheses == 0 { Method::Normalisation } else { Method::Induction };
                if premises.is_empty() {
                    return Err(Conclusion::Proved(method));
                }
                remaining = remaining
                    .filter(|(_, old): &(_, Vec<_>)| old.len() <= premises.len())
                    .or(Some((method, premises)));
            }
        }
        if let Some(whole) = self.ended(self.goal) {
            self.unfolded = whole;
            if self.is_normally_equal(whole) {
                return Err(Conclusion::Proved(Method::Normalisation));
            }
        }
        let Some((method, premises)) = remaining else { return Ok(vec![self.goal]) };
        self.is_inductive = method == Method::Induction;
        // Many pairs are the sign of a false match, and each may be costly to unfold.
        let mut left = Vec::new();
        for pair in premises {
            let pair = if left.len() < 4 { self.ended(pair).unwrap_or(pair) } else { pair };
            left.extend((!self.is_normally_equal(pair)).then_some(pair));
        }
        match left.is_empty() {
            true => Err(Conclusion::Proved(method)),
            false => Ok(left),
        }
    }

    fn is_normally_equal(&mut self, pair: Pair) -> bool {
        self.scheme.terms.allow(STEPS);
        !self.has_calls(pair)
            && matched(&mut self.scheme, pair, Arguments::None).is_ok_and(|m| m.premises.is_empty())
    }

    /// The pair with no calls left, if its recursion ends by itself.
    fn ended(&mut self, pair: Pair) -> Option<Pair> {
        let shallow = self.unfold(pair, 4).ok()?;
        let whole = if self.has_calls(shallow) { self.unfold(pair, 64).ok()? } else { shallow };
        (!self.has_calls(whole)).then_some(whole)
    }

    /// Runs every choice of inputs if they are few, and otherwise a sample.
    fn by_running(&mut self) -> Step {
        if let Some(choices) = self.replay.every_choice(MOST_CHOICES) {
            let mut agreed = 0;
            for values in choices.iter().take_while(|_| !is_interrupted()) {
                match self.replay.at(values) {
                    Some(case) if case.source.agrees_with(&case.target) => agreed += 1,
                    Some(case) if case.differs() => return Err(Conclusion::Refuted(case)),
                    case => {
                        self.judge(case)?;
                        break;
                    }
                }
            }
            if agreed == choices.len() {
                return Err(Conclusion::Proved(Method::Exhaustion));
            }
        }
        let mut doubtful = None;
        for values in self.replay.samples(SAMPLES).into_iter().take_while(|_| !is_interrupted()) {
            match self.replay.briefly_at(&values) {
                Some(case) if case.differs() => self.judge(Some(case))?,
                Some(case) if case.is_one_sided() => _ = doubtful.get_or_insert(values),
                _ => {}
            }
        }
        doubtful.map_or(Ok(()), |values| self.try_inputs(&values))
    }

    pub(super) fn try_inputs(&mut self, values: &[Value]) -> Step {
        self.judge(self.replay.at(values))
    }

    fn judge(&mut self, case: Option<Case>) -> Step {
        match case {
            Some(case) if case.differs() => return Err(Conclusion::Refuted(self.smallest(case))),
            Some(case) if case.is_one_sided() => _ = self.suspect.get_or_insert(case),
            _ => {}
        }
        Ok(())
    }

    /// The answer, if there is one. The search ends if no later question could be answered.
    pub(super) fn heard<T>(&mut self, answer: Result<T, Silence>) -> Result<Option<T>, Conclusion> {
        match answer {
            Ok(answer) => Ok(Some(answer)),
            Err(silence @ (Silence::Absent | Silence::Failed(_) | Silence::Interrupted)) => {
                self.silence = Some(silence);
                Err(self.doubt())
            }
            Err(silence) => {
                self.silence.get_or_insert(silence);
                Ok(None)
            }
        }
    }

    fn by_solver(&mut self, goals: &[Pair], strength: Strength) -> Step {
        const MOST_GOALS: usize = 32;
        if !self.is_finite || goals.len() > MOST_GOALS {
            return Ok(());
        }
        let is_induction = goals.iter().any(|&goal| self.has_calls(goal));
        let method = if is_induction || self.is_inductive {
            Method::InductionWithSolver
        } else {
            Method::Solver
        };
        let answer = by_solver(&mut self.scheme, &mut self.session, goals, strength);
        match self.heard(answer)? {
            Some(true) => Err(Conclusion::Proved(method)),
            _ => Ok(()),
        }
    }

    /// Whether both are known to be ⊥ on every input.
    pub(super) fn is_vacuous(&self) -> bool {
        let is_undefined = |&t: &Term| self.scheme.terms.sorts(t) == Sorts::UNDEFINED;
        self.unfolded.iter().any(is_undefined)
    }
}
