//! The values that `validate` gives to a program's inputs.

use super::options::{self, Input};
use crate::Program;
use crate::generate::{Choices, Entropy};
use educt_semantics::names::Name;
use educt_semantics::syntax::Form;
use educt_semantics::value::{Number, Value};
use std::collections::BTreeSet;

/// Values for an input, the likeliest to matter first: small integers, the programs' own constants
/// and their neighbours, each other kind of value, and the edges of machine integers.
pub(super) fn candidates(programs: &[Program]) -> Vec<Value> {
    const MOST_CONSTANTS: usize = 120;
    let mut values: Vec<Value> =
        [0, 1, 2, -1, 3, 4, 5, -2, 6, 7, 8, 9, 10, -3].map(Value::from).into();
    let mut add = |value: Value| {
        if !values.contains(&value) {
            values.push(value);
        }
        values.len()
    };
    for term in programs.iter().flat_map(|program| program.syntax().subterms()) {
        let Form::Const(value) = &term.form else { continue };
        if let Value::Number(n) = value {
            [-1, 1].into_iter().for_each(|step| _ = add((n + &Number::from(step)).into()));
        }
        if add(value.clone()) >= MOST_CONSTANTS {
            break;
        }
    }
    let others = "true false 1/2 -3/2 \"\" \"a\" [] [1] [2,1] [3,1,2] 2147483647 -2147483648 2147483648 \
                  9223372036854775807 -9223372036854775808 9223372036854775808";
    let parsed =
        others.split(' ').filter_map(|text| options::parse_input(&format!("x={text}")).ok());
    parsed
        .chain((-20..=100).map(|n| (Name::default(), n.into())))
        .for_each(|(_, value)| _ = add(value));
    values
}

/// Every assignment for no name or one. For more, the assignments of the first few values, and
/// then random ones.
pub(super) fn assignments<'a>(
    names: &'a BTreeSet<Name>,
    values: &'a [Value],
    seed: u64,
) -> impl Iterator<Item = Vec<Input>> + 'a {
    const SYSTEMATIC: f64 = 256.0;
    let width = if names.len() == 1 {
        values.len()
    } else {
        SYSTEMATIC.powf(1.0 / names.len().max(1) as f64) as usize
    };
    let assign = move |mut choose: Box<dyn FnMut() -> usize + '_>| -> Vec<Input> {
        names.iter().map(|name| (name.clone(), values[choose() % values.len()].clone())).collect()
    };
    let systematic = (0..width.pow(names.len() as u32)).map(move |mut digits| {
        assign(Box::new(move || {
            let digit = digits % width;
            digits /= width;
            digit
        }))
    });
    let random = (0..).take_while(|_| names.len() > 1).map(move |round| {
        let entropy = Entropy::new(&[seed, round]);
        let mut bytes = entropy.unstructured();
        let mut choices = Choices::new(&mut bytes);
        assign(Box::new(|| {
            let among = choices.between(1, values.len());
            choices.below(among)
        }))
    });
    systematic.chain(random)
}
