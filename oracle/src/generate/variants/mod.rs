//! Variants of a user's own programs. Most mean what the original means, and the rest are mutants.

mod dead;
mod equivalent;
mod haskell;
mod mutate;
mod originals;
#[cfg(test)]
mod tests;

pub(crate) use originals::Originals;

use super::{Choices, Entropy, mix};
use crate::shrink::view::{Edit, Place, View};
use crate::{Profile, Program};
use educt_semantics::budget::{Budget, Meter};
use educt_semantics::language::Language;
use educt_semantics::outcome::Outcome;
use educt_semantics::syntax::Term;
use std::path::PathBuf;
use std::sync::OnceLock;

/// What the reference may spend on an original, to learn what its run leaves out.
const STUDY_FUEL: u64 = 2_000_000;

/// A program that variants are made of.
pub(crate) struct Original {
    pub(crate) program: Program,
    pub(crate) file: Option<PathBuf>,
    /// Of its language and its text as printed, so comments and layout do not count.
    digest: u64,
    study: OnceLock<Study>,
}

/// What the run of an original shows.
struct Study {
    outcome: Outcome,
    /// Enough for a program like it.
    fuel: u64,
    /// The largest expressions that it never evaluates.
    dead: Vec<Place>,
}

/// A change at some place of a program, if it finds one. The result may be ill-formed.
type Change = fn(&View<'_>, Language, &mut Choices<'_, '_>) -> Option<Term>;

impl Original {
    fn new(program: Program, file: Option<PathBuf>) -> Self {
        let text = format!("{} {program}", program.language());
        let digest = text.bytes().fold(0, |state, byte| mix(state ^ u64::from(byte)));
        Self { program, file, digest, study: OnceLock::new() }
    }

    /// Variant `number`, of which 0 is the original itself. No other original has a part in it.
    pub(crate) fn variant(&self, profile: &Profile, seed: u64, number: u64) -> Option<Program> {
        const ATTEMPTS: u64 = 20;
        if !profile.admits(&self.program) {
            return None;
        }
        let attempt = |attempt| {
            let entropy = Entropy::new(&[seed, self.digest, number, attempt]);
            let bytes = &mut entropy.unstructured();
            let choices = &mut Choices::new(bytes);
            let mut variant = self.equivalent(profile, choices);
            if choices.chance(1, 3) {
                variant = self.mutant(variant, profile, choices);
            }
            (variant.syntax() != self.program.syntax()).then_some(variant)
        };
        if number == 0 { Some(self.program.clone()) } else { (0..ATTEMPTS).find_map(attempt) }
    }

    fn study(&self) -> &Study {
        self.study.get_or_init(|| {
            let meter = Meter::new(Budget::default().with_fuel(STUDY_FUEL));
            let outcome = self.program.meaning(&meter);
            let fuel = 20_000 + if outcome.is_definite() { 4 * meter.steps() } else { 0 };
            Study { dead: dead::places(&self.program, &outcome, fuel), outcome, fuel }
        })
    }

    /// A program with the original's meaning.
    fn equivalent(&self, profile: &Profile, choices: &mut Choices<'_, '_>) -> Program {
        let (mut program, language) = (self.program.clone(), self.program.language());
        match language {
            Language::Haskell => return haskell::equivalent(program, profile, choices),
            Language::Zoil => return program,
            _ => {}
        }
        if choices.chance(2, 3) {
            let view = View::of(self.program.syntax());
            let rewritten = (0..3).find_map(|_| {
                admitted(
                    dead::rewritten(&view, &self.study().dead, language, choices)?,
                    language,
                    profile,
                )
            });
            program = rewritten.unwrap_or(program);
        }
        for _ in 0..choices.pick(&[0, 1, 1, 2, 3, 5, 8]) {
            let change = choices.weighted(equivalent::CHANGES);
            let changed = change(&View::of(program.syntax()), language, choices);
            program = changed.and_then(|term| admitted(term, language, profile)).unwrap_or(program);
        }
        program
    }

    /// A program that may mean something else, but still has a value if the original has.
    fn mutant(
        &self,
        mut program: Program,
        profile: &Profile,
        choices: &mut Choices<'_, '_>,
    ) -> Program {
        let Study { outcome, fuel, .. } = self.study();
        let is_lively = |mutant: &Program| match mutant
            .meaning(&Meter::new(Budget::default().with_fuel(*fuel)))
        {
            Outcome::Value(_) => true,
            Outcome::Unknown(..) => !outcome.is_definite(),
            _ => !matches!(outcome, Outcome::Value(_)),
        };
        for _ in 0..choices.between(1, 4) {
            let term = match program.language().has_haskell_syntax() {
                true => haskell::mutated(program.syntax(), choices),
                false => mutate::mutated(&View::of(program.syntax()), *fuel, choices),
            };
            let mutant = term.and_then(|term| admitted(term, program.language(), profile));
            program = mutant.filter(is_lively).unwrap_or(program);
        }
        program
    }
}

fn admitted(term: Term, language: Language, profile: &Profile) -> Option<Program> {
    Program::closed(term, language).ok().filter(|program| profile.admits(program))
}

/// One of the places that `fits`.
fn place(
    view: &View<'_>,
    choices: &mut Choices<'_, '_>,
    fits: impl Fn(Place) -> bool,
) -> Option<Place> {
    choices.pick_from((0..view.nodes.len()).filter(|&i| fits(i)))
}

/// The program with `term` at `place`.
fn with(view: &View<'_>, place: Place, term: &Term) -> Term {
    view.edited(0, &|i| (i == place).then(|| Edit::Put(term.clone())))
}

/// The innermost definition around `place`, or else the main expression.
fn home(view: &View<'_>, mut place: Place) -> Place {
    while view.nodes[place].parent > 0 && view.nodes[place].term.as_definition().is_none() {
        place = view.nodes[place].parent;
    }
    place
}

/// A small expression that `fits` from the same definition as `place`, where most of its names mean the same.
fn neighbour(
    view: &View<'_>,
    place: Place,
    choices: &mut Choices<'_, '_>,
    fits: impl Fn(Place) -> bool,
) -> Option<Term> {
    const MOST_NODES: usize = 40;
    let home = home(view, place);
    let is_small = |&i: &Place| view.is_expression(i) && view.nodes[i].end - i <= MOST_NODES;
    let places = (home..view.nodes[home].end).filter(is_small).filter(|&i| fits(i));
    Some(view.nodes[choices.pick_from(places)?].term.clone())
}
