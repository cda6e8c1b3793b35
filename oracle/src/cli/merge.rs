//! `educt merge`

use super::Ending;
use super::decode::decode;
use super::fuzz::Reports;
use super::output::Output;
use crate::campaign::FORMAT;
use crate::{Error, Report};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// Join the JSON reports of all the shards of a campaign
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  educt merge shard-*.json --junit report.xml")]
pub(super) struct Merge {
    /// The reports, from `educt fuzz --shard I/N --report FILE` or `--json`
    #[arg(required = true, value_name = "REPORT")]
    files: Vec<PathBuf>,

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
        self.reports.deliver(&merged, output)
    }
}
