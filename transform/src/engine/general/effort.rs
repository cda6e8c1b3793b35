//! A program in which the optimiser found no records gets more of its effort if it runs for long.
//!
//! Each round lets the warehouse take so many steps, and then spends about as much on finding
//! records. A short run pays nothing, and a long one pays a bounded amount.

use super::{Tagged, educe_by_dimensions};
use crate::educe::eduction::element;
use crate::optimise::{Dimensionality, Form, Optimiser, Records, replace_closed_calls};
use educt_semantics::budget::{Limit, Meter};
use educt_semantics::de::Program;
use educt_semantics::outcome::Outcome;
use educt_semantics::value::Value;

/// The steps of each round. Like the rest of the optimiser's work, they do not count as fuel.
const ROUNDS: [u64; 2] = [50_000, 1_000_000];

/// About what one argument of one call takes, as a node and as code.
const ARGUMENT_BYTES: u64 = 128;

/// How a program without records was dealt with.
pub(crate) enum Settled {
    Outcome(Outcome),
    Records(Records),
}

pub(crate) fn settle<O: Tagged>(
    optimiser: &Optimiser,
    program: &Program<O>,
    meter: &Meter,
) -> Settled {
    let known = optimiser.dimensionality(program);
    for steps in ROUNDS.map(|steps| steps.min(meter.budget().fuel / 8)) {
        let trial = meter.aside(steps);
        match educe_by_dimensions(program, &known, &trial) {
            Outcome::Unknown(Limit::Fuel | Limit::Memory, _) => {}
            outcome => return Settled::Outcome(adopt(outcome, &trial, program, &known, meter)),
        }
        if let Some(records) = find_records(*optimiser, program, steps, meter) {
            return Settled::Records(records);
        }
    }
    Settled::Outcome(educe_by_dimensions(program, &known, meter))
}

/// Makes a trial that ended the run itself. A trial leaves no trace, so for that it is run again.
fn adopt<O: Tagged>(
    outcome: Outcome,
    trial: &Meter,
    program: &Program<O>,
    known: &Dimensionality,
    meter: &Meter,
) -> Outcome {
    if meter.is_traced() {
        return educe_by_dimensions(program, known, meter);
    }
    meter.fire_all(&trial.coverage());
    trial.statistics().into_iter().for_each(|(name, count)| meter.record(name, count));
    meter.spend(trial.steps()).map_or_else(Outcome::from, |()| outcome)
}

/// Tries again with room for more arguments, and without the closed calls that end soon.
fn find_records<O: Tagged>(
    mut optimiser: Optimiser,
    program: &Program<O>,
    steps: u64,
    meter: &Meter,
) -> Option<Records> {
    let (mut program, mut left) = (program.clone(), steps);
    replace_closed_calls(&mut program, &mut |call| {
        // Setting up a warehouse takes time in proportion to the program.
        left = left.checked_sub(call.bodies.len() as u64 / 8)?;
        let trial = meter.aside(left.min(steps / 8));
        let value = element::<O::Store>(call, &trial).ok();
        left = left.saturating_sub(trial.steps());
        value.filter(|value| fits(value, steps))
    });
    optimiser.shape.room += (2 * steps).min(meter.budget().memory / ARGUMENT_BYTES) as usize;
    match optimiser.prepare(&program, meter) {
        Form::Records(records) => Some(records),
        Form::Equations(_) => None,
    }
}

/// Whether a value has at most so many parts. A list that shares its parts can be far larger than
/// the steps that made it.
fn fits(value: &Value, parts: u64) -> bool {
    let mut pending = vec![value.clone()];
    for _ in 0..parts {
        match pending.pop() {
            Some(Value::List(list)) => pending.extend(
                list.split()
                    .into_iter()
                    .flat_map(|(head, tail)| [head.clone(), Value::List(tail.clone())]),
            ),
            Some(_) => {}
            None => return true,
        }
    }
    false
}
