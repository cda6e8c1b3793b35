//! The verdict on one file, and who really agreed with what.

use super::Suite;
use crate::Error;
use crate::campaign::harness::Comparison;
use crate::campaign::triage::{Audit, Triage};
use crate::campaign::verdict::{self, Run, Status, Verdict};
use crate::campaign::{Evidence, Shrinking};
use crate::evaluate::Role;
use crate::program::files::Document;
use educt_semantics::diagnostic::abridge;
use educt_semantics::outcome::Outcome;
use serde::Serialize;
use std::path::Path;

/// What became of one file.
#[derive(Serialize)]
pub(crate) struct Entry {
    pub(crate) file: String,
    #[serde(skip)]
    pub(crate) status: Status,
    /// Whether it is inconclusive only because a subject failed on ⊥, as it may.
    #[serde(skip)]
    pub(super) is_excused: bool,
    verdict: &'static str,
    /// Whether it disagreed as a known failure does.
    pub(crate) known: bool,
    /// The outcome that was agreed on, or what went wrong.
    pub(crate) summary: String,
    evaluators: Vec<Row>,
    #[serde(skip)]
    pub(crate) warnings: Vec<String>,
    /// Why it was refused.
    #[serde(skip)]
    pub(crate) error: Option<Error>,
}

#[derive(Serialize)]
struct Row {
    evaluator: String,
    outcome: Option<String>,
    failure: Option<String>,
    steps: u64,
}

impl Entry {
    fn new(path: &Path, status: Status, summary: impl Into<String>) -> Self {
        Self {
            file: path.display().to_string(),
            status,
            is_excused: false,
            verdict: status.verdict(),
            known: false,
            summary: summary.into(),
            evaluators: Vec::new(),
            warnings: Vec::new(),
            error: None,
        }
    }

    fn refused(path: &Path, error: Error) -> Self {
        let entry = Self::new(path, Status::Refused, error.message());
        Self { error: Some(error), ..entry }
    }

    /// A line for each evaluator.
    pub(crate) fn table(&self) -> String {
        let width = self.evaluators.iter().map(|row| row.evaluator.len()).max().unwrap_or(0);
        let row = |Row { evaluator, outcome, failure, .. }: &Row| {
            let said = outcome.as_ref().or(failure.as_ref()).map_or("", String::as_str);
            format!("  {evaluator:width$}  {}\n", crate::message::escape::line(&abridge(said, 200)))
        };
        self.evaluators.iter().map(row).collect()
    }
}

impl Suite {
    pub(super) fn compare(&self, path: &Path) -> Entry {
        let document = match Document::read(path, &self.reading) {
            Ok(document) => document,
            Err(error) => return Entry::refused(path, error),
        };
        let mut entry = self.judge(path, &document).unwrap_or_else(|e| Entry::refused(path, e));
        entry.warnings.extend(document.warnings);
        entry
    }

    fn judge(&self, path: &Path, document: &Document) -> Result<Entry, Error> {
        if document.expects_refusal() {
            let (status, summary) = match document.program() {
                Ok(_) => (
                    Status::Disagreed,
                    "the file expects to be refused, but it is a program".into(),
                ),
                Err(error) => (Status::Success, format!("refused: {}", error.message())),
            };
            return Ok(Entry::new(path, status, summary));
        }
        let (program, stated) = (document.program()?, document.expected_outcome()?);
        if let Some(why) = self.profile.objection(&program) {
            return Ok(Entry::new(path, Status::Inconclusive, format!("it was not run: {why}")));
        }
        let comparison = self.harness.compare_file(&program, stated.as_ref());
        let Comparison { runs, verdict, .. } = &comparison;
        let expected = verdict::expected(runs, stated.as_ref());
        let is_excused = matches!(verdict, Verdict::Inconclusive)
            && matches!(expected, Some(Outcome::Undefined(_)))
            && runs.iter().any(|t| t.decisive && t.answer.is_err());
        let (status, summary) = match is_excused {
            true => (Status::Inconclusive, "it is undefined, so the subject may fail".into()),
            false => self.summarise(&comparison, stated.as_ref()),
        };
        let row = |t: &Run| Row {
            evaluator: self.harness.name(t.member).into(),
            outcome: t.answer.as_ref().ok().map(ToString::to_string),
            failure: t.answer.as_ref().err().map(ToString::to_string),
            steps: t.steps,
        };
        Ok(Entry {
            evaluators: runs.iter().map(row).collect(),
            is_excused,
            warnings: document.warnings_about(&program),
            known: Evidence::of(&self.harness, &program, &comparison)
                .is_some_and(|e| self.is_known(e)),
            ..Entry::new(path, status, summary)
        })
    }

    /// As in a campaign, a program is known if a known failure explains it, or it shrinks to one.
    fn is_known(&self, evidence: Evidence<'_>) -> bool {
        if !self.known.has_files() {
            return self.known.ignoring(evidence).is_some();
        }
        let stop = &|| self.is_cut_short();
        let triage =
            self.triage.get_or_init(|| Triage::new(&self.known, &self.harness, self.profile, stop));
        triage
            .finding(evidence, Shrinking::new(&self.profile, stop), Audit::Never, &mut || ())
            .known
    }

    fn summarise(&self, comparison: &Comparison, stated: Option<&Outcome>) -> (Status, String) {
        let runs = &comparison.runs;
        let said = |t: &Run| format!("{} {}", self.harness.name(t.member), t.said());
        let expected = verdict::expected(runs, stated)
            .map(|outcome| abridge(&outcome.to_string(), 120).into_owned());
        match comparison.verdict {
            Verdict::Disagreed(disagreement) => {
                let at_fault = runs.iter().find(|t| t.member == disagreement.member).map(said);
                let source = match stated.is_some_and(Outcome::is_definite) {
                    true => "the file expects",
                    false => "the reference gave",
                };
                let contrast =
                    expected.map(|outcome| format!("{source} {outcome}, but ")).unwrap_or_default();
                let at_fault = at_fault.unwrap_or_default();
                (Status::Disagreed, format!("{contrast}{at_fault} ({})", disagreement.kind))
            }
            _ if runs.is_empty() => (Status::Inconclusive, "none of the evaluators runs it".into()),
            _ if matches!(stated, Some(Outcome::Unknown(..))) => {
                match runs.iter().find(|t| has_more_than_bottom(t)) {
                    Some(t) => {
                        (Status::Disagreed, format!("the file expects unknown, but {}", said(t)))
                    }
                    None => (Status::Success, "unknown, as the file expects".into()),
                }
            }
            Verdict::Agreed => (Status::Success, expected.unwrap_or_default() + &self.caveat(runs)),
            Verdict::Inconclusive => (Status::Inconclusive, why_inconclusive(runs)),
        }
    }

    /// Who agreed, unless all did.
    fn caveat(&self, runs: &[Run]) -> String {
        let names = |is_definite| {
            let chosen = runs.iter().filter(|t| t.definite().is_some() == is_definite);
            chosen.map(|t| self.harness.name(t.member)).collect::<Vec<_>>().join(", ")
        };
        let (agreed, undecided) = (names(true), names(false));
        match runs.iter().any(|t| t.role == Role::Reference && t.definite().is_some()) {
            false => {
                format!(" (only {agreed} agreed, with the file's `expect:` and with no reference)")
            }
            true if undecided.is_empty() => String::new(),
            true => format!(" (no outcome from {undecided})"),
        }
    }
}

fn why_inconclusive(runs: &[Run]) -> String {
    // A command that prints `unknown` has spent none of our budgets.
    let limit = runs.iter().find_map(|run| match run.answer {
        Ok(Outcome::Unknown(limit, _)) if run.steps > 0 => Some(format!(": {limit}")),
        _ => None,
    });
    format!(
        "no reference and subject reached the same definite outcome{}",
        limit.unwrap_or_default()
    )
}

fn has_more_than_bottom(run: &Run) -> bool {
    matches!(run.answer, Ok(Outcome::Value(_) | Outcome::Error(_)))
}
