//! What each step of the shrinker must lower, so that it ends.

use educt_semantics::haskell::syntax::Node;
use educt_semantics::op::Op;
use educt_semantics::syntax::{Form, Switch, Term};
use educt_semantics::value::{Number, Value};
use rustc_hash::FxHasher;
use std::hash::{Hash, Hasher};

/// The fields are compared in order.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Measure {
    pub(super) nodes: usize,
    /// How exotic the nodes are.
    pub(super) weight: u64,
    /// The sum of the integers' magnitudes and of the labels.
    magnitude: Number,
    /// How early the exotic nodes come, so that `1 * 0` and `0 * 1` are one finding.
    earliness: u64,
}

impl Measure {
    pub(super) fn of(term: &Term) -> Self {
        let mut measure = Self { nodes: 0, weight: 0, magnitude: 0.into(), earliness: 0 };
        let label = |&(Switch::Call(i, _) | Switch::Actuals(i, _)): &Switch| i64::from(i);
        for Term { form, .. } in term.subterms() {
            measure.nodes += 1;
            measure.weight += weight(form);
            measure.earliness += measure.weight;
            let more = match form {
                Form::Const(Value::Number(n)) if n.is_integer() => magnitude(n),
                Form::Haskell(Node::Integer(n)) => magnitude(n),
                Form::Switch(q) => q.iter().map(label).sum::<i64>().into(),
                Form::Gcall { label, .. } => i64::from(*label).into(),
                _ => continue,
            };
            measure.magnitude = &measure.magnitude + &more;
        }
        measure
    }
}

/// The same for programs that differ only in their small numbers and their arithmetic.
pub(super) fn shape(term: &Term) -> u64 {
    let mut hasher = FxHasher::default();
    for Term { form, operands, .. } in term.subterms() {
        match form {
            Form::Const(Value::Number(n)) if n.bits() <= 8 => 0.hash(&mut hasher),
            Form::Op(Op::Add | Op::Sub | Op::Mul) => 1.hash(&mut hasher),
            form => (2, form, operands.len()).hash(&mut hasher),
        }
    }
    hasher.finish()
}

pub(super) fn magnitude(n: &Number) -> Number {
    if n.is_negative() { -n } else { n.clone() }
}

pub(super) fn weight(form: &Form) -> u64 {
    match form {
        Form::Const(Value::Number(n)) => match n.as_i64() {
            Some(small @ (0 | 1)) => small as u64,
            Some(small @ -9..=9) => 3 + 2 * small.unsigned_abs() + u64::from(small < 0),
            _ => 24 + 2 * n.bits() + u64::from(n.is_negative()),
        },
        Form::Const(Value::Str(text)) => {
            text.chars().map(|c| if c == 'a' { 1 } else { 2 }).sum::<u64>() + 5
        }
        Form::Const(Value::Bool(truth)) => 3 + u64::from(*truth),
        Form::Define(head) => 8 * head.formals.len() as u64,
        Form::Switch(q) => 8 * q.len() as u64,
        Form::Haskell(form) => super::haskell::weight(form),
        Form::Op(Op::Add) => 0,
        Form::Op(Op::Sub | Op::Eq) => 1,
        _ => 2,
    }
}
