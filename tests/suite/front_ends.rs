//! The second accounts of the parser, the resolvers and the desugarer.

use crate::sandbox::Sandbox;

#[test]
fn the_ordinary_campaign_compares_each_front_end_with_a_second_account() {
    for language in ["fl", "iswum", "cid"] {
        let options =
            format!("fuzz --lang {language} --seed 1 --count 160 --without large --jobs 1 --json");
        let report = Sandbox::default().educt(&options).exits(0).json();
        let agreed = |evaluator: &str| report["evaluators"][evaluator]["agreed"].as_u64();
        assert!(agreed("direct") >= Some(150) && agreed("text") >= Some(10), "{report}");
    }
}

#[test]
fn a_name_belongs_to_the_innermost_loop_that_holds_all_its_uses() {
    let twice = |body: &str| format!("for i from 1 to 2 do {body} od");
    let inner = "for j from 1 to 1 do t = i od; for k from 1 to 1 do A[i] = t od";
    for (statements, outcome) in [
        (twice("t = i; A[i] = t"), "[1, 2]"),
        (twice("t = i; A[i] = t") + "; u = t", "error"),
        (twice("A[i] = t") + "; " + &twice("t = 7"), "[7, 7]"),
        (twice(inner), "[1, 2]"),
        (twice("A[i] = i") + "; i = 9", "[1, 2]"),
        ("i = 2; for i from i to i do A[i] = i od".into(), "[_, 2]"),
        (twice("for i from 2 to 2 do A[i] = i od"), "[_, 2]"),
        ("for i from 1 to 5 / 2 do A[i] = i od".into(), "[_, _]"),
    ] {
        let program = format!("// expect: {outcome}\n{{A = array(2); {statements}; in A}}");
        Sandbox::with("p.cid", program).educt("check p.cid --with operational,direct").exits(0);
    }
}

#[test]
fn a_clash_says_that_two_loops_share_a_name() {
    let program = |second: &str| {
        format!(
            "{{A = array(2); B = array(2);\n\
             for i from 1 to 2 do t = 2 * i; A[i] = t od;\n\
             for j from 1 to 2 do {second} od;\nin [A, B]}}"
        )
    };
    for evaluator in ["engine", "operational", "closure", "direct"] {
        let run = |second| {
            let sandbox = Sandbox::with("p.cid", program(second));
            sandbox.educt(&format!("run p.cid --with {evaluator}")).exits(0)
        };
        run("t = 3 * j; B[j] = t").prints("error").mentions("two loops use `t`");
        run("u = 3 * j; B[j] = u").prints("[[2, 4], [3, 6]]");
        assert!(!run("B[1] = j").prints("error").stderr.contains("two loops"));
    }
}

#[test]
fn direct_takes_deep_and_wide_programs_in_linear_steps() {
    let list = |item: &dyn Fn(usize) -> String| (0..300).map(item).collect::<Vec<_>>().join(", ");
    let (formals, actuals) = (list(&|i| format!("x{i}")), list(&|i| i.to_string()));
    let wide = format!("w(n, {formals}) = if n == 0 then x299 else w(n - 1, {formals})");
    let deep = "d(g, n) = if n == 0 then 0 else g(d(g, n - 1)); inc(x) = x + 1";
    let sum = "def d(n) = if n == 0 then 0 else 1 + d(n - 1)";
    let fill = "A = array(30000); for i from 1 to 30000 do A[i] = if i == 30000 then 1 else A[i + 1] + 1 od";
    for (file, program, value) in [
        ("p.fl", format!("result = d(inc, 30000) + w(100, {actuals}); {deep}; {wide}"), "30299"),
        ("p.iswum", format!("w(1000, {actuals}) where {wide} end"), "299"),
        ("p.cid", format!("{sum}; def {wide}; d(30000) + w(100, {actuals})"), "30299"),
        ("p.cid", format!("{{{fill}; in A[1]}}"), "30000"),
    ] {
        let run = format!("run {file} --with direct --fuel 2M");
        Sandbox::with(file, program).educt(&run).exits(0).prints(value);
    }
}

#[test]
fn iswum_goes_to_haskell_with_its_names_unresolved() {
    let program = "f(1) where f(x) = x + (x where x = A end) where A = 2 end; A = true end";
    let ran = Sandbox::with("p.iswum", program).educt("translate p.iswum --to haskell").exits(0);
    let module = ran.stdout.split_whitespace().collect::<Vec<_>>().join(" ");
    let expected = "result = f 1 where { f :: Integer -> Integer; \
        f x = x + let { x :: Integer; x = vA'; } in x where { vA' :: Integer; vA' = 2; }; \
        vA' :: Bool; vA' = True; }";
    assert!(module.contains(expected), "{module}");
}

#[test]
fn no_prolog_predicate_has_an_arity_that_grows_with_the_program() {
    let sum = (0..1100).map(|i| format!("x{i}")).collect::<Vec<_>>().join(" + ");
    let sandbox = Sandbox::with("p.cid", format!("if x0 == 0 then {sum} else 0"));
    let prolog = sandbox.educt("translate p.cid --to prolog").exits(0).stdout;
    let heads = prolog.lines().filter(|line| line.starts_with(|c: char| c.is_ascii_lowercase()));
    for head in heads.map(|line| line.split(":-").next().unwrap()) {
        let (mut depth, mut arity) = (0, 1);
        for c in head.chars() {
            depth += i32::from(c == '(') - i32::from(c == ')');
            arity += usize::from(c == ',' && depth == 1);
        }
        assert!(arity < 10, "{head}");
    }
}
