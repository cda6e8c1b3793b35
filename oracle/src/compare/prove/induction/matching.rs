//! Induction with no solver, for programs whose bodies have the same operators in the same places.
//!
//! To *match* two terms is to find premises, pairs of terms, whose equality implies theirs. A
//! hypothesis holds under the premises that matching its two bodies gives, such as that a parameter of
//! one equals a parameter of the other. Each rule is as true of ⊑ as of ⊒, with approximants on the
//! lower side, so one match is the step in both directions.

use super::Pair;
use crate::compare::prove::symbolic::Scheme;
use crate::compare::prove::terms::{Limited, Node, Sorts, Term};
use educt_semantics::op::Op;
use recursive::recursive;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// How many calls may be unfolded inside each other in search of two that stand side by side.
const MOST_UNFOLDINGS: u32 = 64;

/// An argument that has had this many values is taken to vary.
const MOST_VALUES: usize = 24;

/// Which calls a hypothesis is about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Arguments {
    /// All calls of its two functions.
    Any,
    /// Those with the same plain arguments, as for a function that is passed by its number.
    Known,
}

pub(crate) struct Matched {
    /// If the terms in each of these pairs are equal, so are the two that were matched.
    pub(crate) premises: Vec<Pair>,
    pub(crate) hypotheses: usize,
}

pub(crate) fn matched(scheme: &mut Scheme, goal: Pair, arguments: Arguments) -> Limited<Matched> {
    let (hypotheses, by_calls, values, stale, walk, commuted) = Default::default();
    let mut this =
        Matching { scheme, arguments, hypotheses, by_calls, values, stale, walk, commuted };
    loop {
        let premises = this.premises(None, goal)?;
        if this.stale.is_empty() {
            return Ok(Matched { premises, hypotheses: this.hypotheses.len() });
        }
        while let Some(index) = this.stale.pop_last() {
            this.check_step(index)?;
        }
    }
}

struct Hypothesis {
    /// The two calls. Their parameters are numbered on from the first call to the second.
    calls: Pair,
    /// `None` once it is given up.
    premises: Option<Vec<Pair>>,
    /// The hypotheses whose steps use it.
    users: BTreeSet<usize>,
}

/// One match of two terms.
#[derive(Default)]
struct Walk {
    /// The hypothesis whose step it is.
    owner: Option<usize>,
    open: FxHashSet<Pair>,
    done: FxHashSet<Pair>,
    premises: Vec<Pair>,
}

struct Matching<'s> {
    scheme: &'s mut Scheme,
    arguments: Arguments,
    hypotheses: Vec<Hypothesis>,
    by_calls: FxHashMap<Pair, usize>,
    /// The plain values seen for each argument of each two functions.
    values: FxHashMap<([usize; 2], usize), FxHashSet<Term>>,
    /// The hypotheses whose steps have not been checked since a premise was added.
    stale: BTreeSet<usize>,
    walk: Walk,
    commuted: FxHashMap<Term, Term>,
}

impl Matching<'_> {
    fn premises(&mut self, owner: Option<usize>, pair: Pair) -> Limited<Vec<Pair>> {
        self.walk = Walk { owner, ..Walk::default() };
        self.pair(pair, 0)?;
        Ok(std::mem::take(&mut self.walk.premises))
    }

    fn check_step(&mut self, index: usize) -> Limited<()> {
        let [f, g] = self.hypotheses[index].calls;
        if self.hypotheses[index].premises.is_none() {
            return Ok(());
        }
        // Both are unfolded before any hypothesis is used, or the induction would be circular.
        let bodies = [self.scheme.step(f)?, self.scheme.step(g)?];
        let mut found = self.premises(Some(index), bodies)?;
        let arity = self.scheme.terms.operands(f).len() + self.scheme.terms.operands(g).len();
        let Hypothesis { premises, users, .. } = &mut self.hypotheses[index];
        let Some(known) = premises else { return Ok(()) };
        found.retain(|premise| !known.contains(premise));
        if !found.is_empty() {
            self.stale.extend(&*users);
            known.extend(found);
            // Bodies that do not match give new premises for ever, one for each depth.
            premises.take_if(|known| known.len() > 32 + 4 * arity);
        }
        Ok(())
    }

    #[recursive]
    fn pair(&mut self, pair: Pair, unfoldings: u32) -> Limited<()> {
        if pair[0] == pair[1] || self.walk.done.contains(&pair) {
            return Ok(());
        }
        self.scheme.terms.spend()?;
        // A pair that is met inside itself is no reason for itself.
        let is_new = self.walk.open.insert(pair);
        if !(is_new && self.reduce(pair, unfoldings)?) {
            self.walk.premises.push(pair);
        }
        self.walk.done.insert(pair);
        Ok(())
    }

    /// Matches pairs that together imply this one. Says whether any rule gives such.
    fn reduce(&mut self, [s, t]: Pair, unfoldings: u32) -> Limited<bool> {
        let terms = &self.scheme.terms;
        if terms.is_plain(s) && terms.is_plain(t) {
            return Ok(self.commuted(s)? == self.commuted(t)?);
        }
        let (parts, more) = match (terms.node(s), terms.node(t)) {
            (Node::Parameter(..), _) | (_, Node::Parameter(..)) => return Ok(false),
            (Node::Call(..), Node::Call(..)) => match self.by_hypothesis([s, t])? {
                Some(premises) => (premises, 1),
                None => return Ok(false),
            },
            (Node::Call(..), _) | (_, Node::Call(..)) => {
                (vec![[self.scheme.step(s)?, self.scheme.step(t)?]], 1)
            }
            (Node::Op(Op::If, a), Node::Op(Op::If, b)) => (self.conditionals(a, b), 0),
            (Node::Op(op, a), Node::Op(other, b)) if op == other => {
                (a.iter().zip(&**b).map(|(&a, &b)| [a, b]).collect(), 0)
            }
            _ => return Ok(false),
        };
        // Through a hypothesis, only a premise that has calls of its own can lead on for ever.
        let is_deeper = |part: &Pair| part[0] > s || part[1] > t;
        if unfoldings >= MOST_UNFOLDINGS && more > 0 && parts.iter().any(is_deeper) {
            return Ok(false);
        }
        for part in parts {
            self.pair(part, unfoldings + if is_deeper(&part) { more } else { 0 })?;
        }
        Ok(true)
    }

    fn conditionals(&self, a: &[Term], b: &[Term]) -> Vec<Pair> {
        let terms = &self.scheme.terms;
        let straightened =
            |x: &[Term], other: &[Term]| match (terms.node(x[0]), terms.node(other[0])) {
                (Node::Op(Op::Not, test), Node::Op(Op::Eq | Op::Lt, _)) => [test[0], x[2], x[1]],
                _ => [x[0], x[1], x[2]],
            };
        let (a, b) = (straightened(a, b), straightened(b, a));
        // The conditions are equal, so a branch that either rules out is taken by neither.
        let test = terms.sorts(a[0]) & terms.sorts(b[0]);
        let is_needed = [true, test.meets(Sorts::TRUE), test.meets(Sorts::FALSE)];
        (0..3).filter(|&i| is_needed[i]).map(|i| [a[i], b[i]]).collect()
    }

    /// The premises of the hypothesis for two calls, at their arguments.
    fn by_hypothesis(&mut self, calls: Pair) -> Limited<Option<Vec<Pair>>> {
        let terms = &mut self.scheme.terms;
        let [Some((f, a)), Some((g, b))] = calls.map(|t| terms.as_call(t)) else { return Ok(None) };
        let arguments = [&*a, &*b].concat();
        let mut pattern = arguments.clone();
        for (position, argument) in pattern.iter_mut().enumerate() {
            let is_kept = self.arguments == Arguments::Known && terms.is_plain(*argument) && {
                let seen = self.values.entry(([f.function, g.function], position)).or_default();
                seen.insert(*argument);
                seen.len() <= MOST_VALUES
            };
            if !is_kept {
                *argument = terms.parameter(position, Sorts::ANY);
            }
        }
        let calls = [terms.call(f, &pattern[..a.len()]), terms.call(g, &pattern[a.len()..])];
        let index = *self.by_calls.entry(calls).or_insert(self.hypotheses.len());
        if index == self.hypotheses.len() {
            let (premises, users) = (Some(Vec::new()), BTreeSet::new());
            self.hypotheses.push(Hypothesis { calls, premises, users });
            self.stale.insert(index);
        }
        let hypothesis = &mut self.hypotheses[index];
        hypothesis.users.extend(self.walk.owner);
        let at_arguments = |&[s, t]: &Pair| {
            Ok([terms.substitute(s, &arguments)?, terms.substitute(t, &arguments)?])
        };
        hypothesis.premises.as_ref().map(|all| all.iter().map(at_arguments).collect()).transpose()
    }

    /// A plain term with the operands of `+`, `*` and `==` in a fixed order, and no `if not`.
    #[recursive]
    fn commuted(&mut self, t: Term) -> Limited<Term> {
        let Node::Op(op, operands) = self.scheme.terms.node(t).clone() else { return Ok(t) };
        if let Some(&known) = self.commuted.get(&t) {
            return Ok(known);
        }
        self.scheme.terms.spend()?;
        let mut x = operands.iter().map(|&a| self.commuted(a)).collect::<Limited<Vec<_>>>()?;
        match (op, self.scheme.terms.node(x[0])) {
            (Op::Add | Op::Mul | Op::Eq, _) => x.sort(),
            (Op::If, Node::Op(Op::Not, test)) => x = vec![test[0], x[2], x[1]],
            _ => {}
        }
        let commuted = self.scheme.terms.op(op, &x);
        self.commuted.insert(t, commuted);
        Ok(commuted)
    }
}
