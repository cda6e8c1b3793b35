//! The papers' examples, each set beside what we make of it.

mod jagadeesan;
mod renaming;
mod rondogiannis_wadge;
mod yaghi;

use crate::campaign::harness::{Harness, Selection};
use crate::campaign::verdict::Verdict;
use crate::evaluate::Budgets;
use crate::evaluate::builtin;
use crate::program::files::Document;
use crate::{Error, Program};
use educt_semantics::language::Language;
use educt_semantics::syntax::{self, Term};
use serde::Serialize;

/// One example of a paper.
pub(crate) struct Example {
    pub(crate) name: &'static str,
    pub(crate) citation: &'static str,
    /// The program.
    pub(crate) source: File,
    /// What the paper says of it, each beside our result.
    pub(crate) claims: fn(File) -> Result<Vec<Claim>, Error>,
}

/// One result of an example.
#[derive(Serialize)]
pub(crate) struct Claim {
    pub(crate) what: String,
    pub(crate) paper: String,
    pub(crate) ours: String,
    pub(crate) reproduced: bool,
    pub(crate) basis: Basis,
}

/// Where a claim's `paper` side comes from.
#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Basis {
    /// The paper gives the result, in symbols or in words.
    Printed,
    /// We worked it out from the paper's definitions.
    Implied,
}

pub(crate) fn all() -> Vec<Example> {
    [rondogiannis_wadge::examples(), yaghi::examples(), jagadeesan::examples()]
        .into_iter()
        .flatten()
        .collect()
}

/// A file under `paper-examples/`.
#[derive(Clone, Copy)]
pub(crate) struct File {
    paper: &'static str,
    name: &'static str,
}

impl File {
    pub(crate) fn text(self) -> &'static str {
        educt_paper_examples::file(self.paper, self.name).expect("an example's files are embedded")
    }

    /// Its lines, less the comments.
    pub(crate) fn lines(self) -> String {
        self.text().lines().filter(|line| !line.starts_with("//")).collect::<Vec<_>>().join("\n")
    }

    /// Another file of the same paper.
    fn sibling(self, name: &'static str) -> Self {
        Self { name, ..self }
    }

    fn document(self) -> Document {
        let language: Option<Language> =
            self.name.rsplit('.').next().and_then(|extension| extension.parse().ok());
        Document::new(
            self.name,
            self.text(),
            language.expect("a program has its language's extension"),
        )
    }

    fn program(self) -> Result<Program, Error> {
        self.document().program()
    }
}

impl Claim {
    /// That two texts are the same.
    fn text(what: &str, paper: impl Into<String>, ours: impl Into<String>) -> Self {
        let (paper, ours) = (paper.into(), ours.into());
        Self { what: what.into(), reproduced: paper == ours, paper, ours, basis: Basis::Printed }
    }

    /// That every evaluator that applies gives the outcome in the file's `expect:` line.
    fn outcome(file: File) -> Result<Self, Error> {
        let (document, harness) =
            (file.document(), Harness::new(builtin::all(), Budgets::default()));
        let stated = document.expected_outcome()?;
        let comparison = harness.compare(&document.program()?, Selection::All, stated.as_ref());
        let answers =
            comparison.runs.iter().map(|t| format!("{} {}", harness.name(t.member), t.said()));
        Ok(Self {
            what: "outcome".into(),
            paper: stated.map(|outcome| outcome.to_string()).unwrap_or_default(),
            ours: answers.collect::<Vec<_>>().join("\n"),
            reproduced: matches!(comparison.verdict, Verdict::Agreed),
            basis: Basis::Printed,
        })
    }

    /// The same, where the paper prints no value.
    fn implied_outcome(file: File) -> Result<Self, Error> {
        Ok(Self::outcome(file)?.implied())
    }

    /// The same claim, for a result that the paper does not print.
    fn implied(self) -> Self {
        let what = format!("{}, which the paper only implies", self.what);
        Self { what, basis: Basis::Implied, ..self }
    }

    /// That the file is refused, for a reason that mentions `cause`.
    fn refusal(what: &str, file: File, cause: &str) -> Self {
        let ours = file
            .program()
            .map_or_else(|error| format!("refused ({})", error.message()), |_| "accepted".into());
        Self {
            what: what.into(),
            paper: "refused".into(),
            reproduced: ours.contains(cause),
            ours,
            basis: Basis::Printed,
        }
    }

    /// That `ours` is the translation in `printed`, up to the order of its definitions and to the
    /// names that `source` does not have.
    fn translation(
        what: &str,
        source: &Program,
        printed: File,
        ours: &Term,
    ) -> Result<Self, Error> {
        let theirs = printed.program()?;
        Ok(Self {
            what: what.into(),
            paper: printed.lines(),
            ours: syntax::print(ours, theirs.language()).trim_end().into(),
            reproduced: renaming::same(source.syntax(), theirs.syntax(), ours),
            basis: Basis::Printed,
        })
    }
}
