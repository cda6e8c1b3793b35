//! Intensional programs that no translation would produce, made by disturbing one that it did. They
//! check that an optimiser or engine does not assume more than the language promises.

use super::Choices;
use crate::Program;
use crate::shrink::replace_nth;
use educt_semantics::il::Switch;
use educt_semantics::language::Language;
use educt_semantics::syntax::{Form, Term};

/// `program` after a few changes, each of which leaves it well-formed.
pub(super) fn disturb(
    mut program: Term,
    language: Language,
    choices: &mut Choices<'_, '_>,
) -> Term {
    for _ in 0..choices.between(1, 3) {
        let terms: Vec<&Term> = program.subterms().collect();
        let is_expression = |i: &usize| !matches!(terms[*i].form, Form::Program | Form::Define(_));
        let mut pick = || choices.pick_from((0..terms.len()).filter(is_expression));
        let Some((place, other)) = pick().zip(pick()) else { break };
        let changed = change(terms[place], terms[other], language, choices);
        let candidate = replace_nth(&program, place, changed);
        if Program::closed(candidate.clone(), language).is_ok() {
            program = candidate;
        }
    }
    program
}

fn change(term: &Term, other: &Term, language: Language, choices: &mut Choices<'_, '_>) -> Term {
    let (label, index) = (choices.below(2) as u32, choices.below(2) as u32);
    let under = |form, operand: &Term| Term::new(form, [operand.clone()]);
    let (there, back) = match language {
        Language::De => (Form::Gcall { g: index, label }, Form::Gamma),
        _ => {
            let call = Switch::Call(label, index);
            (
                Form::Switch([call].as_slice().into()),
                Form::Switch([call.inverse()].as_slice().into()),
            )
        }
    };
    match choices.below(6) {
        0 => under(there, &under(back, term)),
        1 => under(back, &under(there, term)),
        2 => under(there, term),
        3 => under(back, term),
        4 if term.operands.len() > 1 => {
            Term::new(term.form.clone(), term.operands.iter().rev().cloned().collect::<Vec<_>>())
        }
        _ => other.clone(),
    }
}
