//! Generated Haskell: what it covers, its profiles, its shrinking, its variants and its dialects.

use crate::sandbox::Sandbox;
use educt::syntax::{Op, Term};
use educt::{
    Answer, Budget, Campaign, Dialect, Evaluator, Feature, Language, Meter, Profile, Program,
    Spelling,
};

fn haskell(text: &str) -> Program {
    Program::parse(text, Language::Haskell).unwrap_or_else(|why| panic!("{why}"))
}

fn generated(profile: Profile, count: u64) -> impl Iterator<Item = Program> {
    (0..count).map(move |index| Program::generate(Language::Haskell, &profile, 1, index))
}

/// The reference, on a text with something taken out.
struct Ignoring(Edit);

type Edit = fn(&str) -> String;

impl Evaluator for Ignoring {
    fn evaluate(&self, program: &Program, meter: &Meter) -> Answer {
        let changed = Program::parse(&self.0(&program.to_string()), Language::Haskell);
        Ok(changed.as_ref().unwrap_or(program).meaning(meter))
    }

    fn languages(&self) -> &[Language] {
        &[Language::Haskell]
    }
}

#[test]
fn faults_of_strictness_and_of_matching_are_found_and_shrunk() {
    let faults: [(Edit, &str); 4] = [
        (|text| text.replace('~', ""), "~"),
        (|text| text.replace(" !", " "), "!"),
        (|text| text.replace("`seq`", "`asSecond`") + "asSecond _ b = b", "`seq`"),
        (|text| text.replace("| otherwise", "| False"), "otherwise"),
    ];
    for (fault, sign) in faults {
        let campaign = Campaign::new(Language::Haskell).against(Ignoring(fault));
        let report = campaign.count(400).max_findings(1).jobs(1).run();
        let finding = report.findings.first().unwrap_or_else(|| panic!("{sign}: {report}"));
        assert!(finding.program.contains(sign) && finding.nodes <= 25, "{report}");
        assert_eq!(
            haskell(&finding.to_string()).to_string(),
            finding.program,
            "its file is Haskell"
        );
    }
}

#[test]
fn a_profile_admits_just_what_it_says_of_haskell() {
    let all = Profile::default();
    let cases = [
        (all.without(Feature::Lists), "result = length [1]"),
        (all.without(Feature::Strings), "result = 'a'"),
        (all.without(Feature::Div), "result = rem 1 2"),
        (all.without(Feature::Undefined), "result = (1, 1 + undefined)"),
        (all.without(Feature::Laziness), "result = fst (1, 1 `div` 0)"),
        (all.without(Feature::Laziness), "result = head [1 ..]"),
        (all.without(Feature::Recursion), "result = 0; f x = g x; g y = f y"),
        (all.without(Feature::ReusedNames), "result = f 1 2; f x = \\x -> x"),
        (all.without(Feature::Globals), "result = a; a = 1"),
        (all.without(Feature::NegativeLiterals), "result = -1"),
        (all.without_operator(Op::Mul), "result = (* 2) 3"),
        (all.without_operator(Op::Cons), "result = 1 : []"),
        (all.max_order(1), "result = map abs [1]"),
        (all.max_arity(1), "result = f 1 2; f x y = x"),
        (all.int_bits(64), "result = (2 :: Int) ^ 64"),
        (all.int_bits(16), "result = (200 :: Int) * 200"),
    ];
    let plain = haskell("main = print (f 1, f 2); f x = if x < 2 then x + 1 else 0");
    for (profile, text) in cases {
        assert!(profile.admits(&plain) && !profile.admits(&haskell(text)), "{text}");
        assert!(generated(profile, 4).any(|program| program.size() > 60), "{text}");
    }
}

#[test]
fn proptest_shrinks_haskell() {
    use proptest::test_runner::{Config, RngAlgorithm, TestError, TestRng, TestRunner};
    let config =
        Config { max_shrink_iters: 100_000, failure_persistence: None, ..Config::default() };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let outcome = runner.run(&proptest::arbitrary::any::<educt::HsProgram>(), |program| {
        proptest::prop_assert!(!program.to_string().contains(" * "));
        Ok(())
    });
    let size = |program: &Program| Term::size(program.syntax());
    assert!(matches!(&outcome, Err(TestError::Fail(_, small)) if size(small) <= 12), "{outcome:?}");
}

#[test]
fn variants_of_a_haskell_program_find_a_fault_that_it_does_not_show() {
    let sandbox =
        Sandbox::with("sum.hs", "f [] = 0\nf (x : xs) = x + f xs\nmain = print (f [1, 2])");
    sandbox.write("subject", "! grep -q '~' \"$1\" && educt run \"$1\"");
    sandbox.educt("check sum.hs --against 'sh subject {}'").exits(0);
    let fuzz = "fuzz --from sum.hs --against 'sh subject {}' --count 40 --max-findings 1 --jobs 1";
    sandbox.educt(fuzz).exits(1).mentions("~");
}

#[test]
fn a_lazy_dialect_writes_haskell_and_reads_its_value_back() {
    let [nix, python] = ["nix", "python"].map(|name| Dialect::named(name).unwrap());
    let program = haskell("main = print (take 2 [3 :: Int ..])");
    assert!(nix.write(&program, Spelling::Plain).is_ok());
    assert!(python.write(&program, Spelling::Plain).unwrap_err().message().contains("strict"));
    let read = |printed| nix.outcome(&program, printed, "", 0).unwrap();
    let meaning = program.meaning(&Meter::new(Budget::default()));
    assert!(read("[ 1 3 [ 1 4 [ 0 ] ] ]").agrees_with(&meaning));
    for wrong in ["[ 1 3 [ 0 ] ]", "[ 1 3 ]", "[ 99999 ]", "3"] {
        assert!(read(wrong).contradicts(&meaning), "{wrong}");
    }
}
