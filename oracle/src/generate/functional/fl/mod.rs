//! A type-directed generator of FL programs.
//!
//! It works down from `result` and defines a function when it first wants one. A body sees only
//! finished definitions, so the program is simply typed and acyclic, and therefore ends; the only
//! cycles are the recursions of [`definitions`], which count down.

mod definitions;
mod expressions;
mod traps;

use super::supply::Supply;
use super::types::{Signature, Type, Variable};
use crate::generate::Choices;
use crate::generate::ground::Ground;
use crate::generate::swarm::{Sort, Swarm};
use crate::{Feature, Profile};
use educt_semantics::syntax::{Form, Term};
use std::rc::Rc;

/// How deep definitions are started inside one another.
const MOST_UNFINISHED: usize = 4;

struct Generator<'c, 'u, 'b> {
    choices: &'c mut Choices<'u, 'b>,
    swarm: Swarm,
    /// The highest order of a function.
    order: usize,
    supply: Supply,
    definitions: Vec<Term>,
    /// The finished definitions.
    globals: Vec<Variable>,
    /// The signatures so far. Using them again lets one function stand in for another.
    signatures: Vec<Rc<Signature>>,
    /// The body that is being written.
    scope: Scope,
}

#[derive(Default)]
struct Scope {
    formals: Vec<Variable>,
    /// The calls written so far, for repeating one exactly.
    calls: Vec<(Sort, Term)>,
}

pub(in crate::generate) fn program(choices: &mut Choices<'_, '_>, profile: &Profile) -> Term {
    let swarm = Swarm::draw(choices, profile);
    let order = choices.weighted(&[(3, 0), (22, 1), (30, 2), (22, 3), (14, 4), (9, 5)]);
    let mut generator = Generator {
        order: order.min(profile.max_order.map_or(order, |most| most as usize)),
        supply: Supply::new(choices.between(10, 110), MOST_UNFINISHED),
        choices,
        swarm,
        definitions: Vec::new(),
        globals: Vec::new(),
        signatures: Vec::new(),
        scope: Scope::default(),
    };
    let result = Term::define("result", [], generator.result());
    let Generator { mut definitions, .. } = generator;
    definitions.insert(0, result);
    if choices.chance(1, 2) {
        choices.shuffle(&mut definitions);
    }
    Term::new(Form::Program, definitions)
}

impl Generator<'_, '_, '_> {
    /// A body whose value depends on each of several calls, the first of the highest order.
    fn result(&mut self) -> Term {
        const MOST_PARTS: usize = 8;
        let (mut body, sort) = self.top_level_call(self.order);
        for part in 1..MOST_PARTS {
            if !self.supply.has_nodes() && part > 1 {
                break;
            }
            let order = self.choices.between(self.order.min(1), self.order);
            let (extra, extra_sort) = self.top_level_call(order);
            body = self.depending_on(body, sort, extra, extra_sort);
        }
        if self.order > 0 && self.choices.chance(1, 8) {
            // Many calls of one function give it high labels.
            let signature = self.signature(1, None);
            let name = self.function(&signature);
            for _ in 0..self.choices.between(4, 10) {
                let call = self.call(name.clone(), &signature, 1);
                body = self.depending_on(body, sort, call, signature.result);
            }
        }
        let odds = if self.swarm.has(Feature::Undefined) { 2 } else { 4 };
        if let Some(trap) = self.choices.chance(1, odds).then(|| self.trap()).flatten() {
            body = self.depending_on(body, sort, trap, Sort::Int);
        }
        let lists = self.swarm.has(Feature::Lists) && self.swarm.has(Feature::Recursion);
        if lists && self.order > 0 && sort == Sort::Int && self.choices.chance(1, 24) {
            body = self.long_list(body);
        }
        if self.order > 0 && self.choices.chance(1, 6) {
            // Nothing calls this one.
            let order = self.choices.between(1, self.order);
            let signature = self.signature(order, None);
            self.function(&signature);
        }
        body
    }

    fn top_level_call(&mut self, order: usize) -> (Term, Sort) {
        if order == 0 {
            let sort = self.swarm.sort(self.choices);
            return (self.term(sort, 16), sort);
        }
        // A second call of a function is what makes its labels matter.
        let known = self.globals.iter().filter(|global| global.ty.order() == order);
        let again = self.choices.pick_from(known).cloned();
        let (name, signature) =
            match again.filter(|_| !self.supply.has_nodes() || self.choices.chance(2, 3)) {
                Some(Variable { name, ty: Type::Function(signature), .. }) => (name, signature),
                _ => {
                    let signature = self.signature(order, None);
                    (self.function(&signature), signature)
                }
            };
        (self.call(name, &signature, 6), signature.result)
    }

    /// A signature of exactly this order, at least 1.
    fn signature(&mut self, order: usize, result: Option<Sort>) -> Rc<Signature> {
        let fits = |known: &&Rc<Signature>| {
            known.order() == order && result.is_none_or(|sort| sort == known.result)
        };
        if let Some(known) = self.choices.pick_from(self.signatures.iter().filter(fits)).cloned()
            && self.choices.chance(3, 5)
        {
            return known;
        }
        let mut parameters = vec![self.parameter(order - 1)];
        for _ in 0..self.choices.weighted(&[(5, 0), (7, 1), (3, 2), (usize::from(order == 1), 4)]) {
            parameters.push(match self.choices.below(6) {
                // Two of one type can swap places.
                0 | 1 => parameters[0].clone(),
                2 => {
                    let lower = self.choices.below(order);
                    self.parameter(lower)
                }
                3 if self.swarm.has(Feature::Laziness) => Type::Unneeded,
                _ => self.parameter(0),
            });
        }
        if self.swarm.has(Feature::Recursion) && self.choices.chance(1, 3) {
            parameters.push(Type::Counter);
        }
        self.choices.shuffle(&mut parameters);
        let result = result.unwrap_or_else(|| self.swarm.sort(self.choices));
        let signature = Rc::new(Signature { parameters, result });
        self.signatures.push(signature.clone());
        signature
    }

    fn parameter(&mut self, order: usize) -> Type {
        match order {
            0 => Type::Value(self.swarm.sort(self.choices)),
            _ => Type::Function(self.signature(order, None)),
        }
    }
}
