//! Induction in which a solver checks each step, once in each direction.
//!
//! In a query the functions are uninterpreted. Those of the lower side stand for the k-th
//! approximants, and those of the upper side for the limits. The query assumes only what is true of
//! these, so if it has no model the step holds.

use super::Pair;
use super::guess::guesses;
use crate::compare::prove::smt::{Model, Query, Session, Silence};
use crate::compare::prove::symbolic::Scheme;
use crate::compare::prove::terms::{Node, Sorts, Term, Terms};

/// The steps for one attempt. An instance of a hypothesis counts as many, since it is long to write.
const STEPS: u64 = 4_000_000;
const STEPS_PER_INSTANCE: u64 = 100;

/// How hard to try.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Strength {
    Plain,
    /// A step may unfold each call once more, and an integer may be guessed never to be negative.
    Strong,
}

#[derive(Clone, Copy)]
struct Hypothesis {
    /// These are equal for all values of their parameters, each within its sorts.
    calls: Pair,
    /// A parameter that is also taken not to be a negative integer.
    natural: Option<Term>,
}

/// Whether the terms in each of `goals` are proved equal.
pub(crate) fn by_solver(
    scheme: &mut Scheme,
    session: &mut Session<'_>,
    goals: &[Pair],
    strength: Strength,
) -> Result<bool, Silence> {
    scheme.terms.allow(STEPS);
    let mut hypotheses = Vec::new();
    for calls in guesses(scheme, goals)? {
        hypotheses.push(Hypothesis { calls, natural: None });
        let terms = &scheme.terms;
        let is_counter = |&&t: &&Term| matches!(terms.node(t), Node::Parameter(_, sorts) if sorts.values_are(Sorts::INTEGER));
        let counters = terms.operands(calls[0]).iter().filter(is_counter);
        let counters = counters.filter(|_| strength == Strength::Strong);
        hypotheses.extend(counters.map(|&t| Hypothesis { calls, natural: Some(t) }));
    }
    let mut induction = Induction { scheme, session, hypotheses, strength, models: None };
    loop {
        // A proof rests on the queries of the last round, in which no hypothesis fails.
        induction.session.forget();
        for &goal in goals {
            if !induction.follows(goal, None, "the programs are equal")? {
                return Ok(false);
            }
        }
        if !induction.drop_failures()? {
            return Ok(true);
        }
    }
}

/// Values at which the two programs would differ even if every guess were true of the calls that are
/// left: first in each of `unfoldings` of the goal, and then in the steps of the first guesses.
pub(crate) fn clues(
    scheme: &mut Scheme,
    session: &mut Session<'_>,
    goal: Pair,
    unfoldings: &[Pair],
) -> Vec<Model> {
    const MOST_STEPS: usize = 4;
    scheme.terms.allow(STEPS);
    let mut guesses = guesses(scheme, &[goal]).unwrap_or_default();
    // A guess that ignores an argument on each side would explain any difference away.
    guesses.retain(|&[f, g]| !(has_own(&scheme.terms, f, g) && has_own(&scheme.terms, g, f)));
    let bodies = |&[f, g]: &Pair| Some([scheme.step(f).ok()?, scheme.step(g).ok()?]);
    let steps: Vec<_> = guesses.iter().take(MOST_STEPS).filter_map(bodies).collect();
    let hypotheses = guesses.into_iter().map(|calls| Hypothesis { calls, natural: None }).collect();
    let models = Some(Vec::new());
    let mut induction =
        Induction { scheme, session, hypotheses, strength: Strength::Plain, models };
    let mut pairs = unfoldings.iter().chain(&steps);
    _ = pairs.try_for_each(|&pair| induction.follows(pair, None, "a guess holds").map(drop));
    induction.models.unwrap_or_default()
}

/// Whether `call` has a parameter that `other` lacks.
fn has_own(terms: &Terms, call: Term, other: Term) -> bool {
    terms.operands(call).iter().any(|&t| !terms.is_plain(t) && !terms.operands(other).contains(&t))
}

struct Induction<'a, 's> {
    scheme: &'a mut Scheme,
    session: &'a mut Session<'s>,
    hypotheses: Vec<Hypothesis>,
    strength: Strength,
    /// A model of each query that had one, if they are wanted.
    models: Option<Vec<Model>>,
}

impl Induction<'_, '_> {
    /// Drops each hypothesis whose step fails, and says whether there was one.
    fn drop_failures(&mut self) -> Result<bool, Silence> {
        let count = self.hypotheses.len();
        for index in (0..count).rev() {
            let Hypothesis { calls: [f, g], natural } = self.hypotheses[index];
            let bodies = [self.scheme.step(f)?, self.scheme.step(g)?];
            if !self.follows(bodies, natural, "a step of the induction holds")? {
                self.hypotheses.remove(index);
            }
        }
        Ok(self.hypotheses.len() < count)
    }

    /// Whether the hypotheses put each term of `pair` below the other.
    fn follows(&mut self, pair: Pair, natural: Option<Term>, claim: &str) -> Result<bool, Silence> {
        let mut calls = pair.map(|t| self.scheme.terms.calls(t));
        let mut unfolded: [Vec<Pair>; 2] = Default::default();
        for side in (0..2).filter(|_| self.strength == Strength::Strong) {
            for call in calls[side].clone() {
                let body = self.scheme.step(call)?;
                unfolded[side].push([call, body]);
                calls[side].extend(self.scheme.terms.calls(body));
            }
            calls[side].sort();
            calls[side].dedup();
        }
        for (lower, upper) in [(0, 1), (1, 0)] {
            let mut instances = Vec::new();
            for hypothesis in &self.hypotheses {
                let terms = &mut self.scheme.terms;
                let [below, above] =
                    [lower, upper].map(|side| like(terms, hypothesis.calls[side], &calls[side]));
                for calls in below.iter().flat_map(|&a| above.iter().map(move |&b| [a, b])) {
                    (0..STEPS_PER_INSTANCE).try_for_each(|_| terms.spend())?;
                    let patterns = [hypothesis.calls[lower], hypothesis.calls[upper]];
                    instances.push((patterns, hypothesis.natural, calls));
                }
            }
            let mut query = self.session.query(&self.scheme.terms, claim);
            let mut facts = Vec::from_iter(natural.map(|t| query.is_not_negative(t)));
            // fₖ ⊑ fₖ₊₁, which is f's body over the k-th approximants. A limit equals its body.
            facts.extend(unfolded[lower].iter().map(|&[call, body]| query.below(call, body)));
            facts.extend(unfolded[upper].iter().map(|&[call, body]| query.below(body, call)));
            for (patterns, natural, calls) in instances {
                facts.push(instance(&mut query, &self.scheme.terms, patterns, natural, calls));
            }
            facts.iter().for_each(|fact| query.assume(fact));
            let claim = query.below(pair[lower], pair[upper]);
            query.deny(&claim);
            if !self.session.is_impossible(&query)? {
                if let Some(models) = &mut self.models {
                    models.extend(self.session.model(&query));
                }
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Those of `calls` that call the same function as `pattern`.
fn like(terms: &Terms, pattern: Term, calls: &[Term]) -> Vec<Term> {
    let function = |t| terms.as_call(t).map(|(callee, _)| callee.function);
    calls.iter().copied().filter(|&call| function(call) == function(pattern)).collect()
}

/// What f(p) ⊑ g(q) says of the calls f(a) and g(b), each pair with its lower side first. Functions are
/// monotone, so f(a) ⊑ g(b) if a ⊑ p and q ⊑ b for some values of the parameters.
fn instance(
    query: &mut Query<'_>,
    terms: &Terms,
    patterns: Pair,
    natural: Option<Term>,
    calls: Pair,
) -> String {
    let arguments =
        |side: usize| terms.operands(patterns[side]).iter().zip(terms.operands(calls[side]));
    let value = |p: Term| {
        let is_parameter = matches!(terms.node(p), Node::Parameter(..));
        let first = arguments(1).chain(arguments(0)).find(|&(&q, _)| is_parameter && q == p);
        first.map_or(p, |(_, &argument)| argument)
    };
    let mut premises = Vec::from_iter(natural.map(|p| query.is_not_negative(value(p))));
    premises.extend(arguments(0).map(|(&p, &a)| query.below(a, value(p))));
    premises.extend(arguments(1).map(|(&q, &b)| query.below(value(q), b)));
    for (&p, _) in arguments(0).chain(arguments(1)) {
        premises.push(query.is_within(value(p), terms.sorts(p)));
    }
    let conclusion = query.below(calls[0], calls[1]);
    Query::implies(&premises, &conclusion)
}
