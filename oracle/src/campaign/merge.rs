//! Reading reports, and joining those of a campaign's shards.

use super::{FORMAT, Report, store};
use crate::program::files::decode;
use crate::{Error, Language};
use std::collections::BTreeMap;
use std::io::Read;
use std::path::Path;

impl Report {
    /// Reads a JSON report of this or any earlier release.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let name = path.display();
        // A device may never end.
        const MOST_BYTES: u64 = 1 << 30;
        let mut bytes = Vec::new();
        std::fs::File::open(path)
            .and_then(|file| file.take(MOST_BYTES).read_to_end(&mut bytes))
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

    /// Joins the JSON reports of all the shards of one campaign.
    pub fn merge(files: &[impl AsRef<Path>]) -> Result<Self, Error> {
        let mut files = files.iter().map(AsRef::as_ref);
        let first = files.next().ok_or_else(|| Error::plain("there are no reports to merge"))?;
        let mut merged = Self::read(first)?;
        let of = merged.shards.first().map_or(1, |shard| shard.of);
        let mut sources: BTreeMap<u64, &Path> =
            merged.shards.iter().map(|shard| (shard.number, first)).collect();
        for path in files {
            let report = Self::read(path)?;
            let both = |other: &Path| format!("{} and {}", other.display(), path.display());
            if report.campaign != merged.campaign
                || report.shards.iter().any(|shard| shard.of != of)
            {
                return Err(Error::plain(format!("{} are from different campaigns", both(first)))
                    .with_hint(
                        "shards must have the same release, seed, count, languages, options, `--from` programs and N",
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
        Ok(merged)
    }

    /// Whether it covers only some of its campaign's shards.
    pub(crate) fn is_part(&self) -> bool {
        self.shards.iter().any(|shard| shard.of > self.shards.len() as u64)
    }

    pub(crate) fn save_findings(&mut self, folder: &Path) -> Result<(), Error> {
        for finding in self.findings.iter_mut().filter(|finding| !finding.known) {
            // The name is made from the report's text, which must not lead out of the folder.
            if !finding.id.chars().all(|c| c.is_ascii_hexdigit())
                || finding.language.parse::<Language>().is_err()
            {
                return Err(Error::plain(
                    "a finding in the reports has a malformed `id` or `language`",
                ));
            }
            let stem = finding.stem();
            store::save(finding, folder, &stem, Some(&self.campaign.options))
                .map_err(Error::plain)?;
        }
        Ok(())
    }
}
