//! Uses of variables, at any distance from their definitions.

use super::{Generator, Recursion, Variable};
use crate::Feature;
use crate::generate::Choices;
use crate::generate::functional::types::Type;
use crate::generate::functional::{Functional, Supply};
use crate::generate::ground::{Ground, conditional, has_run_down, one_less};
use crate::generate::swarm::{Sort, Swarm};
use educt_semantics::syntax::Term;

/// Calls multiply from level to level. A definition calls nothing that takes its steps past this.
const MOST_WORK: usize = 300;

impl<'u, 'b> Ground<'u, 'b> for Generator<'_, 'u, 'b> {
    fn choices(&mut self) -> &mut Choices<'u, 'b> {
        self.choices
    }

    fn swarm(&self) -> Swarm {
        self.swarm
    }

    fn term(&mut self, sort: Sort, size: usize) -> Term {
        self.expression(sort, size)
    }

    fn divergence(&mut self) -> Term {
        self.endless_definition()
    }
}

impl<'u, 'b> Functional<'u, 'b> for Generator<'_, 'u, 'b> {
    fn supply(&mut self) -> &mut Supply {
        &mut self.supply
    }

    fn spend(&mut self) {
        self.supply.spend(1);
        self.work += 2;
    }

    fn leaf(&mut self, sort: Sort) -> Option<Term> {
        let variable = match self.choices.below(10) {
            0 | 1 => None,
            2 | 3 if self.swarm.has(Feature::Globals) && self.supply.may_define() => {
                Some(match self.open_functions {
                    true => self.in_some_scope(self.deepest, |this| this.nullary(sort)),
                    false => self.nullary(sort),
                })
            }
            _ => self.variable(|ty| ty.order() == 0 && ty.suits(sort)),
        };
        variable.map(|v| Term::name(v.name))
    }

    fn compound(&mut self, sort: Sort, size: usize) -> Option<Term> {
        match self.choices.below(16) {
            0..=6 => None,
            7..=10 => {
                self.variable(|ty| ty.order() > 0 && ty.suits(sort)).map(|f| self.usage(f, size))
            }
            11 | 12 if self.supply.may_define() && self.deepest > 0 => {
                let function = self.in_some_scope(self.deepest - 1, |this| this.function(sort));
                Some(self.usage(function, size))
            }
            13 if self.swarm.has(Feature::LooseClauses) => {
                Some(self.inner_clause(|this| this.operation(sort, size)))
            }
            _ => self.recursion(|result| result == sort).map(|call| self.guarded(&call)),
        }
    }
}

impl Generator<'_, '_, '_> {
    /// The program's own subject is run once, so it may do more.
    pub(super) fn affords(&self, work: usize) -> bool {
        self.work + work <= if self.supply.is_outermost() { 3 * MOST_WORK } else { MOST_WORK }
    }

    /// A visible variable whose type is `wanted`, by preference one that is not used yet.
    pub(super) fn variable(&mut self, wanted: impl Fn(&Type) -> bool) -> Option<Variable> {
        let mut fitting = Vec::with_capacity(16);
        for (s, scope) in self.scopes.iter().enumerate() {
            let visible = |v: &Variable| match v.ty {
                Type::Function(_) => self.affords(v.work),
                _ => self.sees_values_of(scope),
            };
            let variables = scope.variables.iter().enumerate();
            let variables = variables.filter(|(_, v)| wanted(&v.ty) && visible(v));
            fitting.extend(variables.map(|(i, v)| (s, i, v.used)));
        }
        let unused = fitting.iter().filter(|(.., used)| !used);
        let unused = self.choices.pick_from(unused).filter(|_| self.choices.chance(1, 2));
        let &(s, i, _) = unused.or_else(|| self.choices.pick_from(fitting.iter()))?;
        self.scopes[s].variables[i].used = true;
        Some(self.scopes[s].variables[i].clone())
    }

    /// The variable, called if it is a function.
    pub(super) fn usage(&mut self, variable: Variable, size: usize) -> Term {
        let Type::Function(signature) = &variable.ty else { return Term::name(variable.name) };
        let share = size.saturating_sub(1) / signature.parameters.len();
        self.work += variable.work;
        let actuals = signature.parameters.iter().map(|ty| {
            if *ty != Type::Counter {
                return self.actual(ty, share);
            }
            let wanted = self.choices.pick(&[1, 2, 1, 2, 3, 0]);
            let turns = if self.affords(wanted * wanted * variable.work) { wanted } else { 1 };
            self.work += turns * turns * variable.work;
            Term::constant(turns as i64)
        });
        Term::call(variable.name, actuals.collect::<Vec<_>>())
    }

    /// `body`, of `sort`, changed so that its value depends on a use of `variable`.
    pub(super) fn needing(&mut self, body: Term, sort: Sort, variable: Variable) -> Term {
        let Some(yields) = variable.ty.yields() else { return body };
        let usage = self.usage(variable, 4);
        self.depending_on(body, sort, usage, yields)
    }

    fn actual(&mut self, ty: &Type, size: usize) -> Term {
        match ty.yields() {
            Some(sort) => self.term(sort, size),
            None => self.unneeded(size),
        }
    }

    /// Takes a recursive call that an enclosing function still has to spare.
    pub(super) fn recursion(&mut self, wanted: impl Fn(Sort) -> bool) -> Option<Recursion> {
        let spare = |call: &Recursion| call.calls_left > 0 && wanted(call.signature.result);
        let offers = |&s: &usize| {
            let scope = &self.scopes[s];
            scope.recursion.as_ref().is_some_and(spare) && self.sees_values_of(scope)
        };
        let offering: Vec<_> = (0..self.scopes.len()).filter(offers).collect();
        let call = self.scopes[*self.choices.pick_from(offering.iter())?].recursion.as_mut()?;
        call.calls_left -= 1;
        Some(call.clone())
    }

    /// The call, unless its counter has run down.
    pub(super) fn guarded(&mut self, call: &Recursion) -> Term {
        let (base, step) = (self.term(call.signature.result, 1), self.descent(call));
        conditional(call.is_done(), base, step)
    }

    /// The call with a smaller counter.
    pub(super) fn descent(&mut self, call: &Recursion) -> Term {
        self.work += MOST_WORK / 8;
        let actuals = call.signature.parameters.iter().map(|ty| match ty {
            Type::Counter => one_less(Term::name(call.counter.clone())),
            _ => {
                let size = self.choices.between(1, 3);
                self.actual(ty, size)
            }
        });
        Term::call(call.callee.clone(), actuals.collect::<Vec<_>>())
    }
}

impl Recursion {
    pub(super) fn is_done(&self) -> Term {
        has_run_down(Term::name(self.counter.clone()))
    }
}
