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
    check("result = f(1)\nf(x) = f(x + 1)").exits(3);
    Sandbox::with("empty/notes.txt", "").educt("check empty").exits(3);
}
