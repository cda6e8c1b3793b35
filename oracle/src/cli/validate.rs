//! `educt validate`

use super::inputs::{Candidates, Domain};
use super::options::{self, Input, Reading, Spending};
use super::output::{Output, painted, remark};
use super::{Document, Ending, Status};
use crate::evaluator::{Allowance, Fuel, Standing, standing};
use crate::{Counts, Error, Language, Program, evaluators};
use educt_semantics::budget::Meter;
use educt_semantics::diagnostic::{abridge, counted};
use educt_semantics::names::Name;
use educt_semantics::outcome::Outcome;
use educt_semantics::syntax::free_names;
use serde_json::json;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

/// Check that two programs, in any two languages, mean the same; search over inputs if they have any
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  educt validate apply.fl apply.nvil
  educt validate fibb.iswum optimised.de --domain naturals --count 5000")]
pub(super) struct Validate {
    /// The program whose meaning is taken as right
    source: PathBuf,

    /// The program that must mean the same
    target: PathBuf,

    /// The most combinations of inputs to try
    #[arg(long, value_name = "N", default_value = "1000", value_parser = options::count)]
    count: u64,

    /// The values to try for each input
    #[arg(long, value_name = "VALUES", default_value = "any")]
    domain: Domain,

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

/// How much more a program gets if it ran out where the other found a value.
const RETRY: u64 = 100;

/// Both programs on one choice of inputs.
struct Case {
    inputs: Vec<Input>,
    outcomes: [Outcome; 2],
}

impl Case {
    fn run(
        documents: &[Document; 2],
        inputs: Vec<Input>,
        allowance: Allowance,
    ) -> Result<Self, Error> {
        let run =
            |document: &Document| Ok::<_, Error>(meaning(&document.closed_by(&inputs)?, allowance));
        Ok(Self { outcomes: [run(&documents[0])?, run(&documents[1])?], inputs })
    }

    fn is_defined(&self, side: usize) -> bool {
        matches!(self.outcomes[side], Outcome::Value(_) | Outcome::Error(_))
    }

    /// Whether one has a value and the other ran out, as it would if it wrongly diverged.
    fn is_one_sided(&self) -> bool {
        (0..2).any(|side| self.is_defined(side) && !self.outcomes[1 - side].is_definite())
    }

    fn describe(&self, documents: &[Document; 2]) -> String {
        let given: Vec<_> =
            self.inputs.iter().map(|(name, value)| format!("{name}={value}")).collect();
        let with = if given.is_empty() {
            String::new()
        } else {
            format!("with {}, ", given.join(" and "))
        };
        let [a, b] = [0, 1].map(|i| {
            format!("{} gives {}", documents[i].name, abridge(&self.outcomes[i].to_string(), 400))
        });
        format!("{with}{a} and {b}")
    }
}

#[derive(Default)]
struct Search {
    counts: Counts,
    /// The choices on which both had the same value.
    defined: u64,
    /// The depth to which an infinite value was compared, if there was one.
    depth: Option<usize>,
    /// The disagreement, or else the first one-sided case, or else the last.
    case: Option<Case>,
}

impl Search {
    fn is_one_sided(&self) -> bool {
        self.case.as_ref().is_some_and(Case::is_one_sided)
    }

    fn add(&mut self, case: Case) {
        let [source, target] = &case.outcomes;
        self.counts.count(source.agrees_with(target), source.contradicts(target));
        self.defined += u64::from(source.agrees_with(target) && case.is_defined(0));
        if let Outcome::Value(value) = source {
            self.depth = self.depth.or(value.elided_at());
        }
        if self.counts.disagreed > 0 || !self.is_one_sided() {
            self.case = Some(case);
        }
    }

    fn status(&self, has_inputs: bool) -> Status {
        match self.counts {
            Counts { disagreed: 1.., .. } => Status::Disagreed,
            Counts { agreed: 0, .. } => Status::Inconclusive,
            // Most ill-sorted inputs make any two programs undefined, which says little about them.
            _ if (has_inputs && self.defined == 0) || self.is_one_sided() => Status::Inconclusive,
            _ => Status::Success,
        }
    }
}

impl Validate {
    pub(super) fn execute(self, output: &Output) -> Ending {
        let documents = [
            Document::read(&self.source, &self.reading)?,
            Document::read(&self.target, &self.reading)?,
        ];
        documents[0].refuse_idle_inputs().or_else(|_| documents[1].refuse_idle_inputs())?;
        let open = [documents[0].open_program()?, documents[1].open_program()?];
        let [ours, theirs]: [BTreeSet<Name>; 2] = open
            .each_ref()
            .map(|p| free_names(p.syntax(), p.language()).into_iter().map(|x| x.text).collect());
        if let Some(name) = theirs.difference(&ours).next() {
            remark(format_args!(
                "note: `{name}` is an input of {} and not of {}",
                documents[1].name, documents[0].name
            ));
        }
        let names = &ours | &theirs;
        if let Some(cid) = documents.iter().find(|document| document.language == Language::Cid)
            && !(names.is_empty() && self.reading.input.is_empty())
        {
            remark(format_args!(
                "note: {} has no inputs: in Cid a free name is a logic variable",
                cid.name
            ));
        }
        let mut allowance = self.spending.allowance(&self.reading);
        let is_hasty = !names.is_empty() && allowance.fuel == Fuel::Ample;
        if is_hasty {
            allowance.fuel = Fuel::Fixed(FUEL_PER_INPUT);
        }

        let mut search = Search::default();
        let candidates = Candidates::new(&open, self.domain);
        for inputs in candidates.assignments(&names, self.seed).take(self.count as usize) {
            let mut case = Case::run(&documents, inputs, allowance)?;
            if is_hasty && case.is_one_sided() && !search.is_one_sided() {
                let patient = Allowance { fuel: Fuel::Fixed(RETRY * FUEL_PER_INPUT), ..allowance };
                case = Case::run(&documents, case.inputs, patient)?;
            }
            search.add(case);
            if search.counts.disagreed > 0 {
                break;
            }
        }

        let (status, Search { counts, defined, depth, .. }) =
            (search.status(!names.is_empty()), &search);
        let case = search
            .case
            .as_ref()
            .filter(|case| names.is_empty() || counts.disagreed > 0 || case.is_one_sided());
        let summary = match case {
            Some(case) if status == Status::Success => {
                format!("both mean {}", abridge(&case.outcomes[0].to_string(), 400))
            }
            Some(case) => case.describe(&documents),
            None => format!(
                "of {} of {}, {defined} gave the same value, {} made both undefined, and {} could not be compared within the budget",
                counted(counts.programs as usize, "choice"),
                names.iter().map(Name::as_str).collect::<Vec<_>>().join(", "),
                counts.agreed - defined,
                counts.inconclusive,
            ),
        };
        let extent = depth.map(|depth| format!(", compared to depth {depth}")).unwrap_or_default();
        let case = case.map(|Case { inputs, outcomes: [source, target] }| {
            let inputs: BTreeMap<_, _> =
                inputs.iter().map(|(name, value)| (name.as_str(), value.to_string())).collect();
            json!({ "inputs": inputs, "source": source.to_string(), "target": target.to_string() })
        });
        output.result(
            || format!("{}: {summary}{extent}", painted(status, status.verdict())),
            || {
                json!({
                    "verdict": status.verdict(), "tried": counts.programs, "agreed": counts.agreed,
                    "undefined": counts.agreed - defined,
                    "inconclusive": counts.inconclusive, "disagreed": counts.disagreed, "case": case,
                })
            },
        )?;
        Ok(status)
    }
}

fn meaning(program: &Program, allowance: Allowance) -> Outcome {
    let standing = standing(&*evaluators::reference(program.language()), program);
    program.meaning(&Meter::new(allowance.budget_for(standing.unwrap_or(Standing::REFERENCE))))
}
