use super::{Operator, Optimiser, Pass};
use crate::samples::{de, iswum, lines, meter, nvil};
use educt_semantics::de::Program;
use educt_semantics::syntax::print;

fn text<O: Operator>(program: &Program<O>) -> String {
    print(&program.to_term(), O::LANGUAGE).trim_end().to_owned()
}

#[track_caller]
fn rewrites(pass: Pass, before: &str, after: &str) {
    assert_eq!(
        text(&Optimiser::SOUND.run_alone(pass, &nvil(before), &meter())),
        text(&nvil(after))
    );
}

#[track_caller]
fn keeps(pass: Pass, program: &str) {
    rewrites(pass, program, program);
}

fn optimised<O: Operator>(program: &Program<O>) -> Program<O> {
    Optimiser::SOUND.optimise(program, &meter())
}

fn size<O: Operator>(program: &Program<O>) -> usize {
    program.equations().map(|(_, body)| body.subexpressions().count()).sum()
}

#[test]
fn fold_keeps_what_may_be_undefined() {
    rewrites(Pass::Fold, "result = if 1 < 2 then (N - 1) * (4 - 3) else 1 / 0", "result = N - 1");
    keeps(Pass::Fold, "result = [1 / 0, N + 0, N * 0, if N then 1 else 1, if 1 then 2 else 3]");
}

#[test]
fn cancel_takes_a_call_with_the_actuals_inside_it_only() {
    rewrites(Pass::Cancel, "result = call_0^1.call_2.actuals_0^1(N)", "result = call_2(N)");
    rewrites(
        Pass::Cancel,
        "result = call_1(x)\nx = actuals(4, 5)",
        "result = 5\nx = actuals(4, 5)",
    );
    keeps(
        Pass::Cancel,
        "result = actuals_0.call_0(1) + call_0.actuals_1(1) + call_0.actuals_0^1(1)",
    );
    let flo = de("result = call_0 gcall_1 gamma A + call_1 X + gcall_1 X; A = 1; X = act(2, 3);");
    let cancelled = de("result = A + 3 + gcall_1 X; A = 1; X = act(2, 3);");
    assert_eq!(text(&Optimiser::SOUND.run_alone(Pass::Cancel, &flo, &meter())), text(&cancelled));
}

#[test]
fn dimensions_drops_an_actuals_only_where_its_check_is_known_to_pass() {
    let before = "result = call_0^1.call_0(x)\nx = case(actuals_0(1), actuals_0(2))";
    rewrites(Pass::Dimensions, before, "result = call_0(x)\nx = case(1, actuals_0(2))");
}

#[test]
fn dimensionality_tells_globals_from_functions() {
    let program = nvil(
        "result = twice(inc, g)\ng = down(3)\ndown(n) = if n < 1 then 0 else down(n - 1)\ntwice(f, x) = f(f(x))\ninc(y) = y + 1",
    );
    let report = Optimiser::SOUND.dimensionality(&program).report(&program);
    for line in ["result: {}", "g: {}", "down: {0}", "n: {0}", "twice: {0, 1}"] {
        assert!(report.lines().any(|found| found == line), "no `{line}` in\n{report}");
    }
}

#[test]
fn dimensionality_counts_the_labels_that_calls_supply() {
    let program = nvil(
        "result = a + b + actuals_0(1)\na = call_0.actuals_0(1)\nb = call_0.actuals_0.actuals_0(1)",
    );
    let report = Optimiser::SOUND.dimensionality(&program).report(&program);
    assert_eq!(report, "result: {0}\na: {}\nb: {0}\n");
}

#[test]
fn prune_keeps_the_labels_of_live_arms() {
    rewrites(
        Pass::Prune,
        "result = call_1(x)\nx = case(a, N, b)\na = call_2(x)\nb = 2",
        "result = call_1(x)\nx = case(0, N)",
    );
}

#[test]
fn specialise_and_shortcut_leave_one_dimension() {
    let source = "result = apply(inc, 8) + apply(dec, 5)\napply(f, x) = f(x)\ninc(y) = y + 1\ndec(a) = a - 1";
    for (pass, searches) in [(Pass::Specialise, false), (Pass::Shortcut, true)] {
        let after = text(&Optimiser::SOUND.run_alone(pass, &nvil(source), &meter()));
        assert!(!after.contains("^1") && after.contains("dispatch") == searches, "{after}");
    }
    assert_eq!(text(&optimised(&nvil(source))), "result = 13");
}

#[test]
fn passes_over_records_do_one_thing_each() {
    rewrites(Pass::Inline, "result = f(N + 1)\nf(x) = x * x", "result = x * x\nx = N + 1");
    rewrites(Pass::Propagate, "result = g * N\ng = h + 1\nh = 2", "result = 3 * N");
    let idle = "result = f(N, 1 / 0)\nf(n, x) = if n < 1 then 0 else f(n - 1, x + 1)";
    rewrites(Pass::Usage, idle, "result = f(N)\nf(n) = if n < 1 then 0 else f(n - 1)");
    rewrites(
        Pass::Sink,
        "result = call_0(f)\nf = y * 2\nx = actuals(N)\ny = x + 1",
        "result = f(N)\nf(x) = (x + 1) * 2",
    );
}

#[test]
fn optimised_de_is_one_level_deep() {
    let source = "F(N) where F(X) = H(X) where H(C) = if C < 1 then X + N else H(C - 1); end; end";
    let after = text(&optimised(&iswum(source)));
    assert!(
        after.contains("gamma N") && !after.contains("gamma gamma") && !after.contains("ggcall"),
        "{after}"
    );
}

#[test]
fn no_program_grows_by_more_than_a_constant_factor() {
    let doubling_calls = format!(
        "result = f60(N)\nf0(x) = x\n{}",
        lines(60, |i| format!("f{i}(x) = f{0}(f{0}(x)) + 1", i - 1))
    );
    let doubling_lists =
        format!("result = g60\ng0 = [1]\n{}", lines(60, |i| format!("g{i} = [g{0}, g{0}]", i - 1)));
    let squares =
        format!("result = g60\ng0 = 3\n{}", lines(60, |i| format!("g{i} = g{0} * g{0}", i - 1)));
    let branches = format!(
        "result = a60\nx = actuals(N)\na0 = x\n{}",
        lines(60, |i| format!("a{i} = if x > {i} then a{0} else -a{0}", i - 1))
    );
    let branches = branches.replacen("result = a60", "result = call_0(f)\nf = a60", 1);
    let orders = format!(
        "result = s(k1, k2, k3, k4, k5, k6, k7, k8, N)\n{}s(a, b, c, d, e, f, g, h, n) = {}",
        lines(8, |i| format!("k{i}(x) = x + {i}")),
        "if n < 1 then a(n) else s(b, a, c, d, e, f, g, h, n - 1) + s(b, c, d, e, f, g, h, a, n - 2)",
    );
    for source in [doubling_calls, doubling_lists, squares, branches, orders] {
        let (before, after) = (nvil(&source), optimised(&nvil(&source)));
        assert!(
            size(&after) < 20 * size(&before) + 5000 && text(&after).len() < 200_000,
            "{source}"
        );
    }
}
