//! Expressions of a given shape. They bind nothing outside themselves, so they may be copied, or
//! stand in a branch that is not chosen.

use super::Generator;
use super::shape::{Shape, allocate, select};
use crate::Feature;
use crate::generate::Choices;
use crate::generate::ground::{Ground, binary, conditional};
use crate::generate::swarm::{Sort, Swarm};
use educt_semantics::op::Op;
use educt_semantics::syntax::Term;

impl Generator<'_, '_, '_> {
    pub(super) fn expression(&mut self, shape: &Shape, size: usize) -> Term {
        let elements = match shape {
            Shape::Hole => return self.fresh(),
            Shape::Atom(sort) => return self.term(*sort, size),
            Shape::Array(elements) => elements,
        };
        if elements.iter().all(|element| *element == Shape::Hole) && self.choices.chance(2, 3) {
            return allocate(self.computed(elements.len()));
        }
        if let Some(place) = self.read(shape).filter(|_| self.choices.chance(1, 2)) {
            return place;
        }
        let calls = 2 * usize::from(self.may_define());
        match self.choices.weighted(&[(6, 0), (calls, 1), (usize::from(size > 2), 2)]) {
            0 => {
                let elements = elements.iter().map(|element| self.expression(element, size / 2));
                Term::op(Op::List, elements.collect::<Vec<_>>())
            }
            1 => self.call(shape),
            _ => conditional(
                self.term(Sort::Bool, 3),
                self.expression(shape, 1),
                self.expression(shape, 1),
            ),
        }
    }

    /// A place of `shape`, more likely a recent one. One with a hole is never read, as the reader
    /// might go on to fill it.
    fn read(&mut self, shape: &Shape) -> Option<Term> {
        let fitting =
            self.scope.places.iter().rev().filter(|(_, known)| known == shape && !known.has_hole());
        let recent = if self.choices.chance(1, 2) { 3 } else { usize::MAX };
        self.choices.pick_from(fitting.take(recent)).map(|(place, _)| place.clone())
    }

    /// An expression for the index, length or bound `n`, which may arrive late.
    pub(super) fn computed(&mut self, n: usize) -> Term {
        let n = n as i64;
        match self.choices.weighted(&[
            (12, 0),
            (3, 1),
            (1, 2),
            (self.swarm.weight(Feature::Rationals, 1), 3),
        ]) {
            0 => Term::constant(n),
            1 => {
                let late = self.fresh();
                self.equate(late.clone(), Term::constant(n));
                late
            }
            2 => binary(
                Op::Add,
                binary(Op::Mul, self.term(Sort::Int, 1), Term::constant(0)),
                Term::constant(n),
            ),
            _ => binary(Op::Divide, Term::constant(2 * n), Term::constant(2)),
        }
    }

    /// An element of a vector of `sort`, at an index that depends on other values.
    fn look_up(&mut self, sort: Sort) -> Term {
        let length = self.choices.between(2, 3);
        let vector = self.expression(&Shape::vector(Shape::Atom(sort), length), 1);
        let offset = binary(Op::Mod, self.term(Sort::Int, 1), Term::constant(length as i64));
        select(vector, binary(Op::Add, offset, Term::constant(1)))
    }
}

impl<'u, 'b> Ground<'u, 'b> for Generator<'_, 'u, 'b> {
    fn choices(&mut self) -> &mut Choices<'u, 'b> {
        self.choices
    }

    fn swarm(&self) -> Swarm {
        self.swarm
    }

    fn term(&mut self, sort: Sort, size: usize) -> Term {
        let shape = Shape::Atom(sort);
        if size <= 1 {
            let place = self.read(&shape).filter(|_| self.choices.chance(3, 4));
            return place.unwrap_or_else(|| self.swarm.constant(sort, self.choices));
        }
        let functions = usize::from(self.may_define());
        let streams =
            self.swarm.weight(Feature::Recursion, functions * usize::from(sort == Sort::Int));
        let look_ups = self.swarm.weight(Feature::Div, usize::from(size > 3));
        match self.choices.weighted(&[(9, 0), (5 * functions, 1), (look_ups, 2), (streams, 3)]) {
            0 => self.operation(sort, size),
            1 => self.call(&shape),
            2 => self.look_up(sort),
            _ => self.stream(),
        }
    }

    /// In Cid a value that needs itself is only stuck, so this ends.
    fn divergence(&mut self) -> Term {
        let x = self.fresh();
        if self.choices.chance(1, 2) {
            self.equate(x.clone(), binary(Op::Add, x.clone(), Term::constant(1)));
        }
        x
    }
}
