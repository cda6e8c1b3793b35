//! Deep and large input ends in a value, `unknown` or a refusal that names the limit.

use crate::sandbox::{Ran, Sandbox};

fn run(name: &str, program: impl AsRef<[u8]>, options: &str) -> Ran {
    Sandbox::with(name, program).educt(&format!("run {name} {options}"))
}

#[test]
fn deep_nesting_runs_on_every_evaluator() {
    let nest = |open: &str, close: &str| format!("{}1{}", open.repeat(5000), close.repeat(5000));
    let sandbox = Sandbox::default();
    sandbox.write("deep/parentheses.fl", format!("result = {}", nest("(", ")")));
    sandbox.write("deep/sum.fl", format!("result = {}", nest("1 + ", "")));
    sandbox.write("deep/calls.fl", format!("f(x) = -x\nresult = {}", nest("f(", ")")));
    sandbox.write("deep/lists.fl", format!("result = {}", nest("[", "]")));
    sandbox.write("deep/switches.nvil", format!("result = {}", nest("call_0(", ")")));
    sandbox
        .educt("check deep --with denotational,synchronic,eduction,engine")
        .exits(0)
        .mentions("5 agreed");
}

#[test]
fn deep_recursion_runs_on_every_evaluator() {
    let sandbox = Sandbox::with(
        "p.fl",
        "// expect: 50000\nresult = f(50000)\nf(n) = if n == 0 then 0 else 1 + f(n - 1)",
    );
    let report = sandbox
        .educt("check p.fl --json --with denotational,synchronic,eduction,engine")
        .exits(0)
        .json();
    assert!(
        report["files"][0]["evaluators"]
            .as_array()
            .unwrap()
            .iter()
            .all(|row| row["outcome"] == "50000"),
        "{report:#}"
    );
}

#[test]
fn a_small_stack_is_enough_for_the_library() {
    let text =
        format!("result = {}1{}", "[-".repeat(10_000).replace("[-", "[0, "), "]".repeat(10_000));
    let work = move || {
        let program = educt::Program::parse(&text, educt::Language::Fl).unwrap();
        let outcome = program.meaning(&educt::Meter::new(educt::Budget::default()));
        assert_eq!(format!("result = {outcome}\n"), program.to_string());
        assert_eq!(program.syntax().clone(), *program.syntax());
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn each_refusal_names_its_limit_and_the_flag_lifts_it() {
    // Each function takes the one before it twice, so its type is twice as large.
    let tower = |height: usize, arguments: &dyn Fn(usize) -> String, formals: &str| {
        let level = |i: usize| format!("f{i}({formals}) = 0\nu{i} = f{i}({})\n", arguments(i - 1));
        format!("result = 1\nf0(x) = x\n{}", (1..=height).map(level).collect::<String>())
    };
    let cases = [
        ("p.fl", format!("result = 1 {}", " ".repeat(9 << 20)), "--max-file-size", "10M"),
        (
            "p.fl",
            format!("result = {}1{}", "(".repeat(50_001), ")".repeat(50_001)),
            "--max-nesting",
            "60000",
        ),
        ("p.fl", tower(13, &|i| format!("f{i}, f{i}"), "g, h"), "--max-type-size", "30000"),
        ("p.fl", tower(64, &|i| format!("f{i}"), "g"), "--max-dimensions", "65"),
        (
            "p.fl",
            tower(11, &|i| format!("f{i}, f{i}"), "g, h")
                + &format!("v = [{}0]", "f11(f10, f10), ".repeat(300)),
            "--max-translation-size",
            "1G",
        ),
        ("p.nvil", "result = call_0^64(1)".into(), "--max-dimensions", "65"),
        ("p.fl", format!("result = 1\na = {}", "9".repeat(350_000)), "--max-number-bits", "2M"),
    ];
    for (name, program, flag, enough) in cases {
        run(name, &program, "").exits(2).mentions(flag);
        run(name, &program, &format!("--with denotational {flag} {enough}")).exits(0).prints("1");
    }
}

#[test]
fn core_cid_that_grows_quadratically_is_refused() {
    // Each branch is passed the variables of all those inside it.
    let branch = |i| format!("if true then [x{i}, ");
    let program = (0..1500).map(branch).collect::<String>() + "1" + &"][2] else 0".repeat(1500);
    run("p.cid", &program, "").exits(2).mentions("--max-translation-size");
    run("p.cid", &program, "--max-translation-size 32M").exits(0).prints("1");
}

#[test]
fn a_runaway_is_unknown_and_names_its_budget() {
    let doubling = "result = f(60, [])\nf(n, x) = if n == 0 then x else f(n - 1, x : x)";
    for evaluator in ["denotational", "eduction", "engine"] {
        let unknown = |program: &str, options: &str| {
            run("p.fl", program, &format!("--with {evaluator} {options}"))
                .exits(3)
                .prints("unknown")
        };
        unknown("result = f(2)\nf(x) = if x == 0 then 0 else f(x * x)", "")
            .mentions("--max-number-bits");
        unknown("result = f(0)\nf(x) = if x < 0 then 0 else 1 + f(x + 1)", "--max-memory 8M")
            .mentions("--max-memory");
        unknown(doubling, "--max-memory 64M").mentions("--max-memory");
    }
    for evaluator in ["operational", "closure", "engine"] {
        run("p.cid", "array(100000000000)", &format!("--with {evaluator}"))
            .exits(3)
            .mentions("--max-array-size");
    }
}
