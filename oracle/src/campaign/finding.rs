//! A shrunk program on which an evaluator is at fault.

use crate::campaign::harness::{Comparison, Harness, Selection};
use crate::campaign::verdict::{self, Disagreement, Kind, Run, Verdict};
use crate::evaluate::Exhibit;
use crate::generate::mix;
use crate::message::escape;
use crate::shrink::{canonical, shrink};
use crate::{Profile, Program};
use educt_semantics::diagnostic::LINE_BREAKS;
use educt_semantics::syntax::print;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::path::PathBuf;

/// A shrunk program on which an evaluator is at fault. It displays as the file that is saved: the
/// program, under comments that give its expected outcome and who disagreed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// The same for all findings whose shrunk programs differ only in names and order.
    pub id: String,
    /// The extension of the program's language.
    pub language: String,
    /// The text of the shrunk program.
    pub program: String,
    /// Its size.
    pub nodes: usize,
    /// The evaluator at fault.
    pub evaluator: String,
    /// How it is at fault.
    pub kind: Kind,
    /// What it did.
    pub detail: String,
    /// The programs that it was given and gave back, where they are not the one above.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) exhibits: Vec<Exhibit>,
    /// The reference's outcome, if it reached one.
    pub expected: Option<String>,
    /// Whether the fault failed to show on some rerun.
    pub flaky: bool,
    /// Whether a signal ended the shrinking early.
    pub interrupted: bool,
    /// Whether it is on the list of known failures.
    pub known: bool,
    /// The campaign's seed.
    pub seed: u64,
    /// The index of the first program that shrank to it.
    pub index: u64,
    /// How many programs shrank to it.
    pub occurrences: u64,
    /// Where it was saved.
    #[serde(serialize_with = "escape::path")]
    pub file: Option<PathBuf>,
    /// A command that checks the saved file again.
    pub replay: Option<String>,
    /// A command that generates and checks the unshrunk program again, with this release.
    pub regenerate: Option<String>,
}

/// A disagreement as a harness saw it.
#[derive(Clone, Copy)]
pub(crate) struct Evidence<'a> {
    pub(crate) harness: &'a Harness,
    pub(crate) program: &'a Program,
    pub(crate) runs: &'a [Run],
    pub(crate) disagreement: Disagreement,
}

impl Evidence<'_> {
    /// Whether it shows again. Shrinking one that does not would cost many runs and find nothing.
    fn repeats(self) -> bool {
        // A hang has been waited out twice already, or was counted in steps.
        self.disagreement.kind == Kind::Hang
            || (0..RERUNS).any(|_| self.harness.reproduces(self.program, self.disagreement))
    }

    /// The smallest program found, until `stop` says otherwise, on which a quicker harness sees it.
    pub(super) fn shrink(self, profile: &Profile, stop: impl Fn() -> bool) -> Program {
        let Self { harness, program, runs, disagreement } = self;
        let quick = harness.for_shrinking(disagreement, runs);
        shrink(program, profile, |candidate| !stop() && quick.reproduces(candidate, disagreement))
    }
}

/// How often a fault must show again to count as steady.
const RERUNS: usize = 3;

impl Finding {
    /// The finding as it is, not yet placed in a campaign.
    pub(crate) fn new(Evidence { harness, program, runs, disagreement }: Evidence<'_>) -> Self {
        let at_fault = runs.iter().find(|run| run.member == disagreement.member);
        Self {
            id: identity(program),
            language: program.language().extension().into(),
            program: program.to_string(),
            nodes: program.size(),
            evaluator: harness.name(disagreement.member).into(),
            kind: disagreement.kind,
            detail: at_fault.map(Run::said).unwrap_or_default(),
            exhibits: Vec::new(),
            expected: verdict::expected(runs, None).map(ToString::to_string),
            flaky: false,
            interrupted: false,
            known: false,
            seed: 0,
            index: 0,
            occurrences: 1,
            file: None,
            replay: None,
            regenerate: None,
        }
    }

    /// Shrinks a fault until `stop` says otherwise, and reruns it to confirm it.
    pub(crate) fn shrunk(fault: Evidence<'_>, profile: &Profile, stop: impl Fn() -> bool) -> Self {
        let Evidence { harness, program, disagreement, .. } = fault;
        if !fault.repeats() {
            return Self { flaky: !stop(), interrupted: stop(), ..Self::new(fault) };
        }
        let small = fault.shrink(profile, &stop);
        // A hang takes its whole time-out to show, so it is rerun only once.
        let reruns = if disagreement.kind == Kind::Hang { 1 } else { RERUNS };
        for program in [&small, program] {
            let again = (0..reruns).map(|_| harness.compare(program, Selection::All, None));
            let same: Vec<_> = again
                .filter(|e| matches!(e.verdict, Verdict::Disagreed(d) if d == disagreement))
                .collect();
            if let Some(Comparison { runs, .. }) = same.first() {
                let flaky = same.len() < reruns && !stop();
                return Self {
                    flaky,
                    interrupted: stop(),
                    exhibits: harness.exhibits(disagreement.member, program),
                    ..Self::new(Evidence { program, runs, ..fault })
                };
            }
        }
        Self { flaky: !stop(), interrupted: stop(), ..Self::new(fault) }
    }

    /// The name of its file, without the extension.
    pub(crate) fn stem(&self) -> String {
        format!("{}-{}", self.kind.to_string().replace(' ', "-"), self.id)
    }
}

/// A digest of a program that ignores its layout, its names and the order of its definitions.
pub(crate) fn identity(program: &Program) -> String {
    let language = program.language();
    let text = [language.extension(), &print(&canonical(program.syntax()), language)].concat();
    format!("{:012x}", text.bytes().fold(0, |state, byte| mix(state ^ u64::from(byte))) >> 16)
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let disagreed = format!("{} {} ({})", self.evaluator, self.detail, self.kind);
        let origin = format!("seed {}, program {}", self.seed, self.index);
        let comments = [
            ("expect", self.expected.as_deref()),
            ("disagreed", Some(&disagreed)),
            ("flaky", self.flaky.then_some("it did not fail on every rerun")),
            (
                "unfinished",
                self.interrupted.then_some("shrinking was interrupted; `educt reduce` can go on"),
            ),
            ("found", self.regenerate.as_deref().or((self.occurrences > 0).then_some(&origin))),
            ("replay", self.replay.as_deref()),
        ];
        for (key, text) in comments {
            if let Some(text) = text {
                writeln!(f, "// {key}: {}", escape::line(text))?;
            }
        }
        for Exhibit { title, program } in &self.exhibits {
            writeln!(f, "// {title}:")?;
            // The bar keeps a line from being read as `expect` or `input`.
            program
                .split_terminator(LINE_BREAKS)
                .try_for_each(|line| writeln!(f, "// | {}", escape::line(line)))?;
        }
        f.write_str(&self.program)
    }
}
