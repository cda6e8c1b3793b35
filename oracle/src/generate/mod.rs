//! Program generators. Each reads its choices from bytes, so a seed, a property-testing library and
//! a coverage-guided fuzzer can all drive it.

mod choices;
mod cid;
mod edges;
pub(crate) mod exhaustive;
mod functional;
mod ground;
mod haskell;
mod irregular;
mod kinds;
mod large;
mod misfits;
mod near_misses;
pub(crate) mod strategies;
pub(crate) mod stretch;
mod sums;
mod swarm;
mod tables;
mod tangles;
pub(crate) mod variants;
mod worlds;

pub(crate) use choices::{Choices, Entropy, mix};
pub(crate) use kinds::round;

use crate::message::panics::caught;
use crate::program::generated_budget;
use crate::{Feature, Meter, Profile, Program};
use arbitrary::Unstructured;
use educt_semantics::language::Language;
use educt_semantics::limits::{Limits, Strictness};
use educt_semantics::syntax::{Form, Term, parse};
use functional::{fl, iswum};
use kinds::Kind;
use stretch::{Growth, Stretch};

impl Program {
    /// Program number `index` of the campaign with this seed, language and profile. The first are
    /// small. Unless the profile leaves out [`Feature::Large`], some later ones are large or run long.
    pub fn generate(language: Language, profile: &Profile, seed: u64, index: u64) -> Self {
        numbered(language, profile, seed, index).0
    }
}

/// [`Program::generate`], with the quantities that the program stretches.
pub(crate) fn numbered(
    language: Language,
    profile: &Profile,
    seed: u64,
    index: u64,
) -> (Program, Vec<Stretch>) {
    const ATTEMPTS: u64 = 1000;
    let choices = &mut Choices::endless(&[seed, index]);
    let special = Growth::at(index).and_then(|growth| match Kind::draw(language, index, choices) {
        Kind::Ordinary => None,
        Kind::Large => large(language, profile, growth, [seed, index]),
        Kind::LargeTangle => large_tangle(language, profile, growth, choices),
        kind => small(kind, language, profile, growth, choices),
    });
    if let Some(special) = special {
        return special;
    }
    let attempt = |attempt| {
        let entropy = Entropy::new(&[seed, index, attempt]);
        draw(language, profile, &mut entropy.unstructured()).filter(|program| !runs_away(program))
    };
    let program = (0..ATTEMPTS).find_map(attempt);
    (program.unwrap_or_else(|| trivial_within(language, profile)), Vec::new())
}

/// Whether an ordinary program does not end soon, and has a constant that passes for a counter. The
/// reference would be given seconds for it, and would still find no outcome.
fn runs_away(program: &Program) -> bool {
    const FUEL: u64 = 100_000;
    let meter = &Meter::new(generated_budget().with_fuel(FUEL));
    program.allowance() > FUEL && !program.quick_meaning(meter).is_definite()
}

/// A small program of a kind that the ordinary generators seldom make, if the profile has room for it.
fn small(
    kind: Kind,
    language: Language,
    profile: &Profile,
    growth: Growth,
    choices: &mut Choices<'_, '_>,
) -> Option<(Program, Vec<Stretch>)> {
    let (source, mut stretches) = (source_of(language), Vec::new());
    // Many of the other kinds are ⊥.
    let is_lax = profile.has(Feature::MixedSorts) && profile.has(Feature::Undefined);
    let term = match kind {
        Kind::Dense => {
            let term = match source {
                Language::Haskell => haskell::small(choices, profile),
                _ => tangles::program(source, profile, choices.between(1, 5), choices),
            };
            return Some((
                in_language(term, language, profile, irregular::disturb, choices)?,
                stretches,
            ));
        }
        _ if !is_lax => return None,
        Kind::Table if language == Language::Haskell => {
            haskell::read(&tables::text(language, choices))
        }
        Kind::Table => {
            parse(&tables::text(language, choices), language, &Limits::default()).ok()?
        }
        Kind::Sums => sums::program(language, choices),
        Kind::Misfit => misfits::program(language, choices),
        _ if !profile.has(Feature::Irregular) => return None,
        Kind::NearMiss => {
            let term = match choices.chance(3, 4) {
                true => near_misses::source(source, choices),
                false => tangles::program(source, profile, choices.between(2, 3), choices),
            };
            let program = well_formed(term, source).filter(|program| profile.admits(program))?;
            let changed = near_misses::change(&translated(&program, language, choices)?, choices)?;
            // A change may leave it ill-formed, by a use of `result` say.
            Program::closed(changed.clone(), language).ok()?;
            changed
        }
        _ => {
            let growth = profile.has(Feature::Large).then_some(growth);
            let term;
            (term, stretches) = worlds::program(language, profile, growth, choices);
            term
        }
    };
    let program = well_formed(profile.respell(term), language)?;
    profile.admits(&program).then_some((program, stretches))
}

/// A large program, unless the profile turns several away.
pub(crate) fn large(
    language: Language,
    profile: &Profile,
    growth: Growth,
    [seed, index]: [u64; 2],
) -> Option<(Program, Vec<Stretch>)> {
    const ATTEMPTS: u64 = 4;
    let growth =
        if source_of(language) == language { growth } else { growth.min(Growth::MODERATE) };
    let attempt = |attempt| {
        let choices = &mut Choices::endless(&[seed, index, attempt]);
        let (term, stretches) = match source_of(language) {
            Language::Haskell => haskell::large(profile, growth, choices)?,
            source => large::program(source, profile, growth, choices)?,
        };
        Some((in_language(term, language, profile, irregular::disguise, choices)?, stretches))
    };
    (0..ATTEMPTS).filter(|_| profile.has(Feature::Large)).find_map(attempt)
}

fn large_tangle(
    language: Language,
    profile: &Profile,
    growth: Growth,
    choices: &mut Choices<'_, '_>,
) -> Option<(Program, Vec<Stretch>)> {
    let growth = Some(growth).filter(|_| profile.has(Feature::Large))?;
    let (mut term, stretches) = tangles::large(source_of(language), profile, growth, choices)?;
    if language == Language::Haskell {
        term = haskell::read(&tangles::haskell::text(&term));
    }
    Some((in_language(term, language, profile, irregular::disguise, choices)?, stretches))
}

/// The ordinary program that `bytes` choose, unless it falls outside the profile.
pub(crate) fn draw(
    language: Language,
    profile: &Profile,
    bytes: &mut Unstructured<'_>,
) -> Option<Program> {
    let choices = &mut Choices::new(bytes);
    let term = ordinary(source_of(language), profile, choices)?;
    in_language(term, language, profile, irregular::disturb, choices)
}

/// The language that the programs of `language` are translated from, or else itself.
fn source_of(language: Language) -> Language {
    match language {
        Language::Iswum | Language::De => Language::Iswum,
        Language::Cid => language,
        Language::Haskell | Language::Zoil => Language::Haskell,
        _ => Language::Fl,
    }
}

fn ordinary(source: Language, profile: &Profile, choices: &mut Choices<'_, '_>) -> Option<Term> {
    Some(match source {
        Language::Iswum => iswum::program(choices, profile),
        Language::Cid => cid::program(choices, profile),
        Language::Haskell => haskell::program(choices, profile),
        _ => fl::program(choices, profile),
    })
}

/// The program `term`, or a translation of it that may be made irregular.
fn in_language(
    term: Term,
    language: Language,
    profile: &Profile,
    make_irregular: fn(Term, Language, &mut Choices<'_, '_>) -> Term,
    choices: &mut Choices<'_, '_>,
) -> Option<Program> {
    let program = well_formed(profile.respell(term), source_of(language))
        .filter(|program| profile.admits(program))?;
    if language == source_of(language) {
        return Some(program);
    }
    let mut term = translated(&program, language, choices)?;
    if language == Language::Zoil {
        return well_formed(term, language);
    }
    if profile.has(Feature::Irregular) && profile.has(Feature::MixedSorts) && choices.chance(1, 2) {
        term = make_irregular(term, language, choices);
    }
    well_formed(term, language).filter(|program| profile.admits(program))
}

/// A translation of `program`, unless that panics. Its own language's programs then show the fault.
fn translated(
    program: &Program,
    language: Language,
    choices: &mut Choices<'_, '_>,
) -> Option<Term> {
    let translate = || {
        Some(match language {
            Language::Il => {
                let stages = &program.translation()?.stages;
                stages.get(choices.below(stages.len())).or(program.il())?.to_term()
            }
            Language::De => program.de()?.to_term(),
            Language::Zoil => program.zoil()?.to_term(),
            _ => program.nvil()?.to_term(),
        })
    };
    caught(translate).ok()?
}

/// A fault in a generator fails our tests, but costs a user's campaign only the one draw.
pub(crate) fn well_formed(term: Term, language: Language) -> Option<Program> {
    let checked = Program::check(term, language, Strictness::Lenient, &Limits::default());
    debug_assert!(
        checked.is_ok(),
        "the {language} generator made an ill-formed program: {checked:?}"
    );
    checked.ok()
}

/// A program whose value is 3.
pub(crate) fn trivial(language: Language) -> Program {
    trivial_within(language, &Profile::default())
}

pub(crate) fn trivial_within(language: Language, profile: &Profile) -> Program {
    use educt_semantics::op::Op::Add;
    let sum = match profile.has_operator(Add) {
        true => Term::op(Add, [Term::constant(1), Term::constant(2)]),
        false => Term::constant(3),
    };
    let item = match language {
        Language::Iswum | Language::Cid => sum,
        Language::Haskell | Language::Zoil => {
            let text = if language == Language::Zoil {
                "result :: Int; result = 3"
            } else {
                "main = print 3"
            };
            return Program::parse(text, language).expect("a number is a program");
        }
        _ => Term::define("result", [], sum),
    };
    well_formed(Term::new(Form::Program, [item]), language).expect("a sum is a program")
}
