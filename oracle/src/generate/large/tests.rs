use crate::generate::stretch::Growth;
use crate::generate::{Choices, large};
use crate::shrink::replace_nth;
use crate::{Budget, Feature, Language, Meter, Outcome, Profile, Program};
use educt_semantics::cid::direct;
use educt_semantics::syntax::{Form, Term};
use educt_semantics::value::Value;

const SOURCES: [Language; 3] = [Language::Fl, Language::Iswum, Language::Cid];

/// As far as a campaign has grown after a hundred programs, which keeps the tests short.
fn early() -> Growth {
    Growth::at(100).unwrap()
}

fn meaning(program: &Program, fuel: u64) -> (Outcome, u64) {
    let meter = Meter::new(Budget::default().with_fuel(fuel));
    let outcome = match program.language() {
        Language::Cid => direct::evaluate(program.syntax(), &meter),
        _ => program.meaning(&meter),
    };
    (outcome, meter.steps())
}

fn next_to(value: &Value) -> Value {
    match value {
        Value::Number(n) => (n + &1.into()).into(),
        Value::Bool(truth) => (!truth).into(),
        other => format!("{other}z").as_str().into(),
    }
}

/// The per cent of changes to one constant, four in each program, that change the outcome.
fn sensitivity(programs: impl Iterator<Item = Program>) -> usize {
    let (choices, mut tried, mut changed) = (&mut Choices::endless(&[1]), 0, 0);
    for program in programs {
        let (before @ Outcome::Value(_), steps) = meaning(&program, 100_000) else { continue };
        let constants = program.syntax().subterms().enumerate().filter_map(|(at, term)| {
            if let Form::Const(value) = &term.form { Some((at, value)) } else { None }
        });
        let constants: Vec<_> = constants.collect();
        for _ in 0..4 {
            let (at, value) = choices.pick(&constants);
            let term = replace_nth(program.syntax(), at, Term::constant(next_to(value)));
            let other = Program::from_syntax(term, program.language()).unwrap();
            tried += 1;
            changed += usize::from(!meaning(&other, 4 * steps + 1000).0.agrees_with(&before));
        }
    }
    100 * changed / tried
}

#[test]
fn most_constants_of_a_large_program_matter() {
    let all = &Profile::default();
    for language in SOURCES {
        let small = (0..100).map(|seed| Program::generate(language, all, seed, 0));
        let large = (0..100).filter_map(|seed| Some(large(language, all, early(), [seed, 0])?.0));
        let (small, large) = (sensitivity(small), sensitivity(large));
        println!("{language}: {large}% in large programs, {small}% in small ones");
        assert!(large >= 60, "{language}: {large}%");
    }
}

#[test]
fn each_quantity_is_stretched_in_a_program_that_ends_within_its_allowance() {
    let all = &Profile::default();
    for language in SOURCES {
        let mut missing = super::quantities(language, all);
        for seed in 0..150 {
            let (program, stretches) = large(language, all, early(), [seed, 1]).unwrap();
            let fuel = crate::program::generated_budget().fuel + program.allowance();
            assert!(meaning(&program, fuel).0.is_definite(), "{program}");
            missing.retain(|(_, quantity)| stretches.iter().all(|s| s.quantity != *quantity));
        }
        assert!(missing.is_empty(), "{language}: {missing:?}");
    }
}

#[test]
fn narrow_profiles_still_have_large_programs() {
    let all = Profile::default();
    let narrow = [
        Profile::integers().int_bits(32).without(Feature::Undefined),
        all.max_order(1),
        all.max_arity(4).max_nodes(400).max_depth(40),
    ];
    let features = Feature::ALL.iter().filter(|&&feature| feature != Feature::Large);
    for profile in features.map(|&feature| all.without(feature)).chain(narrow) {
        for language in SOURCES {
            let draw = |&seed: &u64| large(language, &profile, Growth::SLIGHT, [seed, 2]).is_some();
            assert!((0..8).filter(draw).count() >= 7, "{language} within {profile:?}");
        }
    }
}
