//! Copies of a tree with something changed.

use educt_semantics::names::Name;
use educt_semantics::syntax::{Form, Term};
use recursive::recursive;

/// A copy of `term` in which `change` has had the chance to alter each node, operands first.
#[recursive]
pub(crate) fn rebuilt(term: &Term, change: &mut dyn FnMut(Term) -> Term) -> Term {
    let operands: Vec<_> = term.operands.iter().map(|operand| rebuilt(operand, change)).collect();
    change(Term::new(term.form.clone(), operands))
}

/// A copy of `term` with the subterm at `place`, in the order of [`Term::subterms`], replaced.
pub(crate) fn replace_nth(term: &Term, place: usize, replacement: Term) -> Term {
    #[recursive]
    fn copy(term: &Term, countdown: &mut isize, replacement: &mut Option<Term>) -> Term {
        *countdown -= 1;
        if let Some(replacement) = replacement.take_if(|_| *countdown < 0) {
            return replacement;
        }
        let operands = term.operands.iter().map(|operand| copy(operand, countdown, replacement));
        Term::new(term.form.clone(), operands.collect::<Vec<_>>())
    }
    copy(term, &mut (place as isize), &mut Some(replacement))
}

/// `term` with variables replaced. It ignores scopes: a capture only makes a candidate that the
/// check or the test refuses.
pub(super) fn substituted<'a>(
    term: &Term,
    replacement: impl Fn(&Name) -> Option<&'a Term>,
) -> Term {
    rebuilt(term, &mut |term| match (term.form.variable().and_then(&replacement), &term.form) {
        (Some(new), Form::Name(_)) => new.clone(),
        (Some(Term { form: Form::Name(f), .. }), Form::Call(_)) => {
            Term::call(f.clone(), term.operands)
        }
        _ => term,
    })
}

/// `term` without its operand number `i`.
pub(super) fn without_operand(term: &Term, i: usize) -> Term {
    let mut rest = term.clone();
    rest.operands.remove(i);
    rest
}
