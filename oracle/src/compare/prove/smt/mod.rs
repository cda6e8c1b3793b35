//! Questions about terms, put to an SMT solver.

mod model;
mod query;
mod solver;
mod syntax;

pub(super) use query::Query;
pub(crate) use solver::{Silence, Solver};

use super::terms::Terms;
use crate::Domain;
use educt_semantics::names::Name;
use educt_semantics::value::Value;
use std::time::Instant;

/// The questions about one pair of programs.
pub(crate) struct Session<'s> {
    solver: Option<&'s Solver>,
    inputs: &'s [Name],
    domain: Domain,
    deadline: Option<Instant>,
    /// The queries found to have no model since [`Session::forget`].
    pub(super) refuted: Vec<String>,
    /// How many queries were asked.
    pub(super) asked: usize,
}

impl<'s> Session<'s> {
    pub(super) fn new(solver: Option<&'s Solver>, inputs: &'s [Name], domain: Domain) -> Self {
        Self { solver, inputs, domain, deadline: None, refuted: Vec::new(), asked: 0 }
    }

    /// Starts no query after `deadline`.
    pub(super) fn until(self, deadline: Option<Instant>) -> Self {
        Self { deadline, ..self }
    }

    /// A query whose models would be counterexamples to `claim`.
    pub(super) fn query<'t>(&self, terms: &'t Terms, claim: &str) -> Query<'t>
    where
        's: 't,
    {
        Query::new(terms, self.inputs, self.domain, claim)
    }

    pub(super) fn forget(&mut self) {
        self.refuted.clear();
    }

    pub(super) fn is_impossible(&mut self, query: &Query<'_>) -> Result<bool, Silence> {
        let (solver, script) = (self.solver.ok_or(Silence::Absent)?, query.script());
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Silence::Interrupted);
        }
        self.asked += 1;
        let is_impossible = !solver.is_satisfiable(&script)?;
        self.refuted.extend(is_impossible.then_some(script));
        Ok(is_impossible)
    }

    /// The value of each input in a model of `query`, which has been found to have one.
    pub(super) fn model(&mut self, query: &Query<'_>) -> Result<Vec<Value>, Silence> {
        let (positions, names): (Vec<_>, Vec<_>) = query.inputs().unzip();
        let mut values = vec![self.domain.simplest(); self.inputs.len()];
        if !names.is_empty() {
            let solver = self.solver.ok_or(Silence::Absent)?;
            let found = solver.values(&query.script(), &names, query.strings())?;
            positions.into_iter().zip(found).for_each(|(position, value)| values[position] = value);
        }
        Ok(values)
    }
}
