//! Translations of tiny programs, with one detail changed. An analysis that recognises
//! translations must check each detail, and in a larger program the change would seldom be reached.

use super::Choices;
use super::ground::binary;
use crate::shrink::replace_nth;
use educt_semantics::il::Switch;
use educt_semantics::language::Language;
use educt_semantics::names::{Name, numbered};
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Term};

/// A program of FL or Iswum in which each function calls the next. In FL they may hand on a function.
pub(super) fn source(language: Language, choices: &mut Choices<'_, '_>) -> Term {
    let passes = language == Language::Fl && choices.chance(1, 2);
    let functions = choices.between(1, if passes { 2 } else { 3 });
    let arities: Vec<_> = (0..functions).map(|_| choices.between(1, 2)).collect();
    let formals = |f: usize| (0..arities[f]).map(move |i| numbered("x", 2 * f + i));
    let passed = |f: usize| passes.then(|| numbered("g", f));
    let mut body = |callee: usize, formals: Vec<Name>| {
        let mut terms: Vec<_> = formals.iter().cloned().map(Term::name).collect();
        for _ in 0..if callee < arities.len() { choices.pick(&[1, 2, 2]) } else { 0 } {
            let actual = |_| match choices.pick_from(formals.iter()) {
                Some(formal) if choices.chance(1, 2) => Term::name(formal.clone()),
                _ => Term::constant(choices.below(100) as i64),
            };
            let mut actuals: Vec<_> = (0..arities[callee]).map(actual).collect();
            actuals.extend(passed(callee).map(Term::name));
            terms.push(Term::call(numbered("f", callee), actuals));
        }
        let last = passed(callee).filter(|_| callee == arities.len());
        terms.extend(last.map(|g| Term::call(g, [Term::constant(100)])));
        choices.shuffle(&mut terms);
        terms.into_iter().reduce(|a, b| binary(Op::Sub, a, b)).expect("it has a formal or a call")
    };
    let main = body(0, Vec::new());
    let define = |f| {
        let body = body(f + 1, formals(f).collect());
        Term::define(numbered("f", f), formals(f).chain(passed(f + 1)), body)
    };
    let mut items: Vec<_> = (0..arities.len()).map(define).collect();
    items.extend(passed(0).map(|g| Term::define(g, ["y".into()], Term::name("y"))));
    match language {
        Language::Iswum => items = vec![Term::new(Form::Where, [vec![main], items].concat())],
        _ => items.push(Term::define("result", [], main)),
    }
    Term::new(Form::Program, items)
}

/// `translation` with one operator or one use of a variable changed.
pub(super) fn change(translation: &Term, choices: &mut Choices<'_, '_>) -> Option<Term> {
    let terms: Vec<&Term> = translation.subterms().collect();
    let places = |wanted: fn(&Form) -> bool| {
        Vec::from_iter((0..terms.len()).filter(|&i| wanted(&terms[i].form))).into_iter()
    };
    if choices.chance(3, 5) {
        // Each call has many arms, which would outnumber it.
        let at = match choices.chance(1, 2) {
            true => places(|f| matches!(f, Form::Switch(_) | Form::Gcall { .. })),
            false => places(|f| match f {
                Form::Switch(run) => matches!(run[0], Switch::Call(..)),
                _ => matches!(f, Form::Gcall { .. }),
            }),
        };
        let at = choices.pick_from(at)?;
        let changed = Term::new(neighbour(&terms[at].form, choices), terms[at].operands.clone());
        return Some(replace_nth(translation, at, changed));
    }
    let uses = places(|form| matches!(form, Form::Name(_)));
    let (at, other) = (choices.pick_from(uses.clone())?, choices.pick_from(uses)?);
    if choices.chance(1, 3) {
        return Some(replace_nth(translation, at, terms[other].clone()));
    }
    // A new variable that is read in two places, which may lie in different functions.
    let shared = Term::name("shared");
    let mut changed = replace_nth(translation, other, shared.clone());
    changed = replace_nth(&changed, at, shared);
    changed.operands.push(Term::define("shared", [], terms[other].clone()));
    Some(changed)
}

/// An operator that differs from `form` in its label, its dimension or its `g`s.
fn neighbour(form: &Form, choices: &mut Choices<'_, '_>) -> Form {
    let (label, other) = choices.pick(&[(1, 0), (1, 0), (0, 1)]);
    match form {
        &Form::Gcall { g, label: i } => Form::Gcall { g: g ^ other, label: i ^ label },
        Form::Switch(run) => {
            let (mut run, at) = (run.clone(), choices.below(run.len()));
            let (Switch::Call(i, m) | Switch::Actuals(i, m)) = &mut run[at];
            (*i, *m) = (*i ^ label, *m ^ other);
            Form::Switch(run)
        }
        _ => form.clone(),
    }
}
