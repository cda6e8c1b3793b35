//! Changes that keep the meaning of any program: renaming, reordering and wrapping.

use super::{Change, Choices, home, place, with};
use crate::shrink::rebuilt;
use crate::shrink::view::{Binder, Place, View};
use educt_semantics::language::Language;
use educt_semantics::names::{Name, numbered};
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Switch, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// Each with its weight.
pub(super) const CHANGES: &[(usize, Change)] = &[
    (1, rename),
    (2, reorder_definitions),
    (2, reorder_formals),
    (2, mirror),
    (5, wrap),
    (2, extract),
];

/// Each name that a node binds or uses.
fn names(form: &mut Form) -> Vec<&mut Name> {
    match form {
        Form::Define(head) => {
            head.formals.iter_mut().chain([&mut head.name]).map(|x| &mut x.text).collect()
        }
        Form::Name(x) | Form::Call(x) | Form::For(x) => vec![x],
        Form::SwitchedCall(callee) => vec![&mut callee.1],
        _ => Vec::new(),
    }
}

fn all_names(view: &View<'_>) -> Vec<Name> {
    let (mut all, mut seen) = (Vec::new(), FxHashSet::default());
    for node in &view.nodes {
        let mut form = node.term.form.clone();
        all.extend(
            names(&mut form).into_iter().map(|x| x.clone()).filter(|x| seen.insert(x.clone())),
        );
    }
    all
}

/// A name that the program does not have.
pub(super) fn fresh(view: &View<'_>, stem: &str) -> Name {
    let taken = FxHashSet::from_iter(all_names(view));
    (0..).map(|n| numbered(stem, n)).find(|name| !taken.contains(name)).unwrap_or_default()
}

/// New names, whose order in the alphabet is unrelated to the old one.
fn rename(view: &View<'_>, _: Language, choices: &mut Choices<'_, '_>) -> Option<Term> {
    let stem =
        choices.pick(&["v", "N", "x_", "a_name_with_a_long_start_that_all_the_others_share_"]);
    let mut old = all_names(view);
    old.retain(|name| name != "result");
    choices.shuffle(&mut old);
    let new: FxHashMap<Name, Name> =
        old.into_iter().zip((0..).map(|n| numbered(stem, n))).collect();
    Some(rebuilt(view.nodes[0].term, &mut |mut term| {
        for name in names(&mut term.form) {
            *name = new.get(name).unwrap_or(name).clone();
        }
        term
    }))
}

/// The definitions or the statements of one scope.
fn reorder_definitions(
    view: &View<'_>,
    _: Language,
    choices: &mut Choices<'_, '_>,
) -> Option<Term> {
    let items = |scope| view.operands(scope).enumerate().filter(|&(_, i)| !view.is_expression(i));
    let is_scope =
        |i| matches!(view.form(i), Form::Program | Form::Where | Form::Block | Form::For(_));
    let scope = place(view, choices, |i| is_scope(i) && items(i).nth(1).is_some())?;
    let mut shuffled: Vec<_> = items(scope).collect();
    choices.shuffle(&mut shuffled);
    let mut term = view.nodes[scope].term.clone();
    for ((slot, _), (_, item)) in items(scope).zip(shuffled) {
        term.operands[slot] = view.nodes[item].term.clone();
    }
    Some(with(view, scope, &term))
}

/// The formals of a function that is never passed, and the arguments of its calls.
fn reorder_formals(view: &View<'_>, _: Language, choices: &mut Choices<'_, '_>) -> Option<Term> {
    let arity =
        |f: Place| view.nodes[f].term.as_definition().map_or(0, |(head, _)| head.formals.len());
    let f = place(view, choices, |i| arity(i) > 1)?;
    let is_use = |i: Place| view.nodes[i].binder == Some(Binder::Definition(f));
    if (0..view.nodes.len()).any(|i| is_use(i) && view.nodes[i].term.operands.len() != arity(f)) {
        return None;
    }
    let mut order: Vec<usize> = (0..arity(f)).collect();
    choices.shuffle(&mut order);
    // `rebuilt` meets the nodes in the order of their ends, inner ones first.
    let mut places: Vec<Place> = (0..view.nodes.len()).collect();
    places.sort_by_key(|&i| (view.nodes[i].end, std::cmp::Reverse(i)));
    let mut places = places.into_iter();
    Some(rebuilt(view.nodes[0].term, &mut |mut term| {
        match (places.next(), &mut term.form) {
            (Some(i), Form::Define(head)) if i == f => {
                head.formals = order.iter().map(|&k| head.formals[k].clone()).collect();
            }
            (Some(i), _) if is_use(i) => {
                term.operands = order.iter().map(|&k| term.operands[k].clone()).collect();
            }
            _ => {}
        }
        term
    }))
}

/// The operands of an operator, or the branches of a conditional.
fn mirror(view: &View<'_>, _: Language, choices: &mut Choices<'_, '_>) -> Option<Term> {
    let mirrored = |i| match *view.form(i) {
        Form::Op(op @ (Op::Add | Op::Mul | Op::Eq | Op::Ne | Op::If)) => Some(op),
        Form::Op(Op::Lt) => Some(Op::Gt),
        Form::Op(Op::Gt) => Some(Op::Lt),
        Form::Op(Op::Le) => Some(Op::Ge),
        Form::Op(Op::Ge) => Some(Op::Le),
        _ => None,
    };
    let place = place(view, choices, |i| mirrored(i).is_some())?;
    let operands = match view.nodes[place].term.operands.as_slice() {
        [test, a, b] => vec![Term::op(Op::Not, [test.clone()]), b.clone(), a.clone()],
        both => both.iter().rev().cloned().collect(),
    };
    Some(with(view, place, &Term::op(mirrored(place)?, operands)))
}

/// An expression goes through something that gives it back.
fn wrap(view: &View<'_>, language: Language, choices: &mut Choices<'_, '_>) -> Option<Term> {
    let place = place(view, choices, |i| view.is_expression(i))?;
    let e = view.nodes[place].term.clone();
    let [f, g, x, y, h] = ["pass", "apply", "p", "q", "h"].map(|stem| fresh(view, stem));
    let (n, label) = (choices.below(4) as i64, choices.below(3) as u32);
    let under = |form, e| Term::new(form, [e]);
    let pass = Term::define(f.clone(), [x.clone()], Term::name(x.clone()));
    let (wrapped, definitions) = match (choices.below(5), language) {
        (0, _) => {
            let test = Term::op(Op::Lt, [n, n + 1].map(Term::constant));
            let other = if e.size() < 8 { e.clone() } else { Term::constant(n) };
            (Term::op(Op::If, [test, e, other]), vec![])
        }
        (1, Language::Cid) => {
            (Term::new(Form::Select, [Term::op(Op::List, [e]), Term::constant(1)]), vec![])
        }
        (1, _) => (Term::op(Op::Hd, [Term::op(Op::List, [e])]), vec![]),
        (2, Language::De) => (under(Form::Gcall { g: 0, label: 0 }, under(Form::Act, e)), vec![]),
        (_, Language::De) => (under(Form::Gcall { g: 0, label }, under(Form::Gamma, e)), vec![]),
        (2, Language::Il) | (_, Language::Nvil) => {
            let call = Switch::Call(label, choices.below(2) as u32);
            let switch = |q: Switch| Form::Switch([q].as_slice().into());
            (under(switch(call), under(switch(call.inverse()), e)), vec![])
        }
        (2, Language::Fl) => {
            let body = Term::call(h.clone(), [Term::name(y.clone())]);
            (Term::call(g.clone(), [Term::name(f), e]), vec![pass, Term::define(g, [h, y], body)])
        }
        (3, _) => {
            let second = Term::define(f.clone(), [x, y.clone()], Term::name(y));
            (Term::call(f, [Term::constant(n), e]), vec![second])
        }
        _ => (Term::call(f, [e]), vec![pass]),
    };
    Some(defining(with(view, place, &wrapped), definitions, language))
}

/// An expression becomes a definition of its own.
fn extract(view: &View<'_>, language: Language, choices: &mut Choices<'_, '_>) -> Option<Term> {
    let place = place(view, choices, |i| view.is_expression(i))?;
    let (e, name) = (view.nodes[place].term, fresh(view, "part"));
    if language == Language::Iswum {
        let clause = [Term::name(name.clone()), Term::define(name, [], e.clone())];
        return Some(with(view, place, &Term::new(Form::Where, clause)));
    }
    // Its formals are the variables that it takes from the definition around it.
    let home = home(view, place);
    let is_local = |&i: &Place| match view.nodes[i].binder {
        _ if language == Language::Cid => matches!(view.form(i), Form::Name(_)),
        binder => matches!(binder, Some(Binder::Formal(scope, _)) if scope == home),
    };
    let mut seen = FxHashSet::default();
    let locals =
        (place..view.nodes[place].end).filter(is_local).filter_map(|i| view.form(i).variable());
    let formals: Vec<Name> = locals.filter(|&x| seen.insert(x)).cloned().collect();
    let call =
        Term::call(name.clone(), formals.iter().cloned().map(Term::name).collect::<Vec<_>>());
    Some(defining(with(view, place, &call), vec![Term::define(name, formals, e.clone())], language))
}

/// `program` with more definitions in its outermost scope.
fn defining(mut program: Term, definitions: Vec<Term>, language: Language) -> Term {
    match (language, program.operands.as_mut_slice()) {
        _ if definitions.is_empty() => {}
        (Language::Iswum, [main]) if main.form == Form::Where => main.operands.extend(definitions),
        (Language::Iswum, [main]) => {
            *main = Term::new(Form::Where, [vec![main.clone()], definitions].concat())
        }
        (Language::Cid, _) => _ = program.operands.splice(0..0, definitions),
        _ => program.operands.extend(definitions),
    }
    program
}
