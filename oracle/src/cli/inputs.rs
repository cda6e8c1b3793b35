//! The values that `validate` gives to a program's inputs.

use super::options::{self, Input};
use crate::Program;
use crate::generate::{Choices, Entropy};
use educt_semantics::names::Name;
use educt_semantics::syntax::Form;
use educt_semantics::value::{Number, Value};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

#[derive(Clone, Copy, clap::ValueEnum)]
pub(super) enum Domain {
    /// Values of every kind
    Any,
    /// Integers
    Integers,
    /// Integers from 0 up
    Naturals,
}

impl Domain {
    fn has(self, value: &Value) -> bool {
        match (self, value) {
            (Self::Any, _) => true,
            (Self::Integers, Value::Number(n)) => n.is_integer(),
            (Self::Naturals, Value::Number(n)) => n.is_integer() && !n.is_negative(),
            _ => false,
        }
    }

    /// Those of `values` that it has, each once.
    fn select(self, values: impl Iterator<Item = Value>) -> Vec<Value> {
        let mut seen = FxHashSet::default();
        values.filter(|value| self.has(value) && seen.insert(value.clone())).collect()
    }
}

pub(super) struct Candidates {
    /// The programs' own constants.
    constants: Vec<Value>,
    /// The likeliest to matter first: small integers, the constants and their neighbours, each
    /// other kind of value, and the edges of machine integers.
    all: Vec<Value>,
}

impl Candidates {
    pub(super) fn new(programs: &[Program], domain: Domain) -> Self {
        const MOST_CONSTANTS: usize = 100;
        const OTHERS: &str = "true false 1/2 -3/2 \"\" \"a\" [] [1] [2,1] [3,1,2] [[1]] [[1,2],[3]] [true] [\"a\"] \
            2147483647 -2147483648 2147483648 9223372036854775807 -9223372036854775808 9223372036854775808";
        let terms = programs.iter().flat_map(|program| program.syntax().subterms());
        let mut constants = domain.select(terms.filter_map(|term| match &term.form {
            Form::Const(value) => Some(value.clone()),
            _ => None,
        }));
        constants.truncate(MOST_CONSTANTS);
        let around = constants.iter().flat_map(|value| match value {
            Value::Number(n) => [0, -1, 1].map(|step| (n + &Number::from(step)).into()).into(),
            _ => vec![value.clone()],
        });
        let small = [0, 1, 2, -1, 3, 4, 5, -2, 6, 7, 8, 9, 10, -3].map(Value::from);
        let others =
            OTHERS.split(' ').filter_map(|text| options::parse_input(&format!("x={text}")).ok());
        let all = small.into_iter().chain(around).chain(others.map(|(_, value)| value));
        Self { all: domain.select(all.chain((-20..=100).map(Value::from))), constants }
    }

    /// Every assignment for no name or one. For more, the combinations of the first few values, then
    /// those of the constants, and then random ones.
    pub(super) fn assignments<'a>(
        &'a self,
        names: &'a BTreeSet<Name>,
        seed: u64,
    ) -> Box<dyn Iterator<Item = Vec<Input>> + 'a> {
        const SYSTEMATIC: usize = 256;
        if names.len() <= 1 {
            return Box::new(combinations(names, &self.all, usize::MAX));
        }
        let random = (0..).map(move |round| {
            let entropy = Entropy::new(&[seed, round]);
            let mut bytes = entropy.unstructured();
            let mut choices = Choices::new(&mut bytes);
            let of_constants = !self.constants.is_empty() && choices.chance(1, 3);
            let pick = |name: &Name| {
                let among = choices.between(1, self.all.len());
                let values = if of_constants { &self.constants } else { &self.all[..among] };
                (name.clone(), choices.pick(values))
            };
            names.iter().map(pick).collect()
        });
        let small = combinations(names, &self.all, SYSTEMATIC);
        Box::new(small.chain(combinations(names, &self.constants, SYSTEMATIC)).chain(random))
    }
}

/// Every assignment of the first few `values`: as many of them as give at most `most` assignments.
fn combinations<'a>(
    names: &'a BTreeSet<Name>,
    values: &'a [Value],
    most: usize,
) -> impl Iterator<Item = Vec<Input>> + 'a {
    let count = |width: usize| width.checked_pow(names.len() as u32).filter(|&count| count <= most);
    let widest = (0..=values.len()).rev().find_map(|width| Some((width, count(width)?)));
    let (width, count) = widest.unwrap_or_default();
    (0..count).map(move |mut digits| {
        let assign = |name: &Name| {
            let digit = digits % width;
            digits /= width;
            (name.clone(), values[digit].clone())
        };
        names.iter().map(assign).collect()
    })
}
