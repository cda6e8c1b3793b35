//! Whether two programs mean the same for all inputs. `docs/proving.md` gives the argument.
//!
//! `symbolic/` turns each program into recursive functions on `terms/`. `search.rs` then tries
//! `induction/`, the reference in `replay.rs`, and the solver in `smt/`. Nothing here uses a
//! translation or the optimiser, except that `campaign/` makes the programs to compare with them.

mod bounded;
mod campaign;
mod induction;
mod law;
mod open;
mod proof;
mod replay;
mod search;
mod smt;
mod symbolic;
mod terms;
#[cfg(test)]
mod tests;

pub use campaign::{ProofCampaign, ProofCounts, ProofFinding, ProofReport};
pub(crate) use law::{means_symbolically, outcome_at};
pub(crate) use open::opened;
pub use proof::{Conclusion, Doubt, Method, Proof};

use crate::evaluate::external::is_interrupted;
use crate::program::files::{Document, Input, Reading, parse_input};
use crate::{Domain, Error, Language, Program};
use educt_semantics::budget::Budget;
use educt_semantics::limits::Limits;
use educt_semantics::names::Name;
use educt_semantics::syntax::{self, free_names};
use replay::Replay;
use search::Search;
use smt::{Session, Solver};
use std::collections::BTreeSet;
use std::path::Path;
use std::time::{Duration, Instant};
use symbolic::Scheme;
use terms::Sorts;

/// How long the solver may take on one query, unless it is given another time.
pub(crate) const TIMEOUT: Duration = Duration::from_secs(2);

/// The steps that the reference may take to confirm a counterexample, unless it is given others.
pub(crate) const FUEL: u64 = 2_000_000;

/// Proves that two programs mean the same for all inputs, as `educt prove` does.
///
/// ```
/// use educt::{Language, Prover};
/// let source = "result = sum(N)\nsum(n) = if n == 0 then 0 else n + sum(n - 1)";
/// let target = "result = call_0 S; S = if k == 0 then 0 else k + call_1 S; k = act(N, k - 1);";
/// assert!(Prover::parse((source, Language::Fl), (target, Language::De)).run()?.proved());
/// # Ok::<(), educt::Error>(())
/// ```
#[must_use = "a prover does nothing until it is run"]
pub struct Prover {
    documents: [Document; 2],
    domain: Domain,
    solver: Option<String>,
    timeout: Duration,
    writes_smt: bool,
    pub(crate) budget: Budget,
    pub(crate) limits: Limits,
    /// The inputs that the documents were read with.
    pub(crate) given: Vec<Input>,
}

impl Prover {
    pub(crate) fn new(documents: [Document; 2]) -> Self {
        Self {
            documents,
            domain: Domain::Any,
            solver: None,
            timeout: TIMEOUT,
            writes_smt: false,
            budget: Budget::default().with_fuel(FUEL),
            limits: Limits::default(),
            given: Vec::new(),
        }
    }

    /// Compares two files. Their free names are their inputs.
    pub fn read(source: impl AsRef<Path>, target: impl AsRef<Path>) -> Result<Self, Error> {
        let read = |path| Document::read(path, &Reading::default());
        Ok(Self::new([read(source.as_ref())?, read(target.as_ref())?]))
    }

    /// Compares two texts. Any error in them comes from [`Prover::run`].
    pub fn parse(source: (&str, Language), target: (&str, Language)) -> Self {
        let document = |name, (text, language)| Document::new(name, text, language);
        Self::new([document("the source", source), document("the target", target)])
    }

    /// Gives the inputs only these values.
    pub fn domain(self, domain: Domain) -> Self {
        Self { domain, ..self }
    }

    /// Uses this solver, in place of the first of `z3` and `cvc5` on the path. It is the name or path
    /// of one of those, or a shell command that reads SMT-LIB from the file `{}` or its standard input.
    pub fn solver(self, command: impl Into<String>) -> Self {
        Self { solver: Some(command.into()), ..self }
    }

    /// Stops the solver after this long on a query, in place of two seconds.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// Puts the query in [`Proof::smt`].
    pub fn smt(self) -> Self {
        Self { writes_smt: true, ..self }
    }

    /// Proves, refutes or gives up. An error is for a program that cannot be read or is in a language
    /// with no symbolic semantics. Trouble with the solver is [`Conclusion::Neither`].
    pub fn run(&self) -> Result<Proof, Error> {
        for Document { language, name, .. } in &self.documents {
            admit(*language).map_err(|error| error.in_file(name))?;
        }
        let (programs, fixed) = self.programs()?;
        let solver = Solver::find(self.solver.as_deref(), self.timeout);
        let Self { domain, budget, limits, writes_smt, .. } = *self;
        let settings = Settings {
            domain,
            solver: solver.as_ref(),
            budget,
            limits,
            deadline: None,
            writes_smt,
            samples: true,
        };
        let names = self.documents.each_ref().map(|document| document.name.clone());
        Ok(Proof { names, fixed, ..settings.prove(&programs) })
    }

    /// The two programs, and the inputs that have a value in them. An `input:` comment does not fix
    /// an input that both have, or the proof would be for that one value.
    fn programs(&self) -> Result<([Program; 2], Vec<Input>), Error> {
        let free = self.documents.each_ref().map(|Document { text, language, .. }| {
            let term = syntax::parse(text, *language, &self.limits);
            term.map(|term| free_names(&term, *language)).unwrap_or_default()
        });
        let is_free = |side: usize, name: &Name| free[side].iter().any(|x| x.text == *name);
        let mut fixed = std::collections::BTreeMap::new();
        let mut read = |side: usize| {
            let mut document = self.documents[side].clone();
            for (text, span) in self.documents[side].comments("input") {
                let range = span.start as usize..span.end as usize;
                match parse_input(text) {
                    Ok((name, _)) if is_free(1 - side, &name) => {
                        document.text.replace_range(range.clone(), &" ".repeat(range.len()))
                    }
                    Ok((name, value)) if is_free(side, &name) => _ = fixed.insert(name, value),
                    _ => {}
                }
            }
            document.open_program()
        };
        let programs = [read(0)?, read(1)?];
        fixed.extend(self.given.iter().cloned());
        Ok((programs, fixed.into_iter().collect()))
    }
}

/// Refuses a language that has no symbolic semantics.
pub(crate) fn admit(language: Language) -> Result<(), Error> {
    match language {
        Language::Fl | Language::Il | Language::Nvil | Language::Iswum | Language::De => Ok(()),
        _ => Err(Error::plain(format!("there are no proofs for {language}"))
            .with_hint("proofs are for FL, IL, NVIL, Iswum and DE; `educt validate` runs two programs and compares them")),
    }
}

/// The inputs of some programs, in order.
fn inputs_of(programs: &[Program]) -> Vec<Name> {
    let free = programs.iter().flat_map(|program| free_names(program.syntax(), program.language()));
    free.map(|x| x.text).collect::<BTreeSet<_>>().into_iter().collect()
}

/// How to prove a pair.
#[derive(Clone, Copy)]
struct Settings<'s> {
    domain: Domain,
    solver: Option<&'s Solver>,
    budget: Budget,
    limits: Limits,
    /// No query is started after this.
    deadline: Option<Instant>,
    writes_smt: bool,
    /// Whether to run the programs on likely inputs before asking the solver.
    samples: bool,
}

impl Settings<'_> {
    fn is_over(&self) -> bool {
        is_interrupted() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Both must be in a language that [`admit`] takes.
    fn prove(&self, programs: &[Program; 2]) -> Proof {
        let Self { domain, solver, budget, limits, deadline, writes_smt, samples } = *self;
        let inputs = inputs_of(programs);
        let sorts = if domain == Domain::Any { Sorts::DEFINED } else { Sorts::INTEGER };
        let mut scheme = Scheme::new(inputs.clone(), sorts);
        let mut meaning = |program| scheme.meaning(program).expect("it was admitted");
        let ([source, target], ours) = (programs, meaning(&programs[0]));
        let is_same = source.language() == target.language() && source.syntax() == target.syntax();
        let meanings = [ours, if is_same { ours } else { meaning(target) }];
        let goal = meanings.map(|meaning| meaning.term);
        let mut search = Search {
            scheme,
            session: Session::new(solver, &inputs, domain).until(deadline),
            replay: Replay { programs, inputs: &inputs, domain, budget, limits },
            goal,
            is_finite: meanings.iter().all(|meaning| meaning.is_finite),
            is_inductive: false,
            unfolded: goal,
            depth: None,
            suspect: None,
            silence: None,
        };
        let conclusion = search.run(samples);
        Proof {
            smt: writes_smt.then(|| search.smt(&conclusion)),
            is_vacuous: matches!(conclusion, Conclusion::Proved(_)) && search.is_vacuous(),
            queries: search.session.asked,
            conclusion,
            inputs: inputs.clone(),
            fixed: Vec::new(),
            domain,
            names: ["the source", "the target"].map(Into::into),
        }
    }
}
