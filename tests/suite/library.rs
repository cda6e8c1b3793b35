//! The library, through its public API.

use educt::syntax::{Form, Op};
use educt::{
    Answer, Budget, Campaign, Evaluator, Feature, Kind, Language, Meter, Outcome, Profile, Program,
};

fn meaning(program: &Program) -> Outcome {
    program.meaning(&Meter::new(Budget::default().with_fuel(100_000)))
}

fn has(program: &Program, op: Op) -> bool {
    program.syntax().subterms().any(|term| term.form == Form::Op(op))
}

/// The reference, except on programs with `mod`.
struct OnMod(fn(&Meter) -> Answer);

impl Evaluator for OnMod {
    fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
        if has(program, Op::Mod) { self.0(meter) } else { Ok(program.meaning(meter)) }
    }
}

fn campaign(subject: impl Evaluator + 'static) -> Campaign {
    Campaign::new(Language::Fl).against(subject).count(30).jobs(1)
}

#[test]
fn a_panic_is_a_finding_and_the_campaign_goes_on() {
    let report = campaign(OnMod(|_| panic!("no remainder"))).run();
    assert_eq!(report.counts.programs, 30);
    assert!(
        report
            .findings
            .iter()
            .all(|f| f.kind == Kind::Crash && f.detail.contains("no remainder") && f.nodes <= 5),
        "{report}"
    );
    assert!(!report.findings.is_empty() && report.counts.agreed > 0);
}

#[test]
fn a_subject_that_never_ends_is_a_hang_and_a_slow_one_is_not() {
    let endless = OnMod(|meter| {
        loop {
            meter.spend(100)?;
        }
    });
    assert_eq!(campaign(endless).max_findings(1).run().findings[0].kind, Kind::Hang);

    struct Slow;
    impl Evaluator for Slow {
        fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
            meter.spend(500_000)?;
            Ok(meaning(program))
        }
    }
    campaign(Slow).assert();
}

#[test]
#[should_panic(expected = "nothing was really compared")]
fn unknown_is_never_agreement() {
    struct Silent;
    impl Evaluator for Silent {
        fn evaluate(&self, _: &Program, _: &Meter) -> Answer {
            Ok(educt::Limit::Memory.into())
        }
    }
    campaign(Silent).assert();
}

#[test]
fn printing_and_parsing_round_trip() {
    for (&language, index) in
        Language::ALL.iter().flat_map(|language| (0..150).map(move |index| (language, index)))
    {
        let program = Program::generate(language, &Profile::default(), 2, index);
        let again = Program::parse(&program.to_string(), language).unwrap();
        assert_eq!(again.to_string(), program.to_string());
        assert!(!meaning(&again).contradicts(&meaning(&program)), "{program}");
    }
}

#[test]
fn a_profile_admits_just_what_it_says() {
    let all = Profile::default();
    let cases = [
        (all.without(Feature::Lists), "hd([1])"),
        (all.without(Feature::Strings), "'a'"),
        (all.without(Feature::Rationals), "0.5"),
        (all.without(Feature::Div), "1 mod 2"),
        (all.without(Feature::MixedSorts), "k(1) == k(true)\nk(x) = 0"),
        (all.without(Feature::Undefined), "1 div 0"),
        (all.without(Feature::Laziness), "k(1 div 0)\nk(x) = 0"),
        (all.without(Feature::Recursion), "0\nf(x) = g(x)\ng(y) = f(y)"),
        (all.without(Feature::ReusedNames), "0\nf(x) = x\ng(x) = x"),
        (all.without(Feature::Globals), "a\na = 1"),
        (all.max_order(1), "0\nf(g) = g(1)"),
        (all.int_bits(8), "100 + 100 - 100"),
        (all.int_bits(8), "if true then 0 else 128"),
    ];
    let plain = Program::parse("result = f(-127) - 1\nf(x) = if x < 0 then x else 0", Language::Fl)
        .unwrap();
    for (profile, text) in cases {
        let program = Program::parse(&format!("result = {text}"), Language::Fl).unwrap();
        assert!(
            all.admits(&program) && profile.admits(&plain) && !profile.admits(&program),
            "{text}"
        );
    }
}

#[test]
fn narrow_profiles_still_give_substantial_programs() {
    let narrow = [
        Profile::integers().int_bits(16).without(Feature::Undefined),
        Profile::default().max_order(1),
    ];
    let profiles =
        Feature::ALL.iter().map(|&feature| Profile::default().without(feature)).chain(narrow);
    for (profile, language) in
        profiles.flat_map(|p| [Language::Fl, Language::Iswum, Language::Cid].map(|l| (p, l)))
    {
        let programs: Vec<_> =
            (0..12).map(|index| Program::generate(language, &profile, 1, index)).collect();
        assert!(programs.iter().all(|program| profile.admits(program)));
        assert!(
            programs.iter().map(Program::size).sum::<usize>() > 12 * 25,
            "{language} within {profile:?}"
        );
    }
}

#[test]
fn shrinking_stays_within_the_subjects_profile() {
    struct Picky;
    impl Evaluator for Picky {
        fn profile(&self) -> Profile {
            Profile::integers().int_bits(32).without(Feature::Undefined)
        }

        fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
            assert!(self.profile().admits(program));
            OnMod(|_| Ok(Outcome::undefined())).evaluate(program, meter)
        }
    }
    let report = campaign(Picky).run();
    assert!(
        !report.findings.is_empty() && report.findings.iter().all(|f| f.kind == Kind::WrongValue),
        "{report}"
    );
}

#[test]
fn proptest_shrinks_each_language() {
    use proptest::test_runner::{Config, RngAlgorithm, TestError, TestRng, TestRunner};
    // Haskell and ZOIL have no `Op`s.
    for &language in Language::OF_THE_PAPERS {
        let config =
            Config { max_shrink_iters: 100_000, failure_persistence: None, ..Config::default() };
        let mut runner =
            TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
        let outcome = runner.run(&educt::programs(language, Profile::default()), |program| {
            proptest::prop_assert!(!has(&program, Op::Mul));
            Ok(())
        });
        assert!(
            matches!(&outcome, Err(TestError::Fail(_, small)) if has(small, Op::Mul) && small.size() <= 8),
            "{outcome:?}"
        );
    }
}

#[test]
fn proptest_shrinks_programs_under_a_filter_and_beside_other_values() {
    use proptest::strategy::Strategy;
    use proptest::test_runner::{Config, RngAlgorithm, TestError, TestRng, TestRunner};
    let config =
        Config { max_shrink_iters: 100_000, failure_persistence: None, ..Config::default() };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let programs = || educt::programs(Language::Fl, Profile::default());
    let products = programs().prop_filter("has a product", |program| has(program, Op::Mul));
    let outcome = runner.run(&(products, programs(), 0..1_000_000), |(_, second, n)| {
        proptest::prop_assert!(!has(&second, Op::Add) || n < 10);
        Ok(())
    });
    let Err(TestError::Fail(_, (first, second, n))) = outcome else { panic!("{outcome:?}") };
    assert!(has(&first, Op::Mul) && first.size() <= 8, "{first}");
    assert!(has(&second, Op::Add) && second.size() <= 8, "{second}");
    assert_eq!(n, 10);
}

#[test]
fn quickcheck_shrinks_and_arbitrary_takes_any_bytes() {
    fn exercise<
        T: quickcheck::Arbitrary
            + for<'a> arbitrary::Arbitrary<'a>
            + std::ops::Deref<Target = Program>,
    >() {
        let bytes = |length, step: usize| {
            (0..length).map(|i: usize| (i * i * step % 251) as u8).collect::<Vec<_>>()
        };
        let from = |bytes: &[u8]| {
            <T as arbitrary::Arbitrary>::arbitrary(&mut arbitrary::Unstructured::new(bytes))
                .unwrap()
        };
        for edge in [vec![], vec![0; 9000], vec![255; 9000], bytes(7, 3)] {
            assert!(from(&edge).size() > 0);
        }
        let mut failing =
            (1..).map(|step| from(&bytes(9000, step))).find(|p| has(p, Op::Mul)).unwrap();
        while let Some(smaller) = failing.shrink().find(|p| has(p, Op::Mul)) {
            failing = smaller;
        }
        assert!(failing.size() <= 8, "{}", *failing);
    }
    exercise::<educt::FlProgram>();
    exercise::<educt::IlProgram>();
    exercise::<educt::NvilProgram>();
    exercise::<educt::IswumProgram>();
    exercise::<educt::DeProgram>();
    exercise::<educt::CidProgram>();
}
