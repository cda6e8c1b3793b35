//! Failures that a user accepts for now.

use super::finding::identity;
use super::harness::{Harness, Selection};
use super::signature::Signature;
use super::{Evidence, Finding};
use crate::evaluate::{EarlyTimeout, Role};
use crate::program::files::{Document, Reading, programs_under};
use crate::{Error, Kind, Profile, Program};
use regex_lite::Regex;
use std::path::{Path, PathBuf};

#[derive(Clone, Default)]
pub(crate) struct Known {
    files: Vec<Record>,
    /// A failure whose output matches one of these is known.
    patterns: Vec<Regex>,
}

/// A saved finding, or any program, and what its comments say of its failure.
#[derive(Clone)]
struct Record {
    program: Program,
    id: String,
    kind: Option<Kind>,
    signature: Option<Signature>,
    /// How a crash ended, which is all that a finding without a signature can be trusted to show.
    status: Option<String>,
}

impl Record {
    fn read(file: &Path) -> Result<Self, Error> {
        let document = Document::read(file, &Reading::default())?;
        let comment = |key| document.comments(key).next().map(|(text, _)| text);
        let (program, said) = (document.program()?, comment("disagreed").unwrap_or_default());
        let how = said.strip_suffix(" (crash)").and_then(|said| said.split_once(" crashed: "));
        Ok(Self {
            id: identity(&program),
            program,
            kind: Kind::ALL.into_iter().find(|kind| said.ends_with(&format!("({kind})"))),
            signature: comment("signature").map(|text| Signature(text.into())),
            status: how.map(|(_, how)| Signature::of_crash(how).status().into()),
        })
    }

    fn allows(&self, finding: &Finding) -> bool {
        self.kind.is_none_or(|kind| kind == finding.kind)
            && self.status.as_ref().is_none_or(|status| status == finding.signature.status())
            && self.signature.as_ref().is_none_or(|s| s.digest() == finding.signature.digest())
    }
}

impl Known {
    /// Adds files, and folders of them.
    pub(crate) fn read(&mut self, paths: &[PathBuf]) -> Result<(), Error> {
        let files: Result<Vec<_>, _> =
            programs_under(paths)?.iter().map(|file| Record::read(file)).collect();
        self.files.extend(files?);
        Ok(())
    }

    pub(crate) fn ignore(&mut self, pattern: &str) -> Result<(), Error> {
        let refusal = |why| Error::plain(format!("`{pattern}` is not a regular expression: {why}"));
        self.patterns.push(Regex::new(&format!("(?m){pattern}")).map_err(refusal)?);
        Ok(())
    }

    pub(crate) fn has_files(&self) -> bool {
        !self.files.is_empty()
    }

    /// Whether `finding` is one of the files, or has a crash's message that one of them records.
    pub(super) fn has(&self, finding: &Finding) -> bool {
        self.files.iter().any(|record| {
            let has_message =
                record.signature.as_ref().is_some_and(|s| s.identifies(&finding.signature));
            record.allows(finding) && (record.id == finding.id || has_message)
        })
    }

    /// The first pattern that the failure's output matches.
    pub(super) fn ignoring(&self, evidence: Evidence<'_>) -> Option<&str> {
        // A reference that contradicts a file is no failure of the subject.
        self.patterns.first().filter(|_| evidence.at_fault().role == Role::Subject)?;
        let matching = |text: &str| self.patterns.iter().find(|pattern| pattern.is_match(text));
        let said = match &evidence.at_fault().answer {
            Ok(outcome) => outcome.to_string(),
            Err(failure) => failure.to_string(),
        };
        let whole = || evidence.quick().transcript(evidence.disagreement.member, evidence.program);
        Some(matching(&said).or_else(|| matching(&whole()?))?.as_str().trim_start_matches("(?m)"))
    }

    /// The finding on each file that still fails as it says, with its cause.
    pub(super) fn findings(
        &self,
        harness: &Harness,
        taken: &Profile,
        stop: &dyn Fn() -> bool,
    ) -> Vec<Finding> {
        /// A larger program is not a shrunk one.
        const MOST_NODES: usize = 200;
        let impatient = harness.timed_early(EarlyTimeout::Shrinking);
        let finding = |record: &Record| {
            let harness = if record.kind == Some(Kind::Hang) { &impatient } else { harness };
            let comparison = harness.compare(&record.program, Selection::All, None);
            let evidence = Evidence::of(harness, &record.program, &comparison)?;
            let finding = Finding { known: true, ..Finding::new(evidence) };
            let is_small = record.program.size() <= MOST_NODES;
            record.allows(&finding).then(|| evidence.explained(finding, is_small, taken))
        };
        let taken = self.files.iter().filter(|record| taken.admits(&record.program));
        taken.take_while(|_| !stop()).filter_map(finding).filter(|_| !stop()).collect()
    }
}
