//! A generator of Cid programs.
//!
//! Random equations nearly always clash or get stuck, so most programs are planned instead: each
//! variable and element is bound exactly once, by some roundabout way, from what was planned before
//! it. Then the statements are shuffled. Some programs get one deliberate fault, and a few are
//! [`unplanned`].

mod arrays;
mod bindings;
mod expressions;
mod faults;
mod functions;
mod shape;
mod unplanned;

use super::Choices;
use super::ground::Ground;
use super::swarm::{Sort, Swarm};
use crate::{Feature, Profile};
use educt_semantics::names::{Name, numbered};
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};
use faults::Fault;
use functions::Function;
use shape::Shape;

struct Generator<'c, 'u, 'b> {
    choices: &'c mut Choices<'u, 'b>,
    swarm: Swarm,
    /// Whether this program has loops.
    loops: bool,
    /// Whether it may have `def`s.
    definitions_allowed: bool,
    /// Bindings left before only the direct way is taken.
    budget: usize,
    definitions: Vec<Term>,
    /// The finished functions that may be called again.
    functions: Vec<Function>,
    /// How many functions have been named.
    serial: usize,
    /// The body that is being written.
    scope: Scope,
    /// How many functions and loops are unfinished, each of which multiplies the work.
    nesting: usize,
    /// The fault still to plant, and how many bindings come before it.
    fault: Option<(Fault, usize)>,
}

#[derive(Default)]
struct Scope {
    statements: Vec<Term>,
    /// What may be read, because its binding is planned.
    places: Vec<(Term, Shape)>,
    /// How many variables have been named.
    serial: usize,
    /// How many loops are open.
    loops: usize,
}

pub(super) fn program(choices: &mut Choices<'_, '_>, profile: &Profile) -> Term {
    let definitions_allowed = profile.max_order != Some(0);
    let anything_goes = profile.has(Feature::MixedSorts) && profile.has(Feature::Undefined);
    if anything_goes && definitions_allowed && choices.chance(1, 8) {
        let size = choices.between(3, 9);
        return unplanned::program(choices, size);
    }
    let fault = Fault::draw(choices, profile);
    let mut generator = Generator {
        swarm: Swarm::draw(choices, &profile.without(Feature::Lists)),
        loops: choices.chance(3, 5),
        definitions_allowed,
        budget: choices.between(3, 14),
        fault: fault.map(|fault| (fault, choices.below(10))),
        choices,
        definitions: Vec::new(),
        functions: Vec::new(),
        serial: 0,
        scope: Scope::default(),
        nesting: 0,
    };
    // An array with an unbound element is still a value, so a stuck program mostly gives an atom.
    let atomic = generator.choices.chance(if fault == Some(Fault::Stuck) { 9 } else { 2 }, 10);
    let mut main = generator.main(atomic);
    // A clash anywhere is an error, even one that comes long after the result is known.
    if fault == Some(Fault::Clash) && main.form == Form::Block && generator.choices.chance(1, 4) {
        let result =
            generator.choices.pick(&[Term::constant(1), Term::op(Op::List, [Term::constant(1)])]);
        main.operands.pop();
        main.operands.push(result);
    }
    let Generator { mut definitions, .. } = generator;
    definitions.push(main);
    Term::new(Form::Program, definitions)
}

impl Generator<'_, '_, '_> {
    /// A block whose result shows each of its main variables.
    fn main(&mut self, atomic: bool) -> Term {
        let mut shown = Vec::new();
        while shown.is_empty() || self.budget > 0 {
            let shape = self.shape(2);
            shown.push((self.variable(&shape), shape));
        }
        if self.loops && self.choices.chance(1, 4) {
            // The index of a loop shadows it.
            let i = Term::name(arrays::INDICES[0]);
            self.bind(i.clone(), &Shape::INT);
            shown.push((i, Shape::INT));
        }
        if let Some((fault, _)) = self.fault.take() {
            let (x, shape) = (self.fresh(), self.shape(1));
            self.plant(fault, x.clone(), &shape);
            shown.push((x, shape));
        }
        let result = if atomic {
            let atoms: Vec<_> = shown.iter().flat_map(|(x, shape)| shape.places(x)).collect();
            self.digest(atoms)
        } else {
            Term::op(Op::List, shown.into_iter().map(|(x, _)| x).collect::<Vec<_>>())
        };
        self.block(result)
    }

    /// An integer that depends on each atom among `places`.
    fn digest(&mut self, places: Vec<(Term, Shape)>) -> Term {
        let start = self.swarm.integer(self.choices);
        places.into_iter().fold(start, |sum, (place, shape)| match shape {
            Shape::Atom(sort) => self.depending_on(sum, Sort::Int, place, sort),
            _ => sum,
        })
    }

    /// The statements so far, in any order, and `result`.
    fn block(&mut self, result: Term) -> Term {
        let mut parts = std::mem::take(&mut self.scope.statements);
        if parts.is_empty() {
            return result;
        }
        self.choices.shuffle(&mut parts);
        parts.push(result);
        Term::new(Form::Block, parts)
    }

    /// A variable that nothing mentions yet.
    fn fresh(&mut self) -> Term {
        Term::name(self.fresh_name())
    }

    fn fresh_name(&mut self) -> Name {
        self.scope.serial += 1;
        numbered("x", self.scope.serial)
    }

    /// A new variable, bound to a value of `shape`.
    fn variable(&mut self, shape: &Shape) -> Term {
        let x = self.fresh();
        self.bind(x.clone(), shape);
        self.learn(&x, shape);
        x
    }

    /// Allows `place` and its elements to be read.
    fn learn(&mut self, place: &Term, shape: &Shape) {
        self.scope.places.extend(shape.places(place));
    }

    /// Adds the statement `left = right`.
    fn equate(&mut self, left: Term, right: Term) {
        self.scope.statements.push(Term::new(Form::Equation, [left, right]));
    }

    /// Adds a statement that only evaluates `e`.
    fn perform(&mut self, e: Term) {
        if matches!(e.form, Form::Call(_)) {
            self.scope.statements.push(e);
        } else {
            let ignored = self.fresh();
            self.equate(ignored, e);
        }
    }
}
