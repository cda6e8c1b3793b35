//! Bad input: each refusal gives the place, the cause and a hint.

use crate::sandbox::Sandbox;

#[test]
fn errors_teach() {
    let cases = [
        ("misspelt-name.fl", "result = total + 1\ntotl = 2"),
        ("misspelt-function.fl", "result = sqare(2)\nsquare(x) = x * x"),
        ("too-few.fl", "result = add(1)\nadd(a, b) = a + b"),
        ("too-many.fl", "result = inc(1, 2)\ninc(a) = a + 1"),
        ("no-result.fl", "main = 1"),
        ("misspelt-result.fl", "Result = 1"),
        ("result-used.fl", "result = 1\na = result"),
        ("duplicate.fl", "result = a\na = 1\na = 2"),
        ("duplicate-formal.fl", "result = f(1, 2)\nf(x, x) = x"),
        ("clash.fl", "result = twice(3, 1)\ntwice(f, x) = f(f(x))"),
        ("polymorphic.fl", "result = k(inc) + k(1)\nk(x) = 0\ninc(y) = y + 1"),
        ("self-application.fl", "result = f(f)\nf(g) = 0"),
        ("returns-function.fl", "result = 1\nf(x) = inc\ninc(y) = y + 1"),
        ("curried.fl", "result = add(1)(2)\nadd(a, b) = a + b"),
        ("formal-outside.fl", "result = f(1) + x\nf(x) = x"),
        ("equals.fl", "result = if 1 = 1 then 2 else 3"),
        ("double-equals.fl", "result == 1"),
        ("chained.fl", "result = 1 < 2 < 3"),
        ("unclosed.fl", "result = (1 + 2\na = 3"),
        ("string.fl", "result = \"abc"),
        ("empty.fl", ""),
        ("no-end.iswum", "F(1) where\n  F(X) = X;\n"),
        ("arity.iswum", "F(1, 2) where F(X) = X; end"),
        ("really-iswum.fl", "F(1) where F(X) = X; end"),
        ("really-nvil.fl", "result = call_0(f)\nf = x\nx = actuals(1)"),
        ("really-cid.iswum", "def f(x) = {y = x; in y}\nf(1)"),
        ("really-fl.nvil", "result = f(1)\nf(x) = x"),
        ("really-fl.cid", "result = f(1)\nf(x) = x"),
        ("no-od.cid", "{A = array(2); for i from 1 to 2 do A[i] = i; in A}"),
        ("arity.cid", "def f(x, y) = x + y;\nf(1)"),
        ("notes.txt", "result = 1"),
    ];
    let refusal = |(name, text): (&str, &str)| {
        Sandbox::with(name, text).educt(&format!("run {name}")).exits(2).prints("").stderr
    };
    insta::assert_snapshot!(cases.map(refusal).join("\n"));
}

#[test]
fn a_habit_from_another_language_gets_its_hint() {
    for (name, text, hint) in [
        ("p.fl", "result = 1e3", "decimal digits"),
        ("p.fl", "result = 1_000\na = 1", "decimal digits"),
        ("p.fl", "-- the answer\nresult = 1", "a comment starts"),
        ("p.fl", "result = 1 -- the final answer\na = 1", "a comment starts"),
        ("p.cid", "1 /* one */", "a comment starts"),
        ("p.fl", "result = 1 /= 2", "`!=`"),
        ("p.fl", "result = hd(1, 2)", "take one list"),
        ("p.fl", "result = ap(hd, [1])", "define a function"),
        ("p.nvil", "result = call_0^0 f; f = 1", "in parentheses"),
        ("p.de", "result = call F; F = 1", "has a label"),
    ] {
        Sandbox::with(name, text).educt(&format!("run {name}")).exits(2).mentions(hint);
    }
}

#[test]
fn prose_in_a_comment_is_no_input() {
    let sandbox = Sandbox::with("p.fl", "// Input: n, a natural number\nresult = n");
    sandbox.educt("run p.fl --input n=3").exits(0).prints("3");
    sandbox.educt("run p.fl").exits(2).mentions("`n`");
}

#[test]
fn a_failed_intensional_operator_is_located_by_its_equation() {
    let sandbox = Sandbox::with("p.nvil", "result = call_1(f)\nf = x\nx = actuals(1)");
    for evaluator in ["denotational", "synchronic", "eduction", "engine"] {
        sandbox.educt(&format!("run p.nvil --with {evaluator}")).exits(0).mentions("p.nvil:3:1");
    }
}

#[test]
fn an_option_that_would_do_nothing_is_refused() {
    let sandbox = Sandbox::with("p.fl", "result = 1");
    for command in [
        "check p.fl --optimizer 'cat {}' --emit de",
        "fuzz --timeout 1s",
        "fuzz --report r --junit r",
        "fuzz --report -",
        "run p.fl --schedule fair --seed 3",
        "translate p.fl --int-bits 8",
        "paper yaghi --source",
    ] {
        sandbox.educt(command).exits(2);
    }
    sandbox.educt("run p.fl --with denotational --trace").exits(0).mentions("no steps to trace");
}

#[test]
fn a_trace_of_an_endless_recursion_ends() {
    let sandbox = Sandbox::with("p.fl", "result = f(5); f(n) = n * f(n - 1)");
    let trace = sandbox.educt("run p.fl --trace").exits(3).stderr;
    assert!(trace.ends_with("raise it with `--fuel`\n") && trace.len() < 50 << 20);
}

#[test]
fn a_message_about_a_huge_line_stays_short() {
    let (padding, name) = ("1 + ".repeat(20_000), "x".repeat(100_000));
    for program in [
        format!("result = {padding} ? {padding} 1"),
        format!("result = {padding} {name}"),
        format!("result = {name}(1)"),
    ] {
        let refusal =
            Sandbox::with("p.fl", program).educt("run p.fl").exits(2).mentions("p.fl:1:").stderr;
        assert!(refusal.len() < 1500, "{refusal}");
    }
}

#[test]
fn json_output_has_the_error_too() {
    let error =
        Sandbox::with("p.fl", "result =\r\n\r\n  1 +").educt("run p.fl --json").exits(2).json();
    assert_eq!((&error["error"]["line"], &error["error"]["file"]), (&3.into(), &"p.fl".into()));
}

#[test]
fn bad_usage_is_explained() {
    let sandbox = Sandbox::with("p.fl", "result = 1");
    sandbox.educt("run missing.fl").exits(2).mentions("cannot read missing.fl");
    sandbox.educt("run p.fl --with eduktion").exits(2).mentions("did you mean `eduction`");
    sandbox.educt("run p.fl --with rewrite").exits(2).mentions("does not run this FL program");
    sandbox.educt("translate p.fl --to de").exits(2).mentions("no translation from FL to DE");
    sandbox.educt("fuzz --shard 0/2").exits(2).mentions("from 1 to N");
    sandbox.educt("check --junit p.fl p.fl").exits(2).mentions("a program's extension");
    assert!(sandbox.educt("fuzz --count x --json").exits(2).json()["error"]["message"].is_string());
    sandbox.educt("paper nonesuch").exits(2).mentions("there is no example");
}

#[test]
fn check_tells_its_four_endings_apart() {
    let check = |text| Sandbox::with("p.fl", text).educt("check p.fl --fuel 10000");
    check("result = 1 # expect: 1").exits(0);
    check("// expect: 2\nresult = 1")
        .exits(1)
        .mentions("the file expects 2, but denotational gave 1");
    check("// expect: refused\nresult = 1").exits(1);
    check("// expect: unknown\nresult = 1").exits(1);
    check("// expect: two\nresult = 1").exits(2).mentions("not an outcome");
    check("// expected: 2\nresult = 1").exits(2).mentions("write `// expect: OUTCOME`");
    check("result = f(1)\nf(x) = f(x + 1)").exits(3).mentions("raise it with `--fuel`");
    Sandbox::with("empty/notes.txt", "").educt("check empty").exits(3);
}
