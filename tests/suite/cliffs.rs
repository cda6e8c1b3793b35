//! Neither a size nor a construct makes the engine suddenly take far more space or far more steps.

use crate::sandbox::{Ran, Sandbox};

fn run(file: &str, program: &str, flags: &str) -> Ran {
    Sandbox::with(file, program).educt(&format!("run {file} {flags}"))
}

/// `item(1)`, …, `item(n)`, with `between` between them.
fn each(n: usize, between: &str, item: impl Fn(usize) -> String) -> String {
    Vec::from_iter((1..=n).map(item)).join(between)
}

/// A function that no pass expands, so that an argument which calls it is never cheap.
const NEXT: &str = "next(k, x) = if k == 0 then x + 1 else next(k - 1, x)";

#[test]
fn any_number_of_accumulators_is_strict() {
    for n in [128, 200, 1000] {
        let program = format!(
            "result = go({}, 500)\ngo({}, n) = if n == 0 then {} else go({}, n - 1)\n{NEXT}",
            each(n, ", ", |_| "0".into()),
            each(n, ", ", |i| format!("a{i}")),
            each(n, " + ", |i| format!("a{i}")),
            each(n, ", ", |i| format!("next(0, a{i})")),
        );
        run("p.fl", &program, "--max-memory 256K").prints(&(500 * n).to_string());
    }
}

#[test]
fn any_number_of_locals_is_strict() {
    let locals = each(2000, " ", |i| format!("t{i} = next(0, t{0}) + 0 * t{0};", i - 1));
    let program = format!(
        "L(0) where L(t0) = (if t2000 < 200000 then L(t2000) else t2000) where {locals} end; {NEXT}; end"
    );
    run("p.iswum", &program, "--max-memory 256K").prints("200000");
}

#[test]
fn any_number_of_unused_formals_is_dropped() {
    let program = format!(
        "result = go({}, N)\ngo({}, n) = if n == 0 then 1 else go({}, n - 1)",
        each(300, ", ", |_| "0".into()),
        each(300, ", ", |i| format!("idle{i}")),
        each(300, ", ", |i| format!("idle{i} + 1")),
    );
    let optimised = Sandbox::with("p.fl", program).educt("translate p.fl -O").exits(0).stdout;
    assert!(!optimised.contains("idle"), "{optimised}");
}

#[test]
fn formals_that_settle_slowly_do_not_spoil_the_others() {
    let program = format!(
        "result = go(20000, 0, 0, {})\n\
         go(n, a, idle, {}) = if n == 0 then a + x1 else go(n - 1, next(0, a), next(0, idle), {})\n{NEXT}",
        each(300, ", ", |i| i.to_string()),
        each(300, ", ", |i| format!("x{i}")),
        each(300, ", ", |i| format!("x{}", i % 300 + 1)),
    );
    run("p.fl", &program, "--max-memory 256K").prints("20201");
}

#[test]
fn a_huge_function_does_not_cost_a_loop_its_tail_call() {
    let huge = format!(
        "H(x) = {} where {} end",
        each(1000, " + ", |i| format!("t{i}")),
        each(1000, " ", |i| format!("t{i} = -x;"))
    );
    let looping = "L(n) = (if n == 0 then H(1) else t) where t = L(n - 1); end";
    run("p.iswum", &format!("L(100000) where {looping}; {huge}; end"), "--max-memory 256K")
        .prints("-1000");
}

/// A loop that fills the warehouse, beside `F(argument)`.
fn beside_a_loop(argument: &str, definitions: &str) -> Ran {
    let looping = "L(n, a) = if n == 0 then a else L(n - 1, a + 1)";
    let program = format!("L(100000, 0) + F({argument}) where {looping}; {definitions} end");
    run("p.iswum", &program, "--max-memory 1M --fuel 10M")
}

#[test]
fn a_recursive_local_has_a_place_in_its_record() {
    for definitions in [
        "F(x) = t where t = G(3); G(k) = if k == 0 then x else if k > 5 then t else G(k - 1); end;",
        "F(x) = t where t = if x > 0 then x else t; end;",
        "F(x) = t * u where t = if x > 0 then u else 5; u = if x > 0 then 1 else t; end;",
        "F(x) = t where t = G(0); G(k) = u where u = H(k); H(j) = if j > x then t + u else x; end; end;",
    ] {
        beside_a_loop("1", definitions).prints("100001");
    }
}

#[test]
fn recursive_locals_are_shared_whichever_is_needed_first() {
    for sum in ["t + u - u", "u + t - u", "if n mod 2 == 0 then t + u - t else u + t - t"] {
        let definitions = format!(
            "F(n) = (if n == 0 then 0 else {sum}) where t = if n > 0 then u else 0; u = G(n - 1, t); end;
             G(m, y) = if m < 0 then y else F(m) + 1;"
        );
        beside_a_loop("200", &definitions).prints("100200");
    }
}

#[test]
fn a_loop_through_a_recursive_local_runs_in_constant_space() {
    let definitions = format!(
        "F(x) = M(x, 0); {NEXT};
         M(n, a) = (if n == 0 then a else M(n - 1, t)) where t = next(0, a) + u; u = if n > 0 then 0 else t; end;"
    );
    beside_a_loop("100000", &definitions).prints("200000");
}

#[test]
fn a_local_that_needs_itself_is_named() {
    for (locals, name) in [
        ("t = t + x;", "t"),
        ("t = G(3); G(k) = if k == 0 then t else G(k - 1);", "t"),
        ("t = if x > 0 then u else 0; u = if x > 0 then v else t; v = u + 1;", "u"),
    ] {
        beside_a_loop("1", &format!("F(x) = t where {locals} end;"))
            .prints("undefined")
            .mentions(&format!("`{name}` needs itself"));
    }
}

#[test]
fn a_ring_of_locals_takes_steps_in_proportion() {
    let ring = each(3000, " ", |i| format!("t{i} = t{} + 1;", i - 1));
    let program =
        format!("F(1) where F(x) = t3000 where t0 = if x > 0 then x else t3000; {ring} end; end");
    run("p.iswum", &program, "--max-memory 2M --fuel 200K").prints("3001");
}

#[test]
fn many_inner_functions_may_need_many_outer_variables() {
    let definitions = format!(
        "F(x) = G200(0) where G0(k) = {}; {} {} end",
        each(200, " + ", |i| format!("t{i}")),
        each(200, " ", |i| format!("t{i} = x + {i};")),
        each(200, " ", |i| format!("G{i}(k) = G{}(k);", i - 1)),
    );
    let looping = "L(n, a) = if n == 0 then a else L(n - 1, a + 1)";
    let program = format!("L(1000000, 0) + F(0) where {looping}; {definitions}; end");
    run("p.iswum", &program, "--max-memory 16M").prints("1020100");
}

#[test]
fn a_closed_part_without_the_shape_leaves_the_rest_its_records() {
    // Two functions read the formal `x`.
    let nvil = "result = call_0(loop)
loop = if n == 0 then a else call_1(loop)
n = case(actuals_0(100000), actuals_1(n - 1))
a = case(actuals_0(call_0(f)), actuals_1(a + step))
step = call_0(f) + call_1(g)
f = x + 1
g = x * 2
x = case(3, 4)";
    run("p.nvil", nvil, "--max-memory 256K").prints("1200004");
    let de = "result = call_0 L + call_0 F + call_1 G; L = if N == 0 then A else gcall_1 L;
        N = act(100000, N - 1); A = act(0, A + 1); F = X + 1; G = X * 2; X = act(3, 4);";
    run("p.de", de, "--max-memory 256K").prints("100012");
}

#[test]
fn a_call_that_reads_its_world_is_not_taken_for_closed() {
    // `f` reaches back for the `n` of its caller.
    let nvil = "result = call_0(sum)
sum = if n == 0 then 0 else call_0(f) + call_1(sum)
f = actuals_0(n) * 2
n = case(actuals_0(10000), actuals_1(n - 1))";
    run("p.nvil", nvil, "").prints("100010000");
}

/// A million turns of a loop whose arguments `a` and `b` are read only at its end.
#[track_caller]
fn in_constant_space(a: &str, b: &str, more: &str, value: &str) {
    let program = format!(
        "result = go(1000000, 0, 1)\ngo(n, a, b) = if n == 0 then a else go(n - 1, {a}, {b})\n{more}"
    );
    for tier in ["interpreter", "native"] {
        run("p.fl", &program, &format!("--with {tier} --max-memory 4M")).prints(value);
    }
}

#[test]
fn a_cheap_argument_does_not_pile_up() {
    in_constant_space("b", "(a + b) mod 1000", "", "875");
    in_constant_space("b", "larger(a, n mod 77)", "larger(x, y) = if x > y then x else y", "76");
    in_constant_space("b", "a + hd(tl([n, 1]))", "", "500000");
    in_constant_space("b", "not (a == b or n < 0)", "", "false");
}

#[test]
fn a_chain_of_dearer_arguments_does_not_pile_up() {
    in_constant_space("b", "next(2, a)", NEXT, "500000");
    let list = "list(k) = if k == 0 then [] else k : list(k - 1)";
    in_constant_space("b", "a + hd(list(3))", list, "1500000");
}

#[test]
fn a_chain_that_is_never_needed_may_be_undefined() {
    for last in ["1 div 0", "spin(0)", "g"] {
        let program = format!(
            "result = g\ng = go(20000, {last})\nspin(n) = spin(n + 1)\n{NEXT}\n\
             go(n, a) = if n == 0 then 7 else if n < 0 then a else go(n - 1, next(1, a))"
        );
        run("p.fl", &program, "").prints("7");
    }
}
