//! `educt validate`

use super::options::{self, Reading, Spending};
use super::output::{Output, painted, remark};
use super::{Ending, Status};
use crate::compare::prove::admit;
use crate::{Case, Domain, Error, Language, Validator};
use serde_json::json;
use std::collections::BTreeMap;
use std::path::PathBuf;

/// Run two programs, in any two languages, on a sample of their inputs and compare them; see also `prove`
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  educt validate apply.fl apply.nvil
  educt validate fibb.iswum optimised.de --domain 0..20")]
pub(super) struct Validate {
    /// The program whose meaning is taken as right
    source: PathBuf,

    /// The program that must mean the same
    target: PathBuf,

    /// The most combinations of inputs to try
    #[arg(long, value_name = "N", default_value = "1000", value_parser = options::count)]
    count: u64,

    /// The values to try for each input, or a range of integers such as 0..20
    #[arg(long, value_name = "VALUES", default_value = "any", value_parser = options::Domains, allow_hyphen_values = true)]
    domain: Domain,

    /// The seed for choosing among combinations, if there are more than that
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,

    #[command(flatten)]
    reading: Reading,

    #[command(flatten)]
    spending: Spending,
}

impl Validate {
    /// Points out inputs that will not be compared as the user may think.
    fn note_inputs(&self, validator: &Validator) -> Result<(), Error> {
        let ([ours, theirs], [source, target]) = (validator.inputs()?, &validator.documents);
        if let Some(name) = theirs.difference(&ours).next() {
            remark(format_args!(
                "note: `{name}` is an input of {} and not of {}",
                target.name, source.name
            ));
        }
        if let Some(cid) =
            [source, target].iter().find(|document| document.language == Language::Cid)
            && !(ours.is_empty() && theirs.is_empty() && self.reading.input.is_empty())
        {
            remark(format_args!(
                "note: {} has no inputs: in Cid a free name is a logic variable",
                cid.name
            ));
        }
        Ok(())
    }

    pub(super) fn execute(self, output: &Output) -> Ending {
        let documents = [self.reading.read(&self.source)?, self.reading.read(&self.target)?];
        documents[0].refuse_idle_inputs().or_else(|_| documents[1].refuse_idle_inputs())?;
        let mut validator =
            Validator::new(documents).domain(self.domain).count(self.count).seed(self.seed);
        validator.budgets = self.spending.budgets(&self.reading);
        self.note_inputs(&validator)?;
        let validation = validator.run()?;
        let (status, counts) = (validation.status(), validation.counts);
        if status == Status::Inconclusive
            && validation.undecided.iter().any(|c| !c.inputs.is_empty())
        {
            remark(
                "note: a range such as `--domain 0..20` keeps to inputs on which both end, and `--fuel` gives each more",
            );
        }
        let inputs = validator.inputs()?;
        let is_sample = inputs.iter().any(|names| !names.is_empty());
        let can_prove = validator.documents.iter().all(|document| admit(document.language).is_ok());
        if is_sample && !validation.failed() {
            let advice = if can_prove { "; `educt prove` takes all of them" } else { "" };
            remark(format_args!("note: this only sampled the inputs, and is no proof{advice}"));
        }
        output.result(
            || format!("{}: {validation}", painted(status, status.verdict())),
            || {
                json!({
                    "verdict": status.verdict(), "tried": counts.programs, "agreed": counts.agreed,
                    "undefined": validation.undefined, "sampled": is_sample,
                    "inconclusive": counts.inconclusive, "disagreed": counts.disagreed,
                    "case": validation.case.as_ref().map(case_json),
                    "undecided": validation.undecided.iter().map(case_json).collect::<Vec<_>>(),
                })
            },
        )?;
        Ok(status)
    }
}

pub(super) fn case_json(Case { inputs, source, target }: &Case) -> serde_json::Value {
    let inputs: BTreeMap<_, _> =
        inputs.iter().map(|(name, value)| (name.as_str(), value.to_string())).collect();
    json!({ "inputs": inputs, "source": source.to_string(), "target": target.to_string() })
}
