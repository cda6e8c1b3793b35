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

    /// A model of `query`, which has been found to have one.
    pub(super) fn model(&mut self, query: &Query<'_>) -> Result<Model, Silence> {
        let (positions, mut names): (Vec<_>, Vec<_>) = query.inputs().unzip();
        names.extend(query.parameters.iter().cloned());
        let mut found = match self.solver.ok_or(Silence::Absent)? {
            _ if names.is_empty() => Vec::new(),
            solver => solver.values(&query.script(), &names, query.strings())?,
        };
        let parameters = found.split_off(positions.len());
        let mut inputs = vec![self.domain.simplest(); self.inputs.len()];
        positions.into_iter().zip(found).for_each(|(position, value)| inputs[position] = value);
        Ok(Model { inputs, parameters })
    }
}

/// The values that a solver found.
pub(crate) struct Model {
    /// One for each input, in order.
    pub(super) inputs: Vec<Value>,
    pub(super) parameters: Vec<Value>,
}
