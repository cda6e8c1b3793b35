//! Edits of Iswum's where-clauses.

use super::WIDE;
use crate::shrink::edit::{replace_nth, substituted};
use educt_semantics::syntax::{Form, Term};

/// What the where-clause `clause` may become.
pub(super) fn edits(clause: &Term) -> Vec<Term> {
    let mut edits: Vec<_> = shortcuts(clause).take(3 * WIDE).collect();
    edits.extend(merges(clause).take(WIDE));
    edits
}

/// A subject that goes straight to one of the definitions, or that is its body. The second peels
/// off a level.
fn shortcuts(clause: &Term) -> impl Iterator<Item = Term> {
    let definitions = clause.operands.iter().filter_map(Term::as_definition);
    let subjects = definitions.flat_map(|(head, body)| {
        let one = Term::constant(1);
        let call =
            |c| Term::call(head.name.text.clone(), vec![Term::constant(c); head.formals.len()]);
        let formal = |x: &_| head.formals.iter().any(|formal| formal.text == *x).then_some(&one);
        [substituted(body, formal), call(0), call(1)]
    });
    subjects.map(|subject| replace_nth(clause, 1, subject))
}

/// The definitions of a clause inside this one, moved out to join its own.
fn merges(clause: &Term) -> impl Iterator<Item = Term> {
    let inner = clause.subterms().enumerate().skip(1).filter(|(_, term)| term.form == Form::Where);
    inner.map(|(place, inner)| {
        let mut merged = replace_nth(clause, place, inner.operands[0].clone());
        merged.operands.extend_from_slice(&inner.operands[1..]);
        merged
    })
}
