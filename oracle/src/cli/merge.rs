//! `educt merge`

use super::Ending;
use super::decode::decode;
use super::output::Output;
use super::reports::Reports;
use crate::campaign::{FORMAT, save};
use crate::{Error, Language, Report};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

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

fn read(path: &Path) -> Result<Report, Error> {
    let name = path.display();
    let bytes = std::fs::read(path)
        .map_err(|error| Error::plain(format!("cannot read {name}: {error}")))?;
    let malformed = |error| {
        Error::plain(format!("{name} is not a whole report of `educt fuzz`: {error}"))
            .with_hint("if its shard was killed, run that shard again")
    };
    let text = decode(&bytes).map_err(|error| error.in_file(&name))?.text;
    let json: serde_json::Value = serde_json::from_str(&text).map_err(malformed)?;
    if let Some(format) = json["format"].as_u64().filter(|&format| format > FORMAT.into()) {
        return Err(Error::plain(format!(
            "{name} has format {format}, and this educt reads up to {FORMAT}"
        ))
        .with_hint("merge it with the release that wrote it"));
    }
    serde_json::from_str(&text).map_err(malformed)
}

impl Merge {
    pub(super) fn execute(self, output: &Output) -> Ending {
        self.reports.refuse_one_file()?;
        let first = &self.files[0];
        let mut merged = read(first)?;
        let of = merged.shards.first().map_or(1, |shard| shard.of);
        let mut sources: BTreeMap<u64, &Path> =
            merged.shards.iter().map(|shard| (shard.number, &**first)).collect();
        for path in &self.files[1..] {
            let report = read(path)?;
            let both = |other: &Path| format!("{} and {}", other.display(), path.display());
            if report.campaign != merged.campaign
                || report.shards.iter().any(|shard| shard.of != of)
            {
                return Err(Error::plain(format!("{} are from different campaigns", both(first)))
                    .with_hint(
                        "shards must have the same release, seed, count, languages, options and N",
                    ));
            }
            for shard in &report.shards {
                if let Some(other) = sources.insert(shard.number, path) {
                    return Err(Error::plain(format!(
                        "shard {shard} is repeated: it is in {}",
                        both(other)
                    )));
                }
            }
            merged.absorb(report);
        }
        const MOST_NAMED: usize = 20;
        let missing = (1..=of).filter(|number| !sources.contains_key(number)).take(MOST_NAMED);
        let missing: Vec<_> = missing.map(|number| format!("{number}/{of}")).collect();
        if !missing.is_empty() {
            let error = Error::plain(format!("missing shards: {}", missing.join(", ")));
            return Err(error.with_hint(
                "run each with `educt fuzz … --shard I/N --report FILE`, and merge again",
            ));
        }
        self.out.iter().try_for_each(|folder| save_findings(&mut merged, folder))?;
        self.reports.deliver(&merged, output)
    }
}

fn save_findings(report: &mut Report, folder: &Path) -> Result<(), Error> {
    let options = &report.campaign.options;
    let replay = |path: &Path| {
        let file = shlex::try_quote(path.to_str()?).ok()?;
        Some(format!("educt check {file} {options}").trim_end().into())
    };
    for finding in report.findings.iter_mut().filter(|finding| !finding.known) {
        // The name is made from the report's text, which must not lead out of the folder.
        if !finding.id.chars().all(|c| c.is_ascii_hexdigit())
            || finding.language.parse::<Language>().is_err()
        {
            return Err(Error::plain(
                "a finding in the reports has a malformed `id` or `language`",
            ));
        }
        let stem = finding.stem();
        save(finding, folder, &stem, replay).map_err(|error| {
            Error::plain(format!("cannot save a finding in {}: {error}", folder.display()))
        })?;
    }
    Ok(())
}
