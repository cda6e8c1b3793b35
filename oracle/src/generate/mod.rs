//! Program generators. Each reads its choices from bytes, so a seed, a property-testing library and
//! a coverage-guided fuzzer can all drive it.

mod choices;
mod cid;
pub(crate) mod exhaustive;
mod functional;
mod ground;
mod haskell;
mod irregular;
mod large;
mod misfits;
mod near_misses;
pub(crate) mod strategies;
pub(crate) mod stretch;
mod swarm;
pub(crate) mod variants;
mod worlds;

pub(crate) use choices::{Choices, Entropy, mix};

use crate::{Feature, Profile, Program};
use arbitrary::Unstructured;
use educt_semantics::language::Language;
use educt_semantics::limits::{Limits, Strictness};
use educt_semantics::syntax::{Form, Term};
use functional::{fl, iswum};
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
    // A translation mostly repeats what its source shows, and its reference is slower.
    let one_in = if source_of(language) == language { 4 } else { 12 };
    let growth = Growth::at(index).filter(|_| mix(mix(seed) ^ index).is_multiple_of(one_in));
    if let Some(large) = growth.and_then(|growth| large(language, profile, growth, [seed, index])) {
        return large;
    }
    if let Some(unusual) = unusual(language, profile, [seed, index]) {
        return unusual;
    }
    let attempt = |attempt| {
        let entropy = Entropy::new(&[seed, index, attempt]);
        draw(language, profile, &mut entropy.unstructured())
    };
    let program = (0..ATTEMPTS).find_map(attempt);
    (program.unwrap_or_else(|| trivial_within(language, profile)), Vec::new())
}

/// Now and then, once a campaign has begun to grow, a small program of a kind that the ordinary
/// generators seldom make. Many of these are ⊥.
fn unusual(
    language: Language,
    profile: &Profile,
    [seed, index]: [u64; 2],
) -> Option<(Program, Vec<Stretch>)> {
    let (growth, choices) = (Growth::at(index)?, &mut Choices::endless(&[seed, index]));
    let (term, stretches) = match language {
        Language::Fl | Language::Iswum | Language::Cid if choices.chance(1, 4) => {
            (misfits::program(language, choices), Vec::new())
        }
        Language::Nvil | Language::De
            if profile.has(Feature::Irregular) && choices.chance(1, 4) =>
        {
            let source = source_of(language);
            let program = well_formed(near_misses::source(source, choices), source)?;
            let translation = match language {
                Language::De => program.de()?.to_term(),
                _ => program.nvil()?.to_term(),
            };
            let changed = near_misses::change(&translation, choices)?;
            // A change may leave it ill-formed, by a use of `result` say.
            Program::closed(changed.clone(), language).ok().filter(|_| profile.admits(&program))?;
            (changed, Vec::new())
        }
        Language::Il | Language::Nvil | Language::De
            if profile.has(Feature::Irregular) && choices.chance(1, 2) =>
        {
            worlds::program(
                language,
                profile,
                profile.has(Feature::Large).then_some(growth),
                choices,
            )
        }
        _ => return None,
    };
    let is_lax = profile.has(Feature::MixedSorts) && profile.has(Feature::Undefined);
    let program = well_formed(profile.respell(term), language)?;
    (is_lax && profile.admits(&program)).then_some((program, stretches))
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
    let mut term = match language {
        Language::Il => {
            let stages = &program.translation()?.stages;
            stages.get(choices.below(stages.len())).or(program.il())?.to_term()
        }
        Language::Nvil => program.nvil()?.to_term(),
        Language::De => program.de()?.to_term(),
        Language::Zoil => return well_formed(program.zoil()?.to_term(), language),
        _ => return Some(program),
    };
    if profile.has(Feature::Irregular) && profile.has(Feature::MixedSorts) && choices.chance(1, 2) {
        term = make_irregular(term, language, choices);
    }
    well_formed(term, language).filter(|program| profile.admits(program))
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
