//! `educt check`

use super::document::{files_under, language_of};
use super::options::{Features, Reading, Spending, Subjects};
use super::output::{self, Output, painted};
use super::{Document, Ending, Status, junit, process};
use crate::Error;
use crate::cross_check::{Attendance, Panel};
use crate::verdict::{self, Testimony, Verdict};
use educt_semantics::diagnostic::{abridge, counted};
use educt_semantics::outcome::Outcome;
use serde::Serialize;
use serde_json::json;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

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
    #[arg(long, value_name = "FILE", value_parser = super::options::report_file)]
    junit: Option<PathBuf>,

    #[command(flatten)]
    reading: Reading,

    #[command(flatten)]
    spending: Spending,

    #[command(flatten)]
    subjects: Subjects,

    #[command(flatten)]
    features: Features,
}

/// What became of one file.
#[derive(Serialize)]
struct Entry {
    file: String,
    #[serde(skip)]
    status: Status,
    /// Whether it is inconclusive only because a subject failed on ⊥, as it may.
    #[serde(skip)]
    is_excused: bool,
    verdict: &'static str,
    /// The outcome that was agreed on, or what went wrong.
    summary: String,
    evaluators: Vec<Row>,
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
        let (file, summary) = (path.display().to_string(), summary.into());
        Self {
            file,
            status,
            is_excused: false,
            verdict: status.verdict(),
            summary,
            evaluators: Vec::new(),
        }
    }

    fn table(&self) -> String {
        let width = self.evaluators.iter().map(|row| row.evaluator.len()).max().unwrap_or(0);
        let row = |Row { evaluator, outcome, failure, .. }: &Row| {
            let said = outcome.as_ref().or(failure.as_ref()).map_or("", String::as_str);
            format!("  {evaluator:width$}  {}\n", abridge(said, 200))
        };
        self.evaluators.iter().map(row).collect()
    }

    fn line(&self) -> String {
        format!(
            "{} {}: {}",
            painted(self.status, format_args!("{:12}", self.verdict)),
            self.file,
            abridge(&self.summary, 400)
        )
    }
}

impl Check {
    pub(super) fn execute(self, output: &Output) -> Ending {
        let files = self
            .paths
            .iter()
            .map(|path| files_under(path))
            .collect::<Result<Vec<_>, _>>()?
            .concat();
        let languages: BTreeSet<_> =
            files.iter().filter_map(|file| self.reading.lang.or(language_of(file))).collect();
        let (languages, profile) = (Vec::from_iter(languages), self.features.profile());
        let panel =
            self.subjects.panel(&languages, &profile, self.spending.allowance(&self.reading))?;
        let mut entries = Vec::new();
        for file in &files {
            let entry = self.examine(file, &panel).unwrap_or_else(|error| {
                output::complain(&error);
                Entry::new(file, Status::BadInput, error.message())
            });
            if process::is_interrupted() {
                break;
            }
            let table = if files.len() == 1 || entry.status != Status::Success {
                entry.table()
            } else {
                String::new()
            };
            output.text(format_args!("{table}{}", entry.line()))?;
            entries.push(entry);
        }

        let is_partial = entries.is_empty() || entries.len() < files.len();
        let some_agreed = entries.iter().any(|entry| entry.status == Status::Success);
        let status = entries
            .iter()
            .filter(|entry| !(entry.is_excused && some_agreed))
            .map(|entry| entry.status)
            .chain(is_partial.then_some(Status::Inconclusive));
        let status = status.max().unwrap_or(Status::Success);
        if let Some(path) = &self.junit {
            let case = |e: &Entry| junit::Case {
                name: e.file.clone(),
                status: e.status,
                message: e.summary.clone(),
                text: e.table(),
            };
            output::write_file(
                path,
                &junit::suite("educt check", entries.iter().map(case).collect()),
            )?;
        }
        let count = |status| entries.iter().filter(|entry| entry.status == status).count();
        let [agreed, inconclusive, disagreed, refused] =
            [Status::Success, Status::Inconclusive, Status::Disagreed, Status::BadInput].map(count);
        let totals = format!(
            "{agreed} agreed, {inconclusive} inconclusive, {disagreed} disagreed, {refused} refused"
        );
        output.result(
            || format!("{}: {}; {totals}", painted(status, status.verdict()), counted(entries.len(), "file")),
            || {
                json!({
                    "format": crate::campaign::FORMAT, "verdict": status.verdict(), "programs": entries.len(), "agreed": agreed,
                    "inconclusive": inconclusive, "disagreed": disagreed, "refused": refused, "files": entries,
                })
            },
        )?;
        Ok(status)
    }

    fn examine(&self, path: &Path, panel: &Panel) -> Result<Entry, Error> {
        let document = Document::read(path, &self.reading)?;
        if document.expects_refusal() {
            return Ok(match document.program() {
                Ok(_) => Entry::new(
                    path,
                    Status::Disagreed,
                    "the file expects to be refused, but it is a program",
                ),
                Err(error) => {
                    Entry::new(path, Status::Success, format!("refused: {}", error.message()))
                }
            });
        }
        let (program, stated) = (document.program()?, document.expected_outcome()?);
        document.warn(&program);
        if let Some(why) = self.features.profile().objection(&program) {
            return Ok(Entry::new(path, Status::Inconclusive, format!("it was not run: {why}")));
        }
        let examination = panel.examine(&program, Attendance::All, stated.as_ref());
        let testimonies = &examination.testimonies;
        let said = |t: &Testimony| format!("{} {}", panel.name(t.member), t.said());
        let expected = verdict::expected(testimonies, stated.as_ref())
            .map(|o| abridge(&o.to_string(), 120).into_owned());
        let is_excused = matches!(examination.verdict, Verdict::Inconclusive)
            && matches!(
                verdict::expected(testimonies, stated.as_ref()),
                Some(Outcome::Undefined(_))
            )
            && testimonies.iter().any(|t| t.decisive && t.answer.is_err());
        let (status, summary) = match examination.verdict {
            Verdict::Disagreed(dissent) => {
                let at_fault = testimonies
                    .iter()
                    .find(|t| t.member == dissent.member)
                    .map(said)
                    .unwrap_or_default();
                let source =
                    if stated.is_some() { "the file expects" } else { "the reference gave" };
                let contrast =
                    expected.map(|outcome| format!("{source} {outcome}, but ")).unwrap_or_default();
                (Status::Disagreed, format!("{contrast}{at_fault} ({})", dissent.kind))
            }
            _ if testimonies.is_empty() => {
                (Status::Inconclusive, "none of the evaluators runs it".into())
            }
            _ if matches!(stated, Some(Outcome::Unknown(..))) => {
                match testimonies.iter().find(|t| has_more_than_bottom(t)) {
                    Some(testimony) => (
                        Status::Disagreed,
                        format!("the file expects unknown, but {}", said(testimony)),
                    ),
                    None => (Status::Success, "unknown, as the file expects".into()),
                }
            }
            Verdict::Agreed => (Status::Success, expected.unwrap_or_default()),
            _ if is_excused => {
                (Status::Inconclusive, "it is undefined, so the subject may fail".into())
            }
            Verdict::Inconclusive => (Status::Inconclusive, why_inconclusive(testimonies)),
        };
        let row = |t: &Testimony| Row {
            evaluator: panel.name(t.member).into(),
            outcome: t.answer.as_ref().ok().map(ToString::to_string),
            failure: t.answer.as_ref().err().map(ToString::to_string),
            steps: t.steps,
        };
        Ok(Entry {
            evaluators: testimonies.iter().map(row).collect(),
            is_excused,
            ..Entry::new(path, status, summary)
        })
    }
}

fn why_inconclusive(testimonies: &[Testimony]) -> String {
    // A command that prints `unknown` has spent none of our budgets.
    let limit = testimonies.iter().find_map(|testimony| match testimony.answer {
        Ok(Outcome::Unknown(limit, _)) if testimony.steps > 0 => Some(format!(": {limit}")),
        _ => None,
    });
    format!(
        "no reference and subject reached the same definite outcome{}",
        limit.unwrap_or_default()
    )
}

fn has_more_than_bottom(testimony: &Testimony) -> bool {
    matches!(testimony.answer, Ok(Outcome::Value(_) | Outcome::Error(_)))
}
