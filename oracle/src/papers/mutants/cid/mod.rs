//! Faults on the way to a Cid result: in the embedding, in the desugaring and in the machine.

mod desugaring;
mod embedding;
mod machine;
mod unification;

use super::Mutant;
use educt_semantics::syntax::Term;
use recursive::recursive;

pub(super) fn mutants() -> Vec<Mutant> {
    [embedding::MUTANTS, desugaring::MUTANTS, unification::MUTANTS, machine::MUTANTS].concat()
}

/// Applies `edit` to `term` and then to all that is inside it.
#[recursive]
fn edit_each(term: &mut Term, edit: &mut dyn FnMut(&mut Term)) {
    edit(term);
    term.operands.iter_mut().for_each(|operand| edit_each(operand, edit));
}
