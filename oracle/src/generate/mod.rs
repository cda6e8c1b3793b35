//! Program generators. Each reads its choices from bytes, so a seed, a property-testing library and
//! a coverage-guided fuzzer can all drive it.

mod choices;
mod cid;
pub(crate) mod exhaustive;
mod functional;
mod ground;
mod haskell;
mod irregular;
pub(crate) mod strategies;
mod swarm;
pub(crate) mod variants;

pub(crate) use choices::{Choices, Entropy, mix};

use crate::{Feature, Profile, Program};
use arbitrary::Unstructured;
use educt_semantics::language::Language;
use educt_semantics::limits::{Limits, Strictness};
use educt_semantics::syntax::{Form, Term};
use functional::{fl, iswum};

impl Program {
    /// Program number `index` of the campaign with this seed, language and profile.
    pub fn generate(language: Language, profile: &Profile, seed: u64, index: u64) -> Self {
        const ATTEMPTS: u64 = 1000;
        let attempt = |attempt| {
            let entropy = Entropy::new(&[seed, index, attempt]);
            draw(language, profile, &mut entropy.unstructured())
        };
        (0..ATTEMPTS).find_map(attempt).unwrap_or_else(|| trivial_within(language, profile))
    }
}

/// The program that `bytes` choose, unless it falls outside the profile.
pub(crate) fn draw(
    language: Language,
    profile: &Profile,
    bytes: &mut Unstructured<'_>,
) -> Option<Program> {
    let choices = &mut Choices::new(bytes);
    let (source, term) = match language {
        Language::Iswum | Language::De => (Language::Iswum, iswum::program(choices, profile)),

        Language::Cid => (language, cid::program(choices, profile)),

        Language::Haskell | Language::Zoil => {
            (Language::Haskell, haskell::program(choices, profile)?)
        }

        _ => (Language::Fl, fl::program(choices, profile)),
    };
    let program =
        well_formed(profile.respell(term), source).filter(|program| profile.admits(program))?;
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
        term = irregular::disturb(term, language, choices);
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
