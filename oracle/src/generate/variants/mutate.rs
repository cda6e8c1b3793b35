//! Typed mutation: a part gives way to another of the same type, whose values are of the same sort.

use super::{Choices, neighbour, place, with};
use crate::shrink::view::{Binder, Place, Seen, View};
use educt_semantics::op::Op::{self, *};
use educt_semantics::syntax::haskell::Node;
use educt_semantics::syntax::{Form, Term};
use educt_semantics::value::{Number, Value};
use std::mem::discriminant;

/// The operators of each type.
const ALIKE: &[&[Op]] =
    &[&[Add, Sub, Mul, Divide, Div, Mod], &[Lt, Le, Gt, Ge, Eq, Ne], &[And, Or]];

pub(super) fn mutated(view: &View<'_>, fuel: u64, choices: &mut Choices<'_, '_>) -> Option<Term> {
    let seen = view.trace(fuel).seen;
    let is_literal = |i| matches!(view.form(i), Form::Const(_) | Form::Haskell(Node::Integer(_)));
    let is_live =
        |i: Place| !matches!(seen[i], Seen::Never | Seen::Stuck) && !view.nodes[i].defines;
    let place = place(view, choices, |i| is_live(i) || is_literal(i))?;
    let sort = |i: Place| seen[i].value().map(discriminant);
    let term = view.nodes[place].term;
    let form = match &term.form {
        Form::Haskell(Node::Integer(n)) => Some(Form::Haskell(Node::Integer(n + &1.into()))),
        _ if sort(place).is_some() && choices.chance(1, 3) => None,
        Form::Const(value) => Some(Form::Const(other_value(value, choices))),
        Form::Op(op) => {
            ALIKE.iter().find(|ops| ops.contains(op)).map(|ops| Form::Op(choices.pick(ops)))
        }
        Form::Name(_) | Form::Call(_) => other_function(view, place, choices),
        _ => None,
    };
    let new = match form {
        Some(form) => Term::new(form, term.operands.clone()),
        None => neighbour(view, place, choices, |i| i != place && sort(i) == sort(place))?,
    };
    Some(with(view, place, &new))
}

fn other_value(value: &Value, choices: &mut Choices<'_, '_>) -> Value {
    match value {
        Value::Number(n) => {
            let step = Number::from(choices.pick(&[1, -1]));
            let edge = Number::from(1_i64 << choices.pick(&[0, 3, 7, 8, 16, 31, 32, 53, 62]));
            choices.pick(&[n + &step, n + n, -n, 0.into(), &edge - &step, edge]).into()
        }
        Value::Bool(truth) => (!truth).into(),
        Value::Str(text) => {
            choices.pick(&[String::new(), text.repeat(2), format!("{text}a")]).as_str().into()
        }
        other => other.clone(),
    }
}

/// Another function of the same scope and arity, in place of the one that is called or passed.
fn other_function(view: &View<'_>, place: Place, choices: &mut Choices<'_, '_>) -> Option<Form> {
    let Binder::Definition(f) = view.nodes[place].binder? else { return None };
    let head = |i: Place| Some(view.nodes[i].term.as_definition()?.0);
    let arity = head(f).map(|head| head.formals.len()).filter(|&arity| arity > 0)?;
    let others = view.operands(view.nodes[f].parent).filter(|&g| g != f).filter_map(head);
    let other = choices.pick_from(others.filter(|head| head.formals.len() == arity))?;
    Some(Term::call(other.name.text.clone(), view.nodes[place].term.operands.clone()).form)
}
