//! Cid at the command line: its campaigns, its schedules and `equiv`.

use crate::sandbox::{Ran, Sandbox};

fn equiv(first: &str, second: &str, options: &str) -> Ran {
    let sandbox = Sandbox::with("a.cid", first);
    sandbox.write("b.cid", second).educt(&format!("equiv a.cid b.cid --count 500 {options}"))
}

fn agreed(report: &serde_json::Value, evaluator: &str) -> u64 {
    report["evaluators"][evaluator]["agreed"].as_u64().unwrap()
}

#[test]
fn both_semantics_are_definite_on_most_programs_and_no_outcome_dominates() {
    let report = Sandbox::default()
        .educt("fuzz --lang cid --seed 1 --count 600 --without large --jobs 1 --json")
        .exits(0)
        .json();
    for evaluator in ["operational", "operational-random", "closure"] {
        assert!(agreed(&report, evaluator) >= 540, "{report}");
    }
    for mark in ["have a value", "are undefined", "are errors", "have a loop", "have recursion"] {
        let count = report["languages"]["cid"]["marks"][mark].as_u64().unwrap();
        assert!((90..=360).contains(&count), "{count} {mark}");
    }
    for family in ["Cid operational", "Cid unification", "Cid closure"] {
        let rules = report["rules"][family].as_object().unwrap();
        assert!(rules.values().all(|count| count != 0), "{rules:?}");
    }
}

#[test]
fn a_named_evaluator_takes_every_embedded_program() {
    for language in ["fl", "iswum"] {
        let options =
            "--with denotational,operational,closure --without lists --seed 1 --count 60 --json";
        let report =
            Sandbox::default().educt(&format!("fuzz --lang {language} {options}")).exits(0).json();
        assert!(
            agreed(&report, "operational") >= 54 && agreed(&report, "closure") >= 54,
            "{report}"
        );
    }
}

#[test]
fn schedules_differ_in_their_traces_and_not_in_their_outcomes() {
    let sandbox = Sandbox::with("p.cid", "{x = y + 1; y = 2; z = [x, y]; in z}");
    let trace = |how| {
        sandbox
            .educt(&format!("run p.cid --trace --schedule {how}"))
            .exits(0)
            .prints("[3, 2]")
            .stderr
    };
    assert_eq!(trace("random --seed 1"), trace("random --seed 1"));
    assert_ne!(trace("random --seed 1"), trace("random --seed 2"));
    assert_ne!(trace("fair"), trace("all"));
    sandbox
        .educt("run p.cid --schedule all --with closure")
        .exits(2)
        .mentions("only `operational`");
}

#[test]
fn equiv_saves_programs_that_run_differently() {
    for (first, second) in [
        ("{x = array(5); in [x, x]}", "[array(5), array(5)]"),
        ("x + 0", "x"),
        ("array(2)", "array(3)"),
        ("a[17]", "a[18]"),
        ("A[1] + A[2] + A[3]", "A[1] + A[2] - A[3]"),
        ("a + b + c + d + e", "a + b + c + d - e"),
        ("if x > 100 then 1 else 0", "if x >= 100 then 1 else 0"),
        ("def hole(r) = {r = 1} hole(r)", "0"),
        ("{x = 1; x = 2}", "0"),
        ("{x = [1, x]; in x}", "{x = [1, [2, x]]; in x}"),
        ("{x = [1, x]; in x}", "[1, y]"),
    ] {
        let sandbox = Sandbox::with("a.cid", first);
        sandbox.write("b.cid", second).educt("equiv a.cid b.cid --out saved").exits(1);
        let run = |name| sandbox.educt(&format!("run saved/{name}.cid")).exits(0).stdout;
        assert_ne!(run("first"), run("second"), "{first} and {second}");
    }
}

#[test]
fn equiv_says_how_far_it_went() {
    equiv("x * y", "y * x", "").exits(0).mentions("no difference on 500 inputs");
    equiv("{x = y; in x}", "{y = x; in x}", "").exits(0);
    assert_eq!(equiv("{t = 1; in t}", "1", "--json").exits(0).json()["exhausted"], true);
    equiv("def f(x) = f(x); f(1)", "def g(x) = g(x); g(2)", "--fuel 500")
        .exits(3)
        .mentions("ran out");
}

#[test]
fn equiv_does_not_tell_apart_two_runs_that_may_both_end_in_error() {
    let late = "def bad(x) = {x = 2} def late(n) = if n == 0 then bad(1) else late(n - 1);";
    let [a, b] = [1, 2].map(|result| format!("{late} {{late(2000000); in {result}}}"));
    equiv(&a, &b, "--fuel 500").exits(3);
}

#[test]
fn equiv_lets_the_context_touch_only_shared_variables() {
    equiv("{x = 1}", "0", "").exits(0);
    equiv("{x = 1}", "0", "--shared x").exits(1);
    equiv("[x]", "array(1)", "").exits(1);
    equiv("[x]", "array(1)", "--local x").exits(0);
    equiv("x", "x", "--shared y").exits(2).mentions("`y` is not a variable");
    Sandbox::with("p.fl", "result = 1").educt("equiv p.fl p.fl").exits(2).mentions("not Cid");
}
