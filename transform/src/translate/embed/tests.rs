use super::embed;
use educt_semantics::budget::{Budget, Meter};
use educt_semantics::cid::operational::Schedule;
use educt_semantics::cid::{self, closure, operational};
use educt_semantics::coverage::Coverage;
use educt_semantics::diagnostic::Checked;
use educt_semantics::fl;
use educt_semantics::language::Language;
use educt_semantics::limits::{Limits, Strictness};
use educt_semantics::syntax::{parse, print};

fn embedded(source: &str) -> Checked<String> {
    let limits = Limits::default();
    let program = fl::check(&parse(source, Language::Fl, &limits)?, Strictness::Lenient, &limits)?;
    Ok(print(&embed(&program, &mut Coverage::default())?, Language::Cid))
}

/// The printed embedding has this outcome in both Cid semantics.
#[track_caller]
fn means(source: &str, expected: &str) {
    let text = embedded(source).unwrap();
    let limits = &Limits::default();
    let program = cid::check(&parse(&text, Language::Cid, limits).unwrap(), limits).unwrap();
    let meter = || Meter::new(Budget::default().with_fuel(1_000_000));
    let outcome = operational::evaluate(&program, Schedule::Fair, &meter());
    assert_eq!(outcome.to_string(), expected, "{text}");
    assert_eq!(closure::evaluate(&program, &meter()).to_string(), expected, "{text}");
}

#[test]
fn functions_of_any_order_are_passed() {
    means(
        "result = apply(inc, 8) + apply(dec, 5) apply(f, x) = f(x) inc(y) = y + 1 dec(a) = a - 1",
        "13",
    );
    means(
        "result = app(twice, inc, 8) app(g, f, x) = g(f, x) twice(h, y) = h(h(y)) inc(z) = z + 1",
        "10",
    );
    means("result = 1 never(f) = f(2)", "1");
}

#[test]
fn what_is_not_needed_is_not_evaluated() {
    means("result = k(1, loop(0)) k(x, y) = x loop(n) = loop(n + 1)", "1");
    means("result = f(true, loop(0)) f(b, x) = b or g(x) g(y) = y loop(n) = loop(n + 1)", "true");
    means("result = f(0) f(n) = if n == 0 then 7 else g; g = loop(0) loop(n) = loop(n + 1)", "7");
}

#[test]
fn arguments_and_globals_are_evaluated_once() {
    let doubled = |i| format!("g{i} = f{i}(0) + f{i}(1); f{i}(x) = g{}; ", i - 1);
    let chain: String = (1..=20).map(doubled).collect();
    means(&format!("result = g20; g0 = 0 + 1; {chain}"), "1048576");
    let nested = format!("{}1{}", "d(true, ".repeat(20), ")".repeat(20));
    means(&format!("result = {nested} d(b, x) = if b then x + x else 0"), "1048576");
}

#[test]
fn bottom_is_an_unbound_result() {
    means("result = g; g = f(1) f(x) = x + g", "undefined");
    means("result = f(true, 1 div 0) f(b, x) = if b then x else 0", "undefined");
}

#[test]
fn no_name_of_the_source_is_captured() {
    let source = "result = force(true, d1 + 1) + array(2); d1 = 2 + p2; p2 = 1 + 1; globals = 3 * 3
                  force(in, d2) = if in then d2 + globals else 0; array(to) = to";
    means(source, "16");
}

#[test]
fn a_strict_first_order_program_is_unchanged() {
    let text = embedded("result = f(3 + 4) f(n) = if n < 2 then 1 else n * f(n - 1)").unwrap();
    assert!(!text.contains('['), "{text}");
}

#[test]
fn a_formal_needs_no_promise_if_an_operator_needs_it_or_it_is_only_handed_on() {
    let handed_on = "result = f(true, 1) f(b, x) = g(b, x) g(c, y) = if c then y else 0";
    for source in [handed_on, "result = f(1 + 1, 2 + 2) f(x, y) = x + y"] {
        let text = embedded(source).unwrap();
        assert!(!text.contains('['), "{text}");
    }
}

#[test]
fn lists_are_refused() {
    let refusal = embedded("result = hd([1])").unwrap_err();
    assert_eq!(refusal.labels[0].0.range(), 9..16);
}
