use super::{Cell, run};
use educt_semantics::budget::{Budget, Limit, Meter};
use educt_semantics::cid::operational::{self, Schedule};
use educt_semantics::cid::{self, Program};
use educt_semantics::language::Language;
use educt_semantics::limits::Limits;
use educt_semantics::outcome::Outcome;
use educt_semantics::syntax::parse;

fn read(source: &str) -> Program {
    let limits = &Limits::default();
    cid::check(&parse(source, Language::Cid, limits).unwrap(), limits).unwrap()
}

fn outcome(source: &str) -> Outcome {
    run(&read(source), &Meter::new(Budget::default().with_fuel(100_000)))
}

/// The machine and Figure 2 both give `expected`.
#[track_caller]
fn means(source: &str, expected: &str) {
    assert_eq!(outcome(source).to_string(), expected);
    let meter = Meter::new(Budget::default().with_fuel(100_000));
    assert_eq!(operational::evaluate(&read(source), Schedule::Fair, &meter).to_string(), expected);
}

/// The outcome within two megabytes.
fn frugally(source: &str) -> Outcome {
    let mut budget = Budget::default();
    budget.memory = 2 << 20;
    run(&read(source), &Meter::new(budget))
}

#[track_caller]
fn because(source: &str, message: &str, place: &str) {
    let (Outcome::Undefined(reason) | Outcome::Error(reason)) = outcome(source) else {
        panic!("{source} has no reason");
    };
    assert_eq!(reason.message, message);
    assert_eq!(reason.span.map_or("", |span| &source[span.range()]), place);
}

#[test]
fn a_cell_is_two_words() {
    assert_eq!(size_of::<Cell>(), 16);
}

#[test]
fn information_flows_both_ways() {
    means("def f(x) = {x[1] = 1; x[2] = 2; in x} f(array(2))", "[1, 2]");
    means("def id(x) = x; {y = id(z); y = 3; in z}", "3");
    means("{a = x + 1; b = y + 2; x = y; y = 5; in [a, b, c]}", "[6, 7, _]");
    means("{x = if b then y else z; x = 1; b = false; in [y, z]}", "[_, 1]");
}

#[test]
fn cyclic_arrays_unify() {
    let ones = "[1, [1, [1, [1, [1, [1, [1, [1, ...]]]]]]]]";
    means("{x = [1, x]; y = [1, [1, y]]; x = y; in x}", ones);
    means("{x = [1, x]; y = [1, [2, y]]; x = y; in 0}", "error");
    means("{x = [y, y]; y = [1]; in x}", "[[1], [1]]");
}

#[test]
fn constants_are_compared_by_value() {
    means("{x = 9223372036854775807 + 1; x = 9223372036854775808; s = 'a'; s = 'a'; in 1}", "1");
    means("{x = 4 / 2; x = 2; in [x, -7 div 2, 7 mod -2, 1 == 'a']}", "[2, -4, -1, false]");
    means("{x = 1 / 2; x = 1 / 3; in 1}", "error");
}

#[test]
fn a_clash_is_found_beside_an_endless_loop_and_after_the_result() {
    means("def l(n) = l(n + 1); def f(x) = {x = 2}; {l(0); f(1); l(0); in 3}", "error");
    let bound = outcome("def l(n) = l(n + 1); {l(0); in 3}");
    assert!(matches!(bound, Outcome::Unknown(Limit::Fuel, three) if three.to_string() == "3"));
}

#[test]
fn a_late_clash_is_found_between_two_endless_loops() {
    let source =
        "def l(n) = l(n); def f(n) = if n == 0 then g(1) else f(n - 1); def g(x) = {x = 2};
                  {l(0); f(100000); l(0); in 3}";
    assert_eq!(frugally(source).to_string(), "error");
}

#[test]
fn a_loop_runs_in_constant_space() {
    let source = "def l(n, q) = if n == 0 then q else l(n - 1, q + 1 / 2); l(40000, 0)";
    assert_eq!(frugally(source).to_string(), "20000");
}

#[test]
fn suspensions_and_boxed_values_outlive_collections() {
    let source = "{A = array(3000); for i from 1 to 2999 do A[i] = A[i + 1] + 1 / 3 od;
                   for j from 3000 to 3000 do for k from 1 to 4000 do
                     A[j] = if k == 4000 then 1 / 3 else unbound od od; in A[1]}";
    assert_eq!(run(&read(source), &Meter::new(Budget::default())).to_string(), "1000");
}

#[test]
fn a_runaway_meets_its_budget() {
    let limit = |source| match frugally(source) {
        Outcome::Unknown(limit, _) => limit,
        other => panic!("{other}"),
    };
    assert_eq!(limit("def f(x) = f(x) + f(x); f(0)"), Limit::Memory);
    assert_eq!(limit("array(100000000000000000000)"), Limit::ArraySize);
    assert_eq!(
        limit("def d(n, x) = if n == 0 then x else d(n - 1, [x, x]); d(60, 0)"),
        Limit::Memory
    );
}

#[test]
fn an_endless_list_gives_a_short_lower_bound() {
    let Outcome::Unknown(Limit::Memory, bound) = frugally("def f(n) = [n, f(n + 1)]; f(0)") else {
        panic!("the list ends");
    };
    assert_eq!(bound.to_string(), "[0, [1, [2, [3, [4, [5, [6, [7, ...]]]]]]]]");
}

#[test]
fn reasons_point_at_the_first_cause() {
    because("{x = 2; x = 3; in x}", "`3` clashes with `2`", "3");
    because("{x = y + 1; in x * 2}", "`+` waits for `y`, which nothing binds", "y + 1");
    because("{x = x + 1; in x}", "`+` waits for `x`, which needs itself", "x + 1");
    because("{x = array(0); in x[1]}", "`array` needs a positive integer, not `0`", "array(0)");
    because(
        "def f(n) = if n == 0 then 1 / n else f(n - 1); f(999)",
        "`/` divides by zero",
        "1 / n",
    );
}
