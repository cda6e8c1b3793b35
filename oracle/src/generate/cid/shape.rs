//! What is planned for a variable or an element.

use super::Generator;
use crate::generate::swarm::Sort;
use educt_semantics::syntax::{Form, Term};
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// It stays unbound.
    Hole,
    Atom(Sort),
    Array(Rc<[Shape]>),
}

impl Shape {
    pub(super) const INT: Self = Self::Atom(Sort::Int);

    /// `length` elements of one shape.
    pub(super) fn vector(element: Self, length: usize) -> Self {
        Self::Array(vec![element; length].into())
    }

    pub(super) fn has_hole(&self) -> bool {
        match self {
            Self::Hole => true,
            Self::Atom(_) => false,
            Self::Array(elements) => elements.iter().any(Self::has_hole),
        }
    }

    /// `place`, which has this shape, and every element inside it.
    pub(super) fn places(&self, place: &Term) -> Vec<(Term, Self)> {
        let mut places = vec![(place.clone(), self.clone())];
        if let Self::Array(elements) = self {
            for (element, i) in elements.iter().zip(1..) {
                places.extend(element.places(&select(place.clone(), Term::constant(i))));
            }
        }
        places
    }
}

/// `array[index]`
pub(super) fn select(array: Term, index: Term) -> Term {
    Term::new(Form::Select, [array, index])
}

/// `array(length)`
pub(super) fn allocate(length: Term) -> Term {
    Term::new(Form::Array, [length])
}

impl Generator<'_, '_, '_> {
    /// A shape with arrays nested at most `depth` deep. It is never a hole itself.
    pub(super) fn shape(&mut self, depth: usize) -> Shape {
        match self.choices.weighted(&[(5, 0), (2 * depth, 1), (depth, 2)]) {
            0 => Shape::Atom(self.swarm.sort(self.choices)),
            1 => {
                let element = self.shape(depth - 1);
                let longest = if matches!(element, Shape::Array(_)) { 2 } else { 5 };
                Shape::vector(element, self.choices.between(1, longest))
            }
            _ => {
                let length = self.choices.between(1, 3);
                let element =
                    |_| if self.choices.chance(1, 5) { Shape::Hole } else { self.shape(depth - 1) };
                Shape::Array((0..length).map(element).collect())
            }
        }
    }
}
