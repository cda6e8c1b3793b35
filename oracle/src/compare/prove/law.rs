//! The symbolic semantics at concrete inputs, for the law that holds it to the reference.

use super::open::closed;
use super::symbolic::Scheme;
use super::terms::{Sorts, Term};
use crate::Program;
use crate::program::files::Input;
use educt_semantics::budget::{Budget, Meter};
use educt_semantics::limits::Limits;
use educt_semantics::outcome::Outcome;

const STEPS: u64 = 50_000;

/// The reference's outcome for `program` at `inputs`, within what a law may spend.
pub(crate) fn outcome_at(program: &Program, inputs: &[Input]) -> Option<Outcome> {
    let meter = Meter::new(Budget::default().with_fuel(STEPS));
    Some(closed(program, inputs, &Limits::default())?.meaning(&meter))
}

/// Whether the symbolic meaning of `program` is `outcome` at `inputs`, or `None` if either is unknown.
/// It is tried with the worlds taken out and with them left in. Each is unfolded a little with the
/// inputs unknown, and then to its end with their values.
pub(crate) fn means_symbolically(
    program: &Program,
    inputs: &[Input],
    outcome: &Outcome,
) -> Option<bool> {
    let expected = match outcome {
        Outcome::Value(seen) => Some(seen.to_value()?),
        Outcome::Undefined(_) => None,
        _ => return None,
    };
    let mut inputs = inputs.to_vec();
    inputs.sort_by(|a, b| a.0.cmp(&b.0));
    let (names, values): (Vec<_>, Vec<_>) = inputs.into_iter().unzip();
    let are_integers = values.iter().all(|value| Sorts::of(value) == Sorts::INTEGER);
    let sorts = if are_integers { Sorts::INTEGER } else { Sorts::DEFINED };
    let agrees = |meaning: fn(&mut Scheme, &Program) -> Option<Term>| {
        let mut scheme = Scheme::new(names.clone(), sorts);
        let term = meaning(&mut scheme, program)?;
        scheme.terms.allow(STEPS / 10);
        let term = scheme.unfold(term, 1).unwrap_or(term);
        scheme.terms.allow(4 * STEPS);
        let term = scheme.assign(term, &values).and_then(|term| scheme.unfold(term, 64)).ok()?;
        let terms = &mut scheme.terms;
        let expected = match &expected {
            Some(value) => terms.constant(value),
            None => terms.undefined(),
        };
        terms.is_outcome(term).then_some(term == expected)
    };
    let verdicts =
        [agrees(|scheme, p| Some(scheme.meaning(p)?.term)), agrees(Scheme::literal_meaning)];
    verdicts.into_iter().flatten().min()
}
