//! `educt laws`

use super::options::{self, selected};
use super::output::{self, Output, painted};
use super::{Ending, Status};
use crate::papers::laws::{self, Counterexample, Record};
use serde_json::json;

/// Check the papers' theorems on generated programs
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  educt laws\n  educt laws 1991 --count 5000 --seed 2")]
pub(super) struct Laws {
    /// Laws, or parts of their names or citations [default: all]
    names: Vec<String>,

    /// The seed
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,

    /// How many programs to try each law on
    #[arg(long, value_name = "N", default_value = "500", value_parser = options::count)]
    count: u64,
}

fn judge(record: &Record) -> (Status, &'static str) {
    match (record.status, &record.counterexample) {
        (laws::Status::Holds, Some(_)) => (Status::Disagreed, "BROKEN"),
        (laws::Status::Holds, None) if record.held > 0 => (Status::Success, "holds"),
        (laws::Status::FailsAsPrinted, Some(_)) => (Status::Success, "erratum"),
        (laws::Status::LeftOpen, Some(_)) => (Status::Success, "gap"),
        (_, None) => (Status::Inconclusive, "untested"),
    }
}

impl Laws {
    pub(super) fn execute(self, output: &Output) -> Ending {
        let laws = selected(laws::all(), &self.names, "law", |law| [law.name, law.citation])?;
        let bar = output::progress_bar(Some(laws.len() as u64), "laws");
        let mut records = Vec::new();
        for law in &laws {
            let record = law.run(self.seed, self.count);
            let (Record { name, citation, statement, cases, held, .. }, (status, word)) =
                (&record, judge(&record));
            let mut text = format!(
                "{} {name} ({citation})\n         {statement}\n",
                painted(status, format_args!("{word:8}"))
            );
            text += &match &record.counterexample {
                None => format!("         its premise held in {held} of {cases} cases"),
                Some(Counterexample { program, fault }) => {
                    format!(
                        "         {fault}, on case {cases}, shrunk to\n           {}",
                        program.trim_end().replace('\n', "\n           ")
                    )
                }
            };
            bar.suspend(|| output.text(text))?;
            bar.inc(1);
            records.push(record);
        }
        bar.finish_and_clear();
        let status =
            records.iter().map(|record| judge(record).0).max().unwrap_or(Status::Inconclusive);
        let count = |word| records.iter().filter(|record| judge(record).1 == word).count();
        let [hold, errors, gaps, broken, untested] =
            ["holds", "erratum", "gap", "BROKEN", "untested"].map(count);
        let totals = format!(
            "{hold} hold, {errors} are errors in a paper, {gaps} are gaps in one, {broken} are broken, {untested} untested"
        );
        output.result(
            || format!("\n{}: {totals}", painted(status, status.verdict())),
            || json!({ "verdict": status.verdict(), "seed": self.seed, "laws": records }),
        )?;
        Ok(status)
    }
}
