//! The one thing that goes wrong in a planned program. With only one, an evaluator that misses it
//! gives another outcome.

use super::Generator;
use super::shape::{Shape, allocate, select};
use crate::generate::Choices;
use crate::generate::ground::{Ground, binary, conditional};
use crate::generate::swarm::Sort;
use crate::{Feature, Profile};
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fault {
    /// Something is bound a second time, differently.
    Clash,
    /// Something is never bound.
    Stuck,
    /// An array contains itself, so that the closure semantics has only lower bounds.
    Cycle,
    /// A recursion never ends.
    Spin,
    /// A clash beside an endless recursion, which only a fair scheduler finds.
    SpinAndClash,
}

impl Fault {
    pub(super) fn draw(choices: &mut Choices<'_, '_>, profile: &Profile) -> Option<Self> {
        let undefined = usize::from(profile.has(Feature::Undefined));
        let endless = undefined
            * usize::from(profile.has(Feature::Recursion) && profile.max_order != Some(0));
        choices.weighted(&[
            (33, None),
            (27, Some(Self::Clash)),
            (32 * undefined, Some(Self::Stuck)),
            (5 * undefined, Some(Self::Cycle)),
            (endless, Some(Self::Spin)),
            (2 * endless, Some(Self::SpinAndClash)),
        ])
    }
}

impl Generator<'_, '_, '_> {
    /// The fault, if it is this binding's turn to have it.
    pub(super) fn due_fault(&mut self) -> Option<Fault> {
        let (fault, wait) = self.fault.take()?;
        self.fault = wait.checked_sub(1).map(|wait| (fault, wait));
        self.fault.is_none().then_some(fault)
    }

    /// Binds `target` to a value of `shape`, but for the fault.
    pub(super) fn plant(&mut self, fault: Fault, target: Term, shape: &Shape) {
        match fault {
            Fault::Clash => {
                self.bind(target.clone(), shape);
                let rival = self.rival(shape);
                self.bind(target, &rival);
            }
            Fault::Stuck => self.leave_unbound(target, shape),
            Fault::Cycle => self.bind_through_cycle(target, shape),
            Fault::Spin => {
                self.spin();
                self.bind(target, shape);
            }
            Fault::SpinAndClash => {
                self.spin();
                self.plant(Fault::Clash, target, shape);
            }
        }
    }

    /// A shape that overlaps `shape` in one place only.
    fn rival(&mut self, shape: &Shape) -> Shape {
        let mixed = usize::from(self.swarm.has(Feature::MixedSorts));
        match (shape, self.choices.weighted(&[(5, 0), (2, 1), (2 * mixed, 2)])) {
            (Shape::Array(elements), 0) => {
                let (mut rival, i) =
                    (vec![Shape::Hole; elements.len()], self.choices.below(elements.len()));
                rival[i] = self.rival(&elements[i]);
                Shape::Array(rival.into())
            }
            (Shape::Array(elements), 1) => {
                let n = elements.len();
                Shape::vector(
                    Shape::Hole,
                    self.choices.pick(&[n + 1, if n > 1 { n - 1 } else { 2 }]),
                )
            }
            (Shape::Array(_), _) => Shape::INT,
            (_, 2) => self.choices.pick(&[Shape::vector(Shape::Hole, 1), Shape::Atom(Sort::Any)]),
            _ => shape.clone(),
        }
    }

    fn leave_unbound(&mut self, target: Term, shape: &Shape) {
        let value = self.expression(shape, 1);
        let one = Term::constant(1);
        let half = binary(Op::Divide, Term::constant(3), Term::constant(2));
        let unfit = self.choices.weighted(&[
            (3, Term::constant(0)),
            (1, Term::constant(-1)),
            (self.swarm.weight(Feature::MixedSorts, 2), Term::constant(true)),
            (self.swarm.weight(Feature::Rationals, 3), half.clone()),
        ]);
        let array = Term::op(Op::List, [value.clone()]);
        let after = |test| conditional(test, value.clone(), value.clone());
        let mixed = self.swarm.weight(Feature::MixedSorts, 2);
        let ways = [(2, 0), (3, 1), (2, 2), (2, 3), (2, 4), (2, 5), (mixed, 6), (mixed, 7), (2, 8)];
        let stuck = match self.choices.weighted(&ways) {
            0 => return,
            1 => after(self.bottom(Sort::Bool)),
            2 => select(array, unfit),
            3 => select(array, Term::constant(2)),
            4 => {
                let cells = self.fresh();
                self.equate(cells.clone(), allocate(unfit));
                self.equate(select(cells.clone(), one.clone()), value);
                select(cells, one)
            }
            5 => {
                // An equation is not solved for its operand.
                let (sum, operand) = (self.variable(&Shape::INT), self.fresh());
                self.equate(sum, binary(Op::Add, operand.clone(), one));
                after(binary(Op::Eq, operand.clone(), operand))
            }
            6 => after(binary(self.choices.pick(&[Op::Eq, Op::Ne]), array.clone(), array)),
            7 => select(self.term(Sort::Int, 1), one),
            _ => {
                // A loop that runs no turn: its range is empty, or a bound is not an integer.
                let last =
                    if self.swarm.has(Feature::Rationals) { half } else { Term::constant(0) };
                let statement = Term::new(Form::Equation, [target, value]);
                return self
                    .scope
                    .statements
                    .push(Term::new(Form::For("k".into()), [one, last, statement]));
            }
        };
        self.equate(target, stuck);
    }

    /// Two cyclic arrays with different periods are unified, and the value goes from one to the other.
    fn bind_through_cycle(&mut self, target: Term, shape: &Shape) {
        let (ours, theirs, value) = (self.fresh(), self.fresh(), self.variable(shape));
        let clashes = self.choices.chance(1, 4);
        let pair = |head, tail| Term::op(Op::List, [head, tail]);
        for (ring, head) in [(&ours, target), (&theirs, value)] {
            let mut cells = pair(head, ring.clone());
            for _ in 0..self.choices.below(3) {
                let head = if clashes { self.term(Sort::Int, 1) } else { self.fresh() };
                cells = pair(head, cells);
            }
            self.equate(ring.clone(), cells);
        }
        let other = self.alias(&theirs);
        self.equate(ours, other);
    }

    fn spin(&mut self) {
        let name = self.function_name();
        self.define(name.clone(), 1, |this, formals| {
            let next =
                binary(Op::Add, formals[0].clone(), Term::constant(this.choices.pick(&[1, 0])));
            Term::call(name.clone(), [next])
        });
        let start = self.term(Sort::Int, 1);
        self.perform(Term::call(name, [start]));
    }
}
