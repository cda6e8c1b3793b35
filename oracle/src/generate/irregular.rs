//! Intensional programs that no translation would produce, made by disturbing one that it did. They
//! check that an optimiser or engine does not assume more than the language promises.

use super::Choices;
use crate::Program;
use crate::shrink::replace_nth;
use educt_semantics::il::Switch;
use educt_semantics::language::Language;
use educt_semantics::names::{Name, numbered};
use educt_semantics::syntax::{Form, Term};
use rustc_hash::FxHashMap;

/// `program` after a few changes, each of which leaves it well-formed.
pub(super) fn disturb(
    mut program: Term,
    language: Language,
    choices: &mut Choices<'_, '_>,
) -> Term {
    for turn in 0..choices.between(1, 3) {
        let terms: Vec<&Term> = program.subterms().collect();
        let is_expression = |i: &usize| !matches!(terms[*i].form, Form::Program | Form::Define(_));
        let mut pick = || choices.pick_from((0..terms.len()).filter(is_expression));
        let Some((place, other)) = pick().zip(pick()) else { break };
        let fresh = numbered("extra", turn);
        let candidate = match choices.below(8) {
            0 => Some(with_definition(&program, place, fresh, terms[place])),
            1 => a_use(&program, choices)
                .map(|(at, body)| with_definition(&program, at, fresh, body)),
            2 => a_use(&program, choices).map(|(at, body)| replace_nth(&program, at, body.clone())),
            _ => {
                let changed = change(terms[place], terms[other], language, choices);
                Some(replace_nth(&program, place, changed))
            }
        };
        let Some(candidate) = candidate else { continue };
        if Program::closed(candidate.clone(), language).is_ok() {
            program = candidate;
        }
    }
    program
}

/// `program` after changes that keep its meaning, so that a long run still comes to its end. Among
/// them are long runs of operators that undo one another.
pub(super) fn disguise(program: Term, language: Language, choices: &mut Choices<'_, '_>) -> Term {
    let mut changed = program.clone();
    for turn in 0..choices.between(1, 3) {
        let terms: Vec<&Term> = changed.subterms().collect();
        let is_leaf = |i: &usize| matches!(terms[*i].form, Form::Const(_) | Form::Name(_));
        let Some(place) = choices.pick_from((0..terms.len()).filter(is_leaf)) else { break };
        let fresh = numbered("extra", turn);
        changed = match (choices.below(4), a_use(&changed, choices)) {
            (0, Some((at, body))) => with_definition(&changed, at, fresh, body),
            (1, Some((at, body))) => replace_nth(&changed, at, body.clone()),
            _ => replace_nth(&changed, place, there_and_back(terms[place], language, choices)),
        };
    }
    if Program::closed(changed.clone(), language).is_ok() { changed } else { program }
}

/// `term` under some calls, and then under what undoes each.
fn there_and_back(term: &Term, language: Language, choices: &mut Choices<'_, '_>) -> Term {
    let count = choices.pick(&[1, 2, 3, 4, 5, 8, 9, 16, 17, 31, 32, 33, 34, 70]);
    let (labels, dimensions) = (choices.pick(&[2, 2, 300, 70_000]), choices.pick(&[1, 2, 9, 64]));
    let call = |_| (choices.below(labels) as u32, choices.below(dimensions) as u32);
    let calls: Vec<_> = (0..count).map(call).collect();
    if language == Language::De {
        let there = calls.iter().map(|&(label, _)| Form::Gcall { g: 0, label });
        let back = (0..count).map(|_| Form::Gamma);
        return there.chain(back).rfold(term.clone(), |term, form| Term::new(form, [term]));
    }
    let there = calls.iter().map(|&(label, dimension)| Switch::Call(label, dimension));
    let run: Vec<_> = there.clone().chain(there.rev().map(|call| call.inverse())).collect();
    Term::new(Form::Switch(run.as_slice().into()), [term.clone()])
}

/// The place of some use of a nullary variable, and that variable's body. An optimiser may put the
/// body there, or give the use a copy of the definition. The meaning stays, and the shape does not.
fn a_use<'t>(program: &'t Term, choices: &mut Choices<'_, '_>) -> Option<(usize, &'t Term)> {
    let definitions = program.operands.iter().filter_map(Term::as_definition);
    let nullary = definitions.filter(|(head, _)| head.formals.is_empty());
    let bodies: FxHashMap<_, _> = nullary.map(|(head, body)| (&head.name.text, body)).collect();
    let body = |term: &Term| bodies.get(term.form.variable()?).copied();
    let uses = program.subterms().enumerate().filter_map(|(at, term)| Some((at, body(term)?)));
    choices.pick_from(uses.collect::<Vec<_>>().into_iter())
}

/// `program` with `name = body` added, and `name` at `place`.
fn with_definition(program: &Term, place: usize, name: Name, body: &Term) -> Term {
    let mut program = replace_nth(program, place, Term::name(name.clone()));
    program.operands.push(Term::define(name, [], body.clone()));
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
