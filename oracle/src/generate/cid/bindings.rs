//! The ways to bind a variable or an element.

use super::Generator;
use super::shape::{Shape, select};
use crate::generate::ground::{Ground, binary, conditional};
use crate::generate::swarm::Sort;
use educt_semantics::op::Op;
use educt_semantics::syntax::Term;

#[derive(Clone, Copy)]
enum Way {
    Directly,
    Twice,
    ThroughAlias,
    UnderCondition,
    ByProcedure,
    ByEitherProcedure,
    ByShortCircuit,
    ByFeedback,
    InParts,
}

impl Generator<'_, '_, '_> {
    /// Adds statements that bind `target`, a name or an element, to a value of `shape`.
    pub(super) fn bind(&mut self, target: Term, shape: &Shape) {
        if *shape == Shape::Hole {
            return;
        }
        if let Some(fault) = self.due_fault() {
            return self.plant(fault, target, shape);
        }
        let more = usize::from(self.budget > 0);
        let functions = usize::from(self.may_define());
        self.budget = self.budget.saturating_sub(1);
        let way = self.choices.weighted(&[
            (8, Way::Directly),
            (more, Way::Twice),
            (5 * more, Way::ThroughAlias),
            (2 * more, Way::UnderCondition),
            (3 * functions, Way::ByProcedure),
            (functions, Way::ByEitherProcedure),
            (functions, Way::ByShortCircuit),
            (functions, Way::ByFeedback),
            (24 * more * usize::from(matches!(shape, Shape::Array(_))), Way::InParts),
        ]);
        match (way, shape) {
            (Way::Twice, _) => {
                let value = self.expression(shape, 3);
                let other = self.alias(&target);
                self.equate(other, value.clone());
                self.equate(target, value);
            }
            (Way::ThroughAlias, _) => {
                let other = self.alias(&target);
                self.bind(other, shape);
            }
            (Way::UnderCondition, _) => {
                let test = self.variable(&Shape::Atom(Sort::Bool));
                let (yes, no) = (self.fresh(), self.fresh());
                self.equate(target, conditional(test, yes.clone(), no.clone()));
                self.bind(yes, shape);
                self.bind(no, shape);
            }
            (Way::ByProcedure, _) => {
                let call = self.procedure_call(target, shape);
                self.perform(call);
            }
            (Way::ByEitherProcedure, _) => {
                let test = self.term(Sort::Bool, 3);
                let (yes, no) = (
                    self.procedure_call(target.clone(), shape),
                    self.procedure_call(target, shape),
                );
                self.perform(conditional(test, yes, no));
            }
            (Way::ByShortCircuit, _) => self.bind_by_short_circuit(&target, shape),
            (Way::ByFeedback, _) => self.feed_back(target, shape),
            (Way::InParts, Shape::Array(elements)) => self.bind_in_parts(target, elements),
            _ => {
                let size = self.choices.between(1, 6);
                let value = self.expression(shape, size);
                self.equate(target, value);
            }
        }
    }

    /// Of `test and p(target) == 0` and `test or q(target) == 0`, just one may make its call.
    fn bind_by_short_circuit(&mut self, target: &Term, shape: &Shape) {
        let test = self.term(Sort::Bool, 1);
        for op in [Op::And, Op::Or] {
            let call = self.procedure_call(target.clone(), shape);
            let right = binary(Op::Eq, self.passing(call), Term::constant(0));
            self.perform(binary(op, test.clone(), right));
        }
    }

    /// A new variable that is made an alias of `place`, from one side or the other.
    pub(super) fn alias(&mut self, place: &Term) -> Term {
        let other = self.fresh();
        let mut sides = [place.clone(), other.clone()];
        self.choices.shuffle(&mut sides);
        let [left, right] = sides;
        let right = self.passing(right);
        self.equate(left, right);
        other
    }

    /// An expression that reduces to `e`, so that information can flow through it either way.
    fn passing(&mut self, e: Term) -> Term {
        match self.choices.weighted(&[
            (4, 0),
            (2, 1),
            (2, 2),
            (3 * usize::from(self.definitions_allowed), 3),
        ]) {
            0 => e,
            1 => conditional(self.term(Sort::Bool, 3), e.clone(), e),
            2 => {
                let position = self.choices.below(2);
                let mut pair = vec![self.term(Sort::Int, 1)];
                pair.insert(position, e);
                select(Term::op(Op::List, pair), self.computed(position + 1))
            }
            _ => self.projection_call(e),
        }
    }
}
