//! Takes the arm of a `case` whose constructor is known.

use super::super::Optimisation;
use super::locals::Lets;
use super::{Fact, Rewriter};
use crate::translate::generalised::core::{Arm, Expr, variables};
use educt_semantics::haskell::types::Con;
use recursive::recursive;

impl<'p> Rewriter<'p> {
    /// The old `arms` on the new `e`.
    #[recursive]
    pub(super) fn case(&mut self, e: Expr, arms: &'p [Arm]) -> Expr {
        let mut lets = Lets::default();
        let e = lets.peel(e, |e| matches!(e, Expr::Construct(..)));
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
            (e, ..) => {
                let arms = arms.iter().map(|arm| self.arm(&e, arm)).collect();
                Expr::Case(e.into(), arms)
            }
        }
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
