//! `educt validate`

use super::options::{self, Input, Reading, Spending};
use super::output::{Output, painted};
use super::{Document, Ending, Status};
use crate::evaluator::{Allowance, Fuel, Standing, standing};
use crate::generate::{Choices, Entropy};
use crate::{Counts, Error, Program, evaluators};
use educt_semantics::budget::Meter;
use educt_semantics::diagnostic::{abridge, counted};
use educt_semantics::names::Name;
use educt_semantics::outcome::Outcome;
use educt_semantics::syntax::{Form, free_names};
use educt_semantics::value::{Number, Value};
use serde_json::json;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

/// Check that two programs, in any two languages, mean the same; search over inputs if they have any
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  educt validate apply.fl apply.nvil
  educt validate fibb.iswum optimised.de --count 5000")]
pub(super) struct Validate {
    /// The program whose meaning is taken as right
    source: PathBuf,

    /// The program that must mean the same
    target: PathBuf,

    /// The most combinations of inputs to try
    #[arg(long, value_name = "N", default_value = "1000", value_parser = options::count)]
    count: u64,

    /// The seed for choosing among combinations, if there are more than that
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,

    #[command(flatten)]
    reading: Reading,

    #[command(flatten)]
    spending: Spending,
}

/// A search meets many inputs on which a program runs for ever, so each gets only this much.
const FUEL_PER_INPUT: u64 = 200_000;

impl Validate {
    pub(super) fn execute(self, output: &Output) -> Ending {
        let documents = [
            Document::read(&self.source, &self.reading)?,
            Document::read(&self.target, &self.reading)?,
        ];
        documents[0].refuse_idle_inputs().or_else(|_| documents[1].refuse_idle_inputs())?;
        let open = [documents[0].open_program()?, documents[1].open_program()?];
        let names: BTreeSet<Name> = open
            .iter()
            .flat_map(|p| free_names(p.syntax(), p.language()))
            .map(|x| x.text)
            .collect();
        let mut allowance = self.spending.allowance(&self.reading);
        if !names.is_empty() && allowance.fuel == Fuel::Ample {
            allowance.fuel = Fuel::Fixed(FUEL_PER_INPUT);
        }

        let (mut counts, mut defined, mut last) = (Counts::default(), 0, None);
        for inputs in
            assignments(&names, &candidates(&open), self.seed).take(self.count.max(1) as usize)
        {
            let [source, target] = [0, 1].map(|i| meaning(&documents[i], &inputs, allowance));
            let (source, target) = (source?, target?);
            counts.count(source.agrees_with(&target), source.contradicts(&target));
            defined +=
                u64::from(source.agrees_with(&target) && !matches!(source, Outcome::Undefined(_)));
            last = Some((inputs, source, target));
            if counts.disagreed > 0 {
                break;
            }
        }
        let (inputs, source, target) =
            last.ok_or_else(|| Error::plain("there was nothing to try"))?;
        // Most ill-sorted inputs make any two programs undefined, which says little about them.
        let status = match counts {
            Counts { disagreed: 1.., .. } => Status::Disagreed,
            Counts { inconclusive: 1.., .. } if defined == 0 => Status::Inconclusive,
            _ => Status::Success,
        };
        let given: BTreeMap<_, _> =
            inputs.iter().map(|(name, value)| (name.as_str(), value.to_string())).collect();
        let [source, target] = [source, target].map(|outcome| outcome.to_string());
        let summary = match status {
            Status::Success if names.is_empty() => format!("both mean {}", abridge(&source, 400)),
            _ if names.is_empty() || status == Status::Disagreed => {
                let with: String =
                    given.iter().map(|(name, value)| format!("with {name}={value}, ")).collect();
                let [a, b] = [&documents[0].name, &documents[1].name];
                format!(
                    "{with}{a} gives {} and {b} gives {}",
                    abridge(&source, 400),
                    abridge(&target, 400)
                )
            }
            _ => format!(
                "no difference on {} of {}: {defined} gave the same value, {} were both undefined, {} ran out of budget",
                counted(counts.programs as usize, "choice"),
                names.iter().map(Name::as_str).collect::<Vec<_>>().join(", "),
                counts.agreed - defined,
                counts.inconclusive,
            ),
        };
        let is_shown = names.is_empty() || status == Status::Disagreed;
        let case = is_shown.then(|| json!({ "inputs": given, "source": source, "target": target }));
        output.result(
            || format!("{}: {summary}", painted(status, status.verdict())),
            || {
                json!({
                    "verdict": status.verdict(), "tried": counts.programs, "agreed": counts.agreed,
                    "inconclusive": counts.inconclusive, "disagreed": counts.disagreed, "case": case,
                })
            },
        )?;
        Ok(status)
    }
}

fn meaning(document: &Document, inputs: &[Input], allowance: Allowance) -> Result<Outcome, Error> {
    let program = document.closed_by(inputs)?;
    let standing = standing(&*evaluators::reference(program.language()), &program)
        .unwrap_or(Standing::REFERENCE);
    Ok(program.meaning(&Meter::new(allowance.budget_for(standing))))
}

/// Values for an input, the likeliest to matter first: small integers, the programs' own constants
/// and their neighbours, each other kind of value, and the edges of machine integers.
fn candidates(programs: &[Program]) -> Vec<Value> {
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
fn assignments<'a>(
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
