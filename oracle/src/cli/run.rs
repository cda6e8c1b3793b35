//! `educt run`

use super::options::{self, Reading, Spending};
use super::output::{self, Output, remark};
use super::{Ending, Status};
use crate::evaluate::builtin;
use crate::evaluate::evaluate;
use crate::evaluate::policy;
use crate::{Error, Evaluator, Program};
use educt_semantics::budget::Meter;
use educt_semantics::cid::operational::Schedule;
use educt_semantics::diagnostic::abridge;
use educt_semantics::observation::Observation;
use educt_semantics::outcome::Outcome;
use serde_json::json;
use std::cell::Cell;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

/// Print a program's outcome: a value, `undefined`, `error` or `unknown`
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  educt run apply.fl
  educt run fibb.iswum --input N=10
  educt run apply.fl --with eduction --trace --stats
  educt run fill.cid --schedule random --seed 7 --trace
  echo 'result = 6 * 7' | educt run - --lang fl")]
pub(super) struct Run {
    /// The program, or - for standard input
    file: PathBuf,

    /// denotational, synchronic, eduction, rewrite, operational, closure, engine, or one of the
    /// engine's tiers: interpreter or native [default: engine; with --trace, the paper's method]
    #[arg(long, value_name = "EVALUATOR")]
    with: Option<String>,

    /// How `operational` chooses among the enabled transitions [default: fair]
    #[arg(long, value_name = "HOW")]
    schedule: Option<Scheduler>,

    /// The seed of a random schedule [default: 0]
    #[arg(long, value_name = "S", requires = "schedule")]
    seed: Option<u64>,

    /// Print each step on standard error, in the paper's notation; `engine` prints its code or its
    /// calls. The default fuel is then small
    #[arg(long)]
    trace: bool,

    /// Print counts of the work done on standard error
    #[arg(long)]
    stats: bool,

    #[command(flatten)]
    reading: Reading,

    #[command(flatten)]
    spending: Spending,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Scheduler {
    /// Each in turn
    Fair,
    /// At random
    Random,
    /// Every interleaving, for a small program
    All,
}

/// A lower bound that filled the memory budget would flood a terminal. `--json` has all of it.
const LONGEST_BOUND: usize = 10_000;

/// A traced run gets this much less fuel, or an endless recursion would print gigabytes.
const TRACE_SAVING: u64 = 10_000;
const LEAST_TRACE_FUEL: u64 = 10_000;

impl Run {
    fn evaluator(&self, program: &Program) -> Result<Arc<dyn Evaluator>, Error> {
        if let Some(scheduler) = self.schedule {
            if self.with.as_ref().is_some_and(|name| name != "operational") {
                return Err(Error::plain("only `operational` has a schedule")
                    .with_hint("leave out `--with` or `--schedule`"));
            }
            if self.seed.is_some() && !matches!(scheduler, Scheduler::Random) {
                return Err(Error::plain("only `--schedule random` has a seed"));
            }
            return Ok(Arc::new(builtin::Operational(match scheduler {
                Scheduler::Fair => Schedule::Fair,
                Scheduler::Random => Schedule::Random(self.seed.unwrap_or(0)),
                Scheduler::All => Schedule::All,
            })));
        }
        match &self.with {
            Some(name) => options::evaluator(name),
            None if self.trace && program.language() == crate::Language::Cid => {
                options::evaluator("operational")
            }
            None if self.trace || program.language() == crate::Language::Zoil => {
                options::evaluator("eduction")
            }
            None => Ok(Arc::new(builtin::Engine)),
        }
    }

    pub(super) fn execute(self, output: &Output) -> Ending {
        let document = self.reading.read(&self.file)?;
        document.refuse_idle_inputs()?;
        let program = document.program()?;
        super::output::warn(&document.warnings_about(&program));
        let evaluator = self.evaluator(&program)?;
        let mut policy =
            policy(&*evaluator, &program).ok_or_else(|| does_not_apply(&*evaluator, &program))?;
        if self.trace {
            policy.fuel = (policy.fuel / TRACE_SAVING).max(LEAST_TRACE_FUEL);
        }
        let meter = Meter::new(self.spending.budgets(&self.reading).budget_for(policy));
        let has_traced = Rc::new(Cell::new(false));
        let tracer = {
            let has_traced = has_traced.clone();
            move |line: &str| {
                has_traced.set(true);
                output::trace(line)
            }
        };
        let meter = if self.trace { meter.traced(tracer) } else { meter };
        let outcome = match (evaluate(&*evaluator, &program, &meter), self.spending.depth) {
            (Ok(Outcome::Value(value)), Some(depth)) => Outcome::Value(value.to_depth(depth)),
            (Ok(outcome), _) => outcome,
            (Err(failure), _) => {
                output.failure(
                    &Error::plain(format!("{} {failure}", evaluator.name()))
                        .in_file(&document.name),
                );
                return Ok(Status::Disagreed);
            }
        };

        if let Outcome::Value(Observation::Shown(shown)) = &outcome
            && let Some(flaw) = &shown.flaw
        {
            remark(format_args!("note: `_` is a part that is undefined: {flaw}"));
        }
        if let Outcome::Value(Observation::Shown(shown)) = &outcome
            && shown.elided_from.is_some()
            && self.spending.depth.is_none()
        {
            remark(format_args!(
                "note: the value is infinite or very large; `--depth` prints more of it"
            ));
        }
        if self.trace && !has_traced.get() {
            let name = evaluator.name();
            remark(format_args!("note: `{name}` has no steps to trace here; leave out `--with`"));
        }

        let (kind, reason, at_least) = match &outcome {
            Outcome::Undefined(reason) => ("undefined", Some(document.locate(reason)), None),
            Outcome::Error(reason) => ("error", Some(document.locate(reason)), None),
            Outcome::Unknown(limit, bound) => (
                "unknown",
                Some(Error::plain(limit.to_string())),
                Some(bound).filter(|b| **b != Observation::Unbound),
            ),
            _ => ("value", None, None),
        };
        let statistics: Vec<_> =
            [("steps", meter.steps())].into_iter().chain(meter.statistics()).collect();
        reason.iter().for_each(|reason| remark(format_args!("{kind}: {reason}")));
        at_least.iter().for_each(|bound| {
            remark(format_args!(
                "the meaning is at least {}",
                abridge(&bound.to_string(), LONGEST_BOUND)
            ))
        });
        statistics
            .iter()
            .filter(|_| self.stats)
            .for_each(|(name, count)| remark(format_args!("{name}: {count}")));
        output.result(
            || &outcome,
            || {
                json!({
                    "outcome": outcome.to_string(),
                    "kind": kind,
                    "reason": reason.as_ref().map(output::error_json),
                    "at_least": at_least.map(ToString::to_string),
                    "evaluator": evaluator.name(),
                    "stats": BTreeMap::from_iter(statistics),
                })
            },
        )?;
        Ok(if outcome.is_definite() { Status::Success } else { Status::Inconclusive })
    }
}

fn does_not_apply(evaluator: &dyn Evaluator, program: &Program) -> Error {
    let others = builtin::named().into_iter().filter(|other| policy(&**other, program).is_some());
    let names: Vec<_> = others.map(|other| other.name().to_owned()).collect();
    let cause =
        evaluator.languages().contains(&program.language()).then(|| evaluator.objection(program));
    let cause = cause.flatten().map(|cause| format!(": {cause}")).unwrap_or_default();
    Error::plain(format!(
        "`{}` does not run this {} program{cause}",
        evaluator.name(),
        program.language()
    ))
    .with_hint(format!("these do: {}", names.join(", ")))
}
