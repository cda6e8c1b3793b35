//! What an evaluation needed. Generators, profiles and the shrinker use it; no meaning depends on it.

use super::Value;
use super::store::{Domain, State, Thunk};
use crate::budget::Meter;
use crate::diagnostic::Span;
use crate::haskell::primitive::Scalar;
use crate::haskell::syntax::Node;
use crate::haskell::{Expr, Program};
use crate::outcome::Outcome;
use crate::syntax::Term;
use crate::value::Number;
use rustc_hash::{FxHashMap, FxHashSet};

/// What became of a program's expressions, by their places in its text.
#[derive(Debug, Default)]
pub struct Demand {
    evaluated: FxHashSet<Span>,
    suspended: FxHashSet<Span>,
    constants: FxHashMap<Span, Term>,
}

impl Demand {
    /// Whether the expression was evaluated. A variable that was only passed on was not.
    pub fn is_evaluated(&self, span: Span) -> bool {
        self.evaluated.contains(&span)
    }

    /// Whether it was an argument, a field or a definition, and its value was never needed.
    pub fn is_only_suspended(&self, span: Span) -> bool {
        self.suspended.contains(&span) && !self.is_evaluated(span)
    }

    /// The first number or bare constructor that it came to, if it was suspended and then needed.
    pub fn constant(&self, span: Span) -> Option<&Term> {
        self.constants.get(&span)
    }
}

/// What printing the program's value demands, unless a budget runs out.
pub fn demand(program: &Program, meter: &Meter) -> Option<Demand> {
    let mut domain = Domain { demand: Some(Demand::default()), ..Domain::new(program, meter) };
    let is_definite = domain.result().is_definite();
    let suspended = domain.elements.iter().filter_map(|state| match state {
        State::Delayed(e, _) => Some(e.span),
        _ => None,
    });
    Some(Demand { suspended: suspended.collect(), ..domain.demand? }).filter(|_| is_definite)
}

/// Whether the program has a value, but suspends something that is ⊥ or that the budget cannot finish.
pub fn needs_laziness(program: &Program, meter: &Meter) -> bool {
    let mut domain = Domain::new(program, meter);
    if !matches!(domain.result(), Outcome::Value(_)) {
        return false;
    }
    // Forcing one element may add others.
    let mut next = 0;
    while (next as usize) < domain.elements.len() {
        if domain.force(Thunk(next)).is_err() {
            return true;
        }
        next += 1;
    }
    false
}

impl Domain<'_> {
    pub(super) fn note(&mut self, e: &Expr) {
        if let Some(demand) = &mut self.demand {
            demand.evaluated.insert(e.span);
        }
    }

    pub(super) fn note_value(&mut self, e: &Expr, value: &Value<'_>) {
        let unseen = self.demand.as_mut().filter(|demand| !demand.constants.contains_key(&e.span));
        let Some(demand) = unseen else { return };
        let number = |n: &Number| match n.is_negative() {
            true => Node::Negate.of([Node::Integer(-n).of([])]),
            false => Node::Integer(n.clone()).of([]),
        };
        let constant = match value {
            Value::Scalar(Scalar::Int(n)) => number(&(*n).into()),
            Value::Scalar(Scalar::Integer(n)) => number(n),
            Value::Data(k, none) if none.is_empty() => {
                Node::Con(self.program.data[*k].name.clone()).of([])
            }
            _ => return,
        };
        demand.constants.insert(e.span, constant);
    }
}
