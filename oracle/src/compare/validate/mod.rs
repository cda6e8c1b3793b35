//! Whether two programs mean the same, on a sample of their inputs.

mod inputs;
mod validation;

pub(super) use inputs::Candidates;
pub use inputs::Domain;
pub use validation::{Case, Validation};

use crate::evaluate::{Budgets, Fuel, Policy};
use crate::program::files::{Document, Input, Reading};
use crate::{Error, Language};
use educt_semantics::budget::{Limit, Meter};
use educt_semantics::names::Name;
use educt_semantics::outcome::Outcome;
use educt_semantics::syntax::free_names;
use std::collections::BTreeSet;
use std::path::Path;

/// A search meets many inputs on which a program runs for ever, so each first gets only this much.
const FIRST_FUEL: u64 = 200_000;

/// A choice that stays undecided gets this much for each unit of its largest number, since a
/// recursion is likely to count to it.
const FUEL_PER_UNIT: u64 = 200;

/// One that is still undecided gets this much, in case it is only slow.
const RETRY_FUEL: u64 = 20_000_000;

/// Each round of retries ends when it has spent this much on choices that stay undecided.
const MOST_WASTED: u64 = 40_000_000;

/// Compares two programs, in any two languages, as `educt validate` does.
///
/// ```
/// use educt::{Domain, Language, Validator};
/// let halved = Validator::parse(("result = N * 2 div 2", Language::Fl), ("N", Language::Iswum));
/// assert!(halved.domain(Domain::Integers).run()?.passed());
/// # Ok::<(), educt::Error>(())
/// ```
#[must_use = "a validator does nothing until it is run"]
pub struct Validator {
    pub(crate) documents: [Document; 2],
    pub(crate) budgets: Budgets,
    domain: Domain,
    count: u64,
    seed: u64,
}

impl Validator {
    pub(crate) fn new(documents: [Document; 2]) -> Self {
        Self { documents, budgets: Budgets::default(), domain: Domain::Any, count: 1000, seed: 0 }
    }

    /// Compares two files. Their free names are their inputs.
    pub fn read(source: impl AsRef<Path>, target: impl AsRef<Path>) -> Result<Self, Error> {
        let read = |path| Document::read(path, &Reading::default());
        Ok(Self::new([read(source.as_ref())?, read(target.as_ref())?]))
    }

    /// Compares two texts. Any error in them comes from [`Validator::run`].
    pub fn parse(source: (&str, Language), target: (&str, Language)) -> Self {
        let document = |name, (text, language)| Document::new(name, text, language);
        Self::new([document("the source", source), document("the target", target)])
    }

    /// Gives the inputs only these values.
    pub fn domain(self, domain: Domain) -> Self {
        Self { domain, ..self }
    }

    /// Tries at most this many choices of inputs, in place of 1,000.
    pub fn count(self, count: u64) -> Self {
        Self { count, ..self }
    }

    /// Sets the seed for choosing among the combinations of several inputs.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The inputs of each program that have no value yet.
    pub(crate) fn inputs(&self) -> Result<[BTreeSet<Name>; 2], Error> {
        let inputs = |document: &Document| {
            let program = document.open_program()?;
            let free = free_names(program.syntax(), program.language());
            Ok::<_, Error>(free.into_iter().map(|x| x.text).collect())
        };
        Ok([inputs(&self.documents[0])?, inputs(&self.documents[1])?])
    }

    /// Runs each program on its language's reference semantics, until the two differ.
    pub fn run(&self) -> Result<Validation, Error> {
        let [source, target] = &self.documents;
        let names: BTreeSet<Name> = self.inputs()?.into_iter().flatten().collect();
        let candidates =
            Candidates::new(&[source.open_program()?, target.open_program()?], self.domain);
        let is_search = !names.is_empty() && self.budgets.fuel == Fuel::Ample;
        let fuel = if is_search { Fuel::Fixed(FIRST_FUEL) } else { self.budgets.fuel };
        let mut cases = Vec::new();
        let count = usize::try_from(self.count).unwrap_or(usize::MAX);
        let mut validation = Validation::new(&names, [&source.name, &target.name]);
        for inputs in candidates.assignments(&names, self.seed).take(count) {
            let outcome = |side| self.outcome(side, &inputs, fuel);
            let case = Case { source: outcome(0)?, target: outcome(1)?, inputs };
            match case.is_undecided() {
                true => cases.push(case),
                false => validation.add(case),
            }
            if validation.failed() {
                break;
            }
        }
        if is_search && !validation.failed() {
            // Where only one program ran out, it may wrongly run for ever.
            cases.sort_by_key(|case| (!case.is_one_sided(), case.magnitude()));
            self.retry(&mut cases, |case| case.magnitude().saturating_mul(FUEL_PER_UNIT))?;
            self.retry(&mut cases, |_| RETRY_FUEL)?;
        }
        cases.into_iter().for_each(|case| validation.add(case));
        Ok(validation)
    }

    /// Runs the sides that ran out of fuel again, with more.
    fn retry(&self, cases: &mut [Case], more: impl Fn(&Case) -> u64) -> Result<(), Error> {
        if cases.iter().any(Case::differs) {
            return Ok(());
        }
        let mut wasted = 0;
        for case in cases {
            let fuel = more(case);
            if !(FIRST_FUEL..=10 * Policy::REFERENCE.fuel).contains(&fuel) {
                continue;
            }
            for (side, outcome) in [&mut case.source, &mut case.target].into_iter().enumerate() {
                if matches!(outcome, Outcome::Unknown(Limit::Fuel, _)) {
                    *outcome = self.outcome(side, &case.inputs, Fuel::Fixed(fuel))?;
                    if !outcome.is_definite() {
                        wasted += fuel;
                        // The other side alone can decide nothing.
                        break;
                    }
                }
            }
            if case.differs() || wasted >= MOST_WASTED {
                break;
            }
        }
        Ok(())
    }

    fn outcome(&self, side: usize, inputs: &[Input], fuel: Fuel) -> Result<Outcome, Error> {
        let budget = Budgets { fuel, ..self.budgets }.budget_for(Policy::REFERENCE);
        Ok(self.documents[side].closed_by(inputs)?.meaning(&Meter::new(budget)))
    }
}
