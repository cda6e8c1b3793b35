//! FL, IL and NVIL at the command line.

use crate::sandbox::{Ran, Sandbox};

const APPLY: &str =
    "result = apply(inc, 8) + apply(dec, 5)\napply(f, x) = f(x)\ninc(y) = y + 1\ndec(a) = a - 1\n";

/// Checks that every evaluator gives each expression its outcome.
#[track_caller]
fn all_give(cases: &[(&str, &str)]) {
    let sandbox = Sandbox::default();
    for (i, (expression, outcome)) in cases.iter().enumerate() {
        sandbox.write(
            &format!("cases/{i}.fl"),
            format!("// expect: {outcome}\nresult = {expression}\n"),
        );
    }
    sandbox.educt("check cases").exits(0).mentions(&format!("{} agreed", cases.len()));
}

fn run(program: &str, options: &str) -> Ran {
    Sandbox::with("p.fl", program).educt(&format!("run p.fl {options}"))
}

#[test]
fn numbers_are_exact() {
    all_give(&[
        ("4 / 2", "2"),
        ("0.5 - 2", "-3/2"),
        ("1 / 3 + 2 / 3 == 1", "true"),
        ("-7 div 2", "-4"),
        ("-7 mod 2", "1"),
        ("7 mod -2", "-1"),
        ("9223372036854775807 + 1", "9223372036854775808"),
        ("-9223372036854775808 div -1", "9223372036854775808"),
        ("-9223372036854775808 mod -1", "0"),
        ("-(-9223372036854775808) - 1", "9223372036854775807"),
        ("1 / 3 < 0.34", "true"),
    ]);
}

#[test]
fn operators_bind_as_documented() {
    all_give(&[
        ("1 + 2 * 3 - 4 - 5", "-2"),
        ("1 + 1 : 2 : []", "[2, 2]"),
        ("not 1 == 2 and false or true", "true"),
        ("1 : [] == [1]", "true"),
        ("if true then 1 else 2 + 10", "1"),
        ("if true then 1 else 2 fi + 10", "11"),
        ("2 * if false then 1 else 2 + 10", "24"),
        ("2 × 3 − 1 ≥ 5 and 1 ≠ 2 and 1 le 1", "true"),
        ("'a\\n' == \"a\\n\"", "true"),
    ]);
}

#[test]
fn bottom_is_the_only_failure() {
    let stuck = [
        "1 / 0",
        "1 + true",
        "hd([])",
        "tl(1)",
        "if 1 then 2 else 3",
        "1 : 2",
        "1/2 div 1",
        "\"a\" < \"b\"",
        "hd([1, 1 / 0])",
    ];
    all_give(&stuck.map(|expression| (expression, "undefined")));
    all_give(&[
        ("true or 1 / 0", "true"),
        ("false and 1 / 0", "false"),
        ("true and 5", "5"),
        ("1 == true", "false"),
    ]);
}

#[test]
fn a_stuck_program_says_why_and_where() {
    let stuck = run("result = f(0)\nf(x) = 1 + 10 div x\n", "--with denotational");
    stuck.exits(0).prints("undefined").mentions("p.fl:2:12").mentions("`div` needs");
}

#[test]
fn a_budget_that_runs_out_is_not_bottom() {
    for evaluator in ["denotational", "synchronic", "eduction", "engine"] {
        let options = format!("--with {evaluator} --fuel 10000");
        run("result = f(0)\nf(x) = f(x + 1)", &options)
            .exits(3)
            .prints("unknown")
            .mentions("--fuel");
        run("result = a\na = a + 1", &options).exits(0).prints("undefined");
    }
}

#[test]
fn free_names_are_inputs() {
    run("result = N * N", "--input N=-3/2").exits(0).prints("9/4");
    run("// input: N = 4\nresult = N * N", "").exits(0).prints("16");
    run("result = N * N", "").exits(2).mentions("--input N=");
    run("result = N * N", "--input N=1 --input M=2").exits(2).mentions("`M` is not an input");
    Sandbox::with("p.fl", "result = case + 1")
        .educt("translate p.fl")
        .exits(2)
        .mentions("cannot keep its name");
    // The formal must give way, or the translation's input would get another name.
    let sandbox = Sandbox::with("p.fl", "result = f(1) + N\nf(N) = N");
    sandbox
        .shell("educt translate p.fl | educt run - --lang nvil --input N=5")
        .exits(0)
        .prints("6");
}

#[test]
fn strict_refuses_a_reused_name() {
    let program = "result = f(1) + g(2)\nf(x) = x\ng(x) = x";
    run(program, "").exits(0).prints("3");
    run(program, "--strict").exits(2).mentions("Definition 5.2");
}

#[test]
fn the_stages_of_a_translation_parse_again() {
    let sandbox = Sandbox::with("p.fl", APPLY);
    let steps = sandbox.educt("translate p.fl --steps").exits(0).stdout;
    insta::assert_snapshot!(steps);
    sandbox.write("p.nvil", steps).educt("run p.nvil").prints("13");
}

#[test]
fn both_numberings_give_the_same_value() {
    let sandbox = Sandbox::with("p.fl", "result = f(1) + f(1) + f(2)\nf(x) = x");
    for (options, formal) in [
        ("", "x = case^0(actuals_0^0(1), actuals_1^0(2))"),
        ("--first-order", "x = actuals(1, 1, 2)"),
    ] {
        let target = sandbox.educt(&format!("translate p.fl {options}")).mentions(formal).stdout;
        sandbox.write("p.nvil", target).educt("run p.nvil").prints("4");
    }
}

#[test]
fn names_that_are_keywords_elsewhere_survive_translation() {
    let sandbox = Sandbox::with(
        "p.fl",
        "result = case(1, 2)\ncase(call_0, def) = call(call_0) - def\ncall(call) = call",
    );
    for (target, extension) in [("nvil", "nvil"), ("cid", "cid")] {
        sandbox
            .shell(&format!("educt translate p.fl --to {target} | educt run - --lang {extension}"))
            .exits(0)
            .prints("-1");
    }
}

#[test]
fn eduction_traces_and_counts() {
    let traced =
        run("result = f(4)\nf(x) = x * x", "--with eduction --trace --stats").exits(0).prints("16");
    insta::assert_snapshot!(traced.stderr);
}

#[test]
fn a_campaign_agrees_and_is_not_dull() {
    let report =
        Sandbox::default().educt("fuzz --lang fl --seed 1 --count 1500 --json").exits(0).json();
    let share = |count: &serde_json::Value| count.as_f64().unwrap() / 1500.0;
    let marks = &report["languages"]["fl"]["marks"];
    assert!(share(&report["agreed"]) >= 0.95, "{report:#}");
    assert!(share(&marks["have a value"]) >= 0.7, "{marks:#}");
    assert!(share(&marks["are undefined"]) >= 0.01, "{marks:#}");
    assert!(share(&marks["call a function of order 2 or more"]) >= 0.3, "{marks:#}");
}

#[test]
fn strict_refuses_a_free_name_that_is_a_formal_and_what_is_neither_il_nor_nvil() {
    for (name, program, definition) in [
        ("p.fl", "result = f(1) + x; f(x) = x", "Definition 5.2"),
        ("p.il", "result = call_0(1 + f(2)); f(x) = x", "Definition 6.2"),
        ("p.il", "result = f(2); f(x) = call_0(3)", "Definition 6.2"),
    ] {
        let sandbox = Sandbox::with(name, program);
        sandbox.educt(&format!("translate {name}")).exits(0);
        sandbox.educt(&format!("translate {name} --strict")).exits(2).mentions(definition);
    }
}
