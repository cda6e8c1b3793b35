use super::operational::Schedule;
use super::{Program, check, closure, operational};
use crate::budget::{Budget, Limit, Meter};
use crate::language::Language;
use crate::limits::Limits;
use crate::outcome::Outcome;
use crate::syntax::{parse, print};
use std::cell::RefCell;
use std::rc::Rc;

fn read(source: &str) -> Program {
    check(&parse(source, Language::Cid, &Limits::default()).unwrap(), &Limits::default()).unwrap()
}

fn meter() -> Meter {
    Meter::new(Budget::default().with_fuel(300_000))
}

fn operational(source: &str) -> Outcome {
    operational::evaluate(&read(source), Schedule::Fair, &meter())
}

/// Both semantics give `expected`, on the program and on its printed core.
#[track_caller]
fn means(source: &str, expected: &str) {
    let core = print(&read(source).to_term(), Language::Cid);
    assert_eq!(print(&read(&core).to_term(), Language::Cid), core);
    for program in [read(source), read(&core)] {
        assert_eq!(closure::evaluate(&program, &meter()).to_string(), expected, "closure:\n{core}");
        for schedule in [Schedule::Fair, Schedule::Random(1), Schedule::Random(2)] {
            let outcome = operational::evaluate(&program, schedule, &meter());
            assert_eq!(outcome.to_string(), expected, "{schedule:?}:\n{core}");
        }
    }
}

#[track_caller]
fn because(source: &str, expected: &str) {
    match operational(source) {
        Outcome::Undefined(reason) | Outcome::Error(reason) => assert_eq!(reason.message, expected),
        other => panic!("{other} has no reason"),
    }
}

#[track_caller]
fn refused(source: &str, expected: &str) {
    let term = parse(source, Language::Cid, &Limits::default()).unwrap();
    assert_eq!(check(&term, &Limits::default()).unwrap_err().message, expected);
}

#[test]
fn information_flows_in_both_directions() {
    means("{x = y; z = x + 1; y = 2; in z}", "3");
    means("{[a, b][1] = 5; in [a, b]}", "[5, _]");
    means("def id(x) = x; {id(y)[2] = 7; y = array(2); in y}", "[_, 7]");
    means("def swap(p) = [p[2], p[1]]; {x = array(2); r = swap(x); r = [1, 2]; in x}", "[2, 1]");
    means("{x = if true then y else z; x = 1; in [y, z]}", "[1, _]");
    means("{x = y + 1; x = 2; in y}", "undefined");
}

#[test]
fn what_is_stuck_adds_nothing() {
    for stuck in
        ["true + 1", "[1] == [1]", "[1][2]", "[1][0]", "3[1]", "array(0)", "array(1/2)", "1 div 0"]
    {
        means(&format!("{{x = {stuck}; x = 4; y = {stuck}; in [x, y]}}"), "[4, _]");
    }
    means("if 1 then 2 else 3", "undefined");
}

#[test]
fn a_failed_unification_is_an_error_anywhere() {
    means("{x = 1; x = 2; in 0}", "error");
    means("{x = array(2); x = array(3); in 0}", "error");
    means("{x = [1, [2]]; x = [y, y]; in 0}", "error");
    means("def bad(x) = {x = 1; x = 2} def first(a) = 7; first(bad(y))", "error");
    means("def spin(n) = spin(n + 1); def bad(x) = {x = 2} spin(0) + bad(1)", "error");
}

#[test]
fn a_branch_imposes_nothing_unless_it_is_chosen() {
    let set = "def set(x, v) = {x = v; in true} ";
    means(&format!("{set} {{r = if c then set(x, 1) else set(x, 2); c = false; in x}}"), "2");
    means(&format!("{set} {{r = false and [set(x, 1)][1]; s = true or set(x, 2); in [x]}}"), "[_]");
    means(
        &format!("{set} if true then [1, if not false then [2] else set(1, 2)] else 0"),
        "[1, [2]]",
    );
}

#[test]
fn a_condition_goes_on_after_its_branch_is_chosen() {
    let source = "def f(x, y) = {y = x + 1; in true} def g(x) = {x = 1}
                  [if f(x, y) then g(x) else 0, y]";
    means(source, "[0, 2]");
}

#[test]
fn loops_scope_their_names_by_turn() {
    means("{A = array(3); for i from 1 to 3 do t = i * i; A[i] = t od; in A}", "[1, 4, 9]");
    means("{for i from 1 to 2 do t = i od; in t}", "error");
    means("{i = 9; A = array(2); for i from 1 to i - 7 do A[i] = i od; in [i, A]}", "[9, [1, 2]]");
    means("{for i from 2 to 1 do x = 1 od; for i from 1/2 to 1 do x = 2 od; in [x]}", "[_]");
    means("def f(x) = {for i from 1 to n do x = i od; n = 1} {f(y); in y}", "1");
    let table = "{A = array(2); for i from 1 to 2 do row = array(i); A[i] = row;
                 for j from 1 to i do t = 10 * i + j; row[j] = t od od; in A}";
    means(table, "[[11], [21, 22]]");
}

#[test]
fn cyclic_arrays_have_exact_meanings() {
    let ones = "[1, ".repeat(8) + "..." + &"]".repeat(8);
    means("{x = [1, x]; y = [1, [1, y]]; x = y; in x}", &ones);
    means("{x = [1, x]; y = [1, [1, [2, y]]]; x = y; in 0}", "error");
    means("{x = array(1); x[1] = x; in 7}", "7");
    means("{x = [a, [b, x]]; y = [c, [d, [9, y]]]; x = y; in [a, b, c, d]}", "[9, 9, 9, 9]");
    means("{x = [x, y, a]; y = [y, x, 4]; x[2][1] = x; in [a, b]}", "[4, _]");
    means("def f(n) = {t = [n, t]; in t[2][2][1]} f(2) + f(3)", "5");
    // The cycle passes through no variable of the main body.
    means("def g(u) = [t, [1, t]]; def f(p) = {p[1] = p[2]; in p[1]} f(g(0))", &ones);
}

#[test]
fn a_long_array_is_not_taken_for_a_cycle() {
    let list = "def list(n, end) = if n == 0 then end else [1, list(n - 1, end)]; ";
    let long = "[1, ".repeat(40) + "_" + &"]".repeat(40);
    means(&format!("{list} {{x = [x]; in list(40, u)}}"), &long);
    means(&format!("{list} {{x = [1, x]; x = list(40, [2, u]); in 0}}"), "error");
}

#[test]
fn a_given_point_flows_round_a_cycle() {
    let program = read("{x = [a, [b, x]]; in x}");
    let given = "[_, [_, [_, [5, _]]]]";
    let Ok(Outcome::Value(value)) = crate::syntax::parse_outcome(given, &Limits::default()) else {
        panic!("{given} is a value");
    };
    let (point, limit) =
        (closure::Point { env: Vec::new(), value }, crate::chain::Approximant::Limit);
    let image = closure::meaning(&[], &program.main, limit, &point, &meter());
    let closure::Image::Exact(image) = image else { panic!("{image:?} is not exact") };
    assert_eq!(image.value.to_string(), "[_, [5, ".repeat(4) + "..." + &"]".repeat(8));
}

#[test]
fn a_result_beside_an_endless_loop_is_a_lower_bound() {
    let program = read("def spin(n) = spin(n + 1); {spin(0); in 5}");
    let fair = operational::evaluate(&program, Schedule::Fair, &meter());
    for outcome in [fair, closure::evaluate(&program, &meter())] {
        assert!(
            matches!(outcome, Outcome::Unknown(Limit::Fuel, bound) if bound.to_string() == "5")
        );
    }
}

#[test]
fn a_value_too_large_to_print_has_a_short_lower_bound() {
    let program = read("def d(n) = {t = if n == 0 then 0 else d(n - 1); in [t, t]} d(60)");
    let fair = operational::evaluate(&program, Schedule::Fair, &meter());
    for outcome in [fair, closure::evaluate(&program, &meter())] {
        let Outcome::Unknown(_, bound) = outcome else { panic!("2^60 elements were observed") };
        assert!((1000..100_000).contains(&bound.to_string().len()));
    }
}

#[test]
fn every_interleaving_has_one_outcome() {
    let all = |source| operational::evaluate(&read(source), Schedule::All, &meter()).to_string();
    assert_eq!(all("def F(x) = {x[1] = 1; x[2] = 2; in x} F(array(2))"), "[1, 2]");
    assert_eq!(all("{x = y; y = 3; x = 4; in x}"), "error");
    assert_eq!(all("def f(x) = f(x); f(1)"), "unknown");
    assert_eq!(all("def spin(n) = spin(n + 1); {x = 1; x = 2; spin(0)}"), "error");
}

#[test]
fn the_iterates_are_those_of_section_5_1() {
    let iterates = closure::iterates(&read("{x = y + 3; y = 1; in x}"), &meter());
    let shown: Vec<_> = iterates.iter().map(|env| format!("{} {}", env[0], env[1])).collect();
    assert_eq!(shown, ["_ _", "_ 1", "4 1", "4 1"]);
}

#[test]
fn a_trace_shows_configurations_and_rules() {
    let lines = Rc::new(RefCell::new(Vec::new()));
    let sink = lines.clone();
    let meter = meter().traced(move |line| sink.borrow_mut().push(line.to_owned()));
    operational::evaluate(&read("{x = 1 + 2; in x}"), Schedule::Fair, &meter);
    let expected = [
        "⟨{x = 1 + 2}, x, {{x}}, FL⟩",
        "→ ⟨{x = 3}, x, {{x}}, FL⟩   [Basic Operations 3]",
        "→ ⟨{}, x, {{x, 3}}, FL⟩   [Definitions 3]",
        "→ ⟨{}, 3, {{x, 3}}, FL⟩   [Identifiers 1]",
    ];
    assert_eq!(*lines.borrow(), expected);
}

#[test]
fn failures_name_their_cause() {
    because("{x = 2; x = 3; in x}", "`x = 3` clashes with `x = 2`");
    because(
        "{x = y + 1; in x}",
        "the result waits for `x`, and `y + 1` waits for `y`, which nothing binds",
    );
    because("{x = x + 1; in x}", "`x + 1` waits for `x`, which needs itself");
    because("{a = 1; in [a][2]}", "`[a][2]` is stuck: the index is not one of 1 to 1");
}

#[test]
fn malformed_programs_are_refused() {
    refused("def f(x) = x", "there is no main expression");
    refused("1; 2", "there are two main expressions");
    refused("def f(x) = x; f(1, 2)", "`f` takes 1 argument, not 2");
    refused("def f(g) = g(1); f(1)", "the function `g` is not defined");
    refused("def c = 1; c", "`c` has no formals");
    refused("{x == 1; in x}", "this is not a statement");
    refused("hd([1])", "Cid has arrays, not lists");
    refused("[]", "an array has at least one element");
}

#[test]
fn depth_does_not_overflow_the_stack() {
    let deep = |source: &str| {
        let (program, meter) =
            (read(source), || Meter::new(Budget::default().with_fuel(2_000_000)));
        let fair = operational::evaluate(&program, Schedule::Fair, &meter());
        [fair, closure::evaluate(&program, &meter())].map(|outcome| outcome.to_string())
    };
    assert_eq!(deep(&format!("{}1", "1 + ".repeat(20_000))), ["unknown", "20001"]);
    let count = "def down(n) = if n == 0 then 7 else down(n - 1); down(10000)";
    assert_eq!(deep(count), ["7", "7"]);
}
