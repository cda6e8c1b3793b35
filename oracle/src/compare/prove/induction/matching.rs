//! Induction with no solver, for programs whose bodies have the same operators in the same places.
//!
//! To *match* two terms is to find premises, pairs of terms, whose equality implies theirs. A
//! hypothesis holds under the premises that matching its two bodies gives, such as that a parameter of
//! one equals a parameter of the other. Each rule is as true of ⊑ as of ⊒, with approximants on the
//! lower side, so one match is the step in both directions.

use super::arguments::{Arguments, Specialiser};
use super::{Pair, rules};
use crate::compare::prove::symbolic::Scheme;
use crate::compare::prove::terms::{Algebra, Limited, Node, Sorts};
use recursive::recursive;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// How many calls may be unfolded inside each other in search of two that stand side by side.
const MOST_UNFOLDINGS: u32 = 64;

pub(crate) struct Matched {
    /// If the terms in each of these pairs are equal, so are the two that were matched.
    pub(crate) premises: Vec<Pair>,
    pub(crate) hypotheses: usize,
}

pub(crate) fn matched(scheme: &mut Scheme, goal: Pair, arguments: Arguments) -> Limited<Matched> {
    let specialiser = Specialiser::new(scheme, goal, arguments)?;
    let (algebra, hypotheses, by_calls, stale, walk) = Default::default();
    let mut this = Matching { scheme, specialiser, algebra, hypotheses, by_calls, stale, walk };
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
    specialiser: Specialiser,
    algebra: Algebra,
    hypotheses: Vec<Hypothesis>,
    by_calls: FxHashMap<Pair, usize>,
    /// The hypotheses whose steps have not been checked since a premise was added.
    stale: BTreeSet<usize>,
    walk: Walk,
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
        let terms = &mut self.scheme.terms;
        if terms.is_plain(s)
            && terms.is_plain(t)
            && self.algebra.canonical(terms, s)? == self.algebra.canonical(terms, t)?
        {
            return Ok(true);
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
            _ => match rules::operands(terms, &mut self.algebra, [s, t]) {
                Some(parts) => (parts, 0),
                None => return Ok(false),
            },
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

    /// The premises of the hypothesis for two calls, at their arguments.
    fn by_hypothesis(&mut self, calls: Pair) -> Limited<Option<Vec<Pair>>> {
        let terms = &mut self.scheme.terms;
        let [Some((f, a)), Some((g, b))] = calls.map(|t| terms.as_call(t)) else { return Ok(None) };
        let arguments = [&*a, &*b].concat();
        let mut pattern = arguments.clone();
        for (position, argument) in pattern.iter_mut().enumerate() {
            let (place, other) = match position.checked_sub(a.len()) {
                None => ((f.function, position), g.function),
                Some(position) => ((g.function, position), f.function),
            };
            if !(terms.is_plain(*argument) && self.specialiser.keeps(*argument, place, other)) {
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
}
