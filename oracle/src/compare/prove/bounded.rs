//! The solver on unfolded programs: a proof where the recursion ends, and otherwise a counterexample or
//! a depth.

#![allow(clippy::result_large_err, reason = "a search ends with one conclusion")]

use super::induction::{Pair, clues};
use super::proof::{Conclusion, Method};
use super::replay::{halved, size, values_of};
use super::search::{Search, Step};
use super::smt::{Query, Session, Silence};
use super::terms::{Limited, Sorts, Terms};
use crate::{Case, Domain};
use educt_semantics::value::{Number, Value};

/// The depths to which recursion is unfolded.
const DEPTHS: [u32; 7] = [1, 2, 4, 8, 16, 32, 64];

/// Each may cost all of the reference's fuel.
const MOST_CLUES: usize = 12;

/// The inputs on which a query looks for a difference.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Runs {
    /// All, with any meaning for the calls that were cut off.
    All,
    /// Those on which neither program comes to such a call.
    Ended,
}

/// A query whose models are inputs on which the two terms differ.
pub(super) fn difference<'t>(
    session: &Session<'t>,
    terms: &'t Terms,
    [s, t]: Pair,
    runs: Runs,
) -> Query<'t> {
    let claim = match runs {
        Runs::All => "the programs are equal",
        Runs::Ended => {
            "the programs are equal wherever both end within the depth that was unfolded"
        }
    };
    let mut query = session.query(terms, claim);
    for side in [s, t].into_iter().filter(|_| runs == Runs::Ended) {
        let stalls = query.stalls(side);
        query.deny(&stalls);
    }
    let equal = query.equal(s, t);
    query.deny(&equal);
    query
}

impl Search<'_> {
    pub(super) fn by_unfolding(&mut self) -> Step {
        let whole = (!self.has_calls(self.unfolded)).then_some(self.unfolded);
        let mut may_prove = true;
        for depth in DEPTHS {
            let pair = match whole.map_or_else(|| self.unfold(self.goal, depth), Ok) {
                Ok(pair) => pair,
                Err(_) if self.depth.is_some() => break,
                Err(exhausted) => return self.heard::<()>(Err(exhausted.into())).map(drop),
            };
            self.unfolded = pair;
            let (is_whole, earlier) = (!self.has_calls(pair), self.silence.clone());
            if is_whole {
                return self.decide(pair);
            }
            if !self.is_clear(pair, Runs::Ended)? {
                // The depth that was reached says more than the time-out at the next.
                self.silence = if self.depth.is_some() { earlier } else { self.silence.take() };
                break;
            }
            self.depth = Some(depth);
            self.session.forget();
            let query = difference(&self.session, &self.scheme.terms, pair, Runs::All);
            match may_prove.then(|| self.session.is_impossible(&query)) {
                Some(Ok(true)) => return Err(Conclusion::Proved(Method::Solver)),
                Some(Err(_)) => may_prove = false,
                _ => {}
            }
        }
        Ok(())
    }

    /// Tries inputs that an induction trips over. They can lie far below any depth that is unfolded.
    pub(super) fn by_clues(&mut self) -> Step {
        if !self.is_finite {
            return Ok(());
        }
        // Where an input may be anything, a step often fails only because a fraction breaks a guess.
        if self.replay.domain == Domain::Any
            && let Ok(goal) = self.on_integers(self.goal)
        {
            self.by_clues_to(goal)?;
        }
        self.by_clues_to(self.goal)
    }

    fn by_clues_to(&mut self, goal: Pair) -> Step {
        let unfoldings = [1, 4].into_iter().filter_map(|depth| self.unfold(goal, depth).ok());
        let unfoldings: Vec<_> = unfoldings.collect();
        let mut choices = Vec::new();
        for clue in clues(&mut self.scheme, &mut self.session, goal, &unfoldings) {
            choices.push(clue.inputs.clone());
            // A parameter often counts down from an input, or up to one.
            for value in clue.parameters.iter().chain(&clue.inputs) {
                let Value::Number(n) = value else { continue };
                let above = Value::Number(&Number::from(n.to_ratio().floor()) + &1.into());
                for position in 0..clue.inputs.len() {
                    let mut values = clue.inputs.clone();
                    values[position] = above.clone();
                    choices.push(values);
                }
                choices.push(vec![above; clue.inputs.len()]);
            }
        }
        let mut seen = rustc_hash::FxHashSet::default();
        choices.retain(|values| seen.insert(values.clone()));
        choices.iter().take(MOST_CLUES).try_for_each(|values| self.try_inputs(values))
    }

    fn decide(&mut self, pair: Pair) -> Step {
        self.session.forget();
        match self.is_clear(pair, Runs::All)? {
            true => Err(Conclusion::Proved(Method::Solver)),
            false => Ok(()),
        }
    }

    /// Whether the solver finds that there is no difference. Any that it finds is replayed.
    fn is_clear(&mut self, pair: Pair, runs: Runs) -> Result<bool, Conclusion> {
        let answer = self.differing_inputs(pair, runs, None);
        let found = self.heard(answer)?;
        if found == Some(None) {
            return Ok(true);
        }
        // Integers are plainer to read, and a solver is better at them.
        if self.replay.domain == Domain::Any
            && let Ok(pair) = self.on_integers(pair)
            && let Ok(Some(values)) = self.differing_inputs(pair, runs, None)
        {
            self.try_inputs(&values)?;
        }
        found.flatten().map_or(Ok(()), |values| self.try_inputs(&values)).map(|()| false)
    }

    fn on_integers(&mut self, [s, t]: Pair) -> Limited<Pair> {
        let terms = &mut self.scheme.terms;
        terms.allow(u64::MAX);
        let inputs =
            (0..self.replay.inputs.len()).map(|position| terms.input(position, Sorts::INTEGER));
        let inputs: Vec<_> = inputs.collect();
        Ok([terms.assign(s, &inputs)?, terms.assign(t, &inputs)?])
    }

    fn differing_inputs(
        &mut self,
        pair: Pair,
        runs: Runs,
        largest: Option<&Number>,
    ) -> Result<Option<Vec<Value>>, Silence> {
        let mut query = difference(&self.session, &self.scheme.terms, pair, runs);
        if let Some(largest) = largest {
            let is_small = query.is_no_larger(largest);
            query.assume(&is_small);
        }
        (!self.session.is_impossible(&query)?)
            .then(|| Ok(self.session.model(&query)?.inputs))
            .transpose()
    }

    /// A counterexample as small as can be found: first by simplifying each input, and then by a
    /// binary search with the solver on the sum of their magnitudes.
    pub(super) fn smallest(&mut self, case: Case) -> Case {
        const MOST_QUERIES: usize = 48;
        let mut case = self.replay.shrunk(case);
        let Some(mut high) = size(&values_of(&case)).filter(|size| *size > 1.into()) else {
            return case;
        };
        if self.unfolded == self.goal {
            self.unfolded = self.unfold(self.goal, 8).unwrap_or(self.goal);
        }
        let Ok(pair) = self.on_integers(self.unfolded) else { return case };
        let (mut low, one) = (Number::from(0), Number::from(1));
        for round in 0..MOST_QUERIES {
            // Most counterexamples are the least already, and one query shows that.
            let bound = if round == 0 { &high - &one } else { halved(&(&low + &high)) };
            match self.differing_inputs(pair, Runs::Ended, Some(&bound)) {
                Ok(None) => low = &bound + &one,
                Ok(Some(values))
                    if let Some(smaller) = self.replay.at(&values).filter(Case::differs)
                        && let Some(size) = size(&values).filter(|size| *size < high) =>
                {
                    (case, high) = (smaller, size);
                }
                _ => break,
            }
            if low >= high {
                break;
            }
        }
        self.replay.shrunk(case)
    }

    /// The queries that `conclusion` rests on, or else one that looks for a counterexample.
    pub(super) fn smt(&mut self, conclusion: &Conclusion) -> String {
        if let Conclusion::Proved(Method::Solver | Method::InductionWithSolver) = conclusion {
            return self.session.refuted.join("(reset)\n");
        }
        if self.unfolded == self.goal {
            self.unfolded = self.unfold(self.goal, 4).unwrap_or(self.goal);
        }
        let runs = if self.has_calls(self.unfolded) { Runs::Ended } else { Runs::All };
        difference(&self.session, &self.scheme.terms, self.unfolded, runs).script()
    }
}
