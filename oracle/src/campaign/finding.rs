//! A shrunk program on which an evaluator is at fault.

use super::Evidence;
use super::cause::Cause;
use super::signature::Signature;
use super::verdict::{self, Kind};
use crate::Program;
use crate::evaluate::Exhibit;
use crate::generate::mix;
use crate::message::escape;
use crate::shrink::canonical;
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
    #[serde(default, skip_serializing_if = "Signature::is_empty")]
    pub(crate) signature: Signature,
    /// What in the program is needed for it to fail, in words, if that was found.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cause: Option<String>,
    #[serde(default, skip_serializing_if = "Cause::is_empty")]
    pub(crate) needs: Cause,
    /// The option that keeps a campaign below this program, if it is past an ordinary size.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) bound: Option<String>,
    /// A few other small programs that fail for the same cause.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub also: Vec<String>,
    /// The programs that it was given and gave back, where they are not the one above.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) exhibits: Vec<Exhibit>,
    /// The reference's outcome, if it reached one.
    pub expected: Option<String>,
    /// Whether the fault failed to show on some rerun.
    pub flaky: bool,
    /// Whether a signal or a time limit ended the shrinking early.
    pub interrupted: bool,
    /// Whether it is on the list of known failures.
    pub known: bool,
    /// The campaign's seed.
    pub seed: u64,
    /// The index of the first program that failed in this way.
    pub index: u64,
    /// How many programs failed in this way.
    pub occurrences: u64,
    /// Where it was saved.
    #[serde(serialize_with = "escape::path")]
    pub file: Option<PathBuf>,
    /// A command that checks the saved file again.
    pub replay: Option<String>,
    /// A command that generates and checks the unshrunk program again, with this release.
    pub regenerate: Option<String>,
}

impl Finding {
    /// The finding as it is, not yet placed in a campaign.
    pub(crate) fn new(evidence: Evidence<'_>) -> Self {
        let Evidence { harness, program, runs, disagreement } = evidence;
        let (at_fault, expected) = (evidence.at_fault(), verdict::expected(runs, None));
        Self {
            id: identity(program),
            language: program.language().extension().into(),
            program: program.to_string(),
            nodes: program.size(),
            evaluator: harness.name(disagreement.member).into(),
            kind: disagreement.kind,
            detail: at_fault.said(),
            signature: Signature::of(at_fault, expected),
            cause: None,
            needs: Cause::default(),
            bound: harness.bound_below(disagreement.member, program),
            also: Vec::new(),
            exhibits: Vec::new(),
            expected: expected.map(ToString::to_string),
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

    /// The known finding that stands for all failures whose output matches `pattern`.
    pub(super) fn ignored(evidence: Evidence<'_>, pattern: &str) -> Self {
        let (cause, signature) =
            (Some(format!("output that matches `{pattern}`")), Signature::default());
        Self { id: digest(pattern), cause, signature, known: true, ..Self::new(evidence) }
    }

    /// Whether one evaluator is at fault in both, in one language and in one way.
    pub(super) fn is_alike(&self, other: &Self) -> bool {
        (&self.evaluator, &self.language, self.kind)
            == (&other.evaluator, &other.language, other.kind)
    }

    /// Whether `other` shows the same fault, and this can stand for it.
    pub(super) fn covers(&self, other: &Self) -> bool {
        let is_same_failure = self.signature.digest() == other.signature.digest();
        let has_its_cause = match is_same_failure {
            true if self.needs.is_empty() && other.needs.is_empty() => {
                // Of a crash that does not repeat, the signature is all that is known.
                self.signature.identifies(&other.signature)
                    || self.flaky && other.flaky && self.kind == Kind::Crash
            }
            true => self.needs.covers(&other.needs),
            // It takes more to turn a wrong value into a wrong `undefined`, say.
            false => self.kind == Kind::WrongValue && self.needs.is_within(&other.needs),
        };
        (self.id == other.id && self.kind == other.kind && is_same_failure)
            || (self.is_alike(other) && has_its_cause)
    }

    /// Whether the two belong in one entry of a report.
    pub(super) fn joins(&self, other: &Self) -> bool {
        self.known == other.known && (self.covers(other) || other.covers(self))
    }

    /// One finding for both, which does not depend on their order.
    pub(super) fn joined(self, other: Self) -> Self {
        const MOST_OTHERS: usize = 3;
        let rank = |f: &Self| (f.interrupted, f.needs.essentials().len(), f.nodes, f.index);
        let (first, other) = if rank(&other) < rank(&self) { (other, self) } else { (self, other) };
        let mut also = [first.also.clone(), other.also].concat();
        also.extend((!other.interrupted && !first.needs.is_empty()).then_some(other.program));
        also.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        also.dedup();
        also.retain(|program| *program != first.program);
        also.truncate(MOST_OTHERS);
        let is_same_file = first.id == other.id;
        Self {
            occurrences: first.occurrences.saturating_add(other.occurrences),
            file: first.file.clone().or(other.file.filter(|_| is_same_file)),
            replay: first.replay.clone().or(other.replay.filter(|_| is_same_file)),
            flaky: first.flaky || other.flaky,
            also,
            ..first
        }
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
    digest(&text)
}

fn digest(text: &str) -> String {
    format!("{:012x}", text.bytes().fold(0, |state, byte| mix(state ^ u64::from(byte))) >> 16)
}

impl Finding {
    /// What begins a comment in its language.
    pub(super) fn comment_mark(&self) -> &'static str {
        if self.language.parse().is_ok_and(crate::Language::has_haskell_syntax) {
            "--"
        } else {
            "//"
        }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let disagreed = format!("{} {} ({})", self.evaluator, self.detail, self.kind);
        let origin = format!("seed {}, program {}", self.seed, self.index);
        let comments = [
            ("expect", self.expected.as_deref()),
            ("disagreed", Some(&disagreed)),
            (
                "signature",
                Some(self.signature.0.as_str())
                    .filter(|_| self.kind == Kind::Crash && !self.signature.is_empty()),
            ),
            ("needs", self.cause.as_deref()),
            ("flaky", self.flaky.then_some("it did not fail on every rerun")),
            (
                "unfinished",
                self.interrupted.then_some("shrinking was cut short; `educt reduce` can go on"),
            ),
            ("found", self.regenerate.as_deref().or((self.occurrences > 0).then_some(&origin))),
            ("if this is a known limit", self.bound.as_deref()),
            ("replay", self.replay.as_deref()),
        ];
        let mark = self.comment_mark();
        for (key, text) in comments {
            if let Some(text) = text {
                writeln!(f, "{mark} {key}: {}", escape::line(text))?;
            }
        }
        let exhibits =
            self.exhibits.iter().map(|exhibit| (exhibit.title.as_str(), &exhibit.program));
        for (title, program) in
            exhibits.chain(self.also.iter().map(|program| ("it fails too on", program)))
        {
            writeln!(f, "{mark} {title}:")?;
            // The bar keeps a line from being read as `expect` or `input`.
            program
                .split_terminator(LINE_BREAKS)
                .try_for_each(|line| writeln!(f, "{mark} | {}", escape::line(line)))?;
        }
        f.write_str(&self.program)
    }
}
