//! `educt reduce`

use super::options::{self, Features, Reading, Spending, Subjects};
use super::output::{Output, complain, remark};
use super::{Ending, Status, signals};
use crate::campaign::verdict::Verdict;
use crate::campaign::{Evidence, Shrinking};
use crate::evaluate::external;
use crate::{Command, Error, Finding, Program};
use serde_json::json;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

/// Print the smallest program found that fails in the same way
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  educt reduce big.fl --against './mine {}' > small.fl
  educt reduce big.fl --test './mine {} 2>&1 | grep -q overflow'
  educt reduce big.nvil --optimizer './opt {}'")]
pub(super) struct Reduce {
    /// The program that fails, or - for standard input
    file: PathBuf,

    /// Shrink while this command exits with 0 on the file {}, in place of comparing evaluators
    #[arg(long, value_name = "CMD {}", group = "command", conflicts_with_all = ["with", "optimizer"])]
    test: Option<String>,

    /// Shrink for at most this long
    #[arg(long, value_name = "TIME", visible_alias = "time", value_parser = options::duration)]
    shrink_time: Option<Duration>,

    /// The number of candidates to try at once
    #[arg(long, short, value_name = "J", value_parser = options::positive, default_value = "1")]
    jobs: NonZeroUsize,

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
        let (program, profile) =
            (document.program()?, self.subjects.narrow(self.features.profile())?);
        if let Some(why) = profile.objection(&program) {
            return Err(Error::plain(why).in_file(&document.name));
        }
        signals::watch()?;
        let (jobs, time) = (self.jobs.get(), self.shrink_time);
        let shrinking =
            Shrinking { profile: &profile, jobs, time, stop: &external::is_interrupted };
        if let Some(test) = &self.test {
            return by_test(
                &self.subjects.set_up(Command::new(test), &profile)?,
                &program,
                shrinking,
                output,
            );
        }
        let harness = self.subjects.harness(
            &[program.language()],
            &profile,
            self.spending.budgets(&self.reading),
            jobs,
        )?;
        let comparison = harness.compare_file(&program, None);
        let trouble = || harness.trouble().filter(|_| !external::is_interrupted());
        trouble().map_or(Ok(()), |why| Err(Error::plain(why)))?;
        if external::is_interrupted() {
            remark("inconclusive: interrupted");
            return Ok(Status::Inconclusive);
        }
        let Some(evidence) = Evidence::of(&harness, &program, &comparison) else {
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
        let stop = &|| external::is_interrupted() || harness.trouble().is_some();
        let finding = evidence.investigate(Shrinking { stop, ..shrinking }, &profile);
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

fn by_test(test: &Command, program: &Program, shrinking: Shrinking<'_>, output: &Output) -> Ending {
    let (small, is_finished) = test.reduce_with(program, shrinking)?;
    let unfinished = if is_finished { "" } else { ", and was cut short" };
    remark(format_args!("reduced from {} nodes to {}{unfinished}", program.size(), small.size()));
    let text = small.to_string();
    output.result(
        || text.trim_end(),
        || json!({ "program": text, "nodes": small.size(), "interrupted": !is_finished }),
    )?;
    Ok(if external::is_interrupted() { Status::Inconclusive } else { Status::Success })
}
