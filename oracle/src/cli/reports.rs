//! How `fuzz` and `merge` end: the verdict on a report, and where the report goes.

use super::output::{self, Output, painted, remark};
use super::{Ending, Status, options};
use crate::campaign::junit;
use crate::program::files;
use crate::{Error, ProofReport, Report};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub(super) struct Reports {
    /// Write the JSON report to a file
    #[arg(long, value_name = "FILE", value_parser = options::report_file())]
    pub(super) report: Option<PathBuf>,

    /// Write a JUnit report
    #[arg(long, value_name = "FILE", value_parser = options::report_file())]
    pub(super) junit: Option<PathBuf>,

    /// Be inconclusive unless this share of each language's programs agreed, such as 90%
    #[arg(long, value_name = "PERCENT", value_parser = percent)]
    pub(super) min_agreed: Option<f64>,
}

fn percent(text: &str) -> Result<f64, &'static str> {
    let number = text.strip_suffix('%').and_then(|number| number.trim().parse().ok());
    number
        .filter(|n| (0.0..=100.0).contains(n))
        .ok_or("expected a share from 0% to 100%, with its `%`")
}

/// Takes away the report at `path`, if there is one, so that it cannot pass for this run's.
fn withdraw(path: &Path) -> std::io::Result<()> {
    let is_ours = || {
        Report::read(path).is_ok()
            || std::fs::read_to_string(path)
                .is_ok_and(|text| junit::is_ours(&text) || ProofReport::is_ours(&text))
    };
    if !path.is_file() || !is_ours() {
        return Ok(());
    }
    // A link stays, and a file in a folder that cannot be changed can still be emptied.
    match !path.is_symlink() && std::fs::remove_file(path).is_ok() {
        true => Ok(()),
        false => std::fs::write(path, ""),
    }
}

/// The same for a `fuzz` or `check` whose arguments could not be parsed.
pub(super) fn withdraw_named(arguments: &[OsString]) {
    let is_merge = arguments.iter().any(|argument| argument == "merge");
    // The `--report` of `merge` may be one of its inputs.
    for flag in ["--junit"].into_iter().chain((!is_merge).then_some("--report")) {
        let apart =
            arguments.windows(2).filter(|pair| pair[0] == flag).map(|pair| Path::new(&pair[1]));
        let joined =
            arguments.iter().filter_map(|a| a.to_str()?.strip_prefix(flag)?.strip_prefix('='));
        apart.chain(joined.map(Path::new)).for_each(|path| _ = withdraw(path));
    }
}

impl Reports {
    /// Takes away earlier reports, unless `is_input`. It comes first in a command, since all else can fail.
    pub(super) fn begin(
        &self,
        output: &Output,
        is_input: impl Fn(&PathBuf) -> bool,
    ) -> Result<(), Error> {
        let withdrawn = self.report.iter().filter(|path| !is_input(path)).try_for_each(|path| {
            withdraw(path)
                .map_err(|error| Error::plain(format!("cannot write {}: {error}", path.display())))
        });
        if self.report.is_some() && self.report == self.junit {
            return Err(Error::plain("`--report` and `--junit` name the same file"));
        }
        let mut junit = self.junit.iter().filter(|path| !is_input(path));
        junit.try_for_each(|path| output.begin_junit(path, "educt fuzz")).and(withdrawn)
    }

    /// The status, and the summary's last line.
    fn judge(&self, report: &Report) -> (Status, String) {
        const WORTH_A_WARNING: f64 = 50.0;
        if !report.passed() {
            return (report.status(), report.verdict());
        }
        match (self.min_agreed, report.shortfall(self.min_agreed.unwrap_or(WORTH_A_WARNING))) {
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

    /// Each file is attempted whatever becomes of the other, so that a long campaign is not lost.
    fn write(&self, report: &Report, status: Status, verdict: &str) -> Vec<Error> {
        let json = |path| files::replace(path, &(output::to_json(report)? + "\n"));
        let junit = |path| files::replace(path, &junit::campaign(report, status, verdict));
        let results = [self.report.as_deref().map(json), self.junit.as_deref().map(junit)];
        results.into_iter().filter_map(|result| result?.err()).collect()
    }

    pub(super) fn deliver(&self, mut report: Report, output: &Output) -> Ending {
        let (status, verdict) = self.judge(&report);
        let summary = || report.to_string().replace(&report.verdict(), &painted(status, &verdict));
        let printed = output.result(summary, || &report).and(output::remarks_written());
        let errors = match printed {
            Ok(()) => self.write(&report, status, &verdict),
            Err(error) => vec![error],
        };
        let Some(first) = errors.first() else { return Ok(status) };
        errors.iter().for_each(output::complain);
        // Whichever report can be written must tell of the one that could not.
        report.trouble.get_or_insert_with(|| first.message().into());
        let more = self.write(&report, report.status(), &report.verdict());
        more.iter().filter(|error| !errors.contains(error)).for_each(output::complain);
        Ok(report.status())
    }
}
