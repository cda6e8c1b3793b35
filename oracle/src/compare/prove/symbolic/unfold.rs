//! Unfolds the calls that a run can need. The result equals the term, since a call that is cut off
//! stays a call.

use super::Scheme;
use crate::compare::prove::terms::{Limited, Node, Sorts, Term, Terms, Unknowns};
use educt_semantics::op::Op;
use recursive::recursive;
use rustc_hash::FxHashMap;

/// For each unit of depth, how many calls may be in progress. A recursion that no input steers may
/// still be endless.
const CALLS_PER_DEPTH: u32 = 512;

impl Scheme {
    /// Follows each run until `depth` calls are in progress that were made under a condition that
    /// only the inputs decide. Any other recursion is followed to its end.
    pub(crate) fn unfold(&mut self, t: Term, depth: u32) -> Limited<Term> {
        let calls_left = CALLS_PER_DEPTH.saturating_mul(depth.max(1));
        let (whole, cut, open) = Default::default();
        Unfolding { scheme: self, whole, cut, open, calls_left }.term(t, depth, false)
    }
}

struct Unfolding<'s> {
    scheme: &'s mut Scheme,
    /// The results that have no calls.
    whole: FxHashMap<Term, Term>,
    /// The others, by the arguments of [`Unfolding::term`].
    cut: FxHashMap<(Term, u32, bool), Term>,
    /// The calls in progress, and whether each has been met inside itself.
    open: FxHashMap<Term, bool>,
    calls_left: u32,
}

impl AsMut<Terms> for Unfolding<'_> {
    fn as_mut(&mut self) -> &mut Terms {
        &mut self.scheme.terms
    }
}

impl Unfolding<'_> {
    /// `is_steered` says whether an undecided condition lies between `t` and the latest call.
    #[recursive]
    fn term(&mut self, t: Term, depth: u32, is_steered: bool) -> Limited<Term> {
        let terms = &mut self.scheme.terms;
        if !terms.has(t, Unknowns::CALLS) {
            return Ok(t);
        }
        if let Some(&known) = self.whole.get(&t).or(self.cut.get(&(t, depth, is_steered))) {
            return Ok(known);
        }
        terms.spend()?;
        let unfolded = match terms.node(t).clone() {
            Node::Op(op, operands) => {
                let mut is_undecided = None;
                Terms::interpret(self, op, &operands, |this, &a| {
                    let a = this.term(a, depth, is_steered || is_undecided == Some(true))?;
                    let may_be_either = Sorts::TRUTH.is_within(this.scheme.terms.sorts(a));
                    is_undecided.get_or_insert(op == Op::If && may_be_either);
                    Ok(a)
                })?
            }
            _ => self.call(t, depth.checked_sub(is_steered.into()))?,
        };
        match self.scheme.terms.has(unfolded, Unknowns::CALLS) {
            true => self.cut.insert((t, depth, is_steered), unfolded),
            false => self.whole.insert(t, unfolded),
        };
        Ok(unfolded)
    }

    fn call(&mut self, call: Term, depth: Option<u32>) -> Limited<Term> {
        if let Some(is_met) = self.open.get_mut(&call) {
            *is_met = true;
            return Ok(call);
        }
        let Some(depth) = depth.filter(|_| self.calls_left > 0) else { return Ok(call) };
        self.open.insert(call, false);
        self.calls_left -= 1;
        let body = self.scheme.step(call)?;
        let unfolded = self.term(body, depth, false)?;
        self.calls_left += 1;
        if self.open.remove(&call) == Some(false) {
            return Ok(unfolded);
        }
        // D is flat, so the least solution of x = C[x] is C[⊥].
        self.scheme.terms.rewrite(unfolded, Unknowns::CALLS, &mut |terms, t| {
            Ok(if t == call { terms.undefined() } else { t })
        })
    }
}
