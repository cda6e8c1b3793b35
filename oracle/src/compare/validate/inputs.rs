//! The values that `validate` gives to a program's inputs.

use crate::Program;
use crate::generate::{Choices, Entropy};
use crate::program::files::{Input, parse_input};
use educt_semantics::names::Name;
use educt_semantics::syntax::Form;
use educt_semantics::value::{Number, Value};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// The values that an input may have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Domain {
    /// Values of every kind.
    #[default]
    Any,
    /// Integers.
    Integers,
    /// Integers from 0 up.
    Naturals,
    /// The integers from the first to the second, both included.
    Between(i64, i64),
}

impl std::str::FromStr for Domain {
    type Err = crate::Error;

    /// Reads `any`, `integers`, `naturals` or a range such as `0..20`.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let range = || {
            let (least, most) = text.split_once("..")?;
            let (least, most) = (least.parse().ok()?, most.parse().ok()?);
            (least <= most).then_some(Self::Between(least, most))
        };
        match text {
            "any" => Ok(Self::Any),
            "integers" => Ok(Self::Integers),
            "naturals" => Ok(Self::Naturals),
            _ => range().ok_or_else(|| {
                crate::Error::plain("expected any, integers, naturals or a range such as 0..20")
            }),
        }
    }
}

impl std::fmt::Display for Domain {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Any => f.write_str("any"),
            Self::Integers => f.write_str("integers"),
            Self::Naturals => f.write_str("naturals"),
            Self::Between(least, most) => write!(f, "{least}..{most}"),
        }
    }
}

impl Domain {
    /// The least and the greatest integer that it has, where there is one.
    pub(crate) fn bounds(self) -> [Option<i64>; 2] {
        match self {
            Self::Any | Self::Integers => [None, None],
            Self::Naturals => [Some(0), None],
            Self::Between(least, most) => [Some(least), Some(most)],
        }
    }

    /// Its integer that is nearest to 0.
    pub(crate) fn simplest(self) -> Value {
        let [least, most] = self.bounds();
        least.unwrap_or(0).max(0).min(most.unwrap_or(i64::MAX)).into()
    }

    pub(crate) fn has(self, value: &Value) -> bool {
        match (self, value) {
            (Self::Any, _) => true,
            (Self::Integers, Value::Number(n)) => n.is_integer(),
            (Self::Naturals, Value::Number(n)) => n.is_integer() && !n.is_negative(),
            (Self::Between(least, most), _) => {
                value.as_i64().is_some_and(|n| (least..=most).contains(&n))
            }
            _ => false,
        }
    }

    /// The values of a range from both ends inwards, so all of a short one.
    fn ends(self) -> Vec<Value> {
        let Self::Between(least, most) = self else { return Vec::new() };
        let pair = |step| [least.saturating_add(step), most.saturating_sub(step)];
        (0..5000).flat_map(pair).map(Value::from).collect()
    }

    /// Those of `values` that it has, each once.
    fn select(self, values: impl Iterator<Item = Value>) -> Vec<Value> {
        let mut seen = FxHashSet::default();
        values.filter(|value| self.has(value) && seen.insert(value.clone())).collect()
    }
}

pub(crate) struct Candidates {
    /// The programs' own constants.
    constants: Vec<Value>,
    /// The likeliest to matter first: small integers, the constants and their neighbours, each
    /// other kind of value, and the edges of machine integers.
    all: Vec<Value>,
}

impl Candidates {
    pub(crate) fn new(programs: &[Program], domain: Domain) -> Self {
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
        let others = OTHERS.split(' ').filter_map(|text| parse_input(&format!("x={text}")).ok());
        let all = small.into_iter().chain(around).chain(others.map(|(_, value)| value));
        let all = all.chain(domain.ends()).chain((-20..=100).map(Value::from));
        Self { all: domain.select(all), constants }
    }

    /// Every assignment for no name or one. For more, the combinations of the first few values, then
    /// those of the constants, and then random ones.
    pub(crate) fn assignments<'a>(
        &'a self,
        names: &'a BTreeSet<Name>,
        seed: u64,
    ) -> Box<dyn Iterator<Item = Vec<Input>> + 'a> {
        const SYSTEMATIC: usize = 256;
        if names.len() <= 1 {
            return Box::new(combinations(names, &self.all, usize::MAX));
        }
        if self.all.is_empty() {
            return Box::new(std::iter::empty());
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
