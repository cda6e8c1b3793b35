//! `educt merge`

use super::Ending;
use super::output::Output;
use super::reports::Reports;
use crate::Report;
use std::path::PathBuf;

/// Join the JSON reports of all the shards of a campaign
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  educt merge shard-*.json --out findings --junit report.xml")]
pub(super) struct Merge {
    /// The reports, from `educt fuzz --shard I/N --report FILE` or `--json`
    #[arg(required = true, value_name = "REPORT")]
    files: Vec<PathBuf>,

    /// Save the reports' findings here
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,

    #[command(flatten)]
    reports: Reports,
}

impl Merge {
    pub(super) fn execute(self, output: &Output) -> Ending {
        // What it was asked to read must not be lost, nor a shard that a glob put after `--report`.
        let is_input = |path: &PathBuf| {
            let real = path.canonicalize().ok();
            self.files.iter().any(|file| file.canonicalize().ok() == real)
                || (path.is_file() && Report::read(path).is_ok_and(|report| report.is_part()))
        };
        self.reports.begin(output, is_input)?;
        let mut merged = Report::merge(&self.files)?;
        self.out.iter().try_for_each(|folder| merged.save_findings(folder))?;
        self.reports.deliver(merged, output)
    }
}
