//! Which expressions an evaluation needed. Generators and shrinkers use it; no meaning depends on it.

use super::store::{Domain, State};
use crate::budget::Meter;
use crate::diagnostic::Span;
use crate::haskell::Program;
use rustc_hash::FxHashSet;

/// What became of a program's expressions, by their places in its text.
#[derive(Debug)]
pub struct Demand {
    evaluated: FxHashSet<Span>,
    suspended: FxHashSet<Span>,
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
}

/// What printing the program's value demands, unless a budget runs out.
pub fn demand(program: &Program, meter: &Meter) -> Option<Demand> {
    let mut domain =
        Domain { evaluated: Some(FxHashSet::default()), ..Domain::new(program, meter) };
    let is_definite = domain.result().is_definite();
    let suspended = domain.elements.iter().filter_map(|state| match state {
        State::Delayed(e, _) => Some(e.span),
        _ => None,
    });
    Some(Demand { suspended: suspended.collect(), evaluated: domain.evaluated? })
        .filter(|_| is_definite)
}
