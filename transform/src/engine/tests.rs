use super::{Arithmetic, Engine, Exact, Tagged, Tier, Word};
use crate::samples::{de, iswum, lines, meter, nvil};
use educt_semantics::budget::{Budget, Limit, Meter};
use educt_semantics::de::Program;
use educt_semantics::op::Op;
use educt_semantics::outcome::{Cause, Outcome};

/// Makes a value that no pass can see.
const OPAQUE: &str = "\nid(x) = hide(1, x)\nhide(n, x) = if n == 0 then x else hide(n - 1, x)";

/// The interpreter's outcome, which machine code must give too, with the same reason.
#[track_caller]
fn in_both_tiers<O: Tagged>(program: &Program<O>, meter: &Meter) -> Outcome {
    let native = Engine { tier: Tier::Native, ..Engine::SOUND };
    let (outcome, native) =
        (Engine::SOUND.run(program, meter), native.run(program, &self::meter()));
    assert_eq!(format!("{native:?}"), format!("{outcome:?}"));
    outcome
}

#[track_caller]
fn run(text: &str) -> Outcome {
    in_both_tiers(&nvil(&format!("{text}{OPAQUE}")), &meter())
}

#[track_caller]
fn gives(text: &str, outcome: &str) {
    assert_eq!(run(text).to_string(), outcome, "{text}");
}

/// The outcome, and whether the program ran on records.
fn on_records<O: Tagged>(program: &Program<O>) -> (String, bool) {
    let meter = meter();
    let outcome = in_both_tiers(program, &meter).to_string();
    (outcome, meter.statistics().iter().any(|&(name, _)| name == "collections"))
}

fn steps<O: Tagged>(program: &Program<O>) -> u64 {
    let meter = meter();
    assert!(matches!(Engine::SOUND.run(program, &meter), Outcome::Value(_)));
    meter.steps()
}

fn within_memory(bytes: u64, text: &str) -> Outcome {
    let mut budget = Budget::default();
    budget.memory = bytes;
    Engine::SOUND.run(&nvil(text), &Meter::new(budget))
}

#[test]
fn machine_code_computes_as_the_interpreter_does_at_every_edge() {
    let edges = [1, 3, 8, 10, 1 << 30, 1 << 32, (1 << 62) - 1, 1 << 62];
    let edges = edges.into_iter().flat_map(|n: i64| [n, -n]).chain([0]);
    let edges = Vec::from_iter(edges.map(|n| format!("({n})")));
    for op in ["+", "-", "*", "div", "mod", "<", "<=", "==", "!="] {
        // One function for each right operand, since a hand-over would skip the rest of it.
        let rights = Vec::from_iter(edges.iter().filter(|b| *b != "(0)").map(String::as_str));
        let functions = lines(rights.len(), |i| {
            format!("f{i}(n, a) = if n == 0 then a {op} {} else f{i}(n - 1, a)", rights[i - 1])
        });
        let calls = (1..=rights.len()).map(|i| format!("f{i}(1, a), g(1, a, {})", rights[i - 1]));
        let outcome = run(&format!(
            "result = each([{}])\neach(l) = if l == [] then [] else all(hd(l)) : each(tl(l))\n\
             all(a) = [{}]\ng(n, a, b) = if n == 0 then a {op} b else g(n - 1, a, b)\n{functions}",
            edges.join(", "),
            Vec::from_iter(calls).join(", "),
        ));
        assert!(matches!(outcome, Outcome::Value(_)), "{op}: {outcome}");
    }
}

#[test]
fn fast_paths_agree_with_the_reference_at_every_edge() {
    let edges = [0, 1, 2, 7, 1 << 30, 1 << 31, 1 << 32, 1 << 61, 1 << 62];
    let integers = edges.into_iter().flat_map(|n: i64| [n - 1, n, n + 1, -n - 1, -n, 1 - n]);
    let mut words: Vec<Word> = integers.filter_map(Word::integer).collect();
    words.extend([Word::TRUE, Word::FALSE, Word::NIL]);
    let mut taken = 0;
    for op in [
        Op::Add,
        Op::Sub,
        Op::Mul,
        Op::Div,
        Op::Mod,
        Op::Lt,
        Op::Le,
        Op::Gt,
        Op::Ge,
        Op::Eq,
        Op::Ne,
    ] {
        for (&a, &b) in words.iter().flat_map(|a| words.iter().map(move |b| (a, b))) {
            if let Some(fast) = Exact.apply(op, a, b) {
                let operands = [a, b].map(|word| word.to_value().unwrap());
                assert_eq!(
                    fast.to_value(),
                    op.apply(&operands, &meter()).ok(),
                    "{op:?} {operands:?}"
                );
                taken += 1;
            }
        }
    }
    assert!(taken > 20_000);
}

#[test]
fn integers_overflow_into_big_ones_and_come_back() {
    for smallest in ["-4611686018427387904", "-9223372036854775808"] {
        let magnitude = &smallest[1..];
        for operand in [smallest.to_owned(), format!("id({smallest})")] {
            gives(
                &format!("result = [-({operand}), {operand} div -1, {operand} * -1]"),
                &format!("[{magnitude}, {magnitude}, {magnitude}]"),
            );
            gives(
                &format!("result = [{operand} mod -1, {operand} - 1 + 1 == {operand}]"),
                "[0, true]",
            );
        }
    }
}

#[test]
fn div_and_mod_round_down_whether_folded_or_run() {
    gives("result = [-7 div 2, -7 mod 2, 7 div -2, 7 mod -2]", "[-4, 1, -4, -1]");
    gives("result = [id(-7) div 2, id(-7) mod 2, 7 div id(-2), 7 mod id(-2)]", "[-4, 1, -4, -1]");
}

#[test]
fn an_unused_argument_is_not_forced() {
    let loops = "\nspin(n) = spin(n + 1)\npick(n, a, b) = if n > 0 then pick(n - 1, b, a) else a";
    gives(&format!("result = pick(3, spin(0), 5){loops}"), "5");
    gives(&format!("result = pick(2, 5, id(1) div 0) + pick(0, 1, hd([])){loops}"), "6");
}

#[test]
fn an_undefined_operand_is_not_dropped() {
    for body in [
        "x * 0",
        "0 * x",
        "x - x",
        "x == x",
        "if x then 1 else 1",
        "x and false",
        "hd([1, x])",
        "tl(x : [])",
    ] {
        gives(&format!("result = f(id(1) div 0)\nf(x) = {body}"), "undefined");
    }
    for body in ["x + 0", "x * 1", "not not x", "if x then true else false", "--x"] {
        gives(&format!("result = f(id(\"a\"))\nf(x) = {body}"), "undefined");
    }
}

#[test]
fn inlining_captures_no_name() {
    gives(
        "result = f(id(2))\nf(x) = g(x + 1, x * 5) * x\ng(y, x) = h(x - y) + x * y\nh(y) = y * y",
        "158",
    );
}

#[test]
fn a_tail_call_keeps_the_arguments_that_it_still_needs() {
    gives("result = f(10, 0, 1)\nf(n, a, b) = if n == 0 then a else f(n - 1, b, a + b)", "55");
    gives(
        "result = f(1, 2, 3, 4)\nf(a, b, c, n) = if n == 0 then [a, b, c] else f(b, c, a, n - 1)",
        "[2, 3, 1]",
    );
}

#[test]
fn arguments_locals_and_identical_calls_are_shared() {
    let power = "1267650600228229401496703205376";
    gives("result = f(100)\nf(n) = if n == 0 then 1 else twice(f(n - 1))\ntwice(x) = x + x", power);
    gives("result = f(100)\nf(n) = if n == 0 then 1 else f(n - 1) + f(n - 1)", power);
    gives(
        "result = f(100, 1)\nf(n, x) = if n == 0 then x else if n < 0 then 0 else f(n - 1, id(x) + x)",
        power,
    );
    let apart = "result = call_0(f)\nf = if n == 0 then 1 else a + b\na = call_1(f)\nb = call_1(f)";
    assert_eq!(
        on_records(&nvil(&format!("{apart}\nn = actuals(100, n - 1)"))),
        (power.into(), true)
    );
    let nested = "F(100) where F(n) = if n == 0 then 1 else A + G(0) where A = F(n - 1); G(k) = A + k; end; end";
    assert_eq!(on_records(&iswum(nested)), (power.into(), true));
}

#[test]
fn only_a_value_that_needs_itself_is_a_black_hole() {
    gives(
        "result = g\ng = f(2, g)\nf(n, x) = if n == 0 then 7 else if n > 5 then x else f(n - 1, x + 1)",
        "7",
    );
    gives(
        "result = f(3, 1)\nf(n, x) = if n == 0 then x else if n > 5 then 0 else f(n - 1, f(n - 1, x) + 1)",
        "8",
    );
    let cycle = run("result = g\ng = id(g) + 1");
    assert!(
        matches!(cycle, Outcome::Undefined(reason) if reason.cause == Cause::Cycle && reason.message.contains("`g`"))
    );
}

#[test]
fn long_and_deep_lists_are_compared_collected_and_freed() {
    let lists = "\nupto(n) = if n == 0 then [] else n : upto(n - 1)\nnest(n) = if n == 0 then [] else [nest(n - 1)]";
    gives(
        &format!(
            "result = [upto(300000) == upto(id(300000)), nest(300000) == nest(id(299999))]{lists}"
        ),
        "[true, false]",
    );
    assert!(run(&format!("result = [upto(100000), nest(100000)]{lists}")).is_definite());
}

#[test]
fn a_list_that_shares_its_way_to_an_enormous_size_is_unknown() {
    gives("result = f(200, [])\nf(n, x) = if n == 0 then x else f(n - 1, [x, x])", "unknown");
}

#[test]
fn loops_run_in_constant_space() {
    for (text, value) in [
        ("f(n, a) = if n == 0 then a else f(n - 1, a + n)", "45000150000"),
        ("f(n, a) = if n == 0 then a else g(a + 1, n - 1)\ng(a, n) = n < 0 or f(n, a)", "300000"),
        ("f(n, a) = if n == 0 then a else f(n - 1, hd(tl([n, a + 1/2])))", "150000"),
        ("f(n, a) = if n == 0 then a else if n mod 2 == 0 then f(n - 1, a) else f(n - 1, a)", "0"),
        ("f(n, a) = if n == 0 then 1 else if n < 0 then a else f(n - 1, a + 1)", "1"),
        (
            "f(n, a) = go(inc, dec, n, a)\ngo(p, q, n, a) = if n == 0 then a else go(q, p, n - 1, p(a))\ninc(x) = x + 2\ndec(x) = x - 1",
            "150000",
        ),
    ] {
        let mut budget = Budget::default().with_fuel(1 << 40);
        budget.memory = 1 << 20;
        let program = nvil(&format!("result = f(300000, 0)\n{text}"));
        assert_eq!(Engine::SOUND.run(&program, &Meter::new(budget)).to_string(), value, "{text}");
    }
}

#[test]
fn recursion_and_chains_of_suspensions_go_a_million_deep() {
    gives("result = f(1000000)\nf(n) = if n == 0 then 0 else 1 + f(n - 1)", "1000000");
    gives(
        "result = f(1000000, 0)\nf(n, a) = if n == 0 then a else if n < 0 then 0 else f(n - 1, a * 1 + 1)",
        "1000000",
    );
}

#[test]
fn runaways_meet_a_limit() {
    let limit = |body: &str| match within_memory(
        1 << 22,
        &format!("result = f(2, [])\nf(n, x) = {body}"),
    ) {
        Outcome::Unknown(limit, _) => limit,
        outcome => panic!("{body} gave {outcome}"),
    };
    assert_eq!(limit("1 + f(n + 1, x)"), Limit::Memory);
    assert_eq!(limit("if n < 0 then x else f(n + 1, n : x)"), Limit::Memory);
    assert_eq!(limit("if n < 0 then x else if n < 1 then 0 else f(n + 1, [x])"), Limit::Memory);
    assert_eq!(limit("if n < 0 then x else f(n * n, x)"), Limit::NumberSize);
    let spinning = nvil("result = f(0)\nf(n) = if n < 0 then 0 else f(n + 1)");
    assert_eq!(
        Engine::SOUND.run(&spinning, &Meter::new(Budget::default().with_fuel(10_000))),
        Limit::Fuel.into()
    );
}

#[test]
fn ten_times_the_work_takes_ten_times_the_steps() {
    let functions = "\nsq(x) = x * x\ninc(x) = x + 1";
    let passed = |n| {
        format!(
            "result = s(sq, {n})\ns(h, n) = if n == 0 then 0 else h(n) + s(h, n - 1){functions}"
        )
    };
    let swapped = |n| {
        format!(
            "result = s(sq, inc, {n})\ns(g, h, n) = if n == 0 then 0 else g(n) + s(h, g, n - 1){functions}"
        )
    };
    // Too many orders of seven functions to make a copy for each.
    let shuffled = |n| {
        let (all, turned, flipped) =
            ("a, b, c, d, e, f, g", "b, c, d, e, f, g, a", "b, a, c, d, e, f, g");
        format!(
            "result = s(k1, k2, k3, k4, k5, k6, k7, {n})\n{}",
            lines(7, |i| format!("k{i}(x) = x + {i}"))
        ) + &format!(
            "s({all}, n) = if n == 0 then 0 else a(n) + (if n mod 3 == 0 then s({flipped}, n - 1) else s({turned}, n - 1))"
        )
    };
    let chained = |n| {
        format!("result = g{n}\ng0 = id(1){OPAQUE}\n")
            + &lines(n, |i| {
                format!("g{i} = (a{i}(1) + a{i}(2)) mod 1000\na{i}(x) = g{} + x", i - 1)
            })
    };
    let programs: [&dyn Fn(usize) -> String; 4] = [&passed, &swapped, &shuffled, &chained];
    for program in programs {
        let [small, large] = [200, 2000].map(|n| steps(&nvil(&program(n))));
        assert!(large < 15 * small, "{small} and {large} steps for {}", program(1));
    }
}

#[test]
fn handwritten_programs_run_with_records_or_without() {
    let cases = [
        (
            "result = call_0(f) + call_1(f)\nf = y * y\ny = x + 1\nx = case(2, actuals_1(3))",
            "25",
            true,
        ),
        ("result = call_1(x + 1)\nx = case(1, 2)", "3", false),
        ("result = call_0.call_1(f)\nf = x + actuals_1(x)\nx = case(10, 1)", "11", false),
        ("result = call_0(f) + call_1(g)\nf = x + 1\ng = x * 2\nx = case(3, 4)", "12", false),
        ("result = call_0(f)\nf = x + 1\nx = case(actuals_1(3))", "undefined", false),
        ("result = actuals_0.call_0(1)", "undefined", false),
    ];
    for (text, outcome, records) in cases {
        assert_eq!(on_records(&nvil(text)), (outcome.into(), records), "{text}");
    }
    let cases = [
        (
            "result = call_0 F; F = if X < 1 then A else X * call_1 F; X = act(4, X - 1); A = 1;",
            "24",
            true,
        ),
        (
            "result = call_0 F; F = call_0 H; H = C + gamma X + gamma gamma A; A = 10; X = act(3); C = act(2);",
            "15",
            true,
        ),
        ("result = call_0 F; F = A; A = if X > 0 then X else A; X = act(3);", "3", true),
        ("result = gcall_0 1;", "undefined", false),
    ];
    for (text, outcome, records) in cases {
        assert_eq!(on_records(&de(text)), (outcome.into(), records), "{text}");
    }
}

#[test]
fn without_records_a_chain_of_globals_is_still_linear() {
    let chain = lines(200, |i| format!("g{i} = call_0(g{0} + x) - call_1(x - g{0})", i - 1));
    assert!(steps(&nvil(&format!("result = g200\ng0 = 1\nx = case(1, 2)\n{chain}"))) < 10_000);
}

#[test]
fn a_record_may_hold_hundreds_of_values() {
    let list = |item: &dyn Fn(usize) -> String| (0..200).map(item).collect::<Vec<_>>().join(", ");
    let (formals, turned) =
        (list(&|i| format!("x{i}")), list(&|i| format!("x{} + 1", (i + 1) % 200)));
    let first = list(&|i| format!("id({i})"));
    gives(
        &format!(
            "result = f({first}, 150)\nf({formals}, n) = if n == 0 then x0 + x199 else f({turned}, n - 1)"
        ),
        "599",
    );
}

#[test]
fn deep_nesting_overflows_no_stack() {
    let deep = |open: &str, close: &str| {
        format!("result = {}id(1){}", open.repeat(10_000), close.repeat(10_000))
    };
    gives(&deep("1 + (", ")"), "10001");
    gives(&deep("id(", ")"), "1");
    gives(&format!("{}\nf(x) = x * x", deep("f(", ")")), "1");
    let lazy = "g(n, x) = if n > 5 then 0 else if n < 1 then x else g(n - 1, x)";
    gives(&format!("{}\n{lazy}", deep("g(1, ", ")")), "1");
    gives(&deep("if id(false) then 0 else ", ""), "1");
}
