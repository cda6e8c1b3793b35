//! How `fuzz` and `merge` end: the verdict on a report, and where the report goes.

use super::options;
use super::output::{self, Output, painted, remark};
use super::{Ending, Status, junit};
use crate::{Counts, Error, Report};
use std::path::PathBuf;

#[derive(clap::Args)]
pub(super) struct Reports {
    /// Write the JSON report to a file
    #[arg(long, value_name = "FILE", value_parser = options::report_file)]
    report: Option<PathBuf>,

    /// Write a JUnit report
    #[arg(long, value_name = "FILE", value_parser = options::report_file)]
    junit: Option<PathBuf>,

    /// Be inconclusive unless this share of each language's programs agreed, such as 90%
    #[arg(long, value_name = "PERCENT", value_parser = percent)]
    min_agreed: Option<f64>,
}

fn percent(text: &str) -> Result<f64, &'static str> {
    let number = text.strip_suffix('%').and_then(|number| number.trim().parse().ok());
    number
        .filter(|n| (0.0..=100.0).contains(n))
        .ok_or("expected a share from 0% to 100%, with its `%`")
}

/// In words, a language in which less than `least` per cent of the programs agreed.
fn shortfall(report: &Report, least: f64) -> Option<String> {
    report.languages.iter().find_map(|(language, population)| {
        let Counts { programs, agreed, .. } = population.counts;
        (100.0 * (agreed as f64) < least * programs as f64)
            .then(|| format!("only {agreed} of {programs} {language} programs agreed"))
    })
}

impl Reports {
    pub(super) fn refuse_one_file(&self) -> Result<(), Error> {
        match self.report.is_some() && self.report == self.junit {
            true => Err(Error::plain("`--report` and `--junit` name the same file")),
            false => Ok(()),
        }
    }

    /// The status, and the summary's last line.
    fn judge(&self, report: &Report) -> (Status, String) {
        const WORTH_A_WARNING: f64 = 50.0;
        if !report.passed() {
            let status = if report.failed() { Status::Disagreed } else { Status::Inconclusive };
            return (status, report.verdict());
        }
        match (self.min_agreed, shortfall(report, self.min_agreed.unwrap_or(WORTH_A_WARNING))) {
            (Some(least), Some(few)) => {
                return (
                    Status::Inconclusive,
                    format!("inconclusive: {few}, which is under {least}%"),
                );
            }
            (None, Some(few)) => {
                remark(format_args!("warning: {few}; `--min-agreed` can require more"))
            }
            (_, None) => {}
        }
        (Status::Success, report.verdict())
    }

    pub(super) fn deliver(&self, report: &Report, output: &Output) -> Ending {
        let (status, verdict) = self.judge(report);
        let summary = || report.to_string().replace(&report.verdict(), &painted(status, &verdict));
        let json = |path: &PathBuf| output::write_file(path, &(output::to_json(report)? + "\n"));
        let junit =
            |path: &PathBuf| output::write_file(path, &junit::campaign(report, status, &verdict));
        // Each is attempted whatever becomes of the others, so that a long campaign is not lost.
        let deliveries = [
            output.result(summary, || report),
            self.report.iter().try_for_each(json),
            self.junit.iter().try_for_each(junit),
        ];
        let errors: Vec<_> = deliveries.into_iter().filter_map(Result::err).collect();
        errors.iter().for_each(output::complain);
        Ok(if errors.is_empty() { status } else { status.max(Status::BadInput) })
    }
}
