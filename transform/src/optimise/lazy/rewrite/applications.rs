//! Moves an application to where its function is built, so that no closure lies between them. In a
//! monad this turns a function that gives an action into one that takes the action's argument too.

use super::super::Optimisation;
use super::Rewriter;
use super::calls::{Pattern, SMALL};
use super::cases::results;
use super::locals::Lets;
use crate::translate::generalised::core::Expr;
use educt_semantics::diagnostic::Origin;
use educt_semantics::names::Var;

/// The most nodes of a function that is copied to take one more argument.
const LARGEST: usize = 400;

impl Rewriter<'_> {
    /// The place of the function that `e` calls, if that builds a closure and will not be inlined.
    pub(super) fn giver(&self, e: &Expr) -> Option<usize> {
        let Expr::Call(g, ..) = e else { return None };
        let place = *self.places.get(g)?;
        let stays = self.graph.closes_cycle(place) || self.sizes[place] > SMALL;
        if !stays || self.sizes[place] > LARGEST || self.applier(place).is_some() {
            return None;
        }
        let mut pending = vec![&self.program.definitions[place].body];
        while let Some(e) = pending.pop() {
            match e {
                Expr::Case(_, arms) => pending.extend(arms.iter().map(|arm| &arm.body)),
                Expr::Let(_, body) => pending.push(body),
                _ if self.builds_closure(e) => return Some(place),
                _ => {}
            }
        }
        None
    }

    /// The body of the copy of the `apply` at `place` whose function is a call of `giver`.
    pub(super) fn applied_call(
        &mut self,
        place: usize,
        giver: usize,
        others: &[Pattern],
        formals: &mut Vec<Var>,
    ) -> Expr {
        self.meter.fire(Optimisation::AppliedCall);
        let (apply, giver) = (&self.program.definitions[place], &self.program.definitions[giver]);
        formals.extend(giver.formals.iter().map(|&x| self.rename(x)));
        let mut arguments = vec![self.function(&giver.body, 0)];
        let others = apply.formals[1..].iter().zip(others);
        arguments.extend(others.map(|(&x, pattern)| self.rebuilt(x, pattern, formals)));
        self.call(place, arguments, Origin::default())
    }

    /// Applies each result of a `case`, if that is the function and some results are known.
    pub(super) fn applied_case(
        &mut self,
        place: usize,
        arguments: &mut [Expr],
        origin: Origin,
    ) -> Option<Expr> {
        let count = arguments.len();
        let (function, others) = arguments.split_first_mut()?;
        if !matches!(function, Expr::Case(..) | Expr::Let(..)) {
            return None;
        }
        let (all, locals) = results(function);
        // To apply a local would cost it its jump.
        let is_obstacle = |e: &Expr| match e {
            Expr::Var(x) => locals.contains(x),
            _ => matches!(e, Expr::Case(..) | Expr::Let(..)),
        };
        let is_known = |e: &Expr| self.closure(e).is_some() || self.giver(e).is_some();
        if all.iter().any(|e| is_obstacle(e)) || !all.iter().any(|e| is_known(e)) {
            return None;
        }
        self.allowance = self.allowance.checked_sub((all.len() - 1) * count)?;
        self.meter.fire(Optimisation::AppliedCase);
        let mut lets = Lets::default();
        if all.len() > 1 {
            for (e, &x) in others.iter_mut().zip(&self.program.definitions[place].formals[1..]) {
                *e = self.atom(x, e.take(), &mut lets);
            }
        }
        for result in all {
            let arguments = [result.take()].into_iter().chain(others.iter().cloned());
            *result = self.call(place, arguments.collect(), origin);
        }
        Some(lets.around(function.take()))
    }
}
