//! One property of generated programs, under `proptest`, `quickcheck` and `arbitrary`.
//!
//! Run it with `cargo run --release --example properties`. Each language has a type like
//! `FlProgram`, and they all work with all three.

use educt::{
    Budget, CidProgram, FlProgram, IswumProgram, Language, Meter, Profile, Program, Target,
};
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// The paper's translation never contradicts its source.
fn translation_keeps_meaning(source: &Program) -> bool {
    let target = Target::default_for(source.language());
    let translated =
        Program::parse(&source.translate(target).unwrap(), target.language().unwrap()).unwrap();
    let meaning =
        |program: &Program| program.meaning(&Meter::new(Budget::default().with_fuel(50_000)));
    !meaning(source).contradicts(&meaning(&translated))
}

fn with_proptest() {
    let config = Config {
        cases: 50,
        max_shrink_iters: 100_000,
        rng_seed: RngSeed::Fixed(1),
        ..Config::default()
    };
    let programs = educt::programs(Language::Fl, Profile::integers());
    let outcome = TestRunner::new(config).run(&programs, |program| {
        proptest::prop_assert!(translation_keeps_meaning(&program));
        Ok(())
    });
    outcome.unwrap();
}

fn with_quickcheck() {
    let property: fn(IswumProgram) -> bool = |program| translation_keeps_meaning(&program);
    quickcheck::QuickCheck::new()
        .rng(quickcheck::Gen::from_size_and_seed(100, 1))
        .tests(50)
        .quickcheck(property);
}

/// The body of a libFuzzer target.
fn with_arbitrary(bytes: &[u8]) {
    let (fl, cid): (FlProgram, CidProgram) =
        arbitrary::Unstructured::new(bytes).arbitrary().unwrap();
    assert!(translation_keeps_meaning(&fl) && translation_keeps_meaning(&cid));
}

fn main() {
    with_proptest();
    with_quickcheck();
    with_arbitrary(include_bytes!("properties.rs"));
    println!("The property held under all three.");
}

#[test]
fn the_property_holds() {
    main();
}
