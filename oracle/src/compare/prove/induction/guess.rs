//! Guesses which calls correspond. Every guess is checked, so nothing here is trusted.

use super::Pair;
use crate::compare::prove::symbolic::Scheme;
use crate::compare::prove::terms::{Limited, Node, Sorts, Term, Terms};
use crate::generate::mix;
use educt_semantics::op::Op;
use recursive::recursive;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;

const MOST_GUESSES: usize = 24;

/// Pairs of calls that may be equal for all values of the parameters that they share. Each argument
/// is a parameter or a plain term.
pub(super) fn guesses(scheme: &mut Scheme, goals: &[Pair]) -> Limited<Vec<Pair>> {
    let mut guessing = Guessing { scheme, prints: FxHashMap::default() };
    let (mut guesses, mut pending) = (Vec::new(), goals.to_vec());
    let mut next = 0;
    while let Some(&pair) = pending.get(next) {
        for calls in guessing.likely_calls(pair)? {
            for guess in guessing.generalised(calls)? {
                if !guesses.contains(&guess) && guesses.len() < MOST_GUESSES {
                    guesses.push(guess);
                    pending
                        .push([guessing.scheme.step(guess[0])?, guessing.scheme.step(guess[1])?]);
                }
            }
        }
        next += 1;
    }
    Ok(guesses)
}

struct Guessing<'s> {
    scheme: &'s mut Scheme,
    prints: FxHashMap<Term, u64>,
}

impl Guessing<'_> {
    /// A hash that respects the laws of a ring and ignores which function is called, so that terms
    /// which are likely to be equal have the same.
    #[recursive]
    fn print(&mut self, t: Term) -> u64 {
        if let Some(&print) = self.prints.get(&t) {
            return print;
        }
        let operands = self.scheme.terms.operands(t).to_vec();
        let x: Vec<_> = operands.into_iter().map(|a| self.print(a)).collect();
        let print = match self.scheme.terms.node(t) {
            Node::Const(c) if let Some(n) = c.as_i64() => n as u64,
            Node::Op(Op::Add, _) => x[0].wrapping_add(x[1]),
            Node::Op(Op::Sub, _) => x[0].wrapping_sub(x[1]),
            Node::Op(Op::Mul, _) => x[0].wrapping_mul(x[1]),
            Node::Op(op, _) => scrambled((op, x)),
            Node::Call(..) => x.iter().map(scrambled).fold(scrambled("call"), u64::wrapping_add),
            leaf => scrambled(leaf),
        };
        self.prints.insert(t, print);
        print
    }

    fn argument_prints(&mut self, call: Term) -> Vec<u64> {
        self.scheme.terms.operands(call).to_vec().into_iter().map(|a| self.print(a)).collect()
    }

    /// Each call on either side, with the calls on the other that are most like it.
    fn likely_calls(&mut self, pair: Pair) -> Limited<Vec<Pair>> {
        let [ours, theirs] = pair.map(|t| self.scheme.terms.calls(t));
        let (mut scored, mut best) = (Vec::new(), FxHashMap::default());
        for calls in ours.iter().flat_map(|&a| theirs.iter().map(move |&b| [a, b])) {
            self.scheme.terms.spend()?;
            let [a, b] = calls.map(|call| self.argument_prints(call));
            let [f, g] = [self.scheme.step(calls[0])?, self.scheme.step(calls[1])?];
            let shared = a.iter().filter(|print| b.contains(print)).count();
            let score = (self.print(f) == self.print(g), shared, a.len() == b.len());
            for call in calls {
                let best = best.entry(call).or_insert(score);
                *best = score.max(*best);
            }
            scored.push((calls, score));
        }
        scored.retain(|(calls, score)| calls.iter().any(|call| best[call] == *score));
        Ok(scored.into_iter().map(|(calls, _)| calls).collect())
    }

    /// Two calls with one parameter for all the arguments that look equal. If both have arguments left
    /// over, a second guess pairs those in order.
    fn generalised(&mut self, calls: Pair) -> Limited<Vec<Pair>> {
        let [a, mut b] = calls.map(|call| self.argument_prints(call));
        let mut guesses = vec![self.with_parameters(calls, [&a, &b])?];
        let unmatched: Vec<_> = a.iter().copied().filter(|print| !b.contains(print)).collect();
        b.iter_mut().filter(|print| !a.contains(print)).zip(unmatched).for_each(|(b, a)| *b = a);
        guesses.push(self.with_parameters(calls, [&a, &b])?);
        Ok(guesses)
    }

    fn with_parameters(&mut self, mut calls: Pair, prints: [&[u64]; 2]) -> Limited<Pair> {
        let mut parameters: Vec<(u64, Term)> = Vec::new();
        for (call, prints) in calls.iter_mut().zip(prints) {
            let Some((callee, arguments)) = self.scheme.terms.as_call(*call) else { continue };
            let body = self.scheme.body(callee.function)?;
            let terms = &mut self.scheme.terms;
            let mut arguments = arguments.to_vec();
            for (position, (argument, &print)) in arguments.iter_mut().zip(prints).enumerate() {
                if terms.is_plain(*argument) && is_handed_on(terms, callee.function, body, position)
                {
                    continue;
                }
                let shared = parameters.iter().find(|(known, _)| *known == print);
                *argument = shared.map(|&(_, parameter)| parameter).unwrap_or_else(|| {
                    let parameter =
                        terms.parameter(parameters.len(), widened(terms.sorts(*argument)));
                    parameters.push((print, parameter));
                    parameter
                });
            }
            *call = terms.call(callee, &arguments);
        }
        Ok(calls)
    }
}

fn scrambled(value: impl std::hash::Hash) -> u64 {
    mix(FxBuildHasher.hash_one(value))
}

/// Whether `function` calls itself, and always with this argument unchanged.
fn is_handed_on(terms: &Terms, function: usize, body: Term, position: usize) -> bool {
    let calls = terms.calls(body).into_iter().filter_map(|call| terms.as_call(call));
    let mut own = calls.filter(|(callee, _)| callee.function == function).peekable();
    let is_unchanged = |t| matches!(terms.node(t), Node::Parameter(i, _) if *i == position);
    own.peek().is_some() && own.all(|(_, arguments)| is_unchanged(arguments[position]))
}

/// The invariant to try for an argument of these sorts.
fn widened(sorts: Sorts) -> Sorts {
    let kinds = [Sorts::INTEGER, Sorts::NUMBER, Sorts::TRUTH];
    let values = kinds.into_iter().find(|&kind| sorts.values_are(kind)).unwrap_or(Sorts::DEFINED);
    values | (sorts & Sorts::UNDEFINED)
}
