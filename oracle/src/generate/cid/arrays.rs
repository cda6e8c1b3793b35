//! Arrays that are built by several statements: by element, in halves, by a loop or by recursion.

use super::Generator;
use super::shape::{Shape, allocate, select};
use crate::Feature;
use crate::generate::ground::{Ground, binary, conditional};
use crate::generate::swarm::Sort;
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};

/// The indices of loops, by their depth in one body.
pub(super) const INDICES: [&str; 2] = ["i", "j"];

#[derive(Clone, Copy)]
enum Way {
    ByElement,
    InHalves,
    ByLoop,
    ByRecursion,
}

impl Generator<'_, '_, '_> {
    pub(super) fn bind_in_parts(&mut self, array: Term, elements: &[Shape]) {
        let (first, length) = (&elements[0], elements.len());
        let uniform = elements.iter().all(|element| element == first);
        let may_loop =
            uniform && self.loops && self.scope.loops < INDICES.len() && self.nesting < 3;
        let may_recur = uniform && self.may_define() && self.swarm.has(Feature::Recursion);
        let way = self.choices.weighted(&[
            (3, Way::ByElement),
            (2, Way::InHalves),
            (10 * usize::from(may_loop), Way::ByLoop),
            (2 * usize::from(may_recur), Way::ByRecursion),
        ]);
        match way {
            Way::ByElement => {
                for (i, element) in elements.iter().enumerate() {
                    let place = select(array.clone(), self.computed(i + 1));
                    self.bind(place.clone(), element);
                    self.learn(&place, element);
                }
            }
            Way::InHalves => return self.bind_in_halves(array, elements),
            Way::ByLoop => self.fill_by_loop(&array, first, length),
            Way::ByRecursion => self.fill_by_recursion(&array, first, length),
        }
        let length = self.computed(length);
        self.equate(array, allocate(length));
    }

    /// Two arrays that each have some of the elements, and are unified.
    fn bind_in_halves(&mut self, array: Term, elements: &[Shape]) {
        let mut halves = [vec![Shape::Hole; elements.len()], vec![Shape::Hole; elements.len()]];
        for (i, element) in elements.iter().enumerate() {
            halves[self.choices.below(2)][i] = element.clone();
        }
        for half in halves {
            self.bind(array.clone(), &Shape::Array(half.into()));
        }
    }

    /// A loop that fills upwards or downwards. Each element may need its neighbour on either side,
    /// and so may wait for a later turn.
    fn fill_by_loop(&mut self, array: &Term, element: &Shape, length: usize) {
        let index = INDICES[self.scope.loops];
        let i = Term::name(index);
        let position = match self.choices.below(3) {
            0 => binary(Op::Sub, self.set_by_a_sibling(index, length + 1), i.clone()),
            _ => i.clone(),
        };
        let downwards = position != i;
        let (turns, neighbour) = match self.choices.below(3) {
            0 => ([1, length], None),
            1 => ([2, length], Some((1, if downwards { Op::Add } else { Op::Sub }))),
            _ => ([1, length - 1], Some((length, if downwards { Op::Sub } else { Op::Add }))),
        };
        if let Some((turn, _)) = neighbour {
            let edge = if downwards { length + 1 - turn } else { turn };
            self.bind(select(array.clone(), Term::constant(edge as i64)), element);
        }
        let mut parts = turns.map(|bound| self.computed(bound)).to_vec();

        let (outer, known) = (std::mem::take(&mut self.scope.statements), self.scope.places.len());
        self.scope.loops += 1;
        self.nesting += 1;
        self.learn(&i, &Shape::INT);
        let (target, mut source) = (select(array.clone(), position.clone()), i);
        if let Some((_, towards)) = neighbour {
            let neighbour = select(array.clone(), binary(towards, position, Term::constant(1)));
            self.learn(&neighbour, element);
            source = if *element == Shape::INT { neighbour } else { source };
        }
        self.bind_from(target, element, source);
        self.nesting -= 1;
        self.scope.loops -= 1;
        self.scope.places.truncate(known);
        let mut body = std::mem::replace(&mut self.scope.statements, outer);
        self.choices.shuffle(&mut body);
        parts.extend(body);
        self.scope.statements.push(Term::new(Form::For(index.into()), parts));
    }

    /// A name for `value` that only a loop binds, so a loop beside it shares the name with no other.
    fn set_by_a_sibling(&mut self, index: &str, value: usize) -> Term {
        let (x, value) = (self.fresh(), Term::constant(value as i64));
        let equation = Term::new(Form::Equation, [x.clone(), Term::name(index)]);
        let once = Term::new(Form::For(index.into()), [value.clone(), value, equation]);
        self.scope.statements.push(once);
        x
    }

    /// A procedure like §3's `new-fill-even`, which binds one element and then calls itself.
    fn fill_by_recursion(&mut self, array: &Term, element: &Shape, length: usize) {
        let name = self.function_name();
        self.define(name.clone(), 2, |this, formals| {
            let (array, i) = (&formals[0], &formals[1]);
            this.learn(i, &Shape::INT);
            this.bind_from(select(array.clone(), i.clone()), element, i.clone());
            let rest = Term::call(
                name.clone(),
                [array.clone(), binary(Op::Sub, i.clone(), Term::constant(1))],
            );
            conditional(binary(Op::Gt, i.clone(), Term::constant(1)), rest, Term::constant(0))
        });
        let last = self.computed(length);
        self.perform(Term::call(name, [array.clone(), last]));
    }

    /// Binds `target`, where it can to something that depends on the integer `source`.
    fn bind_from(&mut self, target: Term, shape: &Shape, source: Term) {
        let Shape::Atom(sort) = *shape else { return self.bind(target, shape) };
        let rest =
            if self.choices.chance(1, 2) { self.variable(shape) } else { self.term(sort, 2) };
        let value = self.depending_on(rest, sort, source, Sort::Int);
        self.equate(target, value);
    }
}
