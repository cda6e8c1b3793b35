//! `educt check`

use super::options::{self, Accepted, Features, Reading, Spending, Subjects};
use super::output::{self, Output, painted};
use super::{Ending, Status, signals};
use crate::Error;
use crate::campaign::FORMAT;
use crate::campaign::suite::{Entry, Results, Suite};
use crate::program::files;
use educt_semantics::diagnostic::{abridge, counted};
use serde_json::json;
use std::collections::BTreeSet;
use std::num::NonZeroUsize;
use std::path::PathBuf;

/// Run every evaluator that applies on each file, and compare them with each other and with the
/// file's `// expect:` comment
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  educt check apply.fl
  educt check findings/ --against './mine {}'
  educt check suite/ --with denotational,engine --junit report.xml")]
pub(super) struct Check {
    /// Files, folders, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// Write a JUnit report
    #[arg(long, value_name = "FILE", value_parser = options::report_file())]
    junit: Option<PathBuf>,

    /// The number of files to check at once
    #[arg(long, short, value_name = "J", value_parser = options::positive, default_value = "1")]
    jobs: NonZeroUsize,

    #[command(flatten)]
    reading: Reading,

    #[command(flatten)]
    spending: Spending,

    #[command(flatten)]
    subjects: Subjects,

    #[command(flatten)]
    accepted: Accepted,

    #[command(flatten)]
    features: Features,
}

impl Check {
    pub(super) fn execute(self, output: &Output) -> Ending {
        self.junit.iter().try_for_each(|path| output.begin_junit(path, "educt check"))?;
        signals::watch()?;
        let files = files::programs_under(&self.paths)?;
        let languages: BTreeSet<_> = files
            .iter()
            .filter_map(|file| self.reading.lang.or(files::language_of(file)))
            .collect();
        let (languages, profile) =
            (Vec::from_iter(languages), self.subjects.narrow(self.features.profile())?);
        let known = self.accepted.read()?;
        let harness = self.subjects.harness(
            &languages,
            &profile,
            self.spending.budgets(&self.reading),
            self.jobs.get(),
        )?;
        let is_alone = files.len() == 1;
        let suite = Suite {
            files,
            reading: self.reading.settings(),
            harness,
            profile,
            known,
            triage: Default::default(),
        };
        let results = suite.run(self.jobs.get(), |entry| show(entry, is_alone, output))?;
        conclude(&results, output)?;
        self.junit.iter().try_for_each(|path| files::replace(path, &results.junit()))?;
        Ok(results.status())
    }
}

fn show(entry: &Entry, is_alone: bool, output: &Output) -> Result<(), Error> {
    output::warn(&entry.warnings);
    entry.error.iter().for_each(output::complain);
    let table =
        if is_alone || entry.status != Status::Success { entry.table() } else { String::new() };
    let verdict = match entry.known {
        true => painted(Status::Inconclusive, format_args!("{:12}", "known")),
        false => painted(entry.status, format_args!("{:12}", entry.status.verdict())),
    };
    output.text(format_args!("{table}{verdict} {}: {}", entry.file, abridge(&entry.summary, 400)))
}

fn conclude(results: &Results, output: &Output) -> Result<(), Error> {
    let (Results { entries, unfinished }, status) = (results, results.status());
    let [agreed, inconclusive, disagreed, refused] =
        [Status::Success, Status::Inconclusive, Status::Disagreed, Status::Refused]
            .map(|status| results.count(status));
    let known = entries.iter().filter(|entry| entry.known).count();
    let unfinished = unfinished.as_ref().map(|(_, why)| why);
    let text = || {
        format!(
            "{}: {}; {agreed} agreed, {inconclusive} inconclusive, {disagreed} disagreed, {refused} refused{}{}",
            painted(status, status.verdict()),
            counted(entries.len(), "file"),
            if known > 0 { format!("; {known} known to fail") } else { String::new() },
            unfinished.map(|why| format!("; {why}")).unwrap_or_default(),
        )
    };
    output.result(text, || {
        json!({
            "format": FORMAT, "verdict": status.verdict(), "programs": entries.len(), "agreed": agreed,
            "inconclusive": inconclusive, "disagreed": disagreed, "refused": refused, "known": known,
            "unfinished": unfinished, "files": entries,
        })
    })
}
