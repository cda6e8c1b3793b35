//! What a campaign of proofs found.

use super::Attempt;
use crate::campaign::verdict::Status;
use crate::{Conclusion, Language, Method};
use educt_semantics::diagnostic::counted;
use serde::Serialize;
use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;

/// A report lists at most this many of the programs that were neither proved nor refuted.
const MOST_UNDECIDED: usize = 100;

/// Programs by verdict.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ProofCounts {
    /// All of them.
    pub programs: u64,
    /// Those that were proved for all inputs.
    pub proved: u64,
    /// Those with a counterexample.
    pub refuted: u64,
    /// Those with no proof and no counterexample.
    pub neither: u64,
    /// Those on which the optimiser crashed, hung or printed no program.
    pub failed: u64,
    /// How many of the proved were left as they were.
    pub unchanged: u64,
    /// How many of the other proved were found to be undefined on every input.
    pub vacuous: u64,
}

/// A shrunk program on which a subject was refuted, or failed.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ProofFinding {
    /// The name of the pass.
    pub subject: String,
    /// The index of the program that it was shrunk from.
    pub index: u64,
    /// The counterexample or the failure, in words.
    pub fault: String,
    /// The program that the subject was given.
    pub source: String,
    /// The program that it returned, if it did.
    pub target: Option<String>,
    /// Where those were saved.
    pub files: Vec<PathBuf>,
    /// The command that refutes them again.
    pub replay: Option<String>,
    #[serde(skip)]
    pub(super) extensions: [&'static str; 2],
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct Undecided {
    pub(super) index: u64,
    language: &'static str,
    subject: String,
    reason: String,
}

#[derive(Clone, Debug, Serialize)]
struct Row {
    name: String,
    #[serde(flatten)]
    counts: ProofCounts,
    /// The proofs of programs that it changed.
    methods: BTreeMap<Method, u64>,
}

/// What a [`ProofCampaign`](super::ProofCampaign) found. It displays as a summary.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ProofReport {
    /// The seed.
    pub seed: u64,
    /// A program counts as proved only if every subject was proved on it.
    #[serde(flatten)]
    pub counts: ProofCounts,
    /// The first different findings.
    pub findings: Vec<ProofFinding>,
    /// How long it took.
    pub seconds: f64,
    /// Whether a signal ended it early.
    pub interrupted: bool,
    /// Trouble of educt's own that ended it early.
    pub trouble: Option<String>,
    subjects: Vec<Row>,
    pub(super) undecided: Vec<Undecided>,
    has_solver: bool,
}

impl ProofCounts {
    fn count(&mut self, attempts: &[Attempt<'_>]) {
        let proofs = || attempts.iter().filter_map(|attempt| attempt.result.as_ref().ok());
        self.programs += 1;
        if proofs().any(|proof| proof.counterexample().is_some()) {
            self.refuted += 1;
        } else if proofs().count() < attempts.len() {
            self.failed += 1;
        } else if proofs().all(|proof| proof.proved()) {
            let is_unchanged = attempts.iter().all(|attempt| attempt.is_unchanged);
            self.proved += 1;
            self.unchanged += u64::from(is_unchanged);
            self.vacuous += u64::from(!is_unchanged && proofs().any(|proof| proof.is_vacuous));
        } else {
            self.neither += 1;
        }
    }
}

impl ProofReport {
    pub(super) fn new(seed: u64, has_solver: bool) -> Self {
        let (counts, findings, seconds, interrupted, trouble, subjects, undecided) =
            Default::default();
        Self {
            seed,
            counts,
            findings,
            seconds,
            interrupted,
            trouble,
            subjects,
            undecided,
            has_solver,
        }
    }

    pub(super) fn count(&mut self, index: u64, language: Language, attempts: &[Attempt<'_>]) {
        self.counts.count(attempts);
        for (position, attempt) in attempts.iter().enumerate() {
            let name = attempt.subject.name().to_owned();
            if position == self.subjects.len() {
                let (counts, methods) = Default::default();
                self.subjects.push(Row { name: name.clone(), counts, methods });
            }
            let row = &mut self.subjects[position];
            row.counts.count(std::slice::from_ref(attempt));
            let Ok(proof) = &attempt.result else { continue };
            match proof.conclusion {
                Conclusion::Proved(method) if !attempt.is_unchanged => {
                    *row.methods.entry(method).or_default() += 1
                }
                Conclusion::Neither(_) if self.undecided.len() < MOST_UNDECIDED => {
                    let (language, reason) = (language.extension(), proof.to_string());
                    self.undecided.push(Undecided { index, language, subject: name, reason });
                }
                _ => {}
            }
        }
    }

    /// The counts for one subject: a pass by its name, `translation` or `pipeline`.
    pub fn counts_of(&self, subject: &str) -> Option<ProofCounts> {
        self.subjects.iter().find(|row| row.name == subject).map(|row| row.counts)
    }

    /// Whether `text` is such a report, as JSON.
    pub(crate) fn is_ours(text: &str) -> bool {
        let json = serde_json::from_str::<serde_json::Value>(text);
        json.is_ok_and(|json| {
            ["proved", "refuted", "subjects"].iter().all(|key| json.get(key).is_some())
        })
    }

    /// Whether nothing was refuted, nothing failed, and some program was proved.
    pub fn passed(&self) -> bool {
        self.status() == Status::Success
    }

    pub(crate) fn status(&self) -> Status {
        match self.counts {
            ProofCounts { refuted: 1.., .. } | ProofCounts { failed: 1.., .. } => Status::Disagreed,
            _ if self.trouble.is_some() => Status::Refused,
            ProofCounts { proved: 1.., .. } if !self.interrupted => Status::Success,
            _ => Status::Inconclusive,
        }
    }
}

impl fmt::Display for ProofReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let indented = |text: &str| text.trim_end().replace('\n', "\n    ");
        for ProofFinding { subject, index, fault, source, target, replay, .. } in &self.findings {
            writeln!(
                f,
                "{subject}, on program {index}: {fault}\n  source:\n    {}",
                indented(source)
            )?;
            target
                .iter()
                .try_for_each(|target| writeln!(f, "  target:\n    {}", indented(target)))?;
            replay.iter().try_for_each(|replay| writeln!(f, "  replay: {replay}"))?;
            writeln!(f)?;
        }
        writeln!(f, "{:12} proved  refuted  neither  (unchanged)", "")?;
        for Row { name, counts: ProofCounts { proved, refuted, neither, unchanged, .. }, .. } in
            &self.subjects
        {
            writeln!(f, "{name:12} {proved:6}  {refuted:7}  {neither:7}  {unchanged:10}")?;
        }
        let ProofCounts { programs, proved, refuted, neither, failed, vacuous, .. } = self.counts;
        if neither > 0 && !self.has_solver {
            writeln!(f, "\nno SMT solver is on the path; to decide more, install z3 or cvc5")?;
        }
        self.trouble.iter().try_for_each(|trouble| writeln!(f, "\n{trouble}"))?;
        let programs = counted(programs as usize, "opened program");
        write!(
            f,
            "\n{programs} from seed {} in {:.1} s: {proved} proved",
            self.seed, self.seconds
        )?;
        write!(f, " ({vacuous} always undefined), {refuted} refuted, {neither} neither")?;
        if failed > 0 {
            write!(f, ", and the optimiser failed on {failed}")?;
        }
        f.write_str(if self.interrupted { "; interrupted" } else { "" })
    }
}
