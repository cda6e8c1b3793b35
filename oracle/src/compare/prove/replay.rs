//! Both programs on the reference, at given inputs. Nothing else can refute.

use super::open::closed;
use crate::compare::validate::Candidates;
use crate::evaluate::external::is_interrupted;
use crate::{Case, Domain, Program};
use educt_semantics::budget::{Budget, Limit, Meter};
use educt_semantics::limits::Limits;
use educt_semantics::names::Name;
use educt_semantics::outcome::Outcome;
use educt_semantics::value::{Number, Value};

/// Many guessed inputs make a program run for ever, so each gets only this much.
const GUESS_FUEL: u64 = 20_000;

pub(super) struct Replay<'p> {
    pub(super) programs: &'p [Program; 2],
    pub(super) inputs: &'p [Name],
    pub(super) domain: Domain,
    pub(super) budget: Budget,
    pub(super) limits: Limits,
}

impl Replay<'_> {
    /// `None` unless the domain has each of `values`.
    pub(super) fn at(&self, values: &[Value]) -> Option<Case> {
        self.with_fuel(values, self.budget.fuel)
    }

    fn with_fuel(&self, values: &[Value], fuel: u64) -> Option<Case> {
        let inputs: Vec<_> = self.inputs.iter().cloned().zip(values.iter().cloned()).collect();
        let outcome = |program: &Program| {
            let closed = closed(program, &inputs, &self.limits);
            closed.map_or(Outcome::from(Limit::Memory), |closed| {
                closed.meaning(&Meter::new(self.budget.with_fuel(fuel)))
            })
        };
        let is_in_domain = values.iter().all(|value| self.domain.has(value));
        let [source, target] = is_in_domain.then(|| self.programs.each_ref().map(outcome))?;
        Some(Case { inputs, source, target })
    }

    /// The first choices that `validate` would try.
    pub(super) fn samples(&self, count: usize) -> Vec<Vec<Value>> {
        let candidates = Candidates::new(self.programs, self.domain);
        let names = self.inputs.iter().cloned().collect();
        let choices = candidates.assignments(&names, 0).take(count);
        choices.map(|inputs| inputs.into_iter().map(|(_, value)| value).collect()).collect()
    }

    pub(super) fn briefly_at(&self, values: &[Value]) -> Option<Case> {
        self.with_fuel(values, GUESS_FUEL.min(self.budget.fuel))
    }

    /// Every choice of inputs, the smallest first, if there are at most `most`.
    pub(super) fn every_choice(&self, most: u64) -> Option<Vec<Vec<Value>>> {
        let mut choices = vec![Vec::new()];
        for _ in self.inputs {
            let [least, greatest] = self.domain.bounds();
            let (least, greatest) = least.zip(greatest)?;
            let width = greatest.abs_diff(least).saturating_add(1);
            if width.saturating_mul(choices.len() as u64) > most {
                return None;
            }
            let extended = |earlier: Vec<Value>| {
                (least..=greatest).map(move |n| [&earlier[..], &[n.into()]].concat())
            };
            choices = choices.into_iter().flat_map(extended).collect();
        }
        choices.sort_by_cached_key(|values| size(values));
        Some(choices)
    }

    /// Simplifies one input at a time while the programs still differ.
    pub(super) fn shrunk(&self, mut case: Case) -> Case {
        const MOST_TRIES: usize = 2000;
        let fuel = match self.briefly_at(&values_of(&case)) {
            Some(case) if case.differs() => GUESS_FUEL,
            _ => self.budget.fuel,
        };
        let mut tries = 0..if fuel == GUESS_FUEL { MOST_TRIES } else { MOST_TRIES / 20 };
        loop {
            let values = values_of(&case);
            let edits = (0..values.len())
                .flat_map(|i| simpler(&values[i]).into_iter().map(move |v| (i, v)));
            let mut edits = edits.zip(&mut tries).take_while(|_| !is_interrupted());
            let smaller = edits.find_map(|((position, value), _)| {
                let mut values = values.clone();
                values[position] = value;
                self.with_fuel(&values, fuel).filter(Case::differs)
            });
            match smaller {
                Some(smaller) => case = smaller,
                None => return case,
            }
        }
    }
}

pub(super) fn values_of(case: &Case) -> Vec<Value> {
    case.inputs.iter().map(|(_, value)| value.clone()).collect()
}

fn magnitude(n: &Number) -> Number {
    if n.is_negative() { -n } else { n.clone() }
}

/// The sum of their magnitudes, if all are integers.
pub(super) fn size(values: &[Value]) -> Option<Number> {
    values.iter().try_fold(Number::from(0), |total, value| match value {
        Value::Number(n) if n.is_integer() => Some(&total + &magnitude(n)),
        _ => None,
    })
}

/// Half of an integer, rounded towards zero.
pub(super) fn halved(n: &Number) -> Number {
    n.to_integer().map_or(0.into(), |n| (n / 2u8).into())
}

/// Values that are plainer than `value`, the plainest first.
#[recursive::recursive]
fn simpler(value: &Value) -> Vec<Value> {
    let number = |n: i64| Number::from(n);
    let half = Value::Number((number(1).to_ratio() / number(2).to_ratio()).into());
    let plain = [0.into(), 1.into(), (-1).into(), false.into(), true.into(), half, "".into()];
    let plain = plain.into_iter().chain([Value::from_iter([])]);
    let mut values: Vec<Value> = plain.take_while(|plain| plain != value).collect();
    match value {
        Value::Number(n) if n.is_integer() => {
            values.retain(|plain| plain.as_i64().is_some());
            values.extend(n.is_negative().then(|| (-n).into()));
            let steps = std::iter::successors(Some(halved(n)), |step| Some(halved(step)));
            let steps = steps.take_while(|step| *step != number(0)).take(80);
            values.extend(steps.map(|step| (n - &step).into()));
        }
        Value::List(list) => {
            let elements: Vec<_> = list.iter().cloned().collect();
            for (i, element) in elements.iter().enumerate().take(20) {
                let with = |middle: &[Value]| [&elements[..i], middle, &elements[i + 1..]].concat();
                values.push(Value::from_iter(with(&[])));
                values.extend(simpler(element).into_iter().map(|x| Value::from_iter(with(&[x]))));
            }
        }
        _ => {}
    }
    values
}
