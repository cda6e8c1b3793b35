//! `educt reduce`

use super::options::{Features, Reading, Spending, Subjects};
use super::output::{Output, complain, remark};
use super::{Ending, Status, signals};
use crate::campaign::Evidence;
use crate::campaign::verdict::Verdict;
use crate::evaluate::external;
use crate::{Error, Finding};
use serde_json::json;
use std::path::PathBuf;

/// Print the smallest program found that fails in the same way
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  educt reduce big.fl --against './mine {}' > small.fl
  educt reduce big.nvil --optimizer './opt {}'")]
pub(super) struct Reduce {
    /// The program that fails, or - for standard input
    file: PathBuf,

    #[command(flatten)]
    reading: Reading,

    #[command(flatten)]
    spending: Spending,

    #[command(flatten)]
    subjects: Subjects,

    #[command(flatten)]
    features: Features,
}

impl Reduce {
    pub(super) fn execute(self, output: &Output) -> Ending {
        let document = self.reading.read(&self.file)?;
        document.refuse_idle_inputs()?;
        let (program, profile) = (document.program()?, self.features.profile());
        if let Some(why) = profile.objection(&program) {
            return Err(Error::plain(why).in_file(&document.name));
        }
        signals::watch()?;
        let harness = self.subjects.harness(
            &[program.language()],
            &profile,
            self.spending.budgets(&self.reading),
        )?;
        let comparison = harness.compare_file(&program, None);
        let trouble = || harness.trouble().filter(|_| !external::is_interrupted());
        trouble().map_or(Ok(()), |why| Err(Error::plain(why)))?;
        if external::is_interrupted() {
            remark("inconclusive: interrupted");
            return Ok(Status::Inconclusive);
        }
        let Verdict::Disagreed(disagreement) = comparison.verdict else {
            let status = if matches!(comparison.verdict, Verdict::Agreed) {
                Status::Success
            } else {
                Status::Inconclusive
            };
            remark(format_args!(
                "{}: no evaluator is at fault on {}, so there is nothing to reduce (an `expect:` comment plays no part here)",
                status.verdict(),
                document.name
            ));
            if output.is_json() {
                output.result(
                    String::new,
                    || json!({ "verdict": status.verdict(), "finding": null }),
                )?;
            }
            return Ok(status);
        };
        let fault =
            Evidence { harness: &harness, program: &program, runs: &comparison.runs, disagreement };
        let stop = || external::is_interrupted() || harness.trouble().is_some();
        let finding = Finding::shrunk(fault, &profile, stop);
        let finding = Finding { occurrences: 0, ..finding };
        remark(format_args!("reduced from {} nodes to {}", program.size(), finding.nodes));
        output.result(
            || finding.to_string().trim_end().to_owned(),
            || json!({ "verdict": "disagreed", "finding": finding }),
        )?;
        // What was reached is printed all the same, so that it is not lost.
        trouble().iter().for_each(|why| complain(&Error::plain(*why)));
        Ok(if trouble().is_some() { Status::Refused } else { Status::Disagreed })
    }
}
