//! What becomes of a variable and its value, whether a `let`, a call or a `case` binds it.

use super::super::Optimisation;
use super::super::groups::{Group, groups};
use super::{Fact, Rewriter, is_atom};
use crate::translate::generalised::core::Expr;
use educt_semantics::names::Var;
use recursive::recursive;

/// The `let`s to put round an expression, outermost first.
#[derive(Default)]
pub(super) struct Lets(Vec<Vec<(Var, Expr)>>);

impl Lets {
    pub(super) fn around(self, body: Expr) -> Expr {
        self.0.into_iter().rfold(body, Expr::within)
    }

    /// Takes the `let`s off `e`, if what is under them is wanted.
    pub(super) fn peel(&mut self, mut e: Expr, is_wanted: impl Fn(&Expr) -> bool) -> Expr {
        let mut inner = &e;
        while let Expr::Let(_, body) = inner {
            inner = body;
        }
        if is_wanted(inner) {
            while let Expr::Let(definitions, body) = e {
                self.0.push(Vec::from_iter(definitions));
                e = body.into_inner();
            }
        }
        e
    }
}

impl<'p> Rewriter<'p> {
    pub(super) fn local(&mut self, definitions: &'p [(Var, Expr)], body: &'p Expr) -> Expr {
        let mut lets = Lets::default();
        for group in groups(definitions, |x| self.uses[x.index()] > 0) {
            match group {
                Group::Single((x, e)) => {
                    let value = self.expression(e);
                    self.bind(*x, value, &mut lets)
                }
                Group::Knot(knot) => {
                    let names = Vec::from_iter(knot.iter().map(|(x, _)| self.rename(*x)));
                    let values = knot.iter().map(|(_, e)| self.expression(e));
                    lets.0.push(names.into_iter().zip(values).collect());
                }
            }
        }
        lets.around(self.expression(body))
    }

    /// Lets the old variable `x` stand for the new `value`.
    pub(super) fn bind(&mut self, x: Var, value: Expr, lets: &mut Lets) {
        let value = match self.uses[x.index()] {
            0 => return self.meter.fire(Optimisation::UnusedLocal),
            1 => {
                self.meter.fire(Optimisation::OnlyUse);
                value
            }
            _ => self.atom(x, value, lets),
        };
        self.values.insert(x, value);
    }

    pub(super) fn builds_closure(&self, e: &Expr) -> bool {
        matches!(e, Expr::Construct(k, _) if self.is_closure(*k))
    }

    /// An atom for `value`. The fields of data get names too, so that a `case` can use them.
    #[recursive]
    pub(super) fn atom(&mut self, like: Var, value: Expr, lets: &mut Lets) -> Expr {
        let mut value = lets.peel(value, |e| self.builds_closure(e));
        if is_atom(&value) {
            return value;
        }
        let x = self.fresh(like);
        if let Expr::Construct(k, fields) = &mut value {
            for field in fields.iter_mut().filter(|field| !is_atom(field)) {
                *field = if self.builds_closure(field) {
                    self.atom(like, field.take(), lets)
                } else {
                    let y = self.fresh(like);
                    lets.0.push(vec![(y, field.take())]);
                    Expr::Var(y)
                };
            }
            self.facts.insert(x, Fact::Data(*k, fields.to_vec()));
        }
        lets.0.push(vec![(x, value)]);
        Expr::Var(x)
    }
}
