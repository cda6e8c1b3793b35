//! Variables, calls and arguments.

use super::{Generator, Variable};
use crate::Feature;
use crate::generate::Choices;
use crate::generate::functional::types::{Signature, Type};
use crate::generate::functional::{Functional, Supply};
use crate::generate::ground::{Ground, binary};
use crate::generate::swarm::{Sort, Swarm};
use educt_semantics::names::Name;
use educt_semantics::op::Op;
use educt_semantics::syntax::Term;
use std::rc::Rc;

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

    fn leaf(&mut self, sort: Sort) -> Option<Term> {
        let ground = |ty: &Type| ty.order() == 0 && ty.suits(sort);
        let variable = match self.choices.below(10) {
            0 | 1 => None,
            2 | 3 if self.swarm.has(Feature::Globals) => match self.global(ground) {
                Some(global) if self.choices.chance(2, 3) => Some(global.name),
                _ => self.nullary_definition(sort),
            },
            _ => self.formal(ground).map(|formal| formal.name),
        };
        variable.map(Term::name)
    }

    fn compound(&mut self, sort: Sort, size: usize) -> Option<Term> {
        self.choices.chance(2, 5).then(|| self.some_call(sort, size)).flatten()
    }
}

impl Generator<'_, '_, '_> {
    /// A formal whose type is `wanted`, by preference one that is not used yet.
    fn formal(&mut self, wanted: impl Fn(&Type) -> bool) -> Option<Variable> {
        let formals = &mut self.scope.formals;
        let fitting = (0..formals.len()).filter(|&i| wanted(&formals[i].ty));
        let unused = self.choices.pick_from(fitting.clone().filter(|&i| !formals[i].used));
        let index = unused.or_else(|| self.choices.pick_from(fitting))?;
        formals[index].used = true;
        Some(formals[index].clone())
    }

    /// A finished definition whose type is `wanted`, and that no formal shadows.
    fn global(&mut self, wanted: impl Fn(&Type) -> bool) -> Option<Variable> {
        let visible = |global: &&Variable| {
            wanted(&global.ty) && self.scope.formals.iter().all(|x| x.name != global.name)
        };
        self.choices.pick_from(self.globals.iter().filter(visible)).cloned()
    }

    fn nullary_definition(&mut self, sort: Sort) -> Option<Name> {
        const MOST: usize = 3;
        let nullary = self.globals.iter().filter(|global| global.ty.order() == 0).count();
        (self.supply.may_define() && nullary < MOST).then(|| self.nullary(sort))
    }

    fn some_call(&mut self, sort: Sort, size: usize) -> Option<Term> {
        let function = |ty: &Type| ty.order() > 0 && ty.suits(sort);
        let known = match self.choices.below(10) {
            0..=3 => self.formal(function).or_else(|| self.global(function)),
            4..=6 => self.global(function),
            7 => {
                let earlier = self.scope.calls.iter().filter(|(known, _)| *known == sort);
                return self.choices.pick_from(earlier).map(|(_, call)| call.clone());
            }
            _ => None,
        };
        let (name, signature) = match known {
            Some(Variable { name, ty: Type::Function(signature), .. }) => (name, signature),
            _ if self.supply.may_define() && self.order > 0 => {
                let order = self.choices.between(1, self.order.min(2));
                let signature = self.signature(order, Some(sort));
                (self.function(&signature), signature)
            }
            _ => return None,
        };
        Some(self.call(name, &signature, size))
    }

    pub(super) fn call(&mut self, name: Name, signature: &Signature, size: usize) -> Term {
        const LARGEST_REPEATED: usize = 8;
        let share = size.saturating_sub(1) / signature.parameters.len();
        let arguments: Vec<_> =
            signature.parameters.iter().map(|ty| self.argument(ty, share)).collect();
        let call = Term::call(name, arguments);
        if size <= LARGEST_REPEATED && self.choices.chance(1, 2) {
            self.scope.calls.push((signature.result, call.clone()));
        }
        call
    }

    pub(super) fn argument(&mut self, ty: &Type, size: usize) -> Term {
        match ty {
            Type::Value(sort) => self.term(*sort, size),
            Type::Function(signature) => Term::name(self.function_name(signature)),
            Type::Counter => match self.choices.below(6) {
                0..=3 => Term::constant(self.choices.pick(&[1, 2, 2, 3, 0])),
                4 if self.swarm.has(Feature::Div) => {
                    binary(Op::Mod, self.term(Sort::Int, 1), Term::constant(3))
                }
                _ => self
                    .formal(|known| known == ty)
                    .map_or(Term::constant(2), |n| Term::name(n.name)),
            },
            Type::Unneeded => match self.formal(|known| known == ty) {
                Some(formal) => Term::name(formal.name),
                None => self.unneeded(size),
            },
        }
    }

    /// A function to pass: a formal, a finished definition or a new one.
    fn function_name(&mut self, signature: &Rc<Signature>) -> Name {
        let same = |ty: &Type| matches!(ty, Type::Function(known) if known == signature);
        let formal = self.choices.chance(3, 4).then(|| self.formal(same)).flatten();
        // A formal that only ever gets one function would hide a mix-up of calls.
        let alternatives = self.globals.iter().filter(|global| same(&global.ty)).count();
        let wants_another = self.supply.may_nest()
            && (self.supply.has_nodes() || (self.supply.is_outermost() && alternatives < 2))
            && self.choices.chance(1, alternatives.max(1).pow(2));
        let known = formal.or_else(|| if wants_another { None } else { self.global(same) });
        known.map_or_else(|| self.function(signature), |variable| variable.name)
    }
}
