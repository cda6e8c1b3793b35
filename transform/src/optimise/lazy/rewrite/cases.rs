//! Takes the arm of a `case` whose constructor is known, or is known at each result of an inner one.

use super::super::Optimisation;
use super::locals::Lets;
use super::{Fact, Rewriter, is_atom};
use crate::translate::generalised::core::{Arm, Expr, variables};
use educt_semantics::haskell::types::Con;
use educt_semantics::names::Var;
use recursive::recursive;
use rustc_hash::FxHashSet;

/// The most nodes of arms that are copied for one `case` of a `case`.
const MOST_COPIED: usize = 24;

/// The most `case`s and `let`s that are searched for results.
const MOST_SEARCHED: usize = 16;

/// The expressions that can be the result of `e`, and the locals that are bound on the way to them.
pub(super) fn results(e: &mut Expr) -> (Vec<&mut Expr>, Vec<Var>) {
    let (mut pending, mut results, mut locals, mut searched) = (vec![e], Vec::new(), Vec::new(), 0);
    while let Some(e) = pending.pop() {
        if searched == MOST_SEARCHED || !matches!(e, Expr::Case(..) | Expr::Let(..)) {
            results.push(e);
            continue;
        }
        searched += 1;
        if let Expr::Let(definitions, body) = e {
            locals.extend(definitions.iter().map(|&(x, _)| x));
            pending.push(body);
        } else if let Expr::Case(_, arms) = e {
            pending.extend(arms.iter_mut().map(|arm| &mut arm.body));
        }
    }
    (results, locals)
}

impl<'p> Rewriter<'p> {
    /// The old `arms` on the new `e`.
    #[recursive]
    pub(super) fn case(&mut self, e: Expr, arms: &'p [Arm]) -> Expr {
        let mut lets = Lets::default();
        let mut e = lets.peel(e, |e| matches!(e, Expr::Construct(..)));
        let is_worth_pushing = self.is_worth_pushing(&mut e, arms);
        let fact = if let Expr::Var(x) = &e { self.facts.get(x).cloned() } else { None };
        match (e, fact, arms) {
            (Expr::Construct(k, fields), ..) => {
                self.take(Some(k), Vec::from_iter(fields), arms, lets)
            }
            (_, Some(Fact::Data(k, fields)), _) => self.take(Some(k), fields, arms, lets),
            (Expr::Literal(_), ..) => self.take(None, Vec::new(), arms, lets),
            (_, Some(Fact::Computed), [Arm { constructor: None, body, .. }]) => {
                self.meter.fire(Optimisation::IdleSeq);
                self.expression(body)
            }
            (bottom @ Expr::Error(..), ..) => bottom,
            (Expr::Case(first, mut only), ..) if only.len() == 1 => {
                only[0].body = self.case(only[0].body.take(), arms);
                Expr::Case(first, only)
            }
            (mut e, ..) if is_worth_pushing => {
                self.meter.fire(Optimisation::CaseOfCase);
                for result in results(&mut e).0 {
                    *result = self.case(result.take(), arms);
                }
                e
            }
            (e, ..) => {
                let mut arms = Vec::from_iter(arms.iter().map(|arm| self.arm(&e, arm)));
                self.merge(&e, &mut arms);
                Expr::Case(e.into(), arms.into())
            }
        }
    }

    /// If the default arm examines the same variable again, its arms take its place.
    fn merge(&self, examined: &Expr, arms: &mut Vec<Arm>) {
        if let (Expr::Var(x), [_, .., Arm { constructor: None, body, .. }]) =
            (examined, arms.as_mut_slice())
            && let Expr::Case(again, inner) = body
            && matches!(**again, Expr::Var(y) if y == *x)
        {
            self.meter.fire(Optimisation::MergeCases);
            let mut inner = Vec::from_iter(std::mem::take(inner));
            arms.pop();
            let taken = FxHashSet::from_iter(arms.iter().map(|arm| arm.constructor));
            inner.retain(|arm| !taken.contains(&arm.constructor));
            arms.append(&mut inner);
        }
    }

    /// Whether to examine each result of `e` where it is made, which pays if some are known.
    fn is_worth_pushing(&mut self, e: &mut Expr, arms: &[Arm]) -> bool {
        if !matches!(e, Expr::Case(..) | Expr::Let(..)) {
            return false;
        }
        let (results, locals) = results(e);
        let (mut copies, mut is_known) = (vec![0; arms.len()], false);
        for result in results {
            match result {
                Expr::Construct(k, _) => {
                    let takes = |arm: &Arm| arm.constructor.is_none_or(|own| own == *k);
                    arms.iter().position(takes).into_iter().for_each(|arm| copies[arm] += 1);
                    is_known = true;
                }
                Expr::Error(..) => {}
                // To examine a local would cost it its jump.
                Expr::Var(x) if locals.contains(x) => return false,
                Expr::Case(..) | Expr::Let(..) => return false,
                _ => copies.iter_mut().for_each(|copies| *copies += 1),
            }
        }
        let mut added = 0;
        for (arm, copies) in arms.iter().zip(copies).filter(|&(_, copies)| copies > 1) {
            added += (copies - 1) * arm.body.parts().take(MOST_COPIED + 1).count();
            // What was moved to its only use cannot be read twice.
            let is_moved = |x| self.values.get(&x).is_some_and(|value| !is_atom(value));
            if added > MOST_COPIED.min(self.allowance) || arm.body.mentioned().any(is_moved) {
                return false;
            }
        }
        self.allowance -= if is_known { added } else { 0 };
        is_known
    }

    fn take(&mut self, k: Option<Con>, fields: Vec<Expr>, arms: &'p [Arm], mut lets: Lets) -> Expr {
        self.meter.fire(Optimisation::KnownConstructor);
        let Some(arm) = arms.iter().find(|arm| arm.constructor.is_none() || arm.constructor == k)
        else {
            return Expr::Error(None, self.origin);
        };
        arm.fields.iter().zip(fields).for_each(|(&x, value)| self.bind(x, value, &mut lets));
        lets.around(self.expression(&arm.body))
    }

    /// Within an arm, a variable that was examined is known.
    fn arm(&mut self, examined: &Expr, Arm { constructor, fields, body }: &'p Arm) -> Arm {
        let fields = Vec::from_iter(fields.iter().map(|&x| self.rename(x)));
        let Expr::Var(x) = *examined else {
            return Arm { constructor: *constructor, fields, body: self.expression(body) };
        };
        let fact =
            constructor.map_or(Fact::Computed, |k| Fact::Data(k, variables(&fields).collect()));
        let before = self.facts.insert(x, fact);
        let body = self.expression(body);
        match before {
            Some(fact) => self.facts.insert(x, fact),
            None => self.facts.remove(&x),
        };
        Arm { constructor: *constructor, fields, body }
    }
}
